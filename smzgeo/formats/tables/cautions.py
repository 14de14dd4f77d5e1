"""Warnings that what a sheet stores is not what its user sees."""

from __future__ import annotations

from collections.abc import Iterable

from ...errors import listing
from ...language import Plural, Text
from .sheet import Footnoted, Sheet


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def _spans(numbers: Iterable[int]) -> Text:
    """
    >>> str(_spans([3, 4, 5, 9]))
    '3–5, 9'
    """
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return listing([str(first) if first == last else f"{first}–{last}" for first, last in spans])


def hidden_rows(sheet: Sheet, numbers: list[int]) -> Text:
    return Plural(
        "{sheet}: {n} hidden or filtered row was left out: {rows}. Show it to have it read.",
        "{sheet}: {n} hidden or filtered rows were left out: {rows}. Show them to have them read.",
        n=len(numbers),
        sheet=sheet.label,
        rows=_spans(numbers),
    )


def struck_rows(sheet: Sheet, numbers: list[int]) -> Text:
    return Plural(
        "{sheet}: {n} struck-out row was left out: {rows}.",
        "{sheet}: {n} struck-out rows were left out: {rows}.",
        n=len(numbers),
        sheet=sheet.label,
        rows=_spans(numbers),
    )


def hidden_columns(sheet: Sheet, columns: list[int]) -> Text:
    return Plural(
        "{sheet}: {n} hidden column was left out: {columns}. Show it to have it read.",
        "{sheet}: {n} hidden columns were left out: {columns}. Show them to have them read.",
        n=len(columns),
        sheet=sheet.label,
        columns=listing([column_letters(column) for column in columns]),
    )


def struck_cells(sheet: Sheet, addresses: list[str]) -> Text:
    return Text("{sheet}: what is struck out was not read, in {cells}.", sheet=sheet.label, cells=listing(addresses))


def unseen_cells(sheet: Sheet, addresses: list[str]) -> Text:
    message = Text("{sheet}: values that a merged cell or a number format hides were not read, in {cells}.")
    return message.format(sheet=sheet.label, cells=listing(addresses))


def text_boxes(sheet: Sheet, texts: list[str]) -> Text:
    quoted = [Text("“{name}”", name=" ".join(text.split())[:60]) for text in texts]
    message = Text("{sheet}: text boxes lie over the cells, and were not read: {texts}.")
    return message.format(sheet=sheet.label, texts=listing(quoted, 3))


def footnotes(sheet: Sheet) -> list[Text]:
    """One warning, or none."""
    marked = [
        f"{address(row.number, column)} ({cell})"
        for row in sheet.rows
        if Footnoted in map(type, row.cells)
        for column, cell in enumerate(row.cells)
        if isinstance(cell, Footnoted)
    ]
    message = Text("{sheet}: a raised mark beside a number is taken as a footnote, not as a digit, in {cells}.")
    return [message.format(sheet=sheet.label, cells=listing(marked))] if marked else []
