"""The back end on pyogrio, shapely, rasterio and pyproj. A table alone needs only the last, so the others load late."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..geo.backend import Raster
from . import projections, vectors


class PythonBackend:
    crs = staticmethod(projections.crs)
    transform = staticmethod(projections.transform)
    knows_shift = staticmethod(projections.knows_shift)
    read_layers = staticmethod(vectors.read_layers)
    write_features = staticmethod(vectors.write_features)

    def open_raster(self, source: object) -> Raster | None:
        from . import rasters

        return rasters.open_raster(source)

    def write_cog(self, source: Path, target: Path, options: Mapping[str, str]) -> None:
        from . import rasters

        rasters.write_cog(source, target, options)

    def polygonize(self, source: Path) -> dict[int, bytes]:
        from . import rasters

        return rasters.polygonize(source)
