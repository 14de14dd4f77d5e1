"""One borehole's rows as a sequence of layers, whichever way their depths are given."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

_TOLERANCE = 0.0101  # m: depths typed to a centimetre


class Extent(NamedTuple):
    """What one row says about depth. `row` is its index in the table."""

    row: int
    thickness: float | None
    top: float | None
    bottom: float | None
    depth: float | None


Fault = Callable[[int, str], None]
Layers = list[tuple[int, float]]  # (row, thickness), from the top down


def _or_endless(value: float | None) -> float:
    return math.inf if value is None else value


def from_readings(extents: list[Extent], fault: Fault) -> Layers:
    """Each reading holds halfway to its neighbours; the first from the surface, the last to its own depth."""
    for extent in extents:
        if extent.depth is None:
            fault(extent.row, "no depth (if these are the bottoms of layers, give --column bottom=HEADER)")
    readings = sorted((extent.depth, extent.row) for extent in extents if extent.depth is not None)
    if not readings:
        return []
    for (above, _), (depth, row) in zip(readings, readings[1:]):
        if depth == above:
            fault(row, f"two readings at {depth:g} m (if depths mark the steps of a profile, give top and bottom)")
    if not readings[-1][0]:
        fault(readings[-1][1], "the only reading is at the surface")
    edges = [0.0, *((a + b) / 2 for (a, _), (b, _) in zip(readings, readings[1:])), readings[-1][0]]
    return [(row, bottom - top) for (_, row), top, bottom in zip(readings, edges, edges[1:])]


def _in_order(extents: list[Extent]) -> list[Extent]:
    if all(extent.top is not None for extent in extents):
        return sorted(extents, key=lambda extent: (extent.top, _or_endless(extent.bottom)))
    if any(extent.bottom is not None for extent in extents):
        return sorted(extents, key=lambda extent: _or_endless(extent.bottom))
    depths = {extent.depth for extent in extents}
    if len(depths) == len(extents) > 1:  # a depth beside each thickness: the top, the middle or the bottom
        return sorted(extents, key=lambda extent: _or_endless(extent.depth))
    return extents


def is_marker(extent: Extent) -> bool:
    """A row of no thickness at the surface, which some programs write to start a log."""
    at_surface = extent.bottom == 0 or (extent.bottom is None and extent.depth == 0 and extent.top is None)
    return at_surface and not extent.thickness and not extent.top


def is_total(layers: Sequence[tuple[float, float | None]]) -> bool:
    """Whether the last (thickness, Vs) is the sum and a mean of those above it."""
    known = [(thickness, vs) for thickness, vs in layers if vs and 0 < thickness < math.inf]
    if len(known) != len(layers) or len({vs for _, vs in known[:-1]}) < 2:
        return False
    *above, (total, mean) = known
    means = (
        total / sum(h / vs for h, vs in above),
        sum(h * vs for h, vs in above) / total,
        sum(vs for _, vs in above) / len(above),
    )
    return abs(sum(h for h, _ in above) - total) < _TOLERANCE and any(abs(each - mean) <= 1 for each in means)


def from_layers(extents: list[Extent], fault: Fault) -> Layers:
    """Layers that must follow one another from the surface; only the last may be open-ended."""
    layers: Layers = []
    reached = 0.0
    ordered = _in_order(extents)
    varying = len({extent.depth for extent in extents}) > 1  # one value on every row is the borehole's own depth
    for row, thickness, top, bottom, depth in ordered:
        if top is not None and abs(top - reached) > _TOLERANCE:
            kind = "a gap" if top > reached else "an overlap"
            fault(row, f"{kind} between {min(top, reached):g} and {max(top, reached):g} m")
            reached = top
        if bottom is None:
            bottom = reached + _or_endless(thickness)
        elif thickness is not None and not math.isclose(bottom - reached, thickness, abs_tol=5 * _TOLERANCE):
            fault(row, f"thickness {thickness:g} m disagrees with the depths, {reached:g} to {bottom:g} m")
        if bottom == math.inf and row != ordered[-1].row:
            fault(row, "an open-ended layer that is not the last (no thickness or bottom)")
            return layers
        if bottom <= reached:
            fault(row, f"a layer of no thickness, from {reached:g} to {bottom:g} m")
        if varying and depth is not None and not reached - 0.06 <= depth <= bottom + 0.06:
            fault(row, f"thickness disagrees with the depths: {depth:g} m is not within {reached:g} to {bottom:g} m")
            return layers
        layers.append((row, bottom - reached))
        reached = bottom
    return layers
