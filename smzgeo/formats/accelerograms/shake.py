"""SHAKE's text: a few lines of header, then rows of samples in g that may each end with the row's number."""

from __future__ import annotations

import re

from .. import header_words
from . import columns
from .number_rows import split
from .record import Component, Source

_COUNT_AND_STEP = re.compile(r"(?im)^\s{0,20}(\d{2,9})[ \t,]{1,20}(0?\.\d{1,9})[ \t,]{1,20}[^\d\s.+-]")
_FORTRAN_FORMAT = re.compile(r"(?i)\(\d{1,2}[EF]\d{1,2}\.\d")


def recognises(source: Source) -> bool:
    return any("no. of points" in line.casefold() or _FORTRAN_FORMAT.search(line) for line in source.lines[:10])


def read(source: Source) -> list[Component]:
    table = split(source.lines, source.file)
    header = "\n".join(table.header)
    promise = columns.Promise(header_words.sample_count(header), header_words.time_step(header))
    if promise.samples is None and (bare := _COUNT_AND_STEP.search(header)):
        promise = columns.Promise(int(bare[1]), float(bare[2]))
    if promise.samples is None:
        return columns.read(source)
    if all(len(row) > 1 and row[-1] == number for number, row in enumerate(table.rows, start=1)):
        table = table._replace(rows=[row[:-1] for row in table.rows])
    return columns.read_table(table, promise, source.file)
