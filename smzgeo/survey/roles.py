"""Which of the tables in the user's files hold the boreholes, the layers and the soils."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Sheet
from ..language import Joined, Text
from .checks.accounts import left_out
from .columns import Chosen
from .find_tables import find_tables, words_of
from .layouts.context import Context
from .layouts.every import in_rows
from .layouts.joined_sheets import joined
from .layouts.turned import upright
from .table import Table
from .units import EVIDENCE, PENETRATION, STIFFNESS

Files = Mapping[str, Sequence[Sheet]]  # the sheets given as `boreholes`, and perhaps as `layers` and `soils`

_NOT_FOUND = {
    "boreholes": Text(
        "{file}: no table of boreholes found. It needs the columns x and y (or lon and lat), and either vs30 or "
        "rigidity, or id, vs and thickness (or top and bottom)."
    ),
    "layers": Text(
        "{file}: no table of layers found. It needs the columns id, vs (or soil, spt_n, or qc and fs), and "
        "thickness (or top and bottom, or depth)."
    ),
    "soils": Text("{file}: no table of soils found. It needs the columns soil, and vs, deformation_modulus or ucs."),
}
_ROLES = {
    "boreholes": Text("boreholes", context="table of"),
    "layers": Text("layers", context="table of"),
    "soils": Text("soils", context="table of"),
}


class Sorted(NamedTuple):
    tables: dict[str, list[Table]]  # by role
    left_out: list[Text]  # the sheets and tables that hold numbers, but were not used


def _not_found(role: str, sheets: Sequence[Sheet], tables: Sequence[Table]) -> Text:
    file = sheets[0].file if sheets else Text("the file")
    if not any(sheet.rows for sheet in sheets):
        return Text("{file}: no rows: the file is empty.", file=file)
    parts = [_NOT_FOUND[role].format(file=file)]
    if tables:
        best = max(tables, key=lambda table: len(table.candidates))
        if not best.rows:
            return Text("{table}: no rows under the header.", table=best.label)
        parts.append(Text("Recognised: {names}.", names=", ".join(best.candidates) or "—"))
        if others := [Text("“{name}”", name=heading) for _, heading in best.unrecognised if heading]:
            parts.append(Text("Not recognised: {names}.", names=listing(others, 20)))
    elif first := next((row for sheet in sheets for row in sheet.rows if len(row.cells) > 1), None):
        seen = listing([cells.text(cell)[:30] for cell in first.cells], 20)
        parts.append(Text("Row {row} reads: {cells}.", row=first.number, cells=seen))
        if sum(cells.number(cell) is not None for cell in first.cells) > 1:
            advice = Text("The table has no header. Name its columns by position, as in {--column:id=#1}.")
            return Joined(" ", [*parts, advice])
    return Joined(" ", [*parts, Text("Name a column with {--column:NAME=HEADER}.")])


def _tables_in(sheets: Sequence[Sheet], chosen: Chosen) -> list[Table]:
    tables, notes = [], []
    for sheet in sheets:
        found = find_tables(sheet, chosen)
        if not any(table.rows and table.role for table in found) and (turned := upright(sheet)):
            found = [table for table in find_tables(turned, chosen) if table.role] or found
        tables += found
        if not found and len(sheet.rows) < 100:  # a title page or a “read me” may state the units
            notes += [(sheet.file, words_of(row)) for row in sheet.rows]
    for table in tables if notes else ():
        table.notes += [note for file, note in notes if file == table.sheet.file]
    return tables


def _require_what_was_named(files: Files, tables: Sequence[Table], chosen: Chosen, wanted: Sequence[str]) -> None:
    headings = [heading for table in tables for heading in table.headings]
    for name, title in ((name, title) for name, titles in chosen.items() for title in titles):
        if headings and not any(heading.is_called(title) or heading.is_at(title) for heading in headings):
            known = [Text("“{name}”", name=each) for each in dict.fromkeys(map(str, headings)) if each]
            message = Text("{--column:{name}={title}}: no such column. There are: {known}.")
            raise InputError(message.format(name=name, title=title, known=listing(known, 30)))
    names = [sheet.name for sheets in files.values() for sheet in sheets if sheet.name]
    for name in wanted:
        if name.casefold() not in map(str.casefold, names):
            message = Text("{--sheet:{name}}: no such sheet. There are: {known}.")
            raise InputError(message.format(name=name, known=listing(names or ["—"], 30)))


def _are_parts_of_one(tables: Sequence[Table]) -> bool:
    """Whether each has boreholes of its own, rather than another version of the same ones."""
    if not all(table.has("id") and table.sheet.fields is None for table in tables):
        return False
    ids = [set(map(cells.key, table.ids())) for table in tables]
    is_alike = tables[0].role == "layers" or all(table.headings == tables[0].headings for table in tables)
    return is_alike and sum(map(len, ids)) == len(set().union(*ids))


def _require_no_rivals(role: str, tables: list[Table], feedback: Feedback) -> None:
    """`tables` are of one file and one kind."""
    properties = [name for table in tables for name in table.candidates if name in ("density", *STIFFNESS)]
    if role == "soils" and len(set(properties)) == len(properties):  # each has other properties of the same soils
        return
    if role != "soils" and _are_parts_of_one(tables):
        if sum(len(table.ids()) > 1 for table in tables) > 1 and tables[0].sheet is not tables[-1].sheet:
            message = Text(
                "{file}: these sheets hold different boreholes, and were joined: {sheets}. {--sheet} chooses."
            )
            names = [Text("“{name}”", name=name) for name in dict.fromkeys(table.sheet.name for table in tables)]
            feedback.warn(message.format(file=tables[0].sheet.file, sheets=listing(names)))
        return
    for first, second in zip(tables, tables[1:]):
        if first.sheet is second.sheet:
            message = Text(
                "{table}: two tables of {role}, at rows {first} and {second}. Put them under one header, or on "
                "separate sheets."
            )
            raise InputError(
                message.format(table=first.label, role=_ROLES[role], first=first.header_row, second=second.header_row)
            )
    message = Text(
        "{file}: several sheets could hold the {role}: {sheets}. Choose with {--sheet:NAME}; repeat it to join them."
    )
    names = [Text("“{name}”", name=table.sheet.name) for table in tables]
    raise InputError(message.format(file=tables[0].sheet.file, role=_ROLES[role], sheets=listing(names)))


def _kind(table: Table) -> str:
    """A borehole may have one log of each."""
    tests = [name for name in PENETRATION if table.has(name)]
    return tests[0] if tests and table.role == "layers" and not table.has(*STIFFNESS) else "vs"


def _settled(role: str, tables: list[Table], wanted: Sequence[str], feedback: Feedback) -> list[Table]:
    named = [table for table in tables if table.sheet.name.casefold() in map(str.casefold, wanted)]
    rivals: dict[tuple[str, str, str], list[Table]] = {}
    for table in named or tables:
        file = table.sheet.file if table.sheet.name else str(id(table.sheet))  # files in a folder may share a name
        rivals.setdefault((file, _kind(table), table.sheet.name if named else ""), []).append(table)
    for group in rivals.values():
        if len(group) > 1:
            _require_no_rivals(role, group, feedback)
    return joined(named or tables)


def _by_role(found: Mapping[str, list[Table]]) -> dict[str, list[Table]]:
    def having(role: str, given: str) -> list[Table]:
        return [table for table in found.get(given, []) if table.rows and table.role == role]

    boreholes, layers = having("boreholes", "boreholes"), having("layers", "boreholes")
    if "layers" in found:
        apart = having("layers", "layers")
        if apart and not set(map(_kind, apart)) & set(map(_kind, layers)):
            layers = [*layers, *apart]  # soundings beside the logs
        else:
            boreholes, layers = boreholes or [table for table in layers if table.has_position], apart
    if any(table.has("id") for table in layers):
        layers = [table for table in layers if table.has("id")]
    if "soils" in found:  # its codes may be headed “id” or “№”
        by_any_code = [table for table in found["soils"] if table.has("id", "soil") and table.has(*STIFFNESS)]
        soils = having("soils", "soils") or by_any_code
    else:
        soils = having("soils", "boreholes") or having("soils", "layers")
    return {"boreholes": boreholes, "layers": layers, "soils": soils}


def _require_enough(roles: Mapping[str, list[Table]], files: Files, found: Mapping[str, list[Table]]) -> None:
    if not roles["layers"] and not roles["boreholes"] and "layers" not in files:
        raise InputError(_not_found("boreholes", files["boreholes"], found["boreholes"]))
    logs_are_placed = "layers" not in files or any(table.has_position for table in roles["layers"])
    for role, tables in roles.items():
        if role in files and not tables and not (role == "boreholes" and logs_are_placed):
            raise InputError(_not_found(role, files[role], found[role]))
    if not roles["layers"] and not any(table.has(*EVIDENCE) for table in roles["boreholes"]):
        advice = Text("Give a separate table of layers with {--layers}, or a vs30 or rigidity column.")
        raise InputError(Joined(" ", [_not_found("layers", files["boreholes"], found["boreholes"]), advice]))


def sort_tables(files: Files, chosen: Chosen, wanted: Sequence[str], feedback: Feedback) -> Sorted:
    as_found = {given: _tables_in(sheets, chosen) for given, sheets in files.items()}
    context = Context([table for tables in as_found.values() for table in tables], chosen, feedback)
    found = {
        given: tables if given == "soils" else [in_rows(table, context) for table in tables]
        for given, tables in as_found.items()
    }
    everything = [table for tables in found.values() for table in tables]
    _require_what_was_named(files, [*context.tables, *everything], chosen, wanted)
    roles = _by_role(found)
    _require_enough(roles, files, found)
    roles = {role: _settled(role, tables, wanted, feedback) for role, tables in roles.items()}
    sheets = [sheet for each in files.values() for sheet in each]
    return Sorted(roles, left_out(sheets, everything, [table for tables in roles.values() for table in tables]))
