"""Rasters, through GDAL."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from smzgeo.arrays import Array
from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.geo.backend import Raster

from ..inputs import RasterInput
from .gdal_calls import checked, writing
from .projections import wkt


def _about(dataset: Any) -> tuple[str, str, bool]:
    band = dataset.GetRasterBand(1)
    tags = {**dataset.GetMetadata(), **band.GetMetadata()}
    words = [band.GetDescription(), *(tags[name] for name in tags if "unit" in name.lower())]
    return band.GetUnitType(), " ".join(words), band.GetColorTable() is not None


def open_raster(source: Any) -> Raster | None:
    path = source.raster_path if isinstance(source, RasterInput) else source
    if not isinstance(path, str):
        return None
    try:
        with checked():
            held = [gdal.OpenEx(path, gdal.OF_RASTER)]
            reference = held[0].GetSpatialRef()
            own = reference.ExportToWkt(["FORMAT=WKT2_2019"]) if reference else None
            unit, description, palette = _about(held[0]) if held[0].RasterCount else ("", "", False)
    except RuntimeError:
        return None

    def read(column: int, row: int, width: int, height: int) -> Array:
        # As bytes, since GDAL's own bridge to numpy breaks when their builds differ.
        try:
            with checked():
                band = held[0].GetRasterBand(1)
                data = band.ReadRaster(column, row, width, height, buf_type=gdal.GDT_Float64)
                mask = band.GetMaskBand().ReadRaster(column, row, width, height, buf_type=gdal.GDT_Byte)
        except RuntimeError as error:
            raise InputError(f"{Path(path).name}: damaged raster: {error}") from None
        values = np.where(np.frombuffer(mask, np.uint8), np.frombuffer(data), np.nan).reshape(height, width)
        return values * (band.GetScale() or 1) + (band.GetOffset() or 0)

    crs = wkt(source.crs) if isinstance(source, RasterInput) else own
    size = held[0].RasterXSize, held[0].RasterYSize, held[0].RasterCount
    return Raster(*size, held[0].GetGeoTransform(), crs, unit, read, held.clear, description, palette)


def write_cog(feedback: Feedback, source: Path, target: Path, options: Mapping[str, str]) -> None:
    with writing(feedback) as go_on:
        listed = [f"{name}={value}" for name, value in options.items()]
        gdal.GetDriverByName("COG").CreateCopy(
            str(target), gdal.Open(str(source)), options=listed, callback=go_on
        ).FlushCache()


def polygonize(feedback: Feedback, source: Path) -> dict[int, bytes]:
    outlines: dict[int, Any] = {}
    with writing(feedback) as go_on:
        raster = gdal.Open(str(source))
        memory = ogr.GetDriverByName("MEM" if int(gdal.VersionInfo()) >= 3110000 else "Memory").CreateDataSource("")
        layer = memory.CreateLayer("zones")
        layer.CreateField(ogr.FieldDefn("value", ogr.OFTInteger))
        gdal.Polygonize(raster.GetRasterBand(1), raster.GetRasterBand(1), layer, 0, callback=go_on)
        feedback.check()
        for feature in layer:
            polygon = feature.GetGeometryRef()
            # Older GDAL lets a ring touch itself at a corner.
            valid = ogr.ForceToMultiPolygon(polygon.Clone() if polygon.IsValid() else polygon.MakeValid())
            for part in valid:
                outlines.setdefault(feature.GetField(0), ogr.Geometry(ogr.wkbMultiPolygon)).AddGeometry(part)
    return {value: bytes(outline.ExportToIsoWkb(ogr.wkbNDR)) for value, outline in outlines.items()}
