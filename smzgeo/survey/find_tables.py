"""Finding the tables in a sheet: past titles, through headers on several rows, short of footers."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import InputError
from ..formats.tables import cells
from ..formats.tables.sheet import Merged, Row, Sheet
from .columns import Chosen, Column, Heading, assign, changes_meaning
from .headers import recognise, split
from .non_data_rows import has_number, set_aside

_EXTENTS = ("thickness", "top", "bottom", "depth")
EVIDENCE = ("vs30", "rigidity", "f0", "rock_depth", "delta_i_measured")  # any one makes a point worth having
_PROPERTIES = ("vs", "deformation_modulus", "ucs")


@dataclass
class Table:
    sheet: Sheet
    header_row: int | None
    headings: list[Heading]
    candidates: dict[str, list[Column]]
    rows: list[Row] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)  # totals, captions and footnotes
    used: dict[str, tuple[Column, str]] = field(default_factory=dict)  # with the unit taken

    @property
    def label(self) -> str:
        return self.sheet.label

    def has(self, *names: str) -> bool:
        return any(name in self.candidates for name in names)

    @property
    def has_position(self) -> bool:
        return self.sheet.has_points or (self.has("x") and self.has("y")) or (self.has("lon") and self.has("lat"))

    @property
    def unrecognised(self) -> list[tuple[int, str]]:
        """The position and heading of each column that holds none of our quantities."""
        known = {column.position for columns in self.candidates.values() for column in columns}
        return [(position, str(heading)) for position, heading in enumerate(self.headings) if position not in known]

    @property
    def role(self) -> str | None:
        """layers, boreholes or soils; None if it is none of these."""
        named = self.has("id") and self.candidates["id"][0].rank < 3
        if self.has("soil") and self.has("density", *_PROPERTIES) and not named and not self.has_position:
            return None if self.has("id") and self.has("top", "bottom") else "soils"
        if self.has(*_EXTENTS) and (self.has(*_PROPERTIES) or (self.has("soil") and not self.has("vs30", "rigidity"))):
            return "layers"
        if self.has_position or (self.has("id") and self.has(*EVIDENCE)):
            return "boreholes"
        return None

    @cached_property
    def mentions_feet(self) -> bool:
        """In a header, a title or a column of units."""
        opening = [*map(str, self.headings), *(str(cell) for row in self.sheet.rows[:30] for cell in row.cells)]
        return any(
            re.search(r"(?i)(^|[\s_(\[,])(ft|feet|fps|ftps|футы|футах)($|[\s_)\]/,.])", text) for text in opening
        )

    def column(self, name: str) -> Column:
        first, *others = self.candidates[name]
        for other in others:
            if any(row.at(first.position) != row.at(other.position) for row in self.rows):
                raise InputError(
                    f"{self.label}: two columns could be {name}: “{first.heading}” and “{other.heading}”. "
                    f"Choose with --column {name}=HEADER (and rename one, if they are spelled alike)."
                )
        self.used.setdefault(name, (first, ""))
        return first


def _filled(row: Row) -> int:
    return sum(cell is not None for cell in row.cells)


def _headings(band: list[Row]) -> list[Heading]:
    headings: list[Heading] = []
    above: list[str] = []
    for position in range(max(len(row.cells) for row in band)):
        own = [row.at(position) for row in band]
        parts = ["" if cell is None or isinstance(cell, Merged) else str(cell) for cell in own]
        # A title over several columns stands only on the first of them; a row of units has no such titles.
        if above and not parts[0] and any(above[1:]) and any(split(part)[0] for part in parts):
            lowest = next(index for index, part in enumerate(parts) if part)
            parts[:lowest] = above[:lowest]
        above = parts
        headings.append(Heading(tuple(part for part in parts if part)))
    return headings


def _names_columns(row: Row) -> bool:
    own = [cell for cell in row.cells if isinstance(cell, str) and not isinstance(cell, Merged)]
    return any(not split(cell)[0] and split(cell)[1] or recognise(cell) for cell in own)


def _continues_header(row: Row, above: Row) -> bool:
    """It holds units or names, or has words where the row above has none, as under a merged title."""
    if any(isinstance(cell, Merged) and cell == above.at(index) for index, cell in enumerate(row.cells)):
        return True  # even with numbers in it, such as the confidence levels 0.85 and 0.95
    under_blank = any(cell is not None and above.at(index) is None for index, cell in enumerate(row.cells))
    return not has_number(row) and (_names_columns(row) or (under_blank and _filled(row) > 1))


def _header_at(rows: list[Row], start: int, chosen: Chosen) -> tuple[int, list[Heading], int]:
    """The header that starts on this row: its height, its headings, and how many columns they name."""
    band = [rows[start]]
    for row in rows[start + 1 : start + 3]:
        if not _continues_header(row, band[0]) or row.cells == band[0].cells:
            break
        band.append(row)
    headings = _headings(band)
    return len(band), headings, len(assign(headings, chosen))


def _is_title(row: Row, obscures_header: bool) -> bool:
    """Such as “Site:”, “North yard” right over the header. A row that may qualify the columns under it is not."""
    texts = [str(cell) for cell in row.cells if cell is not None]
    if _names_columns(row):
        return False
    if re.search(r"(?i):$|^(табл|table|объект|project|приложение)", texts[0]):
        return True
    return obscures_header and not any(unit or changes_meaning(words) for words, unit in map(split, texts))


def _is_numbering(row: Row) -> bool:
    """The row “1 2 3 4 …” that Russian reports put under a header."""
    values = [cells.number(cell) for cell in row.cells if cell is not None]
    return len(values) >= 3 and values == [n for n in range(1, len(values) + 4) if n in values] and values[0] == 1


def _is_comment_or_rule(row: Row) -> bool:
    if len(row.cells) == 1 and re.match("#( |#|$)", str(row.cells[0])):
        return True
    return all(cell is None or cells.is_dash(cell) for cell in row.cells)


def find_tables(sheet: Sheet, chosen: Chosen) -> list[Table]:
    if sheet.fields is not None:
        headings = [Heading((name,)) for name in sheet.fields]
        return [Table(sheet, None, headings, assign(headings, chosen), sheet.rows)]
    rows = [row for row in sheet.rows if not _is_comment_or_rule(row)]
    tables: list[Table] = []
    index, numbering = 0, None
    while index < len(rows):
        row = rows[index]
        height, headings, named = 1, [], 0
        if _filled(row) >= 2 and len(row.cells) <= 2000 and not has_number(row):
            height, headings, named = _header_at(rows, index, chosen)
            if height > 1 and _is_title(row, _header_at(rows, index + 1, chosen)[2] > named):
                named = 0
        if named < 2:
            if tables and row.cells != numbering:  # which a new page may repeat in place of the header
                tables[-1].rows.append(row)
            index += 1
            continue
        if not tables or headings != tables[-1].headings:  # otherwise, the header again on a new page
            tables.append(Table(sheet, row.number, headings, assign(headings, chosen)))
        index += height
        if index < len(rows) and _is_numbering(rows[index]):
            index, numbering = index + 1, rows[index].cells
    for table in tables:
        table.rows, table.passed_over = set_aside(table.rows, table.candidates)
    return tables
