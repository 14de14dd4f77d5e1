"""Samples written as text, in accelerograms and seismograms alike: what is a number, and what is a spoilt row."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from .tables import cells

_NUMBER = re.compile(r"[-+]?(?:\d{1,30}(?:\.\d{0,30})?|\.\d{1,30})(?:[eEdD][-+]?\d{1,3})?", re.ASCII)
_NO_VALUE = re.compile(r"(?i)[-+]?(nan|inf|n/a|null|\*+|\?+)")
NAMED_VALUE = re.compile(r"(?i)[^\W\d]\)? ?[=:]|dt|npts|шаг|step")
OPENING_ROWS = 3  # this many rows of numbers together end a header


def value_of(word: str) -> float | None:
    if not _NUMBER.fullmatch(word):
        return None
    value = float(word.lower().replace("d", "e"))
    return value if abs(value) < 1e100 else None  # so that no sum of them overflows


def _marks_no_value(field: str) -> bool:
    return bool(_NO_VALUE.fullmatch(field)) or cells.is_error(field)


def _is_spoilt_number(field: str) -> bool:
    """A sample with a slip of the hand in it, or a program's mark for a missing one."""
    if _marks_no_value(field):
        return True
    if len(field) > 40 or "." not in field or cells.is_date(field):
        return False
    return len(re.findall(r"[^\d.+-]", re.sub(r"[eE][-+]\d", "", field))) <= 2 <= len(re.findall(r"\d", field))


def spoilt_row_in(header: Sequence[str], width: int, fields_of: Callable[[str], list[str]]) -> int | None:
    """The number of a row that was taken for the header's end, but is a spoilt row of `width` samples.

    >>> spoilt_row_in(["Z N E", "12 -3l 7"], 3, str.split), spoilt_row_in(["Site 12", "Z N E"], 3, str.split)
    (2, None)
    """
    written = [(number, line) for number, line in enumerate(header, start=1) if line.strip()]
    for number, line in written[-OPENING_ROWS:]:
        fields = fields_of(line)
        if not fields or NAMED_VALUE.search(line) or (line.lstrip().startswith("#") and not _marks_no_value(fields[0])):
            continue
        words = [field for field in fields if value_of(field) is None]
        has_fractions = any("." in field for field in fields)
        if not words and len(fields) == width and has_fractions:  # a sound row, so the fault is under it
            return written[-1][0]
        has_one_slip = len(words) == 1 < len(fields) == width and (has_fractions or width > 2)
        # Such as a row with an empty cell. Two numbers alone may well be a count and a time step.
        is_nearly_whole = has_fractions and len(words) < 2 and max(3, width - 1) <= len(fields) - len(words) <= width
        if has_one_slip or is_nearly_whole or (words and all(map(_is_spoilt_number, words))):
            return number
    return None
