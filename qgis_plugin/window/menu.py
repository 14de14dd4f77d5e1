"""The plugin's menu and toolbar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QMenu

from smzgeo.language import Text
from smzgeo.options.commands import COMMANDS

from .. import help_page
from ..algorithm import GROUPS
from ..language import shown
from .jobs import open_dialog


def _icon(name: str) -> QIcon:
    return QIcon(str(Path(__file__).parents[1] / name))


class Menu:
    """Its dialogs are made when first asked for, so that QGIS starts no slower."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.short_dialog: Any = None
        self.spectrum_tool: Any = None
        self.full_dialog: Any = None
        self.menu = QMenu("smzgeo", iface.mainWindow())
        self.menu.setIcon(_icon("icon.svg"))
        self.new_map = self._action(Text("New map…"), self._open_short_dialog, "icon.svg")
        self.spectrum = self._action(Text("Spectrum at a click"), self._take_spectrum_tool, "spectrum.svg")
        self.spectrum.setCheckable(True)
        for _, members in GROUPS.values():
            self.menu.addSeparator()
            for command in members:
                self._action(Text("{title}…", title=COMMANDS[command].title), partial(self._open_algorithm, command))
        self.menu.addSeparator()
        self._action(Text("Help"), lambda: QDesktopServices.openUrl(QUrl(help_page.url("map"))))
        iface.pluginMenu().addMenu(self.menu)
        self.toolbar = iface.addToolBar("smzgeo")
        self.toolbar.setObjectName("smzgeo")
        self.toolbar.addActions([self.new_map, self.spectrum])

    def _action(self, title: Text, act: Callable[[], object], icon: str | None = None) -> Any:
        action = self.menu.addAction(shown(title))
        if icon:
            action.setIcon(_icon(icon))
        action.triggered.connect(lambda: act())
        return action

    def _open_short_dialog(self) -> None:
        from .short_dialog import ShortDialog

        if self.short_dialog is None:
            self.short_dialog = ShortDialog(self._iface.mainWindow())
        self.short_dialog.show()
        self.short_dialog.raise_()

    def _take_spectrum_tool(self) -> None:
        from .spectrum_tool import SpectrumTool

        if self.spectrum_tool is None:
            self.spectrum_tool = SpectrumTool(self._iface)
            self.spectrum_tool.setAction(self.spectrum)
        if self.spectrum.isChecked():
            self._iface.mapCanvas().setMapTool(self.spectrum_tool)
        else:
            self._iface.actionPan().trigger()

    def _open_algorithm(self, command: str) -> None:
        self.full_dialog = open_dialog(command, {})

    def remove(self) -> None:
        if self.spectrum_tool is not None:
            self._iface.mapCanvas().unsetMapTool(self.spectrum_tool)
            self.spectrum_tool.window.close()
            self.spectrum_tool.unmark()
        if self.short_dialog is not None:
            self.short_dialog.close()
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self._iface.mainWindow().removeToolBar(self.toolbar)
        self.toolbar.deleteLater()
        self.menu.deleteLater()
