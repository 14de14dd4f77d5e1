"""Builds the QGIS plugin's ZIP. Usage: python scripts/build_plugin.py [dist/smzgeo-qgis.zip]"""

from __future__ import annotations

import ast
import importlib.util
import re
import subprocess
import sys
import tempfile
import venv
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOP = "smzgeo_qgis"
# These need libraries, processes or a terminal, which the plugin must do without.
NOT_FOR_QGIS = {"gis", "cli", "batches", "api", "console.py", "__main__.py", "py.typed"}
# Pure Python, and importing their own modules relatively, so that they work inside smzgeo.bundled.
BUNDLED = {"xlrd": "2.0.2"}
# The QGIS plugin repository refuses code that uses these.
_BARRED_CALLS, _BARRED_MODULES = {"eval", "exec"}, {"pickle", "cPickle", "marshal", "subprocess"}


def _barred_uses(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Name) and node.id in _BARRED_CALLS:
            yield node.id
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in _BARRED_MODULES)
        elif isinstance(node, ast.ImportFrom) and node.module in _BARRED_MODULES:
            yield str(node.module)


def _distribution(library: str, scratch: Path) -> metadata.Distribution:
    """The installed one if it is the pinned version; otherwise one that pip fetches into `scratch`."""
    with suppress(metadata.PackageNotFoundError):
        if metadata.version(library) == BUNDLED[library]:
            return metadata.distribution(library)
    python: str | Path = sys.executable
    if not importlib.util.find_spec("pip"):
        venv.create(scratch / "venv", with_pip=True)
        python = scratch / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    wanted = ["--no-deps", "--only-binary", ":all:", f"{library}=={BUNDLED[library]}"]
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--target", scratch / "site", *wanted], check=True)
    return next(iter(metadata.distributions(name=library, path=[str(scratch / "site")])))


def library_files(library: str) -> list[tuple[str, bytes]]:
    """A library's modules and its licence, by their paths within smzgeo/bundled."""
    with tempfile.TemporaryDirectory() as scratch:
        listed = sorted(_distribution(library, Path(scratch)).files or ())
        modules = [(str(path), path.read_binary()) for path in listed if path.match(f"{library}/*.py")]
        licences = [(f"{library}/{path.name}", path.read_binary()) for path in listed if path.match("LICEN[CS]E*")]
    if not modules or not licences:
        raise SystemExit(f"{library}: its modules or its licence were not found.")
    if barred := [f"{name}: {use}" for name, source in modules for use in _barred_uses(source)]:
        raise SystemExit(f"The QGIS plugin repository would refuse {', '.join(barred)}.")
    return modules + licences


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
    for path, data in _files(ROOT / "sample_layers" / "town"):
        yield f"smzgeo/town/{path.as_posix()}", data
    yield "smzgeo/bundled/__init__.py", b'"""Libraries for a QGIS that lacks them, each under its own licence."""\n'
    for library in BUNDLED:
        for name, data in library_files(library):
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
