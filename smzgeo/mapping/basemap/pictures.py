"""A raster of any colours and CRS as an RGBA picture of a part of the map."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import NO_GEOREFERENCE, Bounds, Raster, Window
from ...geo.names import label
from ...geo.overlay import pixel_coordinates
from ...geo.own_layers import crs_of
from ...geo.places import Cells, lattice
from ...geo.sources import Sources
from ...language import Text
from ..grid import Grid

_TILE = 384  # pixels of the picture made at a time
_TOLERATED_MISFIT = 3  # pixels of a scan
_MOST_SAMPLES = 3  # along a pixel's side; averaged, they keep a scanned plan's thin lines


class Picture(NamedTuple):
    name: str
    rgba: Array  # (height, width, 4) bytes, north up, filling the bounds asked for


def _by_control_points(raster: Raster, name: str, sources: Sources) -> Raster:
    """Placed by the affine transformation that fits them best, if they settle one."""
    points = np.array(raster.control_points, float).reshape(-1, 4)
    if len(points) < 3 or not np.isfinite(points).all():
        return raster
    if min(np.linalg.matrix_rank(each - each[0]) for each in (points[:, :2], points[:, 2:])) < 2:
        return raster
    cells = np.column_stack([np.ones(len(points)), points[:, :2]])
    fit = np.linalg.lstsq(cells, points[:, 2:], rcond=None)[0]
    misfit = np.hypot(*((points[:, 2:] - cells @ fit) @ np.linalg.pinv(fit[1:])).T).max()
    if misfit > _TOLERATED_MISFIT:
        message = Text(
            "The base map {name} is drawn up to {misfit:.0f} of its pixels off its control points. Check them, or "
            "warp it in QGIS's Georeferencer."
        )
        sources.feedback.warn(message.format(name=name, misfit=misfit))
    return raster._replace(geotransform=fit.T.ravel().tolist(), crs=raster.control_crs)


class RasterPlan:
    def __init__(self, raster: Raster, source: Any, grid: Grid, sources: Sources) -> None:
        if tuple(raster.geotransform) == NO_GEOREFERENCE:
            raster = _by_control_points(raster, label(source), sources)
        self.raster, self.name = raster, label(source)
        if raster.colours is None or not raster.bands:
            raise InputError(Text("{--basemap} {name}: holds nothing to draw.", name=self.name))
        if tuple(raster.geotransform) == NO_GEOREFERENCE:
            message = Text(
                "{--basemap} {name}: is not georeferenced. Put its world file beside it, or use QGIS's Georeferencer."
            )
            raise InputError(message.format(name=self.name))
        self._colours, self._map_crs, self._sources = raster.colours, grid.crs, sources
        left, a, b, top, d, e = raster.geotransform
        self.corners = lattice(np.array([0, raster.width]), np.array([0, raster.height])) @ [[a, d], [b, e]] + [
            left,
            top,
        ]
        self.crs = crs_of(source, raster.crs, self.corners, grid.bounds, grid.crs, sources)
        self._bands = self._colour_bands()
        self._black, self._white = self._stretch()

    def _colour_bands(self) -> list[int]:
        roles = list(self._colours.roles)
        if {"red", "green", "blue"} <= set(roles):
            return [roles.index(role) + 1 for role in ("red", "green", "blue")]
        return [1, 2, 3] if len(roles) - roles.count("alpha") >= 3 else [1]

    def _stretch(self) -> tuple[float, float]:
        """The values that are drawn black and white."""
        raster, colours = self.raster, self._colours
        if colours.palette is not None or (colours.is_bytes and len(self._bands) == 3):
            return 0, 255
        whole, size = Window(0, 0, raster.width, raster.height), (min(raster.width, 500), min(raster.height, 500))
        sample = np.array([colours.read(band, whole, *size) for band in self._bands])
        sample = sample[np.isfinite(sample) & (sample > -9998)]
        if not len(sample) or colours.is_bytes:
            return 0, 1 if len(sample) and sample.max() == 1 else 255
        black, white = np.percentile(sample, [2, 98])
        if black == white:
            black, white = sample.min() - (sample.min() == sample.max()), sample.max()
        return float(black), float(white)

    def _rgba(self, window: Window, width: int, height: int) -> Array:
        """Floats from 0 to 255. GDAL's mask has taken in an alpha band's zeros already."""
        colours = self._colours
        bands = np.stack([colours.read(band, window, width, height) for band in self._bands], axis=-1)
        seen = np.isfinite(bands).any(axis=-1)
        rgba = np.empty((height, width, 4), np.float32)
        if colours.palette is not None:
            rgba[:] = colours.palette[np.nan_to_num(bands[..., 0]).astype(np.intp).clip(0, len(colours.palette) - 1)]
        else:
            # A colour may share one band's value with “no data”, and so be masked there alone.
            levels = (bands - self._black) * (255 / (self._white - self._black))
            rgba[..., :3], rgba[..., 3] = np.nan_to_num(levels, nan=self._masked_level()).clip(0, 255), 255
        if "alpha" in colours.roles and colours.is_bytes:
            rgba[..., 3] = np.nan_to_num(colours.read(list(colours.roles).index("alpha") + 1, window, width, height))
        rgba[..., 3] *= seen
        return rgba

    def _masked_level(self) -> float:
        nodata = self._colours.nodata
        return (
            0 if nodata is None else float(np.clip(255 * (nodata - self._black) / (self._white - self._black), 0, 255))
        )

    def _averaged(self, window: Window, coarsening: float) -> Array:
        """The window with about `coarsening` cells to a pixel's side."""
        width, height = (max(1, round(side / coarsening)) for side in (window.width, window.height))
        samples = min(_MOST_SAMPLES, math.ceil(coarsening - 1e-6))
        fine = self._rgba(window, width * samples, height * samples)
        if samples == 1:
            return fine
        fine[..., :3] *= fine[..., 3:]
        total: Array = sum(fine[row::samples, column::samples] for row in range(samples) for column in range(samples))
        total[..., :3] /= np.maximum(total[..., 3:], 1)
        total[..., 3] /= samples**2
        return total

    def _tile(self, x: Array, y: Array) -> Array | None:
        cells = Cells(x, y, np.ones(len(x) * len(y), bool), self._map_crs, self._sources.backend)
        column, row = (each.reshape(len(y), len(x)) for each in pixel_coordinates(self.raster, self.crs, cells))
        inside = (column >= 0) & (column < self.raster.width) & (row >= 0) & (row < self.raster.height)
        if not inside.any():
            return None
        along = int(len(x) > len(y))
        steps = np.hypot(np.diff(column[:8, :8], axis=along), np.diff(row[:8, :8], axis=along))
        coarsening = max(1.0, float(np.nanmedian(steps))) if np.isfinite(steps).any() else 1.0
        u, v, reach = column[inside], row[inside], coarsening / 2
        left, top = max(0, int(u.min() - reach)), max(0, int(v.min() - reach))
        right, bottom = (
            min(self.raster.width, int(u.max() + reach) + 1),
            min(self.raster.height, int(v.max() + reach) + 1),
        )
        source = self._averaged(Window(left, top, right - left, bottom - top), coarsening)
        down, across = (v - top) * (source.shape[0] / (bottom - top)), (u - left) * (source.shape[1] / (right - left))
        tile = np.zeros((len(y), len(x), 4), np.uint8)
        tile[inside] = (source + 0.5).astype(np.uint8)[down.astype(np.intp), across.astype(np.intp)]
        return tile

    def within(self, bounds: Bounds, pixels: int) -> Picture | None:
        west, south, east, north = bounds
        size = max(east - west, north - south) / pixels
        width, height = max(1, round((east - west) / size)), max(1, round((north - south) / size))
        x, y = np.linspace(west, east, 2 * width + 1)[1::2], np.linspace(north, south, 2 * height + 1)[1::2]
        rgba, found = np.zeros((height, width, 4), np.uint8), False
        for row in range(0, height, _TILE):
            for column in range(0, width, _TILE):
                self._sources.feedback.check()
                if (tile := self._tile(x[column : column + _TILE], y[row : row + _TILE])) is not None:
                    rgba[row : row + _TILE, column : column + _TILE], found = tile, True
        return Picture(self.name, rgba) if found else None
