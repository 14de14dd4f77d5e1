"""From the values of Processing parameters to the engine's keywords."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
    QgsProperty,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from smzgeo.errors import InputError
from smzgeo.formats.tables.attribute_encoding import attribute_encoding
from smzgeo.formats.tables.files import SPREADSHEETS
from smzgeo.geo.sources import split_layer
from smzgeo.options.maps import MAPS
from smzgeo.options.option import Option
from smzgeo.survey.headers import quantity_named

from .parameters import FIELD_PICKERS, shown_options


class FeatureInput(NamedTuple):
    label: str
    source: Any  # a QgsFeatureSource
    only: frozenset[int] | None = None  # ids of the features to keep
    is_selection: bool = False


class RasterInput(NamedTuple):
    label: str
    raster_path: str
    crs: Any  # the layer's, which the user may have assigned in the project


def is_file(value: Any) -> bool:
    try:
        return isinstance(value, str) and bool(value) and split_layer(value)[0].is_file()
    except (OSError, ValueError):  # a layer's URI need not be a legal path
        return False


def _file_of(layer: Any) -> tuple[Path, str | None]:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return Path(parts.get("path") or "."), parts.get("layerName") or None


class Inputs:
    """A path goes to the engine as it is, exactly as on the command line. A layer is read as QGIS shows it."""

    def __init__(self, algorithm: Any, values: dict[str, Any], context: Any) -> None:
        self.algorithm, self.values, self.context = algorithm, values, context
        self.given: dict[str, Any] = {}
        self._sheets: list[str] = []

    def _raw(self, name: str) -> Any:
        value = self.values.get(name)
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        empty = value is None or (hasattr(value, "isNull") and value.isNull()) or value in ("", [])
        return None if empty else value

    def _as(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.values, name, self.context)

    def keywords(self) -> dict[str, Any]:
        for option in shown_options(self.algorithm.name()):
            self.given[option.name] = self._value(option)
        if "boreholes" in self.given:
            picked = [
                f"{quantity}={self._as('String', picker)}"
                for pickers in FIELD_PICKERS.values()
                for picker, quantity in pickers.items()
                if self._raw(picker)
            ]
            self.given["column"] = [*(self.given["column"] or []), *picked] or None
            self.given["sheet"] = self.given["sheet"] or self._sheets
            if self._as("Boolean", "LOCAL_GRID"):
                self.given["crs"] = "local"
        if self._raw("RESULT_LAYER") is not None and not self.given["result"]:
            self.given["result"] = str(Path(self._layer("RESULT_LAYER").source()).parent)
        return self.given

    def _value(self, option: Option) -> Any:
        name, kind, raw = option.name.upper(), option.kind, self._raw(option.name.upper())
        if name == "BOREHOLES" and self._raw("BOREHOLES_FILE"):
            return self._as("File", "BOREHOLES_FILE")
        if kind == "hazard" and self._raw(f"{name}_LAYER") is not None:
            if raw is not None:
                raise InputError(f"{option.flag}: both a number and a layer are given. Clear one of them.")
            return self._hazard_layer(f"{name}_LAYER")
        if kind in ("out", "flag"):
            return self._as("FileOutput" if kind == "out" else "Boolean", name)
        if kind in ("choice", "maps"):
            raw = self.algorithm.parameterDefinition(name).defaultValue() if raw is None else raw
            choices = list(option.choices or MAPS)
            listed = [] if raw is None else raw if isinstance(raw, list) else str(raw).split(",")
            named = [choices[int(each)] if str(each) in map(str, range(len(choices))) else each for each in listed]
            return named if kind == "maps" else next(iter(named), None)
        if raw is None:
            return None
        if kind in ("table", "polygons"):
            return raw if is_file(raw) else self._features(name)
        if kind in ("extent", "point"):
            return self._place(option, raw)
        if kind == "crs":
            crs = self._as("Crs", name)
            return (
                raw
                if isinstance(raw, str) and (raw.lower() == "local" or is_file(raw) or not crs.isValid())
                else (crs if crs.isValid() else None)
            )
        if kind == "rasters":
            return [self._raster(layer) for layer in self._as("LayerList", name)]
        if kind in ("pairs", "texts"):
            return raw if isinstance(raw, list) else [part.strip() for part in str(raw).split(";") if part.strip()]
        return self._as("FileList", name) if kind == "files" else raw

    def _place(self, option: Option, raw: Any) -> tuple[float, ...]:
        name, extent = option.name.upper(), option.kind == "extent"
        # Bare numbers are in the map's CRS, as on the command line; QGIS would assume the project's.
        bare = isinstance(raw, str) and re.fullmatch(r"[-+\d.,e\s]+(\[\s*])?", raw)
        crs = self._as("ExtentCrs" if extent else "PointCrs", name)
        if not bare and (isinstance(raw, str) or hasattr(raw, "crs")) and crs.isValid():
            self.given[f"{option.name}_crs"] = crs
        place = self._as("Extent" if extent else "Point", name)
        return (
            (place.xMinimum(), place.yMinimum(), place.xMaximum(), place.yMaximum())
            if extent
            else (place.x(), place.y())
        )

    def _layer(self, name: str) -> Any:
        layer = self._as("Layer", name)
        if layer is None:
            raise InputError(f"{self._raw(name)}: no such file or layer.")
        return layer

    def _raster(self, layer: Any) -> RasterInput:
        if layer.providerType() != "gdal":
            raise InputError(f"{layer.name()}: a web or virtual layer holds no values to read. Save it as a GeoTIFF.")
        return RasterInput(layer.name(), layer.source(), layer.crs())

    def _hazard_layer(self, name: str) -> Any:
        if is_file(raw := self._raw(name)):
            return raw
        layer = self._layer(name)
        return self._raster(layer) if isinstance(layer, QgsRasterLayer) else self._features(name)

    def _features(self, name: str) -> Any:
        raw, source = self._raw(name), self._as("Source", name)
        if source is None:
            raise InputError(f"{raw}: no such file or layer.")
        definition = isinstance(raw, QgsProcessingFeatureSourceDefinition)
        layer = self.algorithm.parameterAsVectorLayer({name: raw.source if definition else raw}, name, self.context)
        whole = layer is None or (not layer.subsetString() and source.featureCount() == layer.featureCount())
        as_shown = FeatureInput(source.sourceName(), source, is_selection=not whole)
        if layer is None or layer.providerType() not in ("ogr", "delimitedtext") or layer.isModified():
            return as_shown
        path, sheet = _file_of(layer)
        picked = any(self._raw(picker) for picker in FIELD_PICKERS.get(name.lower(), ()))
        if picked or not path.is_file() or layer.fields().count() != layer.dataProvider().fields().count():
            return as_shown
        if path.suffix.lower() in SPREADSHEETS and whole and not layer.isSpatial():
            # QGIS takes a title for the header and 007 for 7, and shows one sheet of several.
            if sheet and path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
                if name != "BOREHOLES" or self._raw("LAYERS") is not None:
                    return f"{path}|layername={sheet}"
                self._sheets.append(sheet)
            return str(path)
        if encoding := attribute_encoding(path, self._raw("ENCODING"), quantity_named):
            kept = frozenset(feature.id() for feature in source.getFeatures())
            decoded = opened(layer.source(), encoding)
            decoded.setCrs(layer.crs())
            return FeatureInput(layer.name(), decoded, kept, not whole)
        return as_shown


def opened(uri: str, encoding: str | None) -> Any:
    """A layer of our own, apart from the project."""
    options = QgsVectorLayer.LayerOptions(False, False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(uri, "", "ogr", options)
    if encoding:
        layer.setProviderEncoding(re.sub(r"^cp(?=125)", "windows-", encoding).replace("mac-cyrillic", "x-mac-cyrillic"))
    return layer
