"""The back end on pyogrio, shapely, rasterio and pyproj."""

from . import projections, rasters, vectors


class PythonBackend:
    crs = staticmethod(projections.crs)
    transform = staticmethod(projections.transform)
    knows_shift = staticmethod(projections.knows_shift)
    read_layers = staticmethod(vectors.read_layers)
    write_features = staticmethod(vectors.write_features)
    open_raster = staticmethod(rasters.open_raster)
    write_cog = staticmethod(rasters.write_cog)
    polygonize = staticmethod(rasters.polygonize)
