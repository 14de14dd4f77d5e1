"""Land parcels or buildings: reading them, gathering the map's values over each, and parcels.gpkg."""

from .gathering import Parcels
from .reading import read_parcels
from .results import FIELDS, FILE, ParcelValues

__all__ = ["FIELDS", "FILE", "ParcelValues", "Parcels", "read_parcels"]
