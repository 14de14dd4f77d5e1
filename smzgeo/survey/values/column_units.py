"""Which unit a column is in: by the user's word, its header, the words around the table, or its values alone."""

from __future__ import annotations

import math
import statistics
from collections.abc import Collection, Mapping, Sequence

from ...errors import InputError
from ...feedback import Feedback
from ...formats.tables import cells
from ...language import Repeated, Text
from ..checks.stated_units import DEPTHS, HEIGHTS, SPEEDS, column_of_units, statements, unit_in_doubt
from ..table import Table
from ..units import IMPERIAL, LENGTHS, LEVELS, QUANTITIES, unit_named

_DECISIVE = (*LENGTHS, "top_elevation", "bottom_elevation", "vs", "vs30", "water_depth", "rock_depth")
_USUAL = {"plasticity_index": (1, 300), "cohesion": (0.5, 1000)}  # in our units


class ColumnUnits:
    """`given` holds the user's own choices; `feet` says that feet or pounds are mentioned somewhere in the survey."""

    def __init__(self, table: Table, given: Mapping[str, str], feet: bool, feedback: Feedback) -> None:
        self.table, self.given, self.feedback = table, given, feedback
        self.feet = feet or not IMPERIAL.isdisjoint(given.values())

    def of(self, name: str, values: Sequence[float], in_cells: Collection[str]) -> str:
        """The unit of the cells that state none. `values` is a sample of them, and `in_cells` the others' units."""
        unit = self.given.get(name) or self.table.column(name).unit
        if unit:
            self._require_fitting(name, unit)
            self._tell_of_other_units(name, unit, in_cells)
        elif not values and in_cells:
            unit = sorted(in_cells)[0]
        elif not (unit := self._from_notes(name)):
            self._require_no_doubt(name, in_cells)
            unit = self._from_values(name, values)
        self._require_one_meaning(name, unit, values)
        return unit

    def _require_fitting(self, name: str, unit: str) -> None:
        if unit not in (factors := QUANTITIES[name].factors):
            raise InputError(
                Text(
                    "{table}: {unit} is no unit of {name} (column “{column}”). Give one of {units} with "
                    "{--unit:{name}=UNIT}.",
                    table=self.table.label,
                    unit=unit,
                    name=name,
                    column=self.table.column(name).heading,
                    units=", ".join(factors),
                )
            )

    def _stated(self, name: str) -> list[str]:
        return sorted(each.unit for each in statements(tuple(self.table.notes)) if each.name == name)

    def _tell_of_other_units(self, name: str, unit: str, in_cells: Collection[str]) -> None:
        if name in self.given:
            return
        facts = {"table": self.table.label, "column": self.table.column(name).heading, "unit": unit}
        if others := sorted(set(in_cells) - {unit}):
            message = Text(
                "{table}: “{column}” is headed {unit}, but the cells that show {other} were read in {other}."
            )
            self.feedback.warn(message.format(other=others[0], **facts))
        elif (stated := self._stated(name)) and unit not in stated and name in _DECISIVE:
            message = Text(
                "{table}: “{column}” was read in {unit}, as its header says, but a note says {other}. If the note is "
                "right, give {--unit:{name}={other}}."
            )
            self.feedback.warn(message.format(other=stated[0], name=name, **facts))

    def _from_notes(self, name: str) -> str | None:
        stated = self._stated(name)
        if len(stated) != 1:
            return None
        if stated[0] != QUANTITIES[name].unit:
            self.feedback.warn(
                Text(
                    "{table}: “{column}” was read in {unit}, as a title or a note says.",
                    table=self.table.label,
                    column=self.table.column(name).heading,
                    unit=stated[0],
                )
            )
        return stated[0]

    def _doubt(self, name: str) -> str | None:
        """The unit, other than ours, that a column which states none may be in."""
        if not self.table.has(name):
            return None
        column = self.table.candidates[name][0]
        if name in self.given or column.unit or len(stated := self._stated(name)) == 1:
            return None
        others = [unit for unit in stated if unit != QUANTITIES[name].unit]
        return others[0] if others else unit_in_doubt(name, self.table.notes, self.feet)

    def _has_own_units(self, name: str) -> bool:
        position = self.table.candidates[name][0].position
        shown = (unit_named(cells.format_unit(row.at(position))) for row in self.table.rows[:30])
        return any(shown) or column_of_units(self.table, name, position) is not None

    def is_in_doubt(self, name: str) -> bool:
        return self._doubt(name) is not None and not self._has_own_units(name)

    def _require_no_doubt(self, name: str, in_cells: Collection[str]) -> None:
        """The refusal names every column in doubt, so that its advice is followed once."""
        if name not in (*DEPTHS, *HEIGHTS, *SPEEDS):
            return
        other = self._doubt(name) or next(iter(sorted(set(in_cells) - {QUANTITIES[name].unit})), None)
        if other:
            by_elevation = self.table.has(*LEVELS) and not self.table.has(*LENGTHS)
            decisive = (*_DECISIVE, "elevation") if by_elevation else _DECISIVE
            doubts = {name: other, **{each: self._doubt(each) for each in decisive if self.is_in_doubt(each)}}
            raise InputError(
                Text(
                    "{table}: cannot tell the unit of {names}: no header states it, and {other} is used elsewhere. "
                    "Give {theirs}, or {ours}.",
                    table=self.table.label,
                    names=", ".join(doubts),
                    other=other.partition("/")[0],
                    theirs=Repeated("unit", (f"{each}={unit}" for each, unit in doubts.items())),
                    ours=Repeated("unit", (f"{each}={QUANTITIES[each].unit}" for each in doubts)),
                )
            )
        if (heading := self.table.column(name).heading).endswith("_"):
            self.feedback.warn(
                Text(
                    "{table}: “{column}” has lost its unit to the limit on field names; metres were assumed.",
                    table=self.table.label,
                    column=heading,
                )
            )

    def _from_values(self, name: str, values: Sequence[float]) -> str:
        quantity = QUANTITIES[name]
        known = [value for value in values if value and math.isfinite(value)]
        if not known:
            return quantity.unit
        typical = statistics.median_high(known)
        fitting = [
            unit for unit in (quantity.unit, *quantity.inferred) if quantity.allows(typical * quantity.factors[unit])
        ]
        if name == "plasticity_index" and statistics.median_low(known) < 1 and max(known) < 3:
            fitting = ["fraction"]
        elif name in ("fs", "u2") and max(known) < 2:
            fitting = ["MPa"]
        elif name in ("cohesion", "undrained_strength") and (of_soil := statistics.median_low(known)) < 1:
            fitting = ["MPa" if of_soil < 0.1 else "kgf/cm2"]
        if not fitting or fitting[0] == quantity.unit:
            return quantity.unit
        self.feedback.warn(
            Text(
                "{table}: “{column}” states no unit and was read in {unit}, the only physical reading.",
                table=self.table.label,
                column=self.table.column(name).heading,
                unit=Text("fractions of one") if fitting[0] == "fraction" else fitting[0],
            )
        )
        return fitting[0]

    def _require_one_meaning(self, name: str, unit: str, values: Sequence[float]) -> None:
        column = self.table.column(name)
        known = [value * QUANTITIES[name].factors[unit] for value in values if value] if name in _USUAL else []
        if known and not _USUAL[name][0] <= statistics.median_low(known) <= _USUAL[name][1]:
            message = Text("{table}: “{column}” was read in {unit}, but such values are unlike soil's. Check the unit.")
            self.feedback.warn(message.format(table=self.table.label, column=column.heading, unit=unit))
        # A spreadsheet shows 0.05 as 5 %, and text saved from it may lose the sign.
        if name == "damping" and unit == "%" and name not in self.given and 0 < max(values, default=0) < 0.3:
            raise InputError(
                Text(
                    "{table}: cannot tell the unit of {name}: “{column}” says %, but holds what look like fractions. "
                    "Give {--unit:{name}=fraction} or {--unit:{name}=percent}.",
                    table=self.table.label,
                    name=name,
                    column=column.heading,
                )
            )
        if unit == "t/m3" and not column.is_chosen and column.heading.casefold().startswith(("удельный", "уд.")):
            raise InputError(
                Text(
                    "{table}: cannot tell what “{column}” means: in t/m3, it is usually the density of the particles. "
                    "If it is that of the soil, give {--column:density={column}}; otherwise rename it.",
                    table=self.table.label,
                    column=column.heading,
                )
            )
