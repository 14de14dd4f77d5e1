"""Clicking a finished map for the design spectrum there."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsProcessing, QgsProject
from qgis.gui import QgsMapToolEmitPoint, QgsVertexMarker
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QPixmap
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLabel, QVBoxLayout

from smzgeo.language import Text
from smzgeo.options.maps import MAPS
from smzgeo.store.record import RECORD

from ..inputs import file_of
from ..language import shown
from .jobs import Job

_PLOT_WIDTH = 640  # pixels


def _is_a_map(layer: Any) -> bool:
    """One of a finished map's layers, however it came into the project."""
    if layer is None or layer.providerType() not in ("gdal", "ogr") or not layer.isSpatial():
        return False
    path = file_of(layer)[0]
    is_ours = path.stem in (*MAPS, "zones", "classes", "site_classes")
    return is_ours and (path.parent / RECORD).is_file()


class SpectrumWindow(QDialog):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(Text("Design spectrum at a place")))
        self.values: dict[str, Any] = {}
        self._job: Job | None = None
        self.words = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.plot = QLabel(minimumWidth=_PLOT_WIDTH)
        buttons = QDialogButtonBox()
        self.save_button = buttons.addButton(shown(Text("Save…")), QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button.clicked.connect(self._save)
        buttons.addButton(shown(Text("Close")), QDialogButtonBox.ButtonRole.RejectRole).clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.plot, self.words, buttons):
            layout.addWidget(widget)

    def say(self, words: str) -> None:
        """With no plot: an earlier place's must not stand beside these words."""
        self._job = None
        self.words.setText(words)
        self.plot.clear()
        self.save_button.setEnabled(False)
        self.show()

    def ask(self, folder: Path, x: float, y: float) -> None:
        self.say(shown(Text("Computing the spectrum…")))
        self.values = {"RESULT": str(folder), "AT": f"{x:.3f},{y:.3f}"}
        self._job = Job("spectrum", {**self.values, "OUT": QgsProcessing.TEMPORARY_OUTPUT}, self._answer)

    def _answer(self, job: Job) -> None:
        if job is not self._job:
            return
        if not job.outputs:
            self.say(job.first_error)
            return
        ratio = self.devicePixelRatioF()
        picture = QPixmap(job.outputs["OUT"])
        picture = picture.scaledToWidth(int(_PLOT_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        self.plot.setPixmap(picture)
        lines = [
            job.outputs["SUMMARY"],
            job.outputs["WARNINGS"],
            shown(Text("Map: {folder}", folder=self.values["RESULT"])),
        ]
        self.words.setText("\n".join(filter(None, lines)))
        self.save_button.setEnabled(True)
        width = max(self.width(), self.minimumSizeHint().width())
        self.resize(width, self.heightForWidth(width))  # adjustSize stops at two thirds of the screen

    def _save(self) -> None:
        start = str(Path(self.values["RESULT"]).parent / "spectrum")
        name, chosen = QFileDialog.getSaveFileName(self, "", start, "CSV (*.csv);;PNG (*.png)")
        if not name:
            return
        confirmed = Path(name).suffix.lower() in (".csv", ".png")  # the file dialog asked before replacing this one
        path = name if confirmed else f"{name}.{chosen[:3].lower()}"

        def saved(job: Job) -> None:
            self.words.setText(shown(Text("Written to {out}", out=path)) if job.outputs else job.first_error)

        Job("spectrum", {**self.values, "OUT": path, "OVERWRITE": confirmed}, saved)


class SpectrumTool(QgsMapToolEmitPoint):
    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mapCanvas())
        self._iface = iface
        self._marker: Any = None
        self.window = SpectrumWindow(iface.mainWindow())
        self.window.finished.connect(self.unmark)
        self.canvasClicked.connect(self._clicked)

    def _maps(self) -> list[Any]:
        """Those on show, from the top down."""
        return [layer for layer in self.canvas().layers() if _is_a_map(layer)]

    def _clicked(self, point: Any, button: Any) -> None:
        self._mark(point)
        for layer in self._maps():
            try:
                to_layer = QgsCoordinateTransform(
                    self.canvas().mapSettings().destinationCrs(), layer.crs(), QgsProject.instance()
                )
                place = to_layer.transform(point)
            except QgsCsException:
                continue
            if layer.extent().contains(place):
                self.window.ask(file_of(layer)[0].parent, place.x(), place.y())
                return
        self.window.say(shown(Text("No smzgeo map is on show at this place. Switch one on, and click within it.")))

    def _mark(self, point: Any) -> None:
        if self._marker is None:
            self._marker = QgsVertexMarker(self.canvas())
            self._marker.setColor(QColor("#0040ff"))
            self._marker.setIconSize(14)
            self._marker.setPenWidth(3)
        self._marker.setCenter(point)

    def unmark(self) -> None:
        if self._marker is not None:
            self.canvas().scene().removeItem(self._marker)
            self._marker = None
