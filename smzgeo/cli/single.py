"""The commands that do one run. Their flags come from the list of options."""

from __future__ import annotations

import functools
from typing import Any

from ..commands import COMMANDS
from ..commands.results import Result
from ..feedback import Text
from ..options.arguments import REQUIRED
from ..options.declared import Option, options_of

_FORMS: dict[str, dict[str, Any]] = {
    "flag": {"action": "store_true", "default": None},
    "console": {"action": "store_true", "default": None},
    "pairs": {"action": "append", "metavar": "NAME=VALUE"},
    "texts": {"action": "append", "metavar": "NAME"},
    "files": {"action": "extend", "nargs": "+", "metavar": "FILE"},
    "rasters": {"action": "append", "metavar": "RASTER"},
    "maps": {"action": "append", "metavar": "NAME,..."},
    "extent": {"nargs": 4, "metavar": ("XMIN", "YMIN", "XMAX", "YMAX")},
    "point": {"nargs": 2, "metavar": ("X", "Y")},
    "hazard": {"metavar": "SRC"},
    "crs": {"metavar": "CRS"},
    "text": {"metavar": "TEXT"},
    **{kind: {"metavar": "N"} for kind in ("number", "integer")},
    **{kind: {"metavar": "FILE"} for kind in ("table", "polygons", "file")},
}
_POSITIONAL = {"boreholes": "BOREHOLES", "result": "DIR"}
_SHOWN_PERIODS = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4)


def _explanation(option: Option) -> str:
    default = f" Default: {option.default}." if option.default not in (None, (), False) else ""
    return f"{option.label.en}. {option.help.en}{default}".replace("%", "%%")


def add(commands: Any) -> None:
    for name, command in COMMANDS.items():
        parser = commands.add_parser(name, help=command.title.en, description=command.help.en, allow_abbrev=False)
        parser.set_defaults(handler=functools.partial(_run, name))
        groups: dict[str, Any] = {}
        for option in options_of(name):
            if option.name in _POSITIONAL:
                parser.add_argument(option.name, metavar=_POSITIONAL[option.name], help=option.help.en)
                continue
            form = {"help": _explanation(option), **_FORMS.get(option.kind, {})}
            if option.kind == "choice":
                form["metavar"] = "|".join(option.choices).replace("%g", "pctg")
            elif option.kind == "out":
                form["metavar"] = "FILE" if command.formats else "DIR"
                form["help"] = (
                    f"The file to write: {', '.join(command.formats)}." if command.formats else "The folder to write."
                )
            if option.group not in groups:
                note = "One of these. SRC is a number, a raster or a polygon layer, in any CRS." * (
                    option.group == "Hazard"
                )
                groups[option.group] = parser.add_argument_group(option.group, note or None)
            required = option.name in REQUIRED[name] or (name, option.name) == ("points", "out")
            groups[option.group].add_argument(option.flag, required=required, **form)
        parser.usage = " ".join(
            ["%(prog)s"]
            + [_POSITIONAL.get(each, f"--{each} ...") for each in REQUIRED[name]]
            + ["HAZARD"] * (name == "map")
            + ["HAZARD --out FILE"] * (name == "points")
            + ["[options]"]
        )


def _spectrum_lines(result: Result) -> list[str]:
    rows = [row for row in zip(*result.table.values()) if row[0] in _SHOWN_PERIODS]
    return ["".join(f"{name:>10}" for name in result.table), *("".join(f"{v:10.3f}" for v in row) for row in rows)]


def _run(command: str, **given: Any) -> int:
    from ..api import run

    result = run(command, **given)
    lines = [result.summary] if result.summary else []
    if result.out:
        start = result.files.get("report.html", result.out)
        lines.append(Text("Written: ", "Записано: ").get(given["lang"] or "en") + str(start))
    elif command == "spectrum":
        lines += _spectrum_lines(result)
    problems = result.record.get("problems")
    if not given["quiet"] or not result.out:  # with no file written, what is printed is the result
        print("\n".join(lines))
    return 2 if problems else 0
