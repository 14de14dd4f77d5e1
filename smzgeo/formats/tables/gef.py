"""GEF-CPT-Report: one cone test, as lines of “#KEYWORD= values” and then a row for each reading."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from ... import limits
from ...language import Plural, Text
from .cells import number
from .encoding import Vocabulary
from .exchange import MILLIMETRES, Column, as_sheet, cone, fault, header, numbered_lines, unknown_unit, value
from .sheet import Cell, Row, Sheet

# The format's numbers for quantities, variables and grids.
_LENGTH, _DEPTH = 1, 11
_CONE = {13: "qt", 2: "qc", 3: "fs", 4: "Rf", 6: "u2"}
_PRE_EXCAVATED = 13
_GRIDS = {"31000": "EPSG:28992", "28992": "EPSG:28992", "32000": "EPSG:31370"}


class _Entry(NamedTuple):
    file: str
    line: int
    keyword: str
    words: str

    def part(self, index: int) -> str:
        parts = self.words.split(",")
        return parts[index].strip() if -len(parts) <= index < len(parts) else ""

    def number(self, index: int) -> float:
        found = number(self.part(index))
        if found is None or not abs(found) < 1e300:
            cause = Text("#{keyword} has “{value}” in place of a number")
            raise fault(self.file, self.line, cause.format(keyword=self.keyword, value=self.part(index)[:40]))
        return found


class _Header:
    def __init__(self, lines: Iterator[tuple[int, str]], file: str) -> None:
        self._entries: dict[str, list[_Entry]] = {}
        for line, words in lines:
            if re.match(r"(?i)#\s*EOH\b", words):
                return
            if found := re.match(r"#\s*(\w+)\s*=(.*)", words):
                entry = _Entry(file, line, found[1].upper(), found[2].strip())
                self._entries.setdefault(entry.keyword, []).append(entry)
            elif not words.startswith("#"):
                raise fault(file, line, Text("a line before #EOH= does not begin with #"))
        raise fault(file, None, Text("the GEF header never ends: there is no line #EOH="))

    def all(self, keyword: str) -> list[_Entry]:
        return self._entries.get(keyword, [])

    def words(self, keyword: str) -> str:
        return next((entry.words for entry in self.all(keyword)), "")


def _require_a_cone_test(head: _Header) -> None:
    """Other reports number their quantities otherwise."""
    codes = head.all("REPORTCODE") + head.all("PROCEDURECODE")
    for entry in codes:
        if re.search("(?i)bore|diss", entry.part(0)) or not any("CPT" in each.words.upper() for each in codes):
            cause = Text("of GEF files only cone tests are read, and this is “{kind}”", kind=entry.part(0)[:40])
            raise fault(entry.file, entry.line, cause)


def _records(lines: Iterator[tuple[int, str]], head: _Header, width: int, file: str) -> Iterator[Row]:
    between, ending = head.words("COLUMNSEPARATOR"), head.words("RECORDSEPARATOR")
    for line, words in lines:
        for record in words.split(ending) if ending else [words]:
            cells = [value(each) for each in record.split(between or None)]
            if all(cell is None for cell in cells):
                continue
            # A remark may follow the numbers.
            is_long = not head.all("COLUMNTEXT") and any(isinstance(cell, float) for cell in cells[width : width + 1])
            if len(cells) < width or is_long:
                cause = Text("values in the row: {count}; columns in the header: {width}")
                raise fault(file, line, cause.format(count=len(cells), width=width))
            yield Row(line, cells)


def _described(head: _Header, width: int, file: str) -> dict[float, _Entry]:
    """By quantity, the #COLUMNINFO of the columns that are read."""
    described: dict[float, _Entry] = {}
    places: set[float] = set()
    for entry in head.all("COLUMNINFO"):
        # A name may hold commas, so the quantity's number is taken from the end.
        place, quantity = entry.number(0), entry.number(-1)
        if place in places or quantity in described or not (place.is_integer() and 1 <= place <= width):
            raise fault(file, entry.line, Text("#COLUMNINFO repeats a column or a quantity, or is beyond #COLUMN"))
        places.add(place)
        if quantity in (_LENGTH, _DEPTH, *_CONE):
            described[quantity] = entry
    if described.keys().isdisjoint((_LENGTH, _DEPTH)) or described.keys().isdisjoint((2, 13)):
        cause = Text("no #COLUMNINFO gives the depth (quantity 1 or 11), or none the cone resistance (2 or 13)")
        raise fault(file, None, cause)
    return described


