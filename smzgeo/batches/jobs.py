"""Reading a batch file into jobs."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from ..formats.tables import cells
from ..formats.tables.encoding import decode
from ..formats.tables.files import read_bytes
from ..options.declared import OPTIONS

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

FORMAT_VERSION = 1
_FILE_KINDS = ("table", "polygons", "file", "files", "rasters", "tables", "layers", "folder", "out")
_SOURCES = {option.name for option in OPTIONS.values() if option.kind == "hazard"}
_ABOUT_SOURCES = {"return_period", "hazard_field", "hazard_unit"}


class Job(NamedTuple):
    name: str
    command: str
    given: dict[str, Any]  # keywords, with absolute paths


def is_path(name: str, value: Any) -> bool:
    kind = OPTIONS[name].kind if name in OPTIONS else ""
    if not isinstance(value, str):
        return False
    if kind == "hazard":
        return cells.number(value) is None and not re.fullmatch(r"(?i)[<>=\d.,*IVX -]+(балл\w*|points?|g)?", value)
    return kind in _FILE_KINDS or (kind == "crs" and value.lower().endswith((".prj", ".wkt")))


def _located(name: str, value: Any, folder: Path) -> Any:
    if isinstance(value, list):
        return [_located(name, each, folder) for each in value]
    return os.path.normpath(folder / os.path.expanduser(value)) if is_path(name, value) else value


def _keywords(table: Any, where: str) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"{where}: expected a table of options.")
    return {name.replace("-", "_"): value for name, value in table.items()}


def read_jobs(path: Path) -> list[Job]:
    try:
        document = tomllib.loads(decode(read_bytes(path, 50_000_000), None, path.name)[0])
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name}: not valid TOML: {error}. Write Windows paths in 'single quotes'.") from None
    if document.pop("format_version", 1) != FORMAT_VERSION:
        raise InputError(f"{path.name}: its format_version is not {FORMAT_VERSION}; it may need a newer smzgeo.")
    defaults = _keywords(document.pop("defaults", {}), f"{path.name}, [defaults]")
    listed = document.pop("jobs" if "jobs" in document else "job", None)
    if document or not isinstance(listed, list) or not listed:
        extra = f" “{next(iter(document))}” belongs under one of them." if document else ""
        raise InputError(f"{path.name}: expected [defaults] and one or more [[jobs]].{extra}")
    jobs = []
    writers: dict[str, str] = {}
    for number, entry in enumerate(listed, start=1):
        own = _keywords(entry, f"{path.name}, job {number}")
        command = str(own.get("command", defaults.get("command", "map")))
        # A job's own hazard replaces the defaults' whole, or map A alone would become a line through A, B and C.
        replaced = _SOURCES | _ABOUT_SOURCES if _SOURCES & set(own) and _SOURCES & set(defaults) else set()
        unwanted = replaced | {option.name for option in OPTIONS.values() if command not in option.commands}
        given = {**{name: value for name, value in defaults.items() if name not in unwanted}, **own}
        name = str(given.pop("name", given.get("out", f"job {number}")))
        given.pop("command", None)
        given = {key: _located(key, value, path.resolve().parent) for key, value in given.items()}
        if isinstance(out := given.get("out"), str):
            if out in writers:
                raise InputError(f"{path.name}: jobs “{writers[out]}” and “{name}” have the same out.")
            writers[out] = name
        jobs.append(Job(name, command, given))
    return jobs
