"""The whole-point zones and the doubtful ground, as rings in the map's CRS."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...mapping.grid import Grid
from .. import colours, outlines
from ..outlines import Polygon
from .words import whole_points

_LABELLING_CELLS = 200  # across
_MOST_LABELS = 12  # of one zone
_LEAST_PATCH = 5e-4  # of the grid, for a patch to have a label of its own


class ClassZone(NamedTuple):
    points: int  # it holds intensities from half a point below this, up to half a point above
    polygons: list[Polygon]
    area: float  # m², of its cells, as the finer zones' areas are
    label_points: Array  # (n, 2): open places inside it, the roomiest first
    label_room: Array  # m, from each to the nearest edge or borehole
    colour: str  # of the middle of the intensities that it holds on this map

    @property
    def label(self) -> str:
        return str(self.points)


class Sampled(NamedTuple):
    """Every `stride`-th cell of a map."""

    values: Array
    stride: int
    grid: Grid

    def thinned(self, most_across: int) -> Sampled:
        step = -(-max(self.values.shape) // most_across)
        return Sampled(self.values[::step, ::step], self.stride * step, self.grid)

    def place(self, cells: Array) -> Array:
        """(column, row) as (x, y). Half a cell beyond the outermost is the grid's own edge."""

        def from_edge(index: Array, held: int, full: int) -> Array:
            centres = [0, 0.5, (held - 1) * self.stride + 0.5, full]
            return np.interp(index, [-0.5, 0, held - 1, held - 0.5], centres) * self.grid.resolution

        rows, columns = self.values.shape
        x = self.grid.left + from_edge(cells[:, 0], columns, self.grid.width)
        return np.column_stack([x, self.grid.top - from_edge(cells[:, 1], rows, self.grid.height)])

    def trace(self, bounds: Sequence[float]) -> dict[int, list[Polygon]]:
        return outlines.trace(self.values, bounds, self.place)


def _label_points(intensity: Sampled, boreholes: Array) -> dict[int, tuple[Array, Array]]:
    """By class, the places that are farthest from any edge or borehole: one in each patch, and more in a large one.

    And the room at each.
    """
    from scipy import ndimage

    coarse, grid = intensity.thinned(_LABELLING_CELLS), intensity.grid
    classes = np.nan_to_num(np.floor(coarse.values + 0.5)).astype(int)
    padded = np.pad(classes, 1)
    is_open = ndimage.maximum_filter(padded, 3) == ndimage.minimum_filter(padded, 3)
    if len(boreholes) < 1000:
        cells = (boreholes - [grid.left, grid.top]) / (grid.resolution * coarse.stride) * [1, -1] + 1.5
        columns, rows = cells.clip(0, np.array(padded.shape[::-1]) - 1).astype(int).T
        is_open[rows, columns] = False
    room = ndimage.distance_transform_edt(is_open)[1:-1, 1:-1] + 1
    apart, found = max(classes.shape) / 2, {}
    for points in np.unique(classes[classes > 0]).tolist():
        patches = ndimage.label(classes == points)[0]
        rows, columns = np.nonzero(patches)
        patch, free = patches[rows, columns], room[rows, columns]
        sizes = np.bincount(patch)
        free[sizes[patch] < min(sizes.max(), _LEAST_PATCH * classes.size)] = 0
        chosen: list[int] = []
        while len(chosen) < _MOST_LABELS and free.any():
            best = int(free.argmax())
            chosen.append(best)
            away = np.hypot(rows - rows[best], columns - columns[best])
            free[(patch == patch[best]) & ((away < apart) | (free < apart / 25))] = 0
        metres = (room[rows[chosen], columns[chosen]] - 0.5) * grid.resolution * coarse.stride
        found[points] = coarse.place(np.column_stack([columns[chosen], rows[chosen]])), metres
    return found


def class_zones(
    intensity: Sampled, least: float, greatest: float, whole_area: float, boreholes: Array
) -> list[ClassZone]:
    """From the highest intensity down."""
    classes = range(whole_points(least), whole_points(greatest) + 1)
    labels, zones = _label_points(intensity, boreholes), []
    mapped_cells = np.count_nonzero(np.isfinite(intensity.values))
    for index, polygons in sorted(intensity.trace([points - 0.5 for points in classes]).items(), reverse=True):
        points = classes[index]
        holds = (intensity.values >= points - 0.5) & (intensity.values < points + 0.5)
        if points not in labels:  # a speck
            labels[points] = intensity.place(np.argwhere(holds)[:1, ::-1]), np.zeros(1)
        area = whole_area * np.count_nonzero(holds) / mapped_cells
        middle = (max(least, points - 0.5) + min(greatest, points + 0.5)) / 2
        colour = colours.colour_at(colours.INTENSITY, middle)
        zones.append(ClassZone(points, polygons, area, *labels[points], colour))
    return zones


def doubtful_ground(unsupported: Sampled, main_map: Array) -> list[Polygon]:
    holds = (unsupported.values > 0.5) & np.isfinite(main_map)
    if not holds.any():
        return []
    return unsupported._replace(values=np.where(holds, np.float32(1), np.float32(np.nan))).trace([0.5])[0]