def _downwards(column: Column) -> Column:
    """Older files count depths as negative."""
    if any(isinstance(cell, float) and cell > 0 for cell in column.cells):
        return column
    return column._replace(cells=[abs(cell) if isinstance(cell, float) else cell for cell in column.cells])


def _millimetres(entry: _Entry, index: int) -> float:
    unit = entry.part(index).partition("(")[0].strip(" -").lower() or "m"
    if unit not in MILLIMETRES:
        raise unknown_unit(entry.file, entry.line, "depth", entry.part(index))
    return MILLIMETRES[unit]


def _leave_out_the_hole(sheet: Sheet, head: _Header, depths: Column, info: _Entry) -> None:
    """Above the pre-excavated depth the cone went through air or backfill."""
    for entry in head.all("MEASUREMENTVAR"):
        if number(entry.part(0)) == _PRE_EXCAVATED and entry.part(1).strip("-"):
            dug = entry.number(1) * _millimetres(entry, 2)
            least = dug / _millimetres(info, 1) - 1e-9
            kept = [row for row, at in zip(sheet.rows, depths.cells) if not (isinstance(at, float) and 0 <= at < least)]
            if not kept:
                raise fault(sheet.file, entry.line, Text("no reading lies below the pre-excavated depth"))
            if count := len(sheet.rows) - len(kept):
                caution = Plural(
                    "{file}: {n} reading above the pre-excavated depth of {depth:g} m was left out.",
                    "{file}: {n} readings above the pre-excavated depth of {depth:g} m were left out.",
                    n=count,
                    file=sheet.file,
                    depth=dug / 1000,
                )
                sheet.cautions.append(caution)
            sheet.rows = kept
            return


def read_gef(text: str, file: str, vocabulary: Vocabulary) -> Sheet:
    lines = numbered_lines(text, file)
    head = _Header(lines, file)
    _require_a_cone_test(head)
    width = int(max((entry.number(0) for entry in head.all("COLUMN") or head.all("COLUMNINFO")), default=0))
    limits.require(width, limits.COLUMNS, limits.OF_COLUMNS, file)
    described = _described(head, width, file)
    voids = {(entry.number(0), entry.number(1)) for entry in head.all("COLUMNVOID")}
    rows = list(_records(lines, head, width, file))
    if not rows:
        raise fault(file, None, Text("no readings follow #EOH="))

    def column(quantity: int, name: str) -> Column:
        if not (info := described.get(quantity)):
            return Column(name, [])
        place = int(info.number(0))
        cells = [None if (place, row.cells[place - 1]) in voids else row.cells[place - 1] for row in rows]
        return Column(header(name, info.part(1), vocabulary, file, info.line), cells)

    length, vertical = (_downwards(column(quantity, "depth")) for quantity in (_LENGTH, _DEPTH))
    quantity, depth = (_DEPTH, vertical) if vertical.filled > 0.9 * length.filled else (_LENGTH, length)
    if not depth.filled:
        raise fault(file, rows[0].number, Text("no reading has a depth"))
    facts: dict[str, Cell] = {"borehole": head.words("TESTID") or PurePath(file).stem}
    crs = None
    for entry in head.all("XYID")[:1]:
        if any(number(entry.part(index)) for index in (1, 2)):  # 0, 0 stands for a place not surveyed
            facts.update(easting=entry.number(1), northing=entry.number(2))
            crs = _GRIDS.get(entry.part(0))
    columns = [Column(name, [fact] * len(rows)) for name, fact in facts.items()]
    columns += [depth, *cone(*(column(*each) for each in _CONE.items()))]
    sheet = as_sheet(file, "", "GEF", [row.number for row in rows], columns)
    sheet.crs = crs
    _leave_out_the_hole(sheet, head, depth, described[quantity])
    if len(rows) < (stated := number(head.words("LASTSCAN")) or 0):
        message = Text("{file}: #LASTSCAN says {stated:g}, but the readings end at {count}. Is the file cut short?")
        sheet.cautions.append(message.format(file=file, stated=stated, count=len(rows)))
    return sheet
