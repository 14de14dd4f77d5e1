"""Writing rows as CSV and xlsx, so that text stays text."""

from __future__ import annotations

import csv
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from ... import limits
from .cautions import column_letters

Rows = Iterable[Sequence[Any]]
Table = Sequence[Sequence[Any]]

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_HEADER_STYLE, _TEXT_STYLE, _TITLE_STYLE, _FIRST_NUMBER_STYLE = 1, 2, 3, 4
_FIRST_OWN_FORMAT = 164
_MOST_ROWS, _LONGEST_TEXT, _LONGEST_NAME = 1_048_576, 32_767, 31  # Excel's limits
_ROWS_TO_FIT = 200


class Layout(NamedTuple):
    """How a sheet looks. The lists go by column; None, or a list that ends early, leaves the default."""

    widths: Sequence[float | None] = ()  # in characters
    formats: Sequence[str | None] = ()  # Excel's codes, such as "0.00"
    title: str = ""  # a line above the header


def xml_text(value: object) -> str:
    """Escaped for XML or HTML, less the control characters that XML forbids."""
    return escape(re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", str(value)))


def _is_missing(value: Any) -> bool:
    return value is None or not math.isfinite(value)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, float):  # first, since nearly every cell is one
        return f"{value:.12g}" if math.isfinite(value) else ""
    if isinstance(value, str):
        # A spreadsheet would run these as formulas; the apostrophe is its own mark for text.
        return "'" + value if value[:1] in ("=", "+", "-", "@", "\t", "\r") else value
    if isinstance(value, bool):
        return str(value).lower()
    return "" if _is_missing(value) else f"{value:.12g}"


def write_csv(path: Path, header: Sequence[str], rows: Rows) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(map(_csv_cell, row) for row in chain([header], rows))


def _styles(formats: Sequence[str]) -> str:
    numbered = list(enumerate(formats, start=_FIRST_OWN_FORMAT))
    codes = "".join(f'<numFmt numFmtId="{number}" formatCode="{xml_text(code)}"/>' for number, code in numbered)
    cell_formats = [
        "<xf/>",
        '<xf fontId="1" applyFont="1" applyAlignment="1"><alignment vertical="center" wrapText="1"/></xf>',
        '<xf numFmtId="49" applyNumberFormat="1"/>',  # text, which keeps 007, and keeps 1-2 from becoming a date
        '<xf fontId="1" applyFont="1"/>',
        *(f'<xf numFmtId="{number}" applyNumberFormat="1"/>' for number, _ in numbered),
    ]
    return (
        f'<styleSheet xmlns="{_MAIN}">'
        + (f'<numFmts count="{len(formats)}">{codes}</numFmts>' if formats else "")
        + '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
        '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
        '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
        f'<cellXfs count="{len(cell_formats)}">{"".join(cell_formats)}</cellXfs>'
        '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )


def _text_cell(text: str, address: str, style: int) -> str:
    escaped = xml_text(text[:_LONGEST_TEXT])
    if "_x" in escaped:  # Excel would read _x0041_ as a letter
        escaped = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escaped)
    return f'<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>'


def _xlsx_cell(value: Any, address: str, number_style: int) -> str:
    if isinstance(value, str):
        return _text_cell(value, address, _TEXT_STYLE)
    if isinstance(value, bool):
        return f'<c r="{address}" t="b"><v>{int(value)}</v></c>'
    if _is_missing(value):
        return ""
    style = f' s="{number_style}"' if number_style else ""
    return f'<c r="{address}"{style}><v>{value:.15g}</v></c>'


def _by_column(values: Sequence[Any], count: int) -> list[Any]:
    return [*values, *[None] * count][:count]


def _fitting_width(rows: Table, column: int) -> float:
    if len(rows[0]) == 1:  # a page of prose
        return 130
    texts = [row[column] for row in rows[:_ROWS_TO_FIT] if column < len(row) and isinstance(row[column], str)]
    return min(60, max(12, max(map(len, texts), default=0) + 3))


