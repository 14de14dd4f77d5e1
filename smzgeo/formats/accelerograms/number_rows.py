"""An accelerogram's rows of numbers, which may be ragged or labelled, and where the header above them ends."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ... import limits
from ...errors import InputError
from ...language import Text
from ..number_text import NAMED_VALUE, OPENING_ROWS, spoilt_row_in, value_of
from ..tables import cells

_RUN_TOGETHER = re.compile(r"(?<=\d)-(?=\d*\.)")  # fixed-width Fortran output leaves no space before a minus sign
_LONGEST_HEADER = 200  # lines
OF_NUMBERS = Text("numbers", context="counted")


def not_numbers(file: str, number: int, line: str) -> InputError:
    shown = " ".join(line.split())[:40]
    if not shown.isprintable() or "\ufffd" in shown:
        return InputError(Text("{file}, row {row}: is not a row of numbers.", file=file, row=number))
    return InputError(Text("{file}, row {row}: “{text}” is not a row of numbers.", file=file, row=number, text=shown))


def stream(lines: Iterable[str], first_row: int, file: str, width: int | None = None) -> list[float]:
    """The numbers of these lines in reading order: parted by spaces, or in fields of a fixed `width`."""
    samples: list[float] = []
    for number, line in enumerate(lines, start=first_row):
        line = line.rstrip()
        if width:
            words = [line[at : at + width].strip() for at in range(0, len(line), width)]
        else:
            words = _RUN_TOGETHER.sub(" -", line).split()
        for word in words:
            value = value_of(word)
            if value is None or (width and len(line) % width):
                raise not_numbers(file, number, line)
            samples.append(value)
        limits.require(len(samples), 2 * limits.MOTION_SAMPLES, OF_NUMBERS, file)
    return samples


class Layout(NamedTuple):
    """How the rows are written, judged by the last of them."""

    decimal_comma: bool
    delimiter: str | None  # None for spaces
    labelled: tuple[int, ...] = ()  # the columns that hold text on every row

    def fields(self, line: str) -> list[str]:
        line = line.replace('","', ";").replace('"', "")
        if self.decimal_comma:
            line = re.sub(r"(?<=\d),(?=\d)", ".", line)
        if self.delimiter:
            return [field.strip() for field in line.split(self.delimiter)]
        return _RUN_TOGETHER.sub(" -", line).replace(",", " ").split()

    def numbers(self, line: str) -> list[float] | None:
        """None if the line is not a row of data."""
        fields = self.fields(line)
        if self.delimiter and len(fields) == 1:
            fields = self._replace(delimiter=None).fields(line)
        values = [value_of(field) for column, field in enumerate(fields) if field and column not in self.labelled]
        if not values and any(fields):
            return None
        return None if None in values else [value for value in values if value is not None]


def _layout(lines: list[str]) -> Layout:
    filled = [line.strip() for line in lines[-2000:] if line.strip(' \t;,"') and not line.lstrip().startswith("#")]
    tail = [line[:2000].replace('","', ";") for line in filled[max(len(filled) // 2, len(filled) - 200) :]]
    # Where commas part the fields, an integer may stand on either side of one, but then points stand elsewhere.
    has_points = any(re.search(r"(?<![\d.])\d*\.\d+(?![\d.])", line) for line in tail)
    decimal_comma = not has_points and any(re.search(r"\d,\d", line) for line in tail)
    marks = ";\t" if decimal_comma else ";\t,"
    delimiter = next((mark for mark in marks if sum(mark in line for line in tail) > len(tail) / 2), None)
    layout = Layout(decimal_comma, delimiter)
    rows = [layout.fields(line) for line in tail]
    texts = Counter(column for row in rows for column, field in enumerate(row) if field and value_of(field) is None)
    numeric = {column for row in rows for column, field in enumerate(row) if value_of(field) is not None}
    return layout._replace(labelled=tuple(sorted(set(texts) - numeric)))


class Table(NamedTuple):
    header: list[str]
    rows: list[list[float]]
    row_numbers: list[int]  # in the file
    layout: Layout
    labels: set[tuple[str, ...]]  # the first few of the different texts that stand beside the numbers


def split(lines: list[str], file: str) -> Table:
    layout = _layout(lines)
    header: list[str] = []
    rows: list[list[float]] = []
    row_numbers: list[int] = []
    labels: set[tuple[str, ...]] = set()
    count = 0
    for number, line in enumerate(lines, start=1):
        values = layout.numbers(line)
        in_header = len(rows) < OPENING_ROWS and number <= _LONGEST_HEADER
        if values and layout.labelled:
            fields = layout.fields(line)
            label = tuple(fields[column] for column in layout.labelled if column < len(fields) and fields[column])
            if in_header and (line.lstrip().startswith("#") or NAMED_VALUE.search(" ".join(label))):
                values = None  # such as "dt= 0.01" over rows of a name and a number
            elif label and len(labels) < 100:
                labels.add(label)
        if values is None and in_header:
            header, rows, row_numbers, labels = lines[:number], [], [], set()
        elif values is None and (not line.lstrip().startswith("#") or cells.is_error(layout.fields(line)[0])):
            raise not_numbers(file, number, line)
        elif values:
            rows.append(values)
            row_numbers.append(number)
            count += len(values)
            limits.require(count, 8 * limits.MOTION_SAMPLES, OF_NUMBERS, file)
    return Table([line[:500] for line in header], rows, row_numbers, layout, labels)


def require_clean_start(table: Table, file: str) -> None:
    """A spoilt row among the first few must not pass for the end of the header, and be dropped with those above."""
    if len(table.rows) < OPENING_ROWS:
        return

    def samples_in(line: str) -> list[str]:
        fields = enumerate(table.layout.fields(line))
        return [field for column, field in fields if field and column not in table.layout.labelled]

    if row := spoilt_row_in(table.header, len(table.rows[OPENING_ROWS - 1]), samples_in):
        raise not_numbers(file, row, table.header[row - 1])
