"""Finding the tables in a sheet: past titles, through headers on several rows, short of footers."""

from __future__ import annotations

import re
from typing import NamedTuple

from .. import limits
from ..formats.tables import cells
from ..formats.tables.sheet import Merged, Row, Sheet
from .columns import Chosen, Heading, assign, changes_meaning
from .headers import recognise, split
from .layouts.captions import read_caption
from .layouts.non_data_rows import has_number, is_numbering, set_aside
from .table import Table
from .units import LENGTHS, PENETRATION

__all__ = ["Table", "find_tables"]

_WIDEST_HEADER = 2000
_TALLEST_HEADER = 3
_COLUMN_NUMBERS = {None, *(form for number in range(1, 100) for form in (number, f"{number}", f"{number}.0"))}


class _Header(NamedTuple):
    height: int
    headings: list[Heading]
    named: int  # how many quantities it names


def _filled(row: Row) -> int:
    return sum(cell is not None for cell in row.cells)


def _headings(band: list[Row]) -> list[Heading]:
    headings: list[Heading] = []
    above: list[str] = []
    for position in range(max(len(row.cells) for row in band)):
        own = [row.at(position) for row in band]
        parts = [
            "" if isinstance(cell, Merged) else cell if isinstance(cell, str) else cells.text(cell) for cell in own
        ]
        # A title over several columns stands only on the first of them; a row of units has no such titles.
        if above and not parts[0] and any(above[1:]) and any(split(part)[0] for part in parts):
            lowest = next(index for index, part in enumerate(parts) if part)
            parts[:lowest] = above[:lowest]
        above = parts
        headings.append(Heading(tuple(part for part in parts if part), position))
    return headings


def _names_columns(row: Row) -> bool:
    own = [split(cell) + (cell,) for cell in row.cells if isinstance(cell, str) and not isinstance(cell, Merged)]
    return any((unit and not words) or recognise(cell) for words, unit, cell in own)


def _numbers_layers(row: Row) -> bool:
    """“1 2 3 1 2 3” under the titles “Thickness” and “Vs”."""
    values = [cells.number(cell) for cell in row.cells if cell is not None]
    steps = list(zip(values, values[1:]))
    return values.count(1) > 1 and 2 in values and all(a and b in (1, a + 1) for a, b in steps) and values[0] == 1


def _continues_header(row: Row, above: Row) -> bool:
    """It holds units or names, or has words where the row above has none, as under a merged title."""
    if any(isinstance(cell, Merged) and cell == above.at(index) for index, cell in enumerate(row.cells)):
        return True  # even with numbers in it, such as the confidence levels 0.85 and 0.95
    under_blank = any(cell is not None and above.at(index) is None for index, cell in enumerate(row.cells))
    if has_number(row):
        return under_blank and _numbers_layers(row)
    return (_names_columns(row) or (under_blank and _filled(row) > 1)) and not read_caption(row).borehole


def _header_at(rows: list[Row], start: int, chosen: Chosen) -> _Header:
    band = [rows[start]]
    for row in rows[start + 1 : start + _TALLEST_HEADER]:
        if not _continues_header(row, band[0]) or row.cells == band[0].cells:
            break
        band.append(row)
    headings = _headings(band)
    return _Header(len(band), headings, len(assign(headings, chosen)))


def _is_title(row: Row, obscures_header: bool) -> bool:
    """Such as “Site:”, “North yard” right over the header. A row that may qualify the columns under it is not."""
    texts = [str(cell) for cell in row.cells if cell is not None]
    if _names_columns(row):
        return False
    if re.search(r"(?i):$|^(табл|table|объект|project|приложение)", texts[0]):
        return True
    return obscures_header and not any(unit or changes_meaning(words) for words, unit in map(split, texts))


def _header_starting(rows: list[Row], index: int, chosen: Chosen, least_named: int) -> _Header | None:
    row = rows[index]
    if _filled(row) < 2 or len(row.cells) > _WIDEST_HEADER or has_number(row):
        return None
    header = _header_at(rows, index, chosen)
    if header.height > 1 and _is_title(row, _header_at(rows, index + 1, chosen).named > header.named):
        return None
    if header.named < least_named or read_caption(row).borehole:
        return None
    # One name will do beside numbered ones: h1, Vs1, h2… or BH1, BH2…
    numbered = sum(any(map(str.isdigit, str(heading))) for heading in header.headings)
    return header if header.named > 1 or numbered > 1 else None


def _is_rule(row: Row) -> bool:
    return all(cell is None or cells.is_dash(cell) for cell in row.cells)


def _is_comment(row: Row) -> bool:
    return len(row.cells) == 1 and bool(re.match("#( |#|$)", str(row.cells[0])))


