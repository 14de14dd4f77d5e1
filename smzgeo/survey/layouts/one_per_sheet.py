"""A sheet or a file for each borehole, which takes its name from it."""

from __future__ import annotations

import re
from pathlib import PurePath

from ...formats.tables import cells
from ...language import Text, say
from ..table import Table
from .captions import Fact, borehole_in
from .context import Block, Context, with_ids
from .heading_rows import captions_of

_UNNAMED_SHEET = re.compile(r"(?i)(лист|sheet|table|tabelle|feuil) ?\d*")


def _may_hold_several_logs(table: Table) -> bool:
    """Whether the place changes, or a column that we do not know keeps each value for some rows, as an id would."""
    for name in ("x", "y", "lon", "lat"):
        for column in table.candidates.get(name, ()):
            if len(set(table.cells_at(column.position)) - {None}) > 1:
                return True
    width = len(table.headings)
    if table.sheet.has_points and len({tuple(row.cells[width:]) for row in table.rows}) > 1:
        return True
    for position, _ in table.unrecognised:
        values = table.cells_at(position)
        runs = [value for value, above in zip(values, [None, *values]) if value is not None and value != above]
        if 1 < len(runs) == len(set(runs)) <= len(values) / 2:
            return True
    return False


def _stated_name(table: Table, context: Context) -> str | None:
    """From a list of one borehole over the table, or a sheet or file that is named after one."""
    over = context.table_over(table)
    if over and not over.describes_layers and len(names := over.ids()) == 1:
        return names[0]
    file = PurePath(table.sheet.file)
    own = [name for name in (table.sheet.name, file.stem, file.parent.name) if not _UNNAMED_SHEET.fullmatch(name)]
    listed = next(filter(None, (context.find(name) for name in own if name)), None)
    return listed or next((name for name in own if borehole_in(name)), None)


def _own_name(table: Table, context: Context) -> str:
    alone = len(context.logs) == 1
    if alone and len(context.listed) == 1:
        name = context.listed[0]
    elif table.sheet.name and sum(other.sheet.file == table.sheet.file for other in context.logs) > 1:
        name = table.sheet.name
    else:
        name = PurePath(table.sheet.file).with_suffix("").as_posix()
    if alone:
        context.feedback.warn(
            Text(
                "{table}: no id column, so it was read as the one log of “{name}”. If a column names the boreholes, "
                "give {--column:id=HEADER}.",
                table=table.label,
                name=name,
            )
        )
    return name


def rearrange(table: Table, context: Context) -> Table | None:
    if not table.describes_layers or table.names_boreholes:
        return None
    name = _stated_name(table, context)
    if table.has("id"):  # a “№” or a “name”: the layers' own, if it changes on nearly every row
        values = table.cells_at(table.candidates["id"][0].position)
        if not name or sum(a != b and b is not None for a, b in zip(values, values[1:])) * 2 < len(values) - 1:
            return None
    if not name and (table.role != "layers" or context.has_named_logs or _may_hold_several_logs(table)):
        return None
    if name and len(context.logs) == 1 and _may_hold_several_logs(table):
        return None

    around = [*table.above, *(each.row for each in table.passed_over)]
    captions = captions_of(table, [*around, *table.rows[-3:]])
    facts: dict[str, Fact] = {}
    for caption in captions.values():
        facts.update(caption.facts)
    rows = [row for row in table.rows if row.number not in captions]
    block = Block(cells.text(name or _own_name(table, context)), facts, rows)
    arranged = with_ids(
        table, [block], say("name of the sheet or file"), Text("each log has a sheet or a file"), context
    )
    arranged.above = [row for row in table.above if row.number not in captions]
    arranged.passed_over = [each for each in table.passed_over if each.row.number not in captions]
    return arranged
