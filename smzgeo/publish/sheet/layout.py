"""Where everything goes on the sheet: the paper, the scale, the frame, and the panel beside it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...language import Text, say
from ...mapping.grid import round_up
from ...options.groups.deliverables import PAPERS
from .. import colours
from ..findings import Findings, conclusion, design, places
from ..findings.about import initial_seismicity
from ..findings.trust import formulas_scatter
from . import legend
from .lettering import Column, fitted
from .page import Box, Page, ScaleBar, Shape, View
from .title_block import GOST_WIDTH, HEIGHT, follows_gost, scale_text, title_block

STANDARD_SCALES = (
    *(100, 200, 500, 1000, 2000, 5000, 10_000, 25_000, 50_000, 100_000, 200_000, 500_000),
    *(1_000_000, 2_500_000, 5_000_000, 10_000_000, 25_000_000, 50_000_000, 100_000_000, 500_000_000),
)
_TYPE_SCALES = {"A4": 0.76, "A3": 1.0, "A2": 1.2, "A1": 1.45, "A0": 1.7}
_BINDING, _MARGIN, _PANEL = 20.0, 5.0, 115.0
_MOST_LISTED = 30  # boreholes
_WARNING = "#a50026"
_PERIODS = np.array([0, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 2])  # s


class _Areas(NamedTuple):
    border: Box
    heading: Box
    frame: Box
    panel: Box
    title_block: Box


def _areas(paper: str) -> _Areas:
    (width, height), unit = PAPERS[paper], _TYPE_SCALES[paper]
    border = Box(_BINDING, _MARGIN, width - _BINDING - _MARGIN, height - 2 * _MARGIN)
    size = (GOST_WIDTH * min(unit, 1), HEIGHT * min(unit, 1)) if follows_gost() else (_PANEL * unit, HEIGHT * unit)
    block = Box(border.right - size[0], border.bottom - size[1], *size)
    left, top, panel = border.x + 7 * unit, border.y + 14 * unit, border.right - _PANEL * unit
    foot = block.y if block.x < panel - 1 else border.bottom  # a wide block reaches under the map
    frame = Box(left, top, panel - 4 * unit - left, foot - 7 * unit - top)
    heading = Box(left, border.y + unit, border.right - 3 * unit - left, 12 * unit)
    return _Areas(border, heading, frame, Box(panel, top, (_PANEL - 3) * unit, block.y - 2 * unit - top), block)


def shown_bounds(findings: Findings) -> tuple[float, float, float, float]:
    """The part of the grid that has values, and all of a single site's boreholes."""
    sampled = findings.sampled(findings.main_map)
    known = np.isfinite(sampled.values)
    columns, rows = np.flatnonzero(known.any(axis=0)), np.flatnonzero(known.any(axis=1))
    if not len(rows):
        return findings.run.grid.bounds
    corners = sampled.place(np.array([[columns[0] - 0.5, rows[0] - 0.5], [columns[-1] + 0.5, rows[-1] + 0.5]]))
    if findings.single_site:
        corners = np.vstack([corners, findings.run.xy[findings.run.mapped]])
    (west, south), (east, north) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return west, south, east, north


def tightest_view(bounds: tuple[float, float, float, float], frame: Box) -> View:
    west, south, east, north = bounds
    scale = 1000 * max((east - west) / frame.width, (north - south) / frame.height)
    return View(frame, ((west + east) / 2, (south + north) / 2), scale)


def _paper_and_view(findings: Findings) -> tuple[str, View, bool]:
    """And whether the map is cropped."""
    asked, bounds = findings.options.scale, shown_bounds(findings)
    for paper in [findings.options.paper] if findings.options.paper else list(PAPERS)[1:]:
        tightest = tightest_view(bounds, _areas(paper).frame)
        scale = asked or next(each for each in STANDARD_SCALES if each >= tightest.scale)
        if scale >= tightest.scale:
            break
    return paper, tightest._replace(scale=scale), scale < tightest.scale


def cropping(findings: Findings, page: Page) -> Text:
    """The warning for a cropped page."""
    view, paper = page.view, page.paper
    needed = tightest_view(shown_bounds(findings), view.frame).scale
    return Text(
        "The sheet shows only the middle of the map: at {scale} it does not fit {paper}. All of it fits with "
        "{--scale:{fitting}}.",
        scale=scale_text(view.scale),
        paper=paper,
        fitting=next(each for each in STANDARD_SCALES if each >= needed),
    )


def scale_bar(view: View, unit: float) -> ScaleBar:
    metres = round_up(view.frame.width * view.metres_per_mm / 9)
    box = Box(view.frame.x + 6 * unit, view.frame.bottom - 5 * unit, metres / view.metres_per_mm, 1.6 * unit)
    return ScaleBar(box, metres)


def north_arrow(frame: Box, unit: float) -> Box:
    return Box(frame.right - 10 * unit, frame.y + 8 * unit, 4.5 * unit, 11 * unit)


