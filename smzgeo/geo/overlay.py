"""Reading rasters and polygons at points. Both back ends share these rules, so they cannot disagree."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..language import Plural
from .backend import Crs, PolygonLayer, Raster
from .names import label
from .places import Places
from .sources import Sources

_LARGEST_WINDOW = 2_000_000
_MOST_CROSSINGS = 1_000_000


def pixel_coordinates(raster: Raster, crs: Crs, places: Places) -> tuple[Array, Array]:
    """Each place's column and row, with their fractions, in a raster that is in `crs`."""
    x, y = places.in_crs(crs).T
    left, a, b, top, d, e = raster.geotransform
    if crs.kind == "geographic":
        west = left + min(0, a * raster.width) + min(0, b * raster.height)
        x = x - 360 * np.floor((x - west) / 360)
    x, y, determinant = x - left, y - top, a * e - b * d
    return (e * x - b * y) / determinant, (a * y - d * x) / determinant


class RasterOverlay:
    def __init__(self, raster: Raster, source: Any, sources: Sources, boreholes: Crs) -> None:
        self.raster, self.name = raster, label(source)
        self.crs = sources.layer_crs(source, raster.crs, boreholes)
        if raster.bands != 1:
            message = Plural(
                "{name}: has {n} band, and one is needed. A picture of a map holds no values; "
                "otherwise take the band with “gdal_translate -b 1 in.tif out.tif”.",
                "{name}: has {n} bands, and one is needed. A picture of a map holds no values; "
                "otherwise take the band with “gdal_translate -b 1 in.tif out.tif”.",
                n=raster.bands,
            )
            raise InputError(message.format(name=self.name))

    def at(self, places: Places, smooth: bool, above: float = -1e30) -> Array:
        return raster_values(self.raster, self.crs, places, smooth, above)


def raster_values(raster: Raster, crs: Crs, places: Places, smooth: bool, above: float = -1e30) -> Array:
    """The cell that holds each place, or a bilinear blend of the valid cells around it; NaN outside.

    Values up to `above` are no data, tagged or not, and so are those at the limits of a float.
    """
    column, row = pixel_coordinates(raster, crs, places)
    values = np.full(len(column), np.nan)
    width, height = raster.width, raster.height
    pending = [np.flatnonzero((column >= 0) & (column <= width) & (row >= 0) & (row <= height))]
    while pending:
        if not len(index := pending.pop()):
            continue
        u, v = column[index], row[index]
        left, top = max(int(u.min()) - 1, 0), max(int(v.min()) - 1, 0)
        across, down = min(int(u.max()) + 2, width) - left, min(int(v.max()) + 2, height) - top
        if across * down > _LARGEST_WINDOW:
            first = u < left + across / 2 if across > down else v < top + down / 2
            pending += [index[first], index[~first]]
        else:
            window = raster.read(left, top, across, down)
            window = np.where((window > above) & (window < 1e30), window, np.nan)
            values[index] = _sampled(window, u - left, v - top, smooth)
    return values


def _sampled(window: Array, u: Array, v: Array, smooth: bool) -> Array:
    height, width = window.shape
    own = window[np.minimum(v.astype(np.intp), height - 1), np.minimum(u.astype(np.intp), width - 1)]
    if not smooth:
        return own
    padded = np.pad(window, 1, mode="edge")
    column, row = (u + 0.5).astype(np.intp), (v + 0.5).astype(np.intp)
    du, dv = u + 0.5 - column, v + 0.5 - row
    corner = row * (width + 2) + column

    def blend(grid: Array) -> Array:
        a, b, c, d = (grid.ravel()[corner + offset] for offset in (0, 1, width + 2, width + 3))
        upper = a + du * (b - a)
        return upper + dv * (c + du * (d - c) - upper)

    valid = np.isfinite(padded)
    if valid.all():
        return blend(padded)
    blended = blend(np.where(valid, padded, 0)) / np.maximum(blend(valid.astype(float)), 1e-12)
    return np.where(np.isnan(own), np.nan, blended)


