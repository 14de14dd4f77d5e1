"""Whether the column taken for the boreholes' ids really names them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from ..errors import InputError
from ..formats.tables import cells
from .find_tables import Table
from .measurements import Measurements

_KIND_OF_HOLE = re.compile(r"(?i)скв\.?|скважина|шурф")


def _counts_rows(labels: Iterable[str], start: int = 1) -> bool:
    return all(label == str(number) for number, label in enumerate(labels, start))


def _not_the_id(table: Table, reason: str) -> InputError:
    return InputError(
        f"{table.label}: no id column: “{table.column('id').heading}” {reason}. "
        "Name the boreholes' own with --column id=HEADER."
    )


def names(table: Measurements) -> list[str]:
    """Each row's id, or an empty string."""
    labels = ["" if cells.is_dash(label) else label for label in table.labels("id")]
    given = set(labels) - {""}
    if given and table.table.column("id").rank >= 0 and all(map(_KIND_OF_HOLE.fullmatch, given)):
        raise _not_the_id(table.table, "holds the kind of hole")
    return labels


def require_more_than_a_counter(table: Table, logs: Sequence[tuple[str, Sequence[float], Mapping[str, float]]]) -> None:
    """A row counter would make every layer a borehole. `logs` holds each one's id, thicknesses and single values."""
    if not _counts_rows(name for name, _, _ in logs) or any(len(thicknesses) != 1 for _, thicknesses, _ in logs):
        return
    if table.column("id").rank < (0 if table.has_position else 1):
        return
    places = [tuple(map(values.get, ("x", "y", "lon", "lat"))) for _, _, values in logs]
    if any(here == below and log[1][0] < 30 for log, here, below in zip(logs, places, places[1:])):
        raise _not_the_id(table, "only counts the rows")


def require_one_join(boreholes: Sequence[Measurements], layers: Sequence[Measurements]) -> None:
    """A GIS layer's “id” is often a counter, through which logs 1, 2, 3… would land on the wrong points."""
    logged = {cells.key(label) for table in layers for label in set(table.labels("id")) if label}
    for table in boreholes if logged else ():
        source = table.table
        if not source.has("id") or source.column("id").rank < 1:
            continue
        own = table.labels("id")
        if logged <= set(map(cells.key, own)) and not (_counts_rows(own) or _counts_rows(own, 0)):
            continue
        for position, heading in source.unrecognised:
            other = [cells.text(row.at(position)) for row in source.rows]
            keys = set(map(cells.key, other))
            if other != own and logged <= keys and len(keys) == len(other) and not _counts_rows(other):
                raise InputError(
                    f"{source.label}: two columns could be id: “{source.column('id').heading}” and “{heading}”, "
                    "which holds the ids of the logs. Choose with --column id=HEADER."
                )
