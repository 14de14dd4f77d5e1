"""The soil's fitted surfaces, and every map's values in one block of cells."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback, Text
from ..geo.places import Places
from ..geo.sources import Sources
from ..interpolate.surface import Surface, fit_surface
from ..interpolate.validation import Validation
from ..options.declared import Options
from ..options.maps import AMPLIFICATIONS, MAPS
from ..seismic import increments
from ..sites.amplification import hazard_levels
from ..sites.borehole_values import Points
from ..sites.effects import SiteEffects
from .covariates import CovariateRaster, tell_whether_they_helped
from .grid import Coverage
from .log_reach import LogReach

LITTLE_SKILL = 0.15  # a map that removes less of the plain mean's error than this is little better than it
_WITH_VARIANCE = {"rigidity_lg_std", "delta_i_std", "p_higher_class"}
FLAT_REASONS = {
    "few": Text("there are too few boreholes to fit a surface", "скважин слишком мало, чтобы построить поверхность"),
    "equal": Text(
        "all boreholes have the same value, so its uncertainty cannot be estimated either",
        "во всех скважинах одно значение, поэтому нельзя оценить и погрешность",
    ),
    "uncorrelated": Text(
        "neighbouring boreholes are no more alike than distant ones", "соседние скважины похожи не больше, чем далёкие"
    ),
}


def _at_level(name: str, rock_pga: float) -> str:
    return f"{name} @ {rock_pga:.6g} g"


def title(surface: str) -> Text:
    name, at, level = surface.partition(" @ ")
    extra = {"delta_i_direct": MAPS["delta_i"].title, "groundwater": Text("Groundwater term", "Поправка за воду")}
    return Text(*(text + f", {level}" * bool(at) for text in (extra[name] if name in extra else MAPS[name].title)))


class Surfaces:
    """Fits only what the wanted maps need. `rigidity` is always fitted, since it scores the run."""

    def __init__(
        self, points: Points, wanted: Collection[str], coverage: Coverage, options: Options, sources: Sources
    ) -> None:
        self.points, self.options, feedback = points, options, sources.feedback
        given = [*((each, False) for each in options.covariate), *((each, True) for each in options.covariate_classes)]
        if given and options.interpolator == "idw":
            raise InputError("--covariate works with kriging, not with --interpolator idw.")
        self.covariates = [CovariateRaster(source, classes, sources, points.places) for source, classes in given]
        self.main = "delta_i_direct" if options.method == "direct" else "rigidity"
        self.wet = options.groundwater and options.method == "rigidity"
        quantities = {"rigidity": np.log10(points.values["rigidity"])}
        if self.wet or self.main != "rigidity":
            second = "groundwater" if self.wet else self.main
            quantities[second] = points.values[second]
        self.with_variance = set(quantities) if _WITH_VARIANCE & set(wanted) else set()
        quantities.update({name: np.log10(points.values[name]) for name in ("vs30", "f0") if name in wanted})
        self.levels = np.empty(0)
        if points.amplification and set(AMPLIFICATIONS) & set(wanted):
            # Soil alone is interpolated here too: every borehole is shaken at each level of hazard on the map.
            self.levels = hazard_levels(
                np.concatenate([points.hazard.at(each).rock_pga for each in (coverage.sample(), points.places)])
            )
            for number, level in enumerate(self.levels):
                start, end = 0.15 + 0.05 * np.array([number, number + 1]) / len(self.levels)
                feedback.stage(Text("Strong motion", "Сильные воздействия"), start, end)
                table = zip(AMPLIFICATIONS, np.log10(points.amplification.at_level(level)))
                quantities.update({_at_level(name, level): values for name, values in table if name in wanted})
        self.fitted: dict[str, Surface] = {}
        feedback.stage(Text("Fitting the surfaces", "Подбор поверхностей"), 0.2, 0.3)
        for done, (name, values) in enumerate(quantities.items(), start=1):
            known = points.mapped & np.isfinite(values)
            covariates = [raster.at_boreholes(known) for raster in self.covariates]
            self.fitted[name] = fit_surface(
                points.places.xy[known], values[known], covariates, options.interpolator, options.exact, feedback.check
            )
            self._comment(name, feedback)
            feedback.advance(done / len(quantities))
        self.logs = LogReach(points)

    @property
    def leading(self) -> Surface:
        """The surface that the intensity rests on."""
        return self.fitted[self.main]

    @cached_property
    def in_points(self) -> Validation | None:
        """The leave-one-out results in intensity points. Their `std` is not converted."""
        options = self.options
        scores = self.leading.validation
        water = self.fitted["groundwater"].validation if self.wet else None
        if scores is None or options.method == "direct":
            return scores or water

        def increment(lg: Array) -> Array:
            if options.method == "rigidity":
                return increments.delta_i_rigidity(10**lg, options.reference_rigidity)
            return increments.delta_i_impedance(10**lg, options.reference_rigidity, options.bedrock_rigidity)

        # Both surfaces rest on the same boreholes, so their results line up.
        observed, predicted, by_mean = (
            increment(getattr(scores, name)) + getattr(water, name, 0) for name in ("observed", "predicted", "by_mean")
        )
        return scores._replace(observed=observed, predicted=predicted, by_mean=by_mean)

    def _comment(self, name: str, feedback: Feedback) -> None:
        surface = self.fitted[name]
        scores = surface.validation
        if surface.flat:
            text = Text("{title}: the map is flat, because {why}.", "{title}: карта постоянна, так как {why}.")
            feedback.warn(text.format(title=title(name), why=FLAT_REASONS[surface.flat]))
        elif scores and scores.skill < LITTLE_SKILL:
            feedback.warn(
                Text(
                    "{title}: the map is little better than the plain mean of the boreholes (error {own:.3f} "
                    "against {mean:.3f}).",
                    "{title}: карта немногим точнее простого среднего по скважинам (ошибка {own:.3f} против "
                    "{mean:.3f}).",
                ).format(title=title(name), own=scores.rmse, mean=scores.rmse_of_mean)
            )
        if name == self.main:
            tell_whether_they_helped(self.covariates, surface, feedback)


class CellValues:
    """Any map's values at the cells of one block, each computed once."""

    def __init__(self, surfaces: Surfaces, cells: Places) -> None:
        self._surfaces, self._cells = surfaces, cells
        self._predicted: dict[str, Array] = {}

    @cached_property
    def _covariates(self) -> list[Array]:
        return [covariate.at(self._cells) for covariate in self._surfaces.covariates]

    @cached_property
    def no_log(self) -> Array:
        return self._surfaces.logs.excludes(self._cells.xy)

    def _soil(self, name: str) -> Array:
        if name not in self._predicted:
            surface = self._surfaces.fitted[name]
            covariates = self._covariates if surface.terms else []
            self._predicted[name] = surface.predict(self._cells.xy, covariates, name in self._surfaces.with_variance)
            if name not in ("rigidity", "vs30", "groundwater"):  # the rest come from layered logs alone
                self._predicted[name][:, self.no_log] = np.nan
        return self._predicted[name]

    @cached_property
    def _effects(self) -> SiteEffects:
        points = self._surfaces.points
        return SiteEffects(self._soil, points.hazard.at(self._cells), self._surfaces.options, points.k)

    def _amplification(self, name: str) -> Array:
        """Between the levels of hazard, linear in the logarithms."""
        levels, lg_pga = self._surfaces.levels, np.log10(self._effects.hazard.rock_pga)
        total = 0 * lg_pga
        for level, unit in zip(levels, np.eye(len(levels))):
            if ((weight := np.interp(lg_pga, np.log10(levels), unit)) > 1e-5).any():
                total += weight * self._soil(_at_level(name, level))[0]
        return 10**total

    def __getitem__(self, name: str) -> Array:
        if name in AMPLIFICATIONS:
            return self._amplification(name)
        if name == "f0":
            # It soars where soil thins out, and a smooth surface would carry that on to thousands of hertz.
            seen = self._surfaces.fitted[name].values
            lg = np.clip(self._soil(name)[0], seen.min(), seen.max())
            return np.where(self._surfaces.logs.resonates(self._cells.xy), 10**lg, np.nan)
        return 10 ** self._soil(name)[0] if name == "vs30" else getattr(self._effects, name)

    def release(self) -> None:
        """Free the arrays now: they sit in a reference cycle, which the collector is slow to visit."""
        self.__dict__.clear()
