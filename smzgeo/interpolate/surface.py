"""Fitting one quantity's surface: the covariance, then each covariate that earns its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays import Array
from ..threads import serial_blas
from .covariance import FAMILIES, Covariance
from .drift import Covariate, Selection, Term
from .evidence.units import Units, undrilled_variance
from .fitted import Check, Drift, Extrapolation, Step, Surface
from .idw import InverseDistance
from .kriging import Kriging, Trend, generalised_trend
from .layout import blocks, span, usual_spacing
from .likelihood import LEAST_POINTS, Likelihood
from .patches import Patches
from .validation import Validation, held_out_groups, validation

MOST_IN_ONE_SYSTEM = 1000
ROUGH = ("exponential",)
# What geology must add to the log-likelihood: by its units' means, by their variances too, or by those alone.
_MEANS_GAIN, _SCALES_GAIN, _SCALES_ALONE_GAIN = 1.0, 1.0, 4.0


class Sample(NamedTuple):
    """What a surface is fitted to."""

    xy: Array
    values: Array
    noise: Array  # each point's own variance, beyond the nugget
    scored: Array  # which points are measured well enough to score it
    covariates: Sequence[Covariate] = ()
    exact: bool = False
    check: Check = lambda: None
    inexact: Array = None  # which points keep their noise in an exact surface; by default none

    def of(self, points: Array) -> Sample:
        covariates = [covariate.of(points) for covariate in self.covariates]
        xy, values, noise, scored = (each[points] for each in (self.xy, self.values, self.noise, self.scored))
        inexact = None if self.inexact is None else self.inexact[points]
        return Sample(xy, values, noise, scored, covariates, self.exact, self.check, inexact)

    def scaled(self, drift: Drift) -> tuple[Array, Array, Array, Array]:
        """The scale at each point; and the values, design and noise in it, where the field's variance is even."""
        at_points, count = [covariate.values for covariate in self.covariates], len(self.xy)
        scale = drift.scale(at_points, count)
        return scale, self.values / scale, drift.design(at_points, count) / scale[:, None], self.noise / scale**2

    def likelihood(self, drift: Drift) -> Likelihood:
        _, values, design, noise = self.scaled(drift)
        return Likelihood(self.xy, values, design, self.check, noise, drift.units)


def fit_surface(
    xy: Array,
    values: Array,
    covariates: Sequence[Covariate] = (),
    interpolator: str = "kriging",
    exact: bool = False,
    check: Check = lambda: None,
) -> Surface:
    """Fit and validate a surface through equally good values at places given in metres."""
    return fit(Sample(xy, values, np.zeros(len(xy)), np.ones(len(xy), bool), covariates, exact, check), interpolator)


def fit(sample: Sample, interpolator: str = "kriging", families: Sequence[str] = FAMILIES) -> Surface:
    """With `ROUGH` families the fit is quick, and isotropic."""
    with serial_blas():
        if not sample.exact:
            return _fitted(sample, interpolator, families)
        merged, first = _merged(sample)
        return renumbered(_fitted(merged, interpolator, families), first)


def renumbered(surface: Surface, points: Array) -> Surface:
    """A surface fitted to these points of a larger sample, with its results numbered as in that sample."""

    def moved(scores: Validation | None) -> Validation | None:
        return scores and scores._replace(points=points[scores.points])

    steps = [Step(step.covariate, moved(step.before), moved(step.after)) for step in surface.steps]
    return replace(surface, validation=moved(surface.validation), held_out=moved(surface.held_out), steps=steps)


def _fitted(sample: Sample, interpolator: str, families: Sequence[str]) -> Surface:
    xy, values = sample.xy, sample.values
    if np.ptp(values) <= 1e-9 or span(xy) < 1e-3:
        alone = len(values) == 1
        spread = np.nan if alone else float(values.var(ddof=1) * (1 + 1 / len(values)))
        reason = "few" if alone or np.ptp(values) > 1e-9 else "equal"
        return Surface(xy, values, None, sample.check, flat=reason, fixed_variance=0.0 if reason == "equal" else spread)
    if interpolator == "idw":
        return _inverse_distance(sample)
    if len(np.unique(xy, axis=0)) < LEAST_POINTS:
        nugget = Covariance("exponential", 0.0, usual_spacing(xy), float(values.var(ddof=1)))
        return replace(kriged(sample, nugget), flat="" if sample.exact else "few")
    plain = _refitted(sample, Drift(), families)
    return _with_covariates(plain, sample, families) if sample.covariates else plain


