"""The soil's fitted surfaces: one for each quantity that the wanted maps need."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property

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
from ..sites.evidence.outliers import flag_outliers
from ..sites.methods.base import RIGIDITY, Estimate, SoilQuantity
from .evidence import remarks
from .evidence.covariates import CovariateLayer
from .evidence.gathered import Evidence, Helper
from .evidence.reach import LogReach
from .grid import Coverage
from .progress import Schedule
from .quantities import QUANTITIES
from .quantities.base import Fields, from_boreholes
from .tables import EvidenceRow

_LEAST_BOUNDED_VARIANCE = 1.0  # of a quantity that most points only bound, where too few give it to tell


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
        quantities = [each for name, each in QUANTITIES.items() if name in wanted]
        self.has_intensity = evidence.has_intensity
        self.fields: Fields = {}
        for soil in filter(evidence.has, (RIGIDITY, *self.method.quantities) if self.has_intensity else ()):
            self.fields.update(from_boreholes(self.sites, soil))
        for quantity in quantities:
            self.fields.update(quantity.fields(evidence, coverage, schedule))
        self.notes = {each.name: note for each in quantities if (note := each.note(self.sites, self.fields))}
        self.leading_quantity = self.method.quantities[0] if self.has_intensity else next(iter(self.fields))
        self.with_variance = set() if self.has_intensity else {self.leading_quantity}
        if any(each.needs_variance for each in quantities):
            self.with_variance |= {RIGIDITY, *self.method.quantities}
        self.logs = LogReach(self.sites)

        self.fitted: dict[str, Surface] = {}
        schedule.begin_fitting()
        self._fit_all()
        leading, self.outliers = self.fields[self.leading_quantity], []
        if leading.is_screened:
            held_out = self.leading.held_out
            self.outliers = flag_outliers(self.sites, self.leading_quantity, leading.known, held_out, feedback)
        if self.has_intensity:
            remarks.on_lesser_points(leading.known, feedback)
        self.gains = self._remark_on_evidence()
        self._warn_of_codes_taken_as_quantities()

    def _fit_all(self) -> None:
        """The leading one first, since it decides which evidence the others are offered."""
        of_leading = self._fit(self.leading_quantity)
        self._withhold_sets(but=of_leading.used)
        for done, (soil, field) in enumerate(self.fields.items(), start=1):
            self.fitted[soil.name] = of_leading if soil == self.leading_quantity else self._fit(soil)
            if field.is_screened or not self.has_intensity:
                remarks.on_skill(soil, self.fitted[soil.name], self._feedback)
            self._feedback.advance(done / len(self.fields))

    def _withhold_sets(self, but: Collection[int]) -> None:
        """Indirect evidence that the leading map left out changes no other, where it might pass by chance."""
        self._withheld = set(range(len(self.evidence.layers), len(self.helpers))) - set(but)

    def _covariates(self, quantity: SoilQuantity, xy: Array) -> Sequence[Covariate]:
        covariates, places = [], Places(xy, self.sites.crs, self.sites.places.backend)
        for number, helper in enumerate(self.helpers):
            if number in self._withheld or not self.fields[quantity].takes(helper):
                covariates.append(Covariate(helper.name, np.zeros(len(xy))))  # it keeps the others' numbers
                continue
            if (key := (number, xy.tobytes())) not in self._offered:
                self._offered[key] = helper.covariate(places)
            covariates.append(self._offered[key])
        return covariates

    def _fit(self, quantity: SoilQuantity) -> Surface:
        options, known = self._options, self.fields[quantity].known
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
        return fit_with_bounds(sample, known.is_bound, _LEAST_BOUNDED_VARIANCE)

    @property
    def leading(self) -> Surface:
        """The surface that the intensity rests on."""
        return self.fitted[self.leading_quantity.name]

    def _in_points(self, leading: Validation | None, alone: bool = False) -> Validation | None:
        """Results of the leading surface as increments. The method's other quantities err too, unless it is `alone`."""
        if leading is None or not self.has_intensity:
            return None
        boreholes = self.fields[self.leading_quantity].known.boreholes[leading.points]

        def increment(column: str) -> Array:
            def soil(quantity: SoilQuantity) -> Estimate:
                if quantity == self.leading_quantity:
                    return Estimate(getattr(leading, column), 0.0)
                known, held_out = self.fields[quantity].known, self.fitted[quantity.name].held_out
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
            if self.fields[self.leading_quantity].takes(helper):
                errors = (error(step.before), error(step.after)) if step else (np.nan, np.nan)
                rows.append(EvidenceRow(helper.name, helper.kind, helper.points, number in used, *errors))
        return rows

    def _remark_on_evidence(self) -> list[Text]:
        """Warn of what did not help, and hand back the good news."""
        elsewhere = {
            layer.name: [quantity.title for quantity in self.fields if number in self.fitted[quantity.name].used]
            for number, layer in enumerate(self.evidence.layers)
            if number not in self.leading.used
        }
        good = self.fields[self.leading_quantity].known.scored.sum()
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
