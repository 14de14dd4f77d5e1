"""Hazard given at points. The nodes of a grid are read as a raster; settlements, by the nearest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...errors import InputError, listing
from ...feedback import Feedback
from ...geo.backend import Raster
from ...geo.crs.projection import EARTH_RADIUS, directions
from ...geo.overlay import raster_values
from ...geo.own_layers import near_meridian
from ...geo.places import Places
from ...language import Text
from .features import Column
from .point_tables import FARTHEST, PointTable

_OFF_NODE = 0.1  # of a step: coordinates are rounded when they are typed
_NOISE = 1e-3  # of the widest gap: less is the same line of nodes, computed twice
_MOST_NODES = 50_000_000
_WITH_NEIGHBOURS = 0.8  # the share of a grid's nodes that have one in their row and one in their column
_LEAST_NAMED_GRID = 9  # nodes; four towns may well stand in a square


class _Axis(NamedTuple):
    first: float
    step: float
    steps: Array  # from the first, for each point


def _axis(coordinates: Array) -> _Axis | None:
    """None unless the coordinates are whole steps apart."""
    levels = np.unique(coordinates)
    gaps = np.diff(levels)
    if not len(gaps):
        return None
    between_lines = gaps[gaps > _NOISE * gaps.max()]
    count = np.round(gaps / np.sort(between_lines)[(len(between_lines) - 1) // 2]).sum()
    step = (levels[-1] - levels[0]) / count
    steps = (coordinates - levels[0]) / step
    if np.abs(steps - np.round(steps)).max() > _OFF_NODE:
        return None
    return _Axis(float(levels[0]), float(step), np.round(steps).astype(np.intp))


def _conflict(column: Column, first: int, second: int) -> InputError:
    message = Text("{place} and {other} give different values at one place. Leave one row for each place.")
    return InputError(message.format(place=column.locate(first), other=column.locate(second)))


class Nodes:
    """A grid reaches half a step beyond its outer nodes, as a raster's cells do."""

    def __init__(self, table: PointTable, column: Column, across: _Axis, up: _Axis, smooth: bool) -> None:
        self._column, self._crs, self._smooth = column, table.crs, smooth
        self._geotransform = (across.first - across.step / 2, across.step, 0, up.first - up.step / 2, 0, up.step)
        self._rows = np.full((up.steps.max() + 1, across.steps.max() + 1), np.nan)
        self._rows[up.steps, across.steps] = np.arange(len(table.xy))
        last = self._rows[up.steps, across.steps].astype(np.intp)
        if len(differing := np.flatnonzero(np.abs(column.values - column.values[last]) > 0)):
            raise _conflict(column, differing[0], last[differing[0]])
        self._values = np.full(self._rows.shape, np.nan)
        self._values[up.steps, across.steps] = column.values

    def _raster(self, cells: Array) -> Raster:
        def read(column: int, row: int, width: int, height: int) -> Array:
            return cells[row : row + height, column : column + width]

        return Raster(cells.shape[1], cells.shape[0], 1, self._geotransform, None, "", read, lambda: None)

    def at(self, places: Places) -> Array:
        values = raster_values(self._raster(self._values), self._crs, places, self._smooth, above=0)
        if np.isnan(values).any():
            rows = raster_values(self._raster(self._rows), self._crs, places, smooth=False)
            self._column.use(rows[np.isfinite(rows)].astype(np.intp))  # which names a node that holds no number
        return values


def as_grid(table: PointTable, column: Column, smooth: bool) -> Nodes | None:
    """None if the points are not the nodes of a grid, whole or cut to a region's outline."""
    xy = table.xy
    if table.crs.kind == "geographic" and 180 < np.ptp(xy[:, 0]) > np.ptp(xy[:, 0] % 360) + 90:
        xy = near_meridian(xy, 180)
    across, up = _axis(xy[:, 0]), _axis(xy[:, 1])
    if across is None or up is None or len(xy) < (_LEAST_NAMED_GRID if table.names else 4):
        return None
    width, height = int(across.steps.max()) + 2, int(up.steps.max()) + 2
    if width * height > _MOST_NODES:
        return None
    nodes = np.unique(up.steps * width + across.steps)
    in_row, in_column = (np.isin(nodes + step, nodes) | np.isin(nodes - step, nodes) for step in (1, width))
    return Nodes(table, column, across, up, smooth) if (in_row & in_column).mean() >= _WITH_NEIGHBOURS else None


class Settlements:
    def __init__(self, table: PointTable, column: Column, feedback: Feedback) -> None:
        self._table, self._column, self._feedback = table, column, feedback
        self._tree = cKDTree(self._in_metres(table.xy))
        self._named: set[float] | None = None  # the values of the points that the sites took

    def _in_metres(self, xy: Array) -> Array:
        crs = self._table.crs
        return directions(xy) * EARTH_RADIUS if crs.kind == "geographic" else xy * crs.metres_per_unit

    def _name(self, index: int) -> object:
        names = self._table.names
        return names[index] if names and names[index] else Text("row {number}", number=self._table.rows[index])

    def _described(self, index: int, distances: Array) -> Text:
        return Text(
            "{name} ({distance:.1f} km away): {value:g}",
            name=self._name(index),
            distance=distances.min() / 1000,
            value=self._column.values[index],
        )

    def _require_one_value(self, index: int) -> None:
        values = self._column.values
        for other in self._tree.query_ball_point(self._tree.data[index], 1.0):
            if abs(values[other] - values[index]) > 0:
                raise _conflict(self._column, *sorted((index, other)))

    def _tell(self, nearest: Array, distances: Array) -> None:
        """Name the points that the sites took. The cells come later, block by block, and get one general warning."""
        column, where = self._column, self._column.where
        taken, counts = np.unique(nearest[np.isfinite(column.values[nearest])], return_counts=True)
        for index in taken:
            self._require_one_value(index)
        if self._named is None:
            self._named = set(column.values[taken].tolist())
            described = [
                self._described(index, distances[nearest == index]) for index in taken[np.argsort(-counts)][:6]
            ]
            if described:
                message = Text("{where}: taken from the nearest point of the table: {points}.")
                self._feedback.warn(message.format(where=where, points=listing([*described, *taken[6:]], 6)))
        elif not self._named.issuperset(column.values[taken].tolist()):
            message = Text(
                "{where}: part of the map is nearer to another point of the table than any borehole is, and takes "
                "that point's value. To use one value throughout, give it as a number."
            )
            self._feedback.warn(message.format(where=where))

    def at(self, places: Places) -> Array:
        distances, nearest = self._tree.query(np.nan_to_num(self._in_metres(places.in_crs(self._table.crs))))
        near, values = distances <= FARTHEST, np.full(len(places), np.nan)
        if self._named is None and len(places) and not near.any():
            message = Text(
                "{where}: the nearest point, {name}, is {distance:,.0f} km away, too far to speak for this site. "
                "Check the coordinates, or give the hazard as a number."
            )
            name = self._name(nearest[distances.argmin()])
            raise InputError(message.format(where=self._column.where, name=name, distance=distances.min() / 1000))
        values[near] = self._column.use(nearest[near])
        self._tell(nearest[near], distances[near])
        return values
