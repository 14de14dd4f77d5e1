"""Rasters, through GDAL."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from smzgeo.arrays import Array
from smzgeo.feedback import Feedback
from smzgeo.geo import refusals
from smzgeo.geo.backend import Colours, Raster, Window
from smzgeo.geo.names import readable

from .gdal_calls import checked, writing
from .projections import wkt_of_layer, wkt_of_reference


class _Dataset:
    """An open raster. GDAL closes it when the last reference goes."""

    def __init__(self, path: str, source: Any) -> None:
        self._source, self._dataset = source, gdal.OpenEx(path, gdal.OF_RASTER)

    def close(self) -> None:
        self._dataset = None

    def read_band(self, number: int, window: Window, width: int, height: int) -> Array:
        # As bytes, since GDAL's own bridge to numpy breaks when their builds differ.
        where = [*map(int, window), int(width), int(height)]
        try:
            with checked():
                band = self._dataset.GetRasterBand(number)
                data = band.ReadRaster(*where, buf_type=gdal.GDT_Float64)
                mask = band.GetMaskBand().ReadRaster(*where, buf_type=gdal.GDT_Byte)
                if data is None or mask is None:
                    raise RuntimeError(readable(gdal.GetLastErrorMsg()))
        except RuntimeError as error:
            raise refusals.damaged_raster(self._source, error) from None
        return np.where(np.frombuffer(mask, np.uint8), np.frombuffer(data), np.nan).reshape(height, width)

    def read(self, column: int, row: int, width: int, height: int) -> Array:
        band = self._dataset.GetRasterBand(1)
        cells = self.read_band(1, Window(column, row, width, height), width, height)
        return cells * (band.GetScale() or 1) + (band.GetOffset() or 0)

    def described(self) -> Raster:
        dataset = self._dataset
        bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
        size = dataset.RasterXSize, dataset.RasterYSize, len(bands)
        raster = Raster(
            *size, dataset.GetGeoTransform(), wkt_of_reference(dataset.GetSpatialRef()), "", self.read, self.close
        )
        raster = raster._replace(
            control_points=[(each.GCPPixel, each.GCPLine, each.GCPX, each.GCPY) for each in dataset.GetGCPs()],
            control_crs=wkt_of_reference(dataset.GetGCPSpatialRef()),
        )
        if not bands:
            return raster
        tags = {readable(name): text for name, text in {**dataset.GetMetadata(), **bands[0].GetMetadata()}.items()}
        words = [bands[0].GetDescription(), *(tags[name] for name in tags if "unit" in name.lower())]
        table = bands[0].GetColorTable()
        palette = np.array([table.GetColorEntry(n) for n in range(table.GetCount())], np.uint8) if table else None
        roles = [gdal.GetColorInterpretationName(band.GetColorInterpretation()).lower() for band in bands]
        is_bytes = all(band.DataType == gdal.GDT_Byte for band in bands)
        return raster._replace(
            unit=readable(bands[0].GetUnitType()),
            description=" ".join(readable(word) for word in words if word),
            scale=bands[0].GetScale() or 1,
            offset=bands[0].GetOffset() or 0,
            has_palette=palette is not None,
            colours=Colours(roles, palette, is_bytes, bands[0].GetNoDataValue(), self.read_band),
        )


def open_raster(source: Any) -> Raster | None:
    """A layer of the project brings its own CRS, which the user may have assigned there."""
    path = getattr(source, "raster_path", source)
    if not isinstance(path, str):
        return None
    try:
        with checked():
            raster = _Dataset(path, source).described()
    except RuntimeError:
        return None
    return raster if isinstance(source, str) else raster._replace(crs=wkt_of_layer(source.crs))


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
