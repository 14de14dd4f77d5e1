"""Areas of many polygons at once: whole, and cell by cell. Rings are owned by their polygons, in order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Array, ranges
from .paths import Paths, clipped_rings

_CELLS_AT_ONCE = 1_000_000


class Shares(NamedTuple):
    """One entry for each cell in a polygon's box, polygon after polygon."""

    owners: Array
    cells: Array  # numbered row by row
    areas: Array  # in cells; negative within a loop that runs backwards


def signed_areas(rings: Paths) -> Array:
    """Each ring's, positive if it runs anticlockwise."""
    path = rings.path_of_vertex
    x, y = (rings.xy - rings.xy[rings.starts][path]).T
    following = rings.following
    return np.bincount(path, x * y[following] - x[following] * y, len(rings.counts)) / 2


def oriented(rings: Paths, is_outer: Array) -> Paths:
    """Outer rings anticlockwise and holes clockwise, so that their signed areas add up."""
    path, index = rings.path_of_vertex, np.arange(len(rings.xy))
    mirrored = (2 * rings.starts + rings.counts - 1)[path] - index
    is_backwards = (signed_areas(rings) > 0) != is_outer
    return rings._replace(xy=rings.xy[np.where(is_backwards[path], mirrored, index)])


def points_inside(rings: Paths, count: int) -> Array:
    """For each of `count` owners, the middle of the widest stretch across its largest ring; NaN if it has none."""
    found = np.full((count, 2), np.nan)
    by_size = np.argsort(np.abs(signed_areas(rings)))
    found[rings.owners[by_size]] = np.mean(rings.boxes(), axis=0)[by_size]  # the last one stays
    owner, start, end = rings.owners[rings.path_of_vertex], rings.xy, rings.xy[rings.following]
    level = found[owner, 1]
    crosses = (start[:, 1] > level) != (end[:, 1] > level)
    owner, start, end, level = (each[crosses] for each in (owner, start, end, level))
    x = start[:, 0] + (level - start[:, 1]) / (end[:, 1] - start[:, 1]) * (end[:, 0] - start[:, 0])
    order = np.lexsort((x, owner))
    enters, leaves, owner = x[order[::2]], x[order[1::2]], owner[order[::2]]
    by_width = np.argsort(leaves - enters)
    found[owner[by_width], 0] = ((enters + leaves) / 2)[by_width]
    return found


def _cut_at_whole_numbers(low: Array, high: Array) -> tuple[Array, Array, Array, Array]:
    """The pieces of each span: which span, which unit interval, and where the piece starts and ends."""
    first = np.floor(low).astype(np.intp)
    counts = np.maximum(np.ceil(high).astype(np.intp) - first, 1)
    span, whole = np.repeat(np.arange(len(low)), counts), ranges(first, counts)
    return span, whole, np.maximum(low[span], whole), np.minimum(high[span], whole + 1)


def _shares(rings: Paths, corners: Array, sizes: Array, width: int) -> Shares:
    """Each edge adds its rise to all that lies right of it, so a running sum along a row gives the area covered."""
    owners, polygon_of_ring = np.unique(rings.owners, return_inverse=True)
    polygon = polygon_of_ring[rings.path_of_vertex]
    start, end = rings.xy - corners[polygon], rings.xy[rings.following] - corners[polygon]
    rises = start[:, 1] != end[:, 1]
    polygon, (x0, y0), (x1, y1) = polygon[rises], start[rises].T, end[rises].T

    edge, row, bottom, top = _cut_at_whole_numbers(np.minimum(y0, y1), np.maximum(y0, y1))
    slope = ((x1 - x0) / (y1 - y0))[edge]
    ends = (x0[edge] + slope * (np.array([bottom, top]) - y0[edge])).clip(0, sizes[polygon[edge], 0])
    rise, left, right = (top - bottom) * np.sign(y0 - y1)[edge], ends.min(axis=0), ends.max(axis=0)

    strip, column, near, far = _cut_at_whole_numbers(left, right)
    run = (right - left)[strip]
    rise = rise[strip] * np.divide(far - near, run, out=np.ones(len(run)), where=run > 0)
    in_own_cell = rise * (column + 1 - (near + far) / 2)

    strides = sizes[:, 0] + 2  # room for an edge on the right side, and for what it carries on
    lengths = strides * sizes[:, 1]
    offsets, polygon = np.cumsum(lengths) - lengths, polygon[edge][strip]
    slot = offsets[polygon] + row[strip] * strides[polygon] + column
    steps = np.bincount(slot, in_own_cell, lengths.sum()) + np.bincount(slot + 1, rise - in_own_cell, lengths.sum())

    polygon = np.repeat(np.arange(len(owners)), lengths)
    row, column = np.divmod(np.arange(len(steps)) - offsets[polygon], strides[polygon])
    real = column < sizes[polygon, 0]
    cells = (row + corners[polygon, 1]) * width + column + corners[polygon, 0]
    return Shares(owners[polygon[real]], cells[real], np.cumsum(steps)[real])


def cell_shares(rings: Paths, width: int, height: int) -> Iterator[Shares]:
    """How much of each cell each polygon covers, exactly. The rings are oriented, and in columns and rows."""
    rings = clipped_rings(rings, (0, 0, width, height))
    if not len(rings.counts):
        return
    rings = rings._replace(xy=rings.xy.clip(0, [width, height]))
    _, first_rings, polygon_of_ring = np.unique(rings.owners, return_index=True, return_inverse=True)
    low, high = rings.boxes()
    corners = np.floor(np.minimum.reduceat(low, first_rings)).astype(np.intp)
    sizes = np.ceil(np.maximum.reduceat(high, first_rings)).astype(np.intp) - corners
    batches = np.cumsum((sizes[:, 0] + 2) * sizes[:, 1]) // _CELLS_AT_ONCE
    for batch in np.unique(batches):
        chosen = batches == batch
        yield _shares(rings.chosen(chosen[polygon_of_ring]), corners[chosen], sizes[chosen], width)
