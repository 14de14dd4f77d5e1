"""Finding a survey's files, and learning from their headers and names whose records they hold."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..errors import InputError, listing
from ..formats.seismograms import Hints, Trace, format_of, read_seismogram
from ..formats.seismograms.trace import component_in_words
from ..geo.sources import Sources
from ..language import Plural, Text
from ..recordings.series import Span
from ..store.record import RECORD
from .times import Times

_MOST_FILES = 100_000
_OF_FILES = Text("files", context="counted")
_ENDING = re.compile(r"(?i)\.(m(ini)?seed|msd|ms|seed|sac|saf|txt|csv|tsv|dat|asc|ascii|prn)$")
_WORD = re.compile(r"[^\W_]+")


class Sensor(NamedTuple):
    network: str
    station: str
    location: str

    @classmethod
    def of(cls, trace: Trace) -> Sensor:
        channel = trace.channel
        return cls(channel.network, channel.station, channel.location or channel.sensor_number)


class Part(NamedTuple):
    """What one file holds from one sensor."""

    path: Path
    name: str  # the file's, less its ending and the component
    sensor: Sensor | None = None  # None if the file cannot be read
    components: frozenset[str] = frozenset()
    span: Span | None = None  # None if the file does not tell
    lonlat: tuple[float, float] | None = None
    gain: float | None = None
    times: Times | None = None  # of the station's own part of it


def stem(path: Path) -> str:
    return _ENDING.sub("", path.name)


def component_of(trace: Trace, path: Path) -> str:
    """By its stated orientation, its channel's code, or else its file's name."""
    return trace.channel.component or component_in_words(stem(path)) or ""


def name_without_component(path: Path, code: str | None = None) -> str:
    """What the files of one recording's components have in common.

    >>> [name_without_component(Path(name), "HHZ") for name in ("p1_z.sac", "XX.P1..HHZ.D.2024.001", "P1Z.sac")]
    ['p1', 'XX.P1.D.2024.001', 'P1']
    """
    name = stem(path)
    component = component_in_words(code or "")
    for word in reversed(list(_WORD.finditer(name))):
        named = component_in_words(word[0])
        if word[0].upper() == (code or "").upper() or (named and (not code or named == component)):
            before, after = name[: word.start()].rstrip("._- "), name[word.end() :]
            return (before + after).strip("._- ")
    return name[:-1].rstrip("._- ") if code and name[-1:].upper() == code[-1].upper() else name


def parts_of(path: Path, hints: Hints) -> list[Part]:
    """One for each sensor in the file. If it cannot be read, that is found again and told when it is loaded."""
    try:
        traces = read_seismogram(path, hints._replace(headers_only=True)).traces
    except InputError:
        return [Part(path, name_without_component(path))]
    by_sensor: dict[Sensor, list[Trace]] = {}
    for trace in traces:
        by_sensor.setdefault(Sensor.of(trace), []).append(trace)
    parts = []
    for sensor, own in by_sensor.items():
        components = frozenset(component_of(trace, path) for trace in own)
        name = name_without_component(path, own[0].channel.code) if len(components) == 1 else stem(path)
        is_timed = all(trace.is_dated and trace.sample_count for trace in own)
        span = Span(min(trace.start for trace in own), max(trace.end for trace in own)) if is_timed else None
        parts.append(Part(path, name, sensor, components, span, own[0].lonlat))
    return parts


def natural_order(name: str) -> list[str]:
    """A key that puts P2 before P10."""
    return [piece.zfill(20) if piece.isdigit() else piece for piece in re.split(r"([0-9]+)", name.casefold())]


def files_in(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Its files and its subfolders', but for hidden ones and earlier results."""
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    try:
        paths = sorted(folder.iterdir(), key=lambda path: natural_order(path.name))
    except OSError as error:
        raise InputError(Text("{path}: cannot be read: {cause}.", path=folder, cause=error.strerror)) from None
    for path in (path for path in paths if not path.name.startswith((".", "~$"))):
        if path.is_dir() and not (path / RECORD).exists():
            yield from files_in(path, seen)
        elif path.is_file():
            yield path


def _is_record(path: Path) -> bool:
    try:
        return format_of(path) is not None
    except InputError:  # a record, though not one that can be read
        return True


def find_records(given: Sequence[str], tables: Collection[Path], sources: Sources) -> list[Path]:
    """The files named, and those in the folders named that are records. `tables` are the run's other inputs."""
    records: dict[Path, Path] = {}
    others: list[str] = []
    for named in map(Path, given):
        if not named.exists():
            raise InputError(Text("{path}: no such file or folder.", path=named))
        for path in files_in(named, set()) if named.is_dir() else [named]:
            sources.feedback.check()
            limits.require(len(records) + len(others), _MOST_FILES, _OF_FILES, named)
            if path.resolve() in tables:
                continue
            if _is_record(path):
                records.setdefault(path.resolve(), path)
            else:
                others.append(path.name)
    if not records:
        message = Text("{where}: no records in miniSEED, SAC, SAF or text in three columns.")
        raise InputError(message.format(where=listing(given)))
    if others:
        message = Plural(
            "{n} file is not a record in a known format, and was passed over: {names}.",
            "{n} files are not records in a known format, and were passed over: {names}.",
            n=len(others),
        )
        sources.feedback.warn(message.format(names=listing(others)))
    return list(records.values())
