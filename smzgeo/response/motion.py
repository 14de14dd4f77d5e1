"""An accelerogram, and changing its time step."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..arrays import Array

_MOST_QUIET_SAMPLES = 100_000
_QUIET = 0.005  # of the peak
_QUIET_TIME = 3.0  # s


def peak(series: Array) -> Array:
    """The greatest absolute value along the last axis."""
    return np.maximum(series.max(axis=-1), -series.min(axis=-1))


def series_of(fourier: Array, samples: int, new_samples: int) -> Array:
    """The series of `samples` points that has this real transform, at `new_samples` points over the same time.

    Unlike straight lines between samples, this loses nothing at short periods.
    """
    if new_samples > samples and samples % 2 == 0:
        fourier = fourier.copy()
        fourier[..., -1] /= 2  # the Nyquist term stood for both signs of its frequency
    series = fft.irfft(fourier, new_samples)
    if new_samples != samples:
        series *= new_samples / samples
    return series


class Motion(NamedTuple):
    name: str
    time_step: float  # s
    acceleration: Array  # g

    @property
    def pga(self) -> float:
        return float(peak(self.acceleration))

    @property
    def times(self) -> Array:
        return self.time_step * np.arange(len(self.acceleration))

    def length_with(self, quiet_time: float) -> int:
        """Samples, with quiet seconds for a column to ring down in. A finely sampled record gets fewer, for memory."""
        quiet = min(int(quiet_time / self.time_step), _MOST_QUIET_SAMPLES)
        return int(fft.next_fast_len(len(self.acceleration) + quiet, real=True))

    def scaled(self, pga: float) -> Motion:
        return self._replace(acceleration=self.acceleration * (pga / self.pga))

    @property
    def duration(self) -> float:
        return self.time_step * len(self.acceleration)

    def quiet_from(self, time: float) -> int:
        """The first sample after this time at which some seconds of quiet begin."""
        start = round(time / self.time_step)
        felt = np.flatnonzero(np.abs(self.acceleration[start:]) > _QUIET * self.pga)
        quiet_starts = np.append(0, felt + 1)
        is_long = np.append(felt, np.inf) - quiet_starts >= _QUIET_TIME / self.time_step
        return start + int(quiet_starts[is_long.argmax()])


def in_half_space(top: Motion, outcrop: Motion, travel_time: float) -> Motion:
    """The motion this far under the half-space's top: half the outcrop's going up, and the rest going down."""
    samples, own_samples = len(top.acceleration), round(top.duration / outcrop.time_step)
    rising = fft.rfft(series_of(fft.rfft(outcrop.acceleration, own_samples), own_samples, samples)) / 2
    delay = np.exp(-2j * np.pi * travel_time * fft.rfftfreq(samples, top.time_step))
    return top._replace(acceleration=fft.irfft(rising / delay + (fft.rfft(top.acceleration) - rising) * delay, samples))
