"""The table of soils (ИГЭ) that layers refer to by code."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..formats.tables import cells
from ..formats.tables.sheet import Problem
from .measurements import Measurements


class Material(NamedTuple):
    """A soil's properties as given; None where they were not."""

    vs: float | None = None
    density: float | None = None
    deformation_modulus: float | None = None
    ucs: float | None = None
    damping: float | None = None
    plasticity_index: float | None = None
    ocr: float | None = None
    vp: float | None = None
    curves: str | None = None
    code: str | None = None
    name: str | None = None

    @property
    def has_stiffness(self) -> bool:
        return any(value is not None for value in (self.vs, self.deformation_modulus, self.ucs))

    def completed(self, other: Material) -> Material:
        return Material._make(theirs if own is None else own for own, theirs in zip(self, other))


def materials(table: Measurements) -> Iterator[Material]:
    curves = [None if cells.is_blank(cell) else cells.text(cell).casefold() for cell in table.raw("curves")]
    codes, names = ([label or None for label in table.labels(name)] for name in ("soil", "soil_name"))
    return map(Material._make, zip(*(table.numbers(name) for name in Material._fields[:-3]), curves, codes, names))


class Soils:
    """Looks a code up exactly, and failing that in ever looser forms, as long as one soil alone matches."""

    def __init__(self, tables: list[Measurements]) -> None:
        self.where = ", ".join(table.table.label for table in tables)
        self._by_key: dict[tuple[int, str], list[tuple[Material, str, str]]] = {}
        self._found: dict[str, Material | str] = {}
        self.problems: list[Problem] = []
        for table in tables:
            codes = table.labels("soil" if table.table.has("soil") else "id")
            for index, (code, material) in enumerate(zip(codes, list(materials(table)))):
                row = table.table.rows[index].number
                if not code and material._replace(name=None) != Material():
                    cause = "properties with no soil code (a second state of the soil above, or part of the header?)"
                    self.problems.append(Problem(table.table.label, row, None, cause))
                place = f"{table.table.label}, row {row}"
                for key in enumerate(cells.code_keys(code)) if code else ():
                    self._by_key.setdefault(key, []).append((material, place, "; ".join(table.faults.get(index, []))))

    def find(self, code: str) -> Material | str | None:
        """The soil; or what is wrong with its entry; or None if it has none."""
        if code not in self._found:
            matches = next(filter(None, map(self._by_key.get, enumerate(cells.code_keys(code)))), None)
            if not matches:
                return None
            material, place, fault = matches[0]
            if fault:
                self._found[code] = f"soil “{code}” ({place}): {fault}"
            elif any(other[0][:-2] != material[:-2] for other in matches):
                self._found[code] = f"soil “{code}” is defined twice: {' and '.join(m[1] for m in matches[:2])}"
            else:
                self._found[code] = material
        return self._found[code]
