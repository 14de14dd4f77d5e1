"""All that a run has to map from."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Union

import numpy as np

from ...arrays import Array
from ...geo.places import Places
from ...sites.borehole_values import BoreholeValues
from ...sites.methods.base import SoilQuantity
from .covariates import CovariateLayer
from .indirect import Indirect, IndirectSet
from .reach import Outcrops

Helper = Union[CovariateLayer, IndirectSet]

_LEAST_ON_BLANK_LAND = 3


@dataclass
class Evidence:
    sites: BoreholeValues
    layers: list[CovariateLayer]
    indirect: Indirect
    amplification_by_level: dict[float, Array] = field(default_factory=dict)  # (band, borehole), by rock PGA

    def has(self, quantity: SoilQuantity) -> bool:
        """Whether any borehole that is mapped gives it."""
        values = self.sites.values.get(quantity.name)
        return values is not None and bool(np.isfinite(values[self.sites.mapped]).any())

    @property
    def has_intensity(self) -> bool:
        return self.has(self.sites.method.quantities[0])

    @cached_property
    def outcrops(self) -> Outcrops:
        return Outcrops(self.sites, self.indirect.measured_f0.xy)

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
