"""The zones of whole points or of site classes, and the doubtful ground, as rings in the map's CRS."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...mapping.grid import Grid
from ...seismic.hazard import whole_points
from ...seismic.loads import Load, Loads
from .. import outlines
from ..outlines import Polygon
from ..summary import RunSummary

_LABELLING_CELLS = 200  # across
_MOST_LABELS = 12  # of one zone
_LEAST_PATCH = 5e-4  # of the grid, for a patch to have a label of its own


class ClassZone(NamedTuple):
    label: str  # its whole points, or its site class
    load: Load  # the envelope of its cells'
    area: float  # m², of its cells
    polygons: list[Polygon]
    label_points: Array  # (n, 2): open places inside it, the roomiest first
    label_room: Array  # m, from each to the nearest edge or borehole


class Zoning(NamedTuple):
    """The map divided by adopted whole points, or by site class."""

    field: str  # intensity_class or site_class
    zones: list[ClassZone]  # from the worst down
    loads: Loads  # theirs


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
    classes = np.nan_to_num(whole_points(coarse.values)).astype(int)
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


def traced(sampled: Sampled, numbers: Sequence[int], boreholes: Array) -> list[tuple[list[Polygon], Array, Array]]:
    """For each class to which some cells round: its polygons, the places for its labels, and the room at each."""
    polygons = sampled.trace([number - 0.5 for number in range(min(numbers), max(numbers) + 1)])
    labels = _label_points(sampled, boreholes)
    for number in set(numbers) - set(labels):  # a speck
        speck = np.argwhere(whole_points(sampled.values) == number)[:1, ::-1]
        labels[number] = sampled.place(speck), np.zeros(len(speck))
    return [(polygons.get(number - min(numbers), []), *labels[number]) for number in numbers]


def zoning(field: str, sampled: Sampled, run: RunSummary) -> Zoning:
    """`sampled` rounds to the number of each cell's class. A class's area and load are those of its finer zones."""
    assert run.zone_loads is not None
    of_zones = run.zone_loads.intensity_class if field == "intensity_class" else run.zone_loads.rank + 1
    numbers = np.unique(of_zones[np.isfinite(of_zones)])[::-1].astype(int).tolist()
    groups = np.array([numbers.index(each) if each in numbers else -1 for each in of_zones], np.intp)
    loads = run.zone_loads.by_group(groups, len(numbers))
    areas = [sum(zone.area for zone, group in zip(run.zones, groups) if group == i) for i in range(len(numbers))]
    drawn = zip(loads.fields()[field], areas, traced(sampled, numbers, run.xy) if numbers else ())
    zones = [ClassZone(str(label), loads[index], area, *shape) for index, (label, area, shape) in enumerate(drawn)]
    return Zoning(field, zones, loads)


def doubtful_ground(unsupported: Sampled, main_map: Array) -> list[Polygon]:
    holds = (unsupported.values > 0.5) & np.isfinite(main_map)
    if not holds.any():
        return []
    return unsupported._replace(values=np.where(holds, np.float32(1), np.float32(np.nan))).trace([0.5])[0]
