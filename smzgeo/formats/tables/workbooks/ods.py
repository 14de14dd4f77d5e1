"""OpenDocument spreadsheets."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .... import limits
from ..appearance import Corrected, Font, NumberFormat, Run, rich_text, typed_text, uncalculated, unit_in
from ..sheet import Sheet, date_cell
from .ods_styles import Styles
from .visible import Merge, SheetBuilder, Stored
from .zipped_xml import Attributes, Package, Part

_CELLS = ("table-cell", "covered-table-cell")
_TEXT = ("p", "h")
_SHOWN_NUMBER = re.compile(r"[-+−]?(?:\d[\d\s.,'’/]*)?[.,]?\d+[.,]?(?:[eE][-+]?\d+)?")
_HIDDEN = ("collapse", "filter")


@dataclass
class _Cell:
    attributes: Attributes
    style: str
    fonts: list[Font]  # the cell's, then those of the open spans
    runs: list[Run] = field(default_factory=list)
    has_paragraph: bool = False

    @property
    def shown(self) -> str:
        return "".join(run.text for run in self.runs).strip()


def _repeats(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


class _Content(Part):
    def __init__(self, file: str, styles: Styles) -> None:
        self.sheets: list[Sheet] = []
        self._file, self._styles = file, styles
        self._builder: SheetBuilder | None = None
        self._row, self._column = 1, 0
        self._row_attributes: Attributes = {}
        self._values: list[tuple[int, Stored]] = []  # of this row, with their columns
        self._column_styles: list[str] = []
        self._cell: _Cell | None = None
        self._in_text = False
        self._aside, self._aside_depth = "", 0  # a comment or a shape, which is no part of any cell
        self._aside_text: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        builder = self._builder
        if self._aside:
            self._aside_depth += 1
            if tag in _TEXT and self._aside != "annotation":
                self._aside_text.append(" ")
                self.text = self._aside_text
        elif builder is None:
            self._styles.start(tag, attributes)
            if tag == "table":
                self._start_table(attributes)
        elif self._cell is not None:
            self._start_in_cell(self._cell, tag, attributes)
        elif tag in _CELLS:
            by_column = self._column_styles[self._column] if self._column < len(self._column_styles) else ""
            by_row = self._row_attributes.get("table:default-cell-style-name")
            style = attributes.get("table:style-name") or by_row or by_column
            self._cell = _Cell(attributes, style, [self._styles.font(style, Font())])
        elif tag == "table-row":
            self._row_attributes, self._values, self._column = attributes, [], 0
        elif tag == "table-column":
            first = len(self._column_styles)
            count = min(_repeats(attributes, "table:number-columns-repeated"), limits.COLUMNS - first)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
            if attributes.get("table:visibility") in _HIDDEN:
                builder.hidden_columns.update(range(first, first + count))
        elif tag == "shapes":
            self._start_aside(tag)

    def _start_table(self, attributes: Attributes) -> None:
        self._builder = SheetBuilder(self._file, attributes.get("table:name", ""), "ods", self.sheets)
        self._builder.sheet.hidden = self._styles.hides_table(attributes.get("table:style-name", ""))
        self._row, self._column_styles = 1, []

    def _start_aside(self, tag: str) -> None:
        self._aside, self._aside_depth, self._aside_text, self.text = tag, 1, [], None

    def _close_run(self, cell: _Cell) -> None:
        if self.text:
            cell.runs.append(Run("".join(self.text), cell.fonts[-1]))
        self.text = [] if self._in_text else None

    def _start_in_cell(self, cell: _Cell, tag: str, attributes: Attributes) -> None:
        if tag in _TEXT:
            self.text = [" "] if cell.has_paragraph else []
            self._in_text = cell.has_paragraph = True
        elif not self._in_text or tag in ("annotation", "frame"):
            self._close_run(cell)
            self._start_aside(tag)
        elif tag == "span":
            self._close_run(cell)
            cell.fonts.append(self._styles.font(attributes.get("text:style-name", ""), cell.fonts[-1]))
        elif tag in ("s", "line-break", "tab") and self.text is not None:
            self.text.append(" ")

    def end(self, tag: str) -> None:
        builder, cell = self._builder, self._cell
        if builder is None:
            self._styles.end(tag)
        elif self._aside:
            self._aside_depth -= 1
            if tag in _TEXT:
                self.text = None
            if not self._aside_depth:
                builder.text_boxes.append("".join(self._aside_text))
                self._aside, self.text = "", [] if self._in_text else None
        elif cell is not None:
            self._end_in_cell(builder, cell, tag)
        elif tag == "table-row":
            self._end_row(builder)
        elif tag == "table":
            self.sheets.append(builder.sheet if builder.sheet.hidden else builder.finish())
            self._builder = None

    def _end_in_cell(self, builder: SheetBuilder, cell: _Cell, tag: str) -> None:
        if tag in _TEXT:
            self._in_text = False
            self._close_run(cell)
        elif tag == "span":
            self._close_run(cell)
            cell.fonts.pop()
        elif tag in _CELLS:
            self._end_cell(builder, cell)
            self._cell = None

    def _end_cell(self, builder: SheetBuilder, cell: _Cell) -> None:
        first = self._column
        self._column += _repeats(cell.attributes, "table:number-columns-repeated")
        if builder.sheet.hidden:
            return
        height = _repeats(cell.attributes, "table:number-rows-spanned")
        width = _repeats(cell.attributes, "table:number-columns-spanned")
        if height > 1 or width > 1:
            builder.merge(Merge(self._row, self._row + height - 1, first, first + width - 1))
        if "office:value" in cell.attributes and cell.has_paragraph and not cell.shown:
            builder.put_unseen(self._row, first)
        elif (value := self._value(cell)) is not None:
            if self._column > limits.COLUMNS:
                limits.require(self._column, limits.COLUMNS, limits.OF_COLUMNS, builder.sheet.label)
            self._values += [(column, value) for column in range(first, self._column)]

    def _end_row(self, builder: SheetBuilder) -> None:
        rows = range(self._row, self._row + _repeats(self._row_attributes, "table:number-rows-repeated"))
        self._row = rows.stop
        if not self._values:
            return
        builder.expect_rows(rows.stop - rows.start, self._values[-1][0] + 1)
        if self._row_attributes.get("table:visibility") in _HIDDEN:
            builder.hidden_rows.update(rows)
        for row in rows:
            for column, value in self._values:
                builder.put(row, column, value)

    def _value(self, cell: _Cell) -> Stored:
        attributes, shown = cell.attributes, cell.shown
        kind = attributes.get("office:value-type")
        if kind is None and not shown:
            is_blank = cell.has_paragraph or "table:formula" not in attributes
            return None if is_blank else uncalculated()
        if shown and (kind in (None, "string") or re.fullmatch(r"#.*[!?A]", shown)):
            return rich_text(cell.runs)
        if kind == "string":
            return typed_text(attributes.get("office:string-value", "")) or None
        if cell.fonts[0].is_struck:
            return Corrected(None)
        if kind in ("date", "time"):
            return date_cell(attributes.get("office:date-value", shown).partition("T")[0])
        if kind == "boolean":
            return "TRUE" if attributes.get("office:boolean-value", "").lower() == "true" else "FALSE"
        number = float(attributes["office:value"])
        if re.fullmatch(r"0\d+", shown):
            return NumberFormat(digits=len(shown)).shown(number)
        words, numbers = _SHOWN_NUMBER.subn(" ", shown[:200], count=1)
        return NumberFormat(divisor=self._styles.divisor(cell.style), unit=unit_in(words) if numbers else "").shown(
            number
        )


def read_ods(package: Package) -> list[Sheet]:
    styles = Styles()
    if "styles.xml" in package:
        package.parse("styles.xml", styles)
    content = _Content(package.file, styles)
    package.parse("content.xml", content)
    return content.sheets
