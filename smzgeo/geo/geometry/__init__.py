"""Lines and polygons as plain arrays: WKB, clipping and areas."""
