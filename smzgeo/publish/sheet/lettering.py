"""Breaking text into lines without a font at hand, and stacking it in a column."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from .page import LINE_SPACING, MM_PER_POINT, Box, Label, Shape

# DejaVu Sans, in ems, each rounded up to the widest of its kind.
_WIDTHS = {
    **dict.fromkeys("ijlIJ'", 0.3),
    **dict.fromkeys(" \xa0.,:;/|", 0.34),
    **dict.fromkeys("ftr()[]-!", 0.41),
    **dict.fromkeys("cszгзсэвтья", 0.59),
    **dict.fromkeys("дмцъы", 0.79),
    **dict.fromkeys("wMМЫЮЪФюф±<>=+−×&#", 0.9),
    **dict.fromkeys("mWжшщЖШЩ%—№…@", 1.08),
}
_BOLD = 1.14


@lru_cache(maxsize=1024)
def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return _WIDTHS.get(character, 0.78 if character.isupper() else 0.64)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(map(_ems, text)) * size * MM_PER_POINT * (_BOLD if bold else 1)


def line_height(size: float) -> float:
    return size * MM_PER_POINT * LINE_SPACING


def one_line(text: str, most: int = 1000) -> str:
    """A user's text without control characters, and cut short if it is long."""
    plain = re.sub(r"[\x00-\x20\x7f-\x9f\ud800-\udfff]+", " ", text).strip()
    return plain if len(plain) <= most else plain[: most - 1] + "…"


def wrap(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """The lines that fit a width. A word that is wider still is broken.

    >>> wrap("Seismic microzonation map", 40, 9)
    ['Seismic microzonation', 'map']
    """
    lines = [""]
    for word in one_line(text).split(" "):
        if lines[-1] and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
            continue
        if lines[-1]:
            lines.append("")
        room = width
        for character in word:
            room -= text_width(character, size, bold)
            if room < 0 and lines[-1]:
                lines.append("")
                room = width - text_width(character, size, bold)
            lines[-1] += character
    return lines


def fitted(box: Box, text: str, size: float, bold: bool = False, align: str = "left", colour: str = "#000000") -> Label:
    """Text in the middle of a box's height: in smaller type if it must be, and at the last cut short."""
    smallest = min(size, 4.5)
    while len(lines := wrap(text, box.width, size, bold)) * line_height(size) > box.height and size > smallest:
        size = max(smallest, 0.93 * size)
    room = max(1, int(box.height / line_height(size)))
    if len(lines) > room:
        lines = [*lines[: room - 1], lines[room - 1][:-2] + "…"]
    height = len(lines) * line_height(size)
    inner = Box(box.x, box.y + (box.height - height) / 2, box.width, height)
    return Label(inner, "\n".join(lines), size, bold, align, colour)


class Column:
    """Paragraphs and keys, set one under another. `unit` enlarges all its type and spacing."""

    def __init__(self, x: float, y: float, width: float, unit: float) -> None:
        self.x, self.y, self.width, self.unit = x, y, width, unit
        self.labels: list[Label] = []
        self.shapes: list[Shape] = []

    def skip(self, length: float) -> None:
        self.y += length * self.unit

    def write(self, text: str, size: float = 8, bold: bool = False, colour: str = "#000000", indent: float = 0) -> None:
        size, indent = size * self.unit, indent * self.unit
        lines = wrap(text, self.width - indent, size, bold)
        box = Box(self.x + indent, self.y, self.width - indent, len(lines) * line_height(size))
        self.labels.append(Label(box, "\n".join(lines), size, bold, colour=colour))
        self.y = box.bottom + 0.9 * self.unit

    def heading(self, text: str) -> None:
        self.skip(2.5)
        self.write(text, 9.5, bold=True)

    def key(self, text: str, *marks: Shape) -> None:
        """A legend's line. The marks' boxes are within a swatch of 9 by 3.6."""
        for mark in marks:
            x, y, width, height = (self.unit * length for length in mark.box)
            self.shapes.append(mark._replace(box=Box(self.x + x, self.y + y, width, height)))
        self.write(text, indent=11.5)
