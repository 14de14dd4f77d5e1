"""Logs beside one another: the same columns again for each borehole, or one column of Vs for each beside the depths."""

from __future__ import annotations

from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Row
from ...language import Text, say
from ..columns import Heading, assign
from ..table import Table
from ..units import LENGTHS
from .captions import borehole_in
from .context import Context

_LAYOUT = Text("the logs stand side by side")


class _Strip(NamedTuple):
    name: str | None  # None if one of its columns holds the id
    positions: list[int]


def _name_in(title: str, context: Context) -> str | None:
    return context.find(title) or borehole_in(title)


def _title_over(table: Table, positions: list[int]) -> str:
    first = table.headings[positions[0]]
    if len(first.parts) > 1:
        return first.parts[0]
    nearest = table.above[-1:]
    return " ".join(cells.text(row.at(position)) for row in nearest for position in positions).strip()


def _is_folded(table: Table, groups: list[list[int]]) -> bool:
    """Whether each block goes on down from where the one before it stops, as a long sounding does on a page."""
    columns = [column.position for column in table.candidates.get("depth", ())]
    depths = [cells.number(cell) for position in columns for cell in table.cells_at(position) if cell is not None]
    return len(columns) == len(groups) and all(a is not None and b and a < b for a, b in zip(depths, depths[1:]))


def _repeated_columns(table: Table, context: Context) -> tuple[list[Heading], list[_Strip]] | None:
    titled = [(position, heading.parts[-1]) for position, heading in enumerate(table.headings) if heading.parts]
    own = [words for _, words in titled]
    width = own.index(own[0], 1) if own and own[0] in own[1:] else 0
    if width < 2 or own != own[:width] * (len(own) // width):
        return None
    groups = [[position for position, _ in titled[start : start + width]] for start in range(0, len(own), width)]
    headings = [table.headings[position] for position in groups[0]]
    if "id" in assign(headings, context.chosen) and table.names_boreholes:
        return headings, [_Strip(None, positions) for positions in groups]
    titles = [_title_over(table, positions) for positions in groups]
    if _is_folded(table, groups):
        return headings, [_Strip(None, positions) for positions in groups]
    if not all(titles) or len(set(titles)) < len(titles):
        return None
    headings = [heading._replace(parts=heading.parts[1:] or heading.parts) for heading in headings]
    return headings, [_Strip(_name_in(title, context) or title, group) for title, group in zip(titles, groups)]


def _one_column_each(table: Table, context: Context) -> tuple[list[Heading], list[_Strip]] | None:
    depths = [table.candidates[name][0].position for name in LENGTHS if table.has(name)]
    rivals = [column.position for column in table.candidates.get("vs", ())]
    if not depths or table.has("id") or (table.describes_layers and len(rivals) < 2):
        return None
    strips, title = [], None
    for position in sorted([*rivals, *(at for at, _ in table.unrecognised)]):
        parts = table.headings[position].parts
        for part in reversed(parts):
            if name := _name_in(part, context):
                strips.append(_Strip(name, [*depths, position]))
                title = title or tuple(each for each in parts if each != part)
                break
    if len(strips) < 2:
        return None
    if not title:
        context.feedback.warn(
            Text("{table}: the columns that are named after boreholes were read as their Vs.", table=table.label)
        )
    return [*(table.headings[position] for position in depths), Heading(title or ("Vs",))], strips


def rearrange(table: Table, context: Context) -> Table | None:
    whole = _repeated_columns(table, context)
    found = whole or _one_column_each(table, context)
    if not found or table.sheet.has_points:
        return None
    headings, strips = found
    rows = []
    for name, positions in strips:
        for row in table.rows:
            values = [row.at(position) for position in positions]
            if not all(map(cells.is_blank, values if whole else values[-1:])):
                rows.append(Row(row.number, [name, *values] if name else values))
    if strips[0].name:
        headings = [Heading((say("title over the columns"),), meaning="id"), *headings]
    arranged = table.rearranged(headings, rows, context.chosen, _LAYOUT)
    return arranged if arranged.role else None
