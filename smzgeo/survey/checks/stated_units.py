"""Units that are stated anywhere but in a column's header: in a title, a footnote or a column of units."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ..table import Table
from ..units import IMPERIAL, LENGTHS, LEVELS, QUANTITIES, unit_named

DEPTHS = (*LENGTHS, "middle", "water_depth", "rock_depth", "total_depth")
SPEEDS = ("vs", "vs30", "vp")
HEIGHTS = ("elevation", *LEVELS)

_SUBJECTS = [
    (re.compile(pattern), names)
    for pattern, names in {
        r"мощност.*|толщин.*|thick.*": ("thickness",),
        r"глубин.*|интервал.*|depths?": DEPTHS,
        r"размер.*|длин.*|lengths?|dimensions?|measurements?|единиц.*|units?|все|all": (*DEPTHS, *HEIGHTS, *SPEEDS),
        r"кровл.*|подошв.*": ("top", "bottom"),
        r"угв|упв": ("water_depth",),
        r"отметк.*|elevations?": HEIGHTS,
        r"скорост.*|velocit.*|speeds?|vs|vp": SPEEDS,
        r"плотност.*|densit.*|weights?": ("density",),
        r"модул.*|modul.*": ("deformation_modulus",),
        r"сопротивлени.*|resistances?": ("qc", "fs"),
        r"qc|qt": ("qc",),
        r"fs": ("fs",),
        r"диаметр.*|координат.*|шаг|осадк.*|фракци.*|diameters?|coordinates?|spacing": ("x",),  # no business of ours
    }.items()
]
_TOKEN = re.compile(r"feet per second|\d+(?:[.,]\d+)?|[^\W\d_]+(?:/[^\W_]+|\d+)?")
_SEE = re.compile(r"(?<!\b[вВ] )\b[Сс]м\.? ?(?=[а-я]{3}|Табл|Прил|Рис)(?!скор|плот|глуб|мощн)")  # «см.» is also “see”
_IMPERIAL_WORDS = re.compile(
    r"(?i)(^|[\s\d_(\[,])(ft|feet|fps|ftps|pcf|[ptk]sf|psi|футы|футах|imperial|us customary)($|[\s_)\]/,.])"
)
_NOT_METRES = ("dm", "cm", "mm", "ft", "in")
_UNITS_HEADER = re.compile(r"(?i)\W*(units?|uom|ед\w*\W*(изм\w*)?)\W*")


class Statement(NamedTuple):
    name: str | None  # the quantity; None where a unit is mentioned with no subject
    unit: str


def _subject(word: str) -> tuple[str, ...]:
    return next((names for pattern, names in _SUBJECTS if pattern.fullmatch(word)), ())


def _statements_in(note: str) -> Iterator[Statement]:
    """Each unit goes to the quantities named since the last one. After a number it is a measurement, not a rule."""
    pending: list[tuple[str, ...]] = []
    previous = ""
    for word in _TOKEN.findall(unicodedata.normalize("NFKC", _SEE.sub("", note[:1000])).casefold()):
        unit = None if word in ("in", "ms", "pa", "де") else unit_named(word)
        if unit and not previous[:1].isdigit():
            # In “all thicknesses”, the narrower word is the subject.
            subjects = [names for names in pending if "vs" not in names or names == SPEEDS] or pending
            fitting = [name for names in subjects for name in names if unit in QUANTITIES[name].factors]
            yield from (Statement(name, unit) for name in fitting)
            if not fitting and "x" not in (name for names in subjects for name in names):
                yield Statement(None, unit)
        if unit:
            pending = []
        elif names := _subject(word):
            pending.append(names)
        previous = word


@lru_cache(maxsize=256)
def statements(notes: tuple[str, ...]) -> frozenset[Statement]:
    """What the words around a table say of its units.

    >>> sorted(statements(("Мощность дана в см, шаг 2 м (см. табл. 1)",)))
    [Statement(name='thickness', unit='cm')]
    """
    return frozenset(each for note in notes for each in _statements_in(note))


def mentions_feet(table: Table) -> bool:
    """In a header, a title, a cell or its format. Pounds and feet go together."""
    opening = [cell for row in table.rows[:30] for cell in row.cells if cell is not None]
    if any(unit_named(cells.format_unit(cell)) in IMPERIAL for cell in opening):
        return True
    headers = [re.sub(r"(?i)blows ?(/|per) ?(ft|foot)", "", str(heading)) for heading in table.headings]
    texts = [*headers, *table.notes, table.sheet.file, *(cell for cell in opening if isinstance(cell, str))]
    return any(map(_IMPERIAL_WORDS.search, texts))


def unit_in_doubt(name: str, notes: Sequence[str], feet: bool) -> str | None:
    """The other unit that a column with none stated may be in. Feet and metres are both physical."""
    said = statements(tuple(notes))
    if name in SPEEDS:
        return "ft/s" if feet or any(each.unit in IMPERIAL for each in said) else None
    if name not in (*DEPTHS, *HEIGHTS):
        return None
    if feet or any(each.unit in IMPERIAL for each in said):
        return "ft"
    others = sorted(each.unit for each in said if each.unit in _NOT_METRES and each.name in (None, *LENGTHS))
    return others[0] if others and name in LENGTHS else None


def column_of_units(table: Table, name: str, position: int) -> list[str | None] | None:
    """Each row's unit, from the column next to this one, or from one whose header says that it holds its units."""
    factors = QUANTITIES[name].factors
    for other, heading in sorted(table.unrecognised, key=lambda each: each[0] != position + 1):
        subjects = [each for word in _TOKEN.findall(heading.casefold()) for each in [_subject(word)] if each]
        is_named = re.search(r"(?i)unit|uom|ед\w*\W*изм", heading) and all(name in each for each in subjects)
        if other != position + 1 and not is_named and not _UNITS_HEADER.fullmatch(heading):
            continue
        if not _names_a_unit(table.rows[0].at(other), factors):
            continue
        units: list[str | None] = []
        for cell in table.cells_at(other):
            units.append(units[-1] if cell is None else unit_named(cell) if isinstance(cell, str) else None)
        if all(unit in factors for unit in units):
            table.consulted.add(other)
            return units
    return None


def _names_a_unit(cell: Cell, factors: dict[str, float]) -> bool:
    return isinstance(cell, str) and unit_named(cell) in factors