def _merged(sample: Sample) -> tuple[Sample, Array]:
    """Points in one place as their mean, since no surface passes through two values there; and the first of each."""
    inexact = np.zeros(len(sample.xy), bool) if sample.inexact is None else sample.inexact
    places = np.column_stack([sample.xy.round(2), inexact])
    _, first, place = np.unique(places, axis=0, return_index=True, return_inverse=True)
    means = np.bincount(place.ravel(), sample.values) / np.bincount(place.ravel())
    return sample.of(first)._replace(values=means, noise=np.where(inexact, sample.noise, 0.0)[first]), first


def _inverse_distance(sample: Sample) -> Surface:
    xy, values = sample.xy, sample.values

    def local(members: Array) -> InverseDistance:
        return InverseDistance(xy[members], values[members])

    solver = InverseDistance(xy, values) if len(xy) <= MOST_IN_ONE_SYSTEM else Patches(xy, local, sample.check)
    surface = Surface(xy, values, solver, sample.check, fixed_variance=np.nan)
    groups, radius = held_out_groups(xy)
    held_out = validation(values, groups, radius, solver.held_out(groups))
    if held_out and (scores := held_out.scored(np.ones(len(xy), bool))):
        surface.fixed_variance = scores.rmse**2
        surface.held_out = held_out._replace(std=np.full(len(held_out.observed), scores.rmse))
        surface.validation = surface.held_out.scored(np.ones(len(xy), bool))
    return surface


def _block_trend(xy: Array, table: Array, covariance: Covariance, noise: Array, prior: Array, check: Check) -> Trend:
    """The drift of many points, from blocks of them taken as independent."""
    parts = []
    for members in blocks(xy, 300):
        check()
        factor = linalg.cholesky(covariance.matrix(xy[members], noise[members]), lower=True, check_finite=False)
        parts.append(linalg.solve_triangular(factor, table[members], lower=True, check_finite=False))
    white = np.vstack(parts)
    return generalised_trend(white[:, :-1], white[:, -1], prior)


def kriged(
    sample: Sample, covariance: Covariance, drift: Drift | None = None, prior: Array = None, validated: bool = True
) -> Surface:
    """The surface under a given model. `prior` is the precision, over the field's, with which the drift is zero."""
    xy, check, drift = sample.xy, sample.check, drift or Drift()
    scale, values, design, noise = sample.scaled(drift)
    if prior is None:
        prior = np.append(np.zeros(1 + len(drift.terms)), covariance.unit_precision(drift.units))
    if sample.exact:
        covariance = replace(covariance, nugget_range=usual_spacing(xy))
    solver: Kriging | Patches
    if len(xy) <= MOST_IN_ONE_SYSTEM:
        solver = Kriging(xy, values, covariance, design, None, noise, prior)
        trend = solver.trend
    else:
        trend = _block_trend(xy, np.column_stack([design, values]), covariance, noise, prior, check)
        solver = Patches(
            xy, lambda some: Kriging(xy[some], values[some], covariance, design[some], trend, noise[some], prior), check
        )
    surface = Surface(xy, sample.values, solver, check, covariance, drift, trend.coefficients)
    surface.drift_at_points = scale * (design @ trend.coefficients)
    # Kriging takes its model as known; one fitted to few points errs by more than it says.
    surface.variance_factor = 1 + 8 / len(xy)
    if validated:
        _validate(surface, sample, scale)
    return surface


def _validate(surface: Surface, sample: Sample, scale: Array) -> None:
    """Give a kriged surface its leave-one-out results, and what they tell of extrapolation."""
    assert surface.solver and surface.covariance
    groups, radius = held_out_groups(sample.xy)
    error, variance = surface.solver.held_out(groups)
    field = surface.residuals / scale
    if surface.covariance.sill and np.isfinite(variance).any() and field.var() > 0:
        usual = float(np.nanquantile(variance - sample.noise / scale**2, 0.75))
        surface.extrapolation = Extrapolation(usual, float(field.mean()), float(field.var()))
    error *= scale
    variance *= scale**2 * surface.variance_factor
    for layer in surface.drift.layers:
        variance *= layer.widening[layer.number(sample.covariates[layer.covariate].values)]
    for term, coefficient in zip(surface.drift.terms, surface.coefficients[1:]):
        covariate = sample.covariates[term.covariate]
        if covariate.unseen is not None:
            error -= coefficient * (term.column(covariate.unseen) - term.column(covariate.values))
            if term.form == "indirect":
                _, added_variance = (covariate.unseen - covariate.values).T
                variance += (coefficient / term.spread) ** 2 * added_variance
    surface.held_out = validation(sample.values, groups, radius, np.array([error, variance]))
    surface.validation = surface.held_out and surface.held_out.scored(sample.scored)


def _refitted(sample: Sample, drift: Drift, families: Sequence[str]) -> Surface:
    # Units already tell which way the ground runs, and what anisotropy adds to them is seldom real.
    covariance = sample.likelihood(drift).fit(families, anisotropy=len(families) > 1 and not drift.layers)
    surface = kriged(sample, covariance, drift)
    if not (covariance.sill or sample.exact or drift.forms):
        surface.flat = "uncorrelated"
    return surface


