"""Kriging with a linear drift from one factorisation. The variance is that of a new observation."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from ..arrays import Array
from .covariance import Covariance, distances
from .tiles import LEAST_PLACES, factored

_CHUNK = 400_000  # matrix entries at a time: small enough to stay in the processor's cache
_TOLERANCE = 2e-5  # for shortcuts, as a share of the field's standard deviation, and of its variance


class Trend(NamedTuple):
    """Drift coefficients, and their covariance in units of the field's variance."""

    coefficients: Array
    covariance: Array


def generalised_trend(white_design: Array, white_values: Array, prior: Array) -> Trend:
    normal = white_design.T @ white_design + np.diag(prior)
    size = np.sqrt(np.outer(normal.diagonal(), normal.diagonal())) + 1e-300
    covariance = np.linalg.pinv(normal / size) / size
    return Trend(covariance @ (white_design.T @ white_values), covariance)


class Kriging:
    """`design` holds the drift's columns, a constant by default. A `trend` fitted elsewhere is taken as given.

    `noise` is each point's own variance. `prior` is each coefficient's precision about zero, over the field's.
    """

    def __init__(
        self,
        xy: Array,
        values: Array,
        covariance: Covariance,
        design: Array = None,
        trend: Trend | None = None,
        noise: Array = 0.0,
        prior: Array = None,
    ) -> None:
        design = np.ones((len(xy), 1)) if design is None else design
        prior = np.zeros(design.shape[1]) if prior is None else prior
        self.xy, self.covariance, self._design = xy, covariance, design
        self._free_coefficients = int(np.sum(prior == 0))
        self._origin = xy.mean(axis=0)
        self._place = covariance.in_ranges(xy - self._origin)
        factor = linalg.cholesky(covariance.matrix(xy, noise).T, lower=True, overwrite_a=True, check_finite=False)
        self._whitener = linalg.lapack.dtrtri(factor, lower=1, overwrite_c=1)[0]
        white = self._whitener @ np.column_stack([design, values])
        self._own_trend = trend is None
        self.trend = generalised_trend(white[:, :-1], white[:, -1], prior) if trend is None else trend
        white[:, -1] -= white[:, :-1] @ self.trend.coefficients
        # The dual form: the last column gives the mean, the others the drift's share of the variance.
        self._dual = self._whitener.T @ white

    def _operands(self, dtype: Any) -> tuple[Array, list[Array]]:
        """The dual weights, and the triangular whitener in column blocks that leave out most of its zeros."""
        upper = np.where(np.abs(self._whitener) < 1e-10, 0, self._whitener).T
        edges = [*range(0, len(upper), 64 if len(upper) <= 640 else 128), len(upper)]
        return self._dual.astype(dtype), [np.ascontiguousarray(upper[:b, a:b], dtype) for a, b in zip(edges, edges[1:])]

    @cached_property
    def _double(self) -> tuple[Array, list[Array]]:
        return self._operands(np.float64)

    def _agrees(self, quick: Array, true: Array) -> bool:
        scale = self.covariance.variance
        # The second bound keeps a small variance, beside a point, right in proportion too.
        allowed = np.minimum(_TOLERANCE * scale, 1e-3 * true[1])
        mean, variance = np.abs(quick - true)
        return bool(mean.max() <= _TOLERANCE * np.sqrt(scale) and np.all(variance <= allowed))

    @cached_property
    def _working(self) -> tuple[Array, list[Array]]:
        """Single precision where a trial shows that it is enough; an ill-conditioned system keeps double."""
        single, double = self._operands(np.float32), self._double
        some = np.linspace(0, len(self.xy) - 1, 24).astype(int)
        xy = np.vstack([self.xy[some], (self.xy[some] + self.xy[some[::-1]]) / 2])
        design = np.vstack([self._design[some]] * 2)
        return single if self._agrees(*(self._chunk(xy, design, True, o) for o in (single, double))) else double

    @property
    def single_precision(self) -> bool:
        return bool(self._working[0].dtype == np.float32)

    def _chunk(self, xy: Array, design: Array, variance: bool, operands: tuple[Array, list[Array]]) -> Array:
        dual, triangle = operands
        place = self.covariance.in_ranges(xy - self._origin)
        centre = place[len(place) // 2]  # nearby points then lose nothing to single precision
        shared = self.covariance.shared(
            distances((place - centre).astype(dual.dtype), (self._place - centre).astype(dual.dtype))
        )
        explained = None
        if variance:
            explained = np.zeros(len(xy))
            for block in triangle:
                white = shared[:, : len(block)] @ block
                explained += np.einsum("ij,ij->i", white, white)
        return self._estimate(design, shared @ dual, explained)

    def _estimate(self, design: Array, weighted: Array, explained: Array) -> Array:
        """Mean and variance, from the dual form's sums and the share of the variance that the points explain."""
        result = np.zeros((2, len(design)))
        result[0] = design @ self.trend.coefficients + weighted[:, -1]
        if explained is not None:
            unexplained = design - weighted[:, :-1]
            left = 1 - explained + np.einsum("ij,ij->i", unexplained @ self.trend.covariance, unexplained)
            result[1] = np.maximum(left, 0) * self.covariance.variance
        return result

    def predict_tile(self, xy: Array, design: Array, variance: bool = True) -> Array | None:
        """As `predict`, faster, for many places close together. None where that gains nothing, or fails its trial."""
        if len(xy) < LEAST_PLACES or not self.covariance.sill:
            return None
        leverage = 1 + np.abs(self._dual[:, -1]) / np.sqrt(self.covariance.variance)
        place = self.covariance.in_ranges(xy - self._origin)
        if not (factors := factored(place, self._place, self.covariance, leverage)):
            return None
        terms, mixing = factors
        explained = None
        if variance:
            white = mixing @ self._whitener.T
            explained = np.einsum("ij,ij->j", white @ white.T @ terms, terms)
        result = self._estimate(design, terms.T @ (mixing @ self._dual), explained)
        some = np.linspace(0, len(xy) - 1, 12).astype(int)
        plain = self._chunk(xy[some], design[some], variance, self._double)
        return result if self._agrees(result[:, some], plain) else None

    def predict(self, xy: Array, design: Array = None, variance: bool = True) -> Array:
        """Rows (mean, variance) at these places; the variance is zero if not asked for."""
        design = np.ones((len(xy), 1)) if design is None else design
        result = np.empty((2, len(xy)))
        step = max(64, _CHUNK // len(self.xy))
        for start in range(0, len(xy), step):
            part = slice(start, start + step)
            result[:, part] = self._chunk(xy[part], design[part], variance, self._working)
        return result

    def held_out(self, groups: list[Array]) -> Array:
        """Rows (error, variance) for the first point of each group when the whole group is left out."""
        precision = self._whitener.T @ self._whitener
        if self._own_trend:
            precision -= self._dual[:, :-1] @ self.trend.covariance @ self._dual[:, :-1].T
        result = np.full((2, len(groups)), np.nan)
        sizes = np.array([len(group) for group in groups])
        for size in np.unique(sizes[len(self.xy) - sizes >= self._free_coefficients]):
            alike = np.flatnonzero(sizes == size)
            members = np.array([groups[index] for index in alike])
            inner = precision[members[:, :, None], members[:, None, :]] + 1e-12 * np.eye(size)
            rows = np.linalg.inv(inner)[:, 0]
            result[:, alike] = (rows * self._dual[members, -1]).sum(axis=1), rows[:, 0] * self.covariance.variance
        return result
