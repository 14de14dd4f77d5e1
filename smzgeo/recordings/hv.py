"""The ratio of horizontal to vertical ambient noise, and the resonant frequency that it shows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from . import sesame
from .curves import Curve, Peak, band_of, distinct_peaks, highest_peak, peak_frequencies

LEAST_WINDOWS = 2  # fewer have no scatter to judge them by
_DEVIATIONS = 2.0
_SETTLED = 0.01
_MOST_PASSES = 50


class Analysis(NamedTuple):
    curve: Curve  # over the kept windows, at every frequency
    window_peaks: Array  # each window's own peak frequency in the band, or NaN
    kept: Array
    peak: Peak | None  # None if the curve is flat
    other_peaks: list[Peak]
    verdict: sesame.Verdict | None  # on the highest local maximum, if there is one

    @property
    def is_reliable(self) -> bool:
        return self.verdict is not None and self.verdict.is_reliable

    @property
    def is_clear(self) -> bool:
        return self.verdict is not None and self.verdict.is_clear

    @property
    def is_sound(self) -> bool:
        """Whether its f0 may be mapped."""
        return self.is_reliable and self.is_clear

    @property
    def sigma_ln(self) -> float:
        """The standard deviation of ln f0 between the kept windows."""
        peaks = self.window_peaks[self.kept & np.isfinite(self.window_peaks)]
        return float(np.log(peaks).std(ddof=1)) if self.peak and len(peaks) > 1 else np.nan


class _Agreement(NamedTuple):
    """How well the windows' peaks agree with each other, and with the peak of their median curve."""

    mean_ln: float
    sigma_ln: float
    distance: float  # Hz

    @classmethod
    def of(cls, windows: Array, peaks: Array, frequencies: Array) -> _Agreement:
        logarithms = np.log(peaks)
        curve_peak = peak_frequencies(Curve.over(windows, frequencies).median, frequencies)
        return cls(logarithms.mean(), logarithms.std(ddof=1), abs(np.exp(logarithms.mean()) - curve_peak))


def consistent_windows(windows: Array, peaks: Array, frequencies: Array) -> Array:
    """Cox et al. (2020): drop the windows whose own peak is an outlier, until the statistics settle."""
    kept = np.isfinite(peaks)
    if kept.sum() < LEAST_WINDOWS:
        return np.ones(len(peaks), bool)
    before = _Agreement.of(windows[kept], peaks[kept], frequencies)
    for _ in range(_MOST_PASSES):
        kept &= np.abs(np.log(peaks) - before.mean_ln) <= _DEVIATIONS * before.sigma_ln + 1e-12
        after = _Agreement.of(windows[kept], peaks[kept], frequencies)
        moved = abs(after.distance - before.distance) > _SETTLED * before.distance
        if not moved and abs(after.sigma_ln - before.sigma_ln) < _SETTLED:
            break
        before = after
    return kept


def analyse(windows: Array, frequencies: Array, band: tuple[float, float], seconds: float, reject: bool) -> Analysis:
    """`windows` has a row of H/V for each window of this many seconds. Peaks are sought within the band."""
    inside = band_of(frequencies, band)
    window_peaks = peak_frequencies(windows[:, inside], frequencies[inside])
    kept = np.ones(len(windows), bool)
    if reject:
        kept = consistent_windows(windows[:, inside], window_peaks, frequencies[inside])
    curve = Curve.over(windows[kept], frequencies)
    peak = highest_peak(curve.part(inside))
    verdict = sesame.judge(curve.part(inside), peak, window_peaks[kept], seconds) if peak else None
    if verdict is None or verdict.is_flat:
        peak = None
    others = [each for each in distinct_peaks(curve, sesame.LEAST_AMPLITUDE) if each != peak]
    return Analysis(curve, window_peaks, kept, peak, others, verdict)
