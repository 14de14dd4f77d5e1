"""The narrow spectral lines of machines, which smoothing would turn into peaks like the ground's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from . import fourier
from .quality import runs
from .series import Series

_MOST_WINDOWS = 32
_LEAST_CYCLES = 30  # in a window; with fewer, a line is as wide as a resonance
_SPAN, _LEAST_SPAN = 0.1, 12  # of the background on each side: a share of the frequency, and in bins
_HEIGHT, _FOOT = 2.0, 1.4  # of a line, in amplitude over the background
_SCATTER = 0.64  # of ln amplitude in one window of noise
_LEAST_DAMPING = 0.01  # of any ground
_LEAST_EFFECT = 1.25  # on the smoothed H/V
_TINY = 1e-300


class Tone(NamedTuple):
    frequency: float
    low: float  # the band that it spoils
    high: float


def _ln_spectrum(series: Series, starts: Array, seconds: float) -> Array:
    """Unsmoothed, as a mean over the windows, which a few jolts cannot sway."""
    windows = fourier.detrended(series.windows(starts, seconds)[:, :-1])
    windows *= np.hanning(windows.shape[1])
    return np.log(np.abs(np.fft.rfft(windows)) + _TINY).mean(axis=0)


def _background(spectra: Array, spans: Array) -> Array:
    """Each spectrum's running median."""
    nodes = np.unique(np.geomspace(_LEAST_SPAN, len(spans) - 1, 120).astype(int))
    medians = [np.median(spectra[:, node - spans[node] : node + spans[node] + 1], axis=1) for node in nodes]
    return np.array([np.interp(np.arange(len(spans)), nodes, each) for each in np.transpose(medians)])


def _effect(spectra: Array, background: Array, line: slice, centre: int) -> float:
    """How many times the line raises or lowers the smoothed H/V."""
    weights = np.sinc(fourier.BANDWIDTH * np.log10(np.maximum(np.arange(spectra.shape[1]), 1) / centre) / np.pi) ** 4
    without = spectra.copy()
    without[:, line] = background[:, line]
    spoilt, clean = (
        np.exp(each[1:].mean(axis=0)) @ weights / (np.exp(each[0]) @ weights) for each in (spectra, without)
    )
    return float(max(spoilt / clean, clean / spoilt))


def find_tones(components: Sequence[Series], starts: Array, seconds: float, highest: float) -> list[Tone]:
    """The lines up to this frequency that distort H/V. The vertical is the first component."""
    if highest * seconds <= _LEAST_CYCLES:
        return []
    starts = starts[:: 1 + (len(starts) - 1) // _MOST_WINDOWS]
    spectra = [_ln_spectrum(series, starts, seconds) for series in components]
    bins = np.arange(min(*map(len, spectra), int((1 + 2 * _SPAN) * highest * seconds)))
    levels = np.array([each[: len(bins)] for each in spectra])
    spans = np.maximum(_LEAST_SPAN, _SPAN * bins).astype(int)
    background = _background(levels, spans)
    excess = levels - background

    # The ground's resonance is not in the vertical, and its damping limits how far it can stand out.
    least = max(np.log(_HEIGHT), 3 * _SCATTER / np.sqrt(len(starts)))
    sharpest = np.log(np.hypot(1, spans / 2 / (_LEAST_DAMPING * np.maximum(bins, 1))))
    is_line = np.minimum(excess[0], excess[1:].max(axis=0)) > least
    is_line |= (excess[0] > 2 * least) | (excess.max(axis=0) > sharpest + least / 2)
    is_line &= (bins >= _LEAST_CYCLES) & (bins <= highest * seconds)

    tones = []
    for first, last in runs(excess.max(axis=0) > np.log(_FOOT)):
        if is_line[first:last].any():
            centre = first + int(excess[:, first:last].sum(axis=0).argmax())
            if _effect(levels, background, slice(first, last), centre) > _LEAST_EFFECT:
                # Under the taper that it will get, a line's leakage falls as the fifth power of the distance in bins.
                reach = (4 * np.exp(excess[:, first:last].max())) ** 0.2
                low, high = min(first - 1, centre - reach), max(last, centre + reach)
                tones.append(Tone(centre / seconds, low / seconds, high / seconds))
    return tones
