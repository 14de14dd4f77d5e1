"""What an option is, and how one is declared."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from typing import Any, NamedTuple

from ..language import Mention, Text

Source = Any  # a path, or a layer of the back end's own: a (Geo)DataFrame, or a QGIS layer
CrsLike = Any  # an EPSG code, PROJ or WKT text, a .prj file, "local", or the back end's own CRS object

ACCELERATION_UNITS = {
    "g": Text("g"),
    "m/s2": Text("m/s²"),
    "cm/s2": Text("cm/s² (gal)"),
    "%g": Text("per cent of g"),
    "mm/s2": Text("mm/s²"),
}


class Option(NamedTuple):
    """`kind` decides how a value is checked (arguments.py), and how each front end asks for it."""

    name: str
    kind: str
    default: Any
    commands: tuple[str, ...]
    group: Text
    label: Text
    help: Text
    choices: Mapping[str, Text] = {}  # each with its label; for pairs, the names that may be given
    bounds: tuple[float, float] = (-1e12, 1e12)
    basic: bool = False  # shown on a first run, outside QGIS's Advanced section
    variants: Mapping[str, Mapping[str, Any]] = {}  # by command, the fields above that differ there

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def mention(self) -> Text:
        """The option as the caller knows it, to go into a message."""
        return Mention(self.name)


def group(title: Text, usual_commands: str) -> Any:
    """A function that declares this group's options, as fields of a dataclass."""

    def declare(kind: str, default: Any, label: Text, help: Text, commands: str = usual_commands, **more: Any) -> Any:
        option = Option("", kind, default, tuple(commands.split()), title, label, help, **more)
        return field(default=default, metadata={"option": option})

    return declare
