"""Fine grids: over a small tile, the covariance with a distant point is a low polynomial of position.

Sums over hundreds of points then reduce to one polynomial, which a lattice takes row by row, and the near points' own.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Array
from .covariance import Covariance

LEAST_PLACES = 600  # fewer do not repay a tile's set-up
_DEGREE = 9
_TOLERANCE = 1e-6  # what the dropped terms of one point may add, in the field's standard deviations
_MOST_EMPTY = 20  # places of a lattice, for each that is asked for

_NODES = chebyshev.chebpts2(_DEGREE + 3)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
_KEPT = np.add.outer(np.arange(len(_NODES)), np.arange(len(_NODES))) <= _DEGREE
_ORDER_DOWN, _ORDER_ACROSS = np.nonzero(_KEPT)
TERMS = len(_ORDER_DOWN)
# A product of two such polynomials is known from its values at these nodes.
_FINE_NODES = chebyshev.chebpts2(2 * _DEGREE + 1)
_FINE_BASIS = chebyshev.chebvander(_FINE_NODES, _DEGREE)
_FINE_TERMS = (_FINE_BASIS[:, None, _ORDER_DOWN] * _FINE_BASIS[None, :, _ORDER_ACROSS]).reshape(-1, TERMS)
_FINE_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_FINE_NODES, 2 * _DEGREE))


class Tile(NamedTuple):
    """A rectangle of a lattice."""

    x: Array
    y: Array
    asked: Array  # which of its places, row by row, are asked for
    places: Array  # their numbers among all that are

    @property
    def chosen(self) -> Array:
        """`asked` as an index, which copies nothing if all are."""
        return slice(None) if len(self.places) == len(self.asked) else self.asked

    def xy(self, some: Array = slice(None)) -> Array:
        row, column = np.divmod(np.flatnonzero(self.asked)[some], len(self.x))
        return np.column_stack([self.x[column], self.y[row]])


class Lattice(NamedTuple):
    x: Array
    y: Array
    numbers: Array  # by row and column: each place's number; −1 where none is asked for

    def part(self, rows: slice, columns: slice) -> Tile:
        numbers = self.numbers[rows, columns].ravel()
        asked = numbers >= 0
        return Tile(self.x[columns], self.y[rows], asked, numbers[asked])

    def tiles(self, side: int) -> Iterator[Tile]:
        """Of at most so many places each way, and all about equal."""
        for rows in _runs(len(self.y), side):
            for columns in _runs(len(self.x), side):
                if len((tile := self.part(rows, columns)).places):
                    yield tile


def _runs(length: int, most: int) -> list[slice]:
    edges = np.linspace(0, length, -(-length // most) + 1).round().astype(int).tolist()
    return [slice(start, end) for start, end in zip(edges, edges[1:])]


def _on_axis(values: Array) -> tuple[Array, Array] | None:
    """Evenly spaced positions and each value's number among them, if neighbours in the list show such a spacing."""
    least, extent = values.min(), np.ptp(values)
    gaps = np.abs(np.diff(values))
    steps = extent / gaps.min(initial=np.inf, where=gaps > 0)
    if not 1 <= round(steps) <= _MOST_EMPTY * len(values):
        return None
    position = (values - least) * (round(steps) / extent)
    number = np.rint(position)
    if np.abs(position - number).max() > 1e-6:
        return None
    return np.linspace(least, least + extent, round(steps) + 1), number.astype(np.intp)


def as_lattice(xy: Array) -> Lattice | None:
    """None unless the places are distinct cells of one grid, given row by row or column by column."""
    if len(xy) < LEAST_PLACES or not (across := _on_axis(xy[:, 0].copy())) or not (down := _on_axis(xy[:, 1].copy())):
        return None
    (x, column), (y, row) = across, down
    if len(x) * len(y) > max(_MOST_EMPTY * len(xy), 1_000_000):
        return None
    numbers = np.full(len(y) * len(x), -1, np.int32)
    numbers[row * len(x) + column] = np.arange(len(xy))
    return Lattice(x, y, numbers.reshape(len(y), len(x))) if np.count_nonzero(numbers >= 0) == len(xy) else None


