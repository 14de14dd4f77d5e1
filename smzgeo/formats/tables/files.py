"""Opening a table file by what it holds, whatever its name says."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from ... import limits
from ...errors import InputError
from ...feedback import Feedback
from .delimited import read_delimited
from .encoding import Vocabulary
from .ods import read_ods
from .sheet import Sheet
from .xlsx import read_xlsx
from .zipped_xml import require_modest

SPREADSHEETS = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods", "")
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, LookupError, ValueError, EOFError, RuntimeError, OSError)


def read_bytes(path: Path, limit: int = limits.FILE_BYTES, count: int = -1) -> bytes:
    if not path.is_file():
        raise InputError(f"{path}: no such file.")
    try:
        limits.require(path.stat().st_size, limit, "bytes", path.name)
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def read_sheets(
    path: Path, encoding: str | None, feedback: Feedback, vocabulary: Vocabulary, only: str | None = None
) -> list[Sheet]:
    """Every sheet, or `only` the one so named. A hidden sheet comes without its rows."""
    sheets = read_spreadsheet(path, encoding, None, feedback.check, vocabulary)
    return [sheet for sheet in sheets if only in (None, sheet.name)]


def read_spreadsheet(
    path: Path, encoding: str | None, _: object, check: Callable[[], None], vocabulary: Vocabulary
) -> list[Sheet]:
    magic = read_bytes(path, count=8)
    if magic == b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":
        from .xls import read_xls

        return read_xls(path)
    if not magic.startswith(b"PK\x03\x04"):
        return [read_delimited(read_bytes(path), path.name, encoding, vocabulary)]
    try:
        with zipfile.ZipFile(path) as archive:
            require_modest(archive, path.name)
            return (read_ods if "content.xml" in archive.namelist() else read_xlsx)(archive, path.name, check)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path.name}: damaged or unsupported workbook ({error}). Save it again as xlsx.") from None
