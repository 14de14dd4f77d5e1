"""The short dialog's widgets: a layer or a file in one line, and a field of it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsSettings, QgsVectorLayer
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QToolButton, QWidget

from smzgeo.language import Text

from ..inputs import file_of, opened
from ..language import shown

_LAST_FOLDER = "smzgeo/last_folder"


def in_a_row(*widgets: Any, stretched: Any = None) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, 1 if widget is stretched else 0)
    return row


class SourcePicker(QWidget):
    """One list holds the project's layers and the file that was browsed to, so only one of them can be chosen."""

    changed = pyqtSignal()

    def __init__(self, kinds: Any, file_filter: str) -> None:
        super().__init__()
        self._file_filter = file_filter
        self.layers = QgsMapLayerComboBox()
        self.layers.setFilters(kinds)
        self.layers.setExcludedProviders(["wms", "arcgismapserver"])
        self.layers.setAllowEmptyLayer(True)
        self.layers.setCurrentIndex(0)
        self.layers.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.layers.setMinimumContentsLength(12)
        self._announced = None
        self.layers.currentIndexChanged.connect(self._announce)
        self.browse = QToolButton()
        self.browse.setText("…")
        self.browse.setToolTip(shown(Text("Choose a file")))
        self.browse.clicked.connect(self._browse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.layers, 1)
        layout.addWidget(self.browse)

    def _announce(self) -> None:
        """The index also moves whenever the project gains a layer."""
        if self.value() != self._announced:
            self._announced = self.value()
            self.changed.emit()

    def _browse(self) -> None:
        start = QgsSettings().value(_LAST_FOLDER, "")
        path, _ = QFileDialog.getOpenFileName(self, "", start, f"{self._file_filter};;* (*)")
        if path:
            QgsSettings().setValue(_LAST_FOLDER, str(Path(path).parent))
            self.set_file(path)

    def set_file(self, path: str) -> None:
        self.layers.setAdditionalItems([path])
        self.layers.setCurrentIndex(self.layers.findText(path))

    def file(self) -> str | None:
        return None if self.layers.currentLayer() else self.layers.currentText() or None

    def path(self) -> str | None:
        """Of the file, or of the layer's."""
        layer = self.layers.currentLayer()
        path = file_of(layer)[0] if layer else Path(self.file() or "")
        return str(path) if path.is_file() else None

    def value(self) -> Any:
        """A layer's id, a path, or None."""
        layer = self.layers.currentLayer()
        return layer.id() if layer else self.file()

    def field_names(self) -> list[str]:
        file = self.file()
        layer = opened(file, None) if file else self.layers.currentLayer()
        names = layer.fields().names() if isinstance(layer, QgsVectorLayer) and layer.isValid() else []
        return [name for name in names if name != "fid"]


class FieldPicker(QComboBox):
    """In view only where the source has fields."""

    def __init__(self, source: SourcePicker, label: Text) -> None:
        super().__init__()
        self._source, self._label = source, shown(label)
        self.setToolTip(self._label)
        self.setVisible(False)
        source.changed.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        self.addItem(shown(Text("{field}: not chosen", field=self._label)), None)
        for name in self._source.field_names():
            self.addItem(name, name)
        self.setVisible(self.count() > 1)