def _borehole_table(column: Column, findings: Findings) -> None:
    """The worst first, in two halves side by side."""
    run, unit = findings.run, column.unit
    badness = np.where(run.mapped, findings.badness(findings.main_map), np.nan)
    headings = {
        "id": say("No.", context="of a borehole"),
        findings.main_map: say("Points") if findings.by_intensity else "Vs30",
        "site_class": say("Cat.", context="soil category") if findings.by_intensity else say("Class"),
        "pga_adopted": say("PGA, g"),
    }
    table = places.boreholes(findings).only(*headings)
    order, header = table.first(np.isfinite(badness).sum(), badness).rows, [headings[c.name] for c in table.columns]
    half, height, width = -(-len(order) // 2), 3.7 * unit, column.width / 2 - 1.5 * unit
    column.heading(say("Each borehole alone"))
    for left, some in ((column.x, order[:half]), (column.x + column.width - width, order[half:])):
        if not some:
            continue
        column.shapes.append(Shape(Box(left, column.y, width, height), "#ececec"))
        column.shapes.append(Shape(Box(left, column.y, width, height * (len(some) + 1)), line=0.1))
        for line, row in enumerate([header, *some]):
            for text, start, share in zip(row, (0.02, 0.35, 0.57, 0.75), (0.33, 0.21, 0.17, 0.23)):
                box = Box(left + start * width, column.y + line * height, share * width, height)
                align = "right" if start > 0.1 else "left"
                column.labels.append(fitted(box, text, 7 * unit, findings.by_intensity and row is order[0], align))
    column.y += (half + 1) * height + unit


def _spectrum(column: Column, findings: Findings) -> None:
    """Lying on its side, as two rows."""
    table, height = design.spectrum_table(findings, _PERIODS), 3.7 * column.unit
    column.heading(say("Adopted spectrum") if findings.single_site else say("Envelope of the adopted spectra"))
    width = column.width / (table.length + 1)
    column.shapes.append(Shape(Box(column.x, column.y, column.width, height), "#ececec"))
    column.shapes.append(Shape(Box(column.x, column.y, column.width, 2 * height), line=0.1))
    for heading, values in zip((say("T, s"), say("Sa, g")), table.columns):
        for index, text in enumerate([heading, *values.texts]):
            box = Box(column.x + index * width, column.y, width, height)
            column.labels.append(fitted(box, text, 7 * column.unit, align="center"))
        column.y += height
    column.skip(1)


def _notes(findings: Findings) -> list[str]:
    notes = []
    if findings.by_intensity:
        notes.append(say("Method: {method}.", method=findings.method))
    notes.append(
        say(
            "Coordinates: {crs}, in metres. The arrow shows grid north. Cell: {cell:g}\xa0m.",
            crs=findings.crs,
            cell=findings.run.grid.resolution,
        )
    )
    if findings.by_intensity and np.isfinite(findings.margin):
        notes.append(
            say(
                "At a typical place, a new borehole would be within ±{margin} of the map nine times in ten.",
                margin=findings.number(findings.margin),
            )
        )
        notes[-1] += f" {formulas_scatter(findings)}"
    return notes + findings.cautions


def _panel(findings: Findings, view: View, box: Box, unit: float, cropped: bool) -> Column:
    column, name = Column(box.x, box.y, box.width, unit), findings.main_map
    column.write(conclusion.headline(findings), 11.5, bold=True)
    for line in (*conclusion.adoption(findings), *conclusion.at_boreholes(findings)):
        column.write(line, 8.5)
    for line in conclusion.cautions(findings):
        column.write(line, 8, colour=_WARNING)
    if cropped:
        column.write(say("At this scale the sheet holds only the middle of the map."), 8.5, True, _WARNING)
    if entries := initial_seismicity(findings):
        column.heading(say("Initial seismicity"))
        for entry in entries:
            column.write(f"{entry.label}: {entry.text}", colour="#000000" if entry.given else colours.BLANK)
    listed = findings.single_site and len(findings.run.boreholes) <= _MOST_LISTED
    if listed:
        _borehole_table(column, findings)
    if findings.classes and not findings.single_site:
        column.heading(say("Adopted zones"))
        legend.zones(column, findings)
    if findings.has_load:
        _spectrum(column, findings)
    column.heading(say("{title}: best estimate", title=findings.map_title(name)))
    legend.ramp(column, findings, name)
    if findings.has_bands:
        column.skip(1)
        legend.bands(column, findings)
    column.skip(1)
    legend.marks(column, findings, name, view, labelled=True)
    column.heading(say("Notes"))
    column.write(findings.verdict, bold=True, colour=_WARNING if findings.reliability == "poor" else "#000000")
    for note in _notes(findings):
        column.write(note, 7.5)
    return column


def sheet_page(findings: Findings) -> Page:
    """The sheet of map.pdf, which the QGIS project holds as a print layout too."""
    paper, view, cropped = _paper_and_view(findings)
    areas, unit = _areas(paper), _TYPE_SCALES[paper]
    panel = _panel(findings, view, areas.panel, 1.12 * unit, cropped)
    while panel.y > areas.panel.bottom:
        panel = _panel(findings, view, areas.panel, 0.96 * panel.unit, cropped)
    block_shapes, block_labels = title_block(findings, areas.title_block, view.scale, paper)
    return Page(
        size=PAPERS[paper],
        map_name=findings.main_map,
        view=view,
        grid_interval=round_up(35 * unit * view.metres_per_mm),
        scale_bar=scale_bar(view, unit),
        north_arrow=north_arrow(view.frame, unit),
        shapes=[Shape(areas.border, line=0.5), *panel.shapes, *block_shapes],
        labels=[fitted(areas.heading, findings.title, 17 * unit, bold=True), *panel.labels, *block_labels],
        type_scale=unit,
        paper=paper,
        cropped=cropped,
    )
