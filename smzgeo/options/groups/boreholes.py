"""Where the boreholes are, and how to read their tables."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import CrsLike, Source, group

_option = group(Text("Boreholes"), "map points check response")


@dataclass(frozen=True)
class BoreholeOptions:
    boreholes: Source | None = _option(
        "table",
        None,
        Text("Boreholes"),
        Text("A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s."),
        basic=True,
    )
    layers: Source | None = _option(
        "table", None, Text("Table of layers"), Text("Layers held apart from the boreholes, joined to them on id.")
    )
    soils: Source | None = _option(
        "table", None, Text("Table of soils"), Text("Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.")
    )
    crs: CrsLike | None = _option(
        "crs",
        None,
        Text("Coordinate system of a table"),
        Text("For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or local."),
        commands="map points check response hv ratio",
        basic=True,
    )
    column: dict[str, list[str]] | None = _option(
        "pairs",
        None,
        Text("Column names"),
        Text("NAME=HEADER, for a header that is not recognised: id=VelName; vs=#3 by position; id=Line+Picket."),
    )
    unit: dict[str, str] | None = _option(
        "pairs",
        None,
        Text("Column units"),
        Text("NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s."),
    )
    sheet: tuple[str, ...] = _option(
        "texts",
        (),
        Text("Sheets"),
        Text("The sheet to use where several could serve. Name more than one to join them."),
    )
    swap_xy: bool = _option(
        "flag",
        False,
        Text("X is the northing"),
        Text("Read x as north and y as east, as surveyors write them."),
        commands="map points check response hv ratio",
    )
    encoding: str | None = _option(
        "text", None, Text("Text encoding"), Text("Such as cp1251 or koi8-r. Detected if not given.")
    )
    skip_invalid: bool = _option(
        "flag",
        False,
        Text("Skip invalid boreholes"),
        Text("Go on without the boreholes that have problems, and record which."),
        commands="map points response",
    )
