"""A code's file: its tables, and the checks that refuse a bad one by key and cause."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...language import LANGUAGES, Text
from ...toml import parsed_toml

FORMAT_VERSION = 1
Tables = Mapping[str, Any]
Check = Callable[[str, Any], None]  # of a key and its value

RULES = ("by_intensity", "by_soil_factor", "by_coefficients", "by_rigidity")  # for the PGA; a code has one
WITH_OWN_CORNERS = RULES[:2]  # the others' spectra turn where Ss·Fa and S1·Fv meet


class _Fault(Exception):
    def __init__(self, key: str, cause: Text) -> None:
        self.key, self.cause = key, cause


def _number(least: float, greatest: float) -> Check:
    def check(key: str, value: Any) -> None:
        if isinstance(value, bool) or not isinstance(value, (int, float)) or not least <= value <= greatest:
            cause = Text("{value} is not a number from {least:g} to {greatest:g}.", least=least, greatest=greatest)
            raise _Fault(key, cause.format(value=repr(value)))

    return check


def _one_of(choices: Collection[Any]) -> Check:
    def check(key: str, value: Any) -> None:
        if not any(value == each and type(value) is type(each) for each in choices):
            known = ", ".join(str(each).lower() if isinstance(each, bool) else each for each in choices)
            raise _Fault(key, Text("“{value}” is not one of {known}.", value=str(value), known=known))

    return check


def _table(needed: Mapping[str, Check], optional: Mapping[str, Check] | None = None) -> Check:
    checks = {**needed, **(optional or {})}

    def check(key: str, value: Any) -> None:
        prefix, known = key and f"{key}.", ", ".join(checks)
        if not isinstance(value, dict):
            raise _Fault(key, Text("expected a table with the keys {known}.", known=known))
        for name in value:
            if name not in checks:
                raise _Fault(prefix + name, Text("no such key belongs here. There are: {known}.", known=known))
        for name, own in checks.items():
            if name in value:
                own(prefix + name, value[name])
            elif name in needed:
                raise _Fault(prefix + name, Text("it is missing."))

    return check


def _list(each: Check, length: int | None = None, rising: bool = False) -> Check:
    def check(key: str, value: Any) -> None:
        if not isinstance(value, list) or not value:
            raise _Fault(key, Text("expected a list in square brackets."))
        if length and len(value) != length:
            raise _Fault(key, Text("the count of its values is {found}, not {count}.", found=len(value), count=length))
        for item in value:
            each(key, item)
        if rising and sorted(set(value)) != value:
            raise _Fault(key, Text("its values must rise."))

    return check


def _text(key: str, value: Any) -> None:
    if not isinstance(value, str) or not value.strip() or len(value) > 300:
        raise _Fault(key, Text("expected a line of text in quotes."))


def _words(key: str, value: Any) -> None:
    """One text, or one for each language."""
    (_table({}, dict.fromkeys(LANGUAGES, _text)) if isinstance(value, dict) and value else _text)(key, value)


def _class_names(key: str, value: Any) -> None:
    _list(_text)(key, value)
    names = {name.casefold() for name in value if re.fullmatch(r"[\w+-]{1,4}", name)}
    if not 2 <= len(names) == len(value) <= 12:
        raise _Fault(key, Text("expected 2 to 12 different names, each of up to four letters or digits."))


def _accelerations(key: str, value: Any) -> None:
    points = [str(each) for each in range(3, 13)]
    _table({}, dict.fromkeys(points, _number(0.001, 3)))(key, value)
    if not value:
        raise _Fault(key, Text("it is missing."))
    _list(_number(0.001, 4), rising=True)(key, [value[each] for each in points if each in value])


def _count(table: Any, key: str) -> int | None:
    return len(table[key]) if isinstance(table, dict) and isinstance(table.get(key), list) else None


def _layout(tables: Tables) -> Check:
    """Every key that this code may have, with its check."""
    classes, coefficients = tables["classes"], tables.get("by_coefficients")
    is_flag, period, factor = _one_of((True, False)), _number(0.01, 30), _number(0.2, 10)

    def sourced(needed: Mapping[str, Check], optional: Mapping[str, Check] | None = None) -> Check:
        return _table({"source": _words, "checked": is_flag, **needed}, optional)

    def by_class(each: Check) -> Check:
        in_turn = _table(dict.fromkeys(classes, each))
        return lambda key, value: (in_turn if isinstance(value, dict) else each)(key, value)

    bounds = sourced({}, dict.fromkeys(("over", "from"), _table({}, dict.fromkeys(classes, _number(30, 20_000)))))
    corners = dict.fromkeys(("tb", "tc"), by_class(period)) if tables.keys() & set(WITH_OWN_CORNERS) else {}
    tail = {"td": by_class(period), **({"decay": _number(0.1, 3), "floor": _number(0, 1)} if corners else {})}
    levels, speed = _list(_number(0.001, 10), rising=True), _number(30, 5000)
    fa, fv = (by_class(_list(factor, _count(coefficients, name))) for name in ("ss", "s1"))
    return _table(
        {
            "format_version": _number(1, FORMAT_VERSION),
            "title": _words,
            "class_title": _words,
            "classes": _class_names,
            "hazard_class": _one_of(classes),
            "shows_intensity": _one_of((True,)) if "by_intensity" in tables else is_flag,
            "spectrum": sourced({"plateau": _number(1.1, 10), **corners}, tail),
            "vertical": sourced({"ratio": _number(0.1, 2)}),
        },
        {
            "rigidity": bounds,
            "vs30": bounds,
            "shallow": sourced(
                {
                    "class": _one_of(classes),
                    "depth": _list(_number(0, 200), 2, True),
                    "soil_vs": speed,
                    "rock_vs": speed,
                }
            ),
            "by_intensity": sourced({"pga": _accelerations, "take": _one_of(("greater", "class", "unrounded"))}),
            "by_soil_factor": sourced({"s": by_class(factor)}),
            "by_coefficients": sourced({"ss": levels, "fa": fa, "s1": levels, "fv": fv}),
            "by_rigidity": sourced({}),
        },
    )


def for_each_class(value: Any, classes: Collection[str]) -> list[Any]:
    """From one value for all, or a table of them by class."""
    return [value[name] if isinstance(value, dict) else value for name in classes]


def bounded_classes(tables: Tables) -> list[str]:
    """Those that a value of Vs30 or rigidity leads to. The last of them takes what is left."""
    return [name for name in tables["classes"] if name != tables.get("shallow", {}).get("class")]


def _require_falling_bounds(key: str, table: Tables, classes: list[str]) -> None:
    over, since, above = table.get("over", {}), table.get("from", {}), math.inf
    for name in classes[:-1]:
        if (name in over) == (name in since):
            raise _Fault(key, Text("class {name} needs one bound, under “over” or under “from”.", name=name))
        kind = "over" if name in over else "from"
        if table[kind][name] >= above:
            raise _Fault(f"{key}.{kind}.{name}", Text("each class's bound must be under that of the class before it."))
        above = table[kind][name]
    if spare := [name for name in (*over, *since) if name not in classes[:-1]]:
        raise _Fault(key, Text("class {name} takes no bound.", name=spare[0]))


def _check(tables: Tables) -> None:
    if isinstance(version := tables.get("format_version"), int) and version > FORMAT_VERSION:
        raise _Fault("format_version", Text("it needs a newer smzgeo."))
    if "classes" not in tables:
        raise _Fault("classes", Text("it is missing."))
    _class_names("classes", tables["classes"])
    if len(rules := [name for name in RULES if name in tables]) != 1:
        raise _Fault(", ".join(rules or RULES), Text("a code has exactly one of these tables."))
    _layout(tables)("", tables)
    if not (measures := [name for name in ("vs30", "rigidity") if name in tables]):
        raise _Fault("vs30", Text("it is missing."))
    for name in measures:
        _require_falling_bounds(name, tables[name], bounded_classes(tables))
    corners = [name for name in ("tb", "tc", "td") if name in tables["spectrum"]]
    periods = zip(*(for_each_class(tables["spectrum"][name], tables["classes"]) for name in corners))
    for name, own in zip(tables["classes"], periods):
        for corner, earlier, later in zip(corners[1:], own, own[1:]):
            if later <= earlier:
                raise _Fault(f"spectrum.{corner}", Text("in class {name}, tb, tc and td must rise.", name=name))


def checked(tables: Tables, where: object) -> Tables:
    try:
        _check(tables)
    except _Fault as fault:
        raise InputError(Text("{file}, key “{key}”: {cause}", file=where, key=fault.key, cause=fault.cause)) from None
    return tables


def is_built_in(name: str) -> bool:
    return (Path(__file__).parent / f"{name}.toml").is_file()


def built_in_text(name: str) -> str:
    return Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8")


@cache
def built_in(name: str) -> Tables:
    return checked(parsed_toml(built_in_text(name), name), name)
