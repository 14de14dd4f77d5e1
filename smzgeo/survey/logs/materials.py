"""The properties on each row, and the table of soils (ИГЭ) that layers refer to by code."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Problem
from ...language import Joined, Text
from ..measurements import Measurements
from ..records import Material
from ..units import STRENGTH
from .penetration import Tests

_BINDING = ("vs", "density", "deformation_modulus", "ucs", "damping")
_NOT_PLASTIC = re.compile(r"(?i)n\.?p\.?|non.?plastic|непластич\w*")


def _labels(table: Measurements, name: str) -> list[str | None]:
    raw = table.raw(name)
    texts = {cell: None if cells.is_blank(cell) else cells.text(cell) for cell in set(raw)}
    return [texts[cell] for cell in raw]


def materials(table: Measurements, tests: Tests) -> list[Material]:
    """Each row's own. Rows that are alike share one object."""
    source = table.table
    columns: dict[str, Sequence[object]] = {name: table.numbers(name) for name in _BINDING if source.has(name)}
    columns.update({name: table.optional(name) for name in ("ocr", *STRENGTH) if source.has(name)})
    if source.has("vp") and not table.units.is_in_doubt("vp"):
        columns["vp"] = table.optional("vp")
    if source.has("plasticity_index"):
        raw = [0.0 if _NOT_PLASTIC.fullmatch(str(cell)) else cell for cell in table.raw("plasticity_index")]
        columns["plasticity_index"] = table.optional("plasticity_index", raw)
    columns.update(tests.columns)
    if source.has("curves"):
        columns["curves"] = [label and label.casefold() for label in _labels(table, "curves")]
    for field, name in (("code", "soil"), ("name", "soil_name")):
        if source.has(name):
            columns[field] = _labels(table, name)
    if not columns:
        return [Material()] * len(source.rows)
    rows = list(zip(*columns.values()))
    distinct = {row: Material(**dict(zip(columns, row))) for row in set(rows)}
    return [distinct[row] for row in rows]


class _Entry(NamedTuple):
    material: Material
    place: Text
    faults: list[Text]
    table: Measurements


class Soils:
    """Looks a code up exactly, and failing that in ever looser forms, as long as one soil alone matches."""

    def __init__(self, tables: list[Measurements]) -> None:
        self.where = ", ".join(table.table.label for table in tables)
        self.problems: list[Problem] = []
        self._by_form: dict[tuple[int, str], list[_Entry]] = {}
        self._found: dict[str, Material | Text | None] = {}
        for table in tables:
            self._add(table)

    def _add(self, table: Measurements) -> None:
        source = table.table
        codes = table.labels("soil" if source.has("soil") else "id")
        for index, (code, material) in enumerate(zip(codes, materials(table, Tests(table)))):
            row = source.rows[index].number
            if not code and material.has_properties:
                cause = Text("properties with no soil code (a second state of the soil above, or part of the header?)")
                self.problems.append(Problem(source.where(index), row, None, cause))
            place = Text("{table}, row {row}", table=source.where(index), row=row)
            for form in enumerate(cells.code_keys(code)) if code else ():
                self._by_form.setdefault(form, []).append(_Entry(material, place, table.faults.get(index, []), table))

    def find(self, code: str) -> Material | Text | None:
        """The soil; or what is wrong with its entry; or None if it has none."""
        if code not in self._found:
            self._found[code] = self._look_up(code)
        return self._found[code]

    def _look_up(self, code: str) -> Material | Text | None:
        matches = next(filter(None, map(self._by_form.get, enumerate(cells.code_keys(code)))), None)
        if not matches:
            return None
        first = next((each for each in matches if each.faults), matches[0])
        if first.faults:
            return Text(
                "soil “{code}” ({place}): {cause}", code=code, place=first.place, cause=Joined("; ", first.faults)
            )
        soil = first.material
        for other in matches:  # each table may give some of its properties
            if soil.completed(other.material).properties != other.material.completed(soil).properties or (
                other.table is first.table and other.material.properties != first.material.properties
            ):
                cause = Text("soil “{code}” is defined twice: {first} and {second}")
                return cause.format(code=code, first=first.place, second=other.place)
            soil = soil.completed(other.material)
        # Two states of one soil may differ in strength alone. Neither is then taken, and site response says so.
        strengths = {name: {getattr(each.material, name) for each in matches} - {None} for name in STRENGTH}
        return soil._replace(**{name: None for name, values in strengths.items() if len(values) > 1})
