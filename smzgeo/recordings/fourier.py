"""Smoothed Fourier amplitudes of windows of noise."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from scipy import fft, sparse

from ..arrays import Array
from .series import Series

BANDWIDTH = 40.0  # Konno and Ohmachi's b
TAPERED_SHARE = 0.1
USABLE_SHARE_OF_RATE = 0.45  # nearer Nyquist's frequency, a digitiser's filter leaves nothing
_LOBE = 3.0  # the smoothing window is cut off here, just short of its first zero at π
_LEAST_TRANSFORM = 2**15  # the zeros added give the narrow windows at low frequency enough points
_BATCH_VALUES = 2**19  # which stay in the processor's cache
_TINY = 1e-35


def geometric_mean(north: Array, east: Array) -> Array:
    return np.sqrt(north * east)


def quadratic_mean(north: Array, east: Array) -> Array:
    return np.sqrt((north**2 + east**2) / 2)


HORIZONTAL_MEANS = {"geometric": geometric_mean, "quadratic": quadratic_mean}


def tukey(length: int, share: float) -> Array:
    """A window that rises and falls as a cosine over this share of its length, and is 1 between."""
    from_the_end = np.minimum(np.arange(length), np.arange(length)[::-1]) / (length - 1)
    return 0.5 - 0.5 * np.cos(np.pi * np.minimum(1, 2 * from_the_end / share))


def detrended(rows: Array) -> Array:
    """The same array, with each row's straight line of best fit taken out of it."""
    ramp = np.linspace(-1, 1, rows.shape[-1])
    rows -= rows.mean(axis=-1, keepdims=True)
    rows -= np.einsum("...i,i", rows, ramp)[..., None] / np.einsum("i,i", ramp, ramp) * ramp
    return rows


@lru_cache(maxsize=4)
def _konno_ohmachi(spacing: float, centres: tuple[float, ...], available: int) -> sparse.csr_matrix:
    """Weights that smooth amplitudes at 0, spacing, 2·spacing… Hz, with a row for each centre."""
    reach = 10 ** (_LOBE / BANDWIDTH)
    columns, weights = [], []
    for centre in centres:
        first = int(np.ceil(centre / reach / spacing))
        bins = np.arange(first, min(available, max(first, int(centre * reach / spacing)) + 1))
        window = np.sinc(BANDWIDTH * np.log10(bins * spacing / centre) / np.pi) ** 4
        columns.append(bins)
        weights.append(window / window.sum())
    row_starts = np.cumsum([0, *map(len, columns)])
    return sparse.csr_matrix((np.concatenate(weights).astype(np.float32), np.concatenate(columns), row_starts))


def _passing_over(
    weights: sparse.csr_matrix, spacing: float, bands: Sequence[tuple[float, float]]
) -> sparse.csr_matrix:
    frequencies = spacing * np.arange(weights.shape[1])
    is_inside = np.any([(frequencies >= low) & (frequencies <= high) for low, high in bands], axis=0)
    kept = weights @ sparse.diags(np.where(is_inside, 1e-12, 1.0))  # not zero, which could leave a row empty
    return sparse.diags(1 / (kept @ np.ones(len(frequencies)))) @ kept


def smoothed_amplitudes(
    components: Sequence[Series],
    starts: Array,
    seconds: float,
    frequencies: Array,
    mean: Callable[[Array, Array], Array] = geometric_mean,
    passed_over: Sequence[tuple[float, float]] = (),
) -> Array:
    """A row for each window: the spectrum of one component, or of two combined before they are smoothed.

    The bands `passed_over` take no part in the smoothing.
    """
    rate = components[0].rate
    length = components[0].window_length(seconds)
    size = max(_LEAST_TRANSFORM, 1 << length.bit_length())
    weights = _konno_ohmachi(rate / size, tuple(frequencies), size // 2 + 1)
    taper = tukey(length, TAPERED_SHARE)
    if passed_over:  # under the usual short taper, a strong line leaks far beyond its band
        weights, taper = _passing_over(weights, rate / size, passed_over), np.hanning(length) ** 2

    smoothed = np.empty((len(starts), len(frequencies)))
    step = max(1, _BATCH_VALUES // size)
    padded = np.zeros((len(components), step, size), np.float32)  # single precision is twice as fast
    for first in range(0, len(starts), step):
        windows = detrended(np.array([series.windows(starts[first : first + step], seconds) for series in components]))
        windows *= taper
        count = windows.shape[1]
        scale = np.maximum(windows.max(axis=(0, 2)), _TINY)[:, None]  # and is enough, once the scale is taken out
        np.multiply(windows, 1 / scale, out=padded[:, :count, :length], casting="same_kind")
        spectra = np.abs(fft.rfft(padded[:, :count])[..., : weights.shape[1]])
        combined = mean(*spectra) if len(components) == 2 else spectra[0]
        smoothed[first : first + step] = np.maximum((weights @ combined.T).T, _TINY) * (scale / rate)
    return smoothed
