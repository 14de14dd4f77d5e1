"""Scoring a surface on points it has not seen, and the sample variogram."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist

from ..arrays import Array
from .layout import span, usual_spacing

Z90 = 1.6448536269514722
_MOST_SCORED = 3000
_MOST_IN_GROUP = 60
_CLOSE = 0.1  # of the usual spacing


def held_out_groups(xy: Array) -> tuple[list[Array], float]:
    """For each point: itself, then those so near it that they must leave with it. And that radius."""
    radius = _CLOSE * usual_spacing(xy)
    tree, groups = cKDTree(xy), list(np.arange(len(xy))[:, None])
    crowded = np.flatnonzero(tree.query(xy, [2], distance_upper_bound=radius + 1e-6)[1][:, 0] < len(xy))
    ranks = list(range(1, min(_MOST_IN_GROUP, len(xy)) + 1))
    for point, near in zip(crowded, tree.query(xy[crowded], ranks, distance_upper_bound=radius + 1e-6)[1]):
        groups[point] = np.append(point, near[(near != point) & (near < len(xy))])
    return groups, radius


class Validation(NamedTuple):
    """Leave-one-out results for the points that could be scored."""

    observed: Array
    predicted: Array
    std: Array
    by_mean: Array  # what the plain mean of the other points predicts
    radius: float
    points: Array  # their numbers among the points that were fitted

    def of(self, rows: Array) -> Validation:
        return Validation(
            self.observed[rows],
            self.predicted[rows],
            self.std[rows],
            self.by_mean[rows],
            self.radius,
            self.points[rows],
        )

    def scored(self, counts: Array) -> Validation | None:
        """The results of the points that count, or of a few thousand of them."""
        drawn = np.random.default_rng(0).permutation(len(counts))
        rows = np.flatnonzero(np.isin(self.points, drawn[counts[drawn]][:_MOST_SCORED]))
        return self.of(rows) if len(rows) >= 2 else None

    @property
    def deviations(self) -> Array:
        """Each error, in its standard deviations."""
        return (self.observed - self.predicted) / np.maximum(self.std, 1e-12)

    @property
    def log_score(self) -> float:
        """The log of the observed values' density under their predictions, but for a constant."""
        return float(-np.sum(self.deviations**2 / 2 + np.log(np.maximum(self.std, 1e-12))))

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean((self.observed - self.predicted) ** 2)))

    @property
    def rmse_of_mean(self) -> float:
        return float(np.sqrt(np.mean((self.observed - self.by_mean) ** 2)))

    @property
    def skill(self) -> float:
        """The share of the plain mean's error that the surface removes."""
        return 1 - self.rmse / self.rmse_of_mean if self.rmse_of_mean > 0 else 0.0

    def scores(self) -> dict[str, Any]:
        error = self.observed - self.predicted
        return {
            "points": len(error),
            "group_radius": self.radius,
            "rmse": self.rmse,
            "rmse_of_mean": self.rmse_of_mean,
            "skill": self.skill,
            "bias": float(-error.mean()),
            "inside_90": float(np.mean(np.abs(error) <= Z90 * self.std + 1e-12)),
        }


def validation(values: Array, groups: list[Array], radius: float, held_out: Array) -> Validation | None:
    keep = np.flatnonzero(np.isfinite(held_out[0]))
    if len(keep) < 2:
        return None
    observed, sizes = values[keep], np.array([len(group) for group in groups])
    left_out = np.add.reduceat(values[np.concatenate(groups)], np.cumsum(sizes) - sizes)
    by_mean = (values.sum() - left_out[keep]) / (len(values) - sizes[keep])
    error, variance = held_out[:, keep]
    return Validation(observed, observed - error, np.sqrt(np.maximum(variance, 0)), by_mean, radius, keep)


def sample_variogram(xy: Array, values: Array, bins: int = 14) -> tuple[Array, Array, Array]:
    """Mean lag, semivariance and number of pairs in each bin, out to half the survey's span."""
    some = np.random.default_rng(0).permutation(len(xy))[:1500]
    lag, gamma = pdist(xy[some]), pdist(values[some, None], "sqeuclidean") / 2
    # Bins widen with distance, because the short lags decide the map.
    number = (np.sqrt(lag / max(span(xy) / 2, 1e-9)) * bins).astype(int)
    pairs, lags, gammas = (np.bincount(number, weights, bins)[:bins] for weights in (None, lag, gamma))
    filled = pairs > 0
    return lags[filled] / pairs[filled], gammas[filled] / pairs[filled], pairs[filled]
