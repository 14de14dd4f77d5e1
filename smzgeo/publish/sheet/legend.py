"""A map's legend, set in a column."""

from __future__ import annotations

import numpy as np

from ...language import say
from ...options.maps import MAPS
from .. import colours
from ..findings import Findings, conclusion, number
from .lettering import Column, fitted
from .page import Box, Shape, View

_SWATCH = Box(0, 0, 9, 3.6)
_RAMP_STEPS = 48
_LEAST_PARCEL_MM = 1.5  # across; smaller ones would be a grey wash
PARCEL, PARCEL_MM = "#00000090", 0.1
BOREHOLE, SUGGESTED = "#111111", "#ffffff"
BOREHOLE_MM, GOVERNING_MM, SUGGESTED_MM = 1.5, 3.4, 3.0


def _mark(size: float, fill: str | None, line: float, kind: str) -> Shape:
    return Shape(Box(4.5 - size / 2, 1.8 - size / 2, size, size), fill, line, kind)


def ramp(column: Column, findings: Findings, name: str) -> None:
    """The continuous colours as a bar, with their values under it; classes as swatches."""
    stops, unit = findings.stops(name), column.unit
    if name == "site_class":
        for rank, label in enumerate(findings.run.code.classes, start=1):
            column.key(label, Shape(_SWATCH, colours.on_white(colours.colour_at(stops, rank), findings.opacity), 0.1))
        return
    margin = 5 * unit
    bar = Box(column.x + margin, column.y, column.width - 2 * margin, 4 * unit)
    evenly = [(index / (len(stops) - 1), colour) for index, (_, colour) in enumerate(stops)]
    for step in range(_RAMP_STEPS):
        colour = colours.on_white(colours.colour_at(evenly, (step + 0.5) / _RAMP_STEPS), findings.opacity)
        start = bar.x + bar.width * step / _RAMP_STEPS  # each runs on under the next, so that no seam shows
        column.shapes.append(Shape(Box(start, bar.y, bar.right - start, bar.height), colour))
    column.shapes.append(Shape(bar, line=0.15))
    digits = 1 if name == "intensity" else MAPS[name].digits
    for index in range(0, len(stops), 1 + len(stops) // 12):
        x = bar.x + bar.width * evenly[index][0]
        column.shapes.append(Shape(Box(x - 0.08, bar.bottom, 0.16, 0.8 * unit), "#000000"))
        box = Box(x - 7 * unit, bar.bottom + unit, 14 * unit, 3.4 * unit)
        column.labels.append(fitted(box, number(stops[index][0], digits), 7.5 * unit, align="center"))
    column.skip(9.5)
    if note := findings.run.map_notes.get(name):
        column.write(str(note), 7.5)


def zones(column: Column, findings: Findings) -> None:
    """Each zone with its area and its load."""
    for zone in findings.classes:
        column.key(conclusion.of_zone(findings, zone), Shape(_SWATCH, None, colours.OUTLINE_MM))
        column.labels.append(fitted(column.shapes[-1].box, zone.label, 7.5 * column.unit, True, "center"))


def shows_parcels(findings: Findings, view: View) -> bool:
    return findings.parcel_size >= _LEAST_PARCEL_MM * view.metres_per_mm


def bands(column: Column, findings: Findings) -> None:
    """The finer zones, in two columns."""
    half, tallest = -(-len(findings.bands) // 2), column.y
    for index, some in enumerate((findings.bands[:half], findings.bands[half:])):
        part = Column(column.x + index * column.width / 2, column.y, column.width / 2, 0.9 * column.unit)
        for band in some:
            swatch = Shape(_SWATCH, colours.on_white(band.colour, findings.opacity), 0.1)
            part.key(f"{band.label} ({findings.area(band.area)})", swatch)
        column.shapes += part.shapes
        column.labels += part.labels
        tallest = max(tallest, part.y)
    column.y = tallest


def marks(column: Column, findings: Findings, name: str, view: View, labelled: bool) -> None:
    """All that is drawn over the colours."""
    dot = _mark(BOREHOLE_MM, BOREHOLE, 0, "ellipse")
    has_values = labelled and np.isfinite(findings.at_boreholes(name)).any()
    column.key(say("Borehole: its number over its value, where they fit") if has_values else say("Borehole"), dot)
    if has_values and not findings.run.mapped.all():
        column.write(say("A value in brackets is of a log too shallow for the map."), 7.5, indent=11.5)
    if findings.governing is not None:
        column.key(say("Governing borehole"), _mark(GOVERNING_MM, None, 0.35, "ellipse"), dot)
    if findings.run.suggestions:
        column.key(say("Suggested borehole, with its rank"), _mark(SUGGESTED_MM, SUGGESTED, 0.3, "triangle"))
    if findings.zones_on(name):
        edge = Shape(Box(0, 1.6, 9, colours.OUTLINE_MM), colours.OUTLINE)
        column.key(findings.zone_mark, edge, _mark(3.4, "#ffffff", 0.2, "ellipse"))
    if shows_parcels(findings, view):
        column.key(say("Parcel"), Shape(_SWATCH, None, PARCEL_MM))
    if findings.doubtful:
        column.key(findings.hatching, Shape(_SWATCH, None, 0.1, "hatch"))
