"""From the values of Processing parameters to the engine's keywords."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from smzgeo.errors import InputError
from smzgeo.formats.tables.attribute_encoding import attribute_encoding
from smzgeo.formats.tables.files import is_spreadsheet
from smzgeo.geo.sources import split_layer
from smzgeo.language import Text
from smzgeo.options.option import Option
from smzgeo.survey.headers import quantity_named

from .parameters import FIELD_PICKERS, choices_of, pair_fields, shown_options


class FeatureInput(NamedTuple):
    label: str
    source: Any  # a QgsFeatureSource
    only: frozenset[int] | None = None  # ids of the features to keep
    is_selection: bool = False
    uri: str = ""  # as OGR opens it, if the layer is a file
    path: str | None = None  # of that file, which may name others relative to itself


class RasterInput(NamedTuple):
    label: str
    raster_path: str
    crs: Any  # the layer's, which the user may have assigned in the project


def is_path(value: Any) -> bool:
    try:
        return isinstance(value, str) and bool(value) and split_layer(value)[0].exists()
    except (OSError, ValueError):  # a layer's URI need not be a legal path
        return False


def file_of(layer: Any) -> tuple[Path, str | None]:
    """A layer's file, and its name within it."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return Path(parts.get("path") or "."), parts.get("layerName") or None


