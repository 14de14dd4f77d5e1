"""What people type in a cell besides a plain number: a unit, an interval of depth, a count of blows."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ..units import unit_named

REFUSAL = 50.0  # blows, at which a standard penetration test is stopped

_WITH_A_UNIT = re.compile(r"([-+−]?[\d.,][\d., ]*?) ?([^\d\s.,].{0,15})")
_WITH_A_REMARK = re.compile(r"([\d.,]+) ?(?:\*+|(?:±|\+/?-) ?[\d.,]+ ?%?)")
_DEPTH = r"(\d+(?:[.,]\d+)?(?: ?(?:м|m|см|cm|ft|')\.?)?)"
_ONWARDS = r"(?:∞|inf|\.\.\.|…|\?|ниже|глубже|более|below|deeper|more)"
_BETWEEN = re.compile(rf"(?:от |from |с )?{_DEPTH} ?(?:-+|…|\.{{2,3}}|÷|до|to) ?(?:{_DEPTH}|{_ONWARDS}|)")
_BELOW = re.compile(
    rf"(?:>=?|≥|от|с|from|более|больше|свыше|ниже|глубже|below|over) ?{_DEPTH}(?: (?:и|and) {_ONWARDS})?"
    rf"|{_DEPTH} ?(?:\+|(?:и|and) {_ONWARDS})"
)
_ABOVE = re.compile(rf"(?:<=?|≤|до|to|up to|менее) ?{_DEPTH}")
_NOT_REACHED = re.compile(
    r"(?i)не (вскрыт|пройден|достигнут|установлен|определен)[аоы]?|н/в|not reached|open|"
    r"half.?space|полупространство|п/п|\.\.\.|…"
)
_REFUSED = re.compile(r"(?i)r|ref\.?|refusal|отказ|[>≥] ?=? ?\d+|\d+ ?\+")
_SANK = re.compile(r"(?i)wo[hr]")  # under the weight of the hammer or the rods
_BLOWS_IN = re.compile(r"(?i)(\d+) ?(?:/|for|за) ?(\d+(?:[.,]\d+)?) ?(?:\"|''|″|in|cm|см|mm|мм)?")
_BLOWS_BY_STEP = re.compile(r"(\d+) ?[-/,+] ?(\d+) ?[-/,+] ?(\d+)(?: ?[-/,+] ?\d+)?")


class Typed(NamedTuple):
    value: float | None
    unit: str | None = None
    mark: str | None = None  # a comma or point that may be decimal, or may group thousands
    has_remark: bool = False  # a footnote's star, or a margin of error


class Interval(NamedTuple):
    top: Cell
    bottom: Cell


def with_unit(cell: Cell) -> Typed:
    """A number, with the unit typed after it.

    >>> with_unit("250 см")[:2], with_unit("160±15").value
    ((250.0, 'cm'), 160.0)
    """
    value = cells.number(cell)
    if value is not None or not isinstance(cell, str):
        return Typed(value, None, cells.two_way_mark(cell))
    found = _WITH_A_UNIT.fullmatch(cells.text(cell)) if len(cell) <= 40 else None
    if found and (unit := unit_named(found[2])):
        return Typed(cells.number(found[1]), unit, cells.two_way_mark(found[1]))
    if found := _WITH_A_REMARK.fullmatch(cell[:41]):
        return Typed(cells.number(found[1]), None, cells.two_way_mark(found[1]), has_remark=True)
    return Typed(None)


def interval(cell: Cell) -> Interval | None:
    """Both ends of a layer in one cell.

    >>> [tuple(interval(cell)) for cell in ("от 0 до 2,5", "> 22", "до 3")]
    [('0', '2,5'), ('22', '∞'), (None, '3')]
    """
    if not isinstance(cell, str) or len(cell) > 60 or cells.is_date(cell):
        return None
    words = re.sub("[−–—‒‑‐]", "-", " ".join(cell.casefold().split()))
    if found := _BETWEEN.fullmatch(words):
        unit = re.sub(r"^[\d.,]+", "", found[2] or "")  # in “0–250 cm” it serves both
        return Interval(found[1] + unit if found[1][-1].isdigit() else found[1], found[2] or "∞")
    if found := _BELOW.fullmatch(words):
        return Interval(found[1] or found[2], "∞")
    found = _ABOVE.fullmatch(words)
    return Interval(None, found[1]) if found else None


def is_open_ended(cell: Cell) -> bool:
    """As a thickness or a bottom: “> 10”, “не вскрыта”."""
    if not isinstance(cell, str):
        return False
    return bool(_NOT_REACHED.fullmatch(cell) or _BELOW.fullmatch(" ".join(cell.casefold().split())))


def blow_count(cell: Cell) -> Cell:
    """N of a standard penetration test, or the cell as it is if it gives none. A refusal counts as 50.

    >>> [blow_count(cell) for cell in ("50/10", "отказ", "5-7-9", "12/30", "WOH")]
    [50.0, 50.0, 16.0, 12.0, 0.0]
    """
    if not isinstance(cell, str) or cells.number(cell) is not None:
        return cell
    if stated := re.search(r"(?i)\bN ?([=>≥]) ?(\d+)", cell):  # “1,2/2,2,3,3 N=10”
        return float(stated[2]) if stated[1] == "=" else REFUSAL
    if _REFUSED.fullmatch(cell):
        return REFUSAL
    if _SANK.fullmatch(cell):
        return 0.0
    if (found := _BLOWS_BY_STEP.fullmatch(cell)) and cell.count("/") != 1:
        return float(found[2]) + float(found[3])  # the first 15 cm only seat the sampler
    # “12-30-50/8” ends in a step that was not finished.
    if found := _BLOWS_IN.fullmatch(re.sub(r"^(\d+ ?[-,] ?)+(?=\d+/)", "", cell)):
        blows, driven = float(found[1]), cells.number(found[2]) or math.nan
        if blows >= REFUSAL:
            return REFUSAL
        if driven in (12, 30, 300) and blows < 25 or driven in (30, 300):
            return blows
        if driven in (18, 45, 450) and blows < 25:
            return blows * 2 / 3
        return REFUSAL if blows >= 20 else cell
    return cell
