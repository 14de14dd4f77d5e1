"""AGS4: a sheet for each of the groups LOCA, ISPT, SCPT and GEOL."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from ...errors import listing
from ...language import Text
from .cells import number
from .encoding import Vocabulary
from .exchange import (
    MILLIMETRES,
    NO_READING,
    Column,
    as_sheet,
    cone,
    fault,
    header,
    numbered_lines,
    unknown_unit,
    value,
)
from .sheet import Cell, Sheet

_OF_THE_FILE = ("PROJ", "TRAN", "ABBR", "DICT", "FILE", "TYPE", "UNIT")  # groups that hold no results
_GRIDS = {"OSGB": "EPSG:27700", "OSGB36": "EPSG:27700", "ITM": "EPSG:2157"}
_CONE = {"SCPT_QT": "qt", "SCPT_RES": "qc", "SCPT_FRES": "fs", "SCPT_FRR": "Rf", "SCPT_PWP2": "u2"}
_SEATING, _DRIVE, _SLACK = 150, 300, 10  # mm
_SEATING_REFUSAL, _REFUSAL = 25, 50  # blows
_STOPPED = re.compile(r"(?i)(?<![\d.])(\d{1,3}) ?(?:blows )?(?:/|for) ?(\d{1,3}) ?mm\W*$")  # “4,5/50 for 225mm”
_STATED = re.compile(r"(?i)\bN ?= ?(\d{1,3})(?![\d.]| ?(?:/|for))")


@dataclass
class _Group:
    file: str
    line: int
    vocabulary: Vocabulary
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    unit_line: int = 0
    lines: list[int] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)

    def take(self, line: int, kind: str, cells: list[str]) -> None:
        width = len(self.headings)
        if kind == "HEADING" and not width:
            self.headings = [cell.upper() for cell in cells if cell]
            if len(set(self.headings)) < len(self.headings) or not all(cells[: len(self.headings)]):
                raise fault(self.file, line, Text("a heading is blank or repeated"))
        elif not width or kind not in ("TYPE", "DATA" if self.units else "UNIT"):
            cause = Text("“{word}” is out of place: a group's rows begin with GROUP, HEADING, UNIT, TYPE, then DATA")
            raise fault(self.file, line, cause.format(word=kind[:40]))
        elif len(cells) < width or any(cells[width:]):
            cause = Text("values in the row: {count}; columns in the header: {width}")
            raise fault(self.file, line, cause.format(count=len(cells), width=width))
        elif kind == "UNIT":
            self.units, self.unit_line = dict(zip(self.headings, cells)), line
        elif kind == "DATA":
            self.lines.append(line)
            self.rows.append(cells)

    def words(self, heading: str) -> list[str]:
        if heading not in self.headings:
            return [""] * len(self.rows)
        position = self.headings.index(heading)
        return [row[position] for row in self.rows]

    def labels(self, heading: str, name: str) -> Column:
        return Column(name, [each or None for each in self.words(heading)])

    def numbers(self, heading: str, name: str) -> Column:
        cells = [value(each) for each in self.words(heading)]
        unit = self.units.get(heading, "") if any(self.words(heading)) else ""
        return Column(header(name, unit, self.vocabulary, self.file, self.unit_line), cells)

    def required(self, heading: str) -> str:
        for line, words in zip(self.lines, self.words(heading)):
            if not words:
                raise fault(self.file, line, Text("{heading} is missing", heading=heading))
        return heading

    def totals(self, *headings: str, are_lengths: bool = False) -> list[float | None]:
        """Each row's sum, of blows or in mm; None where it has no number."""
        sums: list[float | None] = [None] * len(self.rows)
        for heading in headings:
            unit = (self.units.get(heading) or "mm") if are_lengths else "mm"
            for index, found in enumerate(map(number, self.words(heading))):
                if found is not None:
                    if unit.lower() not in MILLIMETRES:
                        raise unknown_unit(self.file, self.unit_line, heading, unit)
                    sums[index] = (sums[index] or 0) + found * MILLIMETRES[unit.lower()]
        return sums


