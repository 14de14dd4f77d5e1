"""A table on its side: the headers run down the first column, and each layer has a column."""

from __future__ import annotations

import re
from dataclasses import replace

from ...formats.tables import cells
from ...formats.tables.sheet import Row, Sheet
from ...language import say
from ..headers import quantity_named
from ..units import unit_named

_MOST_HEADERS = 60
SOIL_CODE = re.compile(r"(?i)(игэ|ige|ege|soil)[\s№.-]*\d\w*")


def _with_its_header(row: Row) -> Row:
    """Over “ИГЭ 1, ИГЭ 2…” the corner says “Property”, or nothing."""
    labels = [cell for cell in row.cells if isinstance(cell, str) and SOIL_CODE.fullmatch(cell)]
    if len(labels) < 2 or row.cells[0] in labels:
        return row
    return Row(row.number, [say("Soil code"), *row.cells[1:]])


def _with_its_unit(row: Row) -> Row:
    """Which stands in the second column."""
    header, unit, *values = row.cells
    is_unit = isinstance(unit, str) and not cells.is_blank(unit) and not any(map(SOIL_CODE.fullmatch, map(str, values)))
    return Row(row.number, [f"{header}, {unit}" if is_unit else header, *values])


def upright(sheet: Sheet) -> Sheet | None:
    """The sheet with its columns as rows, if its rows begin with headers."""
    if sheet.fields is not None or len(sheet.rows) > _MOST_HEADERS:
        return None
    rows = [_with_its_header(row) for row in sheet.rows if sum(cell is not None for cell in row.cells) > 1]
    if sum(isinstance(cell := row.at(1), str) and bool(unit_named(cell)) for row in rows) * 2 > len(rows):
        rows = list(map(_with_its_unit, rows))
    names = [quantity_named(str(next(cell for cell in row.cells if cell is not None))) for row in rows]
    named = [name for name in names if name]
    if len(set(named)) < max(2, len(named)):
        return None
    turned = []
    for position in range(max(len(row.cells) for row in rows)):
        values = [row.at(position) for row in rows]
        while values and values[-1] is None:
            values.pop()
        if values:
            turned.append(Row(position + 1, values))
    form = say("{form}; on its side, so the rows named here are its columns", form=sheet.form)
    titles = [Row(0, row.cells) for row in sheet.rows if row.number not in {each.number for each in rows}]
    return replace(sheet, rows=[*titles, *turned], form=form, delimited=False)
