"""Design spectra: spectral acceleration in g against period in seconds."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, ArrayLike, floats

USUAL_LONG_PERIOD = 8.0  # s
_SOFT_RIGIDITY = 350.0  # below this, soil categories III and IV


def design_spectrum(period: ArrayLike, sa_short: ArrayLike, sa_1s: ArrayLike, long_period: float = 8.0) -> Array:
    """A ramp from PGA to the plateau `sa_short`, then `sa_1s`/T, and 1/T² past `long_period`.

    period: in s.
    sa_short, sa_1s: the site's spectral accelerations on the plateau and at 1 s, in g, as is the result.
    long_period: in s.

    >>> design_spectrum([0, 0.3, 2], 0.5, 0.2).round(3).tolist()
    [0.2, 0.5, 0.1]
    """
    period, plateau, sa_1s = floats(period), floats(sa_short), floats(sa_1s)
    ramp = plateau * (0.4 + 0.6 * period / (0.2 * sa_1s / plateau))
    positive = np.maximum(period, 1e-12)
    tail = sa_1s / positive * np.minimum(1, long_period / positive)
    return np.minimum(np.minimum(ramp, plateau), tail)


def sp14_spectrum(period: ArrayLike, acceleration: ArrayLike, rigidity: ArrayLike) -> Array:
    """A·β(T) of SP 14.13330, with the plateau's end set by the soil category of this rigidity.

    period: in s.
    acceleration: the site's peak acceleration A, in g, as is the result.
    rigidity: seismic rigidity R, in t/(m²·s).

    >>> sp14_spectrum([0, 0.2, 1.6], 0.2, 700).round(3).tolist()
    [0.2, 0.5, 0.25]
    """
    period = floats(period)
    corner = np.where(floats(rigidity) < _SOFT_RIGIDITY, 0.8, 0.4)
    falling = np.maximum(2.5 * np.sqrt(corner / np.maximum(period, corner)), 0.8)
    return floats(acceleration) * np.minimum(1 + 15 * period, falling)
