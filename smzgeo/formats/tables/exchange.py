"""What the readers of AGS4 and GEF share: their columns become a sheet under headers that any table may have."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import limits
from ...errors import InputError
from ...language import Text
from .cells import number
from .encoding import Vocabulary
from .sheet import Cell, Problem, Sheet

NO_READING = "-"  # unlike a blank, it is counted among the readings passed over
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


class Column(NamedTuple):
    header: str
    cells: list[Cell]

    @property
    def filled(self) -> int:
        """Zeros do not count: they stand in for a channel that was not recorded."""
        return sum(bool(number(cell)) for cell in self.cells)


def fault(file: str, line: int | None, cause: Text) -> InputError:
    return InputError(Problem(file, line, None, cause).text)


def numbered_lines(text: str, file: str) -> Iterator[tuple[int, str]]:
    """Those that are not blank."""
    limits.require(max(text.count("\n"), text.count("\r")), limits.ROWS, limits.OF_ROWS, file)
    for line, words in enumerate(re.split("\r\r\n|\r\n|\r|\n", text), start=1):
        if words := words.strip().strip("\ufeff"):
            yield line, words


def value(words: str) -> Cell:
    """A point is always decimal in these formats, so 2.705 must not be left for the tables' reader to doubt."""
    found = number(words)
    return words.strip() or None if found is None else found


def unknown_unit(file: str, line: int, name: str, unit: str) -> InputError:
    return fault(file, line, Text("“{unit}” is not a known unit of {name}", unit=unit[:40], name=name))


def header(name: str, unit: str, vocabulary: Vocabulary, file: str, line: int) -> str:
    """With an unknown unit the column would merely go unused."""
    bare = unit.partition("(")[0].strip()  # “MPa (megaPascal)”
    bare = "MPa" if bare.lower() in ("n/mm2", "n/mm²") else bare
    words = f"{name}, {bare}" if bare.strip("-") else name
    if vocabulary(words) != vocabulary(name):
        raise unknown_unit(file, line, name, unit)
    return words


def cone(qt: Column, qc: Column, fs: Column, ratio: Column, u2: Column) -> list[Column]:
    """One tip and one sleeve: the better column, unless the other has more readings."""
    tip = max(qt, qc, key=lambda column: (column.filled, bool(column.cells)))
    sleeve = fs if fs.filled or not ratio.filled else ratio
    counted = tip._replace(cells=[NO_READING if cell is None else cell for cell in tip.cells])
    return [counted, sleeve, u2] if tip is qc and u2.filled else [counted, sleeve]


def as_sheet(file: str, name: str, form: str, lines: Sequence[int], columns: Sequence[Column]) -> Sheet:
    """Rows keep the numbers of their lines. Columns with nothing in them are left out."""
    kept = [column for column in columns if any(cell is not None for cell in column.cells)]
    sheet = Sheet(file, name, form=form, fields=[column.header for column in kept])
    for line, *cells in zip(lines, *(column.cells for column in kept)):
        sheet.add(line, cells)
    return sheet
