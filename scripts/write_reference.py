"""Writes docs/reference.md from the lists of commands, options, maps, flags and units."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Sequence
from pathlib import Path

import smzgeo
from smzgeo.mapping.quantities import QUANTITIES as MAPPED
from smzgeo.options.commands import COMMANDS, WITHOUT_FLAG
from smzgeo.options.declared import OPTIONS
from smzgeo.options.flags import FLAGS
from smzgeo.options.maps import MAPS
from smzgeo.options.option import Option
from smzgeo.survey.units import QUANTITIES

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows))


def _option_row(option: Option) -> list[str]:
    name = WITHOUT_FLAG.get(option.name, option.flag)
    choices = f" One of {', '.join(f'`{each}`' for each in option.choices)}." if option.choices else ""
    default = "" if option.default is False or option.default in (None, ()) else str(option.default)
    return [f"`{name}`", f"{option.label}. {option.help}{choices}", default, ", ".join(option.commands)]


def _function_row(name: str) -> list[str]:
    function = getattr(smzgeo, name)
    bare = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    if any(each.kind == each.KEYWORD_ONLY for each in bare) and name != "batch":
        bare = [each for each in bare if each.kind != each.KEYWORD_ONLY]
        bare.append(inspect.Parameter("options", inspect.Parameter.VAR_KEYWORD))
    return [f"`{name}{inspect.Signature(bare)}`", function.__doc__.splitlines()[0].replace("|", "\\|")]


def page() -> str:
    parts = [
        "# Reference",
        "`make reference` writes this page from the code.",
        "## Commands",
        _table(["Command", "What it does"], ([f"`{name}`", str(each.help)] for name, each in COMMANDS.items())),
        "`batch` has [its own page](batch.md). Exit status: 0 done, 2 the user's input, 1 a fault in smzgeo.",
        "## Options",
        "The flag `--osr-a` is `osr_a` in Python and in batch files, and `OSR_A` in QGIS.",
    ]
    for group in dict.fromkeys(option.group for option in OPTIONS.values()):
        rows = (_option_row(option) for option in OPTIONS.values() if option.group == group)
        parts += [f"### {group}", _table(["Flag", "Meaning", "Default", "Commands"], rows)]
    parts += [
        "## Maps",
        _table(
            ["File", "Holds", "Unit", "Needs"],
            (
                [f"`{name}.tif`", str(each.title), str(each.unit), str(MAPPED[name].needs)]
                for name, each in MAPS.items()
            ),
        ),
        "## Flags",
        _table(["Flag", "Meaning"], ([f"`{name}`", str(text)] for name, text in FLAGS.items())),
        "## Units of input columns",
        _table(
            ["Column", "Units, the default first", "Told from the values", "Physical range"],
            (
                [f"`{name}`", ", ".join(each.factors), ", ".join(each.inferred), f"{each.least:g} to {each.greatest:g}"]
                for name, each in QUANTITIES.items()
                if name not in ("x", "y", "lon", "lat")
            ),
        ),
        "## Python",
        "These names, `InputError` and `Result` are the public API; the modules under `smzgeo` are not. "
        "A `Result` has `out`, `files`, `table` (columns by name), `record` (as in `run.json`), `warnings` and "
        "`summary`. "
        "The formulas take numbers or arrays.",
        _table(
            ["Function", "Gives"], (_function_row(n) for n in smzgeo.__all__ if inspect.isfunction(getattr(smzgeo, n)))
        ),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
