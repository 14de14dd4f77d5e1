"""Rasters, through rasterio."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
import rasterio.windows
from rasterio._err import CPLE_BaseError

from ..arrays import Array
from ..geo import refusals
from ..geo.backend import NO_GEOREFERENCE, Colours, Raster, Window
from ..geo.names import readable
from . import paths
from .messages import undecoded_messages

_CACHE = 48 << 20  # GDAL's default is a share of the machine's memory
_FAILURES = (rasterio.errors.RasterioError, CPLE_BaseError, SystemError, UnicodeDecodeError)


def _cause(error: Exception) -> str:
    if isinstance(error, UnicodeDecodeError):
        return readable(bytes(error.object))
    return str(error.__cause__ or error)


@contextmanager
def _gdal(**settings: str) -> Iterator[None]:
    """Any failure within is an OSError."""
    with undecoded_messages() as lost:
        try:
            with rasterio.Env(GDAL_CACHEMAX=_CACHE, **settings):
                yield
        except _FAILURES as error:
            raise OSError(lost[0] if lost else _cause(error)) from error
    if lost:
        raise OSError(lost[0])


def _geotransform(dataset: Any) -> tuple[float, ...]:
    """Where there is none, some drivers leave rubbish in rasterio's transform."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rasterio.errors.NotGeoreferencedWarning)
        geotransform = tuple(dataset.read_transform())
    return NO_GEOREFERENCE if caught else geotransform


def _described(dataset: Any, source: str, held: ExitStack) -> Raster:
    def read_band(band: int, window: Window, width: int, height: int) -> Array:
        try:
            with _gdal():
                cells = dataset.read(
                    band, window=rasterio.windows.Window(*window), out_shape=(height, width), masked=True
                )
        except OSError as error:
            raise refusals.damaged_raster(source, error) from None
        return cells.astype(float).filled(np.nan)

    def read(column: int, row: int, width: int, height: int) -> Array:
        return read_band(1, Window(column, row, width, height), width, height) * dataset.scales[0] + dataset.offsets[0]

    crs = dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else None
    unit = (dataset.units[0] if dataset.count else "") or ""
    tags = {**dataset.tags(), **(dataset.tags(1) if dataset.count else {})}
    words = [*filter(None, dataset.descriptions), *(tags[name] for name in tags if "unit" in name.lower())]
    roles = [role.name for role in dataset.colorinterp]
    palette = np.array(list(dataset.colormap(1).values()), np.uint8) if roles[:1] == ["palette"] else None
    colours = Colours(roles, palette, set(dataset.dtypes) == {"uint8"}, dataset.nodata, read_band)
    size, geotransform = (dataset.width, dataset.height, dataset.count), _geotransform(dataset)
    raster = Raster(*size, geotransform, crs, unit, read, held.close, " ".join(words), palette is not None, colours)
    points, grid = dataset.gcps
    raster = raster._replace(
        control_points=[(each.col, each.row, each.x, each.y) for each in points],
        control_crs=grid.to_wkt(version="WKT2_2019") if grid else None,
    )
    return raster._replace(scale=dataset.scales[0], offset=dataset.offsets[0]) if dataset.count else raster


def _with_text_in_utf8(path: str, held: ExitStack) -> Path:
    """A VRT of the raster. GDAL copies names and tags as they are, and there they can be decoded."""
    vrt = Path(held.enter_context(tempfile.TemporaryDirectory(prefix="smzgeo-")), "raster.vrt")
    rasterio.shutil.copy(Path(path).absolute(), vrt, driver="VRT")
    vrt.write_text(readable(vrt.read_bytes()), encoding="utf-8")
    return vrt


def open_raster(source: Any) -> Raster | None:
    if not isinstance(source, str):
        return None
    held = ExitStack()
    try:
        with warnings.catch_warnings(), undecoded_messages() as lost:
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            path = held.enter_context(paths.to_read(Path(source)))
            try:
                raster = _described(held.enter_context(rasterio.open(path)), source, held)
                if not lost:
                    return raster
            except UnicodeDecodeError:
                pass
            return _described(held.enter_context(rasterio.open(_with_text_in_utf8(path, held))), source, held)
    except _FAILURES:
        held.close()
        return None


def write_cog(source: Path, target: Path, options: Mapping[str, str]) -> None:
    with paths.to_read(source) as given, paths.to_write(target) as written, _gdal(GDAL_PAM_ENABLED="NO"):
        rasterio.shutil.copy(given, written, driver="COG", **options)


def polygonize(source: Path) -> dict[int, bytes]:
    import rasterio.features
    import shapely

    parts: dict[int, list[Any]] = {}
    with paths.to_read(source) as path, _gdal(), rasterio.open(path) as dataset:
        for shape, value in rasterio.features.shapes(rasterio.band(dataset, 1), transform=dataset.transform):
            if value:
                shell, *holes = shape["coordinates"]
                polygon = shapely.Polygon(shell, holes)
                parts.setdefault(int(value), []).extend(shapely.get_parts(shapely.make_valid(polygon)))
    return {value: shapely.MultiPolygon(polygons).wkb for value, polygons in parts.items()}
