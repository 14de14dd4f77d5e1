"""From all that a sheet stores to what its user sees, in the same way for every kind of workbook."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple, Union

from .... import limits
from .. import cautions
from ..appearance import Corrected
from ..sheet import Cell, Merged, MergedNumber, Row, Sheet

Stored = Union[Cell, Corrected]


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0; both ends are included."""

    top: int
    bottom: int
    left: int
    right: int


def _repeated(value: Cell) -> Cell:
    if value is None:
        return None
    if isinstance(value, str):
        return Merged(value)
    repeated = MergedNumber(value)
    if unit := getattr(value, "unit", ""):
        repeated.unit = unit
    return repeated


class SheetBuilder:
    """A reader puts in what it finds, in any order, and then calls `finish`."""

    def __init__(self, file: str, name: str, form: str, earlier: list[Sheet]) -> None:
        self.sheet = Sheet(file, name, form=form, cell_count=earlier[-1].cell_count if earlier else 0)
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.text_boxes: list[str] = []
        self._rows: dict[int, list[Cell]] = {}
        self._merges: list[Merge] = []
        self._struck: dict[int, list[int]] = {}  # columns by row
        self._unseen: list[tuple[int, int]] = []  # rows and columns

    def _place(self, row: int, column: int, value: Cell) -> None:
        cells = self._rows.get(row)
        if cells is None:
            cells = self._rows[row] = []
            self.expect_rows(0)
        lacking = column + 1 - len(cells)
        if lacking > 0:
            if column >= limits.COLUMNS:
                limits.require(column + 1, limits.COLUMNS, limits.OF_COLUMNS, self.sheet.label)
            self.sheet.spend(lacking)
            cells += [None] * lacking
        cells[column] = value

    def expect_rows(self, more: int, width: int = 0) -> None:
        """Refuse rows that would pass the limits, before they take memory."""
        if len(self._rows) + more > limits.ROWS or self.sheet.cell_count + more * width > limits.TABLE_CELLS:
            limits.require(len(self._rows) + more, limits.ROWS, limits.OF_ROWS, self.sheet.label)
            self.sheet.spend(more * width)

    def put(self, row: int, column: int, value: Stored) -> None:
        if isinstance(value, Corrected):
            self._struck.setdefault(row, []).append(column)
            self._place(row, column, value.rest)
        elif type(value) is not str:
            self._place(row, column, value)
        elif text := value.strip().strip("\u200b\ufeff"):
            self._place(row, column, text)

    def put_unseen(self, row: int, column: int) -> None:
        self.sheet.spend(1)
        self._unseen.append((row, column))

    def merge(self, merge: Merge) -> None:
        self.sheet.spend(1)
        self._merges.append(merge)

    def _take(self, row: int, column: int) -> Cell:
        cells = self._rows.get(row, [])
        if column >= len(cells):
            return None
        value, cells[column] = cells[column], None
        return value

    def _spread(self, merge: Merge, numbers: list[int], dropped: set[int]) -> None:
        """A merged value shows in the first of its cells that is in view, and stands for the rows under that."""
        spanned = numbers[bisect_left(numbers, merge.top) : bisect_right(numbers, merge.bottom)]
        shown_rows = [row for row in spanned if row not in dropped]
        shown_columns = (each for each in range(merge.left, merge.right + 1) if each not in self.hidden_columns)
        column = next(shown_columns, None)
        if not shown_rows or column is None:
            return
        value = self._take(merge.top, merge.left)
        for row in spanned:
            covered = range(merge.left, min(merge.right + 1, len(self._rows[row])))
            self.sheet.spend(1 + len(covered))
            self._unseen += [(row, each) for each in covered if self._take(row, each) not in (None, value)]
        if value is not None:
            self._place(shown_rows[0], column, value)
            for row in shown_rows[1:]:
                self._place(row, column, _repeated(value))

    def _is_seen(self, row: int, column: int) -> bool:
        return row not in self.hidden_rows and column not in self.hidden_columns

    def _struck_rows(self) -> list[int]:
        """Those with nothing left in view, but for a cell that they share with other rows."""
        shared = {(merge.top, merge.left) for merge in self._merges if merge.bottom > merge.top}
        return [
            row
            for row, columns in sorted(self._struck.items())
            if any(self._is_seen(row, column) for column in columns)
            and all(
                cell is None or column in self.hidden_columns or (row, column) in shared
                for column, cell in enumerate(self._rows[row])
            )
        ]

    def _keep_rows_in_view(self, numbers: list[int], dropped: set[int]) -> tuple[list[int], list[int]]:
        """Gives the hidden rows and the hidden columns that held something."""
        lost_rows, lost_columns = [], set()
        for number in numbers:
            cells = self._rows.pop(number)
            if number in dropped:
                if number in self.hidden_rows and any(cell is not None for cell in cells):
                    lost_rows.append(number)
                continue
            for column in self.hidden_columns.intersection(range(len(cells))) if self.hidden_columns else ():
                if cells[column] is not None:
                    lost_columns.add(column)
                    cells[column] = None
            while cells and cells[-1] is None:
                cells.pop()
            if cells:
                self.sheet.rows.append(Row(number, cells))
        return lost_rows, sorted(lost_columns)

    def finish(self) -> Sheet:
        sheet, numbers = self.sheet, sorted(self._rows)
        struck_rows = self._struck_rows()
        dropped = self.hidden_rows.union(struck_rows)
        for merge in self._merges:
            self._spread(merge, numbers, dropped)
        hidden_rows, hidden_columns = self._keep_rows_in_view(numbers, dropped)
        struck = [(row, column) for row, columns in self._struck.items() if row not in dropped for column in columns]
        struck_cells = [cautions.address(*cell) for cell in struck if self._is_seen(*cell)]
        unseen_cells = [cautions.address(*cell) for cell in self._unseen if self._is_seen(*cell)]
        if hidden_rows:
            sheet.cautions.append(cautions.hidden_rows(sheet, hidden_rows))
        if hidden_columns:
            sheet.cautions.append(cautions.hidden_columns(sheet, hidden_columns))
        if struck_rows:
            sheet.cautions.append(cautions.struck_rows(sheet, struck_rows))
        if struck_cells:
            sheet.cautions.append(cautions.struck_cells(sheet, struck_cells))
        if unseen_cells:
            sheet.cautions.append(cautions.unseen_cells(sheet, unseen_cells))
        if boxes := [text for text in self.text_boxes if text.strip()]:
            sheet.cautions.append(cautions.text_boxes(sheet, boxes))
        sheet.cautions += cautions.footnotes(sheet)
        return sheet
