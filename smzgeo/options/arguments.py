"""Checking what a caller passed, whether it came from flags, keywords, a batch file or a dialog."""

from __future__ import annotations

import difflib
import os
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from ..errors import InputError
from ..formats.tables import cells
from ..formats.wildcards import expanded
from ..language import Text
from ..survey.headers import NAMES
from ..survey.units import QUANTITIES, SPELLINGS
from .commands import COMMANDS
from .declared import Options, options_of
from .maps import MAPS
from .option import Option

_CHOICE_SPELLINGS = {"gal": "cm/s2", "pctg": "%g"}
# The numbers that each kind takes, in order.
NUMBERS_OF = {"extent": ("XMIN", "YMIN", "XMAX", "YMAX"), "point": ("X", "Y"), "range": ("LOW", "HIGH")}


def _refusal(option: Option, cause: Text) -> InputError:
    return InputError(Text("{option}: {cause}", option=option.mention, cause=cause))


def _plain(option: Option, value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _several(option: Option, value: Any) -> tuple[Any, ...]:
    values = value if isinstance(value, (list, tuple)) else [value]
    return tuple(_plain(option, each) for each in values)


def _files(option: Option, value: Any) -> tuple[Any, ...]:
    return expanded(_several(option, value))


def _text(option: Option, value: Any) -> str:
    if not isinstance(text := _plain(option, value), str):
        raise _refusal(option, Text("{value} is not text.", value=repr(value)))
    return text


def _flag(option: Option, value: Any) -> bool:
    if value not in (True, False):
        raise _refusal(option, Text("{value} is not true or false.", value=repr(value)))
    return bool(value)


def _number(option: Option, value: Any) -> float:
    try:
        number = cells.number(value.strip()) if isinstance(value, str) else float(value)
    except (TypeError, ValueError):
        number = None
    least, greatest = option.bounds
    if number is None or isinstance(value, bool) or not least <= number <= greatest:
        cause = Text("{value} is not a number from {least:g} to {greatest:g}.", least=least, greatest=greatest)
        raise _refusal(option, cause.format(value=repr(value)))
    return number


def _integer(option: Option, value: Any) -> int:
    if option.name == "scale" and isinstance(value, str):
        value = re.sub(r"^\s*1\s*:", "", value)  # 1:5000
    return int(_number(option, value))


def _choice(option: Option, value: Any) -> str:
    choice = _CHOICE_SPELLINGS.get(str(value), str(value).replace("²", "2").replace("^", ""))
    for known in option.choices:
        if known.casefold() == choice.casefold().replace("а", "a"):  # А3 typed on a Russian keyboard
            return known
    raise _refusal(option, Text("“{value}” is not one of {known}.", value=choice, known=", ".join(option.choices)))


def _code(option: Option, value: Any) -> str:
    """A built-in one's name, or a path."""
    text = _text(option, value)
    return text.casefold() if text.casefold() in option.choices else text


def _numbers(option: Option, value: Any) -> tuple[float, ...]:
    numbers = tuple(_number(option, each) for each in (value if hasattr(value, "__len__") else [value]))
    expected = NUMBERS_OF[option.kind]
    if len(numbers) != len(expected):
        raise _refusal(option, Text("expected {form}.", form=" ".join(expected)))
    half = len(numbers) // 2
    if option.kind != "point" and any(least >= greatest for least, greatest in zip(numbers[:half], numbers[half:])):
        raise _refusal(option, Text("expected {form}, each minimum below its maximum.", form=" ".join(expected)))
    return numbers


def _any_numbers(option: Option, value: Any) -> tuple[float, ...]:
    listed = value.tolist() if hasattr(value, "tolist") else value
    return tuple(dict.fromkeys(_number(option, each) for each in _several(option, listed)))


def _maps(option: Option, value: Any) -> tuple[str, ...]:
    listed = (name for each in _several(option, value) for name in str(each).split(",") if name)
    names = [name.strip().removesuffix(".tif") for name in listed]
    for name in names:
        if name not in MAPS:
            cause = Text("no map is called “{name}”. There are: {known}.", name=name, known=", ".join(MAPS))
            raise _refusal(option, cause)
    return tuple(dict.fromkeys(names))


def _split_pairs(option: Option, value: Any, known: Collection[str]) -> list[tuple[str, str]]:
    if isinstance(value, Mapping):
        value = [f"{name}={each}" for name, given in value.items() for each in _several(option, given)]
    pairs = []
    for pair in _several(option, value):
        name, _, given = str(pair).partition("=")
        name = "_".join(name.lower().replace("-", " ").split())
        if name not in known or not given.strip():
            cause = Text("“{pair}”: expected NAME=VALUE, with NAME one of {known}.", known=", ".join(known))
            raise _refusal(option, cause.format(pair=str(pair)))
        pairs.append((name, given.strip()))
    return pairs


def _pairs(option: Option, value: Any) -> dict[str, Any]:
    if option.name == "column":  # a quantity's header may differ from table to table
        headers: dict[str, list[str]] = {}
        for name, header in _split_pairs(option, value, NAMES):
            headers.setdefault(name, []).append(header)
        return headers
    if option.name == "unit":
        units = _split_pairs(option, value, QUANTITIES)
        return {name: SPELLINGS.get("".join(filter(str.isalnum, unit.lower())), unit) for name, unit in units}
    return dict(_split_pairs(option, value, option.choices))


_CHECKS: dict[str, Callable[[Option, Any], Any]] = {
    "number": _number,
    "integer": _integer,
    "choice": _choice,
    "code": _code,
    "maps": _maps,
    "pairs": _pairs,
    **dict.fromkeys(["flag", "console"], _flag),
    **dict.fromkeys(NUMBERS_OF, _numbers),
    **dict.fromkeys(["out", "folder", "file", "text"], _text),
    "texts": _several,
    "numbers": _any_numbers,
    **dict.fromkeys(["files", "rasters", "tables", "layers"], _files),
    **dict.fromkeys(["table", "polygons", "hazard", "crs"], _plain),
}


def require_known(command: str, names: Iterable[str]) -> None:
    known = [option.name for option in options_of(command)]
    for name in names:
        if name in known:
            continue
        if close := difflib.get_close_matches(name, known, 1):
            message = Text("{command} has no option “{name}”. Did you mean {close}?", close=close[0])
        else:
            message = Text("{command} has no option “{name}”.")
        raise InputError(message.format(command=command, name=name))


def parse(command: str, given: Mapping[str, Any]) -> Options:
    """A command's options from keywords. None stands for the default."""
    require_known(command, given)
    known = {option.name: option for option in options_of(command)}
    values = {name: option.default for name, option in known.items()}
    for name, value in given.items():
        if value is not None:
            values[name] = _CHECKS[known[name].kind](known[name], value)
    for name in COMMANDS[command].required:
        if values[name] is None or (isinstance(values[name], (str, tuple)) and not values[name]):
            raise InputError(Text("Not given, but needed: {option}.", option=known[name].mention))
    return Options(**values)
