"""Response spectra of 5 %-damped oscillators, and the quantities read from them."""

from __future__ import annotations

import numpy as np
from scipy import fft

from ..arrays import Array, ArrayLike, floats

DAMPING = 0.05
BANDS = ((0.1, 0.5), (0.4, 0.8), (0.7, 1.1))
# Even in lg T, with the round periods that engineers look up and the bands' edges.
PERIODS = np.union1d(
    np.geomspace(0.01, 10, 91).round(4), [0.02, 0.05, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.1, 1.5, 2, 3, 5]
)


def oscillator_gain(frequency: Array, periods: Array) -> Array:
    """Pseudo-acceleration over ground acceleration, shape (period, frequency)."""
    ratio = np.outer(periods, frequency).astype(np.float32)
    return (1 / (1 - ratio * ratio + np.complex64(2j * DAMPING) * ratio)).astype(np.complex64)


def peak(series: Array) -> Array:
    return np.maximum(series.max(axis=-1), -series.min(axis=-1))


class Oscillators:
    """A bank of oscillators, set up once for records of one length and time step."""

    def __init__(self, samples: int, time_step: float, periods: ArrayLike = PERIODS) -> None:
        periods = floats(periods)
        self._count = len(periods)
        self._groups = []
        # The transform is circular, so each oscillator needs quiet time to ring down: 15 periods leave 1 %.
        quiet = np.maximum(1, 4 ** np.ceil(np.log2(periods) / 2)) * 15
        for seconds in np.unique(quiet):
            size = fft.next_fast_len(samples + int(min(seconds, 15 * periods.max()) / time_step), real=True)
            members = np.flatnonzero(quiet == seconds)
            self._groups.append((members, size, oscillator_gain(fft.rfftfreq(size, time_step), periods[members])))

    def spectrum(self, acceleration: Array) -> Array:
        spectrum = np.empty(self._count)
        for members, size, gain in self._groups:
            fourier = fft.rfft(np.asarray(acceleration, np.float32), size)
            spectrum[members] = peak(fft.irfft(gain * fourier, size, overwrite_x=True))
        return spectrum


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
    areas = [(sa[inside][1:] + sa[inside][:-1]) @ widths for sa in (surface, rock)]
    return float(areas[0] / areas[1])
