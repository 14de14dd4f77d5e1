"""Weak-motion properties of soil columns: resonant frequencies, and the dynamic coefficient under a pulse."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft

from ..arrays import Array
from ..soil.profile import Column
from ..threads import each
from .motion import peak
from .oscillator import oscillator_gain
from .waves import Waves, stack

SOIL_DAMPING = 0.025
PULSE_DURATION = 0.014  # s; fitted to table 4 of Aleshin et al. 2025, who do not publish theirs
_SHORTEST_PERIOD = 0.02  # s; read from here up, the pulse's own b is near the 1.9 found for rock
_LEAST_PEAK = 1.05  # a ripple lower than this is not a resonance
_HIGHEST_FREQUENCY = 25.0  # Hz; overtones above this are of no interest for buildings
_MOST_FREQUENCIES = 1024
_BATCH = 32
_ROUNDING_MARGIN = 1.001

Progress = Callable[[float], None]


def _in_batches(work: Callable[[list[Column]], Array], columns: Sequence[Column], width: int, tell: Progress) -> Array:
    order = np.argsort([len(column.layers) for column in columns], kind="stable")  # least padding
    batches = [order[start : start + _BATCH] for start in range(0, len(order), _BATCH)]
    results = np.empty((len(columns), width))
    for done, values in enumerate(each(lambda batch: work([columns[i] for i in batch]), batches)):
        results[batches[done]] = values
        tell((done + 1) / len(batches))
    return results


def resonances(columns: Sequence[Column], tell: Progress = lambda _: None) -> tuple[Array, Array]:
    """The first (f0) and the highest (f_peak) peak of each outcrop transfer function, in Hz; NaN if none."""
    found = _in_batches(_resonances, columns, 2, tell)
    return found[:, 0], found[:, 1]


def _resonances(columns: list[Column]) -> Array:
    """The search stops at the highest frequency of interest, unless a column has no peak by then."""
    found = _peaks(columns, _HIGHEST_FREQUENCY)
    if (unsettled := np.flatnonzero(np.isnan(found[:, 0]))).size:
        found[unsettled] = _peaks([columns[index] for index in unsettled], np.inf)
    return found


def _peaks(columns: list[Column], up_to: float) -> Array:
    layers = stack(columns, SOIL_DAMPING)
    if not layers.thickness.size:
        return np.full((len(columns), 2), np.nan)
    travel_time = (layers.thickness / layers.vs[:, :-1]).sum(axis=1)
    step = 1 / (4 * np.maximum(travel_time, 1e-6)) / 32  # each column's own grid, to 32 quarter-wave frequencies
    count = int(min(_MOST_FREQUENCIES, up_to / step.min() + 3))
    gain = np.abs(Waves(layers, step, count).surface())
    middle = gain[:, 1:-1]
    peaks = (middle > gain[:, :-2]) & (middle >= gain[:, 2:]) & (middle > _LEAST_PEAK)
    first = peaks.argmax(axis=1)
    rows = np.arange(len(columns))
    eligible = peaks & (step[:, None] * np.arange(1, count - 1) <= _HIGHEST_FREQUENCY)
    eligible[rows, first] = True

    def refined(index: Array) -> Array:
        # Near a resonance 1/gain² is a parabola.
        left, centre, right = (gain[rows, index + offset] ** -2.0 for offset in range(3))
        shift = 0.5 * (left - right) / np.maximum(left - 2 * centre + right, 1e-30)
        return np.where(peaks.any(axis=1), (index + 1 + shift) * step, np.nan)

    return np.column_stack([refined(first), refined((middle * eligible).argmax(axis=1))])


def dynamic_coefficients(
    columns: Sequence[Column],
    pulse: float = PULSE_DURATION,
    damping: float = SOIL_DAMPING,
    tell: Progress = lambda _: None,
) -> Array:
    """b: the peak of the surface response spectrum over the peak surface acceleration.

    The outcrop motion is one sine cycle lasting `pulse` seconds.
    """
    time_step = pulse / 20
    size = max(512, fft.next_fast_len(int(2.7 / time_step), real=True))
    cycle = np.zeros(size, np.float32)
    cycle[:20] = np.sin(2 * np.pi * np.arange(20) / 20)
    fourier = fft.rfft(cycle).astype(np.complex64)
    gain = oscillator_gain(fft.rfftfreq(size, time_step), np.geomspace(_SHORTEST_PERIOD, 1.0, 60))
    gain_modulus = np.abs(gain).T * np.float32(2 / size)

    def work(batch: list[Column]) -> Array:
        waves = Waves(stack(batch, damping), 1 / (size * time_step), len(fourier), dtype=np.complex64)
        surface = waves.surface() * fourier
        # No oscillator can exceed the sum of its Fourier amplitudes, which rules out nine in ten unsolved.
        ceilings = np.abs(surface) @ gain_modulus * _ROUNDING_MARGIN
        highest = np.zeros(len(batch), np.float32)
        for period in np.argsort(-ceilings.max(axis=0)):
            if (open_cases := np.flatnonzero(ceilings[:, period] > highest)).size:
                response = fft.irfft(gain[period] * surface[open_cases], size, overwrite_x=True)
                highest[open_cases] = np.maximum(highest[open_cases], peak(response))
        return (highest / peak(fft.irfft(surface, size)))[:, None]

    return _in_batches(work, columns, 1, tell)[:, 0]
