"""One quantity's fitted surface: the model chosen, its validation, and prediction anywhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg
from scipy.spatial import cKDTree

from ..arrays import Array
from ..threads import each, serial_blas
from . import drift
from .covariance import Covariance
from .drift import Covariate, Term
from .idw import InverseDistance
from .kriging import Kriging, Trend, generalised_trend
from .layout import blocks, nearest, span, usual_spacing
from .likelihood import LEAST_POINTS, Likelihood
from .patches import Patches, Solver
from .tiles import tiles
from .validation import Validation, held_out_groups, validation

MOST_IN_ONE_SYSTEM = 1000
_LEAST_POINTS_FOR_TILES = 140  # with fewer, the plain sums are as quick
_PLACES_PER_JOB = 8192

Check = Callable[[], None]


@dataclass
class Surface:
    xy: Array
    values: Array
    solver: Solver | Patches | None  # None for a constant
    check: Check
    covariance: Covariance | None = None
    terms: Sequence[Term] = ()
    flat: str = ""  # why it is flat: few, equal or uncorrelated
    validation: Validation | None = None
    variance_factor: float = 1.0
    fixed_variance: float | None = None  # for solvers that give none
    without_drift: Surface | None = None  # serves where a covariate has no value
    covariates: list[dict[str, Any]] = field(default_factory=list)
    drift_at_points: Array = 0.0

    @property
    def residuals(self) -> Array:
        """What the covariance model describes."""
        return self.values - self.drift_at_points

    def predict(self, xy: Array, covariates: Sequence[Array] = (), variance: bool = True) -> Array:
        """Rows (mean, variance of a new observation) at these places, given each covariate's values there."""
        known = np.ones(len(xy), bool)
        for term in self.terms:
            known &= term.knows(covariates[term.covariate])
        if self.without_drift and not known.all():
            result = np.empty((2, len(xy)))
            result[:, known] = self.predict(xy[known], [values[known] for values in covariates], variance)
            result[:, ~known] = self.without_drift.predict(xy[~known], variance=variance)
            return result
        with serial_blas():
            result = self._solve(xy, drift.design(self.terms, covariates, len(xy)), variance)
        result[1] = result[1] * self.variance_factor if self.fixed_variance is None else self.fixed_variance
        if variance and self.solver and self.fixed_variance is not None and len(xy):
            result[1] += self._added_by_distance(xy, self.fixed_variance)
        return result

    @cached_property
    def _layout(self) -> tuple[cKDTree, float]:
        return cKDTree(self.xy), usual_spacing(self.xy)

    def _added_by_distance(self, xy: Array, near: float) -> Array:
        """Validation tells the error among the points; from one spacing away to two, it grows to their whole spread."""
        tree, spacing = self._layout
        share = np.clip(nearest(tree, xy)[0] / spacing - 1, 0, 1)
        return share * max(0.0, self.values.var(ddof=1) - near)

    def _solve(self, xy: Array, design: Array, variance: bool) -> Array:
        solver = self.solver
        if solver is None or not len(xy):
            return np.full((2, len(xy)), self.values.mean())
        if isinstance(solver, Patches):
            return solver.predict(xy, design, variance)

        tiled = solver if isinstance(solver, Kriging) and len(self.xy) >= _LEAST_POINTS_FOR_TILES else None

        def job(part: Array) -> Array:
            self.check()
            given = xy[part], design[part], variance
            quick = tiled.predict_tile(*given) if tiled else None
            return solver.predict(*given) if quick is None else quick

        runs = [slice(start, start + _PLACES_PER_JOB) for start in range(0, len(xy), _PLACES_PER_JOB)]
        parts = tiles(tiled.covariance.in_ranges(xy - xy[0])) if tiled else runs
        result = np.empty((2, len(xy)))
        for part, values in zip(parts, each(job, parts)):
            result[:, part] = values
        return result

    def describe(self) -> dict[str, Any]:
        return {
            "points": len(self.xy),
            "solver": type(self.solver).__name__.lower() if self.solver else "constant",
            "flat": self.flat or None,
            "covariance": asdict(self.covariance) if self.covariance else None,
            "variance_factor": self.variance_factor,
            "covariates": self.covariates,
            "validation": self.validation.scores() if self.validation else None,
        }


