"""What each point is worth to a surface: its own error, lesser kinds of point, bounds, and outliers."""
