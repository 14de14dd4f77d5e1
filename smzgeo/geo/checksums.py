"""An input's checksum, over every file that its values depend on."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from pathlib import Path

from ..formats.tables.attribute_encoding import sibling
from .file_kinds import vrt_sources

_GEOREFERENCE = (".tfw", ".tifw", ".wld", ".hdr", ".prj")
_COMPANIONS = {
    ".shp": (".dbf", ".prj", ".cpg"),
    ".tab": (".dat", ".map", ".id"),
    ".mif": (".mid",),
    **dict.fromkeys((".tif", ".tiff", ".asc", ".bil", ".flt", ".img"), _GEOREFERENCE),
}


def _gather(path: Path, found: dict[Path, None]) -> None:
    if not path.is_file() or path.resolve() in found:
        return
    beside = (sibling(path, suffix) for suffix in _COMPANIONS.get(path.suffix.lower(), ()))
    for part in (path, *beside, Path(f"{path}-wal"), Path(f"{path}.aux.xml"), Path(f"{path}.msk")):
        if part and part.is_file():
            found[part.resolve()] = None
    for name in vrt_sources(path):
        _gather(path.parent / name, found)
        _gather(Path(name), found)


def checksum(path: Path, check: Callable[[], None] = lambda: None) -> str:
    """SHA-256 of a file, followed by the files that its format keeps beside it or, for a VRT, refers to."""
    parts = dict.fromkeys(sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else ())
    _gather(path, parts)
    digest = hashlib.sha256()
    for part in parts:
        with part.open("rb") as file:
            while chunk := file.read(1 << 22):
                check()
                digest.update(chunk)
    return digest.hexdigest()
