"""The column that numbers each borehole's layers, which orders them and shows where a log starts."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...formats.tables import cells
from ..measurements import Measurements, Numbers
from .layers import Log

_COUNTER_HEADER = re.compile(r"(?i)(№|#|no?|nn|номер)\.? ?(п\.?/? ?п\.?)?")


def layer_numbers(table: Measurements, logs: Sequence[Log]) -> Numbers | None:
    """Each row's place in its log, if a column counts 1, 2, 3… in most boreholes; otherwise it may number soils."""
    source = table.table
    positions = [column.position for column in source.candidates.get("layer", ())]
    positions += [at for at in source.unused if _COUNTER_HEADER.fullmatch(str(source.headings[at]))]
    for position in positions:
        raw = source.cells_at(position)
        parsed = {cell: cells.number(cell) for cell in set(raw)}
        numbers = [parsed[cell] for cell in raw]
        counts = [[numbers[extent.row] for extent in log.extents] for log in logs[:2000]]
        if not any(len(each) > 1 for each in counts):
            continue
        steps = [bool(above and below in (above + 1, 1)) for each in counts for above, below in zip(each, each[1:])]
        is_complete = all(set(each) == set(range(1, len(each) + 1)) for each in counts)
        restarts = sum(each.count(1) for each in counts)
        if is_complete or (sum(steps) >= 0.8 * len(steps) and restarts >= max(2, 0.6 * len(counts))):
            source.consulted.add(position)
            return numbers
    return None
