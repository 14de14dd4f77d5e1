"""Checking what a caller passed, whether it came from flags, keywords, a batch file or a dialog."""

from __future__ import annotations

import difflib
import os
from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..formats.tables import cells
from ..survey.headers import NAMES
from ..survey.units import QUANTITIES, SPELLINGS
from .declared import OPTIONS, Option, Options, options_of
from .maps import MAPS

REQUIRED = {
    "map": ("boreholes", "out"),
    "points": ("boreholes",),
    "check": ("boreholes",),
    "response": ("boreholes", "motion", "out"),
    "spectrum": ("result", "at"),
    "template": ("out",),
    "demo": (),
}


def _number(option: Option, value: Any) -> float:
    try:
        number = cells.number(value.strip()) if isinstance(value, str) else float(value)
    except (TypeError, ValueError):
        number = None
    least, greatest = option.bounds
    if number is None or isinstance(value, bool) or not least <= number <= greatest:
        raise InputError(f"{option.flag}: {value!r} is not a number from {least:g} to {greatest:g}.")
    return number


def _several(value: Any) -> tuple[Any, ...]:
    return tuple(map(_plain, value)) if isinstance(value, (list, tuple)) else (_plain(value),)


def _plain(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _pairs(option: Option, value: Any) -> dict[str, Any]:
    """For each name, its unit; or its headers, which may differ from table to table."""
    if isinstance(value, Mapping):
        value = [f"{name}={each}" for name, given in value.items() for each in _several(given)]
    known = NAMES if option.name == "column" else tuple(QUANTITIES)
    pairs: dict[str, Any] = {}
    for pair in _several(value):
        name, _, given = (part.strip() for part in str(pair).partition("="))
        if (name := name.lower()) not in known or not given:
            raise InputError(f"{option.flag} {pair}: expected NAME=VALUE, with NAME one of {', '.join(known)}.")
        if option.name == "column":
            pairs.setdefault(name, []).append(given)
        else:
            pairs[name] = SPELLINGS.get("".join(filter(str.isalnum, given.lower())), given)
    return pairs


def _checked(option: Option, value: Any) -> Any:
    kind = option.kind
    if kind in ("number", "integer"):
        return _number(option, value) if kind == "number" else int(_number(option, value))
    if kind in ("flag", "console") and value not in (True, False):
        raise InputError(f"{option.flag}: {value!r} is not true or false.")
    if kind == "choice":
        value = {"gal": "cm/s2", "pctg": "%g"}.get(str(value), str(value).replace("²", "2").replace("^", ""))
        if value not in option.choices:
            raise InputError(f"{option.flag}: “{value}” is not one of {', '.join(option.choices)}.")
    if kind in ("extent", "point"):
        numbers = tuple(_number(option, each) for each in (value if hasattr(value, "__len__") else [value]))
        if len(numbers) != (4 if kind == "extent" else 2):
            raise InputError(f"{option.flag}: expected {'XMIN YMIN XMAX YMAX' if kind == 'extent' else 'X Y'}.")
        if kind == "extent" and not (numbers[0] < numbers[2] and numbers[1] < numbers[3]):
            raise InputError(f"{option.flag}: expected XMIN YMIN XMAX YMAX, each minimum below its maximum.")
        return numbers
    if kind == "maps":
        names = [name.strip().removesuffix(".tif") for each in _several(value) for name in str(each).split(",") if name]
        if unknown := [name for name in names if name not in MAPS]:
            raise InputError(f"--maps: no map is called “{unknown[0]}”. There are: {', '.join(MAPS)}.")
        return tuple(dict.fromkeys(names))
    if kind == "pairs":
        return _pairs(option, value)
    if kind in ("out", "folder", "file", "text") and not isinstance(_plain(value), str):
        raise InputError(f"{option.flag}: {value!r} is not text.")
    return _several(value) if kind in ("texts", "files", "rasters") else _plain(value)


def parse(command: str, given: Mapping[str, Any]) -> Options:
    """A command's options from keywords. None stands for the default."""
    known = [option.name for option in options_of(command)]
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            raise InputError(f"{command} has no option “{name}”." + (f" Did you mean {close[0]}?" if close else ""))
    values = {name: _checked(OPTIONS[name], value) for name, value in given.items() if value is not None}
    for name in REQUIRED[command]:
        if name not in values or (isinstance(values[name], (str, tuple)) and not values[name]):
            flag = "" if name in ("boreholes", "result") else f" ({OPTIONS[name].flag})"
            raise InputError(f"Not given, but needed: {OPTIONS[name].label.en}{flag}.")
    return Options(**values)
