"""Backbones: shear stress on first loading, as straight lines between fixed strains.

Each is a column of an array of shape (strain, element), in kPa.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array

STRAINS = np.geomspace(1e-6, 0.1, 51)
_FROM_ZERO = np.append(0, STRAINS)


def slopes(stress: Array) -> Array:
    """The tangent stiffness just below each of the strains."""
    return np.diff(stress, axis=0, prepend=0) / np.diff(_FROM_ZERO)[:, None]


def _hull(stress: Array) -> Array:
    points = np.append(0, stress)
    corners = [0]
    while (last := corners[-1]) < len(STRAINS):
        rise = (points[last + 1 :] - points[last]) / (_FROM_ZERO[last + 1 :] - _FROM_ZERO[last])
        corners.append(last + 1 + int(rise.argmax()))
    return np.maximum.accumulate(np.interp(STRAINS, _FROM_ZERO[corners], points[corners]))


def concave(stress: Array) -> Array:
    """The least backbones at or above these that never stiffen or fall, as springs in parallel cannot."""
    tangent = slopes(stress)
    faulty = (np.diff(tangent, axis=0, append=0) > 1e-9 * tangent[0]).any(axis=0)
    mended = stress.copy()
    if faulty.any():
        distinct, which = np.unique(stress[:, faulty], axis=1, return_inverse=True)
        mended[:, faulty] = np.column_stack([_hull(each) for each in distinct.T])[:, which.ravel()]
    return mended


def stress_at(strain: Array, backbone: Array) -> Array:
    """On one backbone; level past its end."""
    return np.interp(strain, _FROM_ZERO, np.append(0, backbone))


def strain_at(stress: Array, backbone: Array) -> Array:
    barely_rising = np.append(0, backbone + 1e-9 * backbone[-1] * STRAINS)  # so that a level end has an inverse
    return np.interp(stress, barely_rising, _FROM_ZERO)


def in_series(stress: Array, thickness: Array) -> Array:
    """The one backbone of layers that carry the same stress. Masing's rules hold for it as they do for each."""
    levels = np.unique(np.minimum(stress, stress[-1].min()))
    strains = np.array([strain_at(levels, backbone) for backbone in stress.T])
    return np.interp(STRAINS, np.append(0, thickness @ strains / thickness.sum()), np.append(0, levels))


class Cycle(NamedTuple):
    secant_modulus: Array  # kPa
    damping: Array


def masing_cycle(stress: Array, amplitude: Array) -> Cycle:
    """Each element's stiffness and hysteretic damping in a full cycle of its own strain amplitude."""
    springs = -np.diff(slopes(stress), axis=0, append=0)
    amplitude = np.maximum(amplitude, STRAINS[0])
    stretch = np.minimum(STRAINS[:, None], amplitude)
    peak_stress = (springs * stretch).sum(axis=0)
    loop_area = 4 * (springs * stretch * (amplitude - stretch)).sum(axis=0)
    return Cycle(peak_stress / amplitude, loop_area / (2 * np.pi * peak_stress * amplitude))


def masing_damping(stress: Array) -> Array:
    """In a full cycle at each of the strains."""
    work = np.cumsum((stress - np.diff(stress, axis=0, prepend=0) / 2) * np.diff(_FROM_ZERO)[:, None], axis=0)
    return 2 / np.pi * (2 * work / (stress * STRAINS[:, None]) - 1)
