"""zones.dxf: the adopted zones, doubtful ground and boreholes, for laying over the survey's own drawing."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..arrays import Array, ranges
from ..formats.dxf import Drawing
from ..geo.backend import Crs, reproject
from ..geo.geometry.paths import Paths
from ..geo.places import lattice
from ..language import say
from .findings import Findings, conclusion, design
from .findings import places as places_tables

_LETTERS_ACROSS = 130  # heights of a letter, along the map's longer side
_MANY_BOREHOLES = 100  # past which their labels shrink
# AutoCAD colour indices.
_ZONE_COLOURS = {5: 150, 6: 140, 7: 52, 8: 30, 9: 1, 10: 200, 11: 184, 12: 176}
_BLUE, _BLACK, _GREY = 5, 7, 8
_LINE = 130  # characters of a note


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


def _notes(findings: Findings, crs: Crs) -> Iterator[str]:
    yield findings.title
    yield conclusion.headline(findings)
    yield from conclusion.cautions(findings)
    yield from (conclusion.of_zone(findings, zone) for zone in findings.classes)
    spectrum = design.spectrum_table(findings, design.PRINTED_PERIODS)
    pairs = "; ".join(f"{period} — {sa}" for period, sa, *_ in spectrum.rows)
    if findings.single_site:
        yield say("The adopted spectrum, as period in s and Sa in g: {pairs}.", pairs=pairs)
    else:
        yield say("The envelope of the adopted spectra, as period in s and Sa in g: {pairs}.", pairs=pairs)
    yield say("At a borehole: its name, and its own value. {quantity}.", quantity=findings.map_title(findings.main_map))
    yield say("Coordinate system: {crs}. The drawing's x is east.", crs=crs)
    if findings.doubtful:
        yield findings.hatching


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
        self._notes = [
            line for note in _notes(findings, self.crs) for line in textwrap.wrap(note.replace("\xa0", " "), _LINE)
        ]
        self.drawing = Drawing(self.low - [0, (3 + 2 * len(self._notes)) * self.letter], self.high)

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
        findings = self.findings
        for zone in findings.whole_points.zones[::-1] if findings.has_intensity else ():
            colour = _ZONE_COLOURS.get(int(zone.label), _ZONE_COLOURS[5])
            self.drawing.layer(say("SMZ_ZONE_{points}", points=zone.label), colour)
            self.outline(zone.polygons)
        for zone in findings.site_classes.zones[::-1]:
            self.drawing.layer(say("SMZ_SITE_CLASS_{name}", name=zone.label), _BLUE)
            self.outline(zone.polygons)
        self.drawing.layer(say("SMZ_ZONE_LABELS"), _BLACK)
        for zone in findings.classes[::-1]:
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
        for (x, y), value in zip(places, places_tables.boreholes(self.findings).column(self.findings.main_map).texts):
            if value != "—":
                drawing.text((x + 0.7 * letter, y - 1.2 * letter), value, letter)

    def notes(self) -> None:
        self.drawing.layer(say("SMZ_NOTES"), _BLACK)
        for number, line in enumerate(self._notes):
            self.drawing.text(self.low - [0, (3 + 2 * number) * self.letter], line, self.letter)


def write_dxf(findings: Findings, folder: Path) -> None:
    plan = _Plan(findings)
    plan.doubtful_ground()
    plan.zones()
    plan.boreholes()
    plan.notes()
    plan.drawing.save(folder / "zones.dxf")
