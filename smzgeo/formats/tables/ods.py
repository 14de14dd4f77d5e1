"""OpenDocument spreadsheets."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable

from ... import limits
from .sheet import Cell, Sheet, date_cell
from .zipped_xml import Part

_CELLS = ("table-cell", "covered-table-cell")


class _Content(Part):
    def __init__(self, file: str) -> None:
        self.file = file
        self.sheets: list[Sheet] = []
        self.sheet = Sheet(file)
        self.number, self.repeats, self.column = 1, 1, 0
        self.cells: list[Cell] = []
        self.attributes: dict[str, str] = {}
        self.pieces: list[str] = []
        self.merges: list[tuple[int, int, int]] = []
        self.in_comment = False
        self.style = ""
        self.hidden_styles: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.attributes, self.pieces = attributes, []
        elif tag == "p" and not self.in_comment:
            self.pieces.append(" ")
            self.text = self.pieces
        elif tag in ("s", "line-break", "tab"):
            self.pieces.append(" ")
        elif tag == "annotation":
            self.in_comment = True
        elif tag == "table-row":
            self.cells, self.column = [], 0
            self.repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "table":
            self.sheet = Sheet(
                self.file, attributes.get("table:name", ""), form="ods", cell_count=self.sheet.cell_count
            )
            self.number, self.merges = 1, []
            self.sheet.hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append(self.sheet)

    def end(self, tag: str) -> None:
        if tag == "p":
            self.text = None
        elif tag == "annotation":
            self.in_comment = False
        elif tag in _CELLS:
            repeats = max(1, int(self.attributes.get("table:number-columns-repeated", 1)))
            if tag == "table-cell" and (value := self._value()) is not None:
                limits.require(self.column + repeats, 16_384, "columns", self.sheet.label)
                self.cells += [None] * (self.column - len(self.cells)) + [value] * repeats
                if (spanned := int(self.attributes.get("table:number-rows-spanned", 1))) > 1:
                    self.merges.append((self.number, self.number + spanned - 1, self.column))
            self.column += repeats
        elif tag == "table-row":
            if self.cells and not self.sheet.hidden:
                limits.require(len(self.sheet.rows) + self.repeats, limits.ROWS, "rows", self.sheet.label)
                total = self.sheet.cell_count + self.repeats * len(self.cells)
                limits.require(total, limits.TABLE_CELLS, "cells", self.sheet.label)
                for offset in range(self.repeats):
                    self.sheet.add(self.number + offset, self.cells)
            self.number += self.repeats
        elif tag == "table":
            self.sheet.fill_down(self.merges)

    def _value(self) -> Cell:
        kind, shown = self.attributes.get("office:value-type"), "".join(self.pieces).strip()
        if kind in ("float", "percentage", "currency") and not re.fullmatch(r"0\d+|#.*[!?A]", shown):
            return float(self.attributes["office:value"])
        if kind in ("date", "time"):
            return date_cell(self.attributes.get("office:date-value", shown))
        return shown or self.attributes.get("office:string-value") or None


def read_ods(archive: zipfile.ZipFile, file: str, check: Callable[[], None]) -> list[Sheet]:
    content = _Content(file)
    content.parse(archive, "content.xml", file, check)
    return content.sheets
