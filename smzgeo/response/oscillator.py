"""Response spectra of 5 %-damped oscillators, and the quantities read from them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..arrays import Array, ArrayLike, floats
from .motion import Motion, series_of

DAMPING = 0.05
BANDS = ((0.1, 0.5), (0.4, 0.8), (0.7, 1.1))
# Even in lg T, with the round periods that engineers look up and the bands' edges.
PERIODS = np.union1d(
    np.geomspace(0.01, 10, 91).round(4), [0.02, 0.05, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.1, 1.5, 2, 3, 5]
)
_STEPS_A_CYCLE = 16
_GREATEST_REFINEMENT = 4  # eight steps to the fastest cycle that a record can hold
_VALUES_AT_ONCE = 1_000_000


def oscillator_gain(frequency: Array, periods: Array) -> Array:
    """Pseudo-acceleration over ground acceleration, shape (period, frequency)."""
    ratio = np.outer(periods, frequency).astype(np.float32)
    return (1 / (1 - ratio * ratio + np.complex64(2j * DAMPING) * ratio)).astype(np.complex64)


def _crest(series: Array) -> Array:
    """Each row's peak, found between samples by a parabola through the greatest and its neighbours."""
    size = np.abs(series)
    rows, at = np.arange(len(series)), size.argmax(axis=1)
    before, top, after = (series[rows, (at + shift) % series.shape[1]].astype(float) for shift in (-1, 0, 1))
    curvature = np.abs(2 * top - before - after)
    return np.abs(top) + (after - before) ** 2 / (8 * np.maximum(curvature, 1e-300))


class _Group(NamedTuple):
    """Oscillators that are computed together."""

    members: Array
    samples: int  # of the record with its quiet time
    refinement: int  # how many times more finely they are followed than the record is sampled
    gain: Array


class Oscillators:
    """A bank of oscillators, set up once for records of one length and time step."""

    def __init__(self, samples: int, time_step: float, periods: ArrayLike = PERIODS) -> None:
        periods = floats(periods)
        self._count = len(periods)
        # The transform is circular, so each oscillator needs quiet time to ring down: 15 periods leave 1 %.
        quiet = np.minimum(np.maximum(1, 4 ** np.ceil(np.log2(periods) / 2)), periods.max()) * 15
        wanted = _STEPS_A_CYCLE * time_step / periods
        refinements = np.clip(2 ** np.ceil(np.log2(wanted)), 1, _GREATEST_REFINEMENT).astype(int)
        self._groups = []
        for seconds, refinement in sorted(set(zip(quiet, refinements))):
            padded = fft.next_fast_len(samples + int(seconds / time_step), real=True)
            alike = np.flatnonzero((quiet == seconds) & (refinements == refinement))
            at_once = max(1, _VALUES_AT_ONCE // (padded * refinement))
            for start in range(0, len(alike), at_once):
                members = alike[start : start + at_once]
                gain = oscillator_gain(fft.rfftfreq(padded, time_step), periods[members])
                self._groups.append(_Group(members, padded, int(refinement), gain))

    def spectrum(self, acceleration: Array) -> Array:
        record = np.asarray(acceleration, np.float32)
        transforms = {samples: fft.rfft(record, samples) for samples in {group.samples for group in self._groups}}
        spectrum = np.empty(self._count)
        for members, samples, refinement, gain in self._groups:
            spectrum[members] = _crest(series_of(gain * transforms[samples], samples, samples * refinement))
        return spectrum


def spectrum_of(motion: Motion, periods: ArrayLike = PERIODS) -> Array:
    """For a single record; many alike share one bank of `Oscillators`."""
    return Oscillators(len(motion.acceleration), motion.time_step, periods).spectrum(motion.acceleration)


def duration_factor(period: ArrayLike, duration: float) -> Array:
    """Gusev's (2002) raising of a spectrum for long shaking, here never below 1.

    >>> duration_factor([0.1, 10], 40).round(3).tolist()
    [1.413, 1.0]
    """
    return np.maximum(1.0, (duration / (40 * floats(period))) ** 0.15)


def band_amplification(periods: Array, surface: Array, rock: Array, band: tuple[float, float]) -> float:
    """The area under the surface spectrum over that under the rock spectrum, within a band of periods."""
    inside = (periods >= band[0] - 1e-9) & (periods <= band[1] + 1e-9)
    widths = np.diff(periods[inside])
    surface_area, rock_area = ((sa[inside][1:] + sa[inside][:-1]) @ widths / 2 for sa in (surface, rock))
    return float(surface_area / rock_area)
