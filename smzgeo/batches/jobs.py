"""Reading a batch file into jobs."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, listing
from ..formats.tables import cells
from ..formats.tables.encoding import decode
from ..formats.tables.files import read_bytes
from ..language import Text, say
from ..options.commands import COMMANDS
from ..options.declared import OPTIONS, options_of
from ..store.record import RECORD
from ..store.staging import replaced_files
from ..toml import parsed_toml

FORMAT_VERSION = 1
_LARGEST_FILE = 50_000_000
_FILE_KINDS = ("table", "polygons", "file", "files", "rasters", "tables", "layers", "folder", "out")
_HAZARDS = {option.name for option in OPTIONS.values() if option.kind == "hazard"}
_ABOUT_HAZARD = {"return_period", "hazard_field", "hazard_unit"}
_OTHER_TARGETS = {"result", "spectrum"}  # what `synthesize` takes in place of a hazard
_STATED_HAZARD = re.compile(r"(?i)[<>=\d.,*IVX -]+(балл\w*|points?|g)?")

Keywords = dict[str, Any]


class Job(NamedTuple):
    name: str
    command: str
    given: Keywords  # with absolute paths

    @property
    def out(self) -> str | None:
        out = self.given.get("out")
        return out if isinstance(out, str) else None

    def inputs(self) -> Iterator[str]:
        for name, value in self.given.items():
            for each in value if isinstance(value, list) else [value]:
                if name != "out" and is_path(name, each):
                    yield each.partition("|")[0]


def place(path: str) -> tuple[str, ...]:
    """What all the names of one file share on Windows, which heeds neither case nor a final dot or space."""
    parts = Path(unicodedata.normalize("NFC", os.path.realpath(path))).parts
    return tuple(part.casefold().rstrip(". ") for part in parts)


def is_path(name: str, value: object) -> bool:
    if not isinstance(value, str) or name not in OPTIONS:
        return False
    kind = OPTIONS[name].kind
    if kind == "hazard":
        return cells.number(value) is None and not _STATED_HAZARD.fullmatch(value)
    if kind == "code":
        return value.casefold() not in OPTIONS[name].choices
    if kind == "crs":
        return value.lower().endswith((".prj", ".wkt"))
    return kind in _FILE_KINDS


def _located(name: str, value: Any, folder: Path) -> Any:
    if isinstance(value, list):
        return [_located(name, each, folder) for each in value]
    if not is_path(name, value):
        return value
    path, bar, layer = value.partition("|")
    located = folder / os.path.expanduser(path)
    if not located.exists():  # a file written on Windows may run on a cluster that is not
        located = folder / os.path.expanduser(path.replace("\\", "/"))
    return os.path.normpath(located) + bar + layer


def _keywords(table: object, where: object) -> Keywords:
    if not isinstance(table, dict):
        raise InputError(Text("{where}: expected a table of options.", where=where))
    return {name.replace("-", "_"): value for name, value in table.items()}


def _document(path: Path) -> tuple[Keywords, list[Keywords]]:
    """The defaults, and each job's own keywords."""
    file = path.name
    document = parsed_toml(decode(read_bytes(path, _LARGEST_FILE), None, file)[0], file)
    if document.pop("format_version", 1) != FORMAT_VERSION:
        message = Text("{file}: its format_version is not {version}; it may need a newer smzgeo.")
        raise InputError(message.format(file=file, version=FORMAT_VERSION))
    defaults = _keywords(document.pop("defaults", {}), f"{file}, [defaults]")
    listed = document.pop("jobs" if "jobs" in document else "job", None)
    if document:
        message = Text("{file}: expected [defaults] and one or more [[jobs]]. “{key}” belongs under one of them.")
        raise InputError(message.format(file=file, key=next(iter(document))))
    if not isinstance(listed, list) or not listed:
        raise InputError(Text("{file}: expected [defaults] and one or more [[jobs]].", file=file))
    where = Text("{file}, job {number}", file=file)
    return defaults, [_keywords(entry, where.format(number=number)) for number, entry in enumerate(listed, start=1)]


def _inherited(defaults: Keywords, own: Keywords, command: str) -> Keywords:
    """The defaults that suit a job. A misspelt one is kept, so that it is reported."""
    taken = {option.name for option in options_of(command)}
    unwanted = set(OPTIONS) - taken
    # A job's own hazard replaces the defaults' whole, or map A alone would become a line through A, B and C.
    targets = _HAZARDS | _OTHER_TARGETS if command == "synthesize" else _HAZARDS
    if targets & set(own) and targets & set(defaults):
        unwanted |= targets | _ABOUT_HAZARD
    return {name: value for name, value in defaults.items() if name not in unwanted}


def _require_distinct_outs(jobs: list[Job], file: str) -> None:
    writers: dict[tuple[str, ...], Job] = {}
    for job in jobs:
        if job.out is None:
            continue
        first = writers.setdefault(place(job.out), job)
        if first is job:
            continue
        if first.out == job.out:
            message = Text("{file}: jobs “{first}” and “{second}” have the same out.")
        else:
            message = Text(
                "{file}: jobs “{first}” and “{second}” have the same out: on Windows, names that differ only in "
                "case are one."
            )
        raise InputError(message.format(file=file, first=first.name, second=job.name))


def _is_users_own(path: Path) -> bool:
    """A file that lies in a job's folder need not be among its results."""
    if not path.is_file():
        return False
    holders = (folder for folder in path.parents if (folder / RECORD).exists())
    return not any(path in replaced_files(folder) for folder in holders)


def needs(jobs: list[Job], file: str) -> list[set[int]]:
    """For each job, the other jobs whose results it reads, by their places in the list."""
    writers = {place(job.out): index for index, job in enumerate(jobs) if job.out}
    needed = []
    for index, job in enumerate(jobs):
        read = set()
        for path in job.inputs():
            parts = place(path)
            read.add(parts)
            if not _is_users_own(Path(path)):
                read.update(parts[:length] for length in range(1, len(parts)))
        needed.append({writers[path] for path in read & writers.keys()} - {index})
    try:
        TopologicalSorter(dict(enumerate(needed))).prepare()
    except CycleError as error:
        names = listing([jobs[index].name for index in error.args[1][1:]])
        raise InputError(Text("{file}: jobs {names} each need the other's result.", file=file, names=names)) from None
    return needed


def read_jobs(path: Path, lang: str | None = None) -> list[Job]:
    """`lang` serves the jobs for which the file names no language."""
    defaults, entries = _document(path)
    if lang:
        defaults.setdefault("lang", lang)
    by_function = {command.function: name for name, command in COMMANDS.items()}
    folder = path.resolve().parent
    jobs = []
    for number, own in enumerate(entries, start=1):
        command = str(own.get("command", defaults.get("command", "map")))
        command = by_function.get(command, command)
        given = {**_inherited(defaults, own, command), **own}
        given.pop("command", None)
        name = str(given.pop("name", given.get("out", say("job {number}", number=number))))
        jobs.append(Job(name, command, {key: _located(key, value, folder) for key, value in given.items()}))
    _require_distinct_outs(jobs, path.name)
    return jobs
