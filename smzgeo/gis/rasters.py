"""Rasters, through rasterio."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.features
import rasterio.shutil
import shapely
from rasterio._err import CPLE_BaseError
from rasterio.enums import ColorInterp
from rasterio.windows import Window

from ..arrays import Array
from ..errors import InputError
from ..geo.backend import Raster

_CACHE = 48 << 20  # GDAL's default is a share of the machine's memory
_FAILURES = (rasterio.errors.RasterioError, CPLE_BaseError, SystemError)


def open_raster(source: Any) -> Raster | None:
    if not isinstance(source, str):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            dataset = rasterio.open(source)
    except _FAILURES:
        return None

    def read(column: int, row: int, width: int, height: int) -> Array:
        try:
            with rasterio.Env(GDAL_CACHEMAX=_CACHE):
                window = dataset.read(1, window=Window(column, row, width, height), masked=True)
        except _FAILURES as error:
            raise InputError(f"{Path(source).name}: damaged raster: {error}") from None
        return window.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]

    crs = dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else None
    unit = (dataset.units[0] if dataset.count else "") or ""
    tags = {**dataset.tags(), **(dataset.tags(1) if dataset.count else {})}
    words = [*filter(None, dataset.descriptions), *(tags[name] for name in tags if "unit" in name.lower())]
    size, palette = (dataset.width, dataset.height, dataset.count), ColorInterp.palette in dataset.colorinterp
    return Raster(*size, dataset.transform.to_gdal(), crs, unit, read, dataset.close, " ".join(words), palette)


def write_cog(source: Path, target: Path, options: Mapping[str, str]) -> None:
    try:
        with rasterio.Env(GDAL_CACHEMAX=_CACHE, GDAL_PAM_ENABLED="NO"):
            rasterio.shutil.copy(source, target, driver="COG", **options)
    except _FAILURES as error:
        raise OSError(str(error)) from error


def polygonize(source: Path) -> dict[int, bytes]:
    parts: dict[int, list[Any]] = {}
    with rasterio.Env(GDAL_CACHEMAX=_CACHE), rasterio.open(source) as dataset:
        for shape, value in rasterio.features.shapes(rasterio.band(dataset, 1), transform=dataset.transform):
            if value:
                shell, *holes = shape["coordinates"]
                polygon = shapely.Polygon(shell, holes)
                parts.setdefault(int(value), []).extend(shapely.get_parts(shapely.make_valid(polygon)))
    return {value: shapely.MultiPolygon(polygons).wkb for value, polygons in parts.items()}
