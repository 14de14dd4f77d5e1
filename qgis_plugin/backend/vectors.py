"""Vector files through OGR, and the project's layers as QGIS shows them."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsFeatureRequest, QgsProcessingFeatureSource

from smzgeo import limits
from smzgeo.arrays import Array
from smzgeo.feedback import Feedback
from smzgeo.geo import refusals
from smzgeo.geo.backend import Crs, Value, VectorLayer
from smzgeo.geo.features import as_field
from smzgeo.geo.geometry import wkb
from smzgeo.geo.names import label, readable, split_layer

from .gdal_calls import checked, setting, writing
from .projections import spatial_reference, wkt_of_layer, wkt_of_reference

_BETWEEN_CHECKS = 2000  # features
_FIELD_TYPES = {
    str: ogr.OFTString,
    int: ogr.OFTInteger64,
    float: ogr.OFTReal,
    bool: ogr.OFTInteger,
    datetime.date: ogr.OFTDate,
}


def _plain_wkb(geometry: Any) -> bytes | None:
    if geometry is None:
        return None
    if geometry.HasCurveGeometry():
        geometry = geometry.GetLinearGeometry()
    geometry.FlattenTo2D()
    return bytes(geometry.ExportToIsoWkb(ogr.wkbNDR))


def _shown_value(value: Any) -> Value:
    if value is None or (hasattr(value, "isNull") and value.isNull()):  # NULL is a QVariant on Qt 5
        return None
    if isinstance(value, (str, int, float)):
        return value
    if hasattr(value, "toPyDate"):
        return value.toPyDate()
    if hasattr(value, "toPyTime"):
        return value.toString("HH:mm:ss")
    return value.toString("yyyy-MM-dd HH:mm:ss") if hasattr(value, "toPyDateTime") else str(value)


def _opened(address: str) -> Any:
    """Left to guess, GDAL takes the cadastral number 16:50:011001:5 in a GeoJSON for a time."""
    with setting("OGR_GEOJSON_DATE_AS_STRING", "YES"):
        return gdal.OpenEx(address, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)


def _restore_text(layer: VectorLayer, ids: list[int], given: Any) -> None:
    """QGIS has let GDAL guess, so what it shows as dates and times is taken from the file again."""
    path = split_layer(getattr(given, "uri", ""))[0]
    guessed = [field.name() for field in given.source.fields() if field.typeName() in ("Date", "Time", "DateTime")]
    if path.suffix.lower() not in (".geojson", ".json") or not guessed or not path.is_file():
        return
    with checked():
        file = _opened(str(path))
        stored = {feature.GetFID(): feature.items() for feature in file.GetLayer(0)}
    for name in set(guessed) & set(layer.attributes):
        shown = layer.attributes[name]
        layer.attributes[name] = [stored.get(key, {}).get(name, value) for key, value in zip(ids, shown)]


def _as_shown(given: Any, feedback: Feedback) -> VectorLayer:
    """`given` holds a feature source, and perhaps the ids of the only features to keep."""
    source = given.source
    limits.require(source.featureCount(), limits.ROWS, limits.OF_ROWS, given.label)
    arguments = [QgsFeatureRequest()]
    if isinstance(source, QgsProcessingFeatureSource):  # the engine copes with invalid polygons
        arguments.append(QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    fields = {name: index for index, name in enumerate(source.fields().names()) if name != "fid"}
    layer = VectorLayer("", wkt_of_layer(source.sourceCrs()), {name: [] for name in fields}, [], given.is_selection)
    ids = []
    for number, feature in enumerate(source.getFeatures(*arguments)):
        if not number % _BETWEEN_CHECKS:
            feedback.check()
        if given.only is None or feature.id() in given.only:
            ids.append(feature.id())
            values, data = feature.attributes(), bytes(feature.geometry().asWkb())
            for name, index in fields.items():
                layer.attributes[name].append(_shown_value(values[index]))
            layer.geometries.append(_plain_wkb(ogr.CreateGeometryFromWkb(data)) if data else None)
    _restore_text(layer, ids, given)
    return layer


def _decoded(text: str | bytes, encoding: str | None) -> str:
    if not encoding:
        return readable(text)
    return (text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")).decode(encoding, "ignore")


def _stored_value(feature: Any, index: int, kind: tuple[int, int], encoding: str | None) -> Value:
    if not feature.IsFieldSetAndNotNull(index):
        return None
    field_type, subtype = kind
    if field_type == ogr.OFTString:
        return _decoded(feature.GetFieldAsString(index), encoding)
    if field_type in (ogr.OFTInteger, ogr.OFTInteger64):
        number = feature.GetFieldAsInteger64(index)
        return bool(number) if subtype == ogr.OFSTBoolean else number
    if field_type == ogr.OFTReal:
        number = feature.GetFieldAsDouble(index)
        return float(str(np.float32(number))) if subtype == ogr.OFSTFloat32 else number  # a 32-bit 0.1 is meant as 0.1
    if field_type in (ogr.OFTDate, ogr.OFTDateTime):
        try:
            moment = datetime.datetime(*map(int, feature.GetFieldAsDateTime(index)[:6]))  # type: ignore[arg-type]
        except ValueError:  # such as 00000000, which stands for no date
            return None
        return moment.date() if field_type == ogr.OFTDate else str(moment)
    value = feature.GetField(index)
    return ", ".join(map(str, value)) if isinstance(value, list) else readable(feature.GetFieldAsString(index))


def _stored(table: Any, encoding: str | None, source: str, feedback: Feedback) -> VectorLayer:
    limits.require(table.GetFeatureCount(False), limits.ROWS, limits.OF_ROWS, label(source))
    names = [_decoded(field.GetName(), encoding) for field in table.schema]
    kinds = [(field.GetType(), field.GetSubType()) for field in table.schema]
    keys: list[Value] = []
    columns: list[list[Value]] = [[] for _ in names]
    geometries = []
    for number, feature in enumerate(table):
        if not number % _BETWEEN_CHECKS:
            feedback.check()
        keys.append(feature.GetFID())
        for index, column in enumerate(columns):
            column.append(_stored_value(feature, index, kinds[index], encoding))
        geometries.append(_plain_wkb(feature.GetGeometryRef()))
    key = table.GetFIDColumn()
    attributes = {} if key in ("", "fid", *names) else {key: keys}  # the key may be the borehole's id
    attributes.update(zip(names, columns))
    return VectorLayer(readable(table.GetName()), wkt_of_reference(table.GetSpatialRef()), attributes, geometries)


def read_layers(feedback: Feedback, source: Any, encoding: str | None) -> list[VectorLayer]:
    if not isinstance(source, str):
        return [_as_shown(source, feedback)]
    path, wanted = split_layer(source)
    address = f"/vsizip/{path}" if path.suffix.lower() == ".zip" else str(path)
    # GDAL decodes a drawing itself. From the other formats it is told to hand on the bytes.
    drawn, stored = (encoding and encoding.upper(), None) if path.suffix.lower() == ".dxf" else (None, encoding)
    try:
        with checked(), setting("DXF_ENCODING", drawn), setting("SHAPE_ENCODING", "" if stored else None):
            file = _opened(address)
            tables = {readable(each.GetName()): each for each in map(file.GetLayer, range(file.GetLayerCount()))}
            if wanted and wanted not in tables:
                raise refusals.no_such_layer(source, list(tables))
            layers = [
                _stored(table, stored, source, feedback) for name, table in tables.items() if wanted in (None, name)
            ]
    except RuntimeError as error:
        raise refusals.unreadable_layer(source, error) from None
    return layers if len(layers) > 1 else [layer._replace(name="") for layer in layers]


def write_features(
    feedback: Feedback,
    path: Path,
    layer: str,
    geometries: Sequence[bytes | None],
    columns: Mapping[str, Sequence[Any] | Array],
    crs: Crs,
) -> None:
    kind, geometries = wkb.of_one_type(geometries)
    fields = {name: as_field(column) for name, column in columns.items()}
    with writing(feedback):
        driver = ogr.GetDriverByName("GPKG")
        file = driver.Open(str(path), 1) if path.exists() else driver.CreateDataSource(str(path), ["VERSION=1.2"])
        reference = spatial_reference(crs.code or crs.wkt)
        table = file.CreateLayer(layer, reference, getattr(ogr, f"wkb{kind}"), ["OVERWRITE=YES"])
        for name, field in fields.items():
            definition = ogr.FieldDefn(name, _FIELD_TYPES[field.kind])
            if field.kind is bool:
                definition.SetSubType(ogr.OFSTBoolean)
            table.CreateField(definition)
        table.StartTransaction()
        for number, (geometry, *values) in enumerate(zip(geometries, *(field.values for field in fields.values()))):
            if not number % _BETWEEN_CHECKS:
                feedback.check()
            feature = ogr.Feature(table.GetLayerDefn())
            if geometry:
                feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(geometry))
            for index, value in enumerate(values):
                if isinstance(value, float):
                    feature.SetField(index, value)
                elif isinstance(value, int):
                    feature.SetFieldInteger64(index, int(value))
                elif value is not None:
                    feature.SetFieldString(index, str(value))
            table.CreateFeature(feature)
        table.CommitTransaction()
        table = file = None  # closing is what writes it out
