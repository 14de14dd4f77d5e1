"""Every map's values at some places, as a rule the cells of one block."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..arrays import Array
from ..geo.places import Places
from ..seismic.loads import Loads
from ..sites.effects import SiteEffects
from ..sites.methods.base import Estimate, SoilQuantity
from .quantities import QUANTITIES
from .surfaces import Surfaces


class _Covariates(dict[int, Array]):
    """By number, each read when it is first asked for."""

    def __init__(self, surfaces: Surfaces, cells: Places) -> None:
        super().__init__()
        self._helpers, self._cells = surfaces.helpers, cells

    def __missing__(self, number: int) -> Array:
        self[number] = self._helpers[number].at(self._cells)
        return self[number]


class CellValues:
    """Each is computed once. A quantity that the survey lacks is NaN."""

    def __init__(self, surfaces: Surfaces, cells: Places) -> None:
        self.surfaces, self.cells = surfaces, cells
        self.covariates = _Covariates(surfaces, cells)
        self._predicted: dict[str, Estimate] = {}

    @cached_property
    def no_log(self) -> Array:
        return self.surfaces.logs.excludes(self.cells.xy)

    def soil(self, quantity: SoilQuantity) -> Estimate:
        if quantity.name not in self._predicted:
            self._predicted[quantity.name] = Estimate(*self._predict(quantity))
        return self._predicted[quantity.name]

    def _predict(self, quantity: SoilQuantity) -> Array:
        surfaces, xy = self.surfaces, self.cells.xy
        if quantity.name not in surfaces.fitted:
            return np.full((2, len(xy)), np.nan)
        rows = surfaces.fitted[quantity.name].predict(xy, self.covariates, quantity in surfaces.with_variance)
        if reach := surfaces.fields[quantity].reach:
            rows[:, reach.excludes(xy, self.no_log)] = np.nan
        elif quantity.needs_log:
            rows[:, self.no_log] = np.nan
        return rows

    @cached_property
    def effects(self) -> SiteEffects:
        sites = self.surfaces.sites
        return SiteEffects(self.soil, sites.hazard.at(self.cells), sites.method, sites.reductions)

    @cached_property
    def loads(self) -> Loads:
        ground = self.effects.ground(self["vs30"], np.zeros(len(self.cells)))
        return self.surfaces.sites.adoption.at(self.cells.xy, ground)

    def __getitem__(self, name: str) -> Array:
        return QUANTITIES[name].in_cells(self)

    def release(self) -> None:
        """Free the arrays now: they sit in a reference cycle, which the collector is slow to visit."""
        self.__dict__.clear()