def _error(surface: Surface) -> float:
    return surface.validation.rmse if surface.validation else np.inf


def _with_units(current: Surface, sample: Sample, units: Units, families: Sequence[str]) -> tuple[Surface, float]:
    """The surface with this layer if its units differ; and the variance to expect of a unit that has no points."""
    codes = sample.covariates[units.covariate].values

    def with_layer(layer: Units) -> Drift:
        return current.drift._replace(layers=[*current.drift.layers, layer])

    likelihood = sample.likelihood(with_layer(units))
    covariance = likelihood.fit(ROUGH, anisotropy=False)
    spread = undrilled_variance(likelihood, covariance, float(sample.values.var()))
    if len(units.codes) < 2:
        return current, spread
    without = sample.likelihood(current.drift)
    gain = without.trial(without.fit(ROUGH, anisotropy=False)).cost - likelihood.trial(covariance).cost
    is_useful = gain >= _MEANS_GAIN
    # The errors that tell the scales depend on the scales, so they are taken twice.
    for least_gain in (_SCALES_GAIN if is_useful else _SCALES_ALONE_GAIN, -np.inf):
        scores = kriged(sample, covariance, with_layer(units)).held_out
        if not scores:
            break
        deviations = scores.deviations * np.sqrt(units.widening[units.number(codes[scores.points])])
        if not (rescaled := units.rescaled(codes[scores.points], deviations, least_gain)):
            break
        units, is_useful = rescaled, True
        covariance = sample.likelihood(with_layer(units)).fit(ROUGH, anisotropy=False)
    if not is_useful:
        return current, spread
    return _refitted(sample, with_layer(units), families), spread


def _selection(sample: Sample, current: Surface, covariance: Covariance | None = None) -> Selection:
    covariance = covariance or current.covariance
    assert covariance
    likelihood = sample.likelihood(current.drift)
    likelihood.anchor(covariance)
    return Selection(likelihood, covariance, sample.covariates, sample.scaled(current.drift)[0])


def _with_terms(current: Surface, sample: Sample, terms: Sequence[Term], families: Sequence[str]) -> Surface:
    return _refitted(sample, current.drift.with_terms(terms), families) if terms else current


def _with_quantities(current: Surface, sample: Sample, tried: Sequence[int], families: Sequence[str]) -> Surface:
    """The surface with those of these covariates that explain enough."""
    terms = _selection(sample, current).of_quantities(tried)
    if terms:
        # The first covariance had to explain the drift too, so choose again with that of the residuals.
        residual = sample.likelihood(current.drift.with_terms(terms)).fit(ROUGH, anisotropy=False)
        terms = _selection(sample, current, residual).of_quantities(tried) or terms
    return _with_terms(current, sample, terms, families)


def _with_covariates(plain: Surface, sample: Sample, families: Sequence[str]) -> Surface:
    """Geology first, then the rasters together, then each set of indirect evidence."""
    surface, covariates = plain, dict(enumerate(sample.covariates))
    steps: list[Step] = []
    undrilled = []

    def step(tried: Sequence[int], result: Surface) -> Surface:
        kept = result.drift.forms
        steps.extend(Step(i, surface.validation, (result if i in kept else surface).validation) for i in tried)
        return result

    quantities = [i for i, each in covariates.items() if not each.may_be_classes and not each.is_indirect]
    for index, covariate in covariates.items():
        if covariate.may_be_classes and np.isfinite(covariate.values).any():
            units = Units.among(index, covariate.values)
            as_classes, spread = _with_units(surface, sample, units, families)
            as_quantity = _with_quantities(surface, sample, [index], ROUGH) if covariate.may_be_quantity else None
            if as_quantity and _error(as_quantity) <= _error(as_classes):
                quantities.append(index)
            else:
                surface = step([index], as_classes)
                undrilled.append((units, spread))
    by_units_alone = surface
    surface = step(quantities, _with_quantities(surface, sample, quantities, families))
    usual_doubt = {}
    for index, covariate in covariates.items():
        if covariate.is_indirect:
            helped = _with_terms(surface, sample, _selection(sample, surface).of_indirect(index), families)
            surface = step([index], helped if _error(helped) < _error(surface) else surface)
            usual_doubt[index] = float(covariate.values[:, 1].mean())
    forms = surface.drift.forms
    described = [{"name": each.name, "used": i in forms, "form": forms.get(i)} for i, each in covariates.items()]
    fallback = by_units_alone if surface.drift.terms else None
    return replace(
        surface, covariates=described, steps=steps, undrilled=undrilled, usual_doubt=usual_doubt, without_drift=fallback
    )
