"""Every station's increments over the reference station, event by event."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing
from ..formats.tables import cells
from ..formats.wildcards import expanded
from ..geo.sources import Sources, split_layer
from ..language import Text
from ..options.groups.recordings import RecordingOptions
from ..recordings import ratios
from ..recordings.ratios import HEADLINE, PERIODS, Band, Increment
from .events import ListedFile, Reading, Record, read_record
from .faults import Faults, Unusable
from .files import files_in
from .pairs import earthquake_ratio, noise_ratio
from .table import Entry, StationTable
from .windows import window_length

_POINTS_PER_DECADE = {"earthquake": 3.3, "noise": 2.0}
_GREATEST_RATIO = 30.0  # as a mean over the headline band, either way


@dataclass
class ComparedStation:
    id: str
    faults: Faults
    entry: Entry  # its row with a position, if it has one
    files: dict[str, list[ListedFile]] = field(default_factory=dict)  # by event
    lg_ratios: dict[str, Array] = field(default_factory=dict)  # by event, at PERIODS
    lonlat: tuple[float, float] | None = None  # from its files' headers

    @property
    def by_event(self) -> Array:
        return np.array(list(self.lg_ratios.values())).reshape(-1, len(PERIODS))


@dataclass
class Comparison:
    stations: list[ComparedStation]
    reference: ComparedStation
    points_per_decade: float
    reference_offset: float  # the reference's own increment over average soil

    @property
    def compared(self) -> list[ComparedStation]:
        return [station for station in self.stations if station is not self.reference]

    def increment(self, station: ComparedStation, band: Band = HEADLINE) -> Increment:
        return ratios.increment(station.by_event, band, self.points_per_decade)

    def over_average_soil(self, station: ComparedStation) -> float:
        return (0.0 if station is self.reference else self.increment(station).delta_i) + self.reference_offset


def _folder_of(source: object) -> Path:
    """Where a table's relative paths start: beside its file, if it has one."""
    path = source if isinstance(source, str) else getattr(source, "path", None)
    return split_layer(path)[0].parent if isinstance(path, str) else Path()


def _paths(folder: Path, cell: str) -> list[Path]:
    """A cell may name one file, several by a wildcard, or a folder of them."""
    paths: list[Path] = []
    for path in map(Path, expanded([os.path.join(folder, cell.replace("\\", "/"))])):
        inside = list(files_in(path, set())) if os.path.isdir(path) else []
        paths += inside or [path]  # an empty folder is named when it is read
    return paths


def _stations(table: StationTable, folder: Path) -> list[ComparedStation]:
    stations: dict[str, ComparedStation] = {}
    for entry in table.entries:
        if not entry.id or not entry.file:
            message = Text("{table}, row {row}: needs both a station's id and a file.")
            raise InputError(message.format(table=table.table.label, row=entry.row))
        station = stations.setdefault(cells.key(entry.id), ComparedStation(entry.id, Faults(entry.id), entry))
        if entry.xy or entry.lonlat:
            station.entry = entry
        listed = station.files.setdefault(entry.event, [])
        for path in _paths(folder, entry.file):
            if path not in [file.path for file in listed]:
                listed.append(ListedFile(path, entry.gain))
    return list(stations.values())


def _reference(stations: list[ComparedStation], name: str, where: str) -> ComparedStation:
    reference = next((station for station in stations if cells.key(station.id) == cells.key(name)), None)
    if reference is None:
        message = Text("{where}: has no station “{name}” to be the {--reference}. There are: {known}.")
        raise InputError(message.format(where=where, name=name, known=listing([each.id for each in stations], 20)))
    if len(stations) < 2:
        raise InputError(Text("{where}: lists no station but the reference.", where=where))
    reference.faults.add("reference")
    return reference


def _read(station: ComparedStation, event: str, reading: Reading, sources: Sources) -> Record | None:
    with station.faults.catching():
        for file in station.files[event]:
            sources.note("record", str(file.path))
        record = read_record(station.files[event], reading, station.faults)
        station.lonlat = station.lonlat or (record.lonlat if record else None)
        return record
    return None


def _lg_ratio(record: Record, reference: Record, reading: Reading, window: float | None, faults: Faults) -> Array:
    if reading.is_noise:
        lg_ratio = noise_ratio(record, reference, reading.unit, window_length(window, 1 / PERIODS[-1]), faults)
    else:
        lg_ratio = earthquake_ratio(record, reference, reading.unit, faults)
    level = ratios.band_mean(lg_ratio, HEADLINE)
    if abs(level) > np.log10(_GREATEST_RATIO):
        cause = Text(
            "{files}: the ratio to the reference is {ratio:.3g}, which no ground gives, so this event is left out. "
            "Check the gains and units."
        )
        raise Unusable("implausible_ratio", cause.format(files=record.recording.files, ratio=10**level))
    return lg_ratio


def compare(table: StationTable, options: RecordingOptions, reading: Reading, sources: Sources) -> Comparison:
    """Only one station's record and the reference's are held at a time."""
    stations = _stations(table, _folder_of(options.records))
    reference = _reference(stations, str(options.reference), table.table.label)
    events = list(dict.fromkeys(event for station in stations for event in station.files))
    for done, event in enumerate(events):
        of_reference = _read(reference, event, reading, sources) if event in reference.files else None
        present = [station for station in stations if event in station.files and station is not reference]
        for number, station in enumerate(present):
            sources.feedback.advance((done + number / len(present)) / len(events))
            record = _read(station, event, reading, sources)
            if record and not of_reference:
                cause = Text("{files}: the reference station has no usable record of event “{event}”.", event=event)
                station.faults.add("not_simultaneous", cause.format(files=record.recording.files))
            elif record and of_reference:
                with station.faults.catching():
                    station.lg_ratios[event] = _lg_ratio(record, of_reference, reading, options.window, station.faults)
    for station in stations:
        if len(station.lg_ratios) == 1 and not reading.is_noise:
            station.faults.add("single_event")
    factor = options.increment_factor or _POINTS_PER_DECADE[options.source]
    return Comparison(stations, reference, factor, 0.0 if options.reference_ground == "average" else -1.0)
