"""One station's record of one event, and its spectral ratio to the reference station's record."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import limits
from ..arrays import Array
from ..errors import listing
from ..feedback import Feedback
from ..formats.accelerograms import ACCELERATION_UNITS, read_accelerograms
from ..formats.seismograms import Hints, format_of
from ..formats.tables import cells
from ..language import Joined, Text
from ..recordings import fourier, quality, ratios
from ..recordings.ratios import PERIODS
from ..recordings.series import Series, Stretch
from .faults import Faults, Unusable
from .files import Part, parts_of
from .loading import Component, Recording, load, screened
from .windows import usable_windows

_DERIVATIVES = {None: 0, "acceleration": 0, "velocity": 1, "displacement": 2}
_LOWEST_RATE = 2 / ratios.HEADLINE.shortest
_LONGEST_EARTHQUAKE = 400.0  # s of significant duration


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
    is_accelerogram: bool  # then it is in g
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


def _from_accelerograms(files: Sequence[ListedFile], reading: Reading) -> Record:
    names = listing([file.path.name for file in files], 3)
    horizontals: dict[str, Component] = {}
    g_assumed = False
    for path, gain in files:
        for each in read_accelerograms(path, reading.unit, reading.hints.time_step, reading.feedback.warn):
            series = Series(1 / each.time_step, [Stretch(0.0, each.acceleration)], abs(gain or 1.0))
            horizontals[f"H{len(horizontals) + 1}"] = Component(series, listing([path.name]))
            g_assumed |= each.unit is None
    if not horizontals:
        raise Unusable("missing_component", Text("{files}: there is no horizontal component.", files=names))
    if len(horizontals) > 2:
        cause = Text("{files}: more than two horizontal components are listed for one event.", files=names)
        raise Unusable("overlap", cause)
    recording = Recording(None, horizontals, names, "acceleration", is_dated=False)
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


def _both(station: Record, reference: Record) -> Text:
    return Joined(", ", [station.recording.files, reference.recording.files])


def _derivatives(station: Record, reference: Record, unit: str | None, faults: Faults) -> tuple[int, int]:
    """How often to differentiate each. One that does not tell its kind of motion is taken to be like the other."""
    own, other = station.recording.motion, reference.recording.motion
    is_mixed = station.is_accelerogram != reference.is_accelerogram
    if own and other and own != other and (is_mixed or unit or not (station.has_gain and reference.has_gain)):
        cause = Text(
            "{files}: these are of different kinds of motion, such as velocity and acceleration. To compare them, "
            "give both as the recorders wrote them, each with its gain."
        )
        raise Unusable("units_differ", cause.format(files=_both(station, reference)))
    if is_mixed and not unit:
        cause = Text("{files}: one is an accelerogram, and the other states no unit. Give it with {--motion-unit}.")
        raise Unusable("units_differ", cause.format(files=_both(station, reference)))
    if station.has_gain != reference.has_gain:
        faults.add("gain_assumed")
    if station.is_accelerogram and reference.is_accelerogram and station.g_assumed != reference.g_assumed:
        faults.add("g_assumed")
    return (0, 0) if unit else (_DERIVATIVES[own or other], _DERIVATIVES[other or own])


def _comparable(station: Recording, reference: Recording, faults: Faults) -> tuple[Recording, Recording]:
    """The horizontals to compare: if one has only a named direction, that direction of the other."""
    if lone := [each.files for each in (station, reference) if len(each.horizontals) < 2]:
        cause = Text("{files}: there is only one horizontal component to compare.", files=lone[0])
        faults.add("one_horizontal", cause if len(lone) == 1 else None)  # if both have one, it is by choice
        if shared := set(station.horizontals) & set(reference.horizontals) & {"N", "E"}:
            station, reference = (
                each._replace(horizontals={letter: each.horizontals[letter] for letter in shared})
                for each in (station, reference)
            )
    return station, reference


def _seen_by_both(station: Recording, reference: Recording, faults: Faults) -> Array:
    """Which periods both rates allow."""
    slower = min(station, reference, key=lambda recording: recording.rate)
    shortest = 1 / (fourier.USABLE_SHARE_OF_RATE * slower.rate)
    if not np.isclose(station.rate, reference.rate, rtol=1e-3):
        cause = Text(
            "{files}: sampled at {rate:g} Hz, and the reference at {reference:g} Hz; compared where both reach."
        )
        faults.add("unequal_rates", cause.format(files=station.files, rate=station.rate, reference=reference.rate))
    if shortest > ratios.HEADLINE.shortest:
        cause = Text("{files}: at {rate:g} samples a second, nothing above {highest:.3g} Hz can be seen.")
        cause = cause.format(files=slower.files, rate=slower.rate, highest=1 / shortest)
        if shortest > ratios.HEADLINE.longest:
            raise Unusable("low_rate", cause)
        faults.add("low_rate", cause)
    return shortest <= PERIODS


def _from_zero(recording: Recording) -> Recording:
    first = min(component.series.stretches[0].start for component in recording.horizontals.values())

    def moved(series: Series) -> Series:
        return series._replace(stretches=[Stretch(start - first, samples) for start, samples in series.stretches])

    horizontals = recording.horizontals.items()
    return recording._replace(
        horizontals={name: each._replace(series=moved(each.series)) for name, each in horizontals}
    )


def noise_ratio(station: Record, reference: Record, unit: str | None, seconds: float, faults: Faults) -> Array:
    """lg of the ratio of smoothed Fourier amplitudes at `PERIODS`, as a mean over the windows that both recorded."""
    derivatives = _derivatives(station, reference, unit, faults)
    pair = _comparable(station.recording, reference.recording, faults)
    if not all(recording.is_dated for recording in pair):
        faults.add("time_unknown")
        pair = _from_zero(pair[0]), _from_zero(pair[1])
    seen = _seen_by_both(*pair, faults) & (seconds / 2 >= PERIODS)
    starts, frequencies = usable_windows(pair, seconds, faults), 1 / PERIODS[seen]

    def lg_spectrum(recording: Recording, order: int) -> Array:
        horizontals = [component.series for component in recording.horizontals.values()]
        amplitudes = fourier.smoothed_amplitudes(horizontals, starts, seconds, frequencies)
        return np.log10(amplitudes).mean(axis=0) + order * np.log10(2 * np.pi * frequencies)

    own, of_reference = map(lg_spectrum, pair, derivatives)
    lg_ratio = np.full(len(PERIODS), np.nan)
    lg_ratio[seen] = own - of_reference
    return lg_ratio


class _Shaking(NamedTuple):
    lg_spectrum: Array  # the mean of the horizontals'
    peak_time: float
    duration: float  # significant


def _shaking(record: Record, recording: Recording, derivatives: int, unit: str | None) -> _Shaking:
    in_g = 1.0 if record.is_accelerogram or not unit else ACCELERATION_UNITS[unit]
    found = []
    for series, _ in recording.horizontals.values():
        ((start, samples),) = series.stretches
        if not record.is_accelerogram:
            samples = ratios.acceleration_from(samples, series.rate, derivatives)
        lg_spectrum = ratios.lg_response_spectrum(samples * (in_g / series.gain), series.rate)
        peak_time = start + int(np.abs(samples).argmax()) / series.rate
        found.append(_Shaking(lg_spectrum, peak_time, ratios.significant_duration(samples, series.rate)))
    return found[0]._replace(lg_spectrum=np.mean([each.lg_spectrum for each in found], axis=0))


def _covers(recording: Recording, time: float) -> bool:
    return all(span.start <= time <= span.end for each in recording.horizontals.values() for span in each.series.spans)


def earthquake_ratio(station: Record, reference: Record, unit: str | None, faults: Faults) -> Array:
    """lg of the ratio of 5 % response spectra at `PERIODS`, as a mean over the horizontals."""
    derivatives = _derivatives(station, reference, unit, faults)
    own, other = _comparable(station.recording, reference.recording, faults)
    seen = _seen_by_both(own, other, faults)
    here, there = map(_shaking, (station, reference), (own, other), derivatives, (unit, unit))
    if own.is_dated and other.is_dated and not (_covers(own, there.peak_time) and _covers(other, here.peak_time)):
        cause = Text("{files}: these were not recorded at the same time, or one misses the strongest shaking.")
        raise Unusable("not_simultaneous", cause.format(files=_both(station, reference)))
    if any(derivatives):
        faults.add("from_velocity")
    if min(here.duration, there.duration) > _LONGEST_EARTHQUAKE:
        faults.add("looks_like_noise")
    return np.where(seen, here.lg_spectrum - there.lg_spectrum, np.nan)
