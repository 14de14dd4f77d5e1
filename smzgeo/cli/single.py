"""The commands that do one run. Their flags come from the list of options."""

from __future__ import annotations

import argparse
import functools
from typing import Any

from ..commands.results import Result
from ..language import numeral, say
from ..options.arguments import NUMBERS_OF
from ..options.commands import COMMANDS, WITHOUT_FLAG, Command
from ..options.declared import options_of
from ..options.naming import Flags
from ..options.option import Option

_FORMS: dict[str, dict[str, Any]] = {
    "pairs": {"action": "append", "metavar": "NAME=VALUE"},
    "texts": {"action": "append", "metavar": "NAME"},
    "numbers": {"action": "append", "metavar": "N"},
    "files": {"action": "extend", "nargs": "+", "metavar": "FILE"},
    "rasters": {"action": "append", "metavar": "RASTER"},
    "maps": {"action": "append", "metavar": "NAME,..."},
    "hazard": {"metavar": "SRC"},
    "crs": {"metavar": "CRS"},
    "text": {"metavar": "TEXT"},
    **{kind: {"nargs": len(names), "metavar": names} for kind, names in NUMBERS_OF.items()},
    **{kind: {"action": "store_true", "default": None} for kind in ("flag", "console")},
    **{kind: {"action": "append", "metavar": "FILE"} for kind in ("tables", "layers")},
    **{kind: {"metavar": "N"} for kind in ("number", "integer")},
    **{kind: {"metavar": "FILE"} for kind in ("table", "polygons", "file")},
}
_SHOWN_PERIODS = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4)


def _explanation(option: Option, command: Command) -> str:
    if option.kind == "out" and command.formats:
        return say("The file to write: {endings}.", endings=", ".join(command.formats))
    if option.kind == "out":
        return say("The folder to write.")
    text = f"{option.label}. {option.help}"
    if option.default not in (None, ()) and option.default is not False:
        text += " " + say("Default: {value}.", value=str(option.default))
    return text.replace("%", "%%")


def _add_flag(group: argparse._ArgumentGroup, option: Option, command: Command, required: bool) -> None:
    form = dict(_FORMS.get(option.kind, {}))
    if option.kind == "choice":
        form["metavar"] = "|".join(option.choices).replace("%g", "pctg")
    elif option.kind == "code":
        form["metavar"] = "|".join([*option.choices, "FILE"])
    elif option.kind == "out":
        form["metavar"] = "FILE" if command.formats else "DIR"
    group.add_argument(option.flag, required=required, help=_explanation(option, command), **form)


def _add_positional(parser: argparse.ArgumentParser, option: Option, required: bool) -> None:
    count: Any = "+" if option.kind == "files" else None
    explanation = str(option.help).replace("%", "%%")
    parser.add_argument(
        option.name, metavar=WITHOUT_FLAG[option.name], nargs=count if required else "?", help=explanation
    )


def _usage(name: str, required: tuple[str, ...]) -> str:
    words = [WITHOUT_FLAG.get(each, f"--{each} ...") for each in required]
    if name in ("map", "points"):
        words.append("HAZARD")
    if name == "synthesize":
        words.insert(0, "(HAZARD | --spectrum FILE | DIR --at X Y)")
    return " ".join(["%(prog)s", *words, say("[options]")])


def add(commands: argparse._SubParsersAction[Any], chosen: str | None) -> None:
    """Every command is listed, but only the chosen one's flags are built, which keeps start-up short."""
    for name, command in COMMANDS.items():
        parser = commands.add_parser(name, help=str(command.title), description=str(command.help))
        if name == chosen:
            _add_options(parser, name)


def _add_options(parser: argparse.ArgumentParser, name: str) -> None:
    command = COMMANDS[name]
    required = (*command.required, "out") if name == "points" else command.required  # or it would show nothing
    parser.set_defaults(handler=functools.partial(_run, name))
    parser.usage = _usage(name, required)
    groups: dict[str, argparse._ArgumentGroup] = {}
    for option in options_of(name):
        if option.name in WITHOUT_FLAG:
            _add_positional(parser, option, option.name in required)
            continue
        title = str(option.group)
        if title not in groups:
            note = say("HAZARD is one of these. SRC is a number, a raster, polygons or points, in any CRS.")
            groups[title] = parser.add_argument_group(title, note if option.kind == "hazard" else None)
        _add_flag(groups[title], option, command, option.name in required)


def _spectrum_lines(result: Result) -> list[str]:
    rows = [row for period, row in zip(result.table["period"], zip(*result.table.values())) if period in _SHOWN_PERIODS]
    header = "".join(f"{name:>11}" for name in result.table)
    key = say("Design from sa_adopted. The other columns are for comparison.")
    return [key, header, *("".join(numeral(value, "11.3f") for value in row) for row in rows)]


def _run(command: str, **given: Any) -> int:
    from ..api.running import run

    result = run(command, given, Flags())
    lines = [result.summary] if result.summary else []
    if result.out:
        lines.append(say("Written: {path}", path=result.files.get("report.html", result.out)))
    elif command == "spectrum":
        lines += _spectrum_lines(result)
    problems = result.record.get("problems")
    if not given["quiet"] or not result.out:  # with no file written, what is printed is the result
        print("\n".join(lines))
    return 2 if problems else 0
