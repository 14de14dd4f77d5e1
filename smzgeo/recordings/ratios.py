"""Spectral ratios between a station and a reference, and the intensity increments that they give."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..arrays import Array
from ..response.oscillator import Oscillators
from .fourier import detrended, tukey

_ROUND_PERIODS = (0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.5, 2, 3)
PERIODS = np.union1d(np.geomspace(0.05, 5, 81).round(4), _ROUND_PERIODS)
_RAMP_SECONDS = 1.0


class Band(NamedTuple):
    shortest: float  # s
    longest: float

    def __str__(self) -> str:
        return f"{self.shortest:g}-{self.longest:g}"


HEADLINE = Band(0.1, 2)
BANDS = (Band(0.1, 0.3), Band(0.3, 0.5), Band(0.5, 2), HEADLINE)


class Increment(NamedTuple):
    ratio: float
    delta_i: float
    delta_i_std: float  # between events; NaN for a single one
    events: int


def acceleration_from(samples: Array, rate: float, derivatives: int) -> Array:
    """A recorder's samples without their offset and drift, and differentiated if they are not acceleration yet."""
    motion = detrended(samples.astype(float))
    motion *= tukey(len(motion), min(0.1, 2 * _RAMP_SECONDS * rate / len(motion)))
    if not derivatives:
        return motion
    size = fft.next_fast_len(len(motion), real=True)
    factor = (2j * np.pi * fft.rfftfreq(size, 1 / rate)) ** derivatives
    return fft.irfft(fft.rfft(motion, size) * factor, size)[: len(motion)]


def lg_response_spectrum(acceleration: Array, rate: float) -> Array:
    """lg of the 5 % response spectrum at `PERIODS`, in the record's own unit."""
    scale = np.abs(acceleration).max()
    return np.log10(Oscillators(len(acceleration), 1 / rate, PERIODS).spectrum(acceleration / scale) * scale)


def significant_duration(acceleration: Array, rate: float) -> float:
    """The seconds in which the middle 90 % of the energy arrives."""
    energy = np.cumsum((acceleration / np.abs(acceleration).max()) ** 2)
    first, last = np.searchsorted(energy, [0.05 * energy[-1], 0.95 * energy[-1]])
    return float(last - first) / rate


def band_mean(lg_ratios: Array, band: Band) -> Array:
    """Each row's mean over the band, evenly in lg T; NaN if the row does not cover it.

    >>> float(band_mean(np.log10(PERIODS), Band(0.1, 1)).round(6))
    -0.5
    """
    inside = np.clip(PERIODS, *band) == PERIODS
    values, widths = lg_ratios[..., inside], np.diff(np.log(PERIODS[inside]))
    return ((values[..., 1:] + values[..., :-1]) / 2 * widths).sum(axis=-1) / widths.sum()


def increment(lg_ratios: Array, band: Band, points_per_decade: float) -> Increment:
    """From a row of lg ratios for each event."""
    by_event = band_mean(lg_ratios, band)
    by_event = by_event[np.isfinite(by_event)]
    if not len(by_event):
        return Increment(np.nan, np.nan, np.nan, 0)
    mean, scatter = float(by_event.mean()), float(by_event.std(ddof=1)) if len(by_event) > 1 else np.nan
    return Increment(10**mean, points_per_decade * mean, points_per_decade * scatter, len(by_event))


def mean_and_scatter(lg_ratios: Array) -> tuple[Array, Array]:
    """Over the events at each period. NaN where none covers the period, and for the scatter where one does."""
    count = np.isfinite(lg_ratios).sum(axis=0)
    mean = np.nansum(lg_ratios, axis=0) / np.where(count > 0, count, np.nan)
    return mean, np.sqrt(np.nansum((lg_ratios - mean) ** 2, axis=0) / np.where(count > 1, count - 1, np.nan))
