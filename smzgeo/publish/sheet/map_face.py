"""All that is drawn within a map's frame, from the base map up to the scale bar."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...language import numeral, say
from .. import colours
from ..findings import Findings
from ..outlines import Polygon
from . import labels, legend, underlays
from .lettering import text_width
from .page import Box, Page, Shape
from .pen import Pen, compound
from .placing import Room

_PIXELS_PER_MM = 5
_BAND_CELLS = 700  # across
_MANY = 1000  # boreholes, which are then small dots


def _rings(polygons: Sequence[Polygon]) -> list[Array]:
    return [ring for polygon in polygons for ring in polygon]


def _colours(pen: Pen, findings: Findings, page: Page) -> None:
    view, grid = page.view, findings.run.grid
    longer_side = max(grid.width, grid.height) * grid.resolution / view.metres_per_mm
    sampled = findings.sampled(page.map_name).thinned(math.ceil(longer_side * _PIXELS_PER_MM))
    pitch, (rows, columns) = sampled.stride * grid.resolution, sampled.values.shape
    shift = (pitch - grid.resolution) / 2  # each held cell is a square centred on it
    x, y = view.on_page(np.array([grid.left - shift, grid.top + shift]))
    box = Box(x, y, columns * pitch / view.metres_per_mm, rows * pitch / view.metres_per_mm)
    pen.image(colours.painted(sampled.values, findings.stops(page.map_name), findings.opacity), box)


def _zones(pen: Pen, findings: Findings, page: Page) -> None:
    on_page = page.view.on_page
    if page.paper and findings.has_bands:
        bounds = [band.least for band in reversed(findings.bands)]
        finer = findings.sampled("intensity").thinned(_BAND_CELLS).trace(bounds)
        if rings := [ring for polygons in finer.values() for ring in _rings(polygons)]:
            pen.path(compound(rings, on_page), 0.08, "#00000070")
    if findings.doubtful:
        outline = compound(_rings(findings.doubtful), on_page)
        pen.hatch(outline, page.view.frame)
        pen.path(outline, colours.HATCH_MM, colours.HATCH)
    if rings := [ring for zone in findings.zones_on(page.map_name) for ring in _rings(zone.polygons)]:
        outline, width = compound(rings, on_page), colours.OUTLINE_MM * min(1, page.type_scale)
        pen.path(outline, 2 * width, colours.CASING)
        pen.path(outline, width, colours.OUTLINE)


def _grid(pen: Pen, page: Page, interval: float) -> None:
    """Crosses within the frame, and coordinates beside it."""
    view, unit = page.view, page.type_scale
    west, south, east, north = view.extent
    eastings, northings = (
        np.arange(math.ceil(low / interval), math.floor(high / interval) + 1) * interval
        for low, high in ((west, east), (south, north))
    )
    across = view.on_page(np.column_stack([eastings, np.full(len(eastings), south)]))[:, 0]
    down = view.on_page(np.column_stack([np.full(len(northings), west), northings]))[:, 1]
    frame, arm = view.frame, 1.5 * unit
    lines = [[[x - arm, y], [x + arm, y]] for x in (frame.x, *across, frame.right) for y in down]
    lines += [[[x, y - arm], [x, y + arm]] for x in across for y in (frame.y, *down, frame.bottom)]
    pen.path(compound(list(np.array(lines))), 0.12, "#000000b0")
    pen.clip = None
    for easting, x in zip(eastings.tolist(), across):
        if frame.x + 8 * unit < x < frame.right - 6 * unit:
            pen.text(x, frame.bottom + 3.8 * unit, numeral(easting, ".10g"), 7.5 * unit, align="center")
    for northing, y in zip(northings.tolist(), down):
        pen.text(frame.x - 1.6 * unit, y, numeral(northing, ".10g"), 7.5 * unit, align="center", angle=90)
    pen.clip = frame


def _scale_bar(pen: Pen, page: Page, room: Room) -> None:
    (bar, metres), unit = page.scale_bar, page.type_scale
    backing = Box(bar.x - 3 * unit, bar.y - 5 * unit, bar.width + 11 * unit, bar.height + 7 * unit)
    room.take(backing)
    pen.shape(Shape(backing, "#ffffffe0"))
    pen.shape(Shape(bar, "#ffffff", 0.2))
    pen.shape(Shape(bar._replace(width=bar.width / 2), "#000000"))
    length = metres / 1000 if metres >= 1000 else metres
    end = say("{length:g}\xa0km", length=length) if metres >= 1000 else say("{length:g}\xa0m", length=length)
    for share, text in ((0, "0"), (0.5, numeral(length / 2, "g")), (1, end)):
        pen.text(bar.x + share * bar.width, bar.y - 1.2 * unit, text, 8 * unit, align="center")


def _north_arrow(pen: Pen, page: Page, room: Room) -> None:
    box, unit = page.north_arrow, page.type_scale
    room.take(Box(box.x, box.y - 6 * unit, box.width, box.height + 6 * unit))
    arrow = np.array([[0.5, 0], [1, 1], [0.5, 0.78], [0, 1], [0.5, 0]]) * [box.width, box.height] + [box.x, box.y]
    pen.path(compound([arrow]), 0.25, "#ffffff", "#000000")
    pen.text(box.x + box.width / 2, box.y - 1.2 * unit, say("N", context="north arrow"), 12 * unit, True, "center")


def _corner_note(pen: Pen, page: Page, note: str) -> None:
    frame, unit = page.view.frame, page.type_scale
    width = text_width(note, 7 * unit) + 2 * unit
    pen.shape(Shape(Box(frame.right - width, frame.bottom - 4.5 * unit, width, 4.5 * unit), "#ffffffe0"))
    pen.text(frame.right - unit, frame.bottom - 1.4 * unit, note, 7 * unit, align="right")


def draw_face(pen: Pen, findings: Findings, page: Page, labelled: bool) -> None:
    frame, unit = page.view.frame, page.type_scale
    pen.clip, room = frame, Room(frame)
    underlays.draw_basemap(pen, findings, page)
    _colours(pen, findings, page)
    underlays.draw_parcels(pen, findings, page)
    _zones(pen, findings, page)
    if page.grid_interval:
        _grid(pen, page, page.grid_interval)
    _scale_bar(pen, page, room)
    _north_arrow(pen, page, room)

    places = page.view.on_page(findings.run.xy)
    in_view = places[room.holds(places)]
    many = len(in_view) > _MANY
    dot = (0.6 if many else legend.BOREHOLE_MM) * unit
    ringed = places[[] if findings.governing is None else [findings.governing]]
    if not many:  # a zone's label may cover some of very many
        room.take_dots(in_view, dot)
    room.take_dots(ringed[room.holds(ringed)], 1.25 * legend.GOVERNING_MM * unit)
    labels.draw_suggestions(pen, findings, page, room)
    zone_labels = labels.place_zone_labels(findings, page, room)
    room.take_dots(in_view, dot)
    note = labels.draw_borehole_labels(pen, findings, page, room) if labelled else ""
    underlays.draw_names(pen, findings, page, room)

    if many:  # one dot stands for all that would be drawn over each other
        in_view = np.unique(np.round(in_view / dot * 2), axis=0) * dot / 2
    pen.markers(in_view, "ellipse", dot, legend.BOREHOLE, 0 if many else 0.2, "#ffffff")
    for line, colour in ((0.8, "#ffffff"), (0.35, "#000000")):
        pen.markers(ringed, "ellipse", legend.GOVERNING_MM * unit, None, line, colour)
    labels.draw_zone_labels(pen, zone_labels)
    if note:
        _corner_note(pen, page, note)
    pen.clip = None
    pen.shape(Shape(frame, line=0.3))
