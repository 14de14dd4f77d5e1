"""The title block, in the sheet's bottom right corner."""

from __future__ import annotations

from collections.abc import Iterator

from ...language import say, voice
from ...version import __version__
from .. import colours
from ..findings import Findings, words
from ..findings.about import Entry, about
from .lettering import fitted
from .page import Box, Label, Shape

HEIGHT, GOST_WIDTH = 55.0, 185.0
_CAPTION = "#555555"


def scale_text(scale: float) -> str:
    """With its thousands apart from 1:10 000 on, as maps write it.

    >>> scale_text(5000)
    '1:5000'
    """
    return f"1:{scale:.0f}" if scale < 10_000 else f"1:{scale:,.0f}".replace(",", "\xa0")


def follows_gost() -> bool:
    return voice().lang == "ru"


def _gost_cells(given: dict[str, Entry], drawing: str) -> Iterator[tuple[Box, Entry]]:
    """Form 3 of GOST R 21.101, in millimetres. Its headings are the standard's, so they are not translated."""

    def plain(text: str = "") -> Entry:
        return Entry("", text or " ")

    changes = ("Изм.", "Кол.уч.", "Лист", "№ док.", "Подп.", "Дата")
    for row in range(5):
        for x, width, heading in zip((0, 10, 20, 30, 40, 55), (10, 10, 10, 10, 15, 10), changes):
            yield Box(x, 5 * row, width, 5), plain(heading if row == 4 else "")
    for row, role in enumerate(("Разраб.", "Пров.", "", "", "Н. контр.", ""), start=5):
        signed = (plain(role), given["author"] if row == 5 else plain(), plain(), plain())
        for x, width, entry in zip((0, 20, 40, 55), (20, 20, 15, 10), signed):
            yield Box(x, 5 * row, width, 5), entry
    yield Box(65, 0, 120, 10), given["sheet_code"]
    yield Box(65, 10, 120, 15), given["object"]
    yield (
        Box(65, 25, 70, 15),
        Entry(
            given["customer"].label, given["customer"].given and say("Customer: {name}", name=given["customer"].given)
        ),
    )
    for x, width, heading, value in ((135, 15, "Стадия", ""), (150, 15, "Лист", ""), (165, 20, "Листов", "1")):
        yield Box(x, 25, width, 5), plain(heading)
        yield Box(x, 30, width, 10), plain(value)
    yield Box(65, 40, 70, 15), plain(drawing)
    yield Box(135, 40, 50, 15), given["organisation"]


def _gost_block(given: dict[str, Entry], box: Box, drawing: str, paper: str) -> tuple[list[Shape], list[Label]]:
    unit, shapes, labels = box.height / HEIGHT, [], []
    for (x, y, width, height), entry in _gost_cells(given, drawing):
        cell = Box(box.x + x * unit, box.y + y * unit, width * unit, height * unit)
        shapes.append(Shape(cell, line=0.2 if x < 65 else 0.4))
        if text := (entry.given or f"[{entry.label}]").strip():
            inner = Box(cell.x + 0.2 * unit, cell.y, cell.width - 0.4 * unit, cell.height)
            colour = "#000000" if entry.given else colours.BLANK
            labels.append(fitted(inner, text, (10 if height > 5 else 6) * unit, align="center", colour=colour))
    foot = f"smzgeo {__version__}, {words.today()}. Формат {paper}"
    labels.append(fitted(Box(box.x, box.bottom + 0.3, box.width, 3.5), foot, 6.5, align="right"))
    return [*shapes, Shape(box, line=0.5)], labels


def title_block(findings: Findings, box: Box, scale: float, paper: str) -> tuple[list[Shape], list[Label]]:
    given, unit = about(findings), box.height / HEIGHT
    drawing = say("Seismic microzonation map") if findings.has_load else findings.map_title(findings.main_map)
    if follows_gost():
        return _gost_block(given, box, f"{drawing}. {say('Scale')} {scale_text(scale)}", paper)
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
