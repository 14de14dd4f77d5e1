"""One borehole's rows as a sequence of layers, whichever way their depths are given."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ...language import Text
from ..records import Record

TOLERANCE = 0.0101  # m: depths typed to a centimetre
DEEPEST_START = 5.0  # m: a log that starts lower has more likely lost its first layers


class Extent(NamedTuple):
    """What one row says about depth. `row` is its index in the table."""

    row: int
    thickness: float | None
    top: float | None
    bottom: float | None
    depth: float | None


class Log(NamedTuple):
    record: Record
    extents: list[Extent]  # in the order of the rows


class Slice(NamedTuple):
    row: int
    thickness: float


Fault = Callable[[int, Text], None]


def _or_endless(value: float | None) -> float:
    return math.inf if value is None else value


def from_readings(extents: list[Extent], fault: Fault, heading: str) -> list[Slice]:
    """Each reading holds halfway to its neighbours; the first from the surface, the last to its own depth."""
    for extent in extents:
        if extent.depth is None:
            cause = Text("no depth (if these are the bottoms of layers, give {--column:bottom={column}})")
            fault(extent.row, cause.format(column=heading))
    readings = sorted((extent.depth, extent.row) for extent in extents if extent.depth is not None)
    if not readings:
        return []
    depths, rows = zip(*readings)
    for above, (depth, row) in zip(depths, readings[1:]):
        if depth == above:
            fault(row, Text("two readings at {depth:g} m: a repeated row, or two logs under one id?", depth=depth))
    if not depths[-1]:
        fault(rows[-1], Text("the only reading is at the surface"))
    edges = [0.0, *((above + below) / 2 for above, below in zip(depths, depths[1:])), depths[-1]]
    return [Slice(row, bottom - top) for row, top, bottom in zip(rows, edges, edges[1:])]


def as_steps(extents: list[Extent], speeds: list[float | None]) -> list[Extent] | None:
    """The layers of a profile that was written for plotting, with a row for each top and each bottom."""
    tops, bottoms = extents[::2], extents[1::2]
    if len(extents) < 4 or len(tops) != len(bottoms) or speeds[::2] != speeds[1::2]:
        return None
    if any(above.depth != below.depth for above, below in zip(bottoms, tops[1:])):
        return None
    return [Extent(top.row, None, top.depth, bottom.depth, None) for top, bottom in zip(tops, bottoms)]


def in_order(extents: list[Extent]) -> list[Extent]:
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


def _completed(ordered: list[Extent]) -> list[Extent]:
    """A layer with only a top ends at the next; and a last layer of no thickness is how programs write a half-space."""
    completed = []
    for extent, below in zip(ordered, ordered[1:]):
        has_only_a_top = extent.top is not None and extent.bottom is None and extent.thickness is None
        completed.append(extent._replace(bottom=below.top) if has_only_a_top else extent)
    last = ordered[-1]
    is_flat = last.thickness == 0 or (last.top is not None and last.bottom in (0, last.top))
    if math.inf in (last.thickness, last.bottom):  # “more than 10 m” beside the depth of the hole, or the reverse
        last = last._replace(thickness=None, bottom=math.inf)
    return [*completed, last._replace(thickness=None, bottom=None) if is_flat and completed else last]


def from_layers(ordered: list[Extent], fault: Fault) -> list[Slice]:
    """Layers that must follow one another; only the last may be open-ended, and the first is extended upwards."""
    layers: list[Slice] = []
    start = ordered[0].top
    reached = start if start is not None and 0 < start <= DEEPEST_START else 0.0
    above = 0.0  # the bottom of the layer above, from which this one is counted even over a gap
    varying = len({extent.depth for extent in ordered}) > 1  # one value on every row is the borehole's own depth
    for row, thickness, top, bottom, depth in _completed(ordered):
        if top is not None and abs(top - reached) > TOLERANCE:
            if top > reached:
                cause = Text("a gap between {upper:g} and {lower:g} m")
            else:
                cause = Text("an overlap between {upper:g} and {lower:g} m")
            fault(row, cause.format(upper=min(top, reached), lower=max(top, reached)))
            reached = top
        if bottom is None:
            bottom = reached + _or_endless(thickness)
        elif thickness is not None and not math.isclose(bottom - reached, thickness, abs_tol=5 * TOLERANCE):
            cause = Text("thickness {thickness:g} m disagrees with the depths, {top:g} to {bottom:g} m")
            fault(row, cause.format(thickness=thickness, top=reached, bottom=bottom))
        if bottom == math.inf and row != ordered[-1].row:
            fault(row, Text("an open-ended layer that is not the last (no thickness or bottom)"))
            return layers
        if bottom <= reached:
            fault(row, Text("a layer of no thickness, from {top:g} to {bottom:g} m", top=reached, bottom=bottom))
        if varying and depth is not None and not reached - 0.06 <= depth <= bottom + 0.06:
            cause = Text("thickness disagrees with the depths: {depth:g} m is not within {top:g} to {bottom:g} m")
            fault(row, cause.format(depth=depth, top=reached, bottom=bottom))
            return layers
        layers.append(Slice(row, bottom - above))
        above = reached = bottom
    return layers
