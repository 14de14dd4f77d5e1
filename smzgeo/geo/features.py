"""A vector layer as a table or as polygons, and the types of the fields to be written."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..formats.tables.sheet import Cell, Sheet
from .backend import PolygonLayer, Value, VectorLayer
from .geometry import wkb

_EXACT_IN_A_FLOAT = 1e15


def as_cell(value: Value) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, (bool, datetime.date)):
        return str(value)
    if math.isnan(value):
        return None
    # A long whole number is an id, which a float would round.
    return str(value) if _EXACT_IN_A_FLOAT < abs(value) < math.inf else float(value)


def _place(geometry: bytes | None) -> list[Cell]:
    """A point's x and y. Any other shape gives its type, which the table's reader then refuses by row."""
    found = wkb.shapes(geometry)
    if geometry is None or not any(found):
        return [None, None]
    if len(found.points) == 1 and not found.lines and not found.polygons:
        return list(found.points[0])
    return [wkb.type_name(geometry), None]


def as_sheets(layers: Sequence[VectorLayer], file: str, check: Callable[[], None]) -> list[Sheet]:
    """Every point or attribute-only layer."""
    sheets = []
    for layer in layers:
        places = [_place(geometry) for geometry in layer.geometries]
        located = any(x is not None for x, _ in places)
        if located and layer.name and all(y is None for _, y in places):
            continue  # a layer of zones or a boundary in the same file
        sheet = Sheet(file, layer.name, fields=list(layer.attributes))
        sheet.has_points, sheet.crs, sheet.is_selection = located, layer.crs if located else None, layer.is_selection
        for number, (place, *values) in enumerate(zip(places, *layer.attributes.values()), start=1):
            if not number % 5000:
                check()
            cells = [as_cell(value) for value in values]
            sheet.add(number, cells + place if located else cells)
        sheets.append(sheet)
    return sheets


def as_polygons(layer: VectorLayer) -> PolygonLayer:
    parts = [
        (feature, rings) for feature, geometry in enumerate(layer.geometries) for rings in wkb.shapes(geometry).polygons
    ]
    cells = {name: [as_cell(value) for value in values] for name, values in layer.attributes.items()}
    return PolygonLayer(layer.name, layer.crs, cells, parts)


class Field(NamedTuple):
    kind: type  # str, int, float, bool or datetime.date
    values: list[Any]  # of that kind, or None


def as_field(column: Sequence[Any]) -> Field:
    """An array keeps its type. A list takes the narrowest that holds all its values.

    >>> as_field([1, None, 2.5])
    Field(kind=<class 'float'>, values=[1.0, None, 2.5])
    """
    if hasattr(column, "dtype") and column.dtype.kind in "fiub":
        kind: type = {"f": float, "b": bool}.get(column.dtype.kind, int)
        values = column.tolist()  # type: ignore[attr-defined]
    else:
        values = [value.item() if hasattr(value, "item") else value for value in column]
        kinds = {type(value) for value in values if value is not None}
        if kinds == {int, float}:
            kind = float
        else:
            kind = kinds.pop() if kinds in ({int}, {float}, {bool}, {datetime.date}) else str
    if kind is float:
        return Field(kind, [float(value) if value is not None and math.isfinite(value) else None for value in values])
    if kind is str:
        return Field(kind, [None if value is None else str(value) for value in values])
    return Field(kind, values)
