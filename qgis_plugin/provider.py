"""The provider, and the plugin that registers it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from smzgeo.language import Text
from smzgeo.options.commands import COMMANDS
from smzgeo.version import __version__

from .algorithm import Algorithm
from .language import shown


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "smzgeo"

    def name(self) -> str:
        return shown(Text("smzgeo: seismic microzonation"))

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def loadAlgorithms(self) -> None:
        for command in COMMANDS:
            self.addAlgorithm(Algorithm(command))


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is not None:
            from .window.menu import Menu

            self.menu = Menu(self.iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
