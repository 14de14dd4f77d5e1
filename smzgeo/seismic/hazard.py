"""Regional hazard: return periods, and conversion between MSK-64 intensity and acceleration in g."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays import Array, ArrayLike, floats

OSR_PERIODS = {"a": 500.0, "b": 1000.0, "c": 5000.0}
PGA_OVER_PLATEAU = 0.4
_ACCELERATION_AT_7 = {"sp14": 0.1, "gusev": 0.2}


def intensity_at_period(maps: Mapping[float, ArrayLike], return_period: float) -> Array:
    """Intensity on the least-squares line in lg T through maps keyed by their return periods.

    maps: MSK-64 intensity by return period in years; two or more.
    return_period: the one wanted, in years.

    >>> round(float(intensity_at_period({500: 6, 1000: 6, 5000: 7}, 1000)), 2)
    6.19
    """
    if len(maps) < 2:
        raise ValueError("a line needs maps of at least two return periods")
    lg = np.log10(list(maps))
    offsets = lg - lg.mean()
    weights = 1 / len(lg) + offsets * (np.log10(return_period) - lg.mean()) / (offsets @ offsets)
    # Summed as differences from one map, so that equal maps give back exactly their value.
    first = floats(next(iter(maps.values())))
    return first + sum(weight * (floats(values) - first) for weight, values in zip(weights, maps.values()))


def intensity_to_acceleration(intensity: ArrayLike, conversion: str = "sp14") -> Array:
    """Acceleration doubling with each point, from 0.1 g (`sp14`) or 0.2 g (`gusev`) at 7.

    intensity: in MSK-64 points. The result is in g.
    conversion: `sp14` or `gusev`.

    >>> float(intensity_to_acceleration(8))
    0.2
    """
    return _ACCELERATION_AT_7[conversion] * np.exp2(floats(intensity) - 7)


def acceleration_to_intensity(acceleration: ArrayLike, conversion: str = "sp14") -> Array:
    """The inverse of `intensity_to_acceleration`.

    acceleration: in g. The result is in MSK-64 points.
    conversion: `sp14` or `gusev`.

    >>> float(acceleration_to_intensity(0.4))
    9.0
    """
    return 7 + np.log2(floats(acceleration) / _ACCELERATION_AT_7[conversion])


def whole_points(intensity: ArrayLike) -> Array:
    """The class of the norms: half a point rounds up, though arithmetic has left it a hair short.

    >>> whole_points([7.49, 7.5 - 1e-12]).tolist()
    [7.0, 8.0]
    """
    return np.floor(floats(intensity) + (0.5 + 1e-9))


def kept_in_class(intensity: ArrayLike, digits: int = 2) -> Array:
    """Lowered just enough that, shown to these digits, it does not read as the next class.

    >>> kept_in_class([7.498, 7.494]).tolist()
    [7.49, 7.494]
    """
    bound, last_digit = whole_points(intensity) + 0.5, 10.0**-digits
    return np.where(floats(intensity) >= bound - 0.5001 * last_digit, bound - last_digit, intensity)


def rock_spectrum(rock_pga: ArrayLike) -> tuple[Array, Array]:
    """Ss and S1 from the peak acceleration on rock.

    rock_pga: in g, as are the results.

    >>> [round(float(value), 3) for value in rock_spectrum(0.1)]
    [0.25, 0.1]
    """
    ss = 2.5 * floats(rock_pga)
    return ss, 0.4 * ss