def fit_surface(
    xy: Array,
    values: Array,
    covariates: Sequence[Covariate] = (),
    interpolator: str = "kriging",
    exact: bool = False,
    check: Check = lambda: None,
) -> Surface:
    """Fit and validate a surface through values at places given in metres."""
    with serial_blas():
        if exact:
            xy, values, covariates = _merged(xy, values, covariates)
        if np.ptp(values) <= 1e-9 or span(xy) < 1e-3:
            alone = len(values) == 1
            spread = np.nan if alone else float(values.var(ddof=1) * (1 + 1 / len(values)))
            reason = "few" if alone or np.ptp(values) > 1e-9 else "equal"
            return Surface(xy, values, None, check, flat=reason, fixed_variance=0.0 if reason == "equal" else spread)
        if interpolator == "idw":
            return _inverse_distance(xy, values, check)
        if len(np.unique(xy, axis=0)) < LEAST_POINTS:
            nugget = Covariance("exponential", 0.0, usual_spacing(xy), float(values.var(ddof=1)))
            return replace(_kriged(xy, values, nugget, exact, check), flat="" if exact else "few")
        likelihood = Likelihood(xy, values, np.ones((len(xy), 1)), check)
        covariance = likelihood.fit()
        plain = _kriged(xy, values, covariance, exact, check)
        if not covariance.sill and not exact:
            plain.flat = "uncorrelated"
        return _with_drift(plain, likelihood, covariance, covariates, exact) if covariates else plain


def _merged(xy: Array, values: Array, covariates: Sequence[Covariate]) -> tuple[Array, Array, list[Covariate]]:
    """Points in one place as their mean: no surface passes through two values there."""
    _, first, place = np.unique(xy.round(2), axis=0, return_index=True, return_inverse=True)
    means = np.bincount(place.ravel(), values) / np.bincount(place.ravel())
    return xy[first], means, [covariate._replace(values=covariate.values[first]) for covariate in covariates]


def _validated(surface: Surface, solver: Solver | Patches) -> Surface:
    groups, radius = held_out_groups(surface.xy)
    surface.validation = validation(surface.values, groups, radius, solver.held_out(groups))
    return surface


def _inverse_distance(xy: Array, values: Array, check: Check) -> Surface:
    def local(members: Array) -> InverseDistance:
        return InverseDistance(xy[members], values[members])

    solver = InverseDistance(xy, values) if len(xy) <= MOST_IN_ONE_SYSTEM else Patches(xy, local, check)
    surface = _validated(Surface(xy, values, solver, check, fixed_variance=np.nan), solver)
    if scores := surface.validation:
        surface.fixed_variance = scores.rmse**2
        surface.validation = scores._replace(std=np.full(len(scores.observed), scores.rmse))
    return surface


def _block_trend(xy: Array, table: Array, covariance: Covariance, check: Check) -> Trend:
    """The drift of many points, from blocks of them taken as independent."""
    parts = []
    for members in blocks(xy, 300):
        check()
        factor = linalg.cholesky(covariance.matrix(xy[members]), lower=True)
        parts.append(linalg.solve_triangular(factor, table[members], lower=True))
    white = np.vstack(parts)
    return generalised_trend(white[:, :-1], white[:, -1])


def _kriged(
    xy: Array, values: Array, covariance: Covariance, exact: bool, check: Check, design: Array = None
) -> Surface:
    design = np.ones((len(xy), 1)) if design is None else design
    if exact:
        covariance = replace(covariance, nugget_range=usual_spacing(xy))
    solver: Kriging | Patches
    if len(xy) <= MOST_IN_ONE_SYSTEM:
        solver = Kriging(xy, values, covariance, design)
        trend = solver.trend
    else:
        trend = _block_trend(xy, np.column_stack([design, values]), covariance, check)
        solver = Patches(xy, lambda some: Kriging(xy[some], values[some], covariance, design[some], trend), check)
    surface = _validated(
        Surface(xy, values, solver, check, covariance, drift_at_points=design @ trend.coefficients), solver
    )
    # Kriging takes its model as known; one fitted to few points errs by more than it says.
    surface.variance_factor = 1 + 8 / len(xy)
    if scores := surface.validation:
        surface.validation = scores._replace(std=scores.std * np.sqrt(surface.variance_factor))
    return surface


def _with_drift(
    plain: Surface, likelihood: Likelihood, covariance: Covariance, covariates: Sequence[Covariate], exact: bool
) -> Surface:
    xy, values, check = plain.xy, plain.values, plain.check

    def refit(terms: list[Term]) -> tuple[Likelihood, Array]:
        design = drift.design(terms, [covariate.values for covariate in covariates], len(xy))
        return Likelihood(xy, values, design, check), design

    surface = plain
    terms = drift.choose(likelihood, covariance, covariates)
    if terms:
        # The first covariance had to explain the drift too, so choose again with that of the residuals.
        residual = refit(terms)[0].fit(["exponential"], anisotropy=False)
        terms = drift.choose(likelihood, residual, covariates) or terms
        likelihood, design = refit(terms)
        surface = replace(_kriged(xy, values, likelihood.fit(), exact, check, design), terms=terms, without_drift=plain)
    forms = {term.covariate: term.form for term in surface.terms}
    surface.covariates = [
        {"name": covariate.name, "used": index in forms, "form": forms.get(index)}
        for index, covariate in enumerate(covariates)
    ]
    return surface
