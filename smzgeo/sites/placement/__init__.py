"""Where the boreholes are: their CRS, their axis order, and those that cannot be where they say."""

from .axes import settle_points
from .placing import Placement, place

__all__ = ["Placement", "place", "settle_points"]
