"""Opening a table file by what it holds, whatever its name says."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ... import limits
from ...errors import Cancelled, InputError
from ...feedback import Feedback
from ...language import Text
from .ags import read_ags
from .delimited import read_delimited
from .encoding import Vocabulary, decode
from .gef import read_gef
from .sheet import Sheet

SPREADSHEETS = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods", ".ags", ".gef", "")
_GIS_TEXT = (".mif", ".mid", ".dxf", ".gmt", ".gxt", ".e00", ".vct", ".sos", ".itf")  # that would pass for a table
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00", b"\x09\x08\x10\x00")
_HEADER_ROWS = 50
_GEF = re.compile(rb"(?i)(?:^|[\r\n])# ?(GEFID|COLUMNINFO) *=")
_AGS4 = re.compile(rb'(?i)(?:^|[\r\n]) *"?GROUP"? *[,;\t] *"?\w{4}\b[\s",;]+HEADING\b')
_AGS3 = re.compile(rb'\s*"\*\*[A-Z]{4}"')


def read_bytes(path: Path, limit: int = limits.FILE_BYTES, count: int = -1) -> bytes:
    if not path.is_file():
        raise InputError(Text("{path}: no such file.", path=path))
    try:
        limits.require(path.stat().st_size, limit, limits.OF_BYTES, path.name)
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(Text("{path}: cannot be read: {cause}.", path=path, cause=error.strerror)) from None


def is_spreadsheet(path: Path) -> bool:
    """Whether a file is for `read_sheets`, and not a GIS layer: by its ending if that tells, else by what it holds."""
    ending = path.suffix.lower()
    if not path.is_file() or ending in _GIS_TEXT:
        return False
    if ending in SPREADSHEETS:
        return True
    head = read_bytes(path, 1 << 62, 2000)
    if head.startswith(_ZIP):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(path) as archive:
            return any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in archive.namelist())
        return False
    if head.startswith((_OLE, b"\xff\xfe", b"\xfe\xff")):
        return True
    # JSON, XML and MapInfo's .tab are text too.
    opening = head.lstrip(b"\xef\xbb\xbf\x1e \t\r\n").lower()
    return b"\0" not in head and not opening.startswith((b"{", b"[", b"<", b"!table"))


def _read_zipped(path: Path, check: Callable[[], None]) -> list[Sheet]:
    from .workbooks.ods import read_ods
    from .workbooks.xlsx import read_xlsx
    from .workbooks.zipped_xml import Package

    with zipfile.ZipFile(path) as archive:
        package = Package(archive, path.name, check)
        return read_ods(package) if "content.xml" in package else read_xlsx(package)


def _read_ole(path: Path, check: Callable[[], None]) -> list[Sheet]:
    from .workbooks.xls import read_xls

    data = read_bytes(path)
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(Text("{file}: the workbook has a password. Save a copy without one.", file=path.name))
    return read_xls(data, path.name, check)


def _read_text(path: Path, encoding: str | None, check: Callable[[], None], vocabulary: Vocabulary) -> list[Sheet]:
    head = read_bytes(path, count=4000).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")

    def text(limit: int) -> str:
        return decode(read_bytes(path, limit), encoding, path.name, vocabulary)[0]

    if _GEF.search(head):
        return [read_gef(text(limits.GEF_BYTES), path.name, vocabulary)]
    if _AGS4.search(head):
        return read_ags(text(limits.AGS_BYTES), path.name, vocabulary, check)
    if _AGS3.match(head):
        raise InputError(Text("{file}: AGS 3 is not read. Export it as AGS4, or its groups as CSV.", file=path.name))
    return [read_delimited(read_bytes(path), path.name, encoding, vocabulary)]


def _read_any(path: Path, encoding: str | None, check: Callable[[], None], vocabulary: Vocabulary) -> list[Sheet]:
    magic = read_bytes(path, count=8)
    if not magic.startswith((_ZIP, _OLE, *_BARE_XLS)):
        return _read_text(path, encoding, check, vocabulary)
    try:
        return _read_zipped(path, check) if magic.startswith(_ZIP) else _read_ole(path, check)
    except (InputError, Cancelled, ImportError, MemoryError):
        raise
    except Exception as error:  # zipfile, expat and xlrd fail in many ways on a damaged file
        cause = "".join(filter(str.isprintable, str(error)))[:100] or type(error).__name__
        message = Text("{file}: damaged or unsupported workbook ({cause}). Save it again as xlsx.")
        raise InputError(message.format(file=path.name, cause=cause)) from error


def _names_a_quantity(sheet: Sheet, vocabulary: Vocabulary) -> bool:
    return any(isinstance(cell, str) and vocabulary(cell) for row in sheet.rows[:_HEADER_ROWS] for cell in row.cells)


def read_sheets(
    path: Path, encoding: str | None, feedback: Feedback, vocabulary: Vocabulary, only: str | None = None
) -> list[Sheet]:
    """Every sheet, or `only` the one so named, as its user sees it. A hidden sheet comes without its rows."""
    sheets = [sheet for sheet in _read_any(path, encoding, feedback.check, vocabulary) if only in (None, sheet.name)]
    if any(sheet.cautions for sheet in sheets):
        # Beside sheets of data, a title page or a sheet of sums is not worth a warning.
        of_data = [sheet for sheet in sheets if not sheet.rows or sheet.fields or _names_a_quantity(sheet, vocabulary)]
        for sheet in of_data if any(sheet.rows for sheet in of_data) else sheets:
            for caution in sheet.cautions:
                feedback.warn(caution)
    return sheets
