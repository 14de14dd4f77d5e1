"""Vs from penetration tests. Neither correlation was fitted to Russian soils."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, floats
from .correlations import density_from_vs

SCATTER = {"SPT": 0.25, "CPT": 0.19}  # of ln Vs about each correlation
BLOW_COUNTS = (1.0, 50.0)
HARD_GROUND_VS = 550.0  # m/s, under refusals that close a hole: fitted to one Japanese region
_ATMOSPHERE = 100.0  # kPa
_GRAVITY = 9.80665


def vs_from_spt(blows: ArrayLike) -> Array:
    """Vs in m/s after Imai and Tonouchi 1982. N is held within 1 to 50.

    >>> round(float(vs_from_spt(20)))
    248
    """
    return 97 * np.clip(floats(blows), *BLOW_COUNTS) ** 0.314


def behaviour_index(qt: ArrayLike, fs: ArrayLike, stress: ArrayLike, effective_stress: ArrayLike) -> Array:
    """Robertson's Ic, from 1.3 in gravelly sand to 3.6 in peat. All in kPa; NaN where qt is within the overburden.

    >>> round(float(behaviour_index(10_000, 60, 190, 110)), 3)
    1.809
    """
    net = floats(qt) - floats(stress)
    net = np.where(net > 0, net, np.nan)
    confinement = np.maximum(floats(effective_stress), 1.0) / _ATMOSPHERE  # at the surface it would vanish
    friction_term = np.log10(100 * floats(fs) / net) + 1.22
    exponent = np.ones_like(net)
    for _ in range(30):
        resistance = net / _ATMOSPHERE / confinement**exponent
        index = np.hypot(3.47 - np.log10(resistance), friction_term)
        # Half steps: under a few kPa, whole ones swing from side to side.
        exponent = (exponent + np.minimum(1, 0.381 * index + 0.05 * confinement - 0.15)) / 2
    return index


def vs_from_cpt(qt: ArrayLike, fs: ArrayLike, stress: ArrayLike, effective_stress: ArrayLike) -> Array:
    """Vs in m/s after Robertson 2009. The tip's resistance, the sleeve's and the vertical stresses are in kPa.

    >>> round(float(vs_from_cpt(1200, 40, 105, 65)), 1)
    140.8
    """
    index = behaviour_index(qt, fs, stress, effective_stress)
    return np.sqrt(10 ** (0.55 * index + 1.68) * np.abs(floats(qt) - floats(stress)) / _ATMOSPHERE)


class ConeLog(NamedTuple):
    """From the top down; NaN where a value is not given."""

    depth: Array  # m, of each reading
    thickness: Array  # m, of the ground that each stands for
    qt: Array  # kPa
    fs: Array  # kPa
    density: Array  # t/m³


def vs_down_a_cone_log(log: ConeLog, water_depth: float) -> Array:
    """Vs at each reading, under the weight of those above. A missing density is that of the Vs found."""
    tops = np.cumsum(log.thickness) - log.thickness
    pore_pressure = _GRAVITY * np.maximum(0, log.depth - water_depth)
    vs = np.full(len(log.depth), 200.0)
    for _ in range(3):  # density changes slowly with Vs, and Vs slowly with stress
        typical = density_from_vs(np.nan_to_num(vs, nan=100.0))
        weight = _GRAVITY * floats(np.where(np.isnan(log.density), typical, log.density))
        stress = np.cumsum(weight * log.thickness) - weight * (tops + log.thickness - log.depth)
        vs = vs_from_cpt(log.qt, log.fs, stress, stress - pore_pressure)
    return vs
