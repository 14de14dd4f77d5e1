"""How a short log of readings is carried on downwards."""

from __future__ import annotations

import statistics
from collections.abc import Sequence

from ..records import Material, Stratum

_DEEPEST_EXTENSION = 40.0  # m: no method extends a log further
TAIL = 2.0 + 1e-9  # m
_NOMINAL = 0.01  # m: the thickness of the layer that carries the median


def ending_in_the_median(strata: list[Stratum], tail: Sequence[Material]) -> list[Stratum]:
    """The last layer is what gets extended, and one reading may be a spike. So the log ends in a nominal layer with
    the median Vs of `tail`, the readings of its last 2 m."""
    last = strata[-1]
    speeds = [material.vs for material in tail if material.vs]
    if sum(each.thickness for each in strata) >= _DEEPEST_EXTENSION or not speeds or last.thickness <= 0:
        return strata
    median = statistics.median(speeds)
    if median == last.material.vs:
        return strata
    typical = min(tail, key=lambda material: abs((material.vs or 0) - median))
    nominal = min(_NOMINAL, last.thickness / 2)
    return [
        *strata[:-1],
        last._replace(thickness=last.thickness - nominal),
        Stratum(nominal, typical._replace(vs=median), last.row),
    ]
