"""Telling which files of a result the user has changed since, and a name to keep each under."""

from __future__ import annotations

import hashlib
import itertools
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .record import RECORD

_SQLITE_HEADER = 100  # bytes, which QGIS rewrites merely by opening a GeoPackage
_SLACK = 2.0  # s, the step of the coarsest file system's clock


def content_checksum(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        file.seek(_SQLITE_HEADER if path.suffix == ".gpkg" else 0)
        while chunk := file.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def is_edited(folder: Path, record: Mapping[str, Any], name: str) -> bool:
    path, log = folder / name, folder / f"{name}-wal"
    if not path.is_file():
        return False
    if log.is_file() and log.stat().st_size:  # changes to a GeoPackage that are not yet in it
        return True
    number = record["files"].index(name)
    if "file_checksums" in record:
        return content_checksum(path) != record["file_checksums"][number]
    # Version 0.1 kept no checksums, and wrote run.json last.
    is_newer = path.stat().st_mtime > (folder / RECORD).stat().st_mtime + _SLACK
    return is_newer or path.stat().st_size != record["file_sizes"][number]


def name_to_keep(folder: Path, name: str) -> str:
    """report.edited.docx, or if that is taken, report.edited-2.docx."""
    stem, suffix = os.path.splitext(name)
    names = (f"{stem}.edited{f'-{number}' if number > 1 else ''}{suffix}" for number in itertools.count(1))
    return next(each for each in names if not os.path.lexists(folder / each))
