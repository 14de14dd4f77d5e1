"""The map's cells: their size and extent, and which of them are filled."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from .. import limits
from ..arrays import Array
from ..errors import InputError
from ..geo.backend import Crs, reproject
from ..geo.crs.projection import given_in
from ..geo.overlay import PolygonOverlay
from ..geo.places import Cells, Places, lattice
from ..geo.sources import Sources
from ..interpolate.layout import distant_groups, nearest, spacing_within, span
from ..language import Mention, Text
from ..options.groups.grid import GridOptions

BLOCK = 512
REPORT_CELLS = 450_000  # of each map, in the reports
_CELLS_ACROSS = 600  # at most, when no size is asked for
_LONE_SPACING = 50.0  # m, for boreholes that are all in one place


class Block(NamedTuple):
    column: int
    row: int
    width: int
    height: int


class Grid(NamedTuple):
    left: float
    top: float
    resolution: float
    width: int
    height: int
    crs: Crs

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.left, self.top - self.height * self.resolution, self.left + self.width * self.resolution, self.top

    @property
    def cell_area(self) -> float:
        return self.resolution**2

    def stride(self, most_cells: int) -> int:
        """By which it must be thinned each way to leave so many."""
        return max(1, math.ceil(math.sqrt(self.width * self.height / most_cells)))

    @property
    def coarsest_cell(self) -> float:
        return self.resolution * self.stride(REPORT_CELLS)

    def blocks(self) -> Iterator[Block]:
        """Of up to BLOCK² cells. They are wide, since a file takes long rows much faster than short ones."""
        width = math.ceil(self.width / math.ceil(self.width / (4 * BLOCK)))
        height = BLOCK // 2 ** math.ceil(math.log2(max(width / BLOCK, 1)))
        for row in range(0, self.height, height):
            for column in range(0, self.width, width):
                yield Block(column, row, min(width, self.width - column), min(height, self.height - row))

    def cell_numbers(self, xy: Array) -> Array:
        """Row by row; a place off the grid gets no cell's number."""
        column, row = (
            np.floor((xy[:, 0] - self.left) / self.resolution),
            np.floor((self.top - xy[:, 1]) / self.resolution),
        )
        return np.where((column >= 0) & (column < self.width), row * self.width + column, -1)

    def centres(self, block: Block) -> tuple[Array, Array]:
        x = self.left + (block.column + 0.5 + np.arange(block.width)) * self.resolution
        return x, self.top - (block.row + 0.5 + np.arange(block.height)) * self.resolution


def round_up(size: float) -> float:
    """The next of 1, 2, 2.5 and 5 times a power of ten.

    >>> round_up(13)
    20.0
    """
    power = 10.0 ** math.floor(math.log10(size))
    return next(float(f"{step * power:.3g}") for step in (1, 2, 2.5, 5, 10) if step * power >= size * (1 - 1e-9))


def usual_reach(xy: Array) -> float:
    """How far from the nearest of these boreholes a map can still be said to rest on them."""
    return 2 * (spacing_within(xy, distant_groups(xy)) if span(xy) > 1 else _LONE_SPACING)