def _worksheet(rows: Table, layout: Layout, text_columns: Sequence[str], formats: list[str]) -> Iterator[str]:
    header, header_row = rows[0], 2 if layout.title else 1
    letters = [column_letters(column) for column in range(max(map(len, rows)))]
    styles = [
        _FIRST_NUMBER_STYLE + formats.index(code) if code else 0 for code in _by_column(layout.formats, len(letters))
    ]
    yield f'<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="{header_row}" '
    yield f'topLeftCell="A{header_row + 1}" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>'
    for column, (title, width) in enumerate(zip(header, _by_column(layout.widths, len(header)))):
        style = _TEXT_STYLE if title in text_columns else styles[column]
        width = width or _fitting_width(rows, column)
        yield f'<col min="{column + 1}" max="{column + 1}" width="{width}" style="{style}" customWidth="1"/>'
    yield "</cols><sheetData>"
    if layout.title:
        yield f'<row r="1">{_text_cell(layout.title, "A1", _TITLE_STYLE)}</row>'
    titles = (_text_cell(str(title), f"{letter}{header_row}", _HEADER_STYLE) for letter, title in zip(letters, header))
    yield f'<row r="{header_row}">{"".join(titles)}</row>'
    for number, row in enumerate(islice(rows, 1, None), start=header_row + 1):
        content = (_xlsx_cell(value, f"{letter}{number}", style) for letter, value, style in zip(letters, row, styles))
        yield f'<row r="{number}">{"".join(content)}</row>'
    yield "</sheetData></worksheet>"


def _sheet_names(wanted: Iterable[str]) -> list[str]:
    """As Excel allows them: short, without some signs, and different whatever their case."""
    names: list[str] = []
    for number, name in enumerate(wanted, start=1):
        name = re.sub(r"[\\/?*:\[\]]", " ", name)[:_LONGEST_NAME].strip("' ")
        if not name or name.casefold() in map(str.casefold, names):
            name = f"{name[: _LONGEST_NAME - 6]} ({number})"
        names.append(name)
    return names


def _relationships(targets: Sequence[tuple[str, str]]) -> str:
    entries = (f'<Relationship Id="r{n}" Type="{_RELATION}/{k}" Target="{t}"/>' for n, (k, t) in enumerate(targets, 1))
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(entries)}</Relationships>'


def write_xlsx(
    path: Path,
    sheets: Mapping[str, Table],
    text_columns: Sequence[str] = (),
    layouts: Mapping[str, Layout] | None = None,
) -> None:
    """Each sheet's first row is its header. What is later typed under the `text_columns` stays text too."""
    for rows in sheets.values():
        limits.require(len(rows), _MOST_ROWS - 1, limits.OF_ROWS, path.name)
    looks = [(layouts or {}).get(name, Layout()) for name in sheets]
    formats = list(dict.fromkeys(code for layout in looks for code in layout.formats if code))
    numbers = range(1, len(sheets) + 1)
    kinds = {"workbook": "sheet.main", "styles": "styles", **{f"worksheets/sheet{n}": "worksheet" for n in numbers}}
    overrides = "".join(f'<Override PartName="/xl/{p}.xml" ContentType="{_TYPE}.{k}+xml"/>' for p, k in kinds.items())
    listed = "".join(
        f'<sheet name="{xml_text(name)}" sheetId="{n}" r:id="r{n}"/>' for n, name in zip(numbers, _sheet_names(sheets))
    )
    parts: dict[str, Iterable[str]] = {
        "[Content_Types].xml": [
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f"{overrides}</Types>"
        ],
        "_rels/.rels": [_relationships([("officeDocument", "xl/workbook.xml")])],
        "xl/workbook.xml": [
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{listed}</sheets></workbook>"
        ],
        "xl/_rels/workbook.xml.rels": [
            _relationships([*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")])
        ],
        "xl/styles.xml": [_styles(formats)],
    }
    for number, rows, layout in zip(numbers, sheets.values(), looks):
        parts[f"xl/worksheets/sheet{number}.xml"] = _worksheet(rows, layout, text_columns, formats)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                for piece in pieces:
                    part.write(piece.encode())
