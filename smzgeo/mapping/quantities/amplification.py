"""Spectral amplification in a band of periods."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ...language import Text
from ...options.maps import AMPLIFICATIONS, MAPS
from ...sites.amplification import hazard_levels
from ...sites.evidence.samples import at_boreholes
from ...sites.methods.base import SoilQuantity
from ..evidence.gathered import Evidence
from .base import Field, Fields, Quantity

if TYPE_CHECKING:
    from ..cell_values import CellValues
    from ..grid import Coverage
    from ..progress import Schedule


class Amplification(Quantity):
    """Soil alone is interpolated here too: every borehole is shaken at each level of hazard on the map."""

    needs = Text("{--motion} or {--synthetic}")
    own_fields = 1

    def _at_level(self, rock_pga: float) -> SoilQuantity:
        title = Text("{title}, {pga:.6g} g", title=MAPS[self.name].title, pga=rock_pga)
        return SoilQuantity(f"{self.name} @ {rock_pga:.6g} g", title, logarithmic=True, needs_log=True)

    def is_possible(self, evidence: Evidence) -> bool:
        return evidence.has(SoilQuantity(self.name, MAPS[self.name].title))

    def fields(self, evidence: Evidence, coverage: Coverage, schedule: Schedule) -> Fields:
        sites, shaken = evidence.sites, evidence.amplification_by_level
        if sites.amplification and not shaken:  # one shaking serves all the bands
            rock_pga = [sites.hazard.at(places).rock_pga for places in (coverage.sample(), sites.places)]
            levels = hazard_levels(np.concatenate(rock_pga))
            for number, level in enumerate(levels):
                schedule.begin_shaking(number, len(levels))
                shaken[level] = sites.amplification.at_level(level)
        band = AMPLIFICATIONS.index(self.name)
        by_soil = {self._at_level(level): bands[band] for level, bands in shaken.items()}
        return {soil: Field(at_boreholes(sites, soil, values)) for soil, values in by_soil.items()}

    def in_cells(self, values: CellValues) -> Array:
        """Between the levels of hazard, linear in the logarithms."""
        levels = list(values.surfaces.evidence.amplification_by_level)
        lg_pga = np.log10(values.effects.hazard.rock_pga)
        lg_amplification = np.where(np.isnan(lg_pga), np.nan, 0.0)
        for level, is_this_level in zip(levels, np.eye(len(levels))):
            weight = np.interp(lg_pga, np.log10(levels), is_this_level)
            if (weight > 1e-5).any():
                lg_amplification += weight * values.soil(self._at_level(level)).mean
        return 10**lg_amplification