class PolygonOverlay:
    """Places are tested in the polygons' own CRS, where their edges are straight."""

    def __init__(self, layer: PolygonLayer, source: Any, sources: Sources, boreholes: Crs) -> None:
        self.layer, self.name = layer, label(source)
        self.crs = sources.layer_crs(source, layer.crs, boreholes)
        self._edges = []
        for _, rings in layer.parts:
            edges = np.vstack([np.hstack([ring, np.roll(ring, 1, axis=0)]) for ring in rings])
            if self.crs.kind == "geographic" and 180 < np.abs(edges[:, 0] - edges[:, 2]).max() < 360:
                wraps = np.abs(edges[:, [0, 2]]).min() > 90  # drawn across the 180° meridian
                edges[:, [0, 2]] = edges[:, [0, 2]] % 360 if wraps else edges[:, [0, 2]]
            # Lower end first, so that neighbours compute their shared edge alike and leave no sliver.
            self._edges.append(np.where(edges[:, 1:2] > edges[:, 3:4], edges[:, [2, 3, 0, 1]], edges))
        self._boxes = np.array([[e[:, ::2].min(), e[:, 1].min(), e[:, ::2].max(), e[:, 3].max()] for e in self._edges])

    def outline(self) -> Array:
        """Points along every edge, enough to bound the polygons in another CRS."""
        edges = np.vstack(self._edges)
        steps = np.linspace(0, 1, 33 if len(edges) < 2000 else 2)
        return np.vstack([edges[:, :2] + step * (edges[:, 2:] - edges[:, :2]) for step in steps])

    def hits(self, places: Places) -> Iterator[tuple[int, Array]]:
        """Each feature that holds any of the places, with their indices."""
        x, y = places.in_crs(self.crs).T
        order = np.flatnonzero(np.isfinite(x + y))
        if not len(order):
            return
        order = order[np.argsort(y[order], kind="stable")]
        y = y[order]
        for turn in (0, 360, -360) if self.crs.kind == "geographic" else (0,):
            turned = x[order] + turn
            west, south, east, north = self._boxes.T
            for part in np.flatnonzero(
                (west <= turned.max()) & (east >= turned.min()) & (south <= y[-1]) & (north >= y[0])
            ):
                low, high = np.searchsorted(y, [south[part], north[part]])
                near = low + np.flatnonzero((turned[low:high] >= west[part]) & (turned[low:high] <= east[part]))
                if len(near) and len(inside := near[_enclosed(turned[near], y[near], self._edges[part])]):
                    yield self.layer.parts[part][0], order[inside]

    def covers(self, places: Places) -> Array:
        covered = np.zeros(len(places), bool)
        for _, inside in self.hits(places):
            covered[inside] = True
        return covered


def _enclosed(x: Array, y: Array, edges: Array) -> Array:
    """The even-odd rule for points sorted by y: each edge is tested only against the points level with it."""
    first, last = np.searchsorted(y, edges[:, 1]), np.searchsorted(y, edges[:, 3])
    useful = (last > first) & (np.maximum(edges[:, 0], edges[:, 2]) >= x.min())
    edges, first, counts = edges[useful], first[useful], (last - first)[useful]
    crossings = np.zeros(len(x), np.intp)
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _MOST_CROSSINGS)) + 1
    for some in np.split(np.arange(len(edges)), cuts):
        edge = np.repeat(some, counts[some])
        point = np.arange(len(edge)) + np.repeat(first[some] - np.cumsum(counts[some]) + counts[some], counts[some])
        x0, y0, x1, y1 = edges[edge].T
        crossed = x[point] < x0 + (y[point] - y0) / (y1 - y0) * (x1 - x0)
        crossings += np.bincount(point[crossed], minlength=len(x))
    return crossings % 2 == 1
