"""What every reader gives: rows of cells with their numbers in the file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Union

from ... import limits
from ...language import Text, say

Cell = Union[str, float, None]


class Merged(str):
    """Text repeated from the merged cell above."""


class MergedNumber(float):
    """A number repeated from the merged cell above."""

    unit = ""


class NumberWithUnit(float):
    """A number that its format shows beside some words, as 250 in “250 cm”."""

    __slots__ = ("unit",)
    unit: str


class Footnoted(str):
    """Text in which a raised mark goes with a number, as in 180¹."""

    __slots__ = ("number",)
    number: str  # as typed, without the mark


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else None


@dataclass
class Sheet:
    file: str
    name: str = ""
    rows: list[Row] = field(default_factory=list)
    form: str = ""  # how the file was understood, in the run's language: "text in cp1251, separated by “;”"
    delimited: bool = False
    hidden: bool = False  # then it has no rows
    fields: list[str] | None = None  # a GIS layer's header, which need not be searched for
    has_points: bool = False  # then each row ends with two more cells, its point's x and y
    crs: str | None = None
    is_selection: bool = False  # only some of a layer's features, chosen on purpose
    cell_count: int = 0
    cautions: list[Text] = field(default_factory=list)  # where what is stored differs from what the eye sees

    @property
    def label(self) -> str:
        return say("{file}, sheet “{name}”", file=self.file, name=self.name) if self.name else self.file

    def spend(self, cells: int) -> None:
        """Count cells against the limit, before they take memory."""
        self.cell_count += cells
        if self.cell_count > limits.TABLE_CELLS:
            limits.require(self.cell_count, limits.TABLE_CELLS, limits.OF_CELLS, self.label)

    def add(self, number: int, cells: Iterable[Cell]) -> None:
        """Keep a row unless it is empty. Blank text becomes None."""
        kept = [(cell.strip().strip("\u200b\ufeff") or None) if type(cell) is str else cell for cell in cells]
        self.spend(len(kept))
        while kept and kept[-1] is None:
            kept.pop()
        if kept:
            self.rows.append(Row(number, kept))
            if len(self.rows) > limits.ROWS:
                limits.require(len(self.rows), limits.ROWS, limits.OF_ROWS, self.label)


class Problem(NamedTuple):
    """A fault in one row or borehole. `str` says it in the current language."""

    where: str
    row: int | None
    borehole: str | None
    cause: Text

    @property
    def text(self) -> Text:
        if self.row and self.borehole:
            message = Text("{where}, row {row}, borehole {borehole}: {cause}")
        elif self.row:
            message = Text("{where}, row {row}: {cause}")
        elif self.borehole:
            message = Text("{where}, borehole {borehole}: {cause}")
        else:
            message = Text("{where}: {cause}")
        return message.format(**self._asdict())

    def __str__(self) -> str:
        return str(self.text)


def date_cell(value: object) -> str:
    """Excel turns a typed 2.5 into 2 May. As text, it cannot pass for a measurement."""
    return say("{date} (a date)", date=str(value))