@lru_cache(maxsize=256)
def _basis(count: int, degree: int) -> Array:
    return chebyshev.chebvander(np.linspace(-1, 1, count), degree)


class Expansion(NamedTuple):
    """A tile's shared variance with the points: polynomials for the far ones, and values for the near."""

    shape: tuple[int, int]
    far: Array  # (point, term); zero for a near point
    near: Array  # their numbers
    of_near: Array  # (near point, place)

    def _polynomials(self, terms: Array, dtype: type = np.float64) -> Array:
        """(polynomial, place), from (polynomial, term)."""
        series: Array = np.zeros((len(terms), _DEGREE + 1, _DEGREE + 1), dtype)
        series[:, _ORDER_DOWN, _ORDER_ACROSS] = terms
        down, across = (_basis(count, _DEGREE).astype(dtype) for count in self.shape)
        return ((down @ series).reshape(-1, _DEGREE + 1) @ across.T).reshape(len(terms), len(down) * len(across))

    def weighted(self, weights: Array) -> Array:
        """(sum, place): the shared variances, summed with each column of weights."""
        return self._polynomials(weights.T @ self.far) + weights[self.near].T.astype(self.of_near.dtype) @ self.of_near

    def quadratic(self, precision: Array) -> Array:
        """By place: the shared variances' quadratic form in this matrix."""
        with_far = precision @ self.far
        at_nodes = ((_FINE_TERMS @ (self.far.T @ with_far)) * _FINE_TERMS).sum(axis=1).reshape(len(_FINE_NODES), -1)
        down, across = (_basis(count, 2 * _DEGREE) @ _FINE_TO_SERIES for count in self.shape)
        with_near = self._polynomials(2 * with_far[self.near], self.of_near.dtype)
        with_near += precision[np.ix_(self.near, self.near)].astype(with_near.dtype) @ self.of_near
        return (down @ at_nodes @ across.T).ravel() + np.einsum("ij,ij->j", with_near, self.of_near)


def expansion(
    x: Array, y: Array, points: Array, covariance: Covariance, leverage: Array, dtype: type = np.float64
) -> Expansion | None:
    """`leverage` is how much an error for each point matters. None if too many points are near to gain by it."""
    centre, half = np.array([x[0] + x[-1], y[0] + y[-1]]) / 2, np.array([x[-1] - x[0], y[-1] - y[0]]) / 2
    offset = np.abs(points - centre)
    gap = np.hypot(*np.maximum(offset - half, 0).T)
    # A kink can hide between the nodes: every model's at the point itself, and the spherical's at its range.
    near = gap <= half.max() * (1 if covariance.anisotropy > 1 else 0.5)
    if covariance.family == "spherical":
        from_centre = np.hypot(*covariance.in_ranges(points - centre).T)
        near |= np.abs(from_centre - 1) <= np.hypot(*covariance.in_ranges(half * [[1, 1], [1, -1]]).T).max()
    felt = np.flatnonzero(~near & (covariance.shared(gap / covariance.range) * leverage > _TOLERANCE / 100))
    sampled = covariance.on_lattice(centre[0] + half[0] * _NODES, centre[1] + half[1] * _NODES, points[felt])
    series = _TO_SERIES @ (sampled.reshape(-1, len(_NODES)) @ _TO_SERIES.T).reshape(sampled.shape)
    near[felt] = np.abs(series[:, ~_KEPT]).sum(axis=1) * leverage[felt] > _TOLERANCE
    if 2 * near.sum() > len(points):
        return None
    far = np.zeros((len(points), TERMS))
    far[felt] = series[:, _KEPT]
    far[near] = 0
    of_near = covariance.on_lattice(x, y, points[near], dtype).reshape(-1, len(x) * len(y))
    return Expansion((len(y), len(x)), far, np.flatnonzero(near), of_near)
