"""Writes smzgeo/api/functions.py from the declared commands and options, so that editors see every keyword."""

from __future__ import annotations

import textwrap
from pathlib import Path

from smzgeo.language import speaking
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import options_of
from smzgeo.options.naming import Keywords
from smzgeo.options.option import Option

ROOT = Path(__file__).resolve().parents[1]
MODULE = ROOT / "smzgeo" / "api" / "functions.py"
EXAMPLES = ROOT / "scripts" / "api_examples"  # a doctest for each command, run from the project's root

_HEAD = '''"""The commands as functions. `make reference` writes this file from the options' declarations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, Union

from ..commands.results import Result
from .running import checking_keywords, run

if TYPE_CHECKING:
    from pandas import DataFrame
    from pyproj import CRS

FilePath = Union[str, "PathLike[str]"]
Table = Union[FilePath, "DataFrame"]  # a GeoDataFrame too
Crs = Union[int, FilePath, "CRS"]  # an EPSG code, PROJ or WKT text, a .prj file, or "local"
Pairs = Union[Mapping[str, Union[str, Sequence[str]]], Sequence[str], str]  # a mapping, or "name=value"
'''
_TYPES = {
    "number": "float",
    "integer": "int",
    "text": "str",
    "crs": "Crs",
    "hazard": "float | Table",
    "pairs": "Pairs",
    **dict.fromkeys(["flag", "console"], "bool"),
    **dict.fromkeys(["table", "polygons"], "Table"),
    **dict.fromkeys(["file", "folder", "out", "code"], "FilePath"),
    "numbers": "float | Sequence[float]",
    **dict.fromkeys(["texts", "maps"], "str | Sequence[str]"),
    **dict.fromkeys(["files", "rasters"], "FilePath | Sequence[FilePath]"),
    **dict.fromkeys(["tables", "layers"], "Table | Sequence[Table]"),
    **dict.fromkeys(["extent", "point", "range"], "Sequence[float]"),
}


def _parameter(option: Option, has_default: bool) -> str:
    if option.kind == "choice":
        annotation = "Literal[" + ", ".join(f'"{choice}"' for choice in option.choices) + "]"
    else:
        annotation = _TYPES[option.kind]
    if not has_default:
        return f"{option.name}: {annotation}"
    if option.default is None:
        annotation += " | None"
    return f"{option.name}: {annotation} = {option.default!r}".replace("'", '"')


def _paragraph(text: str, indent: int) -> str:
    return textwrap.fill(text, 116, initial_indent=" " * indent, subsequent_indent=" " * indent)


def _function(name: str) -> str:
    command, options = COMMANDS[name], {option.name: option for option in options_of(name)}
    positional = [options.pop(each) for each in command.positional]
    signature = [
        *(_parameter(each, each.name not in command.required) for each in positional),
        "*",
        *(_parameter(each, True) for each in options.values()),
    ]
    lines = [
        f'@checking_keywords("{name}")',
        f"def {command.function}(",
        *(f"    {each}," for each in signature),
        ") -> Result:",
        f'    """{command.title}, as `smzgeo {name}`.',
        "",
        _paragraph(str(command.help), 4),
        "    Raises `InputError` for anything the caller can mend, and then writes nothing.",
        "",
        "    Parameters",
        "    ----------",
    ]
    for option in (*positional, *options.values()):
        lines += [f"    {option.name}", _paragraph(f"{option.label}. {option.help}", 8)]
    if (example := EXAMPLES / f"{name}.txt").exists():
        lines += ["", "    Examples", "    --------", textwrap.indent(example.read_text("utf-8").rstrip(), "    ")]
    return "\n".join([*lines, '    """', f'    return run("{name}", locals())', ""])


def source() -> str:
    with speaking("en", Keywords()):
        return "\n\n".join([_HEAD, *map(_function, COMMANDS)])


if __name__ == "__main__":
    MODULE.write_text(source(), encoding="utf-8")
