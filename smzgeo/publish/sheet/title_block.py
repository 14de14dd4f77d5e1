"""The title block, in the sheet's bottom right corner."""

from __future__ import annotations

from ...language import say
from ...version import __version__
from .. import colours
from ..findings import Findings, words
from ..findings.about import Entry, about
from .lettering import fitted
from .page import Box, Label, Shape

HEIGHT = 55.0
_CAPTION = "#555555"


def scale_text(scale: float) -> str:
    """With its thousands apart from 1:10 000 on, as maps write it.

    >>> scale_text(5000)
    '1:5000'
    """
    return f"1:{scale:.0f}" if scale < 10_000 else f"1:{scale:,.0f}".replace(",", "\xa0")


def title_block(findings: Findings, box: Box, scale: float, paper: str) -> tuple[list[Shape], list[Label]]:
    given, unit = about(findings), box.height / HEIGHT
    drawing = say("Seismic microzonation map") if findings.has_load else findings.map_title(findings.main_map)
    # Each row's height, and its cells with their shares of the width.
    rows: list[tuple[float, list[tuple[float, Entry]]]] = [
        (9, [(0.6, given["sheet_code"]), (0.4, Entry(say("Made with"), f"smzgeo {__version__}"))]),
        (14, [(1, given["object"])]),
        (11, [(0.5, given["customer"]), (0.5, given["organisation"])]),
        (
            11,
            [
                (0.64, Entry(say("Drawing"), drawing)),
                (0.23, Entry(say("Scale"), scale_text(scale))),
                (0.13, Entry(say("Paper"), paper)),
            ],
        ),
        (10, [(0.5, given["author"]), (0.27, Entry(say("Signature"), " ")), (0.23, Entry(say("Date"), words.today()))]),
    ]
    shapes, labels, y = [], [], box.y
    for height, cells in rows:
        x = box.x
        for share, entry in cells:
            cell = Box(x, y, share * box.width, height * unit)
            shapes.append(Shape(cell, line=0.2))
            caption = Box(x + unit, y + 0.4 * unit, cell.width - 2 * unit, 2.8 * unit)
            labels.append(fitted(caption, entry.label, 6 * unit, colour=_CAPTION))
            inner = Box(caption.x, caption.bottom, caption.width, cell.bottom - caption.bottom - 0.4 * unit)
            if entry.text.strip():
                labels.append(fitted(inner, entry.text, 9 * unit, colour="#000000" if entry.given else colours.BLANK))
            x = cell.right
        y += height * unit
    return [*shapes, Shape(box, line=0.5)], labels
