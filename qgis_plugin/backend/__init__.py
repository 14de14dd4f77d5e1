"""The back end on osgeo: QGIS ships neither rasterio nor a pyproj that is safe on its threads.

Nothing here makes a QGIS CRS, transform or layer. QGIS caches every CRS for the whole program, and one that was
first made on a worker thread is emptied when that thread expires, for QGIS itself too.
"""

from __future__ import annotations

import functools
from typing import Any

from smzgeo.feedback import Feedback

from . import projections, rasters, vectors


class QgisBackend:
    """`context` holds the datum transformations chosen in the project."""

    def __init__(self, context: Any, feedback: Feedback) -> None:
        transformations = projections.Transformations(context)
        self.crs = projections.crs
        self.transform = transformations.apply
        self.knows_shift = transformations.knows_shift
        self.read_layers = functools.partial(vectors.read_layers, feedback)
        self.write_features = functools.partial(vectors.write_features, feedback)
        self.open_raster = rasters.open_raster
        self.write_cog = functools.partial(rasters.write_cog, feedback)
        self.polygonize = functools.partial(rasters.polygonize, feedback)
