"""Each soil quantity at the points that give it, with what each point is worth."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array, floats
from ...interpolate.layout import usual_spacing
from ..borehole_values import BoreholeValues
from ..methods.base import SoilQuantity

_LN10 = math.log(10)
_GOOD_ENOUGH = 0.15  # of ln Vs30: a measurement this good can score a map
_BESIDE = 0.2  # of the logs' usual spacing


class Known(NamedTuple):
    """A quantity at some points, as it is interpolated: its lg, if it is logarithmic."""

    xy: Array
    values: Array
    noise: Array  # each point's own variance
    scored: Array  # good enough to score the map
    lesser: Array  # of a poorer kind than the rest
    systematic: bool  # the lesser points' error is that of a formula, and so is shared
    boreholes: Array  # each point's number among the boreholes; −1 for one from elsewhere
    is_bound: Array = None  # the true value is at least this


class Stations(NamedTuple):
    """Points with one measured quantity, from the boreholes' table and from indirect evidence."""

    xy: Array
    values: Array

    @classmethod
    def having(cls, values: Array, xy: Array) -> Stations:
        known = np.isfinite(values)
        return cls(xy[known], values[known])

    def joined(self, other: Stations) -> Stations:
        return Stations(np.vstack([self.xy, other.xy]), np.append(self.values, other.values))


def _per_ln_vs30(quantity: SoilQuantity, values: Array, vs30: Array) -> float:
    """How far an error in ln Vs30 moves a quantity."""
    if quantity.logarithmic:
        return 1 / _LN10
    if quantity.needs_log and np.ptp(vs30) > 0:
        return float(np.polyfit(np.log(vs30), values, 1)[0])
    return 0.0  # it does not come from Vs


def at_boreholes(sites: BoreholeValues, quantity: SoilQuantity, values: Array) -> Known:
    numbers = np.flatnonzero(sites.mapped & np.isfinite(values))
    boreholes = [sites.boreholes[number] for number in numbers]
    values = np.log10(values[numbers]) if quantity.logarithmic else values[numbers]
    sensitivity = _per_ln_vs30(quantity, values, sites.values["vs30"][numbers])
    uncertainty = floats([each.uncertainty if sensitivity else 0.0 for each in boreholes])
    inferred = np.array([each.inferred for each in boreholes], bool) & bool(sensitivity)
    stated = np.array(["uncertainty" in each.given for each in boreholes], bool)
    lesser = inferred | (stated & (uncertainty > max(_GOOD_ENOUGH, 1.5 * uncertainty.min())))
    best = uncertainty if lesser.all() else uncertainty[~lesser]
    scored = (uncertainty <= max(_GOOD_ENOUGH, np.median(best))) & (~lesser | lesser.all())
    noise = (sensitivity * uncertainty) ** 2
    return Known(sites.places.xy[numbers], values, noise, scored, lesser, bool(inferred.any()), numbers)


def beside(xy: Array, others: Array) -> tuple[Array, Array]:
    """Which of these points have one of the others at or next to them, and the nearest other to each."""
    distance, nearest = cKDTree(others).query(xy)
    return distance <= max(_BESIDE * usual_spacing(xy), 1.0), nearest
