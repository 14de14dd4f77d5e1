"""Which files make one station, and what it is called.

A station's code alone does not tell: one recorder, with one code, is usually carried from point to point.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from ..formats.tables import cells
from ..recordings.series import Span
from .files import Part, Sensor, natural_order
from .table import Entry, StationTable

_LONGEST_PAUSE = 60.0  # s between one station's files: a sensor cannot be moved, levelled and restarted in less
_TIME_STAMP = re.compile(r"\d{6}|\d{4}\D\d\d")
_NO_SENSOR = Sensor("", "", "")
Item = TypeVar("Item")


@dataclass
class Station:
    parts: list[Part]
    entry: Entry | None = None  # its row in the table of stations
    id: str = ""

    @property
    def sensor(self) -> Sensor:
        return next((part.sensor for part in self.parts if part.sensor), _NO_SENSOR)

    @property
    def folder(self) -> Path:
        return self.parts[0].path.absolute().parent

    @property
    def file_name(self) -> str:
        return self.parts[0].name or self.folder.name

    @property
    def components(self) -> set[str]:
        return {component for part in self.parts for component in part.components}

    @property
    def span(self) -> Span | None:
        spans = [part.span for part in self.parts if part.span]
        return Span(min(span.start for span in spans), max(span.end for span in spans)) if spans else None

    @property
    def is_joined(self) -> bool:
        """Whether some component comes from more than one file."""
        return len({(part.path, part.sensor, each) for part in self.parts for each in part.components}) > len(
            self.components
        )


def _grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def _by_name(parts: Sequence[Part]) -> list[Station]:
    """Files in one folder whose names differ only in the component."""
    stations = []
    for namesakes in _grouped(parts, lambda part: (part.path.parent, part.name.casefold())):
        own: list[Station] = []
        for part in sorted(namesakes, key=lambda part: part.sensor is None):
            lacking = (each for each in own if len(each.components) < 3 and not each.components & part.components)
            if home := next((each for each in lacking if part.sensor in (None, each.sensor)), None):
                home.parts.append(part)
            else:
                own.append(Station([part]))
        stations += own
    return stations


def _continues(earlier: Station, later: Station) -> bool:
    before, after = earlier.span, later.span
    if not (before and after and earlier.sensor == later.sensor and earlier.components & later.components):
        return False
    return abs(after.start - before.end) <= _LONGEST_PAUSE and after.start > (before.start + before.end) / 2


def _completes(earlier: Station, later: Station) -> bool:
    before, after = earlier.span, later.span
    return bool(before and after and after.start < before.end and not earlier.components & later.components)


def _merged(stations: list[Station], belong_together: Callable[[Station, Station], bool]) -> list[Station]:
    """Each joins an earlier one, if just one suits it: of all, or of those in its own folder."""
    kept: list[Station] = []
    for station in sorted(stations, key=lambda each: each.span or Span(0, 0)):
        suitable = [earlier for earlier in kept if belong_together(earlier, station)]
        if len(suitable) > 1:
            suitable = [earlier for earlier in suitable if earlier.folder == station.folder]
        if len(suitable) == 1:
            suitable[0].parts += station.parts
        else:
            kept.append(station)
    return kept


def _by_time(stations: list[Station]) -> list[Station]:
    """Under one code: files that follow each other without a pause, and components recorded together."""
    merged = []
    for namesakes in _grouped(stations, lambda station: station.sensor.station):
        if namesakes[0].sensor.station:
            namesakes = _merged(namesakes, _continues)
        complete = [station for station in namesakes if len(station.components) >= 3]
        merged += complete + _merged([station for station in namesakes if len(station.components) < 3], _completes)
    return merged


def _telling_names(namesakes: list[Station]) -> list[str]:
    """Names for stations that would have the same one: the plainest that tell them apart."""
    files = [station.file_name for station in namesakes]
    folders = [station.folder.name for station in namesakes]
    locations = [f"{station.sensor.station}.{station.sensor.location}".strip(".") for station in namesakes]
    choices = [folders, files] if all(map(_TIME_STAMP.search, files)) else [files, folders]
    choices += [locations, [f"{folder}_{file}" for folder, file in zip(folders, files)]]
    return next((names for names in choices if len(set(map(cells.key, names))) == len(names)), files)


def _name(stations: list[Station]) -> None:
    unnamed = [station for station in stations if not station.id]
    for namesakes in _grouped(unnamed, lambda station: cells.key(station.sensor.station or station.file_name)):
        own = namesakes[0].sensor.station or namesakes[0].file_name
        for station, name in zip(namesakes, _telling_names(namesakes) if len(namesakes) > 1 else [own]):
            station.id = name
    taken: set[str] = set()
    for station in sorted(stations, key=lambda each: not (each.entry and each.entry.id)):
        name, number = station.id, 1
        while cells.key(station.id) in taken:
            number += 1
            station.id = f"{name}~{number}"
        taken.add(cells.key(station.id))


def pair(parts: Sequence[Part], table: StationTable | None) -> list[Station]:
    """The stations, by name. A table of stations rules over what the files' codes, names and times suggest."""
    stations = []
    for found in _by_name(parts):
        entries = table.entries_for(found.parts) if table else []
        stations += [Station([part._replace(times=row.times) for part in found.parts], row) for row in entries] or [
            found
        ]

    paired = []
    for alike in _grouped(stations, lambda station: station.entry and station.entry.identity):
        entry = alike[0].entry
        if entry and entry.id and not entry.names_a_file(alike[0].parts):
            paired.append(Station([part for station in alike for part in station.parts], entry, entry.id))
        else:
            paired += _by_time(alike)
    _name(paired)
    return sorted(paired, key=lambda station: natural_order(station.id))
