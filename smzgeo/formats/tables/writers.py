"""Writing rows as CSV and xlsx, so that text stays text."""

from __future__ import annotations

import csv
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import chain
from pathlib import Path
from typing import Any

Rows = Iterable[Sequence[Any]]

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Cell formats: 0 plain, 1 bold, 2 text (which keeps 007, and keeps 1-2 from becoming a date).
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="3"><xf/><xf fontId="1" applyFont="1"/><xf numFmtId="49" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def xml_text(value: object) -> str:
    """Escaped for XML or HTML, less the control characters that XML forbids."""
    return escape(re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", str(value)))


def _is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run these as formulas; the apostrophe is its own mark for text.
        return "'" + value if value[:1] in ("=", "+", "-", "@", "\t", "\r") else value
    if isinstance(value, bool):
        return str(value).lower()
    return "" if _is_missing(value) else f"{value:.12g}"


def write_csv(path: Path, header: Sequence[str], rows: Rows) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(map(_csv_cell, row) for row in chain([header], rows))


def _xlsx_cell(value: Any, address: str, header: bool) -> str:
    if isinstance(value, str):
        style = 1 if header else 2
        return f'<c r="{address}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{xml_text(value)}</t></is></c>'
    return "" if _is_missing(value) else f'<c r="{address}"><v>{value:.15g}</v></c>'


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def _worksheet(rows: Sequence[Sequence[Any]], text_columns: Sequence[str]) -> Iterable[str]:
    yield f'<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
    yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>'
    for number, title in enumerate(rows[0], start=1):
        width = 130 if len(rows[0]) == 1 else max(12, len(title) + 3)
        style = 2 * (title in text_columns)
        yield f'<col min="{number}" max="{number}" width="{width}" style="{style}" customWidth="1"/>'
    yield "</cols><sheetData>"
    letters = [_letters(index) for index in range(len(rows[0]))]
    for number, row in enumerate(rows, start=1):
        content = "".join(_xlsx_cell(value, f"{letter}{number}", number == 1) for letter, value in zip(letters, row))
        yield f'<row r="{number}">{content}</row>'
    yield "</sheetData></worksheet>"


def _relationships(targets: Sequence[tuple[str, str]]) -> str:
    entries = (f'<Relationship Id="r{n}" Type="{_RELATION}/{k}" Target="{t}"/>' for n, (k, t) in enumerate(targets, 1))
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(entries)}</Relationships>'


def write_xlsx(path: Path, sheets: Mapping[str, Sequence[Sequence[Any]]], text_columns: Sequence[str] = ()) -> None:
    """Each sheet's first row is its header."""
    numbers = range(1, len(sheets) + 1)
    kinds = {"workbook": "sheet.main", "styles": "styles", **{f"worksheets/sheet{n}": "worksheet" for n in numbers}}
    overrides = "".join(f'<Override PartName="/xl/{p}.xml" ContentType="{_TYPE}.{k}+xml"/>' for p, k in kinds.items())
    listed = "".join(f'<sheet name="{xml_text(name)}" sheetId="{n}" r:id="r{n}"/>' for n, name in zip(numbers, sheets))
    parts: dict[str, Iterable[str]] = {
        "[Content_Types].xml": [
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f"{overrides}</Types>"
        ],
        "_rels/.rels": [_relationships([("officeDocument", "xl/workbook.xml")])],
        "xl/workbook.xml": [f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATION}"><sheets>{listed}</sheets></workbook>'],
        "xl/_rels/workbook.xml.rels": [
            _relationships([*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")])
        ],
        "xl/styles.xml": [_STYLES],
        **{f"xl/worksheets/sheet{n}.xml": _worksheet(rows, text_columns) for n, rows in zip(numbers, sheets.values())},
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                for piece in pieces:
                    part.write(piece.encode())
