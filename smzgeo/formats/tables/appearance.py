"""A cell's value as the eye sees it: through its number format, and with its raised and struck-out letters."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...language import say
from . import cells
from .sheet import Cell, Footnoted, NumberWithUnit, date_cell

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"
_RAISE = str.maketrans("0123456789+-()−", _RAISED + "⁻")
_LOWER = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_DEGREE_SIGNS = ("0", "o", "о", "O", "О")  # as typed, raised, by those who have no ° key
RAISED_AFTER_DIGIT = re.compile(f"[0-9] ?[{_RAISED}]")
_TYPED_FOOTNOTE = re.compile(f"([^{_RAISED}]{{1,40}}?) ?([{_RAISED}]{{1,5}}\\)?)")
_LAST_DAY = 2_900_000
# The parts of a format's code that are shown as they stand, and those that are not shown at all.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]')
_UNSEEN = re.compile(r"[_*].|\[[^]]*]")


class NumberFormat(NamedTuple):
    """What a format does to a number's meaning. Rounding is not among these: the stored digits are the better ones."""

    is_date: bool = False
    is_blank: bool = False  # the code ;;; shows nothing
    digits: int = 0  # to which an id such as 007 is padded
    divisor: float = 1.0  # a comma after the digits shows thousands
    unit: str = ""

    def shown(self, number: float) -> Cell:
        if math.isnan(number):
            return "#NUM!"
        if self.is_date:
            return serial_date(number)
        if self.digits and number.is_integer() and 0 <= number < 10 ** (self.digits - 1):
            return f"{int(number):0{self.digits}d}"
        return with_unit(number / self.divisor, self.unit)


PLAIN, DATE = NumberFormat(), NumberFormat(is_date=True)


@lru_cache(maxsize=1000)
def number_format(code: str) -> NumberFormat:
    """From Excel's code.

    >>> [number_format(code).unit for code in ('0.0" ft"', '0\\\\ "см"', "0%", "#,##0.00_);[Red](#,##0.00)")]
    ['ft', 'см', '%', '']
    >>> [number_format(code).is_date for code in ("d-mmm", "[h]:mm", '0 "days"', "0.00E+00", "General")]
    [True, True, False, False, False]
    """
    code = code[:250]
    if re.fullmatch(r"0{2,}", code):
        return NumberFormat(digits=len(code))
    if code and not code.strip('; "'):
        return NumberFormat(is_blank=True)
    positive = re.findall(r'(?:"[^"]*"|\\.|[^;])*', code)[0]
    unquoted = _LITERAL.sub("", positive)
    pattern = re.sub("(?i)general|основной", "0", _UNSEEN.sub("", unquoted))
    if re.search(r"(?i)\[(h+|m+|s+)]", unquoted) or (
        re.search("(?i)[dmyhs]", pattern) and not re.search("(?<![.0])[0#]", pattern)
    ):
        return DATE
    words = "".join("".join(parts) for parts in _LITERAL.findall(positive))
    words += re.sub(r"[0#?]+(?:[eE][-+]|/)|[0#?.,@]", "", pattern)  # other programs leave a unit unquoted
    thousands = re.search(r"[0#?](,+)(?![0#?,])", pattern)
    return NumberFormat(divisor=1000.0 ** len(thousands[1]) if thousands else 1.0, unit=unit_in(words))


def unit_in(words: str) -> str:
    """The words beside a number, less the signs and spaces of plain formats."""
    return " ".join(words.strip(" \xa0\u202f()+-−,").split())


def with_unit(number: float, unit: str) -> float:
    if not unit:
        return number
    cell = NumberWithUnit(number)
    cell.unit = unit
    return cell


def serial_date(days: float) -> str:
    if not 0 <= days < _LAST_DAY:
        return date_cell(days)
    moment = datetime.datetime(1899, 12, 30) + datetime.timedelta(seconds=round(days * 86_400))
    return date_cell(moment.date() if days >= 1 else moment.time())


def uncalculated() -> str:
    """Taken as empty or as zero, it would pass for an open-ended layer or for water at the surface."""
    return "#FORMULA " + say("(never calculated: open the workbook and save it as xlsx)")


class Font(NamedTuple):
    is_struck: bool = False
    shift: int = 0  # 1 raised, -1 lowered


class Run(NamedTuple):
    text: str
    font: Font = Font()


class Corrected(NamedTuple):
    """A cell of which something is struck out, with what is left."""

    rest: Cell


def _footnoted(text: str, number: str, mark: str) -> str:
    is_power = number.strip() == "10" and mark != "¹" and not mark.strip(_RAISED[:12])
    if is_power or cells.number(number.strip()) is None:
        return text
    cell = Footnoted(text.strip())
    cell.number = number.strip()
    return cell


def typed_text(text: str) -> str:
    """Plain text, in which a footnote may have been typed in Unicode's raised digits."""
    found = None if text.isascii() else _TYPED_FOOTNOTE.fullmatch(text.strip())
    return _footnoted(text, found[1], found[2]) if found else text


def _shifted_text(runs: Sequence[Run]) -> str:
    level = "".join(run.text for run in runs if not run.font.shift)
    if not level.strip() or not any(run.font.shift and run.text.strip() for run in runs):
        return typed_text("".join(run.text for run in runs))
    text = marks = ""
    for words, font in runs:
        follows_digit = text[-1:].isdigit()
        if font.shift > 0 and follows_digit and words.strip() in _DEGREE_SIGNS:
            text, level = text + "°", ""
        elif font.shift > 0:
            text += words.translate(_RAISE)
            marks += words.translate(_RAISE)
        elif font.shift < 0 and follows_digit:  # but Vs30 stays as it is
            text += words.translate(_LOWER)
        else:
            text += words
    return _footnoted(text, level, marks.strip() or "¹")


def rich_text(runs: Sequence[Run]) -> str | Corrected:
    """
    >>> raised, struck = Font(shift=1), Font(is_struck=True)
    >>> [rich_text([Run(text), Run("3", raised)]) for text in ("180", "г/см")]
    ['180³', 'г/см³']
    >>> rich_text([Run("180", struck), Run(" 200")])
    Corrected(rest='200')
    """
    if not any(run.font.is_struck and run.text.strip() for run in runs):
        return _shifted_text(runs)
    rest = _shifted_text([Run(" ") if run.font.is_struck else run for run in runs])
    return Corrected(rest if isinstance(rest, Footnoted) else rest.strip() or None)
