"""Excel workbooks (xlsx, xlsm). Read here because QGIS ships no library for them."""

from __future__ import annotations

import datetime
import posixpath
import re
import zipfile
from collections.abc import Callable

from ... import limits
from .sheet import Cell, Sheet, date_cell
from .zipped_xml import Part

_DATE_FORMATS = {*range(14, 23), *range(45, 48)}


def formatted(number: float, code: str) -> Cell:
    """A number as its format shows it, where that changes its meaning: a date, or an id like 007."""
    if re.fullmatch("0{2,}", code) and number.is_integer() and 0 <= number < 10 ** (len(code) - 1):
        return f"{int(number):0{len(code)}d}"
    if re.search("[dmyhs]", re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].|general', "", code.lower())):
        inside = 0 <= number < 2_900_000
        return date_cell(datetime.date(1899, 12, 30) + datetime.timedelta(int(number)) if inside else number)
    return number


class _Listing(Part):
    """The attributes of the wanted elements, each with its parent's name."""

    def __init__(self, *wanted: str) -> None:
        self.wanted, self.open = wanted, [""]
        self.found: list[tuple[str, str, dict[str, str]]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in self.wanted and len(self.found) < 200_000:
            self.found.append((self.open[-1], tag, {k.rpartition(":")[2]: v for k, v in attributes.items()}))
        self.open.append(tag)

    def end(self, tag: str) -> None:
        self.open.pop()


class _Strings(Part):
    def __init__(self, file: str) -> None:
        self.file = file
        self.strings: list[str] = []
        self.pieces: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "t":
            self.text = self.pieces

    def end(self, tag: str) -> None:
        self.text = None
        if tag == "si":
            self.strings.append("".join(self.pieces).replace("_x000D_", ""))
            self.pieces = []
            limits.require(len(self.strings), limits.TABLE_CELLS, "cells", self.file)


def _address(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    if not 0 < len(letters) <= 3:
        raise ValueError(f"bad cell address {reference[:20]}")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - 64
    return int(reference[len(letters) :] or 0), column - 1


class _Cells(Part):
    def __init__(self, sheet: Sheet, strings: list[str], formats: dict[str, str]) -> None:
        self.sheet, self.strings, self.formats = sheet, strings, formats
        self.number, self.column = 0, -1
        self.cells: list[Cell] = []
        self.attributes: dict[str, str] = {}
        self.pieces: list[str] = []
        self.formula = False
        self.merges: list[tuple[int, int, int]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.attributes, self.pieces, self.formula = attributes, [], False
            self.column = _address(attributes["r"])[1] if "r" in attributes else self.column + 1
        elif tag in ("v", "t"):
            self.text = self.pieces
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.number, self.column, self.cells = int(attributes.get("r", self.number + 1)), -1, []
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            (first, column), (last, _) = map(_address, attributes["ref"].split(":"))
            self.sheet.spend(1)
            self.merges.append((first, last, column))

    def end(self, tag: str) -> None:
        self.text = None
        if tag == "c" and (value := self._value()) is not None:
            limits.require(self.column, 16_384, "columns", self.sheet.label)
            self.cells += [None] * (self.column + 1 - len(self.cells))
            self.cells[self.column] = value
        elif tag == "row":
            self.sheet.add(self.number, self.cells)

    def _value(self) -> Cell:
        text, kind = "".join(self.pieces), self.attributes.get("t", "n")
        if not text:
            # Taken as empty, it would pass for an open-ended layer or an unmeasured density.
            return "(a formula never calculated)" if self.formula and kind != "str" else None
        if kind == "n":
            code = self.formats.get(self.attributes.get("s", ""))
            return formatted(float(text), code) if code else float(text)
        if kind == "s":
            return self.strings[int(text)]
        return date_cell(text) if kind == "d" else ("TRUE" if text == "1" else "FALSE") if kind == "b" else text


def read_xlsx(archive: zipfile.ZipFile, file: str, check: Callable[[], None]) -> list[Sheet]:
    def listed(name: str | None, *wanted: str) -> list[tuple[str, str, dict[str, str]]]:
        listing = _Listing(*wanted)
        if name:
            listing.parse(archive, name, file, check)
        return listing.found

    relations = [found[2] for found in listed("xl/_rels/workbook.xml.rels", "Relationship")]
    parts = {r["Id"]: posixpath.normpath(posixpath.join("/xl", r["Target"]))[1:] for r in relations}
    by_type = {r["Type"].rpartition("/")[2]: parts[r["Id"]] for r in relations}
    strings = _Strings(file)
    if "sharedStrings" in by_type:
        strings.parse(archive, by_type["sharedStrings"], file, check)
    styles = listed(by_type.get("styles"), "numFmt", "xf")
    codes = {str(number): "dd" for number in _DATE_FORMATS}
    codes.update({a["numFmtId"]: a["formatCode"][:200] for parent, _, a in styles if parent == "numFmts"})
    used = [codes.get(a.get("numFmtId", ""), "") for parent, _, a in styles if parent == "cellXfs"]
    formats = {str(index): code for index, code in enumerate(used) if isinstance(formatted(1.0, code), str)}

    sheets: list[Sheet] = []
    for _, _, entry in listed("xl/workbook.xml", "sheet"):
        sheet = Sheet(file, entry["name"], form="xlsx", cell_count=sheets[-1].cell_count if sheets else 0)
        sheet.hidden = entry.get("state", "visible") != "visible"
        if not sheet.hidden:
            cells = _Cells(sheet, strings.strings, formats)
            cells.parse(archive, parts.pop(entry["id"]), file, check)
            sheet.fill_down(cells.merges)
        sheets.append(sheet)
    return sheets
