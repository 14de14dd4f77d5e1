"""Vector layers, through QGIS and OGR."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsFeatureRequest, QgsProcessingFeatureSource, QgsProviderRegistry, QgsWkbTypes

from smzgeo import limits
from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.formats.tables.sheet import Cell, Sheet
from smzgeo.geo.backend import Crs, PolygonLayer
from smzgeo.geo.sources import label, split_layer

from ..inputs import FeatureInput, opened
from .gdal_calls import checked, writing
from .projections import spatial_reference, wkt

_KIND = QgsWkbTypes.GeometryType


def _layers(source: Any, encoding: str | None) -> Iterator[tuple[str, FeatureInput]]:
    """Each layer's name (empty if it is the only one) and its features."""
    if isinstance(source, FeatureInput):
        yield "", source
        return
    path, wanted = split_layer(source)
    found = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(path))
    uris = {each.name(): each.uri() for each in found if wanted in (None, each.name())}
    if not uris:
        raise InputError(f"{path.name}: cannot be read as a GIS layer.")
    for name, uri in uris.items():
        layer = opened(uri, encoding)
        if not layer.isValid():
            raise InputError(f"{path.name}: cannot be read as a GIS layer.")
        yield name if len(uris) > 1 else "", FeatureInput(path.name, layer)


def _features(given: FeatureInput) -> Iterator[Any]:
    limits.require(given.source.featureCount(), limits.ROWS, "rows", given.label)
    arguments = [QgsFeatureRequest()]
    if isinstance(given.source, QgsProcessingFeatureSource):  # the even-odd rule copes with invalid polygons
        arguments.append(QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    return (
        feature for feature in given.source.getFeatures(*arguments) if given.only is None or feature.id() in given.only
    )


def _cell(value: Any) -> Cell:
    if value is None or (hasattr(value, "isNull") and value.isNull()):  # NULL is a QVariant on Qt 5
        return None
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return None if math.isnan(value) else str(value) if 1e15 < abs(value) < math.inf else float(value)
    return value.toString("yyyy-MM-dd") if hasattr(value, "toString") else str(value)


def _fields(given: FeatureInput) -> dict[int, str]:
    return {index: name for index, name in enumerate(given.source.fields().names()) if name != "fid"}


def _point(geometry: Any) -> list[Cell]:
    if geometry.isNull() or geometry.isEmpty():
        return [None, None]
    if geometry.constGet().nCoordinates() > 1:
        return [QgsWkbTypes.displayString(geometry.wkbType()), None]
    return [geometry.vertexAt(0).x(), geometry.vertexAt(0).y()]


def read_features(feedback: Feedback, source: Any, encoding: str | None) -> list[Sheet]:
    sheets = []
    for name, given in _layers(source, encoding):
        fields = _fields(given)
        sheet = Sheet(
            label(source), name, form="a GIS layer", fields=list(fields.values()), is_selection=given.is_selection
        )
        points = False
        for number, feature in enumerate(_features(given), start=1):
            if not number % 5000:
                feedback.check()
            attributes, point = feature.attributes(), _point(feature.geometry())
            sheet.has_points |= point[0] is not None
            points |= point[1] is not None
            sheet.add(number, [_cell(attributes[index]) for index in fields] + point)
        sheet.crs = wkt(given.source.sourceCrs()) if sheet.has_points else None
        if points or not (name and sheet.has_points):  # otherwise, zones or a boundary in the same file
            sheets.append(sheet)
    return sheets


def read_polygons(source: Any, encoding: str | None) -> list[PolygonLayer]:
    layers = []
    for name, given in _layers(source, encoding):
        fields = _fields(given)
        layer = PolygonLayer(name, wkt(given.source.sourceCrs()), {field: [] for field in fields.values()}, [])
        for number, feature in enumerate(_features(given)):
            for index, field in fields.items():
                layer.attributes[field].append(_cell(feature[index]))
            for part in feature.geometry().asGeometryCollection():
                if part.type() == _KIND.PolygonGeometry and not part.isEmpty():
                    part.convertToStraightSegment()
                    part.convertToMultiType()
                    for rings in part.asMultiPolygon():
                        layer.parts.append((number, [np.array([(p.x(), p.y()) for p in ring]) for ring in rings]))
        layers.append(layer)
    return layers


def read_xls(path: Path) -> list[Sheet]:
    settings = {"OGR_XLS_HEADERS": "DISABLE", "OGR_XLS_FIELD_TYPES": "STRING"}
    sheets = []
    try:
        for name, value in settings.items():
            gdal.SetThreadLocalConfigOption(name, value)
        with checked():
            book = gdal.OpenEx(str(path), gdal.OF_VECTOR, ["XLS"])
            for page in map(book.GetLayer, range(book.GetLayerCount())):
                sheets.append(Sheet(path.name, page.GetName(), form="xls"))
                for number, row in enumerate(page, start=1):
                    sheets[-1].add(number, [_xls_cell(row.GetField(index)) for index in range(row.GetFieldCount())])
    except RuntimeError as error:
        raise InputError(f"{path.name}: damaged or unsupported workbook ({error}). Save it again as xlsx.") from None
    finally:
        for name in settings:
            gdal.SetThreadLocalConfigOption(name, None)
    return sheets


def _xls_cell(text: str | None) -> Cell:
    """GDAL gives numbers as text; these are the forms in which it writes them."""
    return float(text) if text and re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9])?", text) else text


def write_features(
    feedback: Feedback,
    path: Path,
    layer: str,
    geometries: Sequence[bytes],
    columns: Mapping[str, Sequence[Any]],
    crs: Crs,
) -> None:
    with writing(feedback):
        file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path), ["VERSION=1.2"])
        kind = ogr.CreateGeometryFromWkb(geometries[0]).GetGeometryType()
        table = file.CreateLayer(layer, spatial_reference(crs.code or crs.wkt), kind)
        for name, values in columns.items():
            table.CreateField(ogr.FieldDefn(name, ogr.OFTString if isinstance(values, list) else ogr.OFTReal))
        table.StartTransaction()
        for geometry, *values in zip(geometries, *columns.values()):
            feedback.check()
            feature = ogr.Feature(table.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkb(geometry))
            for index, value in enumerate(values):
                if isinstance(value, str) or (value is not None and math.isfinite(value)):
                    feature.SetField(index, value if isinstance(value, str) else float(value))
            table.CreateFeature(feature)
        table.CommitTransaction()
        del feature, table, file  # closing is what writes it out
