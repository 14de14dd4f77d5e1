"""Averages over depth for arrays of logs: the last axis runs down the layers."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, ArrayLike, floats


def _shares(thickness: ArrayLike, depth: float) -> Array:
    """Each layer's share of the depth, with the last layer extended if the log is short."""
    bottoms = np.minimum(np.cumsum(floats(thickness), axis=-1), depth)
    bottoms[..., -1] = depth
    return np.diff(bottoms, axis=-1, prepend=0) / depth


def mean_vs(thickness: ArrayLike, vs: ArrayLike, depth: float = 30.0) -> Array:
    """The travel-time mean of Vs; Vs30 at the default depth. A short log has its last layer extended.

    thickness: of each layer from the top down, in m; the last may be inf.
    vs: of each layer, in m/s.
    depth: down to which to average, in m.

    >>> round(float(mean_vs([10, float("inf")], [200, 800])))
    400
    """
    return 1 / (_shares(thickness, depth) / floats(vs)).sum(axis=-1)


def mean_rigidity(thickness: ArrayLike, vs: ArrayLike, density: ArrayLike, depth: float = 30.0) -> Array:
    """Seismic rigidity in t/(m²·s): the thickness mean of density times the travel-time mean of Vs.

    thickness: of each layer from the top down, in m; the last may be inf.
    vs: of each layer, in m/s.
    density: of each layer, in t/m³.
    depth: down to which to average, in m.

    >>> round(float(mean_rigidity([10, float("inf")], [200, 800], [1.8, 2.4])))
    880
    """
    return mean_vs(thickness, vs, depth) * (_shares(thickness, depth) * floats(density)).sum(axis=-1)
