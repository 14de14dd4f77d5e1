"""A fitted surface: its model, its validation, and prediction anywhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypedDict

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..threads import each, serial_blas
from .covariance import Covariance
from .drift import Term
from .evidence.units import Units
from .kriging import Kriging
from .layout import nearest, usual_spacing
from .patches import Patches, Solver
from .tiles import Tile, as_lattice
from .validation import Validation

_TILE_SIDES = (64, 128)  # cells
_PLACES_PER_JOB = 8192
_MOST_DESIGN_ENTRIES = 4_000_000

Check = Callable[[], None]


class Drift(NamedTuple):
    """What a surface knows beside position: covariates' terms, and layers of geological units."""

    terms: Sequence[Term] = ()
    layers: Sequence[Units] = ()

    @property
    def units(self) -> int:
        return sum(len(layer.codes) for layer in self.layers)

    @property
    def forms(self) -> dict[int, str]:
        """By covariate."""
        forms = {layer.covariate: "classes" for layer in self.layers}
        return {**forms, **{term.covariate: term.form for term in self.terms if term.form != "reach"}}

    def with_terms(self, terms: Sequence[Term]) -> Drift:
        return Drift([*self.terms, *terms], self.layers)

    def design(self, covariates: Sequence[Array], count: int) -> Array:
        terms = (term.column(covariates[term.covariate]) for term in self.terms)
        units = (layer.columns(covariates[layer.covariate]) for layer in self.layers)
        return np.column_stack([np.ones(count), *terms, *units])

    def scale(self, covariates: Sequence[Array], count: int) -> Array:
        scale = np.ones(count)
        for layer in self.layers:
            scale *= layer.scales[layer.number(covariates[layer.covariate])]
        return scale


class Step(NamedTuple):
    """One covariate's trial: the leave-one-out results without it, and with it if it was kept."""

    covariate: int
    before: Validation | None
    after: Validation | None


class CovariateUse(TypedDict):
    """As run.json has it."""

    name: str
    used: bool
    form: str | None


class Extrapolation(NamedTuple):
    """Beyond the points, a smooth model carries their last slope on, and is surer of it than ground warrants."""

    usual_variance: float  # among the points
    level: float  # the mean of what the drift leaves
    scatter: float  # and its variance

    def added_variance(self, field: Array, variance: Array) -> Array:
        """The farther out, the likelier that the ground has gone back to its usual level instead."""
        chance = np.sqrt(np.clip((variance - self.usual_variance) / self.scatter, 0, 1))
        return chance * (field - self.level) ** 2