class Inputs:
    """A path goes to the engine as it is, exactly as on the command line. A layer is read as QGIS shows it."""

    def __init__(self, algorithm: Any, values: dict[str, Any], context: Any) -> None:
        self.algorithm, self.values, self.context = algorithm, values, context
        self.given: dict[str, Any] = {}
        self.layers: list[Any] = []  # those that the run will read
        self._sheets: list[str] = []

    def _raw(self, name: str) -> Any:
        value = self.values.get(name)
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        empty = value is None or (hasattr(value, "isNull") and value.isNull()) or value in ("", [])
        return None if empty else value

    def _as(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.values, name, self.context)

    def _is_filled(self, name: str) -> bool:
        raw = self._raw(name)
        if self.algorithm.parameterDefinition(name).type() == "boolean":
            return bool(self._as("Boolean", name))
        if name == "CRS" and raw is not None:  # an empty widget gives an invalid CRS
            return raw.isValid() if hasattr(raw, "isValid") else str(raw).lower() != "local"
        return raw is not None

    def require_one_of_each(self) -> None:
        for pair in self.algorithm.alternatives.items():
            if all(map(self._is_filled, pair)):
                first, second = (self.algorithm.parameterDefinition(name).description() for name in pair)
                raise InputError(
                    Text("Both “{first}” and “{second}” are filled in. Clear one of them.", first=first, second=second)
                )

    def keywords(self) -> dict[str, Any]:
        self.require_one_of_each()
        for option in shown_options(self.algorithm.name()):
            other = self.algorithm.alternatives.get(option.name.upper())
            self.given[option.name] = self._instead(other) if other and self._is_filled(other) else self._value(option)
        if "boreholes" in self.given:
            picked = [
                f"{quantity}={self._as('String', picker)}"
                for pickers in FIELD_PICKERS.values()
                for picker, quantity in pickers.items()
                if self._raw(picker)
            ]
            self.given["column"] = [*(self.given["column"] or []), *picked] or None
            self.given["sheet"] = self.given["sheet"] or self._sheets
        return self.given

    def _instead(self, name: str) -> Any:
        """An option's value from the parameter that stands in for its own."""
        if name == "LOCAL_GRID":
            return "local"
        if name == "RESULT_LAYER":
            return str(Path(self._layer(self._raw(name)).source()).parent)
        if name.endswith("_LAYER"):
            return self._source(name, self._raw(name))
        return self._as("File", name)

    def _value(self, option: Option) -> Any:
        name, kind = option.name.upper(), option.kind
        if kind in ("out", "flag"):
            return self._as("FileOutput" if kind == "out" else "Boolean", name) or None
        if kind == "code" and is_path(self._raw(name)):
            return self._raw(name)
        if kind in ("choice", "maps", "code"):
            return self._chosen(option)
        if kind in ("pairs", "texts", "numbers"):
            return self._texts(option) or None
        raw = self._raw(name)
        if raw is None:
            return None
        if kind in ("table", "polygons") or option.name in FIELD_PICKERS:
            return raw if is_path(raw) else self._features(name, raw)
        if kind in ("files", "rasters", "tables", "layers"):
            items = raw if isinstance(raw, (list, tuple)) else [raw]
            return [str(item) if kind == "files" else self._source(name, item) for item in items]
        if kind in ("extent", "point"):
            return self._place(option, raw)
        if kind == "crs":
            return self._crs(name, raw)
        if kind == "range":
            return self._range(raw)
        return raw

    def _chosen(self, option: Option) -> Any:
        raw = self._raw(option.name.upper())
        if raw is None:
            raw = self.algorithm.parameterDefinition(option.name.upper()).defaultValue()
        chosen = chosen_values(option, raw)
        return chosen if option.kind == "maps" else next(iter(chosen), None)

    def _texts(self, option: Option) -> list[str]:
        raw = self._raw(option.name.upper()) or []
        if isinstance(raw, dict):
            raw = [f"{key}={value}" for key, value in raw.items()]
        elif not isinstance(raw, list):
            # A pair's value may itself hold a semicolon.
            separator = r";(?=[^;=]*=|\s*$)" if option.kind == "pairs" else ";"
            raw = [part.strip() for part in re.split(separator, str(raw)) if part.strip()]
        fields = {key: self._raw(field) for field, key in pair_fields(option).items()}
        return [*raw, *(f"{key}={text}" for key, text in fields.items() if text is not None and str(text).strip())]

    def _range(self, raw: Any) -> list[Any] | None:
        ends = raw if isinstance(raw, (list, tuple)) else re.split(r"[,\s]+", str(raw).strip())
        unset = [end in (None, "None") or (isinstance(end, float) and math.isnan(end)) for end in ends]
        return None if all(unset) else list(ends)

    def _crs(self, name: str, raw: Any) -> Any:
        if isinstance(raw, str) and (raw.lower() == "local" or is_path(raw)):
            return raw
        crs = self._as("Crs", name)
        if crs.isValid():
            return crs
        return raw if isinstance(raw, (str, int)) else None  # the engine may know it, or will say why not

    def _place(self, option: Option, raw: Any) -> tuple[float, ...]:
        name, is_extent = option.name.upper(), option.kind == "extent"
        # Bare numbers are in the map's CRS, as on the command line; QGIS would assume the project's.
        bare = isinstance(raw, str) and re.fullmatch(r"[-+\d.,e\s]+(\[\s*])?", raw)
        crs = self._as("ExtentCrs" if is_extent else "PointCrs", name)
        if not bare and (isinstance(raw, str) or hasattr(raw, "crs")) and crs.isValid():
            self.given[f"{option.name}_crs"] = crs
        if is_extent:
            extent = self._as("Extent", name)
            return extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()
        point = self._as("Point", name)
        return point.x(), point.y()

    def _layer(self, raw: Any) -> Any:
        layer = raw if isinstance(raw, QgsMapLayer) else QgsProcessingUtils.mapLayerFromString(str(raw), self.context)
        if layer is None:
            raise InputError(Text("{name}: no such file or layer.", name=raw))
        self.layers.append(layer)
        return layer

    def _source(self, name: str, raw: Any) -> Any:
        """A path, a raster layer or a vector one."""
        if is_path(raw):
            return raw
        layer = self._layer(raw)
        if isinstance(layer, QgsVectorLayer):
            return self._features(name, layer)
        if not isinstance(layer, QgsRasterLayer) or layer.providerType() != "gdal":
            message = Text("{name}: a web or virtual layer cannot be used. Save it as a GeoTIFF or a GeoPackage.")
            raise InputError(message.format(name=layer.name()))
        return RasterInput(layer.name(), layer.source(), layer.crs())

    def _features(self, name: str, raw: Any) -> Any:
        source = self.algorithm.parameterAsSource({name: raw}, name, self.context)
        if source is None:
            raise InputError(Text("{name}: no such file or layer.", name=raw))
        named = raw.source if isinstance(raw, QgsProcessingFeatureSourceDefinition) else raw
        layer = self.algorithm.parameterAsVectorLayer({name: named}, name, self.context)
        if layer is None:
            return FeatureInput(source.sourceName(), source)
        self.layers.append(layer)
        whole = not layer.subsetString() and source.featureCount() == layer.featureCount()
        path, sheet = file_of(layer)
        as_shown = FeatureInput(source.sourceName(), source, is_selection=not whole)
        if path.is_file():
            as_shown = as_shown._replace(uri=f"{path}|layername={sheet}" if sheet else str(path), path=str(path))
        if not self._is_just_its_file(name, layer):
            return as_shown
        if whole and not layer.isSpatial() and is_spreadsheet(path):
            return self._spreadsheet(name, path, sheet)
        if encoding := attribute_encoding(path, self._raw("ENCODING"), quantity_named):
            kept = frozenset(feature.id() for feature in source.getFeatures())
            decoded = opened(layer.source(), encoding)
            decoded.setCrs(layer.crs())
            return as_shown._replace(source=decoded, only=kept)
        return as_shown

    def _is_just_its_file(self, name: str, layer: Any) -> bool:
        """With no unsaved edits, no joined or virtual fields, and no field picked by the name that QGIS shows."""
        return (
            layer.providerType() in ("ogr", "delimitedtext")
            and not layer.isModified()
            and file_of(layer)[0].is_file()
            and layer.fields().count() == layer.dataProvider().fields().count()
            and not any(self._raw(picker) for picker in FIELD_PICKERS.get(name.lower(), ()))
        )

    def _spreadsheet(self, name: str, path: Path, sheet: str | None) -> str:
        """The file itself: QGIS takes a title for the header and 007 for 7, and shows one sheet of several."""
        if sheet and path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
            if name != "BOREHOLES" or self._raw("LAYERS") is not None:
                return f"{path}|layername={sheet}"
            self._sheets.append(sheet)
        return str(path)


def chosen_values(option: Option, raw: Any) -> list[str]:
    """A choice as the engine names it, whether it was given by that name or by its index."""
    if raw is None or (hasattr(raw, "isNull") and raw.isNull()):
        return []
    by_index = {str(index): value for index, value in enumerate(choices_of(option))}
    listed = raw if isinstance(raw, (list, tuple)) else str(raw).split(",")
    return [by_index.get(str(each), str(each)) for each in listed if each != ""]


def opened(uri: str, encoding: str | None) -> Any:
    """A layer of our own, apart from the project."""
    options = QgsVectorLayer.LayerOptions(False, False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(uri, "", "ogr", options)
    if encoding:
        layer.setProviderEncoding(re.sub(r"^cp(?=125)", "windows-", encoding).replace("mac-cyrillic", "x-mac-cyrillic"))
    return layer
