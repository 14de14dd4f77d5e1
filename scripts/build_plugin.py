"""Builds the QGIS plugin's ZIP. Usage: python scripts/build_plugin.py [dist/smzgeo-qgis.zip]"""

from __future__ import annotations

import re
import runpy
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOP = "smzgeo_qgis"
# These need libraries, processes or a terminal, which the plugin must do without.
NOT_FOR_QGIS = {"gis", "cli", "batches", "api", "console.py", "__main__.py", "py.typed"}


def _files(folder: Path) -> Iterator[tuple[Path, bytes]]:
    for path in sorted(folder.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts and not path.name.endswith((".aux.xml", ".po")):
            yield path.relative_to(folder), path.read_bytes()


def contents() -> Iterator[tuple[str, bytes]]:
    version = (ROOT / "smzgeo" / "version.py").read_bytes().split(b'"')[1]
    yield "LICENSE", (ROOT / "LICENSE").read_bytes()
    for path, data in _files(ROOT / "qgis_plugin"):
        # The plugin imports its own copy of the engine, never one that pip may have installed.
        data = re.sub(rb"(?m)^(\s*from )(smzgeo\b)", rb"\1" + b"." * len(path.parts) + rb"\2", data)
        yield path.as_posix(), data.replace(b"\nversion=", b"\nversion=" + version)
    for path, data in _files(ROOT / "smzgeo"):
        if path.parts[0] not in NOT_FOR_QGIS:
            yield f"smzgeo/{path.as_posix()}", data
    for example in ("town", "khabarovsk"):
        for path, data in _files(ROOT / "sample_layers" / example):
            yield f"smzgeo/{example}/{path.as_posix()}", data
    yield "smzgeo/bundled/__init__.py", b'"""Libraries for a QGIS that lacks them, each under its own licence."""\n'
    for name, data in runpy.run_path(str(ROOT / "scripts" / "bundle.py"))["bundled_files"]():
        yield f"smzgeo/bundled/{name}", data


def build(target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    files = list(contents())  # first, so that a failure leaves no half-written ZIP
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(f"{TOP}/{name}")  # no date, so that equal sources give an equal ZIP
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    print(target)


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist" / "smzgeo-qgis.zip")
