"""The pure-Python libraries that the plugin's ZIP carries in smzgeo/bundled, for a QGIS that lacks them."""

from __future__ import annotations

import ast
import importlib.util
import re
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    name: str
    version: str
    package: str
    data: tuple[str, ...] = ()  # patterns of the other files that it needs


LIBRARIES = (
    Library("xlrd", "2.0.2", "xlrd"),
    Library("python-docx", "1.2.0", "docx", ("docx/templates/*.xml", "docx/templates/default.docx")),
    Library("threadpoolctl", "3.8.0", "threadpoolctl"),  # older ones start a process to find the C library
    Library("tomli", "2.2.1", "tomli"),  # for Python 3.9 and 3.10
)
# The QGIS plugin repository refuses code that uses these.
_BARRED_CALLS, _BARRED_MODULES = {"eval", "exec"}, {"pickle", "cPickle", "marshal", "subprocess"}
# typing_extensions calls eval, and python-docx takes from it only what stands here.
_TYPING_IMPORTS = {
    b"Protocol": b"from typing import Protocol",
    b"Self": b"from typing import Any as Self",
    b"TypeAlias": b"from typing import Any as TypeAlias",
}


def barred_uses(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Name) and node.id in _BARRED_CALLS:
            yield node.id
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in _BARRED_MODULES)
        elif isinstance(node, ast.ImportFrom) and node.module in _BARRED_MODULES:
            yield str(node.module)


def _distribution(library: Library, scratch: Path) -> metadata.Distribution:
    """The installed one if it is the pinned version; otherwise one that pip fetches into `scratch`."""
    with suppress(metadata.PackageNotFoundError):
        if metadata.version(library.name) == library.version:
            return metadata.distribution(library.name)
    python: str | Path = sys.executable
    if not importlib.util.find_spec("pip"):
        venv.create(scratch / "venv", with_pip=True)
        python = scratch / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    site = scratch / library.package
    wanted = ["--no-deps", "--only-binary", ":all:", "--ignore-requires-python", f"{library.name}=={library.version}"]
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--target", site, *wanted], check=True)
    return metadata.PathDistribution(next(site.glob("*.dist-info")))


def _relocated(source: bytes, package: str, depth: int) -> bytes:
    """A module that imports its own package relatively, and so works wherever that lies."""
    source = re.sub(rb"(?m)^(\s*from )(%b\b)" % package.encode(), rb"\1" + b"." * depth + rb"\2", source)
    return re.sub(rb"from typing_extensions import (\w+)", lambda found: _TYPING_IMPORTS[found[1]], source)


def _without_command_line(source: bytes) -> bytes:
    """threadpoolctl ends with one, which calls exec."""
    return source.partition(b"\ndef _main(")[0]


def _files_of(library: Library, scratch: Path) -> dict[str, bytes]:
    files = {}
    for path in sorted(_distribution(library, scratch).files or ()):
        if str(path) == f"{library.package}.py":  # a lone module becomes a package, to lie beside its licence
            files[f"{library.package}/__init__.py"] = _without_command_line(path.read_binary())
        elif path.parts[0] == library.package and path.suffix == ".py":
            files[str(path)] = _relocated(path.read_binary(), library.package, len(path.parts))
        elif any(path.match(pattern) for pattern in library.data):
            files[str(path)] = path.read_binary()
        elif path.name == "LICENSE":
            files[f"{library.package}/LICENSE"] = path.read_binary()
    for name, source in files.items():
        if name.endswith(".py") and (barred := sorted(barred_uses(source))):
            raise SystemExit(f"{name}: the QGIS plugin repository would refuse its {', '.join(barred)}.")
    if not {f"{library.package}/__init__.py", f"{library.package}/LICENSE"} <= set(files):
        raise SystemExit(f"{library.name}: its modules or its licence were not found.")
    return files


def bundled_files() -> Iterator[tuple[str, bytes]]:
    """By their paths within smzgeo/bundled."""
    with tempfile.TemporaryDirectory() as scratch:
        for library in LIBRARIES:
            yield from _files_of(library, Path(scratch)).items()
