"""One table out of several that have the same header, as where each borehole has its own sheet or file."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from ...formats.tables import cells
from ...language import say
from ..checks.stated_units import statements
from ..table import Table


def _label(first: Table, last: Table) -> str:
    if first.sheet is last.sheet:
        return first.label
    if first.sheet.file == last.sheet.file:
        names = {"first": first.sheet.name, "last": last.sheet.name}
        return say("{file}, sheets “{first}” to “{last}”", file=first.sheet.file, **names)
    return f"{first.sheet.file} … {last.sheet.file}"


def _as_one(tables: list[Table]) -> Table:
    first = tables[0]
    if len(tables) == 1:
        return first
    return replace(
        first,
        label=_label(first, tables[-1]),
        sheets=[table.sheet for table in tables],
        rows=[row for table in tables for row in table.rows],
        row_labels=[table.label for table in tables for _ in table.rows],
        joined_starts=[(table.label, table.header_row) for table in tables],
        passed_over=[each for table in tables for each in table.passed_over],
    )


def joined(tables: list[Table]) -> list[Table]:
    """Units and doubts are then judged on all the logs at once, and told once."""
    alike: dict[Hashable, list[Table]] = {}
    seen: set[str] = set()
    for table in tables:
        ids = set(map(cells.key, table.ids())) if len(tables) > 1 else set()
        is_repeated = not seen.isdisjoint(ids)  # two logs of one borehole must not be stacked into one
        seen |= ids
        # A first row with no id must not come to continue another sheet's borehole.
        opens_with_id = table.has("id") and table.rows[0].at(table.candidates["id"][0].position) is not None
        stands_alone = table.sheet.fields is not None or not opens_with_id or is_repeated or table.numberings
        key = (tuple(table.headings), statements(tuple(table.notes)), table.sheet.delimited)
        alike.setdefault(id(table) if stands_alone else key, []).append(table)
    return [_as_one(group) for group in alike.values()]
