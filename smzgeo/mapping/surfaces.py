"""The soil's fitted surfaces, and every map's values in one block of cells."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..geo.places import Places
from ..geo.sources import Sources
from ..interpolate.surface import Surface, fit_surface
from ..interpolate.validation import Validation
from ..language import Text
from ..options.declared import Options
from ..options.maps import AMPLIFICATIONS, MAPS
from ..sites.amplification import hazard_levels
from ..sites.borehole_values import BoreholeValues
from ..sites.effects import SiteEffects
from ..sites.methods.base import RIGIDITY, Estimate, SoilQuantity
from .covariates import CovariateRaster, tell_whether_they_helped
from .grid import Coverage
from .log_reach import LogReach

LITTLE_SKILL = 0.15  # a map that removes less of the plain mean's error than this is little better than it
_WITH_VARIANCE = {"rigidity_lg_std", "delta_i_std", "p_higher_class"}
FLAT_REASONS = {
    "few": Text("there are too few boreholes to fit a surface"),
    "equal": Text("all boreholes have the same value, so its uncertainty cannot be estimated either"),
    "uncorrelated": Text("neighbouring boreholes are no more alike than distant ones"),
}


VS30 = SoilQuantity("vs30", MAPS["vs30"].title, logarithmic=True)
F0 = SoilQuantity("f0", MAPS["f0"].title, logarithmic=True, needs_log=True)


def _amplification_at(name: str, rock_pga: float) -> SoilQuantity:
    title = Text("{title}, {pga:.6g} g", title=MAPS[name].title, pga=rock_pga)
    return SoilQuantity(f"{name} @ {rock_pga:.6g} g", title, logarithmic=True, needs_log=True)


class Surfaces:
    """Fits only what the wanted maps need. `rigidity` is always fitted, since it scores the run."""

    def __init__(
        self, sites: BoreholeValues, wanted: Collection[str], coverage: Coverage, options: Options, sources: Sources
    ) -> None:
        self.sites, self.options, feedback = sites, options, sources.feedback
        given = [*((each, False) for each in options.covariate), *((each, True) for each in options.covariate_classes)]
        if given and options.interpolator == "idw":
            raise InputError(Text("{--covariate} works with kriging, not with {--interpolator:idw}."))
        self.covariates = [CovariateRaster(source, classes, sources, sites.places) for source, classes in given]
        self.method = sites.method
        quantities = {each: sites.values[each.name] for each in (RIGIDITY, *self.method.quantities)}
        self.with_variance = set(quantities) if _WITH_VARIANCE & set(wanted) else set()
        quantities.update({each: sites.values[each.name] for each in (VS30, F0) if each.name in wanted})
        self.levels = np.empty(0)
        if sites.amplification and set(AMPLIFICATIONS) & set(wanted):
            # Soil alone is interpolated here too: every borehole is shaken at each level of hazard on the map.
            self.levels = hazard_levels(
                np.concatenate([sites.hazard.at(each).rock_pga for each in (coverage.sample(), sites.places)])
            )
            for number, level in enumerate(self.levels):
                start, end = 0.15 + 0.05 * np.array([number, number + 1]) / len(self.levels)
                feedback.stage(Text("Strong motion"), start, end)
                table = zip(AMPLIFICATIONS, sites.amplification.at_level(level))
                quantities.update({_amplification_at(name, level): values for name, values in table if name in wanted})
        self.quantities = list(quantities)
        self.fitted: dict[str, Surface] = {}
        feedback.stage(Text("Fitting the surfaces"), 0.2, 0.3)
        for done, (quantity, values) in enumerate(quantities.items(), start=1):
            values = np.log10(values) if quantity.logarithmic else values
            known = sites.mapped & np.isfinite(values)
            covariates = [raster.at_boreholes(known) for raster in self.covariates]
            self.fitted[quantity.name] = fit_surface(
                sites.places.xy[known], values[known], covariates, options.interpolator, options.exact, feedback.check
            )
            self._comment(quantity, feedback)
            feedback.advance(done / len(quantities))
        self.logs = LogReach(sites)

    @property
    def leading(self) -> Surface:
        """The surface that the intensity rests on."""
        return self.fitted[self.method.quantities[0].name]

    @cached_property
    def in_points(self) -> Validation | None:
        """The leave-one-out results in intensity points. Their `std` is not converted."""
        scores = {each: found for each in self.method.quantities if (found := self.fitted[each.name].validation)}
        if not scores:
            return None
        first = next(iter(scores.values()))

        def increment(pick: Callable[[Validation], Array]) -> Array:
            # The surfaces rest on the same boreholes, so their results line up. One with no score is a constant.
            def soil(quantity: SoilQuantity) -> Estimate:
                mean = pick(scores[quantity]) if quantity in scores else self.fitted[quantity.name].values.mean()
                return Estimate(mean, 0.0)

            return self.method.increment(soil)

        return first._replace(
            observed=increment(lambda each: each.observed),
            predicted=increment(lambda each: each.predicted),
            by_mean=increment(lambda each: each.by_mean),
        )

    def _comment(self, quantity: SoilQuantity, feedback: Feedback) -> None:
        surface = self.fitted[quantity.name]
        scores = surface.validation
        if surface.flat:
            text = Text("{title}: the map is flat, because {why}.")
            feedback.warn(text.format(title=quantity.title, why=FLAT_REASONS[surface.flat]))
        elif scores and scores.skill < LITTLE_SKILL:
            feedback.warn(
                Text(
                    "{title}: the map is little better than the plain mean of the boreholes (error {own:.3f} against "
                    "{mean:.3f})."
                ).format(title=quantity.title, own=scores.rmse, mean=scores.rmse_of_mean)
            )
        if surface is self.fitted.get(self.method.quantities[0].name):
            tell_whether_they_helped(self.covariates, surface, feedback)


class CellValues:
    """Any map's values at the cells of one block, each computed once."""

    def __init__(self, surfaces: Surfaces, cells: Places) -> None:
        self._surfaces, self._cells = surfaces, cells
        self._predicted: dict[str, Estimate] = {}

    @cached_property
    def _covariates(self) -> list[Array]:
        return [covariate.at(self._cells) for covariate in self._surfaces.covariates]

    @cached_property
    def no_log(self) -> Array:
        return self._surfaces.logs.excludes(self._cells.xy)

    def _soil(self, quantity: SoilQuantity) -> Estimate:
        if quantity.name not in self._predicted:
            surface = self._surfaces.fitted[quantity.name]
            covariates = self._covariates if surface.terms else []
            rows = surface.predict(self._cells.xy, covariates, quantity in self._surfaces.with_variance)
            if quantity.needs_log:
                rows[:, self.no_log] = np.nan
            self._predicted[quantity.name] = Estimate(*rows)
        return self._predicted[quantity.name]

    @cached_property
    def _effects(self) -> SiteEffects:
        sites = self._surfaces.sites
        return SiteEffects(self._soil, sites.hazard.at(self._cells), sites.method, sites.reductions)

    def _amplification(self, name: str) -> Array:
        """Between the levels of hazard, linear in the logarithms."""
        levels, lg_pga = self._surfaces.levels, np.log10(self._effects.hazard.rock_pga)
        total = 0 * lg_pga
        for level, unit in zip(levels, np.eye(len(levels))):
            if ((weight := np.interp(lg_pga, np.log10(levels), unit)) > 1e-5).any():
                total += weight * self._soil(_amplification_at(name, level)).mean
        return 10**total

    def __getitem__(self, name: str) -> Array:
        if name in AMPLIFICATIONS:
            return self._amplification(name)
        if name == "f0":
            # It soars where soil thins out, and a smooth surface would carry that on to thousands of hertz.
            seen = self._surfaces.fitted[name].values
            lg = np.clip(self._soil(F0).mean, seen.min(), seen.max())
            return np.where(self._surfaces.logs.resonates(self._cells.xy), 10**lg, np.nan)
        return 10 ** self._soil(VS30).mean if name == "vs30" else getattr(self._effects, name)

    def release(self) -> None:
        """Free the arrays now: they sit in a reference cycle, which the collector is slow to visit."""
        self.__dict__.clear()
