"""H/V curves: their lognormal statistics over windows, and their peaks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array

USUAL_BAND = (0.2, 20.0)
_STEPS_IN_USUAL_BAND = 255
_PROMINENCE = 1.5  # a peak of its own stands this many times above the troughs on both sides


class Peak(NamedTuple):
    frequency: float
    amplitude: float


class Curve(NamedTuple):
    frequencies: Array
    median: Array
    sigma_ln: Array

    @classmethod
    def over(cls, windows: Array, frequencies: Array) -> Curve:
        logarithms = np.log(windows)
        return cls(frequencies, np.exp(logarithms.mean(axis=0)), logarithms.std(axis=0, ddof=1))

    def part(self, chosen: slice) -> Curve:
        return Curve(*(values[chosen] for values in self))


def frequencies_for(band: tuple[float, float], highest: float) -> Array:
    """256 frequencies from 0.2 to 20 Hz, carried on at the same step to cover the band, and none above `highest`."""
    low, high = USUAL_BAND
    step = np.log(high / low) / _STEPS_IN_USUAL_BAND
    first, last = (round(np.log(edge / low) / step) for edge in (min(low, band[0]), max(high, band[1])))
    frequencies = low * np.exp(step * np.arange(first, last + 1))
    return frequencies[frequencies <= highest]


def band_of(frequencies: Array, band: tuple[float, float]) -> slice:
    """From the frequency nearest to one end of the band to that nearest the other."""
    first, last = (int(np.abs(frequencies - edge).argmin()) for edge in band)
    return slice(first, last + 1)


def _is_local_maximum(curves: Array) -> Array:
    """The ends never are: a curve that rises out of its band has no peak there."""
    found = np.zeros(curves.shape, bool)
    found[..., 1:-1] = (curves[..., 1:-1] > curves[..., :-2]) & (curves[..., 1:-1] >= curves[..., 2:])
    return found


def peak_frequencies(curves: Array, frequencies: Array) -> Array:
    """Where each curve has its highest local maximum; NaN if it has none."""
    is_maximum = _is_local_maximum(curves)
    return np.where(is_maximum.any(axis=-1), frequencies[np.where(is_maximum, curves, 0).argmax(axis=-1)], np.nan)


def highest_peak(curve: Curve) -> Peak | None:
    frequency = float(peak_frequencies(curve.median, curve.frequencies))
    return None if np.isnan(frequency) else Peak(frequency, float(curve.median[curve.frequencies == frequency][0]))


def _trough(beyond: Array, height: float) -> float:
    """The least value on the way from a peak to higher ground, or to the curve's end."""
    higher = np.flatnonzero(beyond > height)
    return float(beyond[: higher[0] if len(higher) else None].min())


def distinct_peaks(curve: Curve, least_amplitude: float) -> list[Peak]:
    """Those that are more than ripples on another's side, from the lowest frequency up."""
    median = curve.median
    peaks = []
    for index in np.flatnonzero(_is_local_maximum(median) & (median > least_amplitude)):
        troughs = (_trough(beyond, median[index]) for beyond in (median[index::-1], median[index:]))
        if median[index] >= _PROMINENCE * max(troughs):
            peaks.append(Peak(float(curve.frequencies[index]), float(median[index])))
    return peaks
