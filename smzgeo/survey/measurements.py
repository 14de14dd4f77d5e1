"""A table's columns as numbers in our units, with a cause for every cell that is not one."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, Optional, Union

from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Cell, MergedNumber
from ..language import Plural, Text
from .checks.stated_units import column_of_units
from .table import Table, Used
from .units import LENGTHS, QUANTITIES, unit_named
from .values import typed
from .values.column_units import ColumnUnits

Numbers = list[Optional[float]]

_MAY_BE_ENDLESS = ("thickness", "bottom")
_SAMPLE = 2000  # cells, from which a column's unit is told
_MARKED = re.compile(r"[.,]\d{3}$", re.MULTILINE)
_NOT_PLAIN = re.compile(r"[^0-9.\n-]")


class _Shown(NamedTuple):
    """A cell whose unit stands in its format, or in another column."""

    cell: Cell
    unit: str


_Entry = Union[Cell, _Shown]


def _plain_numbers(raw: Sequence[Cell]) -> list[float] | None:
    """The whole column at once, if every cell is a bare number that can be read in only one way."""
    kinds = set(map(type, raw))
    if kinds == {float}:
        return None if math.isnan(sum(raw)) else list(raw)  # type: ignore[arg-type]
    if kinds == {str} and not _NOT_PLAIN.search(text := "\n".join(raw)) and not _MARKED.search(text):  # type: ignore[arg-type]
        try:
            return list(map(float, raw))  # type: ignore[arg-type]
        except ValueError:
            pass
    return None


def _are_words(remarks: Sequence[Cell]) -> bool:
    return remarks[0] is not None and all(cells.number(cell) is None for cell in remarks)


class Measurements:
    """Reads columns on demand. A blank is None; a bad cell is NaN, with its cause in `faults` by row index."""

    def __init__(self, table: Table, units: Mapping[str, str], feedback: Feedback, feet: bool = False) -> None:
        self.table, self.feedback = table, feedback
        self.units = ColumnUnits(table, units, feet, feedback)
        self.faults: dict[int, list[Text]] = {}
        self._raw: dict[int, list[Cell]] = {}
        width = len(table.headings)
        past_known = 1 + max(
            (column.position for columns in table.candidates.values() for column in columns), default=0
        )
        for index, row in enumerate(table.rows) if table.sheet.delimited else ():
            # A split number would have pushed a number into the remarks.
            if len(row.cells) > width and not (past_known < width and _are_words(row.cells[past_known:])):
                added = sum(heading.place is None for heading in table.headings)
                cause = Plural(
                    "{n} cell under {width} headers (an unquoted decimal comma?)",
                    "{n} cells under {width} headers (an unquoted decimal comma?)",
                    n=len(row.cells) - added,
                )
                self.fault(index, cause.format(width=width - added))

    def fault(self, index: int, cause: Text) -> None:
        self.faults.setdefault(index, []).append(cause)

    def peek(self, name: str) -> list[Cell]:
        """A column's cells, without counting it as used."""
        if not self.table.has(name):
            return [None] * len(self.table.rows)
        position = self.table.candidates[name][0].position
        if position not in self._raw:
            column = self._raw[position] = self.table.cells_at(position)
            for index in () if cells.DITTO.isdisjoint(column) else range(1, len(column)):
                if column[index] in cells.DITTO:
                    column[index] = column[index - 1]
        return self._raw[position]

    def raw(self, name: str) -> list[Cell]:
        if self.table.has(name):
            self.table.column(name)
        return self.peek(name)

    def labels(self, name: str) -> list[str]:
        raw = self.raw(name)
        texts = {cell: cell if isinstance(cell, str) and cell.isalnum() else cells.text(cell) for cell in set(raw)}
        return [texts[cell] for cell in raw]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that some cell shows beyond doubt to be decimal."""
        positions = [columns[0].position for name, columns in self.table.candidates.items() if name in QUANTITIES]
        marks = set()
        for cell in {row.at(position) for row in self.table.rows[:20_000] for position in positions}:
            if isinstance(cell, str) and not cells.two_way_mark(cell) and cells.number(cell) is not None:
                last = re.search(r"([.,])\d*$", cell)
                if last and cell.count(last[1]) == 1:
                    marks.add(last[1])
        return marks

    def numbers(self, name: str, raw: list[Cell] | None = None, source: str | None = None) -> Numbers:
        """The column `name`; or these cells, taken from the column `source`, as that quantity."""
        values, faults = self.read(name, raw, source)
        for index, cause in faults.items():
            self.fault(index, cause)
        return values

    def optional(self, name: str, raw: list[Cell] | None = None) -> Numbers:
        """A column that a borehole can do without: a cell that cannot be read is named, and taken as blank."""
        values, faults = self.read(name, raw)
        for index in faults:
            values[index] = None
        if faults:
            self.feedback.warn(
                Text(
                    "{table}: “{column}” was taken as not given on rows {rows}: {cause}.",
                    table=self.table.label,
                    column=self.table.column(name).heading,
                    rows=listing([self.table.rows[index].number for index in faults]),
                    cause=next(iter(faults.values())),
                )
            )
        return values

    def read(
        self, name: str, raw: list[Cell] | None = None, source: str | None = None
    ) -> tuple[Numbers, dict[int, Text]]:
        """As `numbers`, but the faults are the caller's to deal with."""
        self.feedback.check()
        source = source or name
        if not self.table.has(source):
            return [None] * len(self.table.rows), {}
        raw = self.raw(name) if raw is None else raw
        entries = self._with_their_units(source, raw)
        if entries is raw and (plain := _plain_numbers(raw)):
            factor = QUANTITIES[name].factors[self._unit(source, plain[:: 1 + len(plain) // _SAMPLE], set())]
            if all(QUANTITIES[name].allows(extreme(plain) * factor) for extreme in (min, max)):
                return [value * factor for value in plain], {}
        return self._read_each(name, source, entries, raw)

    def _with_their_units(self, name: str, raw: list[Cell]) -> Sequence[_Entry]:
        if name in self.units.given or name in ("x", "y", "lon", "lat"):
            return raw
        if beside := column_of_units(self.table, name, self.table.column(name).position):
            return [_Shown(cell, unit) if unit and cell is not None else cell for cell, unit in zip(raw, beside)]
        if not any(hasattr(kind, "unit") for kind in set(map(type, raw))):
            return raw
        entries: list[_Entry] = []
        for cell in raw:
            unit = unit_named(cells.format_unit(cell))
            if isinstance(cell, float) and unit and unit in QUANTITIES[name].factors:
                entries.append(_Shown(cell * 100 if unit == "%" else cell, unit))  # 5 % is stored as 0.05
            else:
                entries.append(cell)
        return entries

    def _unit(self, name: str, values: Sequence[float], in_cells: set[str]) -> str:
        unit = self.units.of(name, values, in_cells)
        self.table.used[name] = Used(self.table.column(name), "" if unit in ("fraction", "points", "blows") else unit)
        return unit

    def _read_each(
        self, name: str, source: str, entries: Sequence[_Entry], raw: list[Cell]
    ) -> tuple[Numbers, dict[int, Text]]:
        """Each distinct cell is read once."""
        in_degrees = name in ("lon", "lat") or (name in ("x", "y") and any("°" in str(cell) for cell in raw[:100]))
        factors = QUANTITIES[name].factors
        parsed: dict[_Entry, typed.Typed] = {}
        for entry in set(entries):
            cell = entry.cell if isinstance(entry, _Shown) else entry
            found = typed.Typed(cells.angle(cell)) if in_degrees else typed.with_unit(cell)
            if isinstance(entry, _Shown) and not found.unit:
                found = found._replace(unit=entry.unit)
            parsed[entry] = found if found.unit is None or found.unit in factors else typed.Typed(None)
        sample = [parsed[entry] for entry in entries[:: 1 + len(entries) // _SAMPLE]]
        bare = [each for each in sample if each.value and each.value != math.inf and not each.unit]
        values = [each.value for each in bare if each.value and not each.mark] or [each.value or 0 for each in bare]
        unit = self._unit(source, values, {each.unit for each in parsed.values() if each.unit and each.value})

        if remarked := {entry for entry, found in parsed.items() if found.has_remark}:
            rows = [row.number for row, entry in zip(self.table.rows, entries) if entry in remarked]
            message = Text("{table}: in “{column}”, a star or a ± after the number was ignored: rows {rows}.")
            heading = self.table.column(source).heading
            self.feedback.warn(message.format(table=self.table.label, column=heading, rows=listing(rows)))

        numbers: dict[_Entry, float | None] = {}
        causes: dict[_Entry, Text] = {}
        for entry, found in parsed.items():
            outcome = self._converted(name, entry.cell if isinstance(entry, _Shown) else entry, found, unit)
            if isinstance(outcome, Text):
                numbers[entry], causes[entry] = math.nan, outcome
            else:
                numbers[entry] = outcome
        column = [numbers[entry] for entry in entries]
        faults = {index: causes[entry] for index, entry in enumerate(entries) if entry in causes} if causes else {}
        for index, cell in enumerate(raw) if name == "thickness" and MergedNumber in set(map(type, raw)) else ():
            if isinstance(cell, MergedNumber):
                column[index], faults[index] = math.nan, Text("one merged cell holds the thickness of several rows")
        return column, faults

    def _converted(self, name: str, cell: Cell, found: typed.Typed, usual_unit: str) -> float | Text | None:
        """In our unit; or what is wrong with it; or None for a blank."""
        quantity, endless = QUANTITIES[name], name in _MAY_BE_ENDLESS
        if endless and (found.value == math.inf or typed.is_open_ended(cell)):
            return math.inf
        if found.value is None:
            if cell is None or cells.is_dash(cell) or (cells.is_blank(cell) and not endless):
                return None
            return not_a_number(name, cell)
        unit = found.unit or usual_unit
        value = found.value * quantity.factors[unit]
        if found.mark and self._decimal_marks != {found.mark} and quantity.allows(value * 1000):
            if not quantity.allows(value):
                return value * 1000
            if self._in_doubt(name, found.mark):
                cause = Text("{name} “{cell}” may be a decimal or thousands: write it without “{mark}” as a separator")
                return cause.format(name=name, cell=str(cell), mark=found.mark)
        if quantity.allows(value):
            return value
        shown = {"fraction": "", "points": "", "blows": ""}
        return Text(
            "{name} {value} is not physical ({least:g} to {greatest:g}{unit})",
            name=name,
            value=f"{cells.text(cell)} {'' if found.unit and isinstance(cell, str) else shown.get(unit, unit)}".strip(),
            least=quantity.least,
            greatest=quantity.greatest,
            unit=f" {shown.get(quantity.unit, quantity.unit)}".rstrip(),
        )

    def _in_doubt(self, name: str, mark: str) -> bool:
        """Whether the table gives reason to think that this mark groups thousands."""
        return mark not in self._decimal_marks and (bool(self._decimal_marks) or (mark == "," and name not in LENGTHS))

    def degrees(self, name: str) -> Numbers:
        """Longitudes or latitudes, negative where the header or the next column says west or south."""
        column, headings = self.table.column(name), self.table.headings
        following = str(headings[column.position + 1]) if column.position + 1 < len(headings) else ""
        if re.search(r"(?i)(^|[\s_(])(мин(ут.?)?|min(utes)?|['′])[.)]?$", following):
            message = Text("{table}: “{column}” has its minutes in another column. Put each angle in one cell.")
            raise InputError(message.format(table=self.table.label, column=column.heading))
        if re.search(r"(?i)(гг|dd)[.,]?(мм|mm)", column.heading):
            message = Text("{table}: “{column}” packs degrees and minutes into one number. Write them as 48°28′12″.")
            raise InputError(message.format(table=self.table.label, column=column.heading))
        negative = re.compile(r"(?i)\b(w|west|з\.? ?д)\b" if name == "lon" else r"(?i)\b(s|south|ю\.? ?ш)\b")
        values = self.numbers(name)
        if negative.search(column.heading):
            return [-abs(value) if value else value for value in values]
        beside = self.table.cells_at(column.position + 1)
        marks = {cell for cell in set(beside) if isinstance(cell, str) and negative.fullmatch(cell.rstrip("."))}
        return [-abs(value) if value and cell in marks else value for value, cell in zip(values, beside)]


def not_a_number(name: str, cell: Cell) -> Text:
    if cells.is_date(cell):
        cause = Text("{name} “{cell}” is a date, which a spreadsheet makes of a typed 2.5 or 1-2: type it again")
    else:
        cause = Text("{name} “{cell}” is not a number")
    return cause.format(name=name, cell=str(cell)[:60])
