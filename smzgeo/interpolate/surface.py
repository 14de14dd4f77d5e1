"""Fitting one quantity's surface: the covariance, then each covariate that earns its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..threads import serial_blas
from .covariance import FAMILIES, Covariance
from .drift import Covariate
from .evidence.stepwise import with_covariates
from .fitted import Check, Drift, Step, Surface
from .idw import InverseDistance
from .layout import span, usual_spacing
from .likelihood import LEAST_POINTS
from .patches import Patches
from .sample import MOST_IN_ONE_SYSTEM, Sample, kriged, refitted
from .validation import Validation, held_out_groups, validation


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
    plain = refitted(sample, Drift(), families)
    return with_covariates(plain, sample, families) if sample.covariates else plain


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
