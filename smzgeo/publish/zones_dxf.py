"""zones.dxf: the whole-point zones, doubtful ground and boreholes, for laying over the survey's own drawing."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..arrays import Array
from ..formats.dxf import Drawing
from ..geo.backend import reproject
from ..geo.geometry.paths import Paths, ranges
from ..geo.places import lattice
from ..language import say
from .findings import Findings
from .findings.words import intensity_number

_LETTERS_ACROSS = 130  # heights of a letter, along the map's longer side
_MANY_BOREHOLES = 100  # past which their labels shrink
# AutoCAD colour indices.
_ZONE_COLOURS = {5: 150, 6: 140, 7: 52, 8: 30, 9: 1, 10: 200, 11: 184, 12: 176}
_BLACK, _GREY = 7, 8


def hatching(rings: Paths, spacing: float) -> Array:
    """Lines within the rings that rise to the right at 45°, as (n, 2, 2)."""
    start, end = rings.xy, rings.xy[rings.following]
    from_level, to_level = ((xy[:, 1] - xy[:, 0]) / (spacing * np.sqrt(2)) for xy in (start, end))
    first = np.ceil(np.minimum(from_level, to_level)).astype(np.int64)
    counts = np.ceil(np.maximum(from_level, to_level)).astype(np.int64) - first
    edge, level = np.repeat(np.arange(len(start)), counts), ranges(first, counts)
    along = (level - from_level[edge]) / (to_level - from_level)[edge]
    crossings = start[edge] + along[:, None] * (end - start)[edge]
    return crossings[np.lexsort((crossings[:, 0], level))].reshape(-1, 2, 2)


class _Plan:
    """Drawn in the survey's own CRS, or in the map's if that is in degrees. x is east, as CAD has it."""

    def __init__(self, findings: Findings) -> None:
        self.findings, self.run = findings, findings.run
        given = self.run.placement.given_crs if self.run.placement else self.run.grid.crs
        self.crs = self.run.grid.crs if given.kind == "geographic" else given
        west, south, east, north = self.run.grid.bounds
        corners = self.placed(lattice(np.array([west, east]), np.array([south, north])))
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)
        self.letter = float((self.high - self.low).max()) / _LETTERS_ACROSS
        self.drawing = Drawing(self.low - [0, 10 * self.letter], self.high)

    def placed(self, xy: Array) -> Array:
        return reproject(self.run.backend, xy, self.run.grid.crs, self.crs)

    def outline(self, polygons: list[list[Array]]) -> Paths:
        listed = [ring for polygon in polygons for ring in polygon]
        rings = Paths.of(listed, range(len(listed)))
        rings = rings._replace(xy=self.placed(rings.xy))
        for ring in rings.split():
            self.drawing.ring(ring.tolist())
        return rings

    def zones(self) -> None:
        for zone in self.findings.classes[::-1]:
            colour = _ZONE_COLOURS.get(zone.points, _ZONE_COLOURS[5])
            self.drawing.layer(say("SMZ_ZONE_{points}", points=zone.points), colour)
            self.outline(zone.polygons)
            self.drawing.layer(say("SMZ_ZONE_LABELS"), _BLACK)
            for place in self.placed(zone.label_points):
                self.drawing.circle(place, 2 * self.letter)
                self.drawing.text(place, zone.label, 1.8 * self.letter, centred=True)

    def doubtful_ground(self) -> None:
        if not self.findings.doubtful:
            return
        self.drawing.layer(say("SMZ_DOUBTFUL"), _GREY)
        rings = self.outline(self.findings.doubtful)
        self.drawing.layer(say("SMZ_DOUBTFUL_HATCH"), _GREY)
        for start, end in hatching(rings, 1.2 * self.letter).tolist():
            self.drawing.line(start, end)

    def boreholes(self) -> None:
        run, drawing = self.run, self.drawing
        letter = self.letter * min(1, max(0.2, np.sqrt(_MANY_BOREHOLES / len(run.xy))))
        places = self.placed(run.xy).tolist()
        drawing.layer(say("SMZ_BOREHOLES"), _BLACK)
        for place in places:
            drawing.point(place)
            drawing.circle(place, 0.35 * letter)
        drawing.layer(say("SMZ_BOREHOLE_IDS"), _BLACK)
        for (x, y), borehole in zip(places, run.boreholes):
            drawing.text((x + 0.7 * letter, y + 0.2 * letter), borehole.id, letter)
        drawing.layer(say("SMZ_BOREHOLE_VALUES"), _BLACK)
        for (x, y), intensity in zip(places, run.values["intensity"].tolist()):
            if np.isfinite(intensity):
                drawing.text((x + 0.7 * letter, y - 1.2 * letter), intensity_number(intensity), letter)

    def notes(self) -> None:
        lines = [
            self.findings.title,
            say("Zones: intensity in whole MSK-64 points. At a borehole: its name, and its intensity."),
            say(
                "Coordinate system: {crs}. The drawing's x is east.",
                crs=self.crs,
            ),
        ]
        if self.findings.doubtful:
            lines.append(self.findings.hatching)
        self.drawing.layer(say("SMZ_NOTES"), _BLACK)
        for number, line in enumerate(lines):
            self.drawing.text(self.low - [0, (3 + 2 * number) * self.letter], line, self.letter)


def write_dxf(findings: Findings, folder: Path) -> None:
    plan = _Plan(findings)
    plan.doubtful_ground()
    plan.zones()
    plan.boreholes()
    plan.notes()
    plan.drawing.save(folder / "zones.dxf")
