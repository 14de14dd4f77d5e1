"""Many points: overlapping local solves on a quadtree, blended with weights that fall smoothly to zero.

Unlike a moving neighbourhood, whose surface jumps whenever a point enters it, the blend is continuous.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Union

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..threads import each
from .idw import InverseDistance
from .kriging import Kriging
from .tiles import Lattice, as_lattice

Solver = Union[Kriging, InverseDistance]

_OVERLAP = 1.2  # a patch's reach, in half-widths of its own square
_INSIDE = 100  # a square is split while its reach holds more points than this
_NEIGHBOURS = 24  # nearest points added for each probe, so that the edge of a patch is as well served as its middle
_PROBES = np.array([(i, j) for i in np.linspace(-1, 1, 5) for j in np.linspace(-1, 1, 5)])
_QUARTERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])
_DEEPEST = 20


@dataclass
class _Square:
    centre: Array
    half: float
    members: Array = None
    quarters: list[_Square] = field(default_factory=list)

    def reaches(self, x: Array, y: Array) -> Array:
        reach = _OVERLAP * self.half
        return (np.abs(x - self.centre[0]) < reach) & (np.abs(y - self.centre[1]) < reach)

    def weights(self, axis: int, positions: Array) -> Array:
        """Along one axis. A place's weight is the product of both."""
        inward = (_OVERLAP - np.abs(positions - self.centre[axis]) / self.half) / (2 * (_OVERLAP - 1))
        inward = np.clip(inward, 0, 1)
        return inward * inward * (3 - 2 * inward)

    def weight(self, xy: Array) -> Array:
        return self.weights(0, xy[:, 0]) * self.weights(1, xy[:, 1])

    def run(self, axis: int, positions: Array) -> slice:
        """Those of some rising positions that it reaches."""
        reach = _OVERLAP * self.half
        return slice(*positions.searchsorted([self.centre[axis] - reach, self.centre[axis] + reach]))


def _blend(count: int, parts: Iterable[tuple[Array, Array]]) -> Array:
    """From each patch's places, and its rows of weighted mean, weighted variance and weight."""
    total = np.zeros((3, count))
    for places, rows in parts:
        for sums, row in zip(total, rows):
            sums[places] += row
    return total[:2] / total[2]


class Patches:
    """`solver` builds the local interpolator from the indices of its points."""

    def __init__(self, xy: Array, solver: Callable[[Array], Solver], check: Callable[[], None]) -> None:
        self.xy, self._solver, self._check = xy, solver, check
        self._tree = cKDTree(xy)
        self._low, self._high = xy.min(axis=0), xy.max(axis=0)
        self._root = _Square((self._low + self._high) / 2, max(float(np.max(self._high - self._low)) / 2, 1e-3))
        self._grow(self._root, np.arange(len(xy)), 0)

    def _grow(self, square: _Square, near: Array, depth: int) -> None:
        near = near[square.reaches(*self.xy[near].T)]
        if len(near) > _INSIDE and depth < _DEEPEST:
            square.quarters = [_Square(square.centre + q * square.half / 2, square.half / 2) for q in _QUARTERS]
            for quarter in square.quarters:
                self._grow(quarter, near, depth + 1)
        else:
            self._check()
            _, around = self._tree.query(square.centre + _PROBES * _OVERLAP * square.half, _NEIGHBOURS)
            square.members = np.union1d(near[: 10 * _INSIDE], around)

    def _serving(self, square: _Square, index: Array, x: Array, y: Array) -> Iterator[tuple[_Square, Array]]:
        if not square.quarters:
            yield square, index
        for quarter in square.quarters:
            reached = np.flatnonzero(quarter.reaches(x, y))
            if len(reached):
                yield from self._serving(quarter, index[reached], x[reached], y[reached])

    def _on_lattice(self, square: _Square, x: Array, y: Array) -> Iterator[tuple[_Square, slice, slice]]:
        columns, rows = square.run(0, x), square.run(1, y)
        if columns.start < columns.stop and rows.start < rows.stop:
            if not square.quarters:
                yield square, rows, columns
            for quarter in square.quarters:
                yield from self._on_lattice(quarter, x, y)

    def _predict_lattice(self, lattice: Lattice, design: Array, variance: bool) -> Array:
        x, y = (np.clip(*each) for each in zip((lattice.x, lattice.y), self._low, self._high))

        def solve(job: tuple[_Square, slice, slice]) -> tuple[Array, Array]:
            self._check()
            square, rows, columns = job
            tile = lattice.part(rows, columns)
            if not len(tile.places):
                return tile.places, np.empty((3, 0))
            weight = np.outer(square.weights(1, y[rows]), square.weights(0, x[columns])).ravel()[tile.chosen]
            local = self._solver(square.members).predict_tile(tile, design[tile.places], variance)
            return tile.places, np.vstack([local * weight, weight])

        return _blend(len(design), each(solve, list(self._on_lattice(self._root, x, y))))

    def predict(self, xy: Array, design: Array, variance: bool = True) -> Array:
        if lattice := as_lattice(xy):
            return self._predict_lattice(lattice, design, variance)
        # Places beyond the points are served by the patches at the rim.
        held = np.clip(xy, self._low, self._high)
        jobs = list(self._serving(self._root, np.arange(len(xy)), *held.T))

        def solve(job: tuple[_Square, Array]) -> tuple[Array, Array]:
            self._check()
            square, index = job
            weight = square.weight(held[index])
            local = self._solver(square.members).predict(xy[index], design[index], variance)
            return index, np.vstack([local * weight, weight])

        return _blend(len(xy), each(solve, jobs))

    def held_out(self, groups: list[Array]) -> Array:
        """As `Kriging.held_out`, each point in the patch that weighs most at its place."""
        xy = self.xy[[group[0] for group in groups]]
        jobs = list(self._serving(self._root, np.arange(len(xy)), *xy.T))
        heaviest, owner = np.zeros(len(xy)), np.zeros(len(xy), int)
        for number, (square, index) in enumerate(jobs):
            weight = square.weight(xy[index])
            better = weight > heaviest[index]
            heaviest[index[better]], owner[index[better]] = weight[better], number

        def solve(number: int) -> tuple[Array, Array]:
            self._check()
            square, index = jobs[number]
            owned = index[owner[index] == number]
            members = np.union1d(square.members, np.concatenate([groups[i] for i in owned]))
            return owned, self._solver(members).held_out([np.searchsorted(members, groups[i]) for i in owned])

        result = np.empty((2, len(groups)))
        for owned, part in each(solve, np.unique(owner).tolist()):
            result[:, owned] = part
        return result
