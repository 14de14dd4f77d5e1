"""Rows of a table that say they are not data: totals, page breaks, section titles, signatures and footnotes."""

from __future__ import annotations

import re

from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row
from ..table import Aside, Table

_SUMMARY = re.compile(
    r"(?i)(сумма|средн(ее|яя|ие)|средневзвешенн\w+|(sub)?totals?|sum|(weighted |time.)?averaged?|avg\.?|mean)"
    r"( (значени\w+|скорость|vs|velocity))?(,? (по|для|до|в|for|of|over|to) .{0,40})?:?"
    r"|(итого?|всего|средние значения|в среднем|ср\.? ?(взв|знач)\w*)\b.{0,40}|[σ∑] ?h?:?|ср\.|vs ?ср\b.{0,20}"
    r"|(в целом|overall|whole|entire)( (по|для|for) .{0,30}| (log|profile|borehole|section))?:?"
    r"|(по|для) (всей |всему |всего )?(толщ[еи]|разрез[уа]|скважин[еы])( в целом)?:?"
    r"|(мин|макс|min|max)(имум|imum|\.)?:?"
)
# Beside layers these head a result or a remark; in a table of points they may be a kind of point.
_UNDER_A_LOG = re.compile(
    r"(?i)(\w+ ){0,2}v ?s[ ,_(]?[123][05]\b.{0,40}|(забой|глубина скважины|end of (bore)?hole|eoh|total depth)\b.{0,30}"
    r"|(средняя )?(сейсмическая жест|сейсмическая жёст|приращение).{0,40}|(расч[её]тная|\d\d.метровая) толща.{0,20}"
    r"|(угв|упв|уровень (грунтовых|подземных) вод|(ground ?)?water (table|level))\b.{0,30}"
)
_ALSO_A_REMARK = re.compile(
    r"(?i)средн(ее|яя|ие)|ср\.|average|mean|м[иа][нк]\w*\.?|min|max|(всего|в среднем) (?!по ).*"
)
_PAPERWORK = re.compile(
    r"(?i)((продолжение|окончание) табл|составил|проверил|выполнил|исполнитель|примечани"
    r"|(table \S+ )?\(?continued\b|(prepared|checked) by\b|notes?:)"
)
_PAGE_NUMBER = re.compile(r"[-–—] ?\d+ ?[-–—]")
_SECTION = re.compile(r"(?i)(участок|площадка|профиль|объект|таблица|лист|стр\.|страница|site|area|table|page) ")


def has_number(row: Row) -> bool:
    return any(cell is not None and cells.number(cell) is not None for cell in row.cells)


def is_numbering(row: Row, least: int = 3) -> bool:
    """The row “1 2 3 4 …” that Russian reports put under a header, and in its place on a new page."""
    filled = [cell for cell in row.cells if cell is not None]
    lettered = sum(cell == letter for cell, letter in zip(filled, "АБВГ"))  # the columns of words may get letters
    values = [cells.number(cell) for cell in filled[lettered:]]
    return (
        len(filled) >= least
        and len(values) > 1
        and values[0] == 1
        and values == [n for n in range(1, len(values) + 4) if n in values]
    )


def is_paperwork(row: Row) -> bool:
    opening = next(cell for cell in row.cells if cell is not None)
    return isinstance(opening, str) and bool(_PAPERWORK.match(opening))


def _summary_labels(table: Table) -> set[Cell]:
    """Each distinct word is tested once: a large table has few."""
    distinct = {cell for row in table.rows for cell in row.cells}
    words = [cell for cell in distinct if isinstance(cell, str) and not cell[-1].isdigit() or _may_be_a_label(cell)]
    labels: set[Cell] = {cell for cell in words if _SUMMARY.fullmatch(str(cell))}
    if table.describes_layers:
        labels.update(cell for cell in words if _UNDER_A_LOG.fullmatch(str(cell)))
    return labels


def _may_be_a_label(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[0] > "9" and (" " in cell or cell[:1] in "Vv")


def _is_summary(row: Row, labels: set[Cell], known: set[int]) -> bool:
    """A bare “average” also describes a layer, so it counts only first in the row or in a column that we know."""
    first = next(position for position, cell in enumerate(row.cells) if cell is not None)
    return any(
        position == first or position in known or not _ALSO_A_REMARK.fullmatch(str(cell))
        for position, cell in enumerate(row.cells)
        if cell in labels
    )


def _is_caption(row: Row, below: Row | None, table: Table) -> bool:
    filled = [position for position, cell in enumerate(row.cells) if cell is not None]
    first = filled[0]
    if not isinstance(opening := row.cells[first], str):
        return False
    if _PAPERWORK.match(opening):
        return sum(cells.number(cell) is not None for cell in row.cells) < 2
    if len(filled) > 1 or cells.number(opening) is not None:
        return False
    if _PAGE_NUMBER.fullmatch(opening):
        return True
    if any(column.position == first for column in table.candidates.get("id", ())):
        # Over rows that have no id, “Site 1” is their id.
        if below is not None and below.at(first) is None and has_number(below):
            return False
        return bool(_SECTION.match(opening)) or (table.describes_layers and " " in opening)
    return bool(_SECTION.match(opening))


def _drop_footnotes(kept: list[Row], table: Table) -> list[Row]:
    of_data = {column.position for name, columns in table.candidates.items() if name != "id" for column in columns}
    footnotes = []
    while kept and not has_number(last := kept[-1]):
        # A lone word in a column of data may be a half-typed layer, which must be reported, not dropped.
        is_prose = any(" " in str(cell) or ":" in str(cell) for cell in last.cells)
        filled = sum(last.at(position) is not None for position in of_data)
        if filled > 1 or (filled and not is_prose):
            break
        footnotes.append(kept.pop())
    return footnotes


def set_aside(table: Table) -> None:
    """Move such rows from `rows` to `passed_over`."""
    known = {column.position for columns in table.candidates.values() for column in columns}
    labels = _summary_labels(table)
    # A word that stands on most rows is a property of the layers, such as the method “Vs30”.
    labels = {label for label in labels if sum(label in row.cells for row in table.rows[:200]) < _most(table)}
    kept, aside = [], []
    for row, below in zip(table.rows, [*table.rows[1:], None]):
        is_summary = labels and not labels.isdisjoint(row.cells) and _is_summary(row, labels, known)
        if is_summary or (_is_sparse(row) and _is_caption(row, below, table)):
            aside.append(row)
        else:
            kept.append(row)
    aside += _drop_footnotes(kept, table)
    table.rows = kept
    table.passed_over = [Aside(table.label, row) for row in sorted(aside, key=lambda row: row.number)]


def _most(table: Table) -> float:
    return max(2, 0.6 * min(200, len(table.rows)))


def _is_sparse(row: Row) -> bool:
    """A quick test that spares nearly every row of data the slower ones."""
    first = row.cells[0]
    return len(row.cells) < 3 or None in row.cells or (isinstance(first, str) and len(first) > 7)
