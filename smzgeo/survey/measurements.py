"""A table's columns as numbers in our units, with a cause for every cell that is not one."""

from __future__ import annotations

import math
import re
import statistics
from collections.abc import Mapping
from functools import cached_property

from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Cell, MergedNumber
from ..language import Text
from .find_tables import Table
from .units import QUANTITIES, Quantity

_MAY_BE_ENDLESS = ("thickness", "bottom")
_LENGTHS = ("thickness", "top", "bottom", "depth")


class Measurements:
    """Reads columns on demand. A blank is None; a bad cell is NaN, with its cause in `faults` by row index."""

    def __init__(self, table: Table, units: Mapping[str, str], feedback: Feedback) -> None:
        self.table, self.units, self.feedback = table, units, feedback
        self.faults: dict[int, list[str]] = {}
        if table.sheet.delimited:
            width = len(table.headings)
            for index, row in enumerate(table.rows):
                if len(row.cells) > width:
                    self.fault(index, f"{len(row.cells)} cells under {width} headers (an unquoted decimal comma?)")

    def fault(self, index: int, cause: str) -> None:
        self.faults.setdefault(index, []).append(cause)

    def raw(self, name: str) -> list[Cell]:
        if not self.table.has(name):
            return [None] * len(self.table.rows)
        position = self.table.column(name).position
        column = [row.at(position) for row in self.table.rows]
        for index in () if cells.DITTO.isdisjoint(column) else range(1, len(column)):
            if column[index] in cells.DITTO:
                column[index] = column[index - 1]
        return column

    def labels(self, name: str) -> list[str]:
        return [cells.text(cell) for cell in self.raw(name)]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that some cell shows beyond doubt to be decimal."""
        positions = [columns[0].position for name, columns in self.table.candidates.items() if name in QUANTITIES]
        marks = set()
        for row in self.table.rows[:20_000]:
            for cell in map(row.at, positions):
                if isinstance(cell, str) and not cells.two_way_mark(cell) and cells.number(cell) is not None:
                    last = re.search(r"([.,])\d*$", cell)
                    if last and cell.count(last[1]) == 1:
                        marks.add(last[1])
        return marks

    def numbers(self, name: str, raw: list[Cell] | None = None, source: str | None = None) -> list[float | None]:
        """The column `name`; or these cells, taken from the column `source`, as that quantity."""
        self.feedback.check()
        source = source or name
        if not self.table.has(source):
            return [None] * len(self.table.rows)
        raw = self.raw(name) if raw is None else raw
        quantity = QUANTITIES[name]
        in_degrees = name in ("lon", "lat") or (name in ("x", "y") and any("°" in str(cell) for cell in raw[:100]))
        values = list(map(cells.angle if in_degrees else cells.number, raw))
        marks = [cells.two_way_mark(cell) for cell in raw]
        unit = self._unit(source, quantity, [v for v, mark in zip(values, marks) if v and not mark] or values)
        factor = quantity.factors[unit]
        least, greatest = quantity.least * (1 - 1e-9), quantity.greatest * (1 + 1e-9)
        for index, (cell, value, mark) in enumerate(zip(raw, values, marks)):
            cause = None
            if value is None:
                if cells.is_blank(cell) and (name not in _MAY_BE_ENDLESS or cell is None or cells.is_dash(cell)):
                    continue
                cause = f"{name} “{str(cell)[:60]}” is not a number"
            elif name == "thickness" and isinstance(cell, MergedNumber):
                cause = "one merged cell holds the thickness of several rows"
            elif value != math.inf or name not in _MAY_BE_ENDLESS:
                value *= factor
                if mark and not in_degrees and self._decimal_marks != {mark}:
                    as_decimal, as_thousands = (least <= v <= greatest for v in (value, value * 1000))
                    if as_thousands and not as_decimal:
                        value *= 1000
                    elif as_thousands and self._in_doubt(name, mark):
                        cause = (
                            f"{name} “{cell}” may be a decimal or thousands: write it without “{mark}” as a separator"
                        )
                if not least <= value <= greatest:
                    cause = (
                        f"{name} {cells.text(cell)} {unit} is not physical "
                        f"({quantity.least:g} to {quantity.greatest:g} {quantity.unit})"
                    ).replace(" fraction", "")
            if cause:
                self.fault(index, cause)
            values[index] = math.nan if cause else value
        return values

    def _in_doubt(self, name: str, mark: str) -> bool:
        """Whether the table gives reason to think that this mark groups thousands."""
        return mark not in self._decimal_marks and (bool(self._decimal_marks) or (mark == "," and name not in _LENGTHS))

    def _unit(self, name: str, quantity: Quantity, values: list[float | None]) -> str:
        column = self.table.column(name)
        unit = self.units.get(name) or column.unit
        if unit and unit not in quantity.factors:
            raise InputError(
                f"{self.table.label}: {unit} is no unit of {name} (column “{column.heading}”). "
                f"Give one of {', '.join(quantity.factors)} with --unit {name}=UNIT."
            )
        if not unit:
            unit = quantity.unit
            self._require_known_unit(name, column.heading)
            known = [value for value in values if value and math.isfinite(value)]
            typical = statistics.median_high(known) if known else quantity.least
            fitting = [
                other
                for other in (unit, *quantity.inferred)
                if quantity.least <= typical * quantity.factors[other] <= quantity.greatest
            ]
            if name == "plasticity_index" and 0 < max(known, default=0) < 1:
                fitting = ["fraction"]
            if fitting and fitting[0] != unit:
                unit = fitting[0]
                self.feedback.warn(
                    Text(
                        "{table}: “{column}” states no unit and was read in {unit}, the only physical reading."
                    ).format(table=self.table.label, column=column.heading, unit=unit)
                )
        self._require_one_meaning(name, unit, values)
        self.table.used[name] = (column, "" if unit == "fraction" else unit)
        return unit

    def _require_one_meaning(self, name: str, unit: str, values: list[float | None]) -> None:
        column = self.table.column(name)
        # A spreadsheet shows 0.05 as 5 %.
        if unit == "%" and name not in self.units and 0 < max(filter(None, values), default=0) < 0.3:
            raise InputError(
                f"{self.table.label}: cannot tell the unit of {name}: “{column.heading}” says %, but holds what look "
                f"like fractions. Give --unit {name}=fraction or --unit {name}=%."
            )
        if unit == "t/m3" and column.rank >= 0 and "удельный" in column.heading.casefold():
            raise InputError(
                f"{self.table.label}: cannot tell what “{column.heading}” means: in t/m3, it is usually the density "
                f'of the particles. If it is that of the soil, give --column "density={column.heading}"; '
                "otherwise rename it."
            )

    def _require_known_unit(self, name: str, heading: str) -> None:
        """Feet and metres are both physical, so any sign of feet puts the unmarked columns in doubt."""
        if name not in (*_LENGTHS, "vs", "vs30"):
            return
        if self.table.mentions_feet or {"ft", "ft/s"} & set(self.units.values()):
            per = "" if name in _LENGTHS else "/s"
            raise InputError(
                f"{self.table.label}: cannot tell the unit of {name}: it states none, and feet are used elsewhere. "
                f"Give --unit {name}=ft{per} or --unit {name}=m{per}."
            )
        if heading.endswith("_"):
            self.feedback.warn(
                Text("{table}: “{column}” has lost its unit to the limit on field names; metres were assumed.").format(
                    table=self.table.label, column=heading
                )
            )

    def degrees(self, name: str) -> list[float | None]:
        """Longitudes or latitudes, negative where the header or the next column says west or south."""
        column, headings = self.table.column(name), self.table.headings
        following = str(headings[column.position + 1]) if column.position + 1 < len(headings) else ""
        if re.search(r"(?i)(^|[\s_(])(мин(ут.?)?|min(utes)?|['′])[.)]?$", following):
            raise InputError(
                f"{self.table.label}: “{column.heading}” has its minutes in another column. Put each angle in one cell."
            )
        negative = re.compile(r"(?i)\b(w|west|з\.? ?д)\b" if name == "lon" else r"(?i)\b(s|south|ю\.? ?ш)\b")
        beside = (cells.text(row.at(column.position + 1)).rstrip(".") for row in self.table.rows)
        return [
            -abs(value) if value and (negative.search(column.heading) or negative.fullmatch(word)) else value
            for value, word in zip(self.numbers(name), beside)
        ]

    def water_depths(self, name: str) -> list[float | None]:
        """Logs say “not met” in many ways, and few results need the value, so words do not spoil a borehole."""
        raw = self.raw(name)
        worded = sorted({str(cell) for cell in raw if cells.number(cell) is None and not cells.is_blank(cell)})
        if worded:
            self.feedback.warn(
                Text("{table}: these water depths are not numbers, and were taken as not given: {values}.").format(
                    table=self.table.label, values=listing(worded, 5)
                )
            )
        depths = self.numbers(name, [None if cells.number(cell) is None else cell for cell in raw])
        doubt = None
        if min((depth for depth in depths if depth), default=0) > 30:
            doubt = Text(
                "{table}: every water depth is over 30 m. They were read as depths below the surface, not elevations."
            )
        elif 0 in depths and self.table.sheet.file.lower().endswith((".tab", ".mif")):
            doubt = Text(
                "{table}: a water depth of 0 was read as water at the surface, but MapInfo also writes 0 for a blank."
            )
        if doubt:
            self.feedback.warn(doubt.format(table=self.table.label))
        return depths
