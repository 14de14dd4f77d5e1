"""argparse in the user's language: its own words come from a catalogue that Python does not ship."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from ..language import LANGUAGES, Text, say

_COMPLAINTS = {
    r"unrecognized arguments: (?P<name>.*)": Text("unrecognized arguments: {name}"),
    r"the following arguments are required: (?P<name>.*)": Text("the following arguments are required: {name}"),
    r"argument (?P<name>\S+): expected (one|at least one) argument": Text("{name} needs a value"),
    r"argument (?P<name>\S+): expected (?P<count>\d+) arguments": Text("{name} needs {count} numbers"),
    r"argument (?P<name>\S+): ignored explicit argument .*": Text("{name} takes no value"),
    r"argument (?P<name>\S+): invalid \w+ value: (?P<value>.*)": Text("{name}: {value} is not a whole number"),
    r"argument (?P<name>\S+): not allowed with argument (?P<other>.*)": Text("{name} is not allowed with {other}"),
    r"argument \S+: invalid choice: (?P<value>.*) \(choose from (?P<known>.*)\)": Text(
        "“{value}” is not one of {known}."
    ),
}


def language_of(arguments: Sequence[str]) -> str:
    """That of --lang. Help has no results to keep alike between machines, so it follows the locale too."""
    if asked := re.search(r"(?:^|\0)--lang[\0=](\w+)", "\0".join(arguments)):
        return asked[1] if asked[1] in LANGUAGES else "en"
    if not arguments or {"-h", "--help"} & set(arguments):
        locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
        return locale[:2] if locale[:2] in LANGUAGES else "en"
    return "en"


class _Formatter(argparse.HelpFormatter):
    def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, say("usage: ") if prefix is None else prefix)


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        settings = {"allow_abbrev": False, "add_help": False, "formatter_class": _Formatter, **keywords}
        super().__init__(*arguments, **settings)
        self._positionals.title, self._optionals.title = say("arguments"), say("options")
        self.add_argument("-h", "--help", action="help", help=say("Show this help."))

    def error(self, message: str) -> NoReturn:
        for pattern, text in _COMPLAINTS.items():
            if found := re.fullmatch(pattern, message):
                message = str(
                    text.format(**{name: value.replace("'", "") for name, value in found.groupdict().items()})
                )
                break
        self.print_usage(sys.stderr)
        self.exit(2, f"{self.prog}: {say('error: {message}', message=message)}\n")
