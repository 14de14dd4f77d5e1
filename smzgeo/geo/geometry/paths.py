"""Many lines or rings in flat arrays, and clipping and thinning them all at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array, ranges
from ..backend import Bounds


class Paths(NamedTuple):
    xy: Array  # every vertex, path after path
    counts: Array  # how many each path has; never none
    owners: Array  # what each belongs to, such as a feature

    @classmethod
    def of(cls, paths: Sequence[Array], owners: Sequence[int]) -> Paths:
        xy = np.concatenate(paths) if paths else np.empty((0, 2))
        return cls(xy, np.array([len(path) for path in paths], np.intp), np.array(owners, np.intp))

    @property
    def starts(self) -> Array:
        return np.cumsum(self.counts) - self.counts

    @property
    def path_of_vertex(self) -> Array:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @property
    def following(self) -> Array:
        """For each vertex the next one round its ring."""
        following, starts = np.arange(1, len(self.xy) + 1), self.starts
        following[starts + self.counts - 1] = starts
        return following

    def split(self) -> list[Array]:
        return [self.xy[start : start + count] for start, count in zip(self.starts.tolist(), self.counts.tolist())]

    def boxes(self) -> tuple[Array, Array]:
        """Each path's least and greatest corner."""
        if not len(self.counts):
            return self.xy, self.xy
        return np.minimum.reduceat(self.xy, self.starts), np.maximum.reduceat(self.xy, self.starts)

    def chosen(self, which: Array) -> Paths:
        """Some of the paths, by mask or by index."""
        return Paths(self.xy[ranges(self.starts[which], self.counts[which])], self.counts[which], self.owners[which])

    def regrouped(self, xy: Array, path_of_vertex: Array) -> Paths:
        """Other vertices for these paths. A path that gets none is dropped."""
        counts = np.bincount(path_of_vertex, minlength=len(self.counts))
        return Paths(xy, counts[counts > 0], self.owners[counts > 0])

    def touching(self, bounds: Bounds) -> Paths:
        low, high = self.boxes()
        return self.chosen(((high >= bounds[:2]) & (low <= bounds[2:])).all(axis=1))

    def thinned(self, tolerance: float) -> Paths:
        """Without the vertices that fall in the same square of this size as the one before. Ends stay."""
        squares = np.floor(self.xy / tolerance)
        keep = np.ones(len(self.xy), bool)
        keep[1:] = (squares[1:] != squares[:-1]).any(axis=1)
        keep[self.starts] = keep[self.starts + self.counts - 1] = True
        return self.regrouped(self.xy[keep], self.path_of_vertex[keep])


def clipped_rings(rings: Paths, bounds: Bounds) -> Paths:
    """Sutherland and Hodgman's clipping, one side at a time. The rings come back closed."""
    rings = rings.touching(bounds)
    for axis, limit, inward in ((0, bounds[0], 1), (1, bounds[1], 1), (0, bounds[2], -1), (1, bounds[3], -1)):
        depth = inward * (rings.xy[:, axis] - limit)
        inside, following = depth >= 0, rings.following
        if inside.all():
            continue
        crosses = inside != inside[following]
        share = depth / np.where(crosses, depth - depth[following], 1)
        crossing = rings.xy + share[:, None] * (rings.xy[following] - rings.xy)
        crossing[:, axis] = limit
        keep = np.column_stack([inside, crosses]).ravel()
        both = np.stack([rings.xy, crossing], axis=1).reshape(-1, 2)
        rings = rings.regrouped(both[keep], np.repeat(rings.path_of_vertex, 2)[keep])
    starts = rings.starts
    is_open = (rings.xy[starts] != rings.xy[starts + rings.counts - 1]).any(axis=1)
    closed = np.insert(rings.xy, (starts + rings.counts)[is_open], rings.xy[starts[is_open]], axis=0)
    return Paths(closed, rings.counts + is_open, rings.owners)


def clipped_lines(lines: Paths, bounds: Bounds) -> Paths:
    """Liang and Barsky's clipping. A line that leaves the box and comes back becomes two."""
    lines = lines.touching(bounds)
    path = lines.path_of_vertex
    first = np.flatnonzero(path[:-1] == path[1:])
    start, step = lines.xy[first], lines.xy[first + 1] - lines.xy[first]
    slope = np.where(step == 0, 1e-200, step)
    to_low, to_high = (bounds[:2] - start) / slope, (bounds[2:] - start) / slope
    enters = np.minimum(to_low, to_high).max(axis=1, initial=0)
    leaves = np.maximum(to_low, to_high).min(axis=1, initial=1)
    first, start, step, enters, leaves = (each[enters < leaves] for each in (first, start, step, enters, leaves))
    begins = np.ones(len(first), bool)
    begins[1:] = (np.diff(first) > 1) | (leaves[:-1] < 1)
    ends = np.stack([start + enters[:, None] * step, start + leaves[:, None] * step], axis=1).reshape(-1, 2)
    keep = np.column_stack([begins, np.ones(len(first), bool)]).ravel()
    counts = np.bincount(np.cumsum(begins) - 1, minlength=begins.sum()) + 1
    return Paths(ends[keep], counts, lines.owners[path[first[begins]]])
