"""The back end on qgis.core and osgeo: QGIS ships neither rasterio nor a pyproj that is safe on its threads."""

from __future__ import annotations

import functools
from typing import Any

from smzgeo.feedback import Feedback

from . import projections, rasters, vectors


class QgisBackend:
    """`context` holds the datum transformations chosen in the project."""

    def __init__(self, context: Any, feedback: Feedback) -> None:
        self.crs = projections.crs
        self.transform = functools.partial(projections.transform, context)
        self.read_xls = vectors.read_xls
        self.read_features = functools.partial(vectors.read_features, feedback)
        self.read_polygons = vectors.read_polygons
        self.write_features = functools.partial(vectors.write_features, feedback)
        self.open_raster = rasters.open_raster
        self.write_cog = functools.partial(rasters.write_cog, feedback)
        self.polygonize = functools.partial(rasters.polygonize, feedback)
