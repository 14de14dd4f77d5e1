"""Which encoding the attributes of a Shapefile or a MapInfo table are in."""

from __future__ import annotations

import re
import zipfile
import zlib
from pathlib import Path

from .encoding import Vocabulary, decode, detect, is_russian_utf8


def sibling(path: Path, suffix: str) -> Path | None:
    return next((p for p in (path.with_suffix(suffix), path.with_suffix(suffix.upper())) if p.is_file()), None)


def _names_a_code_page(cpg: bytes) -> bool:
    return cpg.strip().lower() not in (b"", b"system", b"ansi")


def _dbase_text(data: bytes) -> bytes:
    """Many writers stamp the dBASE language byte whatever they write, so the text itself must decide."""
    start = int.from_bytes(data[8:10], "little")
    names = [data[at : at + 11].split(b"\0")[0] for at in range(32, start - 31, 32)]
    return b" ".join([*names, data[start:]])


def _field_encoding(data: bytes, where: str, vocabulary: Vocabulary) -> str:
    # A field's width can cut a UTF-8 letter in half.
    if is_russian_utf8(re.sub(rb"[\xd0\xd1](?![\x80-\xbf])", b"", data)):
        return "utf-8"
    return detect(data.replace(b"\0", b" "), where, vocabulary)


def _zipped_encoding(path: Path, asked: str | None, vocabulary: Vocabulary) -> str | None:
    starts: dict[str, bytes] = {}
    try:
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if (suffix := name.lower()[-4:]) in (".dbf", ".cpg") and suffix not in starts:
                    with archive.open(name) as file:
                        starts[suffix] = file.read(2_000_000)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        return None  # the back end will say what is wrong with it
    if asked and ".dbf" in starts:
        return decode(b"a" * 4, asked, path.name)[1]
    if ".dbf" not in starts or _names_a_code_page(starts.get(".cpg", b"")):
        return None
    return _field_encoding(_dbase_text(starts[".dbf"]), path.name, vocabulary)


def attribute_encoding(path: Path, asked: str | None, vocabulary: Vocabulary) -> str | None:
    """None where the file states it, or has no such attributes."""
    suffix = path.suffix.lower()
    if suffix == ".zip":
        return _zipped_encoding(path, asked, vocabulary)
    if suffix in (".shp", ".dbf"):
        table = sibling(path, ".dbf")
        stated = (page := sibling(path, ".cpg")) is not None and _names_a_code_page(page.read_bytes())
    elif suffix in (".tab", ".mif"):
        table = sibling(path, ".dat" if suffix == ".tab" else ".mid")
        with path.open("rb") as file:
            header = file.read(100_000)
        stated = re.search(rb'(?i)charset\s+"?(?!neutral)\w', header) is not None
    else:
        return None
    if table is None or (stated and not (asked and suffix in (".shp", ".dbf"))):
        return None
    if asked:
        return decode(b"a" * 4, asked, path.name)[1]
    with table.open("rb") as file:
        data = file.read(2_000_000)
    if suffix in (".shp", ".dbf"):
        data = _dbase_text(data)
    elif suffix == ".tab":
        data = b" ".join([header, *re.findall(rb"[\x20-\xff]{3,}(?=\0{9})", data)])  # padded text, not numbers
    else:
        data = header + b" " + data
    return _field_encoding(data, table.name, vocabulary)
