"""Hazard as people write it: values, units, and the names of the fields that hold it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

from ...errors import InputError, listing
from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ...language import Text
from .forms import is_intensity

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_OSR = r"(osr|оср|int|intensity|msk|ball|балл\w*|интенсивн\w*|сейсмичн\w*|карта|map|i)(97|2015|2016|64)?"
_FIELD_NAMES = {
    "osr": _OSR,
    "osr_a": f"({_OSR}){{0,2}}([aа](10)?|500)",
    "osr_b": f"({_OSR}){{0,2}}([bв]5?|1000)",
    "osr_c": f"({_OSR}){{0,2}}([cс]1?|5000)",
    "pga": r"(rock)?pga(g)?|ускорение",
    "ss": "ss",
    "s1": "s1",
}
_ALSO_WITH_A_UNIT = ("pga", "ss", "s1")
_UNIT_WORDS = {
    "cm/s2": "cm ?s(ec)? ?[2s]|см ?с ?2|(^| |pga)gals?|(^| )гал",
    "mm/s2": "mm ?s(ec)? ?[2s]|мм ?с ?2",
    "m/s2": "m ?s(ec)? ?[2s]|м ?с ?2",
    "%g": "(%|pct|percent) ?(of )?g",
    "g": "(^| |pga)g",
}
_BOOKKEEPING = r"(ogc)?fid|(object|g)?id|no|n|номер|nпп|пп|(shape)?(area|leng(th)?)|perimeter|площадь|"


def value_in(cell: Cell, name: str) -> float | None:
    """The hazard in a cell, for the option so named.

    >>> [value_in(cell, "osr") for cell in ("VIII", "8*", "7,5 балла", ">9")]
    [8.0, 8.0, 7.5, None]
    """
    if is_intensity(name) and isinstance(cell, str):
        cell = cell.number if hasattr(cell, "number") else re.sub(r"(?i)\s*(\*+|балл\w*|points?)$", "", cell.strip())
        if (roman := cell.upper().translate(str.maketrans("ХІ", "XI"))) in _ROMAN:
            return _ROMAN.index(roman) + 1.0
    return cells.number(cell)


def constant_in(source: Any, name: str, where: Text) -> float | None:
    """The number that an option gives; None if it names a file or a layer."""
    if isinstance(source, Real):
        return float(source)
    if not isinstance(source, str):
        return None
    typed = source.strip() if is_intensity(name) else source.strip().removesuffix("g").strip()
    value = value_in(typed, name)
    if value is None and re.fullmatch(r"[<>≤≥=\s\d.,*IVX–—-]*", source):
        raise InputError(Text("{where}: “{value}” is not one definite value.", where=where, value=source))
    return value


def unit_in(text: str) -> str | None:
    """The unit of acceleration in a band's unit, a raster's description, a title or a field's name.

    >>> unit_in("PGA, см/с²"), unit_in("PGA (g)"), unit_in("Site rating")
    ('cm/s2', 'g', None)
    """
    spaced = re.sub(r"([^\w%]|_)+", " ", text.casefold().replace("²", "2"))
    return next((unit for unit, words in _UNIT_WORDS.items() if re.search(f"({words})( |$)", spaced)), None)


def fields_for(name: str, attributes: Mapping[str, list[Cell]]) -> list[str]:
    """The fields named for this hazard; failing that, those that hold numbers and are not named for another."""
    plain = {field: re.sub(r"[\W_]", "", field.casefold()) for field in attributes}
    if any(re.fullmatch(f"({_OSR}){{0,2}}б", each) for each in plain.values()):  # the maps are lettered А, Б, В
        plain = {field: each[:-1] + {"б": "b", "в": "c"}.get(each[-1:], each[-1:]) for field, each in plain.items()}
    if named := [field for field in attributes if re.fullmatch(_FIELD_NAMES[name], plain[field])]:
        return named
    if name in _ALSO_WITH_A_UNIT:
        begun = [field for field in attributes if re.match(rf"({_FIELD_NAMES[name]})[\W_]", field.casefold())]
        if begun:
            return begun
    # A plain “intensity” may be any of the maps A, B and C, and the other way round.
    others = [words for key, words in _FIELD_NAMES.items() if not (key.startswith(name) or name.startswith(key))]
    return [
        field
        for field, values in attributes.items()
        if not any(re.fullmatch(words, plain[field]) for words in (_BOOKKEEPING, *others))
        and any(value_in(cell, name) for cell in values)
    ]


def other_map(name: str, field: str) -> str | None:
    """The letter of another OSR map, if the field is named for that one."""
    plain = re.sub(r"[\W_]", "", field.casefold())
    named = [each for each in ("osr_a", "osr_b", "osr_c") if re.fullmatch(_FIELD_NAMES[each], plain)]
    return named[0][-1].upper() if named and name.startswith("osr_") and name not in named else None


def chosen_field(name: str, attributes: Mapping[str, list[Cell]], asked: str, where: Text) -> str:
    if asked:  # A, B and C are as often typed in Cyrillic
        found = [field for field in attributes if field.casefold() == asked.casefold()]
        found = found or [field for field in attributes if cells.key(field) == cells.key(asked)]
        refusal = Text("{where}: no field “{asked}”. Choose with {--hazard-field}: {fields}.", asked=asked)
    else:
        found = fields_for(name, attributes)
        refusal = Text("{where}: cannot tell which field holds the hazard. Choose with {--hazard-field}: {fields}.")
    if len(found) != 1:
        raise InputError(refusal.format(where=where, fields=listing(list(attributes), 30)))
    return found[0]
