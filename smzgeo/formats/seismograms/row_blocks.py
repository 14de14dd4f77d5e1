"""A header and then even rows of numbers, as in SAF and plain text. Days of them are read a block at a time."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from ... import limits
from ...arrays import Array
from ...errors import InputError
from ...language import Text
from ..number_text import OPENING_ROWS, spoilt_row_in, value_of
from ..tables import cells
from .trace import MOST_SAMPLES, Damage

HEAD_BYTES = 65_536
_BLOCK_CHARACTERS = 1 << 20
_LONGEST_ROW = 2000


class Layout(NamedTuple):
    encoding: str
    header: list[str]  # the lines above the numbers
    decimal_comma: bool
    opening: list[list[float]]  # the rows within the file's first bytes

    @property
    def width(self) -> int:
        return len(self.opening[0])


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1251"  # only the header's wording is at stake
    return "utf-8-sig"


def _spaced(text: str, decimal_comma: bool) -> str:
    """With nothing but spaces between the numbers, and points in them."""
    text = text.replace(",", "." if decimal_comma else " ")
    for mark in ';"|\xa0\x1a':
        text = text.replace(mark, " ")
    if "#" in text:  # a spreadsheet's #N/A must not pass for a comment
        text = re.sub(r"#\S+", lambda word: "?" if cells.is_error(word[0]) else word[0], text)
    return text.replace("−", "-")


def _numbers(spaced_line: str) -> list[float] | None:
    """None if it is not a row of samples. Recorders write NaN for a missing one."""
    words = spaced_line[:_LONGEST_ROW].partition("#")[0].split()
    values = [np.nan if word.lower().lstrip("+-") == "nan" else value_of(word) for word in words]
    return None if None in values else [value for value in values if value is not None]


def _has_decimal_commas(lines: list[str]) -> bool:
    """Commas are decimal where something else parts the numbers."""
    body = "\n".join(line.strip() for line in lines if "#" not in line)
    return "." not in body and bool(re.search(r"\d,\d", body) and re.search(r'\d"?[;\t| ]+"?[-+−\d]', body))


def layout_of(head: bytes, most_rows: int = 50) -> Layout | None:
    """How a text is laid out, from its first bytes. The numbers begin with the first three rows of equal width."""
    encoding = _encoding(head)
    lines = re.split(r"\r\n?|\n", head.decode(encoding, "replace"))
    lines = lines[:-1] if len(lines) > 1 else []  # the last may be cut
    decimal_comma = _has_decimal_commas(lines[-20:][len(lines[-20:]) // 2 :])
    opening: list[list[float]] = []
    first = 0
    for index, line in enumerate(lines):
        row = _numbers(_spaced(line, decimal_comma))
        if row is None or (row and opening and len(row) != len(opening[0])):
            if len(opening) >= OPENING_ROWS:
                break
            opening = []
        if row:
            first = first if opening else index
            opening.append(row)
        if len(opening) == most_rows:
            break
    return Layout(encoding, lines[:first], decimal_comma, opening) if len(opening) >= OPENING_ROWS else None


def _bad_row(name: str, number: int, width: int) -> InputError:
    message = Text("{file}, row {row}: expected {width} numbers, as on the other rows.")
    return InputError(message.format(file=name, row=number, width=width))


def spoilt_start(layout: Layout, name: str) -> list[Damage]:
    """A spoilt row among the first few passes for the header's last line."""
    row = spoilt_row_in(layout.header, layout.width, lambda line: _spaced(line, layout.decimal_comma).split())
    message = Text("{file}, row {row}: is not a whole row of numbers, so the record was taken to begin under it.")
    return [Damage("damaged", message.format(file=name, row=row))] if row else []


def _parsed(block: str, layout: Layout, name: str, first_row: int) -> Array:
    lines = _spaced(block, layout.decimal_comma).split("\n")
    if not any(line.partition("#")[0].strip() for line in lines):
        return np.empty((0, layout.width))
    try:
        rows = np.loadtxt(lines, ndmin=2)
        if rows.shape[1] == layout.width:
            return rows
    except ValueError:
        pass
    sound = []
    for number, row in enumerate(map(_numbers, lines), first_row):
        if row is None or len(row) not in (0, layout.width):
            raise _bad_row(name, number, layout.width)
        sound += row
    return np.reshape(sound, (-1, layout.width))


def _blocks(file: BinaryIO, layout: Layout, name: str) -> Iterator[Array | None]:
    """The rows under the header, a block at a time. None stands for a last row that was cut off."""
    file.seek(0)
    text = io.TextIOWrapper(file, layout.encoding, errors="replace")
    try:
        for _ in layout.header:
            text.readline()
        row, rest = len(layout.header) + 1, ""
        while block := text.read(_BLOCK_CHARACTERS):
            whole, _, rest = (rest + block).rpartition("\n")
            yield _parsed(whole, layout, name, row)
            row += block.count("\n")
            if len(rest) > _LONGEST_ROW:
                raise _bad_row(name, row, layout.width)
        last = _numbers(_spaced(rest, layout.decimal_comma))
        if last != []:
            yield np.array([last]) if last and len(last) == layout.width else None
    finally:
        text.detach()


def _narrowed(values: Array) -> Array:
    """Counts take half the memory as integers."""
    is_whole = (np.abs(values) < 2**31).all() and (values == np.rint(values)).all()
    return values.astype(np.int32 if is_whole else float)


def read_columns(file: BinaryIO, layout: Layout, name: str) -> tuple[list[Array], bool]:
    """The columns, and whether the last row was cut off."""
    pieces: list[list[Array]] = [[] for _ in range(layout.width)]
    count, is_cut = 0, False
    for rows in _blocks(file, layout, name):
        if rows is None:
            is_cut = True
            continue
        count += rows.size
        limits.require(count, MOST_SAMPLES, limits.OF_SAMPLES, name)
        for own, values in zip(pieces, rows.T):
            own.append(_narrowed(values))
    # One column is joined at a time, and its pieces let go, so that the record is never held twice.
    return [np.concatenate(pieces.pop(0) or [np.empty(0)]) for _ in range(layout.width)], is_cut
