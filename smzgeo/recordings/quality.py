"""Signs that samples are not ground motion: dropouts, clipping, and a sensor that does not respond."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .series import Series, Stretch

_STUCK_SECONDS, _STUCK_SAMPLES = 2.0, 40  # ground is never still for this long
_NO_MEASUREMENT = 1e30
_LEAST_CLIPPED = 4
_PILE_UP = 3
_FULL_SCALES = (2**15, 2**23, 2**31)
_NEAR_FULL_SCALE = 0.01


def runs(holds: Array) -> Array:
    """Rows of (first, past the last) for each run of true values."""
    return np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)


def without_dropouts(series: Series, may_be_still: bool = False) -> Series:
    """Recorders fill their gaps with NaN, zeros or the last value: this makes them gaps again.

    A processed earthquake record may well be still before and after the event.
    """
    stretches = []
    for start, samples in series.stretches:
        is_motion = np.ones(len(samples), bool)
        if samples.dtype.kind == "f":
            is_motion = (samples > -_NO_MEASUREMENT) & (samples < _NO_MEASUREMENT)
        if not may_be_still:
            repeats = runs(samples[1:] == samples[:-1])
            is_stuck = np.diff(repeats)[:, 0] >= max(_STUCK_SAMPLES, _STUCK_SECONDS * series.rate)
            for first, last in repeats[is_stuck]:
                is_motion[first : last + 1] = False
        stretches += [Stretch(start + first / series.rate, samples[first:last]) for first, last in runs(is_motion)]
    return series._replace(stretches=stretches)


def _at_the_rail(samples: Array, extreme: Array) -> Array:
    """Which samples sit at this extreme, if they pile up there; in ground motion the extreme is the rarest value."""
    if samples.dtype.kind == "i":  # a digitiser's filter makes the flat tops ripple
        for scale in _FULL_SCALES:
            if abs(abs(float(extreme)) / scale - 1) <= _NEAR_FULL_SCALE:
                edge = (1 - _NEAR_FULL_SCALE) * scale
                near = samples >= edge if extreme > 0 else samples <= -edge
                if np.count_nonzero(near) >= 5 * _LEAST_CLIPPED:
                    return np.flatnonzero(near)
    is_extreme = samples == extreme
    count = np.count_nonzero(is_extreme)
    if _LEAST_CLIPPED <= count < len(samples):
        others = samples[~is_extreme]
        next_value = others.max() if extreme > others[0] else others.min()
        if count > _PILE_UP * np.count_nonzero(others == next_value):
            return np.flatnonzero(is_extreme)
    return np.empty(0, int)


def clipped_times(series: Series) -> Array:
    """When the recorder was at the end of its range, in order."""
    times = [np.empty(0)]
    for start, samples in series.stretches:
        times += [start + _at_the_rail(samples, extreme) / series.rate for extreme in (samples.min(), samples.max())]
    return np.sort(np.concatenate(times))


def holding(starts: Array, seconds: float, times: Array) -> Array:
    """Which windows hold any of these sorted times."""
    return np.searchsorted(times, starts + seconds) > np.searchsorted(times, starts)


def liveliness(series: Series) -> float:
    """The usual change from one sample to the next, which neither drift nor a few jolts can raise."""
    if not series.stretches:
        return 0.0
    samples = max((each.samples for each in series.stretches), key=len)
    length = min(256, len(samples))
    pieces = samples[: len(samples) // length * length].reshape(-1, length)
    changes = np.abs(np.diff(pieces[:: max(1, len(pieces) // 100)].astype(float)))
    return float(np.median(changes.sum(axis=1))) / length / series.gain
