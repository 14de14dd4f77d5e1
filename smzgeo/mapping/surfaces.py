"""The soil's fitted surfaces: one for each quantity that the wanted maps need."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Union

import numpy as np

from ..arrays import Array
from ..geo.places import Places
from ..interpolate.drift import Covariate
from ..interpolate.evidence.bounds import fit_with_bounds
from ..interpolate.evidence.lesser import fit_unequal
from ..interpolate.fitted import Surface
from ..interpolate.sample import Sample
from ..interpolate.surface import fit
from ..interpolate.validation import Validation
from ..language import Text
from ..options.groups.surface import SurfaceOptions
from ..options.maps import AMPLIFICATIONS, MAPS
from ..sites.amplification import hazard_levels
from ..sites.evidence.outliers import flag_outliers
from ..sites.evidence.samples import F0, ROCK_DEPTH, VS30, Known, at_boreholes, f0_pairs, frequencies
from ..sites.methods.base import RIGIDITY, Estimate, SoilQuantity
from .evidence import remarks
from .evidence.covariates import CovariateLayer
from .evidence.gathered import Evidence
from .evidence.indirect import IndirectSet
from .evidence.reach import LogReach, Outcrops, StationReach
from .evidence.remarks import FLAT_REASONS, LITTLE_SKILL
from .grid import Coverage
from .progress import Schedule
from .tables import EvidenceRow, F0Pair

__all__ = ["FLAT_REASONS", "LITTLE_SKILL", "Surfaces", "amplification_at"]

Helper = Union[CovariateLayer, IndirectSet]

_WITH_VARIANCE = {"rigidity_lg_std", "delta_i_std", "p_higher_class"}
_LEAST_ROCK_VARIANCE = 1.0  # of the root of the depth in metres, where too few logs reach rock to tell it


def amplification_at(name: str, rock_pga: float) -> SoilQuantity:
    title = Text("{title}, {pga:.6g} g", title=MAPS[name].title, pga=rock_pga)
    return SoilQuantity(f"{name} @ {rock_pga:.6g} g", title, logarithmic=True, needs_log=True)


class Surfaces:
    """The leading quantity is always fitted, since it scores the run: the method's, or with no increments, f0."""

    def __init__(
        self,
        evidence: Evidence,
        wanted: Collection[str],
        coverage: Coverage,
        options: SurfaceOptions,
        schedule: Schedule,
    ) -> None:
        feedback = schedule.feedback
        self.evidence, self.sites, self.method = evidence, evidence.sites, evidence.sites.method
        self.helpers: list[Helper] = [*evidence.layers, *evidence.indirect.sets]
        self.grid = coverage.grid
        self._options, self._feedback = options, feedback
        self._offered: dict[tuple[int, bytes], Covariate] = {}
        self._withheld: set[int] = set()
        self.levels = np.empty(0)
        self.known = {**self._soil_quantities(wanted), **self._amplifications(wanted, coverage, schedule)}
        self.quantities = list(self.known)
        self.has_intensity = self.method.quantities[0] in self.known
        self.leading_quantity = self.method.quantities[0] if self.has_intensity else self.quantities[0]
        self.with_variance = {RIGIDITY, *self.method.quantities} if _WITH_VARIANCE & set(wanted) else set()
        if not self.has_intensity:
            self.with_variance.add(self.leading_quantity)

        self.fitted: dict[str, Surface] = {}
        schedule.begin_fitting()
        of_leading = self._fit(self.leading_quantity)
        self._withhold_sets(but=of_leading.used)
        for done, quantity in enumerate(self.known, start=1):
            self.fitted[quantity.name] = of_leading if quantity == self.leading_quantity else self._fit(quantity)
            if quantity is not ROCK_DEPTH or not self.has_intensity:
                remarks.on_skill(quantity, self.fitted[quantity.name], feedback)
            feedback.advance(done / len(self.known))

        leading = self.known[self.leading_quantity]
        self.outliers = []
        if self.leading_quantity is not ROCK_DEPTH:
            self.outliers = flag_outliers(self.sites, self.leading_quantity, leading, self.leading.held_out, feedback)
        if self.has_intensity:
            remarks.on_lesser_points(leading, feedback)
        self.gains = self._remark_on_evidence()
        self._warn_of_codes_taken_as_quantities()
        self.logs = LogReach(self.sites)

    def _soil_quantities(self, wanted: Collection[str]) -> dict[SoilQuantity, Known]:
        sites, known = self.sites, {}
        for quantity in (RIGIDITY, *self.method.quantities, VS30):
            if self.evidence.has(quantity) and (quantity is not VS30 or "vs30" in wanted):
                known[quantity] = at_boreholes(sites, quantity, sites.values[quantity.name])
        if self.method.quantities[0] not in known:
            known = {}
        if "f0" in wanted:
            known[F0] = frequencies(sites, self.evidence.indirect.measured_f0)
        if "rock_depth" in wanted and self.evidence.rock_depths:
            known[ROCK_DEPTH] = self.evidence.rock_depths
        return known

    def _amplifications(
        self, wanted: Collection[str], coverage: Coverage, schedule: Schedule
    ) -> dict[SoilQuantity, Known]:
        """Soil alone is interpolated here too: every borehole is shaken at each level of hazard on the map."""
        sites, known = self.sites, {}
        if sites.amplification and set(AMPLIFICATIONS) & set(wanted):
            rock_pga = [sites.hazard.at(places).rock_pga for places in (coverage.sample(), sites.places)]
            self.levels = hazard_levels(np.concatenate(rock_pga))
            for number, level in enumerate(self.levels):
                schedule.begin_shaking(number, len(self.levels))
                for name, values in zip(AMPLIFICATIONS, sites.amplification.at_level(level)):
                    if name in wanted:
                        quantity = amplification_at(name, level)
                        known[quantity] = at_boreholes(sites, quantity, values)
        return known

    def _is_offered(self, helper: Helper, quantity: SoilQuantity) -> bool:
        """Measured f0 is already among the points of the maps of f0 and of the depth to rock."""
        return not (helper.is_f0 and quantity is F0) and not (helper.points and quantity is ROCK_DEPTH)

    def _withhold_sets(self, but: Collection[int]) -> None:
        """Indirect evidence that the leading map left out changes no other, where it might pass by chance."""
        self._withheld = set(range(len(self.evidence.layers), len(self.helpers))) - set(but)

    def _covariates(self, quantity: SoilQuantity, xy: Array) -> Sequence[Covariate]:
        covariates, places = [], Places(xy, self.sites.crs, self.sites.places.backend)
        for number, helper in enumerate(self.helpers):
            if number in self._withheld or not self._is_offered(helper, quantity):
                covariates.append(Covariate(helper.name, np.zeros(len(xy))))  # it keeps the others' numbers
                continue
            if (key := (number, xy.tobytes())) not in self._offered:
                self._offered[key] = helper.covariate(places)
            covariates.append(self._offered[key])
        return covariates

    def _fit(self, quantity: SoilQuantity) -> Surface:
        options, known = self._options, self.known[quantity]
        is_mixed = known.lesser.any() and not known.lesser.all()
        if options.interpolator == "idw" and is_mixed:
            text = Text(
                "{title}: kriging was used, since {--interpolator:idw} would count measured and lesser points alike."
            )
            self._feedback.warn(text.format(title=quantity.title))
        covariates = self._covariates(quantity, known.xy) if options.interpolator == "kriging" else ()
        sample = Sample(
            known.xy, known.values, known.noise, known.scored, covariates, options.exact, self._feedback.check
        )
        if known.is_bound is None:
            return fit_unequal(sample, known.lesser, known.systematic, options.interpolator)
        if options.interpolator == "idw" and not (is_mixed or known.is_bound.any()):  # it can take no bound
            return fit(sample, "idw")
        return fit_with_bounds(sample, known.is_bound, _LEAST_ROCK_VARIANCE)

    @property
    def leading(self) -> Surface:
        """The surface that the intensity rests on."""
        return self.fitted[self.leading_quantity.name]

    def _in_points(self, leading: Validation | None, alone: bool = False) -> Validation | None:
        """Results of the leading surface as increments. The method's other quantities err too, unless it is `alone`."""
        if leading is None or not self.has_intensity:
            return None
        boreholes = self.known[self.leading_quantity].boreholes[leading.points]

        def increment(column: str) -> Array:
            def soil(quantity: SoilQuantity) -> Estimate:
                if quantity == self.leading_quantity:
                    return Estimate(getattr(leading, column), 0.0)
                known, held_out = self.known[quantity], self.fitted[quantity.name].held_out
                by_borehole = np.full(len(self.sites.boreholes), known.values.mean())
                if held_out and not alone:
                    by_borehole[known.boreholes[held_out.points]] = getattr(held_out, column)
                return Estimate(by_borehole[boreholes], 0.0)

            return self.method.increment(soil)

        return leading._replace(**{column: increment(column) for column in ("observed", "predicted", "by_mean")})

    @cached_property
    def in_points(self) -> Validation | None:
        """The leave-one-out results in intensity points. Their `std` is not converted."""
        if self.has_intensity and self.leading.validation is None:  # a constant, beside which others may still vary
            scored = (self.fitted[each.name].validation for each in self.method.quantities)
            if other := next(filter(None, scored), None):
                level = np.full(len(other.points), self.leading.values.mean())
                if len(self.leading.values) > other.points.max():
                    return self._in_points(other._replace(observed=level, predicted=level, by_mean=level))
        return self._in_points(self.leading.validation)

    @cached_property
    def evidence_rows(self) -> list[EvidenceRow]:
        def error(scores: Validation | None) -> float:
            in_points = self._in_points(scores, alone=True)
            return in_points.rmse if in_points else np.nan

        steps = {step.covariate: step for step in self.leading.steps}
        used, rows = self.leading.used, []
        for number in dict.fromkeys([*steps, *range(len(self.helpers))]):
            helper, step = self.helpers[number], steps.get(number)
            if self._is_offered(helper, self.leading_quantity):
                errors = (error(step.before), error(step.after)) if step else (np.nan, np.nan)
                rows.append(EvidenceRow(helper.name, helper.kind, helper.points, number in used, *errors))
        return rows

    def _remark_on_evidence(self) -> list[Text]:
        """Warn of what did not help, and hand back the good news."""
        elsewhere = {
            layer.name: [quantity.title for quantity in self.known if number in self.fitted[quantity.name].used]
            for number, layer in enumerate(self.evidence.layers)
            if number not in self.leading.used
        }
        good = self.known[self.leading_quantity].scored.sum()
        return remarks.on_evidence(self.evidence_rows, good, elsewhere, self._feedback)

    @cached_property
    def geology(self) -> dict[int, CovariateLayer]:
        """The layers of units, by their numbers among the helpers, whether or not they helped."""
        as_classes = {number for number, each in enumerate(self.leading.covariates) if each["form"] == "classes"}
        layers = enumerate(self.evidence.layers)
        return {number: layer for number, layer in layers if not layer.may_be_quantity or number in as_classes}

    def _warn_of_codes_taken_as_quantities(self) -> None:
        for layer, described in zip(self.evidence.layers, self.leading.covariates):
            if layer.may_be_classes and described["form"] not in (None, "classes"):
                text = Text(
                    "{name} was used as a quantity. If its whole numbers are codes, give it as {--covariate-classes}."
                )
                self._feedback.warn(text.format(name=layer.name))

    @cached_property
    def station_reach(self) -> dict[SoilQuantity, StationReach]:
        is_log = np.append(~self.sites.flagged("no_log"), False)  # a point from elsewhere is number −1
        reached = (each for each in (F0, ROCK_DEPTH) if each in self.known)
        return {
            each: StationReach(self.known[each].xy[~is_log[self.known[each].boreholes]], self.sites) for each in reached
        }

    @cached_property
    def outcrops(self) -> Outcrops:
        return Outcrops(self.sites, self.evidence.indirect.measured_f0.xy)

    @cached_property
    def notes(self) -> dict[str, Text]:
        """By map: what its reader must be told beside it."""
        notes = {
            "f0": remarks.f0_note(self.sites, self.known[F0]) if F0 in self.known else None,
            "rock_depth": remarks.rock_depth_note(self.known[ROCK_DEPTH]) if ROCK_DEPTH in self.known else None,
        }
        return {name: note for name, note in notes.items() if note}

    def f0_pairs(self) -> list[F0Pair]:
        sites = self.sites
        logs, measured = f0_pairs(sites, self.evidence.indirect.measured_f0)
        pairs = zip((sites.boreholes[log] for log in logs), measured.tolist(), sites.values["f0"][logs].tolist())
        return [F0Pair(each.id, at, computed, "f0_upper_bound" in each.flags) for each, at, computed in pairs]
