"""The regional hazard at any place, from numbers, rasters, zone polygons or tables of points."""

from .forms import hazard_is_given, hazard_names
from .hazard_map import Hazard, HazardMap, uniform_hazard

__all__ = ["Hazard", "HazardMap", "hazard_is_given", "hazard_names", "uniform_hazard"]
