"""Each soil quantity at the points that give it, with what each point is worth."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array, floats
from ...interpolate.layout import usual_spacing
from ...language import Text
from ...options.maps import MAPS
from ...soil.profile import Layer, Profile
from ..borehole_values import BoreholeValues
from ..boreholes import Borehole
from ..methods.base import SoilQuantity
from ..soil_values import rock_depth

VS30 = SoilQuantity("vs30", MAPS["vs30"].title, logarithmic=True)
F0 = SoilQuantity("f0", MAPS["f0"].title, logarithmic=True, needs_log=True)
ROCK_DEPTH = SoilQuantity("rock_depth", Text("Square root of the depth to rock"), needs_log=True)

_LN10 = math.log(10)
_GOOD_ENOUGH = 0.15  # of ln Vs30: a measurement this good can score a map
# Standard deviations of ln f0 as computed from a log, against what a station would measure.
_F0_ON_LOGGED_ROCK, _F0_ON_ASSUMED_ROCK = 0.3, 1.0
_DEPTH_FROM_F0 = 0.3  # the standard deviation of its logarithm
_LEAST_TO_CALIBRATE = 3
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


def f0_pairs(sites: BoreholeValues, measured: Stations) -> tuple[Array, Array]:
    """The logs that have both a computed f0 and a station beside them, and what that station measured."""
    logs = np.flatnonzero(np.isfinite(sites.values["f0"]))
    if not (len(logs) and len(measured.xy)):
        return logs[:0], np.empty(0)
    paired, nearest = beside(sites.places.xy[logs], measured.xy)
    own = sites.values["f0_measured"][logs]
    return logs[paired], np.where(np.isfinite(own), own, measured.values[nearest])[paired]


def frequencies(sites: BoreholeValues, measured: Stations) -> Known:
    """Measured f0 is the quantity itself. Beside it, a computed one is lesser evidence."""
    count, none = len(measured.xy), np.zeros(len(measured.xy), bool)
    stations = Known(
        xy=measured.xy,
        values=np.log10(measured.values),
        noise=np.zeros(count),
        scored=~none,
        lesser=none,
        systematic=True,
        boreholes=np.full(count, -1),
    )
    if not np.isfinite(sites.values["f0"][sites.mapped]).any():
        return stations
    computed = at_boreholes(sites, F0, sites.values["f0"])
    if not count:
        return computed
    assumed = sites.flagged("f0_upper_bound")[computed.boreholes]
    noise = computed.noise + (np.where(assumed, _F0_ON_ASSUMED_ROCK, _F0_ON_LOGGED_ROCK) / _LN10) ** 2
    lesser = np.append(none, np.ones(len(noise), bool))
    return Known(
        xy=np.vstack([stations.xy, computed.xy]),
        values=np.append(stations.values, computed.values),
        noise=np.append(stations.noise, noise),
        scored=~lesser,
        lesser=lesser,
        systematic=True,
        boreholes=np.append(stations.boreholes, computed.boreholes),
    )


def _soil_of(profile: Profile) -> list[Layer]:
    layers = list(profile)
    while layers and layers[-1].is_rock:
        layers.pop()
    return layers


def quarter_wave_depth(soil: Profile, f0: float) -> float:
    """The depth V̄/(4·f0), with V̄ the mean down to it in this soil, whose last layer goes on.

    >>> quarter_wave_depth([Layer(10, 100, 1.8), Layer(5, 400, 1.9)], 1.25)
    50.0
    """
    depth, time = 0.0, 1 / (4 * f0)
    for layer in soil[:-1]:
        if layer.thickness / layer.vs >= time:
            return depth + time * layer.vs
        depth, time = depth + layer.thickness, time - layer.thickness / layer.vs
    return depth + time * soil[-1].vs


def _depths_from_f0(sites: BoreholeValues, measured: Stations, drilled: Stations) -> Stations:
    """In the soil of the nearest log; scaled to the drilled depths, where some stations stand beside those."""
    soils = {number: soil for number, each in enumerate(sites.boreholes) if (soil := _soil_of(each.profile))}
    if not (soils and len(measured.xy)):
        return Stations(np.empty((0, 2)), np.empty(0))
    logs = np.array(list(soils))[cKDTree(sites.places.xy[list(soils)]).query(measured.xy)[1]]
    depths = floats([quarter_wave_depth(soils[log], f0) for log, f0 in zip(logs, measured.values)])
    if not len(drilled.xy):
        return Stations(measured.xy, depths)
    paired, nearest = beside(drilled.xy, measured.xy)
    paired &= drilled.values > 0
    if paired.sum() >= _LEAST_TO_CALIBRATE:
        depths *= np.median(drilled.values[paired] / depths[nearest[paired]])
    return Stations(measured.xy, depths)


def rock_depths(
    sites: BoreholeValues, others: Sequence[Borehole], others_xy: Array, measured_f0: Stations
) -> Known | None:
    """Depths drilled or stated, depths from measured f0, and logs that stop in soil. None if all are such logs."""
    boreholes, xy = [*sites.boreholes, *others], np.vstack([sites.places.xy, others_xy])
    found = [rock_depth(each) for each in boreholes]
    depth, is_bound = floats([each.depth for each in found]), np.array([each.is_bound for each in found])
    drilled = Stations.having(np.where(is_bound, np.nan, depth), xy)
    from_f0 = _depths_from_f0(sites, measured_f0, drilled)
    if not (len(drilled.xy) or len(from_f0.xy)):
        return None
    numbers = np.flatnonzero(np.isfinite(depth) & ~(is_bound & (depth == 0)))
    estimated = np.append(np.zeros(len(numbers), bool), np.ones(len(from_f0.xy), bool))
    roots = np.sqrt(np.append(depth[numbers], from_f0.values))
    return Known(
        xy=np.vstack([xy[numbers], from_f0.xy]),
        values=roots,
        noise=np.where(estimated, (roots * _DEPTH_FROM_F0 / 2) ** 2, 0.0),
        scored=~estimated if len(drilled.xy) > 1 else np.ones(len(roots), bool),
        lesser=estimated,
        systematic=False,
        boreholes=np.append(np.where(numbers < len(sites.boreholes), numbers, -1), np.full(len(from_f0.xy), -1)),
        is_bound=np.append(is_bound[numbers], np.zeros(len(from_f0.xy), bool)),
    )
