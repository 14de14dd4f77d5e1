"""All that a run has to map from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array
from ...geo.places import Places
from ...sites.borehole_values import BoreholeValues
from ...sites.evidence.samples import Known, rock_depths
from ...sites.methods.base import SoilQuantity
from .covariates import CovariateLayer
from .indirect import Indirect

_LEAST_ON_BLANK_LAND = 3


@dataclass
class Evidence:
    sites: BoreholeValues
    layers: list[CovariateLayer]
    indirect: Indirect

    def has(self, quantity: SoilQuantity) -> bool:
        """Whether any borehole that is mapped gives it."""
        values = self.sites.values.get(quantity.name)
        return values is not None and bool(np.isfinite(values[self.sites.mapped]).any())

    @cached_property
    def rock_depths(self) -> Known | None:
        return rock_depths(self.sites, self.indirect.points, self.indirect.xy, self.indirect.measured_f0)

    def is_water(self, places: Places) -> Array:
        water = np.zeros(len(places), bool)
        for layer in self.layers:
            if layer.water:
                water |= np.isin(layer.at(places), layer.water)
        return water

    def may_be_sea(self, places: Places) -> Array:
        """Ground that a geological map leaves blank, if hardly any borehole stands on such ground."""
        blank = np.zeros(len(places), bool)
        for layer in self.layers:
            if not layer.may_be_quantity and np.isnan(layer.at(self.sites.places)).sum() < _LEAST_ON_BLANK_LAND:
                blank |= np.isnan(layer.at(places))
        return blank
