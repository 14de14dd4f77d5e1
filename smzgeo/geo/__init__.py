"""What the engine asks of a GIS: the `Backend` protocol, CRS rules, and sampling rasters and polygons."""
