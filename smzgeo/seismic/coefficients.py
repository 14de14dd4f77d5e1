"""Continuous site coefficients after Aleshin 2018, their nonlinear reduction, and NEHRP's stepped ones."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, floats

FITTED_RIGIDITY = (150.0, 4080.0)

# Rows are the classes E, D, C, B, A (Aleshin 2018, tables 1 to 3).
_CLASS_RIGIDITY = np.array([150.0, 460.0, 1100.0, 2200.0, 4080.0])
_CLASS_VS30_BOUNDS = [180.0, 360.0, 760.0, 1500.0]
_SS = np.array([0.25, 0.5, 0.75, 1.0, 1.25])
_S1 = np.array([0.1, 0.2, 0.3, 0.4, 0.5])
_FA = np.array([[2.5, 1.7, 1.2, 0.9, 0.9], [1.6, 1.4, 1.2, 1.1, 1.0], [1.2, 1.2, 1.1, 1.0, 1.0], [1.0] * 5, [0.8] * 5])
_FV = np.array([[3.5, 3.2, 2.8, 2.4, 2.4], [2.4, 2.0, 1.8, 1.6, 1.5], [1.7, 1.6, 1.5, 1.4, 1.3], [1.0] * 5, [0.8] * 5])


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


NEHRP_KA = Reduction(_CLASS_RIGIDITY, _SS, _FA / _FA[:, :1])
NEHRP_KV = Reduction(_CLASS_RIGIDITY, _S1, _FV / _FV[:, :1])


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


def nehrp_coefficients(vs30: float, ss: float, s1: float) -> tuple[str, float, float]:
    """The NEHRP site class with its stepped Fa and Fv."""
    # Class D includes both of its bounds; the stiffer classes start just above theirs.
    row = 0 if vs30 < _CLASS_VS30_BOUNDS[0] else max(1, int(np.searchsorted(_CLASS_VS30_BOUNDS, vs30)))
    return "EDCBA"[row], float(np.interp(ss, _SS, _FA[row])), float(np.interp(s1, _S1, _FV[row]))
