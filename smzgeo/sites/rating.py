"""Each borehole's values and load, from its own soil and the hazard at it. Nothing here needs its place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, floats
from ..feedback import Feedback
from ..language import Text
from ..options.groups.method import MethodOptions
from ..seismic.codes.code import Code
from ..seismic.hazard import whole_points
from ..seismic.increments import delta_i_rigidity
from ..seismic.loads import Load, Loads
from .boreholes import Borehole
from .design import remarks
from .effects import CAUTIONS, Reductions, SiteEffects
from .hazard import Hazard
from .methods import all_methods, method_named
from .methods.base import Estimate, Soil, SoilQuantity
from .methods.rigidity import GROUNDWATER
from .soil_values import soil_values

_EFFECTS = (
    *("osr_intensity", "ss", "s1", "fa", "fv", "ka", "kv"),
    *("delta_i", "intensity", "pga", "sa_short", "sa_1s", "pga_sp14"),
)


def has_velocities(boreholes: Sequence[Borehole]) -> bool:
    return any(each.profile or {"vs30", "rigidity"} & set(each.given) for each in boreholes)


def _exactly_known(values: dict[str, Array]) -> Soil:
    def soil(quantity: SoilQuantity) -> Estimate:
        known = values[quantity.name]
        return Estimate(np.log10(known) if quantity.logarithmic else known, np.zeros(len(known)))

    return soil


class Rating:
    """What it assumes is flagged on the boreholes."""

    def __init__(
        self,
        boreholes: list[Borehole],
        hazard: Hazard,
        code: Code,
        reductions: Reductions,
        options: MethodOptions,
        feedback: Feedback,
    ) -> None:
        self.boreholes, self.hazard, self.code, self._options = boreholes, hazard, code, options
        self.method, methods = method_named(options.method, options), all_methods(options)
        self.method.check(boreholes, feedback)
        self.values = values = soil_values(boreholes, options, feedback)
        for each in methods:
            values.update(each.at_boreholes(boreholes, values, feedback))
        soil = _exactly_known(values)
        values.update({each.column: each.increment(soil) for each in methods})
        self.methods = [each for each in methods if np.isfinite(values[each.column]).any()]
        self.effects = SiteEffects(soil, hazard, self.method, reductions)
        values.update({name: getattr(self.effects, name) for name in _EFFECTS})
        values["water_depth"] = floats([each.given.get("water_depth", np.nan) for each in boreholes])
        values["intensity_with_water"] = self._with_water()

        self.ground = self.effects.ground(values["vs30"], floats([code.shallow_in(each.profile) for each in boreholes]))
        self.loads = code.loads(self.ground)
        values.update(pga_adopted=self.loads.pga, site_class=self.loads.rank + 1)
        self.flag("no_resonance", np.isnan(values["f0"]) & np.isfinite(values["depth"]))
        if options.groundwater and not self.method.has_water_term:
            text = Text("{--groundwater} changes only the rigidity increment, so not the intensity by this method.")
            feedback.warn(text)

    def _with_water(self) -> Array:
        """By rigidity with the groundwater term, where a water table is logged and the run does not count it."""
        values = self.values
        dry = values["osr_intensity"] + delta_i_rigidity(values["rigidity"], self._options.reference_rigidity)
        is_left_out = self.code.by_intensity and GROUNDWATER not in self.method.quantities
        return np.where(np.isfinite(values["water_depth"]) & is_left_out, dry + values[GROUNDWATER.name], np.nan)

    @cached_property
    def _raised_by_water(self) -> Array:
        wet = self.values["intensity_with_water"]
        without = np.fmax(self.values["intensity"], wet - self.values[GROUNDWATER.name])
        return whole_points(wet) > whole_points(without)

    def flag(self, flag: str, holds: Array) -> None:
        for index in np.flatnonzero(holds):
            self.boreholes[index].flags.append(flag)

    def flag_limits(self) -> None:
        values, has_load = self.values, np.isfinite(self.loads.pga)
        if self._options.groundwater:
            self.flag("no_water_depth", np.isfinite(values["rigidity"]) & np.isnan(values["water_depth"]))
        self.flag("past_the_scale", values["intensity"] > 12)
        for caution in CAUTIONS:
            self.flag(caution, getattr(self.effects, caution))
        self.flag("no_site_class", has_load & np.isnan(self.loads.rank))
        self.flag("shallow_rock_unknown", has_load & np.isnan(self.ground.shallow))

    @cached_property
    def counted(self) -> Array:
        """Which boreholes count in the maps and the envelope."""
        return np.array(["too_shallow" not in borehole.flags for borehole in self.boreholes])

    def envelope(self, site: Loads | None) -> Load:
        """A single site's load, or else the envelope of the boreholes'."""
        return (self.loads.by_group(np.where(self.counted, 0, -1), 1) if site is None else site)[0]

    def remarks(self, site: Loads | None) -> Iterator[Text]:
        """On the loads. A borehole of a single site matters only if it passes that site's intensity."""
        values, ground = self.values, self.ground.take(self.counted)
        site_intensity = np.nan if site is None else site.intensity[0]
        yield from remarks.on_range(self.code, np.fmax(ground.intensity, site_intensity))
        yield from remarks.on_given_class(self.code, ground)
        is_within_class = whole_points(values["intensity_with_water"]) <= whole_points(site_intensity)
        raised = np.flatnonzero(self._raised_by_water & self.counted & ~is_within_class)
        advice = Text("To count it, give {--groundwater}.")
        if not self.method.has_water_term:
            advice = Text("To count it, give {--groundwater} and {--method:rigidity}.")
        columns = (values[name][raised] for name in ("intensity", "intensity_with_water", "water_depth"))
        intensity, with_water, depth = columns
        yield from remarks.on_water([self.boreholes[i].id for i in raised], intensity, with_water, depth, advice)
