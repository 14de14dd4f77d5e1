"""The soil's fitted surfaces, and every map's values in one block of cells."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback, Text
from ..interpolate.drift import Covariate
from ..interpolate.surface import Surface, fit_surface
from .effects import SiteEffects
from .grid import nearest
from .maps import AMPLIFICATIONS, MAPS
from .options import Options
from .overlay import RasterOverlay
from .places import Places
from .points import Points
from .sources import Sources, label

LITTLE_SKILL = 0.15  # a map that removes less of the plain mean's error than this is little better than it
_OWN_SURFACE = ("vs30", "f0", *AMPLIFICATIONS)
_LOGARITHMIC = ("rigidity", *_OWN_SURFACE)
_WITH_VARIANCE = {"rigidity_lg_std", "delta_i_std", "p_higher_class"}
_MOST_CLASSES = 40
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


def title(surface: str) -> Text:
    extra = {"delta_i_direct": MAPS["delta_i"].title, "groundwater": Text("Groundwater term", "Поправка за воду")}
    return extra[surface] if surface in extra else MAPS[surface].title


class _CovariateRaster:
    def __init__(self, source: Any, sources: Sources, places: Places) -> None:
        raster = sources.raster("covariate", source)
        if raster is None:
            raise InputError(f"--covariate {label(source)}: not a raster.")
        self.overlay = RasterOverlay(raster, source, sources, places.crs)
        held = self.overlay.at(places, smooth=False)
        levels, counts = np.unique(held[np.isfinite(held)], return_counts=True)
        if not len(levels):
            raise InputError(f"--covariate {label(source)}: does not overlap any borehole.")
        # A few whole numbers, each met repeatedly, may be codes; those must not be blended.
        self.may_be_classes = bool(np.all(levels % 1 == 0) and len(levels) <= _MOST_CLASSES and counts.mean() >= 3)
        if (missing := len(held) - counts.sum()) > 0:
            sources.feedback.warn(
                Text(
                    "{name} has no value at {count} boreholes; its average effect was assumed there.",
                    "В растре {name} нет значений для скважин ({count}); для них принято среднее влияние.",
                ).format(name=self.overlay.name, count=missing)
            )

    def at(self, places: Places) -> Array:
        return self.overlay.at(places, smooth=not self.may_be_classes)


class Surfaces:
    """Fits only what the wanted maps need. `rigidity` is always fitted, since it scores the run."""

    def __init__(self, points: Points, wanted: Collection[str], options: Options, sources: Sources) -> None:
        self.points, self.options = points, options
        if options.covariate and options.interpolator == "idw":
            raise InputError("--covariate works with kriging, not with --interpolator idw.")
        self.covariates = [_CovariateRaster(source, sources, points.places) for source in options.covariate]
        at_boreholes = [covariate.at(points.places) for covariate in self.covariates]
        self.main = "delta_i_direct" if options.method == "direct" else "rigidity"
        names = ["rigidity", self.main, *(name for name in _OWN_SURFACE if name in wanted)]
        names += ["groundwater"] * (options.groundwater and options.method == "rigidity")
        names = list(dict.fromkeys(names))
        self.with_variance = set(names) - set(_OWN_SURFACE) if _WITH_VARIANCE & set(wanted) else set()
        mapped = ~points.flagged("too_shallow")
        self.fitted: dict[str, Surface] = {}
        sources.feedback.stage(Text("Fitting the surfaces", "Подбор поверхностей"), 0.2, 0.3)
        for done, name in enumerate(names):
            values = points.values[name]
            known = mapped & np.isfinite(values)
            if not known.any():
                raise InputError(
                    f"No borehole can be mapped for {name}: those with logs are shallower than --min-depth."
                )
            self.fitted[name] = fit_surface(
                points.places.xy[known],
                np.log10(values[known]) if name in _LOGARITHMIC else values[known],
                [
                    Covariate(c.overlay.name, at[known], c.may_be_classes)
                    for c, at in zip(self.covariates, at_boreholes)
                ],
                options.interpolator,
                options.exact,
                sources.feedback.check,
            )
            self._comment(name, sources.feedback)
            sources.feedback.advance((done + 1) / len(names))
        logged = mapped & ~points.flagged("no_log")
        self._resonant = ~points.flagged("no_resonance")[logged]
        self._logs = None if self._resonant.all() else cKDTree(points.places.xy[logged])

    def resonates(self, xy: Array) -> Array:
        """False where the nearest log has no resonance: soil's frequency must not be painted over rock."""
        return np.ones(len(xy), bool) if self._logs is None else self._resonant[nearest(self._logs, xy)[1]]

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
        if name != self.main or not self.covariates:
            return
        used = [f"{each['name']} ({each['form']})" for each in surface.covariates if each["used"]]
        before = surface.without_drift.validation if surface.without_drift else None
        if used and before and scores:
            helped = Text("helped", "помогли") if scores.rmse < before.rmse else Text("did not help", "не помогли")
            feedback.warn(
                Text(
                    "Covariates {names} {helped}: the error at unseen boreholes went from {before:.3f} to {after:.3f}.",
                    "Ковариаты {names} {helped}: ошибка на контрольных скважинах была {before:.3f}, стала {after:.3f}.",
                ).format(names=", ".join(used), helped=helped, before=before.rmse, after=scores.rmse)
            )
        for index, covariate in enumerate(self.covariates):
            if index not in (term.covariate for term in surface.terms):
                text = Text(
                    "Covariate {name} did not help, and was left out.", "Ковариата {name} не помогла и не учтена."
                )
                feedback.warn(text.format(name=covariate.overlay.name))


class CellValues:
    """Any map's values at the cells of one block, each computed once."""

    def __init__(self, surfaces: Surfaces, cells: Places) -> None:
        self._surfaces, self._cells = surfaces, cells
        self._predicted: dict[str, Array] = {}

    @cached_property
    def _covariates(self) -> list[Array]:
        return [covariate.at(self._cells) for covariate in self._surfaces.covariates]

    def _soil(self, name: str) -> Array:
        if name not in self._predicted:
            surface = self._surfaces.fitted[name]
            covariates = self._covariates if surface.terms else []
            self._predicted[name] = surface.predict(self._cells.xy, covariates, name in self._surfaces.with_variance)
        return self._predicted[name]

    @cached_property
    def _effects(self) -> SiteEffects:
        points = self._surfaces.points
        return SiteEffects(self._soil, points.hazard.at(self._cells), self._surfaces.options, points.k)

    def __getitem__(self, name: str) -> Array:
        if name not in _OWN_SURFACE:
            return getattr(self._effects, name)
        values = 10 ** self._soil(name)[0]
        return np.where(self._surfaces.resonates(self._cells.xy), values, np.nan) if name == "f0" else values

    def release(self) -> None:
        """Free the arrays now: they sit in a reference cycle, which the collector is slow to visit."""
        self.__dict__.clear()
