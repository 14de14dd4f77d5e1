"""Two quantities in one column, written as a fraction: “480/160” under “Vp/Vs, м/с”."""

from __future__ import annotations

import re

from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row
from ...language import Text
from ..columns import Heading
from ..headers import recognise
from ..table import Table
from .context import Context

_TWO_NAMES = re.compile(r"\s*([^/,(]+?)\s*[/\n]\s*([^/,(]+?)\s*([,(].*)?", re.DOTALL)


def _halves(cell: Cell) -> list[Cell] | None:
    if cells.is_blank(cell):
        return [None, None]
    parts = re.split(r"\s*[/\n]\s*", cell) if isinstance(cell, str) else []
    return list(parts) if len(parts) == 2 else None


def _two_headings(heading: Heading) -> list[Heading] | None:
    found = _TWO_NAMES.fullmatch(heading.parts[-1]) if heading.parts else None
    titles = [name + (found[3] or "") for name in found.group(1, 2)] if found else []
    if not titles or not all(map(recognise, titles)):
        return None
    return [heading._replace(parts=(*heading.parts[:-1], title), aliases=()) for title in titles]


def rearrange(table: Table, context: Context) -> Table | None:
    arranged = None
    for position, _ in reversed(table.unrecognised):
        source = arranged or table
        pair = _two_headings(source.headings[position])
        halves = [_halves(cell) for cell in source.cells_at(position)] if pair else []
        if not pair or sum(bool(each and each[0]) for each in halves) * 2 <= len(halves):
            continue
        rows = []
        for row, both in zip(source.rows, halves):
            before = [row.at(at) for at in range(position)]
            # A lone value could be either, so it is left for both to refuse.
            middle = both or [f"{cells.text(row.at(position))}/?"] * 2
            rows.append(Row(row.number, [*before, *middle, *row.cells[position + 1 :]]))
        headings = [*source.headings[:position], *pair, *source.headings[position + 1 :]]
        arranged = source.rearranged(headings, rows, context.chosen, Text("a column holds two values as a fraction"))
    return arranged
