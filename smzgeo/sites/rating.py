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
from .design.adoption import Adoption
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
        values.update(pga_adopted=self.loads.pga, site_class=code.ranks(self.ground) + 1)
        self.flag("no_resonance", np.isnan(values["f0"]) & np.isfinite(values["depth"]))
        if options.groundwater and not self.method.has_water_term:
            text = Text("{--groundwater} changes only the rigidity increment, so not the intensity by this method.")
            feedback.warn(text)

    @property
    def _by_rigidity(self) -> Array:
        """The intensity of dry ground."""
        return self.hazard.osr_intensity + delta_i_rigidity(self.values["rigidity"], self._options.reference_rigidity)

    def _with_water(self) -> Array:
        """By rigidity with the groundwater term, where a water table is logged and the run does not count it."""
        is_left_out = self.code.by_intensity and GROUNDWATER not in self.method.quantities
        wet = self._by_rigidity + self.values[GROUNDWATER.name]
        return np.where(np.isfinite(self.values["water_depth"]) & is_left_out, wet, np.nan)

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

    def remarks(self, adoption: Adoption) -> Iterator[Text]:
        """On the loads. A borehole of a single site matters only if it would pass that site's class."""
        values, ground = self.values, self.ground.take(self.counted)
        site_intensity = np.nan if adoption.site is None else adoption.site.intensity[0]
        yield from remarks.on_sharing(adoption)
        yield from remarks.on_range(self.code, np.fmax(ground.intensity, site_intensity))
        yield from remarks.on_given_class(self.code, ground)
        ids = np.array([each.id for each in self.boreholes], object)
        worse = ~self.counted & (self.loads.pga > self.envelope(adoption.site).pga)
        yield from remarks.on_shallow_logs(ids[worse].tolist(), self.loads.pga[worse], self._options.min_depth)
        if not self.code.by_intensity:
            return
        more = np.log2(adoption.raised_by(self.hazard.ss))
        own, dry, wet = values["intensity"] + more, self._by_rigidity + more, values["intensity_with_water"] + more

        def passes(intensity: Array, other: Array) -> Array:
            return self.counted & np.isfinite(intensity) & ~(whole_points(intensity) <= whole_points(other))

        if adoption.site is not None or self.method.quantities[0].needs_log:  # else the map covers them
            left_out = passes(dry, site_intensity) & np.isnan(own)
            yield from remarks.on_left_out(ids[left_out].tolist(), dry[left_out])
        raised = passes(wet, np.fmax(np.fmax(own, dry), site_intensity))
        advice = Text("To count it, give {--groundwater}.")
        if not self.method.has_water_term:
            advice = Text("To count it, give {--groundwater} and {--method:rigidity}.")
        without = np.where(np.isnan(own), dry, own)[raised]
        yield from remarks.on_water(ids[raised].tolist(), without, wet[raised], values["water_depth"][raised], advice)
