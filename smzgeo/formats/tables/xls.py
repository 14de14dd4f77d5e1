"""Excel 97–2003 workbooks, through xlrd."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from ...errors import InputError
from .sheet import Cell, Sheet
from .xlsx import formatted

try:
    import xlrd
except ImportError:  # a QGIS without it
    from ...bundled import xlrd  # type: ignore[no-redef]


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = style.format_str if style else ""
        return formatted(float(cell.value), code) if code and set(code) == {"0"} else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return formatted(float(cell.value), "dd")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value)).upper() if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)


def read_xls(path: Path) -> list[Sheet]:
    sheets = []
    try:
        book = xlrd.open_workbook(path, io.StringIO(), formatting_info=True, ragged_rows=True, use_mmap=False)
        for page in book.sheets():
            sheets.append(sheet := Sheet(path.name, page.name, form="xls", hidden=bool(page.visibility)))
            if not sheet.hidden:
                for index in range(page.nrows):
                    sheet.add(index + 1, [_cell(book, cell) for cell in page.row(index)])
                sheet.fill_down([(first + 1, last, column) for first, last, column, _ in page.merged_cells])
    except InputError:
        raise
    except Exception as error:  # xlrd fails in many ways on a damaged file
        raise InputError(f"{path.name}: damaged or unsupported workbook ({error}). Save it again as xlsx.") from None
    return sheets
