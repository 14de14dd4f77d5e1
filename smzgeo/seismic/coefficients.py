"""Continuous site coefficients after Aleshin 2018, and their nonlinear reduction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, floats
from .codes.files import built_in

FITTED_RIGIDITY = (150.0, 4080.0)

# Of the NEHRP classes, from the softest up (Aleshin 2018, table 3).
_CLASS_RIGIDITY = {"E": 150.0, "D": 460.0, "C": 1100.0, "B": 2200.0, "A": 4080.0}


class Reduction(NamedTuple):
    """K on a grid of rigidity (rows) and rock spectral acceleration (columns), both ascending."""

    rigidity: Array
    acceleration: Array
    k: Array

    def at(self, rigidity: ArrayLike, acceleration: ArrayLike) -> Array:
        """Bilinear in lg R and the acceleration, level outside the grid."""
        i, below, u = _bracket(np.log10(floats(rigidity)), np.log10(self.rigidity))
        j, right, v = _bracket(floats(acceleration), self.acceleration)
        upper = self.k[i, j] + v * (self.k[i, right] - self.k[i, j])
        lower = self.k[below, j] + v * (self.k[below, right] - self.k[below, j])
        return upper + u * (lower - upper)


def _bracket(values: Array, nodes: Array) -> tuple[Array, Array, Array]:
    place = np.interp(values, nodes, np.arange(len(nodes)))
    index = np.nan_to_num(place).astype(np.intp)
    return index, np.minimum(index + 1, len(nodes) - 1), place - index


def _from_nehrp(coefficient: str, acceleration: str) -> Reduction:
    table = built_in("nehrp")["by_coefficients"]
    rows = floats([table[coefficient][name] for name in _CLASS_RIGIDITY])
    return Reduction(floats(list(_CLASS_RIGIDITY.values())), floats(table[acceleration]), rows / rows[:, :1])


NEHRP_KA, NEHRP_KV = _from_nehrp("fa", "ss"), _from_nehrp("fv", "s1")


def fa(rigidity: ArrayLike, intercept: float = 1.1, slope: float = 0.34) -> Array:
    """Short-period coefficient for weak motion: lg Fa = intercept − slope·lg R.

    rigidity: seismic rigidity R, in t/(m²·s).
    intercept, slope: the line's constants; those of Aleshin 2018 by default.

    >>> round(float(fa(700)), 2)
    1.36
    """
    return 10 ** (intercept - slope * np.log10(floats(rigidity)))


def fv(rigidity: ArrayLike, intercept: float = 1.75, slope: float = 0.52) -> Array:
    """Long-period coefficient for weak motion: lg Fv = intercept − slope·lg R.

    rigidity: seismic rigidity R, in t/(m²·s).
    intercept, slope: the line's constants; those of Aleshin 2018 by default.

    >>> round(float(fv(700)), 2)
    1.86
    """
    return fa(rigidity, intercept, slope)


def ka(rigidity: ArrayLike, ss: ArrayLike) -> Array:
    """Reduction of Fa under strong motion, derived from the NEHRP table.

    rigidity: seismic rigidity R, in t/(m²·s).
    ss: short-period spectral acceleration on rock, in g.

    >>> round(float(ka(150, 1.0)), 2)
    0.36
    """
    return NEHRP_KA.at(rigidity, ss)


def kv(rigidity: ArrayLike, s1: ArrayLike) -> Array:
    """Reduction of Fv under strong motion, derived from the NEHRP table.

    rigidity: seismic rigidity R, in t/(m²·s).
    s1: spectral acceleration on rock at 1 s, in g.

    >>> round(float(kv(150, 0.4)), 2)
    0.69
    """
    return NEHRP_KV.at(rigidity, s1)
