"""The back end on geopandas, shapely, rasterio and pyproj."""

from . import projections, rasters, vectors, xls


class PythonBackend:
    crs = staticmethod(projections.crs)
    transform = staticmethod(projections.transform)
    read_xls = staticmethod(xls.read_xls)
    read_features = staticmethod(vectors.read_features)
    read_polygons = staticmethod(vectors.read_polygons)
    write_features = staticmethod(vectors.write_features)
    open_raster = staticmethod(rasters.open_raster)
    write_cog = staticmethod(rasters.write_cog)
    polygonize = staticmethod(rasters.polygonize)
