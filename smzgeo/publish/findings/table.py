"""A table of numbers with their titles, units and digits. Every file renders it, and builds none of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...language import say
from ...options.columns import COLUMNS, INTENSITIES
from ...seismic.hazard import kept_in_class
from .words import number

_LONGEST_TEXT = 300  # characters in a printed cell


class Column(NamedTuple):
    name: str  # as a field of a GIS layer
    heading: str  # with its unit
    values: Sequence[Any] | Array
    digits: int | None = None  # those shown; None for text
    is_prose: bool = False  # text that reads from the left, where a number or a class is aligned as one
    in_words: tuple[str, Callable[[Any], str]] | None = None  # for print: another heading, and each value with its unit

    @property
    def cells(self) -> list[Any]:
        """In full, except that an intensity never shows in the next class."""
        values = kept_in_class(self.values) if self.name in INTENSITIES else self.values
        return values.tolist() if isinstance(values, np.ndarray) else list(values)

    @property
    def texts(self) -> list[str]:
        if self.in_words:
            return list(map(self.in_words[1], self.cells))
        if self.digits is None:
            return ["—" if value is None else str(value)[:_LONGEST_TEXT] for value in self.cells]
        return ["—" if value is None else number(value, self.digits) for value in self.cells]

    @property
    def is_empty(self) -> bool:
        return not (any(self.values) if self.digits is None else np.isfinite(np.ma.compressed(self.values)).any())


def taken(values: Sequence[Any] | Array, rows: list[int]) -> Sequence[Any] | Array:
    return values[rows] if isinstance(values, np.ndarray) else [values[row] for row in rows]


def declared(name: str, values: Sequence[Any] | Array) -> Column:
    """One of `options.columns`."""
    return Column(name, COLUMNS[name].heading, values, COLUMNS[name].digits, is_prose=name in ("id", "flags"))


class Table(NamedTuple):
    """A finding with its heading. It may have sentences and no rows."""

    title: str
    columns: Sequence[Column] = ()
    notes: Sequence[str] = ()

    @classmethod
    def of_rows(
        cls,
        title: str,
        header: Sequence[str],
        rows: Sequence[Sequence[str]],
        notes: Sequence[str] = (),
        text_columns: Sequence[int] = (0,),
    ) -> Table:
        """One that is worded already, since each of its rows is a different thing."""
        columns = [
            Column("", heading, [row[index] for row in rows], is_prose=index in text_columns)
            for index, heading in enumerate(header)
        ]
        return cls(title, columns, notes)

    @property
    def length(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @property
    def header(self) -> list[str]:
        return [column.in_words[0] if column.in_words else column.heading for column in self.columns]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.texts for column in self.columns)))

    @property
    def text_columns(self) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.is_prose]

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def only(self, *names: str) -> Table:
        """These columns in this order, less any that it lacks or that holds nothing."""
        by_name = {column.name: column for column in self.columns}
        return self._replace(columns=[by_name[n] for n in names if n in by_name and not by_name[n].is_empty])

    def first(self, most: int, highest: Array | None = None) -> Table:
        """So many rows, as they stand or those with the `highest` values first. A note tells of the rest."""
        order = np.arange(self.length) if highest is None else np.argsort(-highest, kind="stable")
        shown, notes = order[:most].tolist(), self.notes
        if len(shown) < self.length:
            notes = [*notes, say("Shown: the first {shown} of {total}.", shown=len(shown), total=self.length)]
        columns = [column._replace(values=taken(column.values, shown)) for column in self.columns]
        return Table(self.title, columns, notes)

    def titled(self, title: str) -> Table:
        return self._replace(title=title)
