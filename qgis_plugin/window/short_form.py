"""The short dialog's fields, and the parameters of smzgeo:map that they stand for."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsDoubleSpinBox, QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import QFileSystemWatcher, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from smzgeo.language import Text
from smzgeo.options.declared import OPTIONS
from smzgeo.store.record import RECORD

from ..language import LOCAL_GRID, label_of, shown
from ..parameters import SPREADSHEET_FILTER
from .pickers import FieldPicker, SourcePicker, in_a_row

_KINDS = QgsMapLayerProxyModel.Filter
_GIS_FILTER = "GIS (*.tif *.tiff *.gpkg *.shp *.geojson *.tab *.mif *.dxf *.jpg *.png *.csv *.xlsx)"
# For each kind of hazard: its greatest number, and the step of the arrows.
_HAZARDS = {"osr": (12, 1), "pga": (3, 0.05)}


def _tick(name: str) -> QCheckBox:
    return QCheckBox(shown(OPTIONS[name].label), toolTip=shown(OPTIONS[name].help))


class ShortForm(QWidget):
    changed = pyqtSignal()
    boreholes_changed = pyqtSignal()  # or how they are to be read

    def __init__(self) -> None:
        super().__init__()
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._add_boreholes()
        self._add_hazard()
        self.code = QComboBox()
        for value, label in [(None, Text("By the kind of hazard")), *OPTIONS["code"].choices.items()]:
            self.code.addItem(shown(label), value)
        self._add("code", self.code)
        self.geology = SourcePicker(_KINDS.RasterLayer | _KINDS.PolygonLayer, _GIS_FILTER)
        self.geology_field = FieldPicker(self.geology, OPTIONS["covariate_field"].label)
        self._add("covariate_classes", in_a_row(self.geology, self.geology_field, stretched=self.geology))
        self.basemap = SourcePicker(_KINDS.RasterLayer | _KINDS.HasGeometry, _GIS_FILTER)
        self._add("basemap", self.basemap)
        self.title = QLineEdit()
        self._add("title", self.title)
        self._add_folder()

    def _add(self, name: str, widget: QWidget) -> None:
        label = QLabel(shown(label_of(OPTIONS[name], "map")), toolTip=shown(OPTIONS[name].help))
        widget.setToolTip(label.toolTip())
        self._rows.addRow(label, widget)

    def _add_boreholes(self) -> None:
        self.boreholes = SourcePicker(_KINDS.PointLayer | _KINDS.NoGeometry, f"{SPREADSHEET_FILTER};;{_GIS_FILTER}")
        self._add("boreholes", self.boreholes)
        self.crs = QgsProjectionSelectionWidget()
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.crs.setNotSetText(shown(Text("Not set")))
        self._add("crs", self.crs)
        self.swap_xy, self.skip_invalid = _tick("swap_xy"), _tick("skip_invalid")
        self.local_grid = QCheckBox(shown(LOCAL_GRID), toggled=self.crs.setDisabled)
        self.skip_invalid.setVisible(False)
        gap = QWidget()
        self._rows.addRow("", in_a_row(self.swap_xy, self.local_grid, self.skip_invalid, gap, stretched=gap))

        self._watcher = QFileSystemWatcher(self, fileChanged=self._boreholes_changed)
        for signal in (self.boreholes.changed, self.crs.crsChanged, self.swap_xy.toggled, self.local_grid.toggled):
            signal.connect(self._boreholes_changed)
        self.skip_invalid.toggled.connect(self.changed)

    def _boreholes_changed(self, *_: object) -> None:
        """A file is read again each time that it is saved, so its problems can be mended beside the dialog."""
        for path in self._watcher.files():
            self._watcher.removePath(path)
        if path := self.boreholes.path():
            self._watcher.addPath(path)
        self.boreholes_changed.emit()

    def _add_hazard(self) -> None:
        self.hazard_kind = QComboBox()
        self.hazard_kind.addItem(shown(OPTIONS["osr"].label), "osr")
        self.hazard_kind.addItem(f"{shown(OPTIONS['pga'].label)}, g", "pga")
        self.hazard_number = QgsDoubleSpinBox()
        self.hazard_number.setClearValue(0, shown(Text("Not set")))
        self.hazard_layer = SourcePicker(_KINDS.RasterLayer | _KINDS.VectorLayer, _GIS_FILTER)
        self.hazard_field = FieldPicker(self.hazard_layer, OPTIONS["hazard_field"].label)
        self._rows.addRow(
            shown(OPTIONS["osr"].group), in_a_row(self.hazard_kind, self.hazard_number, stretched=self.hazard_number)
        )
        self._rows.addRow(
            shown(Text("…or as a layer")), in_a_row(self.hazard_layer, self.hazard_field, stretched=self.hazard_layer)
        )
        self._hazard_kind_changed()
        self.hazard_kind.currentIndexChanged.connect(self._hazard_kind_changed)
        self.hazard_layer.changed.connect(self._hazard_layer_changed)
        self.hazard_number.valueChanged.connect(self.changed)

    def _hazard_kind_changed(self) -> None:
        kind = self.hazard_kind.currentData()
        greatest, step = _HAZARDS[kind]
        self.hazard_number.setValue(0)  # 8 points are not 8 g
        self.hazard_number.setDecimals(1 if kind == "osr" else 3)
        self.hazard_number.setRange(0, greatest)
        self.hazard_number.setSingleStep(step)
        self.hazard_number.setToolTip(shown(OPTIONS[kind].help))

    def _hazard_layer_changed(self) -> None:
        has_layer = self.hazard_layer.value() is not None
        if has_layer:
            self.hazard_number.setValue(0)
        self.hazard_number.setDisabled(has_layer)
        self.changed.emit()

    def _add_folder(self) -> None:
        self.folder = QgsFileWidget()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.overwrite = _tick("overwrite")
        self.overwrite.setVisible(False)
        self._add("out", in_a_row(self.folder, self.overwrite, stretched=self.folder))
        self.folder.fileChanged.connect(self._folder_changed)
        self.folder.lineEdit().textEdited.connect(self._folder_changed)
        self.overwrite.toggled.connect(self.changed)

    def _out(self) -> str:
        return str(self.folder.lineEdit().value()).strip().strip('"')

    def _folder_changed(self, *_: object) -> None:
        self.overwrite.setChecked(False)  # leave to replace one result is not leave to replace another
        self.look_at_folder()

    def _holds_a_result(self) -> bool:
        return bool(self._out()) and os.path.isfile(Path(self._out(), RECORD))

    def look_at_folder(self) -> None:
        self.overwrite.setVisible(self._holds_a_result())
        self.changed.emit()

    def offer_to_skip(self, has_problems: bool) -> None:
        self.skip_invalid.setVisible(has_problems)
        if not has_problems:
            self.skip_invalid.setChecked(False)

    def missing(self) -> list[Text]:
        missing = []
        if not self.boreholes.value():
            missing.append(Text("the boreholes"))
        if not (self.hazard_layer.value() or self.hazard_number.value()):
            missing.append(Text("the hazard, as a number or a layer"))
        if not self._out():
            missing.append(Text("a folder for the results"))
        elif not Path(self._out()).is_absolute():
            missing.append(Text("the folder's full path"))
        elif self._holds_a_result() and not self.overwrite.isChecked():
            missing.append(Text("another folder, or a tick at {--overwrite}"))
        return missing

    def of_boreholes(self) -> dict[str, Any]:
        """The parameters that smzgeo:check shares with the map."""
        values = {
            "BOREHOLES_FILE" if self.boreholes.file() else "BOREHOLES": self.boreholes.value(),
            "SWAP_XY": self.swap_xy.isChecked(),
            "LOCAL_GRID": self.local_grid.isChecked(),
        }
        if self.crs.crs().isValid() and not self.local_grid.isChecked():
            values["CRS"] = self.crs.crs()
        return values

    def values(self) -> dict[str, Any]:
        hazard = self.hazard_kind.currentData().upper()
        geology, basemap = self.geology.value(), self.basemap.value()
        given = {
            **self.of_boreholes(),
            "SKIP_INVALID": self.skip_invalid.isChecked(),
            hazard: self.hazard_number.value(),
            f"{hazard}_LAYER": self.hazard_layer.value(),
            "HAZARD_FIELD": self.hazard_field.currentData(),
            "CODE": self.code.currentData(),
            "COVARIATE_CLASSES": [geology] if geology else None,
            "COVARIATE_FIELD": self.geology_field.currentData(),
            "BASEMAP": [basemap] if basemap else None,
            "TITLE": self.title.text().strip(),
            "OUT": self._out(),
            "OVERWRITE": self.overwrite.isChecked(),
        }
        return {name: value for name, value in given.items() if value}
