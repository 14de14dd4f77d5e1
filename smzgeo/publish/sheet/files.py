"""map.pdf, and any of a run's maps as a figure for a report."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..findings import Findings
from . import layout, legend
from .lettering import Column
from .page import Box, Page, View

if TYPE_CHECKING:
    from .pen import Pen

_FIGURE_TYPE_SCALE = 0.85
_SCALE_BAR_STRIP = 9.0  # mm under the map
_MOST_LABELLED_IN_FIGURE = 60  # boreholes


def _draw(pen: Pen, findings: Findings, page: Page, labelled: bool) -> None:
    from .map_face import draw_face

    draw_face(pen, findings, page, labelled)
    for shape in page.shapes:
        pen.shape(shape)
    for label in page.labels:
        pen.label(label)


def write_sheet(findings: Findings, folder: Path) -> None:
    from .pen import drawn

    page = layout.sheet_page(findings)
    if page.cropped:
        findings.setbacks.append(layout.cropping(findings, page))
    with drawn(page.size, lambda pen: _draw(pen, findings, page, labelled=True)) as figure:
        figure.savefig(folder / "map.pdf", metadata={"Title": page.labels[0].text.replace("\n", " ")})


def _figure_page(findings: Findings, name: str, width: float, labelled: bool) -> Page:
    """The map, with its legend under it."""
    west, south, east, north = bounds = layout.shown_bounds(findings)
    shape = float(np.clip((north - south) / (east - west), 0.45, 0.85))
    frame = Box(0.5, 0.5, width - 1, (width - 1) * shape + _SCALE_BAR_STRIP)
    above_bar = layout.tightest_view(bounds, Box(0, 0, frame.width - 6, frame.height - _SCALE_BAR_STRIP - 3))
    centre = above_bar.centre[0], above_bar.centre[1] - (_SCALE_BAR_STRIP - 3) / 2 * above_bar.metres_per_mm
    view = View(frame, centre, above_bar.scale)
    colours = Column(frame.x, frame.bottom + 2.5, 0.5 * width, _FIGURE_TYPE_SCALE)
    colours.write(findings.map_title(name), 9, bold=True)
    legend.ramp(colours, findings, name)
    if name == findings.main_map:
        legend.zones(colours, findings)
    marks = Column(0.55 * width, frame.bottom + 2.5, 0.45 * width, _FIGURE_TYPE_SCALE)
    legend.marks(marks, findings, name, view, labelled)
    return Page(
        size=(width, max(colours.y, marks.y)),
        map_name=name,
        view=view,
        grid_interval=None,
        scale_bar=layout.scale_bar(view, _FIGURE_TYPE_SCALE),
        north_arrow=layout.north_arrow(frame, _FIGURE_TYPE_SCALE),
        shapes=colours.shapes + marks.shapes,
        labels=colours.labels + marks.labels,
        type_scale=_FIGURE_TYPE_SCALE,
    )


def map_figure(findings: Findings, name: str, width: float = 165, dpi: int = 160) -> bytes:
    """One of the run's maps as a JPEG image, `width` mm wide, with all that the sheet draws over it and a legend."""
    from PIL import Image

    from .pen import drawn

    labelled = len(findings.run.boreholes) <= _MOST_LABELLED_IN_FIGURE
    page = _figure_page(findings, name, width, labelled)
    with drawn(page.size, lambda pen: _draw(pen, findings, page, labelled)) as figure:
        figure.set_dpi(dpi)
        figure.canvas.draw()
        pixels = Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB")
    file = io.BytesIO()
    pixels.save(file, "JPEG", quality=92, subsampling=0, dpi=(dpi, dpi))  # a tenth of a PNG's time
    return file.getvalue()
