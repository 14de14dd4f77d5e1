"""Smooth outlines of the classes on a grid, which share their boundaries exactly.

This is marching squares for many classes at once. A boundary crosses the line between two unlike cells' centres at
one point, which both classes use. So there are no gaps or overlaps, and each cell's centre lies in its own class.
Places are (column, row) of cell centres until `trace` hands them out.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array

Polygon = list[Array]  # closed rings of (x, y): the shell anticlockwise, then its holes clockwise

_REACHES = (2, 6)  # rows on each side over which a step is smoothed; a shallow staircase needs the longer
_PAD = 7  # cells of nothing round the grid, so that no window leaves it
_OFF_CENTRE = 0.02  # a boundary keeps this far from any centre, so that no two rings touch
_STEP = 4.0  # a jump this many times those beside it is a step, not a slope
_NOTHING = -1e6
# A square's corners are four cells' centres, clockwise from its top left. Side k runs from corner k to corner k + 1.
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


class _Entries(NamedTuple):
    """Each place where a boundary enters a square with its own class on the left, in the order of the squares."""

    square: Array  # the flat index of its top left cell
    side: Array
    classes: Array  # (4, n): at the corners, clockwise from the one where the side starts

    @property
    def own(self) -> Array:
        return self.classes[1]


def _entries(classes: Array) -> _Entries:
    width, flat = classes.shape[1], classes.ravel()
    across, down = np.flatnonzero(flat[:-1] != flat[1:]), np.flatnonzero(flat[:-width] != flat[width:])
    keys = np.sort(np.concatenate([4 * across, 4 * (down - 1) + 1, 4 * (across - width) + 2, 4 * down + 3]))
    square, side = keys // 4, keys % 4
    offsets = _CORNERS @ [1, width]
    around = np.array([flat[square + offsets[(side + turn) % 4]] for turn in range(4)])
    mapped = around[1] > 0
    return _Entries(square[mapped], side[mapped], around[:, mapped])


def _successors(entries: _Entries, width: int) -> Array:
    """For each entry, the next along its ring. Where two classes cross diagonally, the higher stays whole."""
    behind, own, ahead, opposite = entries.classes
    crosses = (opposite == own) & ((behind != ahead) | (own > behind))
    turn = np.where(ahead != own, np.where(crosses, 3, 1), np.where(opposite != own, 2, 3))
    leaves_by = (entries.side + turn) % 4
    square = entries.square + np.array([-width, 1, width, -1])[leaves_by]
    return np.searchsorted(4 * entries.square + entries.side, 4 * square + (leaves_by + 2) % 4)


def _step_share(values: Array, first: Array, across: Array, along: Array) -> Array:
    """Where a step lies between two cells: its mean place in the rows nearby, which straightens a staircase."""
    near, far, longest = values[first], values[first + across], max(_REACHES)
    cells_before = np.zeros((2 * longest + 1, len(first)), np.int8)
    for row, counted in enumerate(cells_before, start=-longest):
        for column in range(-2, 4):
            value = values[first + row * along + column * across]
            counted += np.abs(value - near) < np.abs(value - far)
    share = np.full(len(first), 0.5)
    for reach in _REACHES:
        rows = cells_before[longest - reach : longest + reach + 1]
        runs_on = ((rows > 0) & (rows < 6)).all(axis=0)  # if not, it turns a corner
        share[runs_on] = rows[:, runs_on].mean(axis=0) - 2.5
    return share


def _crossings(classes: Array, values: Array, bounds: Array, square: Array, side: Array) -> Array:
    """The point on each of these sides at which the class changes."""
    width, classes, values = classes.shape[1], classes.ravel(), values.ravel()
    first = square + np.array([0, 1, width, 0])[side]  # the left or upper cell, whichever class asks
    level = side % 2 == 0
    across, along = np.where(level, 1, width), np.where(level, width, 1)
    before, near, far, beyond = (values[first + count * across].astype(float) for count in range(-1, 3))
    lower, higher = np.sort([classes[first], classes[first + across]], axis=0)
    share = ((bounds[lower + 1] + bounds[higher]) / 2 - near) / (far - near)
    slope = np.maximum(np.abs(near - before) * (before > _NOTHING), np.abs(beyond - far) * (beyond > _NOTHING))
    has_slope = (before > _NOTHING) | (beyond > _NOTHING)
    step = (lower == 0) | (has_slope & (np.abs(far - near) > _STEP * slope))
    share[step] = _step_share(values, first[step], across[step], along[step])
    share = share.clip(_OFF_CENTRE, 1 - _OFF_CENTRE)
    return np.column_stack([first % width + np.where(level, share, 0), first // width + np.where(level, 0, share)])


def _inner_points(classes: Array, entries: _Entries, crossing: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
    """Which entries pass through a point inside their square, and that point: where classes meet, or a corner."""
    width, flat = classes.shape[1], classes.ravel()
    offsets = _CORNERS @ [1, width]
    square = entries.square
    corners = np.array([flat[square + offset] for offset in offsets])
    unlike = corners != np.roll(corners, -1, axis=0)
    sides = unlike.sum(axis=0)
    points = np.column_stack([square % width, square // width]) + 0.5

    # Three classes meet as a T, whose bar stays straight.
    tee = sides == 3
    stem = (unlike[:, tee].argmin(axis=0) + 2) % 4
    ends = np.sort([(stem + 1) % 4, (stem + 3) % 4], axis=0)
    start, end, foot = (crossing(square[tee], side) for side in (*ends, stem))
    bar, each = stem % 2, np.arange(len(stem))
    share = (foot - start)[each, bar] / (end - start)[each, bar]
    points[tee] = start + share[:, None] * (end - start)
    four = (sides == 4) & (corners[0] != corners[2]) & (corners[1] != corners[3])

    # A corner between two long straight edges is meant, as the grid's own are.
    turns = np.flatnonzero((sides == 2) & (unlike[0] != unlike[2]))
    meant = np.ones(len(turns), bool)
    for side, outward in enumerate((-width, 1, width, -1)):
        for distance in (1, 2, 3):
            for corner in (side, (side + 1) % 4):
                same = flat[square[turns] + offsets[corner] + distance * outward] == corners[corner, turns]
                meant &= same | ~unlike[side, turns]
    passes = tee | four
    passes[turns[meant]] = True
    return passes, points


def _rings(successors: Array) -> tuple[Array, Array]:
    """The entries ring by ring, and how many each ring has."""
    following, order, lengths = successors.tolist(), [], []
    for start in range(len(following)):
        entry, count = start, 0
        while (after := following[entry]) >= 0:
            order.append(entry)
            following[entry], entry, count = -1, after, count + 1
        if count:
            lengths.append(count)
    return np.array(order), np.array(lengths)


def _shells(entries: _Entries, ring_of: Array) -> Array:
    """For each ring, the ring that is its polygon's shell."""
    # Along a row, a class begins at a top side and ends at a bottom side, by turns: the pairs are in one polygon.
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    begins, ends = ring_of[entries.side == 0], ring_of[entries.side == 2]
    count = ring_of.max() + 1
    polygon = connected_components(coo_matrix((np.ones(len(ends), bool), (begins, ends)), (count, count)), False)[1]
    return np.unique(polygon, return_index=True)[1][polygon]  # rings are met from the top, so a shell comes first