def _is_plainly_data(row: Row) -> bool:
    """It holds a number that could not be a column's. This spares nearly every row the slower tests."""
    for cell in reversed(row.cells):
        if cell in _COLUMN_NUMBERS:
            continue
        if not isinstance(cell, str) or cell.replace(",", "", 1).replace(".", "", 1).isdecimal():
            return True
    return False


def _may_be_a_record(row: Row, table: Table) -> bool:
    """Whether all that the table is known to hold there may be a small whole number."""
    held = {name for name, columns in table.candidates.items() if row.at(columns[0].position) is not None}
    return held <= {"id", "soil", "layer", "water_depth", "fs", *LENGTHS, *PENETRATION} and bool(held & set(LENGTHS))


def _numbers_columns(row: Row, table: Table, is_expected: bool) -> bool:
    """A row that reads as a record is one, unless it counts off every column just where such a row is expected."""
    if not is_numbering(row, 3 if is_expected else min(4, max(3, len(table.headings)))):
        return False
    counted = [str(cell).removesuffix(".0") for cell in row.cells if cell is not None]
    is_exact = counted == [str(number) for number in range(1, len(counted) + 1)]
    return (is_expected and is_exact) or not _may_be_a_record(row, table)


def _refuse_too_many(table: Table, rows: list[Row]) -> None:
    """As soon as the header is known, from the ids that are plainly ids. The exact count comes with the join."""
    if len(rows) <= limits.BOREHOLES or not table.has("id") or table.role not in ("layers", "boreholes"):
        return
    position, width = table.candidates["id"][0].position, len(table.headings)
    distinct = {row.cells[position] for row in rows if position < len(row.cells) <= width + 2}
    if len(distinct) > limits.BOREHOLES:
        names = (cell if isinstance(cell, str) else cells.text(cell) for cell in distinct)
        keys = {cells.key(name) for name in names if not name.isalpha() and name.count(" ") < 2 and name}
        limits.require(len(keys), limits.BOREHOLES, limits.OF_BOREHOLES, table.label)


def _split_into_tables(sheet: Sheet, chosen: Chosen, least_named: int) -> list[Table]:
    rows = sheet.rows
    tables: list[Table] = []
    body: list[Row] = []
    above, comments = body, []
    resume, numbering = 0, None
    for index, row in enumerate(rows):
        if index < resume:
            continue
        if _is_plainly_data(row):
            body.append(row)
        elif _is_comment(row):
            comments.append(row)
        elif _is_rule(row):
            continue
        elif header := _header_starting(rows, index, chosen, least_named):
            if not tables or header.headings != tables[-1].headings:  # otherwise, the header again on a new page
                tables.append(Table(sheet, row.number, header.headings, assign(header.headings, chosen)))
                body = tables[-1].rows
                if len(tables) == 1:
                    _refuse_too_many(tables[0], rows[index + header.height :])
            resume = index + header.height
            if resume < len(rows) and _numbers_columns(rows[resume], tables[-1], is_expected=True):
                if _may_be_a_record(rows[resume], tables[-1]):
                    tables[-1].numberings.append(rows[resume].number)
                resume, numbering = resume + 1, rows[resume].cells
        elif tables and _numbers_columns(row, tables[-1], is_expected=row.cells == numbering):
            tables[-1].numberings.append(row.number)
        else:
            body.append(row)
    if tables:
        tables[0].above = sorted(above + comments, key=lambda row: row.number)
    return tables


def _without_a_header(sheet: Sheet, chosen: Chosen) -> list[Table]:
    """If its columns are named by their positions."""
    rows = [row for row in sheet.rows if not _is_comment(row)]
    width = max((len(row.cells) for row in rows[:1]), default=0)
    headings = [Heading((f"#{place + 1}",), place) for place in range(width)]
    if not (candidates := assign(headings, chosen)):
        return []
    return [Table(sheet, None, headings, candidates, rows if has_number(rows[0]) else rows[1:])]


def find_tables(sheet: Sheet, chosen: Chosen) -> list[Table]:
    if sheet.fields is not None:
        headings = [Heading((name,), position) for position, name in enumerate(sheet.fields)]
        tables = [Table(sheet, None, headings, assign(headings, chosen), sheet.rows)]
        _refuse_too_many(tables[0], sheet.rows)
    else:
        tables = _split_into_tables(sheet, chosen, 2) or _split_into_tables(sheet, chosen, 1)
        tables = tables or _without_a_header(sheet, chosen)
        for table in tables:
            set_aside(table)
    around = [row for table in tables for row in (*table.above, *(each.row for each in table.passed_over))]
    for table in tables:
        table.notes = [sheet.name, *(words_of(row) for row in around[:2000])]
    return tables


def words_of(row: Row) -> str:
    return " ".join(cells.text(cell) for cell in row.cells if cell is not None)
