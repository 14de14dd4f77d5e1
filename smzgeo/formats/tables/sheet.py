"""What every reader gives: rows of cells with their numbers in the file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, Union

from ... import limits

Cell = Union[str, float, None]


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
    form: str = ""  # how the file was understood, such as "text, cp1251, separated by ';'"
    delimited: bool = False
    hidden: bool = False  # then it has no rows
    fields: list[str] | None = None  # a GIS layer's header, which need not be searched for
    has_points: bool = False  # then each row ends with two more cells, its point's x and y
    crs: str | None = None
    is_selection: bool = False  # only some of a layer's features, chosen on purpose
    cell_count: int = 0

    @property
    def label(self) -> str:
        return f"{self.file}, sheet “{self.name}”" if self.name else self.file

    def spend(self, cells: int) -> None:
        """Count cells against the limit, before they take memory."""
        self.cell_count += cells
        limits.require(self.cell_count, limits.TABLE_CELLS, "cells", self.label)

    def add(self, number: int, cells: list[Cell]) -> None:
        """Keep a row unless it is empty. Blank text becomes None."""
        cells = [(cell.strip().strip("\u200b\ufeff") or None) if isinstance(cell, str) else cell for cell in cells]
        self.spend(len(cells))
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            self.rows.append(Row(number, cells))
            limits.require(len(self.rows), limits.ROWS, "rows", self.label)

    def fill_down(self, merges: list[tuple[int, int, int]]) -> None:
        """Repeat each merged cell, given as (first row, last row, column), on the rows that it spans."""
        position = {row.number: index for index, row in enumerate(self.rows)}
        for first, last, column in merges:
            if first not in position or (value := self.rows[position[first]].at(column)) is None:
                continue
            for index in range(position[first] + 1, len(self.rows)):
                number, cells = self.rows[index]
                if number > last:
                    break
                self.spend(max(1, column + 1 - len(cells)))
                cells += [None] * (column + 1 - len(cells))
                cells[column] = Merged(value) if isinstance(value, str) else MergedNumber(value)


class Merged(str):
    """Text repeated from the merged cell above."""


class MergedNumber(float):
    """A number repeated from the merged cell above."""


class Problem(NamedTuple):
    where: str
    row: int | None
    borehole: str | None
    cause: str

    def __str__(self) -> str:
        place = self.where + (f", row {self.row}" if self.row else "")
        return place + (f", borehole {self.borehole}" if self.borehole else "") + f": {self.cause}"


def date_cell(value: object) -> str:
    """Excel turns a typed 2.5 into 2 May. As text, it cannot pass for a measurement."""
    return f"{value} (a date)"
