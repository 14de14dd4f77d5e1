"""The labels on a map's face: of the zones, the boreholes, and the suggested boreholes."""

from __future__ import annotations

import copy
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...language import say
from ...options.maps import MAPS
from ..findings import Findings, words
from . import legend
from .lettering import line_height, one_line, text_width
from .page import Box, Label, Page, Shape
from .pen import Pen, compound, outline_of
from .placing import Room

_BACKING = "#ffffffc8"
_ZONE_MM = 7.0
_POINTING = 0.7  # of that, for a label that stands outside its zone
_LEAST_ZONE_MM = 1.4  # from its middle to its edge, for a patch to be pointed at
_MOST_LABELLED = 1000  # boreholes
_BESIDE, _STANDING_OFF = (1.3, 2.6), (4, 6, 8.5, 11.5, 15)  # mm from the dot
_MOST_LEADERS = 150  # more would only hide the map
_SHORT_NAME = 5  # characters


class Placed(NamedTuple):
    lines: list[str]
    box: Box
    leader: Array | None = None  # a line from what it names


def _leaders(pen: Pen, placed: list[Placed], width: float) -> None:
    if lines := [each.leader for each in placed if each.leader is not None]:
        pen.path(compound(lines), 2.5 * width, "#ffffff90")
        pen.path(compound(lines), width)


def place_zone_labels(findings: Findings, page: Page, room: Room) -> list[Placed]:
    """Within the zone where the circle fits; otherwise nearby, pointing into it."""
    size, placed = _ZONE_MM * page.type_scale, []
    for zone in findings.zones_on(page.map_name):
        places, clearances = page.view.on_page(zone.label_points), zone.label_room / page.view.metres_per_mm
        shown = room.holds(places)
        for rank, ((x, y), clearance) in enumerate(zip(places[shown].tolist(), clearances[shown])):
            if clearance > 0.4 * size and room.claim(centred := Box(x - size / 2, y - size / 2, size, size)):
                placed.append(Placed([zone.label], centred))
            elif clearance > _LEAST_ZONE_MM or rank == 0:
                small = _POINTING * size
                nearby = (room.claim_near(x, y, small, small, gap * size) for gap in (0.6, 1, 1.6, 2.5))
                if box := next(filter(None, nearby), None):
                    leader = np.array([[x, y], [box.x + small / 2, box.y + small / 2]])
                    room.take_dots(np.linspace(leader[0], leader[1], 20), 1)
                    placed.append(Placed([zone.label], box, leader))
    return placed


def draw_zone_labels(pen: Pen, placed: list[Placed]) -> None:
    _leaders(pen, placed, 0.3)
    for start, end in (each.leader for each in placed if each.leader is not None):
        along = (end - start) / np.hypot(*(end - start))
        back, aside = start + 1.8 * along, 0.6 * along[::-1] * [1, -1]
        pen.path(compound([np.array([start, back + aside, back - aside, start])]), fill="#000000")
    for (text,), box, _ in placed:
        pen.shape(Shape(box, "#ffffff", 0.3, "ellipse"))
        pen.text(box.x + box.width / 2, box.y + 0.7 * box.height, text, 11 * box.width / _ZONE_MM, True, "center")


def draw_suggestions(pen: Pen, findings: Findings, page: Page, room: Room) -> None:
    suggested, unit = findings.run.suggestions, page.type_scale
    places = page.view.on_page(np.reshape([(each.x, each.y) for each in suggested], (-1, 2)))
    room.take_dots(places[room.holds(places)], legend.SUGGESTED_MM * unit)
    pen.markers(places, "triangle", legend.SUGGESTED_MM * unit, legend.SUGGESTED, 0.3, "#000000")
    for each, (x, y) in zip(suggested, places.tolist()):
        text, size = str(each.rank), 8 * unit
        if box := room.claim_near(x, y, text_width(text, size, bold=True), line_height(size), 2.2 * unit):
            pen.shape(Shape(box, _BACKING))
            pen.label(Label(box, text, size, bold=True))


def _value(findings: Findings, name: str, value: float, index: int) -> str:
    if not np.isfinite(value):
        return ""
    text = words.intensity_number(value) if name == "intensity" else words.number(value, MAPS[name].digits)
    if name == "site_class":
        text = findings.run.code.classes[int(value) - 1]
    return text if findings.run.mapped[index] else f"({text})"


def _place_boreholes(texts: list[list[str]], places: Array, size: float, unit: float, room: Room) -> list[Placed]:
    """All that can stand beside their dots do so, before any stands off."""
    placed, waiting = [], list(zip(texts, places.tolist()))
    for gap in (*_BESIDE, *_STANDING_OFF):
        if gap in _STANDING_OFF and len(waiting) > _MOST_LEADERS:
            break
        crowded = []
        for (name, value), (x, y) in waiting:
            width = max(text_width(name, size), text_width(value, size, bold=True))
            height = 0.9 * line_height(size) * (2 if name and value else 1)
            if box := room.claim_near(x, y, width, height, gap * unit):
                leader = np.array([[x, y], np.clip([x, y], [box.x, box.y], [box.right, box.bottom])])
                placed.append(Placed([name, value], box, leader if gap in _STANDING_OFF else None))
            else:
                crowded.append(([name, value], [x, y]))
        waiting = crowded
    return placed


def draw_borehole_labels(pen: Pen, findings: Findings, page: Page, room: Room) -> str:
    """The highest values first. In a crowd, numbers give way to values. Returns a note on what is left out."""
    run = findings.run
    places, values = page.view.on_page(run.xy), findings.at_boreholes(page.map_name)
    in_view = np.argsort(-findings.badness(page.map_name), kind="stable")
    in_view = in_view[room.holds(places)[in_view]]
    order = in_view[:_MOST_LABELLED].tolist()
    size = (7.5 if len(order) <= 60 else 5.5) * max(0.9, page.type_scale)
    full = [
        [one_line(run.boreholes[index].id, 18), _value(findings, page.map_name, values[index], index)]
        for index in order
    ]
    for longest_name in (18, _SHORT_NAME, 0) if len(order) < _MOST_LABELLED else (0,):
        texts = [[name if len(name) <= longest_name or not value else "", value] for name, value in full]
        tried = copy.deepcopy(room)
        if len(placed := _place_boreholes(texts, places[order], size, page.type_scale, tried)) == len(order):
            break
    for each in placed:
        room.take(each.box)

    _leaders(pen, placed, 0.12)
    if placed:
        pen.path(compound([outline_of(each.box).vertices for each in placed]), fill=_BACKING)
    for (name, value), box, _ in placed:
        x, line = box.x + box.width / 2, 0.9 * line_height(size)
        pen.text(x, box.y + 0.82 * line, name, size, align="center")
        pen.text(x, box.bottom - 0.18 * line, value, size, True, "center")
    if left_over := len(in_view) - len(placed):
        return say("No room for a label: {count}.", count=left_over)
    return "" if texts == full else say("Boreholes' numbers are left out for room.")
