"""Kriging with a linear drift from one factorisation. The variance is that of a new observation."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays import Array
from .covariance import Covariance, distances
from .tiles import LEAST_PLACES, Tile, expansion

_LEAST_POINTS_FOR_POLYNOMIALS = 60  # with fewer, the plain sums are as quick
_WELL_CONDITIONED = 0.05  # with a nugget of this share, single precision needs no trial
_CHUNK = 130_000  # matrix entries at a time: small enough to stay in the processor's cache
_TOLERANCE = 2e-5  # for shortcuts, as a share of the field's standard deviation, and of its variance
_TRIED = np.linspace(0, 1, 12)  # through a tile's places: where it is checked against the plain solution


class Trend(NamedTuple):
    """Drift coefficients, and their covariance in units of the field's variance."""

    coefficients: Array
    covariance: Array


def generalised_trend(white_design: Array, white_values: Array, prior: Array) -> Trend:
    normal = white_design.T @ white_design + np.diag(prior)
    size = np.sqrt(np.outer(normal.diagonal(), normal.diagonal())) + 1e-300
    covariance = np.linalg.pinv(normal / size) / size
    return Trend(covariance @ (white_design.T @ white_values), covariance)


class _Operands(NamedTuple):
    dtype: type
    dual: Array
    whitener: list[Array]  # triangular, in blocks of rows that leave out most of its zeros

    def explained(self, shared: Array) -> Array:
        """The share of each place's variance that the points explain, from its shared variance with each."""
        explained = np.zeros(len(shared))
        for block in self.whitener:
            white = block @ shared.T[: block.shape[1]]
            explained += np.einsum("ij,ij->j", white, white)
        return explained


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

    def _operands(self, dtype: type) -> _Operands:
        lower = np.where(np.abs(self._whitener) < 1e-10, 0, self._whitener)
        edges = [*range(0, len(lower), 64 if len(lower) <= 640 else 128), len(lower)]
        blocks: list[Array] = [
            np.ascontiguousarray(lower[start:end, :end], dtype) for start, end in zip(edges, edges[1:])
        ]
        return _Operands(dtype, self._dual.astype(dtype), blocks)

    @cached_property
    def _double(self) -> _Operands:
        return self._operands(np.float64)

    def _agrees(self, quick: Array, true: Array) -> bool:
        scale = self.covariance.variance
        # The second bound keeps a small variance, beside a point, right in proportion too.
        allowed = np.minimum(_TOLERANCE * scale, 1e-3 * true[1])
        mean, variance = np.abs(quick - true)
        return bool(mean.max() <= _TOLERANCE * np.sqrt(scale) and np.all(variance <= allowed))

    @cached_property
    def _working(self) -> _Operands:
        """Single precision where a trial shows that it is enough; an ill-conditioned system keeps double."""
        single = self._operands(np.float32)
        if self.covariance.nugget >= _WELL_CONDITIONED * self.covariance.variance and not self.covariance.nugget_range:
            return single
        double = self._double
        some = np.linspace(0, len(self.xy) - 1, 24).astype(int)
        xy = np.vstack([self.xy[some], (self.xy[some] + self.xy[some[::-1]]) / 2])
        design = np.vstack([self._design[some]] * 2)
        return single if self._agrees(*(self._chunk(xy, design, True, o) for o in (single, double))) else double

    @property
    def single_precision(self) -> bool:
        return self._working.dtype is np.float32

    def _chunk(self, xy: Array, design: Array, variance: bool, operands: _Operands) -> Array:
        place = self.covariance.in_ranges(xy - self._origin)
        centre = place[len(place) // 2]  # nearby points then lose nothing to single precision
        lags = distances((place - centre).astype(operands.dtype), (self._place - centre).astype(operands.dtype))
        shared = self.covariance.shared(lags)
        return self._estimate(design, shared @ operands.dual, operands.explained(shared) if variance else None)

    def _estimate(self, design: Array, weighted: Array, explained: Array) -> Array:
        """Mean and variance, from the dual form's sums and the share of the variance that the points explain."""
        result = np.zeros((2, len(design)))
        result[0] = np.dot(design, self.trend.coefficients) + weighted[:, -1]
        if explained is not None:
            unexplained = design - weighted[:, :-1]
            left = 1 - explained + np.einsum("ij,ij->i", np.dot(unexplained, self.trend.covariance), unexplained)
            result[1] = np.maximum(left, 0) * self.covariance.variance
        return result

    @cached_property
    def _precision(self) -> Array:
        return self._whitener.T @ self._whitener

    @cached_property
    def _leverage(self) -> Array:
        return 1 + np.abs(self._dual[:, -1]) / np.sqrt(self.covariance.variance)

    def by_polynomials(self, tile: Tile, design: Array, variance: bool = True) -> Array | None:
        """None where that gains nothing, or fails its trial."""
        if len(tile.places) < LEAST_PLACES or len(self.xy) < _LEAST_POINTS_FOR_POLYNOMIALS:
            return None
        if not (expanded := expansion(tile.x, tile.y, self.xy, self.covariance, self._leverage, self._working.dtype)):
            return None
        weighted = expanded.weighted(self._dual if variance else self._dual[:, -1:])[:, tile.chosen].T
        explained = expanded.quadratic(self._precision)[tile.chosen] if variance else None
        result = self._estimate(design, weighted, explained)
        some = (_TRIED * (len(design) - 1)).astype(int)
        plain = self._chunk(tile.xy(some), design[some], variance, self._double)
        return result if self._agrees(result[:, some], plain) else None

    def predict_tile(self, tile: Tile, design: Array, variance: bool = True) -> Array:
        """As `predict`, for the places of a tile, whose rows and columns share their distances."""
        if 2 * len(tile.places) < len(tile.asked):
            return self.predict(tile.xy(), design, variance)
        operands, rows = self._working, max(1, _CHUNK // (len(self.xy) * len(tile.x)))
        weighted, explained = [], []
        for start in range(0, len(tile.y), rows):
            shared = self.covariance.on_lattice(tile.x, tile.y[start : start + rows], self.xy, operands.dtype)
            shared = shared.reshape(len(self.xy), -1).T
            weighted.append(shared @ operands.dual)
            explained.append(operands.explained(shared) if variance else np.empty(0))
        by_place = np.concatenate(explained)[tile.chosen] if variance else None
        return self._estimate(design, np.concatenate(weighted)[tile.chosen], by_place)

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
        precision = self._precision
        if self._own_trend:
            precision = precision - self._dual[:, :-1] @ self.trend.covariance @ self._dual[:, :-1].T
        result = np.full((2, len(groups)), np.nan)
        sizes = np.array([len(group) for group in groups])
        for size in np.unique(sizes[len(self.xy) - sizes >= self._free_coefficients]):
            alike = np.flatnonzero(sizes == size)
            members = np.array([groups[index] for index in alike])
            inner = precision[members[:, :, None], members[:, None, :]] + 1e-12 * np.eye(size)
            rows = np.linalg.inv(inner)[:, 0]
            result[:, alike] = (rows * self._dual[members, -1]).sum(axis=1), rows[:, 0] * self.covariance.variance
        return result
