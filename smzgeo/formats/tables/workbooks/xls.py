"""Excel 97–2003 workbooks, through xlrd."""

from __future__ import annotations

import io
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..appearance import Corrected, Font, NumberFormat, Run, number_format, rich_text, uncalculated
from ..sheet import Sheet
from .visible import Merge, SheetBuilder, Stored
from .xlsx_parts import BUILT_IN_FORMATS

try:
    import xlrd
except ImportError:  # a QGIS without it
    from ....bundled import xlrd

_THINNEST_ROW, _THINNEST_COLUMN = 20, 50  # twentieths of a point, and 256ths of a character
_SHIFTS = {1: 1, 2: -1}
_BOF, _EOF, _SHEET, _FORMULA, _OBJECT, _TEXT_OBJECT, _CONTINUE = 0x809, 0x0A, 0x85, 0x06, 0x5D, 0x1B6, 0x3C
_COMMENT = 0x19  # a kind of object
_NO_RESULT = b"\x03\0\0\0\0\0\xff\xff"
_JOIN_TOKEN = b"\x08"
_EMPTY_TEXT_TOKENS = (b"\x17\0\0", b"\x17\0\x01")


@dataclass
class _Extras:
    """What xlrd passes over in a sheet."""

    text_boxes: list[str] = field(default_factory=list)
    formulas: list[tuple[int, int]] = field(default_factory=list)  # rows and columns, from 0
    lost_texts: list[tuple[int, int]] = field(default_factory=list)  # LibreOffice may store joined text as 0
    is_calculated: bool = False  # some formula has a result, or could rightly have none


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Of one sheet, or of the book's opening part, without those of the charts within it."""
    depth = 0
    while start + 4 <= len(stream):
        code, size = struct.unpack_from("<HH", stream, start)
        if code == _BOF:
            depth += 1
        elif code == _EOF:
            depth -= 1
        if depth <= 0:
            return
        if depth == 1:
            yield code, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _extras_of(stream: bytes, start: int) -> _Extras:
    extras, is_comment, awaits_text = _Extras(), False, False
    for code, data in _records(stream, start):
        if code == _FORMULA:
            row, column, result, tokens = *struct.unpack_from("<HH", data), data[6:14], data[22:]
            extras.formulas.append((row, column))
            if not any(result) and tokens.endswith(_JOIN_TOKEN):
                extras.lost_texts.append((row, column))
            if result != _NO_RESULT or any(token in tokens for token in _EMPTY_TEXT_TOKENS):
                extras.is_calculated = True
        elif code == _OBJECT:
            is_comment = data[4:5] == bytes([_COMMENT])
        elif code == _CONTINUE and awaits_text:
            extras.text_boxes.append(data[1:].decode("utf-16-le" if data[0] else "latin-1", "replace"))
        awaits_text = code == _TEXT_OBJECT and not is_comment and any(data[10:12])
    return extras


def _extras(data: bytes, book: Any) -> list[_Extras]:
    """For each worksheet."""
    stream = None
    if book.biff_version >= 80 and data.startswith(xlrd.compdoc.SIGNATURE):
        stream = xlrd.compdoc.CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook")
    if not stream:
        return [_Extras() for _ in range(book.nsheets)]
    listed = [struct.unpack_from("<IBB", entry) for code, entry in _records(stream, 0) if code == _SHEET]
    return [_extras_of(stream, start) for start, _, kind in listed if kind == 0]


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index] if index < len(book.font_list) else None
    return Font(bool(font.struck_out), _SHIFTS.get(font.escapement, 0)) if font else Font()


def _format(book: Any, key: int) -> NumberFormat:
    stated = book.format_map.get(key)
    return (
        number_format(stated.format_str) if stated and stated.format_str else BUILT_IN_FORMATS.get(key, NumberFormat())
    )


def _text(book: Any, text: str, font: Font, changes: list[tuple[int, int]]) -> Stored:
    """`changes` has the place in the text at which each further font starts."""
    starts = [0, *(start for start, _ in changes), len(text)]
    fonts = [font, *(_font(book, index) for _, index in changes)]
    return rich_text([Run(text[start:end], each) for start, end, each in zip(starts, starts[1:], fonts)])


def _read_cells(book: Any, page: Any, builder: SheetBuilder, check: Callable[[], None]) -> None:
    styles = [(_format(book, style.format_key), _font(book, style.font_index)) for style in book.xf_list]
    for row in range(page.nrows):
        check()
        for column, cell in enumerate(page.row(row)):
            if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            shown_as, font = styles[cell.xf_index]
            value: Stored
            if cell.ctype == xlrd.XL_CELL_TEXT:
                value = _text(book, cell.value, font, page.rich_text_runlist_map.get((row, column), []))
            elif font.is_struck:
                value = Corrected(None)
            elif cell.ctype == xlrd.XL_CELL_ERROR:
                value = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = "TRUE" if cell.value else "FALSE"
            elif shown_as.is_blank:
                builder.put_unseen(row + 1, column)
                continue
            else:
                value = shown_as.shown(float(cell.value))
            builder.put(row + 1, column, value)


def _read_layout(page: Any, builder: SheetBuilder) -> None:
    for row, about in page.rowinfo_map.items():
        if about.hidden or (about.height_mismatch and about.height < _THINNEST_ROW):
            builder.hidden_rows.add(row + 1)
    for column, about in page.colinfo_map.items():
        if about.hidden or about.width < _THINNEST_COLUMN:
            builder.hidden_columns.add(column)
    for top, below, left, beyond in page.merged_cells:
        builder.merge(Merge(top + 1, below, left, beyond - 1))


def read_xls(data: bytes, file: str, check: Callable[[], None]) -> list[Sheet]:
    settings = {"logfile": io.StringIO(), "formatting_info": True, "ragged_rows": True, "on_demand": True}
    book = xlrd.open_workbook(file_contents=data, **settings)
    if book.codepage is None and book.biff_version < 80:  # 1C writes Excel 95 without naming its code page
        book = xlrd.open_workbook(file_contents=data, encoding_override="cp1251", **settings)
    extras = _extras(data, book)
    is_calculated = any(each.is_calculated for each in extras)
    sheets: list[Sheet] = []
    for index in range(book.nsheets):
        page = book.sheet_by_index(index)
        builder = SheetBuilder(file, page.name, "xls", sheets)
        builder.sheet.hidden = bool(page.visibility)
        if not page.visibility:
            _read_cells(book, page, builder, check)
            _read_layout(page, builder)
            builder.text_boxes += extras[index].text_boxes
            for row, column in extras[index].lost_texts if is_calculated else extras[index].formulas:
                builder.put(row + 1, column, uncalculated())
        sheets.append(builder.finish())
        book.unload_sheet(index)
    return sheets
