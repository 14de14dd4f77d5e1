"""Which of the tables in the user's files hold the boreholes, the layers and the soils."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Sheet
from ..language import Text
from .columns import Chosen
from .find_tables import EVIDENCE, Table, find_tables

_NEEDS = {
    "boreholes": "x and y (or lon and lat), and either vs30 or rigidity, or id, vs and thickness (or top and bottom)",
    "layers": "id, vs (or soil), and thickness (or top and bottom, or depth)",
    "soils": "soil, and vs, deformation_modulus or ucs",
}
# Columns that can be done without, so that a header we do not know would pass unnoticed.
_RESEMBLES = {"density": "(?i)плотн|densit|weight", "vs": r"(?i)(?<![^\W_])vs(?![ _]?30)|поперечн|shear.{1,6}vel"}


def not_found(role: str, sheets: Sequence[Sheet], tables: Sequence[Table]) -> InputError:
    file = sheets[0].file if sheets else "the file"
    if not any(sheet.rows for sheet in sheets):
        return InputError(f"{file}: no rows: the file is empty.")
    seen = ""
    if tables:
        best = max(tables, key=lambda table: len(table.candidates))
        if not best.rows:
            return InputError(f"{best.label}: no rows under the header.")
        others = [f"“{heading}”" for _, heading in best.unrecognised if heading]
        seen = (
            f" Recognised: {', '.join(best.candidates) or 'nothing'}. Not recognised: "
            f"{listing(others, 20) or 'nothing'}."
        )
    elif first := next((row for sheet in sheets for row in sheet.rows if len(row.cells) > 1), None):
        seen = f" Row {first.number} reads: {listing([cells.text(cell)[:30] for cell in first.cells], 20)}."
    return InputError(
        f"{file}: no table of {role} found. It needs the columns {_NEEDS[role]}.{seen} "
        "Name a column with --column NAME=HEADER."
    )


def _settled(role: str, tables: list[Table], wanted: Sequence[str]) -> list[Table]:
    named = [table for table in tables if table.sheet.name.casefold() in map(str.casefold, wanted)]
    for first, second in zip(tables, tables[1:]):
        if first.sheet is second.sheet and (not named or first in named):
            raise InputError(
                f"{first.label}: two tables of {role}, at rows {first.header_row} and {second.header_row}. "
                "Put them under one header, or on separate sheets."
            )
    if len(tables) > 1 and not named:
        raise InputError(
            f"{tables[0].sheet.file}: several sheets could hold the {role}: "
            f"{listing([f'“{table.sheet.name}”' for table in tables])}. Choose with --sheet NAME; repeat it to "
            f"join them."
        )
    return named or tables


def sort_tables(
    files: Mapping[str, Sequence[Sheet]], chosen: Chosen, wanted: Sequence[str], feedback: Feedback
) -> dict[str, list[Table]]:
    """Tables by role. `files` has the boreholes' sheets, and perhaps `layers` and `soils`."""
    found = {given: [t for sheet in sheets for t in find_tables(sheet, chosen)] for given, sheets in files.items()}
    everything = [table for tables in found.values() for table in tables]
    for name, title in ((name, title) for name, titles in chosen.items() for title in titles):
        if everything and not any(heading.is_called(title) for table in everything for heading in table.headings):
            headings = [f"“{heading}”" for table in everything for heading in table.headings if str(heading)]
            raise InputError(f"--column {name}={title}: no such column. There are: {listing(headings, 30)}.")
    names = [sheet.name for sheets in files.values() for sheet in sheets if sheet.name]
    for name in wanted:
        if name.casefold() not in map(str.casefold, names):
            raise InputError(f"--sheet {name}: no such sheet. There are: {listing(names, 30) or 'none'}.")

    def having(role: str, given: str) -> list[Table]:
        return [table for table in found.get(given, []) if table.rows and table.role == role]

    layers = having("layers", "layers" if "layers" in files else "boreholes")
    boreholes = having("boreholes", "boreholes")
    if "layers" in files and not boreholes:
        boreholes = [table for table in having("layers", "boreholes") if table.has_position]
    soils = having("soils", "soils") if "soils" in files else having("soils", "boreholes") or having("soils", "layers")
    if "soils" in files and not soils:  # its codes may be headed "id" or "№"
        soils = [t for t in found["soils"] if t.has("id", "soil") and t.has("vs", "deformation_modulus", "ucs")]
    if not layers and not boreholes and "layers" not in files:
        raise not_found("boreholes", files["boreholes"], found["boreholes"])
    roles = {"boreholes": boreholes, "layers": layers, "soils": soils}
    for role, tables in roles.items():
        placed = role == "boreholes" and ("layers" not in files or any(table.has_position for table in layers))
        if role in files and not tables and not placed:
            raise not_found(role, files[role], found[role])
    if not layers and not any(table.has(*EVIDENCE) for table in boreholes):
        error = not_found("layers", files["boreholes"], found["boreholes"])
        raise InputError(f"{error} Give a separate table of layers with --layers, or a vs30 or rigidity column.")
    roles = {role: _settled(role, tables, wanted) for role, tables in roles.items()}
    _tell_what_was_left(files, roles, feedback)
    return roles


def _tell_what_was_left(
    files: Mapping[str, Sequence[Sheet]], roles: Mapping[str, list[Table]], feedback: Feedback
) -> None:
    used = {id(table.sheet) for tables in roles.values() for table in tables}
    for sheet in files["boreholes"]:
        measured = sum(sum(cells.number(cell) is not None for cell in row.cells) > 1 for row in sheet.rows[:100])
        if sheet.hidden or (id(sheet) not in used and measured > 1):
            text = Text("{sheet} holds numbers, but was not used.")
            if sheet.hidden:
                text = Text("{sheet} is hidden, and was not read.")
            feedback.warn(text.format(sheet=sheet.label))
    for table in (table for tables in roles.values() for table in tables):
        if table.passed_over:
            feedback.warn(
                Text("{table}: passed over as totals or notes: rows {rows}.").format(
                    table=table.label, rows=listing(sorted(table.passed_over))
                )
            )
        _tell_doubtful_columns(table, feedback)


def _tell_doubtful_columns(table: Table, feedback: Feedback) -> None:
    for name, resemblance in _RESEMBLES.items():
        for _, heading in () if table.has(name) else table.unrecognised:
            if re.search(resemblance, heading):
                feedback.warn(
                    Text(
                        "{table}: “{column}” was not taken as {name}. If it is, give {--column:{name}={column}}."
                    ).format(table=table.label, column=heading, name=name)
                )
    if table.has("vs") and table.candidates["vs"][0].rank > 1:
        feedback.warn(
            Text("{table}: “{column}” was taken as the velocity of shear waves.").format(
                table=table.label, column=table.candidates["vs"][0].heading
            )
        )
    if table.has("b") and table.role != "soils":
        feedback.warn(
            Text("{table}: “{column}” was taken as the dynamic coefficient, in place of the computed one.").format(
                table=table.label, column=table.candidates["b"][0].heading
            )
        )
