"""Reading a table or layer of points with hazard: where each row is, what it is called, and its other columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError, listing
from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row, Sheet
from ...geo.backend import LOCAL, Crs, reproject
from ...geo.crs.projection import looks_like_degrees
from ...geo.sources import Sources
from ...language import Text
from ...survey.columns import Heading, assign
from ...survey.headers import quantity_named
from .wording import unit_in

FARTHEST = 100_000.0  # m: no point says anything of a site beyond this
_AXES = (("lon", "lat"), ("east", "north"), ("x", "y"))
_TITLE_ROWS = 30  # at most, above the header
_PLACE_NAMES = (
    r".*(населенн\w+ пункт|settlement).*|town|city|village|locality|place|город|пункт|пос[её]лок|нп|н п",
    r"(\w+ )?(name|название|наименование|имя)( \w+)?",
)


class PointTable(NamedTuple):
    xy: Array  # east and north
    crs: Crs
    rows: list[int]  # their numbers in the file
    names: list[str] | None
    attributes: dict[str, list[Cell]]
    title: str  # the words above the header, which may state the unit


class _Layout(NamedTuple):
    sheet: Sheet
    header: list[str]
    body: list[Row]
    axes: tuple[str, str]  # one of _AXES; x and y for a layer's own points too
    columns: tuple[int, int]  # of the axes
    title: str = ""


def _axes_in(header: Sequence[str]) -> tuple[tuple[str, str], tuple[int, int]] | None:
    meanings = [quantity_named(heading) if heading else None for heading in header]
    for first, second in _AXES:
        if first in meanings and second in meanings:
            return (first, second), (meanings.index(first), meanings.index(second))
    found = assign([Heading((heading,), place) for place, heading in enumerate(header)], {})  # such as B and L
    if "lon" in found and "lat" in found:
        return ("lon", "lat"), (found["lon"][0].position, found["lat"][0].position)
    return None


def _with_lower_tier(header: list[str], below: Row) -> list[str]:
    """As in the OSR lists, where A, B and C stand under one heading; or a row of units."""
    tiers = zip_longest(
        header, ("" if cells.is_blank(cell) else cells.text(cell) for cell in below.cells), fillvalue=""
    )
    return [
        f"{upper}, {lower}" if upper and unit_in(lower) and lower != upper else lower or upper for upper, lower in tiers
    ]


def _parted(row: Row) -> Row:
    """An XYZ file has no header to tell its delimiter by, so a line may come as one cell."""
    if len(row.cells) > 1:
        return row
    return Row(row.number, list(cells.text(row.cells[0]).split()))


def _layout(sheet: Sheet) -> _Layout | None:
    if sheet.fields is not None:
        count = len(sheet.fields)
        found = (("x", "y"), (count, count + 1)) if sheet.has_points else _axes_in(sheet.fields)
        return _Layout(sheet, sheet.fields, sheet.rows, *found) if found else None
    for index, row in enumerate(sheet.rows[:_TITLE_ROWS]):
        header, body = [cells.text(cell) for cell in row.cells], sheet.rows[index + 1 :]
        title = " ".join(cells.text(cell) for above in sheet.rows[:index] for cell in above.cells)
        if found := _axes_in(header):
            is_words = bool(body) and all(cells.angle(cell) is None for cell in body[0].cells)
            if is_words and any(body[0].cells[1:]):  # not a region's heading, which stands alone at the left
                title += " " + " ".join(header)
                header, body = _with_lower_tier(header, body[0]), body[1:]
            return _Layout(sheet, header, body, *found, title)
        if len(xyz := _parted(row).cells) == 3 and all(cells.number(cell) is not None for cell in xyz):
            return _Layout(sheet, ["x", "y", "z"], list(map(_parted, sheet.rows[index:])), ("x", "y"), (0, 1), title)
    return None


def _only_layout(sheets: Sequence[Sheet], where: Text) -> _Layout:
    layouts = [layout for sheet in sheets if (layout := _layout(sheet)) and layout.body]
    if not layouts:
        message = Text("{where}: holds no zones and no points. A table needs the columns lon and lat, or x and y.")
        raise InputError(message.format(where=where))
    if len(layouts) > 1:
        names = [layout.sheet.name or layout.sheet.file for layout in layouts]
        message = Text('{where}: holds several tables of points: {names}. Choose one as "{file}|layername={first}".')
        raise InputError(message.format(where=where, names=listing(names), file=sheets[0].file, first=names[0]))
    return layouts[0]


def _placed_rows(layout: _Layout, where: Text, sources: Sources) -> tuple[list[Row], Array]:
    placed, xy, unplaced = [], [], []
    for row in layout.body:
        given = [row.at(column) for column in layout.columns]
        if all(map(cells.is_blank, given)):
            if sum(cell is not None for cell in row.cells) > 1:  # a lone cell is a region's heading, or a footnote
                unplaced.append(row.number)
            continue
        place = [cells.angle(cell) for cell in given]
        if None not in place and np.isfinite(place).all():  # type: ignore[arg-type]
            placed.append(row)
            xy.append(place)
        elif any(cells.number(cell) is not None for cell in row.cells):  # otherwise words: a repeated header, a note
            message = Text("{where}, row {number}: “{value}” is not a pair of coordinates.")
            raise InputError(message.format(where=where, number=row.number, value="; ".join(map(cells.text, given))))
    if not placed:
        raise InputError(Text("{where}: no row has coordinates.", where=where))
    if unplaced:
        sources.feedback.warn(
            Text(
                "{where}: rows with no coordinates were left out: {rows}.",
                where=where,
                rows=listing(unplaced),
            )
        )
    return placed, np.array(xy, float)


def _distance_to_survey(xy: Array, crs: Crs, sources: Sources) -> float:
    """Of the nearest point, roughly, in metres."""
    if sources.survey_crs is None or sources.survey_centre is None:
        return 0.0
    apart = xy - reproject(sources.backend, sources.survey_centre, sources.survey_crs, crs)
    if crs.kind == "geographic":
        apart = 111_000 * np.column_stack(
            [((apart[:, 0] + 180) % 360 - 180) * np.cos(np.radians(xy[:, 1])), apart[:, 1]]
        )
    return float(np.hypot(*apart.T).min())


def _in_crs(layout: _Layout, xy: Array, source: Any, map_crs: Crs, where: Text, sources: Sources) -> tuple[Array, Crs]:
    """A plain table's degrees are those of WGS 84, and its x and y are as the boreholes' are."""
    if layout.sheet.has_points:
        return xy, sources.layer_crs(source, layout.sheet.crs, map_crs)
    if layout.axes[0] == "lon" or (map_crs is not LOCAL and looks_like_degrees(xy)):
        crs, north_first = sources.layer_crs(source, "EPSG:4326", map_crs), False
    else:
        survey = sources.survey_crs
        crs = survey if survey and survey.kind != "geographic" else map_crs
        north_first = sources.survey_north_first and crs == survey
    if layout.axes[0] == "x":
        is_near = [_distance_to_survey(each, crs, sources) <= FARTHEST for each in (xy, xy[:, ::-1])]
        if is_near.count(True) == 1:
            north_first = is_near == [False, True]
        xy = xy[:, ::-1] if north_first else xy
        if north_first:
            message = Text("{where}: x and y were taken to be in {crs}, with x to the north.")
        else:
            message = Text("{where}: x and y were taken to be in {crs}, with x to the east.")
        sources.feedback.warn(message.format(where=where, crs=crs))
    return xy, crs


def _name_field(attributes: dict[str, list[Cell]]) -> str | None:
    """By its header, or else the first that holds a different word in nearly every row."""
    plain = {field: " ".join(re.findall(r"[^\W_]+", field.casefold().replace("ё", "е"))) for field in attributes}
    named = [field for pattern in _PLACE_NAMES for field in attributes if re.fullmatch(pattern, plain[field])]
    wordy = [
        field
        for field, held in attributes.items()
        if len({cell for cell in held[:200] if isinstance(cell, str) and re.search(r"[^\W\dIVX]{3}", cell)})
        > 0.8 * len(held[:200])
    ]
    return next(iter([*named, *wordy]), None)


def read_points(sheets: Sequence[Sheet], source: Any, map_crs: Crs, where: Text, sources: Sources) -> PointTable:
    layout = _only_layout(sheets, where)
    rows, xy = _placed_rows(layout, where, sources)
    xy, crs = _in_crs(layout, xy, source, map_crs, where, sources)
    if crs.kind == "geographic" and len(wrong := np.flatnonzero((np.abs(xy) > [360, 90]).any(axis=1))):
        message = Text(
            "{where}, row {number}: {lon:g} and {lat:g} are not a longitude and a latitude. Are they exchanged?"
        )
        raise InputError(
            message.format(where=where, number=rows[wrong[0]].number, lon=xy[wrong[0], 0], lat=xy[wrong[0], 1])
        )
    attributes: dict[str, list[Cell]] = {}
    for column, heading in enumerate(layout.header):
        if heading and column not in layout.columns and not any(quantity_named(heading) in axes for axes in _AXES):
            namesakes = sum(other.rstrip() == heading for other in attributes)
            attributes[heading + " " * namesakes] = [row.at(column) for row in rows]
    name_field = _name_field(attributes)
    names = [cells.text(cell) for cell in attributes.pop(name_field)] if name_field else None
    return PointTable(xy, crs, [row.number for row in rows], names, attributes, layout.title)
