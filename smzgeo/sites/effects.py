"""The formulas applied to soil and hazard. Boreholes and map cells go through this same code."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..geo.sources import Sources
from ..options.groups.method import MethodOptions
from ..seismic import coefficients
from ..seismic.codes.code import Ground
from ..seismic.coefficients import Reduction
from ..seismic.hazard import PGA_OVER_PLATEAU, intensity_to_acceleration
from ..seismic.increments import delta_i_rigidity
from ..survey.parameter_tables import read_reduction
from .hazard import Hazard
from .methods.base import RIGIDITY, IncrementMethod, Soil

_SOFT_RIGIDITY = 350.0  # t/(m²·s)
_DESTRUCTIVE_ROCK_INTENSITY = 8.0


class Reductions(NamedTuple):
    """How strong shaking lowers Fa and Fv."""

    ka: Reduction
    kv: Reduction


def read_reductions(options: MethodOptions, sources: Sources) -> Reductions:
    if not options.k_table:
        return Reductions(coefficients.NEHRP_KA, coefficients.NEHRP_KV)
    grids = read_reduction(Path(options.k_table))
    sources.note("k_table", options.k_table)
    return Reductions(Reduction(*map(np.array, grids["ka"])), Reduction(*map(np.array, grids["kv"])))


class SiteEffects:
    """Each quantity is computed when first asked for, so a map that nobody wants costs nothing."""

    def __init__(self, soil: Soil, hazard: Hazard, method: IncrementMethod, reductions: Reductions) -> None:
        self.soil, self.hazard, self.method, self.options = soil, hazard, method, method.options
        self.osr_intensity = hazard.osr_intensity
        self._reductions = reductions
        self._design_factor = 2 / 3 if self.options.two_thirds else 1.0

    def _where_hazard_is_known(self, values: Array) -> Array:
        return np.where(np.isnan(self.osr_intensity), np.nan, values)

    @cached_property
    def rigidity(self) -> Array:
        return 10 ** self.soil(RIGIDITY).mean

    @cached_property
    def rigidity_lg_std(self) -> Array:
        return np.sqrt(self.soil(RIGIDITY).variance)

    @property
    def ss(self) -> Array:
        return self.hazard.ss * self.options.importance

    @property
    def s1(self) -> Array:
        return self.hazard.s1 * self.options.importance

    @cached_property
    def ka(self) -> Array:
        if self.options.linear:
            return self._where_hazard_is_known(1.0)
        return self._reductions.ka.at(self.rigidity, self.hazard.ss)

    @cached_property
    def kv(self) -> Array:
        if self.options.linear:
            return self._where_hazard_is_known(1.0)
        return self._reductions.kv.at(self.rigidity, self.hazard.s1)

    @cached_property
    def fa(self) -> Array:
        weak_motion = coefficients.fa(self.rigidity, self.options.fa_intercept, self.options.fa_slope)
        return self._where_hazard_is_known(weak_motion * self.ka)

    @cached_property
    def fv(self) -> Array:
        weak_motion = coefficients.fv(self.rigidity, self.options.fv_intercept, self.options.fv_slope)
        return self._where_hazard_is_known(weak_motion * self.kv)

    @cached_property
    def sa_short(self) -> Array:
        return self.ss * self.fa * self._design_factor

    @cached_property
    def sa_1s(self) -> Array:
        return self.s1 * self.fv * self._design_factor

    @cached_property
    def pga(self) -> Array:
        return PGA_OVER_PLATEAU * self.sa_short

    @cached_property
    def delta_i(self) -> Array:
        return self.method.increment(self.soil)

    @cached_property
    def delta_i_std(self) -> Array:
        return self.method.increment_std(self.soil)

    @cached_property
    def above_osr(self) -> Array:
        """Site intensity less OSR intensity."""
        return self._where_hazard_is_known(self.delta_i + self.method.reference_offset)

    @cached_property
    def intensity(self) -> Array:
        return self.osr_intensity + self.above_osr

    @cached_property
    def pga_sp14(self) -> Array:
        return intensity_to_acceleration(self.intensity, "sp14") * self.options.importance

    @cached_property
    def p_higher_class(self) -> Array:
        return self._where_hazard_is_known(self.method.chance_of_higher_class(self.soil))

    def ground(self, vs30: Array, shallow: Array) -> Ground:
        hazard = self.hazard
        return Ground(hazard.ss, hazard.s1, self.intensity, self.sa_short, self.sa_1s, self.rigidity, vs30, shallow)

    @property
    def rigidity_out_of_range(self) -> Array:
        least, greatest = coefficients.FITTED_RIGIDITY
        return (self.rigidity < least - 1e-9) | (self.rigidity > greatest + 1e-9)

    @property
    def increment_out_of_range(self) -> Array:
        return np.abs(delta_i_rigidity(self.rigidity, self.options.reference_rigidity)) >= 1

    @property
    def ground_failure(self) -> Array:
        rock_intensity = self.osr_intensity - 1
        return (self.rigidity < _SOFT_RIGIDITY) & (rock_intensity >= _DESTRUCTIVE_ROCK_INTENSITY - 1e-6)


CAUTIONS = ("rigidity_out_of_range", "increment_out_of_range", "ground_failure")
