"""Every map's values at some places, as a rule the cells of one block."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..arrays import Array
from ..geo.places import Places
from ..options.maps import AMPLIFICATIONS
from ..sites.effects import SiteEffects
from ..sites.evidence.samples import F0, ROCK_DEPTH, VS30
from ..sites.methods.base import Estimate, SoilQuantity
from .surfaces import Surfaces, amplification_at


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
        self._surfaces, self.cells = surfaces, cells
        self.covariates = _Covariates(surfaces, cells)
        self._predicted: dict[str, Estimate] = {}

    @cached_property
    def no_log(self) -> Array:
        return self._surfaces.logs.excludes(self.cells.xy)

    def soil(self, quantity: SoilQuantity) -> Estimate:
        if quantity.name not in self._predicted:
            self._predicted[quantity.name] = Estimate(*self._predict(quantity))
        return self._predicted[quantity.name]

    def _predict(self, quantity: SoilQuantity) -> Array:
        surfaces, xy = self._surfaces, self.cells.xy
        if quantity.name not in surfaces.fitted:
            return np.full((2, len(xy)), np.nan)
        rows = surfaces.fitted[quantity.name].predict(xy, self.covariates, quantity in surfaces.with_variance)
        if quantity in surfaces.station_reach:
            rows[:, surfaces.station_reach[quantity].excludes(xy, self.no_log)] = np.nan
        elif quantity.needs_log:
            rows[:, self.no_log] = np.nan
        return rows

    @cached_property
    def _effects(self) -> SiteEffects:
        sites = self._surfaces.sites
        return SiteEffects(self.soil, sites.hazard.at(self.cells), sites.method, sites.reductions)

    def _amplification(self, name: str) -> Array:
        """Between the levels of hazard, linear in the logarithms."""
        levels, lg_pga = self._surfaces.levels, np.log10(self._effects.hazard.rock_pga)
        lg_amplification = np.where(np.isnan(lg_pga), np.nan, 0.0)
        for level, is_this_level in zip(levels, np.eye(len(levels))):
            weight = np.interp(lg_pga, np.log10(levels), is_this_level)
            if (weight > 1e-5).any():
                lg_amplification += weight * self.soil(amplification_at(name, level)).mean
        return 10**lg_amplification

    def _f0(self) -> Array:
        # It soars where soil thins out, and a smooth surface would carry that on to thousands of hertz.
        seen = self._surfaces.known[F0].values
        f0 = 10 ** np.clip(self.soil(F0).mean, seen.min(), seen.max())
        return np.where(self._surfaces.outcrops.hold(self.cells.xy), np.nan, f0)

    def _rock_depth(self) -> Array:
        """The cell of a log that stops in soil is never shallower than that log, wherever in it the log stands."""
        known, grid = self._surfaces.known[ROCK_DEPTH], self._surfaces.grid
        root = np.maximum(self.soil(ROCK_DEPTH).mean, 0)
        if known.is_bound.any():
            cells, of_logs = grid.cell_numbers(self.cells.xy), grid.cell_numbers(known.xy[known.is_bound])
            place = np.minimum(np.searchsorted(cells, of_logs), len(cells) - 1)
            here = cells[place] == of_logs
            with np.errstate(invalid="ignore"):  # an empty cell stays empty
                np.maximum.at(root, place[here], known.values[known.is_bound][here])
        return root**2

    def __getitem__(self, name: str) -> Array:
        if name in AMPLIFICATIONS:
            return self._amplification(name)
        if name == "f0":
            return self._f0()
        if name == "rock_depth":
            return self._rock_depth()
        if name == "vs30":
            return 10 ** self.soil(VS30).mean
        return getattr(self._effects, name)

    def release(self) -> None:
        """Free the arrays now: they sit in a reference cycle, which the collector is slow to visit."""
        self.__dict__.clear()
