"""The spectrum that records are to match."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Array, floats
from ...seismic.spectra import design_spectrum

# 5 % spectral acceleration in g against period in s. At period 0 it is the peak ground acceleration.
Target = Callable[[Array], Array]

SHORTEST_PERIOD, LONGEST_PERIOD = 0.04, 4.0  # s: the band in which records are held to the target
RIGID_PERIOD = 0.02  # s: a table's value at this period or less can stand for its PGA
_PLATEAU_OVER_PGA = 2.5


def design_target(sa_short: float, sa_1s: float, long_period: float = 8.0) -> Target:
    return lambda period: design_spectrum(period, sa_short, sa_1s, long_period)


def tabulated_target(periods: Array, accelerations: Array) -> Target:
    """Straight lines between rising periods, on log axes but for a ramp from period 0. Past the end it falls as 1/T.

    A table that does not start near period 0 is given the PGA of a design spectrum with its peak.
    """
    periods, accelerations = floats(periods), floats(accelerations)
    pga = accelerations[0]
    if periods[0] > RIGID_PERIOD:
        pga = min(pga, accelerations.max() / _PLATEAU_OVER_PGA)
    periods, accelerations = periods[periods > 0], accelerations[periods > 0]

    def target(period: Array) -> Array:
        inside = np.clip(period, periods[0], periods[-1])
        on_table = np.exp(np.interp(np.log(inside), np.log(periods), np.log(accelerations)))
        ramp = pga + (accelerations[0] - pga) * floats(period) / periods[0]
        return np.where(period < periods[0], ramp, on_table * inside / np.maximum(period, inside))

    return target
