"""Rows of a table that are not data: totals, page breaks, section titles, signatures and footnotes."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ..formats.tables import cells
from ..formats.tables.sheet import Row
from .columns import Column

_SUMMARY = re.compile(
    r"(?i)(сумма|среднее|средневзвешенн\w+|(sub)?totals?|sum|(weighted )?average|mean)"
    r"( значени\w+| (по|for|of) .{0,40})?:?"
    r"|(итого|всего|средние значения|в среднем|ср\.? ?(взв|знач)\w*)\b.{0,40}|[σ∑] ?h?:?"
)
_ALSO_A_REMARK = re.compile(r"(?i)среднее|average|mean|(всего|в среднем) (?!по ).*")
_PAPERWORK = re.compile(
    r"(?i)((продолжение|окончание) табл|составил|проверил|выполнил|исполнитель|примечани"
    r"|(table \S+ )?\(?continued\b|(prepared|checked) by\b)"
)
_SECTION = re.compile(r"(?i)(участок|площадка|профиль|объект|таблица|лист|стр\.|страница|site|area|table|page) ")


def has_number(row: Row) -> bool:
    return any(cell is not None and cells.number(cell) is not None for cell in row.cells)


def _is_summary(row: Row, first: int, known: set[int]) -> bool:
    """A bare “average” also describes a layer, so it counts only first in the row or in a column that we know."""
    return any(
        position == first or position in known or not _ALSO_A_REMARK.fullmatch(cell)
        for position, cell in enumerate(row.cells)
        if isinstance(cell, str) and _SUMMARY.fullmatch(cell)
    )


def _is_caption(row: Row, first: int, below: Row | None, ids: Sequence[int]) -> bool:
    if not isinstance(opening := row.cells[first], str):
        return False
    if _PAPERWORK.match(opening):
        return sum(cells.number(cell) is not None for cell in row.cells) < 2
    # Over rows that have no id, “Site 1” is their id.
    names_a_borehole = first in ids and below is not None and below.at(first) is None and has_number(below)
    return first == len(row.cells) - 1 and not names_a_borehole and bool(_SECTION.match(opening))


def set_aside(rows: Sequence[Row], candidates: Mapping[str, Sequence[Column]]) -> tuple[list[Row], list[int]]:
    """The rows of data, and the numbers of the others."""
    known = {column.position for columns in candidates.values() for column in columns}
    ids = [column.position for column in candidates.get("id", ())]
    kept, aside = [], []
    for row, below in zip(rows, [*rows[1:], None]):
        first = next(position for position, cell in enumerate(row.cells) if cell is not None)
        if _is_summary(row, first, known) or _is_caption(row, first, below, ids):
            aside.append(row.number)
        else:
            kept.append(row)
    while kept and not has_number(last := kept[-1]):
        # A lone word in a column of data may be a half-typed layer, which must be reported, not dropped.
        is_prose = any(" " in str(cell) or ":" in str(cell) for cell in last.cells)
        if not is_prose and any(map(last.at, known.difference(ids))):
            break
        aside.append(kept.pop().number)
    return kept, aside