def trace(values: Array, bounds: Sequence[float], place: Callable[[Array], Array]) -> dict[int, list[Polygon]]:
    """The polygons of each class k, which holds the values from bounds[k] up to the next. NaN is in no class.

    `place` turns (column, row) into map coordinates, with rows running south.

    >>> rings = trace(np.array([[1.0, 1.0, 3.0]] * 3), [0, 2], lambda cells: cells * [1, -1])
    >>> float(rings[0][0][0][:, 0].max())
    1.5
    """
    classes = np.zeros(np.add(values.shape, 2 * _PAD), np.int16)
    inner = classes[_PAD:-_PAD, _PAD:-_PAD]
    for bound in bounds:
        inner += values >= bound
    padded = np.full(classes.shape, _NOTHING, values.dtype)
    np.copyto(padded[_PAD:-_PAD, _PAD:-_PAD], values, where=inner > 0)
    entries = _entries(classes)
    if not len(entries.square):
        return {}

    def crossing(square: Array, side: Array) -> Array:
        return _crossings(classes, padded, np.array([bounds[0], *bounds]), square, side)

    order, lengths = _rings(_successors(entries, classes.shape[1]))
    ring_of = np.empty(len(order), int)
    ring_of[order] = np.repeat(np.arange(len(lengths)), lengths)
    passes, inner_points = _inner_points(classes, entries, crossing)
    points = np.stack([crossing(entries.square, entries.side), inner_points], axis=1)[order]
    kept = np.column_stack([np.ones(len(order), bool), passes[order]])
    starts = np.cumsum(lengths) - lengths
    rings = np.split(place(points[kept] - _PAD), np.cumsum(np.add.reduceat(kept.sum(axis=1), starts))[:-1])

    polygons: dict[int, Polygon] = {}
    for ring, shell in zip(rings, _shells(entries, ring_of).tolist()):
        polygons.setdefault(shell, []).append(np.concatenate([ring, ring[:1]]))
    found: dict[int, list[Polygon]] = {}
    for shell, polygon in polygons.items():
        found.setdefault(int(entries.own[order[starts[shell]]]) - 1, []).append(polygon)
    return found


def area(polygon: Polygon) -> float:
    total = 0.0
    for ring in polygon:
        x, y = (ring - ring[0]).T
        total += float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
    return total


def multipolygon_wkb(polygons: Sequence[Polygon]) -> bytes:
    parts = [struct.pack("<BII", 1, 6, len(polygons))]
    for polygon in polygons:
        parts.append(struct.pack("<BII", 1, 3, len(polygon)))
        parts += [struct.pack("<I", len(ring)) + ring.astype("<f8").tobytes() for ring in polygon]
    return b"".join(parts)
