"""The formulas applied to soil and hazard. Boreholes and map cells go through this same code."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from ..arrays import Array
from ..geo.sources import Sources
from ..options.declared import Options
from ..seismic import coefficients, increments
from ..seismic.coefficients import Reduction
from ..seismic.hazard import intensity_to_acceleration
from ..survey.parameter_tables import read_reduction
from .hazard import Hazard

Reductions = tuple[Reduction, Reduction]


def reductions(options: Options, sources: Sources) -> Reductions:
    if not options.k_table:
        return coefficients.NEHRP_KA, coefficients.NEHRP_KV
    grids = read_reduction(Path(options.k_table))
    sources.note("k_table", options.k_table)
    return Reduction(*map(np.array, grids["ka"])), Reduction(*map(np.array, grids["kv"]))


class SiteEffects:
    """Each quantity is computed when first asked for, so a map that nobody wants costs nothing.

    `soil` gives the rows (value, variance) of a soil quantity by name: `rigidity` as its logarithm,
    `delta_i_direct`, `groundwater`.
    """

    def __init__(self, soil: Callable[[str], Array], hazard: Hazard, options: Options, k: Reductions) -> None:
        self.soil, self.hazard, self.options, self._k = soil, hazard, options, k
        self.osr_intensity = hazard.osr_intensity
        self._where_hazard = 0 * hazard.osr_intensity  # NaN where there is none
        self._design_factor = 2 / 3 if options.two_thirds else 1.0

    @cached_property
    def rigidity(self) -> Array:
        return 10 ** self.soil("rigidity")[0]

    @cached_property
    def rigidity_lg_std(self) -> Array:
        return np.sqrt(self.soil("rigidity")[1])

    @property
    def ss(self) -> Array:
        return self.hazard.ss * self.options.importance

    @property
    def s1(self) -> Array:
        return self.hazard.s1 * self.options.importance

    @cached_property
    def ka(self) -> Array:
        return 1 + self._where_hazard if self.options.linear else self._k[0].at(self.rigidity, self.hazard.ss)

    @cached_property
    def kv(self) -> Array:
        return 1 + self._where_hazard if self.options.linear else self._k[1].at(self.rigidity, self.hazard.s1)

    @cached_property
    def fa(self) -> Array:
        weak = coefficients.fa(self.rigidity, self.options.fa_intercept, self.options.fa_slope)
        return weak * self.ka + self._where_hazard

    @cached_property
    def fv(self) -> Array:
        weak = coefficients.fv(self.rigidity, self.options.fv_intercept, self.options.fv_slope)
        return weak * self.kv + self._where_hazard

    @cached_property
    def sa_short(self) -> Array:
        return self.ss * self.fa * self._design_factor

    @cached_property
    def sa_1s(self) -> Array:
        return self.s1 * self.fv * self._design_factor

    @cached_property
    def pga(self) -> Array:
        return 0.4 * self.sa_short

    @cached_property
    def _dry_increment(self) -> Array:
        return increments.delta_i_rigidity(self.rigidity, self.options.reference_rigidity)

    @cached_property
    def delta_i_rigidity(self) -> Array:
        if not self.options.groundwater:
            return self._dry_increment
        return self._dry_increment + np.clip(self.soil("groundwater")[0], 0, self.options.groundwater_k)

    @cached_property
    def delta_i_impedance(self) -> Array:
        options = self.options
        return increments.delta_i_impedance(self.rigidity, options.reference_rigidity, options.bedrock_rigidity)

    @property
    def delta_i_direct(self) -> Array:
        return self.soil("delta_i_direct")[0]

    @property
    def delta_i(self) -> Array:
        return getattr(self, f"delta_i_{self.options.method}")

    @cached_property
    def above_osr(self) -> Array:
        """Site intensity less OSR intensity. The direct increment counts from rock, a point below OSR."""
        return self.delta_i - (self.options.method == "direct") + self._where_hazard

    @cached_property
    def intensity(self) -> Array:
        return self.osr_intensity + self.above_osr

    @cached_property
    def pga_sp14(self) -> Array:
        return intensity_to_acceleration(self.intensity, "sp14") * self.options.importance

    @cached_property
    def delta_i_std(self) -> Array:
        options = self.options
        if options.method == "direct":
            return np.sqrt(self.soil("delta_i_direct")[1])
        if options.method == "impedance":  # to first order in lg R
            return np.log2(10) * self.rigidity / (options.bedrock_rigidity + self.rigidity) * self.rigidity_lg_std
        dry = increments.RIGIDITY_FACTOR * self.rigidity_lg_std
        return np.sqrt(dry**2 + self.soil("groundwater")[1]) if options.groundwater else dry

    @cached_property
    def p_higher_class(self) -> Array:
        options = self.options
        if options.method != "impedance":
            return ndtr((self.above_osr - 0.5) / np.maximum(self.delta_i_std, 1e-12))
        # The rigidity at which the increment is half a point; by default there is none so low.
        threshold = (options.bedrock_rigidity + options.reference_rigidity) / np.sqrt(2) - options.bedrock_rigidity
        margin = (np.log10(threshold) if threshold > 0 else -np.inf) - self.soil("rigidity")[0]
        return ndtr(margin / np.maximum(self.rigidity_lg_std, 1e-12)) + self._where_hazard

    @property
    def rigidity_out_of_range(self) -> Array:
        least, greatest = coefficients.FITTED_RIGIDITY
        return (self.rigidity < least - 1e-9) | (self.rigidity > greatest + 1e-9)

    @property
    def increment_out_of_range(self) -> Array:
        return np.abs(self._dry_increment) >= 1

    @property
    def ground_failure(self) -> Array:
        return (self.rigidity < 350) & (self.osr_intensity - 1 >= 8 - 1e-6)


CAUTIONS = ("rigidity_out_of_range", "increment_out_of_range", "ground_failure")
