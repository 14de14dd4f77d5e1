"""Nelder and Mead's search. Importing scipy's would take longer than the few dozen steps that a fit needs."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array

_POINT_TOLERANCE = 0.15
_COST_TOLERANCE = 0.03
_TRIALS_PER_COORDINATE = 30


def minimum(cost: Callable[[Array], float], start: Sequence[float], steps: Sequence[float]) -> Array:
    """A point near the least cost, to the accuracy that matters for a log-likelihood."""
    trials = 0

    def tried(point: Array) -> tuple[float, Array]:
        nonlocal trials
        trials += 1
        return cost(point), point

    simplex = [tried(point) for point in np.vstack([start, start + np.diag(steps)])]
    while True:
        simplex.sort(key=lambda corner: corner[0])
        costs, points = (np.array(each) for each in zip(*simplex))
        settled = np.abs(points - points[0]).max() <= _POINT_TOLERANCE and costs[-1] - costs[0] <= _COST_TOLERANCE
        if settled or trials >= _TRIALS_PER_COORDINATE * len(start):
            return points[0]
        centre = points[:-1].mean(axis=0)
        away = centre - points[-1]
        reflected = tried(centre + away)
        if reflected[0] < costs[0]:
            simplex[-1] = min(reflected, tried(centre + 2 * away), key=lambda corner: corner[0])
        elif reflected[0] < costs[-2]:
            simplex[-1] = reflected
        else:
            contracted = tried(centre + away / 2 if reflected[0] < costs[-1] else centre - away / 2)
            if contracted[0] < min(reflected[0], costs[-1]):
                simplex[-1] = contracted
            else:
                simplex[1:] = [tried((points[0] + point) / 2) for point in points[1:]]
