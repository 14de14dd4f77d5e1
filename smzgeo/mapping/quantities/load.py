"""The maps of the adopted load."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ..evidence.gathered import Evidence
from .velocity import Velocity

if TYPE_CHECKING:
    from ..cell_values import CellValues


class OfLoad(Velocity):
    """A load needs Vs30 in each cell. Parcels and zones take the envelope of their cells' whole loads."""

    own_fields = 0

    def is_possible(self, evidence: Evidence) -> bool:
        sites = evidence.sites
        return evidence.has_intensity and bool(np.isfinite(self.at_boreholes(sites.values)[sites.mapped]).any())


class AdoptedPga(OfLoad):
    def in_cells(self, values: CellValues) -> Array:
        return values.loads.pga


class AdoptedIntensity(OfLoad):
    def in_cells(self, values: CellValues) -> Array:
        return values.loads.intensity


class SiteClass(OfLoad):
    """By its number in the code, from 1 for the best ground."""

    def in_cells(self, values: CellValues) -> Array:
        return values.loads.rank + 1
