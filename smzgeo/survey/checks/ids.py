"""Whether the column taken for the boreholes' ids really names them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ...errors import InputError
from ...formats.tables import cells
from ...language import Text
from ..headers import HOLE_RANK
from ..records import Record
from ..table import Table

_KIND_OF_HOLE = re.compile(r"(?i)скв\.?|скважина|шурф")
_WORD_FOR_A_HOLE = re.compile(
    r"(?i)^((скважина|скв|borehole|boring|well|hole)[\s._№#-]*|[№#]\s*)?((bh|с|c)[\s._-]*(?=\d))?"
)


def bare(label: str) -> str:
    """What ids share when only one of them says that it is a borehole.

    >>> bare("Скв. № 12") == bare("С-12") == bare("12") != bare("Ш-12")
    True
    """
    return cells.key(_WORD_FOR_A_HOLE.sub("", label) or label)


def _counts_rows(labels: Iterable[str], start: int = 1) -> bool:
    return all(label == str(number) for number, label in enumerate(labels, start))


def require_names(table: Table, labels: Iterable[str]) -> None:
    given = set(labels) - {""}
    if given and not table.column("id").is_chosen and all(map(_KIND_OF_HOLE.fullmatch, given)):
        raise InputError(
            Text(
                "{table}: no id column: “{column}” holds the kind of hole. Name the boreholes' own with "
                "{--column:id=HEADER}.",
                table=table.label,
                column=table.column("id").heading,
            )
        )


def require_more_than_a_counter(table: Table, records: Sequence[Record]) -> None:
    """A row counter would make every layer a borehole."""
    if any(len(record.strata) != 1 for record in records) or not _counts_rows(record.id for record in records):
        return
    column = table.column("id")
    if column.is_chosen or (column.rank == HOLE_RANK and not table.has_position):
        return
    places = [tuple(map(record.values.get, ("x", "y", "lon", "lat"))) for record in records]
    if any(
        here == below and record.strata[0].thickness < 30 for record, here, below in zip(records, places, places[1:])
    ):
        raise InputError(
            Text(
                "{table}: no id column: “{column}” only counts the rows. Name the boreholes' own with "
                "{--column:id=HEADER}.",
                table=table.label,
                column=column.heading,
            )
        )


def require_one_join(boreholes: Sequence[Table], layers: Sequence[Table]) -> None:
    """A GIS layer's “id” is often a counter, through which logs 1, 2, 3… would land on the wrong points."""
    doubtful = [table for table in boreholes if table.has("id") and table.column("id").rank > HOLE_RANK]
    logged = {bare(label) for table in layers for label in table.ids()} if doubtful else set()
    for table in doubtful if logged else ():
        own = [cells.text(cell) for cell in table.cells_at(table.column("id").position)]
        if logged <= set(map(bare, own)) and not (_counts_rows(own) or _counts_rows(own, 0)):
            continue
        for position, heading in table.unrecognised:
            other = [cells.text(cell) for cell in table.cells_at(position)]
            keys = list(map(bare, other))
            names_the_logs = logged <= set(keys) and len(set(keys)) == len(keys)
            if names_the_logs and keys != list(map(bare, own)) and not _counts_rows(other):
                raise InputError(
                    Text(
                        "{table}: two columns could be id: “{first}” and “{second}”, which holds the ids of the "
                        "logs. Choose with {--column:id={second}} or {--column:id={first}}.",
                        table=table.label,
                        first=table.column("id").heading,
                        second=heading,
                    )
                )
