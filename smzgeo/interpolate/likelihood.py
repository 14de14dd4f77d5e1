"""Fitting a covariance model by restricted maximum likelihood."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from ..arrays import Array
from ..threads import each
from .covariance import FAMILIES, Covariance, distances
from .layout import blocks, neighbour_distance, span, usual_spacing

LEAST_POINTS = 5
_WHOLE = 520  # more points than this are fitted in blocks taken as independent
_BLOCK = 200
_MOST_BLOCKS = 12
_LEAST_FOR_ANISOTROPY = 40
_MOST_ANISOTROPY = 5  # beyond this, single boreholes draw streaks across the map
# Gains in log-likelihood that a richer model must show. Smooth families understate the error when wrong.
_SPATIAL_GAIN = 0.5
_FAMILY_GAIN = {"exponential": 0.0, "spherical": 0.5, "matern32": 1.5, "gaussian": 3.0}


class Trial(NamedTuple):
    cost: float  # minus the restricted log-likelihood
    covariance: Covariance


class Likelihood:
    """The restricted likelihood of values at points, with a linear drift whose columns are `design`."""

    def __init__(self, xy: Array, values: Array, design: Array, check: Callable[[], None]) -> None:
        self.xy, self.check = xy, check
        self.table = np.column_stack([design, values - values.mean()])
        self.groups = [np.arange(len(xy))]
        if len(xy) > _WHOLE:
            # Compact blocks tell the nugget and the shape; scattered ones tell the range.
            rng = np.random.default_rng(0)
            compact = blocks(xy, _BLOCK)
            self.groups = [compact[i] for i in rng.permutation(len(compact))[:_MOST_BLOCKS]]
            self.groups += np.array_split(rng.permutation(len(xy))[: 2 * _BLOCK], 2)
        # A range far below the spacing would only fit repeat logs of one site, and map nothing.
        self.ranges = (min(usual_spacing(xy) / 2, 2 * neighbour_distance(xy)), 4 * span(xy))
        self._lags = [distances(xy[group], xy[group]) for group in self.groups]

    def whiten(self, covariance: Covariance, table: Array) -> tuple[Array, float]:
        """The table's rows made uncorrelated, and half the log-determinant of their correlation."""
        parts, half_log_det = [], 0.0
        for group, lags in zip(self.groups, self._lags):
            self.check()
            if covariance.anisotropy == 1:
                matrix = covariance.shared(lags / covariance.range)
                np.fill_diagonal(matrix, 1 + 1e-10)
            else:
                matrix = covariance.matrix(self.xy[group])
            factor = linalg.cholesky(matrix.T, lower=True, overwrite_a=True, check_finite=False)
            parts.append(linalg.solve_triangular(factor, table[group], lower=True, check_finite=False))
            half_log_det += np.log(np.diag(factor)).sum()
        return np.vstack(parts), half_log_det

    def trial(self, shape: Covariance) -> Trial:
        """The cost of a model's shape, with its variance at the best value."""
        white, half_log_det = self.whiten(shape, self.table)
        diagonal = np.maximum(np.abs(np.diag(np.linalg.qr(white, mode="r"))), 1e-12)
        freedom = len(white) - (white.shape[1] - 1)
        variance = float(diagonal[-1] ** 2 / freedom)
        cost = half_log_det + np.log(diagonal[:-1]).sum() + freedom / 2 * np.log(variance)
        return Trial(float(cost), shape.scaled(variance / shape.variance))

    def _shape(self, family: str, point: Sequence[float]) -> Covariance:
        """A model from unbounded search coordinates: ln range, an angle for the nugget, and anisotropy as a vector."""
        nugget = 1e-4 + 0.98 * float(np.sin(point[1])) ** 2
        mean_range = float(np.clip(np.exp(min(point[0], 50)), *self.ranges))
        if len(point) == 2:
            return Covariance(family, 1 - nugget, mean_range, nugget)
        ratio = float(np.exp(min(np.hypot(point[2], point[3]), np.log(_MOST_ANISOTROPY))))
        azimuth = float(np.degrees(np.arctan2(point[3], point[2])) / 2 % 180)
        return Covariance(family, 1 - nugget, mean_range * ratio**0.5, nugget, ratio, azimuth)

    def descend(self, family: str, start: Sequence[float]) -> tuple[Trial, Array]:
        steps = np.diag([-0.5, 0.2, 0.5, 0.5][: len(start)])
        found = optimize.minimize(
            lambda point: self.trial(self._shape(family, point)).cost,
            start,
            method="Nelder-Mead",
            options={
                "initial_simplex": np.vstack([start, start + steps]),
                "xatol": 0.15,
                "fatol": 0.03,
                "maxfev": 30 * len(start),
            },
        )
        found.x[0] = np.clip(found.x[0], *np.log(self.ranges))
        return self.trial(self._shape(family, found.x)), found.x

    def fit(self, families: Sequence[str] = FAMILIES, anisotropy: bool = True) -> Covariance:
        """The best model; a pure nugget (sill 0) where the values show no spatial correlation."""
        starts = [(r, a) for r in np.log(np.geomspace(self.ranges[0], self.ranges[1], 7))[1:-1] for a in (0.25, 0.8)]
        start = min(starts, key=lambda point: self.trial(self._shape(families[0], point)).cost)
        fits = [self.descend(families[0], start)]
        point = fits[0][1]
        # At the same smoothness near the origin, smoother families have shorter ranges and more nugget.
        fits += each(
            lambda family: self.descend(family, [point[0] - 0.5, max(abs(point[1]), 0.3)]),
            families[1:],
        )
        best, point = min(fits, key=lambda fit: fit[0].cost + _FAMILY_GAIN[fit[0].covariance.family])

        flat = self.trial(Covariance(families[0], 0.0, self.ranges[0], 1.0))
        if flat.cost - best.cost < _SPATIAL_GAIN + _FAMILY_GAIN[best.covariance.family]:
            best = flat
        elif anisotropy and len(self.xy) >= _LEAST_FOR_ANISOTROPY:
            stretched, _ = self.descend(best.covariance.family, [*point, 0.0, 0.0])
            if best.cost - stretched.cost > np.log(sum(map(len, self.groups))):  # BIC, for two more parameters
                best = stretched
        return _rounded(best.covariance)


def _rounded(model: Covariance) -> Covariance:
    """Five figures: the model that run.json records is then exactly the one that was used."""
    names = ("sill", "range", "nugget", "anisotropy", "azimuth")
    sill, reach, nugget, anisotropy, azimuth = (float(f"{getattr(model, name):.5g}") for name in names)
    return replace(model, sill=sill, range=reach, nugget=nugget, anisotropy=anisotropy, azimuth=azimuth)
