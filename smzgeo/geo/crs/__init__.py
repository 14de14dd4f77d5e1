"""Rules about coordinate systems: whether one fits, which to map in, and when a datum's shift is unknown."""