@dataclass
class Surface:
    xy: Array
    values: Array
    solver: Solver | Patches | None  # None for a constant
    check: Check
    covariance: Covariance | None = None
    drift: Drift = field(default_factory=Drift)
    coefficients: Array = None  # of the drift's columns
    flat: str = ""  # why it is flat: few, equal or uncorrelated
    validation: Validation | None = None
    held_out: Validation | None = None  # of every point, also those that do not count in the score
    variance_factor: float = 1.0
    fixed_variance: float | None = None  # for solvers that give none
    shared_variance: float = 0.0  # of an error that all the points have in common
    extrapolation: Extrapolation | None = None
    undrilled: Sequence[tuple[Units, float]] = ()  # each layer, and the variance of a unit of it that has no points
    usual_doubt: dict[int, float] = field(default_factory=dict)  # by covariate: its mean variance at the points
    without_drift: Surface | None = None  # serves where a covariate has no value
    covariates: list[CovariateUse] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    drift_at_points: Array = 0.0

    @property
    def used(self) -> set[int]:
        """The covariates that were kept, by number."""
        return {number for number, each in enumerate(self.covariates) if each["used"]}

    @property
    def residuals(self) -> Array:
        """What the covariance model describes."""
        return self.values - self.drift_at_points

    @property
    def needs(self) -> set[int]:
        """The covariates that a prediction looks up."""
        return {*self.drift.forms, *(layer.covariate for layer, _ in self.undrilled)}

    def predict(self, xy: Array, covariates: Any = (), variance: bool = True) -> Array:
        """Rows (mean, variance of a new measurement) at these places.

        `covariates` gives each one's values there by its number. Only those in use are asked for.
        """
        used = {index: covariates[index] for index in self.drift.forms}
        known = np.ones(len(xy), bool)
        if self.without_drift:
            for term in self.drift.terms:
                known &= np.isfinite(term.given(used[term.covariate]))
        result = np.empty((2, len(xy)))
        if self.without_drift and not known.all():
            elsewhere = {layer.covariate: used[layer.covariate][~known] for layer in self.drift.layers}
            result[:, ~known] = self.without_drift.predict(xy[~known], elsewhere, variance)
        step = _MOST_DESIGN_ENTRIES // (1 + len(self.drift.terms) + self.drift.units)
        parts: list[Array] = [slice(start, start + step) for start in range(0, len(xy), step)]
        for part in parts if known.all() else np.array_split(np.flatnonzero(known), len(parts)):
            result[:, part] = self._estimate(xy[part], {index: used[index][part] for index in used}, variance)
        if variance:
            result[1] += self._variance_from_evidence(covariates)
        return result

    def unseen(self, xy: Array, predicted: Array) -> Array:
        """The rows `predicted` at these places, with any of its own points that stands right there left out.

        Most ground has no sounding on it, so a score that counted on one under each borehole would flatter the map.
        """
        rows, held_out = predicted.copy(), self.held_out
        if held_out:
            distance, own = cKDTree(self.xy[held_out.points]).query(xy)
            here = distance <= held_out.radius
            rows[:, here] = held_out.predicted[own[here]], np.maximum(held_out.std[own[here]] ** 2, rows[1, here])
        return rows

    def _estimate(self, xy: Array, covariates: Any, variance: bool) -> Array:
        if self.solver is None or not len(xy):
            return np.full((len(xy), 2), [self.values.mean(), self.fixed_variance or 0.0]).T
        design = self.drift.design(covariates, len(xy))
        if self.drift.layers:
            scale = self.drift.scale(covariates, len(xy))
            design /= scale[:, None]
        with serial_blas():
            result = self._solve(self.solver, xy, design, variance)
        if self.fixed_variance is not None:
            result[1] = self.fixed_variance + (self._added_by_distance(xy, self.fixed_variance) if variance else 0.0)
        elif variance:
            if self.extrapolation:
                drift = design @ self.coefficients if self.drift.forms else self.coefficients[0]
                result[1] += self.extrapolation.added_variance(result[0] - drift, result[1])
            result[1] *= self.variance_factor
        if self.drift.layers:
            result *= [scale, scale**2]
            for layer in self.drift.layers:
                result[1] *= layer.widening[layer.number(covariates[layer.covariate])]
        return result

    def _variance_from_evidence(self, covariates: Any) -> Array:
        added: Array = self.shared_variance
        for layer, variance in self.undrilled:
            added = added + np.where(layer.is_undrilled(covariates[layer.covariate]), variance, 0.0)
        for number, term in enumerate(self.drift.terms, start=1):
            if term.form == "indirect":
                # Where the indirect evidence is thinner than at the points, it explains less than it did there.
                thinner = np.maximum(covariates[term.covariate][:, 1] - self.usual_doubt[term.covariate], 0)
                added = added + (self.coefficients[number] / term.spread) ** 2 * thinner
        return added

    @cached_property
    def _layout(self) -> tuple[cKDTree, float]:
        return cKDTree(self.xy), usual_spacing(self.xy)

    def _added_by_distance(self, xy: Array, near: float) -> Array:
        """Validation tells the error among the points; from one spacing away to two, it grows to their whole spread."""
        tree, spacing = self._layout
        share = np.clip(nearest(tree, xy)[0] / spacing - 1, 0, 1)
        return share * max(0.0, self.values.var(ddof=1) - near)

    def _solve(self, solver: Solver | Patches, xy: Array, design: Array, variance: bool) -> Array:
        if isinstance(solver, Patches):
            return solver.predict(xy, design, variance)

        result = np.empty((2, len(xy)))

        def solve_plainly(places: Array) -> None:
            self.check()
            result[:, places] = solver.predict(xy[places], design[places], variance)

        lattice = as_lattice(xy) if isinstance(solver, Kriging) else None
        if lattice is None or not isinstance(solver, Kriging):
            runs = [slice(start, start + _PLACES_PER_JOB) for start in range(0, len(xy), _PLACES_PER_JOB)]
            list(each(solve_plainly, runs))
            return result

        def solve_tile(tile: Tile) -> None:
            self.check()
            given = tile, design[tile.places], variance
            if (found := solver.by_polynomials(*given)) is None:
                found = solver.predict_tile(*given)
            result[0, tile.places], result[1, tile.places] = found

        # A larger tile shares its set-up among more cells, but has more points near it.
        small, large = _TILE_SIDES
        side = large if large * (lattice.x[1] - lattice.x[0]) < 1.5 * self._layout[1] else small
        list(each(solve_tile, list(lattice.tiles(side))))
        return result

    def describe(self) -> dict[str, Any]:
        return {
            "points": len(self.xy),
            "solver": type(self.solver).__name__.lower() if self.solver else "constant",
            "flat": self.flat or None,
            "covariance": asdict(self.covariance) if self.covariance else None,
            "variance_factor": self.variance_factor,
            "shared_variance": self.shared_variance,
            "covariates": self.covariates,
            "validation": self.validation.scores() if self.validation else None,
        }