def _groups(text: str, file: str, vocabulary: Vocabulary, check: Callable[[], None]) -> dict[str, _Group]:
    marked = re.search(r'(?i)GROUP"? *([,;\t])', text)  # a spreadsheet may have saved it with its own delimiter
    delimiter = marked[1] if marked else ","
    groups: dict[str, _Group] = {}
    name = ""
    for line, words in numbered_lines(text, file):
        if not line % 5000:
            check()
        if name not in _COLUMNS and not re.match(r'(?i)"?(GROUP|HEADING)\b', words):
            continue  # a fault in a group that is not read harms nothing
        try:
            record = next(csv.reader([words], delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            raise fault(file, line, Text("a quotation mark is not closed, or not doubled within a value")) from None
        kind, *cells = (cell.strip() for cell in record)
        if kind.upper() == "GROUP":
            name = "".join(cells).upper()[:40]
            if name in groups and name in _COLUMNS:
                raise fault(file, line, Text("the group {name} comes twice", name=name))
            groups[name] = _Group(file, line, vocabulary)
        elif kind or any(cells):
            groups.setdefault(name, _Group(file, line, vocabulary)).take(line, kind.upper(), cells)
    return groups


def _plane(group: _Group) -> tuple[list[Column], str | None]:
    """National coordinates with their CRS if it is known, or else the site's own."""
    national = [group.numbers("LOCA_NATE", "easting"), group.numbers("LOCA_NATN", "northing")]
    if not national[0].filled:
        local = [group.numbers("LOCA_LOCX", "easting"), group.numbers("LOCA_LOCY", "northing")]
        return [] if any(group.words("LOCA_LAT")) else local, None
    grids = {grid.upper() for grid, x in zip(group.words("LOCA_GREF"), national[0].cells) if grid and x}
    if len({_GRIDS.get(grid, grid) for grid in grids}) > 1:
        cause = Text("LOCA_GREF names several grids: {names}", names=listing(sorted(grids)))
        raise fault(group.file, group.line, cause)
    grid = min(grids, default="")
    return national, grid if re.fullmatch(r"EPSG:\d+", grid) else _GRIDS.get(grid)


def _locations(group: _Group) -> list[Column]:
    plane, crs = _plane(group)
    degrees = [group.labels("LOCA_LON", "longitude"), group.labels("LOCA_LAT", "latitude")]
    # Degrees are preferred by the tables' reader, so they must not leave a hole unplaced.
    if plane and (crs or sum(map(bool, degrees[0].cells)) < plane[0].filled):
        degrees = []
    return [*plane, *degrees, group.numbers("LOCA_GL", "ground level")]


def _blow_count(
    stated: Cell, reported: str, seating: float | None, blows: float | None, driven: float | None, whole: float | None
) -> Cell:
    """N, or “R” for a refusal. `blows` and `driven` are of the test drive; `whole` includes the seating."""
    if isinstance(stated, str) and _STOPPED.search(stated):
        reported = stated
        stated = None
    if stated is None and (found := _STATED.search(reported)):
        stated = float(found[1])
    if not blows and isinstance(stated, float):
        blows = stated
    if (stopped := _STOPPED.search(reported)) and float(stopped[1]) >= (blows or 0):  # fewer are one increment's
        blows, driven = float(stopped[1]), float(stopped[2])
    # Beside N, 300 mm is the test drive alone, and a short drive of few blows is a slip.
    if driven is None and whole and (not stated or (whole < _DRIVE and (blows or 0) >= _SEATING_REFUSAL)):
        driven = max(0, whole - _SEATING)
    if not blows and (seating or 0) >= _SEATING_REFUSAL:
        return "R"
    is_short = driven is not None and driven < _DRIVE - _SLACK
    if blows and is_short and blows * _DRIVE >= _REFUSAL * (driven or 0):
        return "R"
    if stated is not None and (stated or not blows):
        return stated
    if blows is not None:
        return NO_READING if is_short else blows
    if re.search(r"(?i)N ?> ?50|^refusal", reported):
        return "R"
    # Three increments are of 150 mm, as in any table. More are of 75 mm, and would be summed wrongly.
    return reported if reported and len(re.findall(r"\d+", reported)) <= 3 else NO_READING


def _standard_tests(group: _Group) -> list[Column]:
    def either(total: str, *steps: int) -> list[float | None]:
        summed = group.totals(*(f"ISPT_INC{step}" for step in steps))
        return [parts if given is None else given for given, parts in zip(group.totals(total), summed)]

    counts = map(
        _blow_count,
        map(value, group.words("ISPT_NVAL")),
        group.words("ISPT_REP"),
        either("ISPT_SEAT", 1, 2),
        either("ISPT_MAIN", 3, 4, 5, 6),
        [each or None for each in group.totals(*(f"ISPT_PEN{step}" for step in (3, 4, 5, 6)), are_lengths=True)],
        group.totals("ISPT_NPEN", are_lengths=True),
    )
    return [group.numbers(group.required("ISPT_TOP"), "depth"), Column("SPT N", list(counts))]


def _cone_tests(group: _Group) -> list[Column]:
    readings = cone(*(group.numbers(*each) for each in _CONE.items()))
    return [group.numbers(group.required("SCPT_DPTH"), "depth"), *readings]


def _strata(group: _Group) -> list[Column]:
    """The codes keep their own headings: as `soil`, they would demand a table of soils of every file."""
    codes = [group.labels(heading, heading) for heading in ("GEOL_LEG", "GEOL_GEOL", "GEOL_GEO2")]
    ends = [group.numbers("GEOL_TOP", "top"), group.numbers("GEOL_BASE", "bottom")]
    return [*ends, group.labels("GEOL_DESC", "description"), *codes]


_COLUMNS = {"LOCA": _locations, "ISPT": _standard_tests, "SCPT": _cone_tests, "GEOL": _strata}


def read_ags(text: str, file: str, vocabulary: Vocabulary, check: Callable[[], None]) -> list[Sheet]:
    groups = _groups(text, file, vocabulary, check)
    sheets = []
    for name, group in groups.items():
        if group.rows and name in _COLUMNS:
            columns = [group.labels(group.required("LOCA_ID"), "borehole"), *_COLUMNS[name](group)]
            sheets.append(as_sheet(file, name, "AGS4", group.lines, columns))
            sheets[-1].crs = _plane(group)[1] if name == "LOCA" else None
    if not sheets:
        raise fault(file, None, Text("none of these AGS4 groups has data: {names}", names=", ".join(_COLUMNS)))
    if unread := [name for name in groups if name not in (*_COLUMNS, *_OF_THE_FILE)]:
        message = Text("{file}: these AGS4 groups are not read: {names}.", file=file, names=listing(unread, 30))
        sheets[0].cautions.append(message)
    return sheets
