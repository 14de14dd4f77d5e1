"""One station's H/V, from its files to its flags."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..formats.seismograms import Hints
from ..language import Joined, Text
from ..options.groups.recordings import RecordingOptions
from ..recordings import curves, fourier, hv, sesame
from ..recordings.tones import find_tones
from ..threads import cores, each
from .faults import Faults, Unusable
from .loading import Recording, load, screened
from .pairing import Station
from .windows import usable_windows, window_length

_BYTES_AT_ONCE = 40_000_000  # of files
_STATIONS_A_CORE = 4


class Measurement(NamedTuple):
    """All that a station's plot shows. Only the analysis is kept after that."""

    recording: Recording
    starts: Array  # of the windows
    seconds: float
    windows: Array  # a row of H/V for each
    band: tuple[float, float]
    analysis: hv.Analysis


def _frequencies(recording: Recording, band: tuple[float, float], faults: Faults) -> Array:
    highest = fourier.USABLE_SHARE_OF_RATE * recording.rate
    cause = Text("{files}: at {rate:g} samples a second, nothing above {highest:.3g} Hz can be seen.")
    cause = cause.format(files=recording.files, rate=recording.rate, highest=highest)
    if highest < min(1.1 * band[0], band[1]):
        raise Unusable("low_rate", cause)
    if highest < band[1]:
        faults.add("low_rate", cause)
    return curves.frequencies_for(band, highest)


def _flag_shortness(measured: Measurement, faults: Faults) -> None:
    """Where the peak has too few cycles, or so would any in the band's lowest octave."""
    duration = measured.seconds * int(measured.analysis.kept.sum())
    lowest = max(sesame.CYCLES_IN_ALL / duration, sesame.CYCLES_IN_A_WINDOW / measured.seconds)
    peak = measured.analysis.peak
    if lowest > 2 * measured.band[0] or (peak and peak.frequency <= lowest):
        cause = Text(
            "{files}: the record is too short for the band: {duration:.0f} s in windows of {window:g} s show no "
            "reliable peak below {lowest:.2f} Hz."
        )
        files = measured.recording.files
        faults.add("too_short", cause.format(files=files, duration=duration, window=measured.seconds, lowest=lowest))


def _flag_verdict(analysis: hv.Analysis, faults: Faults) -> None:
    if not analysis.is_clear:
        faults.add("unclear_peak" if analysis.peak else "no_clear_peak")
    if analysis.peak and not analysis.is_reliable:
        faults.add("unreliable_curve")
    if analysis.other_peaks:
        faults.add("other_peaks")
    if analysis.peak and any(other.frequency < analysis.peak.frequency for other in analysis.other_peaks):
        faults.add("lower_peak")


def _machine_bands(
    recording: Recording, starts: Array, seconds: float, highest: float, faults: Faults
) -> list[tuple[float, float]]:
    tones = find_tones([each.series for each in recording.components.values()], starts, seconds, highest)
    if tones:
        cause = Text(
            "{files}: narrow spectral lines, such as a machine's tone, were passed over at {frequencies}. "
            "A peak beside one is less certain."
        )
        each = [Text("{frequency:.3g} Hz", frequency=tone.frequency) for tone in tones]
        faults.add("machine_tone", cause.format(files=recording.files, frequencies=Joined("; ", each)))
    return [(tone.low, tone.high) for tone in tones]


def _measure(station: Station, options: RecordingOptions, hints: Hints, faults: Faults) -> Measurement | None:
    """None if no file can be read; Unusable if what they hold gives no curve."""
    band = options.band or curves.USUAL_BAND
    if station.is_joined:
        faults.add("files_joined")
    recording = load(station.parts, hints, faults, with_vertical=True, lowest_rate=2 * band[1])
    if recording is None:
        return None
    recording = screened(recording, faults)
    seconds = window_length(options.window, band[0])
    frequencies = _frequencies(recording, band, faults)
    starts = usable_windows([recording], seconds, faults)
    spoilt = _machine_bands(recording, starts, seconds, frequencies[-1], faults)

    vertical, *horizontals = (component.series for component in recording.components.values())
    mean = fourier.HORIZONTAL_MEANS[options.horizontal]
    windows = fourier.smoothed_amplitudes(horizontals, starts, seconds, frequencies, mean, spoilt)
    windows /= fourier.smoothed_amplitudes([vertical], starts, seconds, frequencies, passed_over=spoilt)
    analysis = hv.analyse(windows, frequencies, band, seconds, reject=not options.all_windows)

    measured = Measurement(recording, starts, seconds, windows, band, analysis)
    _flag_shortness(measured, faults)
    _flag_verdict(analysis, faults)
    return measured


def _size(station: Station) -> int:
    return sum(part.path.stat().st_size for part in station.parts if part.path.is_file())


def _batches(stations: Sequence[Station]) -> Iterator[list[int]]:
    """As many stations as may be in memory together. A long record is alone."""
    batch: list[int] = []
    held = 0
    for index, size in enumerate(map(_size, stations)):
        if batch and (held + size > _BYTES_AT_ONCE or len(batch) == _STATIONS_A_CORE * cores()):
            yield batch
            batch, held = [], 0
        batch.append(index)
        held += size
    yield batch


def measurements(
    stations: Sequence[Station], faults: Sequence[Faults], options: RecordingOptions, hints: Hints
) -> Iterator[Measurement | None]:
    """Each station's in turn, or None where its faults allow none."""

    def attempt(index: int) -> Measurement | None:
        with faults[index].catching(), np.errstate(invalid="ignore"):  # older numpy sets that for each thread apart
            return _measure(stations[index], options, hints, faults[index])
        return None

    for batch in _batches(stations):
        finished = list(each(attempt, batch))
        while finished:
            yield finished.pop(0)
