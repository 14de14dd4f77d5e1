"""Writing a raster block by block, and finishing it as a Cloud-Optimized GeoTIFF.

Blocks go to a plain file, because Python reports a full disk where GDAL's writers may not.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..formats.tables.writers import xml_text
from ..geo.backend import Backend
from .grid import Block, Grid

NODATA = -9999.0
_NODATA_XML = f"<NoDataValue>{NODATA}</NoDataValue>"
_COG_TILE = 512
_COG_OPTIONS = {
    "COMPRESS": "DEFLATE",
    "LEVEL": "1",
    "PREDICTOR": "YES",
    "RESAMPLING": "NEAREST",
    "BIGTIFF": "IF_SAFER",
    "NUM_THREADS": "ALL_CPUS",
}


class ScratchRaster:
    """Cells in a flat file, with a VRT through which GDAL reads them."""

    def __init__(self, stem: Path, grid: Grid, dtype: str) -> None:
        self.grid, self._dtype = grid, np.dtype(dtype)
        self._raw = stem.with_name(stem.name + ".raw")
        self._vrts: set[Path] = set()
        self._raw.touch()

    def put(self, block: Block, values: Array) -> None:
        rows = values.astype(self._dtype, copy=False).reshape(block.height, block.width)
        with self._raw.open("r+b") as file:
            # Rows as wide as the grid follow one another in the file.
            for offset, row in enumerate([rows] if block.width == self.grid.width else rows):
                file.seek(((block.row + offset) * self.grid.width + block.column) * self._dtype.itemsize)
                file.write(row)

    def _write_vrt(self, path: Path, stride: int, dataset_xml: str, band_xml: str) -> Path:
        """Of the middle cell of every `stride` each way."""
        grid, size = self.grid, self._dtype.itemsize
        first = min(stride // 2, grid.height - 1) * grid.width + min(stride // 2, grid.width - 1)
        path.write_text(
            f'<VRTDataset rasterXSize="{max(1, grid.width // stride)}" rasterYSize="{max(1, grid.height // stride)}">'
            f'{dataset_xml}<VRTRasterBand dataType="{"Float32" if size == 4 else "UInt16"}" band="1" '
            f'subClass="VRTRawRasterBand"><SourceFilename relativeToVRT="1">{self._raw.name}</SourceFilename>'
            f"<ImageOffset>{first * size}</ImageOffset><PixelOffset>{size * stride}</PixelOffset>"
            f"<LineOffset>{size * stride * grid.width}</LineOffset><ByteOrder>LSB</ByteOrder>"
            f"{band_xml}</VRTRasterBand></VRTDataset>".replace("&#x27;", "'"),
            encoding="utf-8",
        )
        self._vrts.add(path)
        return path

    def vrt(self, dataset_xml: str = "", band_xml: str = "") -> Path:
        grid = self.grid
        placed = (
            f"<SRS>{xml_text(grid.crs.wkt)}</SRS>"
            f"<GeoTransform>{grid.left!r},{grid.resolution!r},0,{grid.top!r},0,{-grid.resolution!r}</GeoTransform>"
        )
        return self._write_vrt(self._raw.with_suffix(".vrt"), 1, placed + dataset_xml, band_xml)

    def overviews_xml(self) -> str:
        """Coarser views of the same file, which spare GDAL half its work. Averages would blur an OSR zone's edge."""
        xml, stride = "", 1
        while max(self.grid.width, self.grid.height) // stride > _COG_TILE:
            stride *= 2
            path = self._write_vrt(self._raw.with_suffix(f".{stride}.vrt"), stride, "", _NODATA_XML)
            xml += f'<Overview><SourceFilename relativeToVRT="1">{path.name}</SourceFilename>'
            xml += "<SourceBand>1</SourceBand></Overview>"
        return xml

    def remove(self) -> None:
        for path in (self._raw, *self._vrts):
            path.unlink()


class Statistics:
    def __init__(self) -> None:
        self.count, self.least, self.greatest = 0, math.inf, -math.inf
        self._mean = self._squares = 0.0

    def add(self, values: Array) -> None:
        finite = np.isfinite(values)
        known = values if finite.all() else values[finite]
        if count := len(known):
            mean = float(known.sum(dtype=float)) / count
            apart = np.subtract(known, mean, dtype=float)
            shift, self.count = mean - self._mean, self.count + count
            self._mean += shift * count / self.count
            self._squares += float(np.einsum("i,i", apart, apart)) + count * shift**2 * (1 - count / self.count)
            self.least, self.greatest = min(self.least, float(known.min())), max(self.greatest, float(known.max()))

    def summary(self) -> dict[str, Any]:
        if not self.count:
            return {"cells": 0}
        spread = math.sqrt(self._squares / self.count)
        return {
            "cells": self.count,
            "minimum": self.least,
            "maximum": self.greatest,
            "mean": self._mean,
            "stddev": spread,
        }


def _metadata(items: Mapping[str, object]) -> str:
    return "<Metadata>" + "".join(f'<MDI key="{k}">{xml_text(v)}</MDI>' for k, v in items.items()) + "</Metadata>"


def finish(
    scratch: ScratchRaster,
    target: Path,
    description: str,
    unit: str,
    tags: Mapping[str, object],
    statistics: Statistics,
    backend: Backend,
) -> None:
    grid = scratch.grid
    known = {f"STATISTICS_{key.upper()}": value for key, value in statistics.summary().items() if key != "cells"}
    known["STATISTICS_VALID_PERCENT"] = 100 * statistics.count / (grid.width * grid.height)
    band = (
        f"<Description>{xml_text(description)}</Description><UnitType>{xml_text(unit)}</UnitType>"
        f"{_NODATA_XML}{_metadata(known)}{scratch.overviews_xml()}"
    )
    partial = target.with_name(target.name + ".part")
    backend.write_cog(scratch.vrt(_metadata(tags), band), partial, _COG_OPTIONS)
    # The last cell is the last thing written, so reading it shows that the file is whole.
    written = backend.open_raster(str(partial))
    try:
        if written is None:
            raise ValueError("unreadable")
        written.read(grid.width - 1, grid.height - 1, 1, 1)
    except ValueError:
        raise OSError(f"{target.name} was cut short") from None
    finally:
        if written:
            written.close()
    scratch.remove()
    partial.replace(target)
