"""Hazard that is written in a field: of zone polygons, or of the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...feedback import Feedback
from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ...geo.overlay import PolygonOverlay
from ...geo.places import Places
from ...language import Text
from .forms import is_intensity
from .wording import value_in


class Column:
    """A field's cells. One is judged only when a place needs it, since a national list has “>9” somewhere."""

    def __init__(self, option: str, field: str, held: Sequence[Cell], rows: Sequence[int] | None, where: Text) -> None:
        self.field, self.where = field, where
        self._option, self._cells, self._rows = option, held, rows
        self.values = np.array([value_in(cell, option) for cell in held], float)
        self.gap: Text | None = None  # about the first blank that a place met

    def locate(self, index: int) -> Text:
        if self._rows is None:
            return Text("{where}, feature {number}", where=self.where, number=int(index) + 1)
        return Text("{where}, row {number}", where=self.where, number=self._rows[index])

    def use(self, indices: Array) -> Array:
        """These cells' values, NaN for a blank."""
        values = self.values[indices]
        for index in np.unique(indices[np.isnan(values)]):
            cell, named = self._cells[index], {"place": self.locate(index), "field": self.field}
            if not cells.is_blank(cell):
                raise InputError(
                    Text("{place}: “{value}” in “{field}” is not one definite value.").format(value=cell, **named)
                )
            if cell is None:
                message = Text("{place}: “{field}” is empty, so there is no hazard there.")
            elif cells.is_dash(cell) and is_intensity(self._option):
                message = Text(
                    "{place}: “{value}” in “{field}” is not an intensity, so there is no hazard there. In the OSR "
                    "lists a dash stands for less than 6 points: give the number to be used."
                )
            else:
                message = Text("{place}: “{value}” in “{field}” is not a value, so there is no hazard there.")
            self.gap = self.gap or message.format(value=cell, **named)
        return values


class Zones:
    def __init__(self, overlay: PolygonOverlay, column: Column, feedback: Feedback) -> None:
        self._overlay, self._column, self._feedback = overlay, column, feedback

    def at(self, places: Places) -> Array:
        values = np.full(len(places), np.nan)
        for feature, inside in self._overlay.hits(places):
            (value,) = self._column.use(np.array([feature]))
            if np.any(np.abs(values[inside] - value) > 0):
                self._feedback.warn(
                    Text("{where}: zones overlap; the higher value was taken.", where=self._column.where)
                )
            values[inside] = np.fmax(values[inside], value)
        return values
