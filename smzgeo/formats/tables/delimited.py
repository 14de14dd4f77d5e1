"""CSV and other delimited text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator

from ... import limits
from ...errors import InputError
from .encoding import Vocabulary, decode
from .sheet import Sheet

_DELIMITERS = {"\t": "tabs", ";": "“;”", ",": "“,”", "|": "“|”", "  ": "runs of spaces", " ": "spaces"}


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line."""
    lines = (found[0] for found in re.finditer(r"[^\r\n]*(?:\r\n?|\n|$)", text))  # StringIO would copy it all
    if delimiter.startswith(" "):
        yield from enumerate((re.split(delimiter + "+", line.strip()) for line in lines), start=1)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    for record in reader:
        yield number, record
        number = reader.line_num + 1


def _fitness(sample: str, delimiter: str, vocabulary: Vocabulary) -> tuple[int, bool, int]:
    """The most column names that one row yields; then how many rows split alike."""
    try:
        records = [record for _, record in _records(sample, delimiter) if 1 < len(record) < 2000][:300]
    except csv.Error:
        return 0, False, 0
    width, alike = (Counter(map(len, records)).most_common(1) or [(0, 0)])[0]
    names = max((len(set(filter(None, map(vocabulary, record)))) for record in records), default=0)
    # Headers such as "Vs, м/с" split on commas and spaces too, so a tab or semicolon on most rows settles it.
    firm = delimiter in "\t;|" and alike > max(1, min(300, len(sample.split("\n"))) / 3)
    if delimiter.startswith(" "):
        names = min(names, width) - 1
    return names + 100 * firm, not delimiter.startswith(" "), alike


def read_delimited(data: bytes, file: str, encoding: str | None, vocabulary: Vocabulary) -> Sheet:
    text, encoding = decode(data, encoding, file, vocabulary)
    if "\0" in text:
        raise InputError(f"{file}: not a table: it holds binary data. Use CSV, xlsx, xls, ods or a GIS layer.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise InputError(f"{file}: not a table: it is a web page or XML. Save it again as xlsx or CSV.")
    limits.require(max(text.count("\n"), text.count("\r")), limits.ROWS, "rows", file)
    stated = re.match(r'"?sep=([\t;,|])', text)
    delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda each: _fitness(text[:100_000], each, vocabulary))
    limits.require(text.count(delimiter), limits.TABLE_CELLS, "cells", file)
    sheet = Sheet(file, form=f"text in {encoding}, separated by {_DELIMITERS[delimiter]}", delimited=True)
    number = 0
    try:
        for number, record in _records(text, delimiter):
            # An unclosed quote would swallow the rows after it without a sign.
            if any("\n" in cell and _holds_rows(cell, delimiter, len(record)) for cell in record):
                raise InputError(f"{file}, row {number}: a quotation mark is never closed.")
            sheet.add(number, list(record))
    except csv.Error as error:
        raise InputError(f"{file}, row {number + 1}: cannot be read as CSV: {error}") from None
    return sheet


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    return any(line.count(delimiter) >= max(2, width - 1) and re.search(r"\d", line) for line in cell.split("\n")[1:])
