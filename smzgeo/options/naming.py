"""What each kind of caller calls an option, for the blanks such as {--crs} in messages."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from ..language import Naming, say
from .commands import COMMANDS, WITHOUT_FLAG
from .declared import OPTIONS


def _literal(value: str) -> str:
    """A value as Python and TOML write it."""
    if re.fullmatch(r"-?\d+(\.\d+)?", value):
        return value
    return json.dumps(value, ensure_ascii=False)


class Flags(Naming):
    def option(self, name: str, value: str | None) -> str:
        if name in WITHOUT_FLAG:
            return value or WITHOUT_FLAG[name]
        if value is not None and not re.fullmatch(r"[\w.,:=/+…-]+", value):
            value = f'"{value}"'  # so that it can be pasted into a shell
        return super().option(name, value)


class Keywords(Naming):
    def option(self, name: str, value: str | None) -> str:
        if OPTIONS[name].kind == "flag":
            return f"{name}=True"
        return f"{name}=" if value is None else f"{name}={_literal(value)}"

    def repeated(self, name: str, values: Sequence[str]) -> str:
        return f"{name}={json.dumps(list(values), ensure_ascii=False)}"

    def command(self, name: str) -> str:
        return f"smzgeo.{COMMANDS[name].function}()"


class BatchKeys(Naming):
    def option(self, name: str, value: str | None) -> str:
        if OPTIONS[name].kind == "flag":
            return f"{name} = true"
        return say("“{name}”", name=name) if value is None else f"{name} = {_literal(value)}"

    def repeated(self, name: str, values: Sequence[str]) -> str:
        return f"{name} = {json.dumps(list(values), ensure_ascii=False)}"


class Labels(Naming):
    """As in QGIS's dialogs."""

    def option(self, name: str, value: str | None) -> str:
        option = OPTIONS[name]
        label = say("“{name}”", name=option.label)
        if value is None:
            return label
        shown = option.choices.get(value, value) if option.kind in ("choice", "code") else value
        return f"{label}: {shown}"

    def repeated(self, name: str, values: Sequence[str]) -> str:
        return self.option(name, "; ".join(values))

    def command(self, name: str) -> str:
        return say("“{name}”", name=COMMANDS[name].title)
