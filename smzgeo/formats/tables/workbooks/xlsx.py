"""Excel workbooks (xlsx, xlsm). Why no library reads them is measured in benchmarks/workbooks.py."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from .... import limits
from ..appearance import Corrected, typed_text, uncalculated
from ..sheet import Sheet, date_cell
from .visible import Merge, SheetBuilder, Stored
from .xlsx_parts import (
    Drawing,
    Listing,
    Relation,
    RichText,
    SharedStrings,
    StringPart,
    Style,
    Styles,
    is_on,
    relations,
    unescaped,
)
from .zipped_xml import Attributes, Package

# Dragged this thin, a row or a column shows nothing: points, and characters.
_THINNEST_ROW, _THINNEST_COLUMN = 1.0, 0.2
_USUAL_STYLE = Style()


class _Book(NamedTuple):
    strings: list[str | RichText]
    styles: dict[str, Style]
    awaits_calculation: bool  # written by a program that stores 0 for each formula


@lru_cache(maxsize=limits.COLUMNS)
def _column(letters: str) -> int:
    letters = letters.replace("$", "").upper()
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"bad cell address {letters[:20]}")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1


def _address(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :] or 0), _column(letters)


class _Worksheet(StringPart):
    def __init__(self, builder: SheetBuilder, book: _Book) -> None:
        super().__init__()
        self._builder, self._book = builder, book
        self._row, self._column = 0, -1
        self._cell: Attributes = {}
        self._stored: list[str] = []
        self._is_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._stored, self._is_formula = attributes, [], False
            if "r" in attributes:
                row, self._column = _address(attributes["r"])
                self._row = row or self._row
            else:
                self._column += 1
        elif tag == "v":
            self.text = self._stored
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if is_on(attributes.get("hidden")) or float(attributes.get("ht", math.inf)) < _THINNEST_ROW:
                self._builder.sheet.spend(1)
                self._builder.hidden_rows.add(self._row)
        elif tag == "col":
            self._start_column(attributes)
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            (top, left), (bottom, right) = map(_address, attributes["ref"].split(":"))
            self._builder.merge(Merge(top, bottom, left, right))
        else:
            super().start(tag, attributes)

    def _start_column(self, attributes: Attributes) -> None:
        is_thin = is_on(attributes.get("customWidth")) and float(attributes.get("width", math.inf)) < _THINNEST_COLUMN
        if is_on(attributes.get("hidden")) or is_thin:
            columns = range(max(0, int(attributes["min"]) - 1), min(int(attributes["max"]), limits.COLUMNS))
            self._builder.sheet.spend(len(columns))
            self._builder.hidden_columns.update(columns)

    def end(self, tag: str) -> None:
        if tag == "v":
            self.text = None
        elif tag != "c":
            super().end(tag)
        else:
            style = self._book.styles.get(self._cell.get("s", "0"), _USUAL_STYLE)
            value = self._value(style)
            if value is not None and style.format.is_blank and isinstance(value, float):
                self._builder.put_unseen(self._row, self._column)
            elif value is not None:
                self._builder.put(self._row, self._column, value)

    def _value(self, style: Style) -> Stored:
        value = self._content(style)
        if isinstance(value, RichText):
            return value.shown(style.is_struck)
        if style.is_struck and value is not None and str(value).strip():
            return Corrected(None)
        return value

    def _content(self, style: Style) -> Stored | RichText:
        stored, kind = "".join(self._stored), self._cell.get("t", "n")
        if self.runs:  # some programs write an inline string's value twice
            inline = self.take_string()
            if kind == "inlineStr" or not stored:
                return inline
        if not stored.strip():
            return uncalculated() if self._is_formula and kind != "str" else None
        if kind == "n":
            if self._is_formula and self._book.awaits_calculation and stored == "0":
                return uncalculated()
            number = float(stored)
            return number if style is _USUAL_STYLE and math.isfinite(number) else style.format.shown(number)
        if kind == "s":
            if not stored.strip().isdigit():
                raise ValueError("bad index of a string")
            return self._book.strings[int(stored)]
        if kind == "d":
            return date_cell(stored.partition("T00:00:00")[0])
        if kind == "b":
            return "TRUE" if is_on(stored) else "FALSE"
        return typed_text(unescaped(stored))


def _part(package: Package, related: list[Relation], kind: str, usual: str) -> str | None:
    """Some programs leave a part out of the relationships, or name one that they do not write."""
    names = [*(each.part for each in related if each.kind == kind), usual]
    return next((name for name in names if name in package), None)


def _book(package: Package, related: list[Relation], calculation: list[Attributes]) -> _Book:
    strings, styles = SharedStrings(package.file), Styles()
    if part := _part(package, related, "sharedStrings", "xl/sharedStrings.xml"):
        package.parse(part, strings)
    if part := _part(package, related, "styles", "xl/styles.xml"):
        package.parse(part, styles)
    return _Book(strings.strings, styles.unusual(), any(is_on(each.get("fullCalcOnLoad")) for each in calculation))


def _text_boxes(package: Package, worksheet: str) -> list[str]:
    drawing = Drawing()
    for relation in relations(package, worksheet):
        if relation.kind == "drawing" and relation.part in package:
            package.parse(relation.part, drawing)
    return drawing.texts


def read_xlsx(package: Package) -> list[Sheet]:
    workbook = _part(package, relations(package, ""), "officeDocument", "xl/workbook.xml")
    if workbook is None or workbook.endswith(".bin"):
        raise ValueError("xlsb" if workbook else "ZIP")
    related = relations(package, workbook)
    parts = {relation.id: relation.part for relation in related}
    listed = Listing(package, workbook, "sheet", "calcPr").found
    book = _book(package, related, listed["calcPr"])
    sheets: list[Sheet] = []
    for entry in listed["sheet"]:
        builder = SheetBuilder(package.file, unescaped(entry["name"]), "xlsx", sheets)
        builder.sheet.hidden = entry.get("state", "visible") != "visible"
        if not builder.sheet.hidden:
            part = parts.pop(entry["id"])
            package.parse(part, _Worksheet(builder, book))
            builder.text_boxes += _text_boxes(package, part)
        sheets.append(builder.finish())
    return sheets
