"""Fine grids: over a small tile, the covariance with a distant point is a low polynomial of position.

Covariances with hundreds of points then reduce to a few dozen shared terms and the near points' own.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Array
from .covariance import Covariance, distances

LEAST_PLACES = 1000  # fewer do not repay a tile's set-up
_MOST_PLACES = 4096
_DEGREE = 9
_TOLERANCE = 1e-6  # what the dropped terms of one point may add, in the field's standard deviations

_NODES = chebyshev.chebpts2(_DEGREE + 3)
_LATTICE = np.array([(x, y) for x in _NODES for y in _NODES])
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
_KEPT = np.add.outer(np.arange(len(_NODES)), np.arange(len(_NODES))) <= _DEGREE


def tiles(place: Array) -> list[Array]:
    """Indices of compact groups of places. Halving space, not counts, spares a sort of every cell."""
    done, pending = [], [(np.arange(len(place)), np.ascontiguousarray(place.T))]
    while pending:
        members, axes = pending.pop()
        low, high = axes.min(axis=1), axes.max(axis=1)
        longer = np.argmax(high - low)
        first = axes[longer] < (low[longer] + high[longer]) / 2
        if len(members) <= _MOST_PLACES or not first.any():
            done.append(members)
        else:
            pending += [(members[side], axes.compress(side, axis=1)) for side in (first, ~first)]
    return done


def factored(place: Array, points: Array, covariance: Covariance, leverage: Array) -> tuple[Array, Array] | None:
    """(terms, mixing) such that `terms.T @ mixing` is the places' shared variance with the points, all in ranges.

    `leverage` is how much an error in each point's column matters. None if too many points are near to gain by it.
    """
    axes = np.ascontiguousarray(place.T)
    low, high = axes.min(axis=1), axes.max(axis=1)
    centre, half = (low + high) / 2, np.maximum((high - low) / 2, 1e-12)
    sampled = covariance.shared(distances(centre + half * _LATTICE, points))
    series = _TO_SERIES @ (_TO_SERIES @ sampled.reshape(len(_NODES), -1)).reshape(*_KEPT.shape, -1)
    near = np.abs(series[~_KEPT]).sum(axis=0) * leverage > _TOLERANCE
    # A kink can hide between the nodes: every model's at the point itself, and the spherical's at its range.
    offset = np.abs(points - centre)
    nearest = np.hypot(*np.maximum(offset - half, 0).T)
    near |= nearest < half.max()
    if covariance.family == "spherical":
        near |= (nearest < 1) & (np.hypot(*(offset + half).T) > 1)
    own = np.flatnonzero(near)
    if 2 * (_KEPT.sum() + len(own)) > len(points):
        return None
    mixing = np.vstack([series[_KEPT] * ~near, own[:, None] == np.arange(len(points))])
    across, along = (chebyshev.chebvander((axes[i] - centre[i]) / half[i], _DEGREE).T for i in (0, 1))
    terms = np.empty((len(mixing), len(place)))
    *by_order, of_near = np.split(terms, np.cumsum(_KEPT.sum(axis=1)[: _DEGREE + 1]))
    for order, rows in enumerate(by_order):
        np.multiply(across[order], along[: len(rows)], out=rows)
    of_near[:] = covariance.shared(distances(points[own], place))
    return terms, mixing
