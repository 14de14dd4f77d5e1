"""From boreholes to rasters: the grid, the fitted surfaces and the pass over blocks of cells."""
