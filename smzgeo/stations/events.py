"""One station's record of one event, from a recorder's files or from accelerograms."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..arrays import Array
from ..errors import listing
from ..feedback import Feedback
from ..formats.accelerograms import Accelerogram, read_accelerograms
from ..formats.seismograms import Hints, format_of
from ..formats.tables import cells
from ..language import Text
from ..recordings import quality, ratios
from ..recordings.series import Series, Stretch
from .faults import Faults, Unusable
from .files import Part, parts_of
from .loading import Component, Recording, load, screened

_LOWEST_RATE = 2 / ratios.HEADLINE.shortest


class ListedFile(NamedTuple):
    path: Path
    gain: float | None


class Reading(NamedTuple):
    """How files are to be read."""

    hints: Hints
    unit: str | None  # of acceleration, for files that state none
    is_noise: bool
    feedback: Feedback


class Record(NamedTuple):
    recording: Recording
    has_gain: bool
    is_accelerogram: bool  # then it needs no taper
    g_assumed: bool = False
    lonlat: tuple[float, float] | None = None


def _own_parts(file: ListedFile, station: str, hints: Hints) -> list[Part]:
    parts = [part._replace(gain=file.gain) for part in parts_of(file.path, hints)]
    codes = {part.sensor.station for part in parts if part.sensor}
    if len(codes) > 1:
        parts = [part for part in parts if part.sensor and cells.key(part.sensor.station) == cells.key(station)]
    if not parts:
        cause = Text("{file}: holds several stations ({codes}), and none has this id.", file=file.path.name)
        raise Unusable("unreadable", cause.format(codes=listing(sorted(codes))))
    return parts


def _about_zero(record: Accelerogram) -> Array:
    """An uncorrected record's offset would raise its spectrum at long periods. A corrected one is left as it is."""
    return record.acceleration - record.acceleration.mean() if record.drift else record.acceleration


def _from_accelerograms(files: Sequence[ListedFile], reading: Reading) -> Record:
    names = listing([file.path.name for file in files], 3)
    horizontals: dict[str, Component] = {}
    step, warn, g_assumed = reading.hints.time_step, reading.feedback.warn, False
    for path, gain in files:
        for each in read_accelerograms(path, reading.unit, step, warn, bool(gain), is_alone=len(files) == 1):
            series = Series(1 / each.time_step, [Stretch(0.0, _about_zero(each))], abs(gain or 1.0))
            horizontals[f"H{len(horizontals) + 1}"] = Component(series, listing([path.name]))
            g_assumed |= each.unit is None
    if not horizontals:
        raise Unusable("missing_component", Text("{files}: there is no horizontal component.", files=names))
    if len(horizontals) > 2:
        cause = Text("{files}: more than two horizontal components are listed for one event.", files=names)
        raise Unusable("overlap", cause)
    recording = Recording(None, horizontals, names, "acceleration", is_dated=False, unit="g")
    return Record(recording, all(file.gain for file in files), True, g_assumed)


def _require_unbroken(recording: Recording) -> None:
    """An earthquake's spectrum depends on its peak, so a record with any part missing or cut off is of no use."""
    for letter, (series, files) in recording.horizontals.items():
        if len(series.stretches) > 1:
            cause = Text("{files}: component {component} has gaps, so this event is left out.")
            raise Unusable("gaps", cause.format(files=files, component=letter))
        if len(quality.clipped_times(series)):
            cause = Text("{files}: component {component} is clipped, so this event is left out.")
            raise Unusable("clipped", cause.format(files=files, component=letter))
        count = len(series.stretches[0].samples)
        if count > limits.MOTION_SAMPLES:
            cause = Text("{files}: too long for one earthquake. Cut the event out, or give {--source:noise}.")
            raise Unusable("too_long", cause.format(files=files))
        if count / series.rate < 2 * ratios.HEADLINE.longest:
            cause = Text("{files}: the record is too short for the band: it lasts {length:.3g} s.")
            raise Unusable("too_short", cause.format(files=files, length=count / series.rate))


def read_record(files: Sequence[ListedFile], reading: Reading, faults: Faults) -> Record | None:
    """None if no file can be read; Unusable if what they hold cannot be compared."""
    if not reading.is_noise and not any(format_of(file.path) for file in files):
        record = _from_accelerograms(files, reading)
    else:
        parts = [part for file in files for part in _own_parts(file, faults.station, reading.hints)]
        loaded = load(parts, reading.hints, faults, with_vertical=False, lowest_rate=_LOWEST_RATE)
        if loaded is None:
            return None
        record = Record(loaded, all(file.gain for file in files), False, lonlat=parts[0].lonlat)
    if reading.is_noise:
        return record._replace(recording=screened(record.recording, faults))
    recording = screened(record.recording, Faults(faults.station), may_be_still=True)  # its gaps are named next
    _require_unbroken(recording)
    return record._replace(recording=recording)
