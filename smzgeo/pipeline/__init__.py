"""From options and boreholes to per-borehole values, fitted surfaces and blocks of map."""
