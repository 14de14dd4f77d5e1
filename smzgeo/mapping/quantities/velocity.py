"""Vs30, which is interpolated apart from rigidity."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...arrays import Array
from ...options.maps import MAPS
from ...sites.methods.base import SoilQuantity
from ..evidence.gathered import Evidence
from .base import Fields, Quantity, from_boreholes

if TYPE_CHECKING:
    from ..cell_values import CellValues
    from ..grid import Coverage
    from ..progress import Schedule

VS30 = SoilQuantity("vs30", MAPS["vs30"].title, logarithmic=True)


class Velocity(Quantity):
    own_fields = 1

    def fields(self, evidence: Evidence, coverage: Coverage, schedule: Schedule) -> Fields:
        return from_boreholes(evidence.sites, VS30) if evidence.has(VS30) else {}

    def in_cells(self, values: CellValues) -> Array:
        return 10 ** values.soil(VS30).mean
