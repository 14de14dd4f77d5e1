"""The spectral ratio between a station's record of one event and the reference station's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..formats.accelerograms import STATED_UNITS
from ..language import Joined, Text
from ..recordings import fourier, ratios
from ..recordings.ratios import PERIODS
from ..recordings.series import Series, Stretch
from .events import Record
from .faults import Faults, Unusable
from .loading import Recording
from .windows import usable_windows

_DERIVATIVES = {None: 0, "acceleration": 0, "velocity": 1, "displacement": 2}
_LONGEST_EARTHQUAKE = 400.0  # s of significant duration


def _both(station: Record, reference: Record) -> Text:
    return Joined(", ", [station.recording.files, reference.recording.files])


def _scale(recording: Recording, unit: str | None) -> float:
    """What brings its samples to g. The file's own unit rules; with none at all, both records are left as they are."""
    return STATED_UNITS[recording.unit or unit or "g"]


def _derivatives(station: Record, reference: Record, unit: str | None, faults: Faults) -> tuple[int, int]:
    """How often to differentiate each. One that does not tell its kind of motion is taken to be like the other."""
    own, other = station.recording.motion, reference.recording.motion
    is_mixed = bool(station.recording.unit) != bool(reference.recording.unit)
    if own and other and own != other and (is_mixed or unit or not (station.has_gain and reference.has_gain)):
        cause = Text(
            "{files}: these are of different kinds of motion, such as velocity and acceleration. To compare them, "
            "give both as the recorders wrote them, each with its gain."
        )
        raise Unusable("units_differ", cause.format(files=_both(station, reference)))
    if is_mixed and not unit:
        cause = Text("{files}: one is an accelerogram, and the other states no unit. Give it with {--motion-unit}.")
        raise Unusable("units_differ", cause.format(files=_both(station, reference)))
    is_like_the_other = station.recording.is_low_gain != reference.recording.is_low_gain
    if is_like_the_other and not (unit and (own or other) in (None, "acceleration")):
        faults.add("motion_assumed")
    if station.has_gain != reference.has_gain:
        faults.add("gain_assumed")
    if not is_mixed and station.g_assumed != reference.g_assumed:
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
        amplitudes = fourier.smoothed_amplitudes(horizontals, starts, seconds, frequencies) * _scale(recording, unit)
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
    in_g = _scale(recording, unit)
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
    if own.is_low_gain and other.is_low_gain and not unit:  # unlike Fourier spectra's, this ratio depends on the kind
        faults.add("motion_assumed")
    if min(here.duration, there.duration) > _LONGEST_EARTHQUAKE:
        faults.add("looks_like_noise")
    return np.where(seen, here.lg_spectrum - there.lg_spectrum, np.nan)
