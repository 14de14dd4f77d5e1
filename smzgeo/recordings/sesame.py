"""The criteria of the SESAME guidelines (2004) for a reliable H/V curve and a clear peak."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .curves import Curve, Peak, peak_frequencies

CYCLES_IN_A_WINDOW, CYCLES_IN_ALL = 10, 200
LEAST_AMPLITUDE = 2.0
_NEEDED_FOR_CLARITY = 5
# For f0 under each frequency: the greatest scatter of the windows' peaks as a share of f0 (ε), and of A0 (θ).
_STABILITY = ((0.2, 0.25, 3.0), (0.5, 0.20, 2.5), (1.0, 0.15, 2.0), (2.0, 0.10, 1.78), (np.inf, 0.05, 1.58))


class Criterion(NamedTuple):
    value: float
    limit: float
    is_floor: bool = False  # the value must be above the limit, not below it

    @property
    def passed(self) -> bool:
        return bool(self.value > self.limit if self.is_floor else self.value < self.limit)


class Reliability(NamedTuple):
    cycles_in_window: Criterion
    cycles_in_all: Criterion
    curve_scatter: Criterion


class Clarity(NamedTuple):
    trough_below: Criterion
    trough_above: Criterion
    amplitude: Criterion
    peak_shift: Criterion
    f0_scatter: Criterion
    a0_scatter: Criterion


class Verdict(NamedTuple):
    reliability: Reliability
    clarity: Clarity

    @property
    def is_reliable(self) -> bool:
        return all(criterion.passed for criterion in self.reliability)

    @property
    def is_clear(self) -> bool:
        return sum(criterion.passed for criterion in self.clarity) >= _NEEDED_FOR_CLARITY

    @property
    def is_flat(self) -> bool:
        """The highest point is too low, or stands out on neither side, to be called a peak at all."""
        stands_out = self.clarity.trough_below.passed or self.clarity.trough_above.passed
        return not self.is_clear and not (stands_out and self.clarity.amplitude.passed)

    @property
    def criteria(self) -> dict[str, Criterion]:
        return {**self.reliability._asdict(), **self.clarity._asdict()}


def judge(curve: Curve, peak: Peak, window_peaks: Array, seconds: float) -> Verdict:
    """`window_peaks` has the peak frequency of each window that the curve is made of, or NaN."""
    frequencies, (f0, a0) = curve.frequencies, peak
    sigma_a = np.exp(curve.sigma_ln)

    def between(values: Array, low: float, high: float) -> Array:
        return values[(frequencies > low) & (frequencies < high)]

    shifted = peak_frequencies(np.array([curve.median * sigma_a, curve.median / sigma_a]), frequencies)
    peaks = window_peaks[np.isfinite(window_peaks)]
    epsilon, theta = next(limits for below, *limits in _STABILITY if f0 < below)
    reliability = Reliability(
        cycles_in_window=Criterion(f0 * seconds, CYCLES_IN_A_WINDOW, is_floor=True),
        cycles_in_all=Criterion(f0 * seconds * len(window_peaks), CYCLES_IN_ALL, is_floor=True),
        curve_scatter=Criterion(between(sigma_a, f0 / 2, 2 * f0).max(), 2.0 if f0 > 0.5 else 3.0),
    )
    clarity = Clarity(
        trough_below=Criterion(between(curve.median, f0 / 4, f0).min(), a0 / 2),
        trough_above=Criterion(between(curve.median, f0, 4 * f0).min(), a0 / 2),
        amplitude=Criterion(a0, LEAST_AMPLITUDE, is_floor=True),
        peak_shift=Criterion(np.abs(shifted / f0 - 1).max(), 0.05),
        f0_scatter=Criterion(peaks.std(ddof=1) if len(peaks) > 1 else np.nan, epsilon * f0),
        a0_scatter=Criterion(sigma_a[frequencies == f0][0], theta),
    )
    return Verdict(reliability, clarity)