class Coverage:
    """The grid, and the rule for which of its cells are mapped."""

    def __init__(self, xy: Array, crs: Crs, options: GridOptions, sources: Sources) -> None:
        self._backend, self._tree = sources.backend, cKDTree(xy)
        self._reach = usual_reach(xy)
        spacing = self._reach / 2
        self.max_distance = options.max_distance
        self.boundary = None
        if options.boundary is not None:
            self.boundary = PolygonOverlay(
                sources.polygons("boundary", options.boundary), options.boundary, sources, crs
            )
        if options.extent:
            west, south, east, north = options.extent
            frame = lattice(np.linspace(west, east, 21), np.linspace(south, north, 21))
            frame = given_in(frame, options.extent_crs, crs, Mention("extent_crs"), sources)
            low, high = frame.min(axis=0), frame.max(axis=0)
        elif self.boundary:
            outline = self.boundary.outline()
            outline = outline if self.boundary.crs == crs else reproject(self._backend, outline, self.boundary.crs, crs)
            low, high = outline.min(axis=0), outline.max(axis=0)
        else:
            self.max_distance = options.max_distance or self._reach
            margin = options.max_distance or spacing
            low, high = xy.min(axis=0) - margin, xy.max(axis=0) + margin
        apart = np.hypot(*np.maximum(0, np.maximum(low - xy, xy - high)).T).min()
        if not apart <= max(span(xy), 10 * spacing):
            message = Text("{option} lies far from every borehole. They are within {bounds} in {crs}.", crs=crs)
            bounds = " ".join(f"{each:.0f}" for each in (*xy.min(axis=0), *xy.max(axis=0)))
            raise InputError(message.format(option=Mention("extent" if options.extent else "boundary"), bounds=bounds))
        self.grid = _grid(low, high, crs, options)
        self._distance_is_usual = options.max_distance is None and bool(self.max_distance)
        if self._distance_is_usual:
            self.max_distance = max(self._reach, self.grid.resolution)  # a borehole's own cell is always filled

    @property
    def coarsest_cell(self) -> float:
        return self.grid.coarsest_cell

    def follow(self, xy: Array, alike: Array) -> None:
        """Measure distance from these boreholes alone: one that is left out of the maps supports no cell.

        Their reach is that of the points `alike`, which closer points of another kind must not shorten.
        """
        self._tree, self._reach = cKDTree(xy), max(self._reach, usual_reach(alike))
        if self._distance_is_usual:
            self.max_distance = max(self._reach, self.grid.resolution)

    def sample(self) -> Cells:
        """Places spread over the grid, or over the boundary within it."""
        west, south, east, north = self.grid.bounds
        x, y = np.linspace(west, east, 401)[1::2], np.linspace(south, north, 401)[1::2]
        spread = Cells(x, y, np.ones(len(x) * len(y), bool), self.grid.crs, self._backend)
        return Cells(x, y, self.holds(spread), self.grid.crs, self._backend)

    def holds(self, places: Places) -> Array:
        west, south, east, north = self.grid.bounds
        inside = ((places.xy >= [west, south]) & (places.xy <= [east, north])).all(axis=1)
        if self.max_distance:
            inside &= nearest(self._tree, places.xy)[0] <= self.max_distance
        return inside & self.boundary.covers(places) if self.boundary else inside

    def cells(self, block: Block) -> tuple[Array, Cells]:
        """Which of a block's cells are mapped, row by row, and those cells."""
        x, y = self.grid.centres(block)
        keep = np.ones(block.width * block.height, bool)
        if self.boundary:
            keep = self.boundary.covers(Cells(x, y, keep, self.grid.crs, self._backend))
        if self.max_distance:
            keep &= self._near(x, y, self.max_distance)
        return keep, Cells(x, y, keep, self.grid.crs, self._backend)

    def remote(self, block: Block) -> Array:
        """Which of a block's cells are mapped only because the user asked for more than the boreholes' reach."""
        reach = max(self._reach, self.grid.resolution)
        if self.max_distance and self.max_distance <= reach:
            return np.zeros(block.width * block.height, bool)
        return ~self._near(*self.grid.centres(block), reach)

    def _near(self, x: Array, y: Array, reach: float) -> Array:
        # A coarse pass settles all but the cells near the rim.
        step = 8
        coarse = self._tree.query(lattice(x[::step], y[::step]))[0].reshape(len(y[::step]), -1)
        coarse = coarse.repeat(step, axis=0).repeat(step, axis=1)[: len(y), : len(x)].ravel()
        near = coarse <= reach
        doubtful = np.flatnonzero(np.abs(coarse - reach) <= step * 1.42 * self.grid.resolution)
        near[doubtful] = nearest(self._tree, lattice(x, y)[doubtful])[0] <= reach
        return near


def _grid(low: Array, high: Array, crs: Crs, options: GridOptions) -> Grid:
    usual = round_up(float((high - low).max()) / _CELLS_ACROSS)
    size = options.resolution or usual
    if not options.extent:  # on whole multiples of the cell, so that maps of one place line up
        low, high = np.floor(low / size + 1e-6) * size, np.ceil(high / size - 1e-6) * size
    width, height = (max(1, math.ceil(side / size - 1e-6)) for side in high - low)
    if width * height > limits.GRID_CELLS:
        message = Text(
            "{--resolution:{size:g}} m makes {width:,} × {height:,} cells, more than the limit of {limit:,}. "
            "It is in metres; for this extent try {--resolution:{usual:g}}."
        )
        raise InputError(message.format(size=size, width=width, height=height, limit=limits.GRID_CELLS, usual=usual))
    return Grid(float(low[0]), float(high[1]), size, width, height, crs)
