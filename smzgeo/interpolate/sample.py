"""What a surface is fitted to, and its kriging under one drift."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays import Array
from .covariance import Covariance
from .drift import Covariate
from .fitted import Check, Drift, Extrapolation, Surface
from .kriging import Kriging, Trend, generalised_trend
from .layout import blocks, usual_spacing
from .likelihood import Likelihood
from .patches import Patches
from .validation import held_out_groups, validation

MOST_IN_ONE_SYSTEM = 1000
ROUGH = ("exponential",)


class Scaled(NamedTuple):
    """A sample divided by the field's scale at each point, so that its variance is even."""

    scale: Array
    values: Array
    design: Array
    noise: Array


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

    def scaled(self, drift: Drift) -> Scaled:
        at_points, count = [covariate.values for covariate in self.covariates], len(self.xy)
        scale = drift.scale(at_points, count)
        return Scaled(
            scale, self.values / scale, drift.design(at_points, count) / scale[:, None], self.noise / scale**2
        )

    def likelihood(self, drift: Drift) -> Likelihood:
        _, values, design, noise = self.scaled(drift)
        return Likelihood(self.xy, values, design, self.check, noise, drift.units)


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


def refitted(sample: Sample, drift: Drift, families: Sequence[str]) -> Surface:
    # Units already tell which way the ground runs, and what anisotropy adds to them is seldom real.
    covariance = sample.likelihood(drift).fit(families, anisotropy=len(families) > 1 and not drift.layers)
    surface = kriged(sample, covariance, drift)
    if not (covariance.sill or sample.exact or drift.forms):
        surface.flat = "uncorrelated"
    return surface
