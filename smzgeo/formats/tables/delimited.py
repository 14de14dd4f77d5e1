"""CSV and other delimited text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ... import limits
from ...errors import InputError
from ...language import Text
from . import cautions
from .appearance import RAISED_AFTER_DIGIT, typed_text
from .encoding import Vocabulary, decode
from .sheet import Cell, Row, Sheet

_FORMS = {
    "\t": Text("text in {encoding}, separated by tabs"),
    ";": Text("text in {encoding}, separated by “;”"),
    ",": Text("text in {encoding}, separated by “,”"),
    "|": Text("text in {encoding}, separated by “|”"),
    "  ": Text("text in {encoding}, separated by runs of spaces"),
    " ": Text("text in {encoding}, separated by spaces"),
}
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 100_000, 300
_CHUNK = 1 << 20
# Numbers, alone or after a short id: most of a file's cells, and slow to look up among the headers.
_NO_HEADER = re.compile(r"[-+\d\s.,;|]*|\w{1,8}([\s,;|]+[-+]?[\d.]+){3,}")


class _Fitness(NamedTuple):
    """Of a delimiter, weightiest first."""

    is_firm: bool
    names: int  # the most column names that one row yields
    is_visible: bool
    alike: int  # rows that split into the same number of cells


def _lines(text: str) -> Iterator[str]:
    """With their ends, a stretch at a time: StringIO would copy it all."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        yield from re.findall(r"[^\r\n]+(?:\r*\n|\r)?|\r*\n|\r", text[start:end])
        start = end


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each record with the number of its first line, and whether it runs over several."""
    if delimiter.startswith(" "):
        gap = re.compile(delimiter + "+")
        yield from ((number, gap.split(line.strip()), False) for number, line in enumerate(_lines(text), start=1))
        return
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    for record in reader:
        yield number, record, reader.line_num > number
        number = reader.line_num + 1


def _is_spaced_numbers(record: list[str]) -> bool:
    numbers = sum(re.fullmatch(r"[-+−]?\d*[.,]?\d+", cell) is not None for cell in record)
    return numbers > max(1, sum(cell.endswith(",") for cell in record))


def _names_in(record: list[str], vocabulary: Vocabulary) -> int:
    words = (cell for cell in record if not _NO_HEADER.fullmatch(cell))
    return len(set(filter(None, map(vocabulary, words))))


def _fitness(sample: str, delimiter: str, vocabulary: Vocabulary) -> _Fitness:
    try:
        filled = list(
            islice((record for _, record, _ in _records(sample, delimiter) if any(record)), 10 * _SAMPLE_ROWS)
        )
    except csv.Error:
        return _Fitness(False, 0, False, 0)
    records = [record for record in filled if 1 < len(record) < 2000][:_SAMPLE_ROWS]
    width, alike = (Counter(map(len, records)).most_common(1) or [(0, 0)])[0]
    names = max((_names_in(record, vocabulary) for record in records), default=0)
    if not delimiter.startswith(" "):
        # Headers such as "Vs, м/с" split on commas and spaces too, so a tab or semicolon on most rows settles it.
        is_firm = delimiter != "," and alike > max(1, min(_SAMPLE_ROWS, sample.count("\n") + 1) / 3)
        return _Fitness(is_firm, names, True, alike)
    # Spaces part the words of any header, so they count only if they also part the numbers under it.
    if not any(map(_is_spaced_numbers, records)):
        return _Fitness(False, -1, False, alike)
    return _Fitness(False, min(names, width) - 1, False, alike)


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    lines = re.split("[\r\n]", cell)[1:]
    return any(line.count(delimiter) >= max(2, width - 1) and re.search(r"\d", line) for line in lines)


def _require_text(text: str, file: str) -> None:
    if "\0" in text:
        message = Text("{file}: not a table: it holds binary data. Use CSV, xlsx, xls, ods or a GIS layer.", file=file)
        raise InputError(message)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise InputError(Text("{file}: not a table: it is a web page or XML. Save it again as xlsx or CSV.", file=file))


def _read_rows(text: str, delimiter: str, sheet: Sheet) -> None:
    number = 0
    try:
        for number, record, is_long in _records(text, delimiter):
            # An unclosed quote would swallow the rows after it without a sign.
            if is_long and any(_holds_rows(cell, delimiter, len(record)) for cell in record):
                message = Text("{file}, row {row}: a quotation mark is never closed.", file=sheet.file, row=number)
                raise InputError(message)
            cells: list[Cell] = [cell.strip() or None for cell in record]
            while cells and cells[-1] is None:
                cells.pop()
            if cells:
                sheet.rows.append(Row(number, cells))
    except csv.Error as error:
        message = Text(
            "{file}, row {row}: cannot be read as CSV: {cause}", file=sheet.file, row=number + 1, cause=error
        )
        raise InputError(message) from None


def read_delimited(data: bytes, file: str, encoding: str | None, vocabulary: Vocabulary) -> Sheet:
    text, encoding = decode(data, encoding, file, vocabulary)
    _require_text(text, file)
    text = text.replace("\u200b", "").replace("\ufeff", "")
    limits.require(max(text.count("\n"), text.count("\r")), limits.ROWS, limits.OF_ROWS, file)
    if stated := re.match(r'"?sep=([\t;,|])', text):
        delimiter = stated[1]
    else:
        delimiter = max(_FORMS, key=lambda each: _fitness(text[:_SAMPLE_CHARACTERS], each, vocabulary))
    sheet = Sheet(file, form=str(_FORMS[delimiter].format(encoding=encoding)), delimited=True)
    sheet.spend(text.count(delimiter))
    _read_rows(text, delimiter, sheet)
    if not text.isascii() and RAISED_AFTER_DIGIT.search(text):
        for row in sheet.rows:
            row.cells[:] = [typed_text(cell) if isinstance(cell, str) else cell for cell in row.cells]
        sheet.cautions += cautions.footnotes(sheet)
    return sheet
