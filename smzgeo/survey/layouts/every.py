"""The list of layouts. One takes a table, and gives it back rearranged, or None if it is laid out otherwise."""

from __future__ import annotations

from collections.abc import Callable
from typing import Optional

from ..table import Table
from . import across_columns, heading_rows, one_per_sheet, paired_cells, points, side_by_side
from .context import Context

Layout = Callable[[Table, Context], Optional[Table]]

# Each sees what those before it made.
LAYOUTS: list[Layout] = [
    points.placed,
    paired_cells.rearrange,
    side_by_side.rearrange,
    across_columns.by_soil,
    across_columns.rearrange,
    heading_rows.rearrange,
    points.named,
    one_per_sheet.rearrange,
]


def in_rows(table: Table, context: Context) -> Table:
    for layout in LAYOUTS if table.rows else ():
        table = layout(table, context) or table
    return table
