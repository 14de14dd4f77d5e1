"""Points of unequal worth in one surface, which predicts what a good measurement would give.

Pooling many lesser points gives false confidence, since their errors are shared and do not average out. So they
make a surface of their own, and the good points correct it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...threads import serial_blas
from ..covariance import FAMILIES, Covariance
from ..drift import Covariate
from ..fitted import Step, Surface
from ..layout import nearest, usual_spacing
from ..surface import ROUGH, Sample, fit, kriged, renumbered
from ..validation import Validation

_LEAST_FOR_OWN_SURFACE = 10
_LEAST_TO_FIT = 8  # places; fewer good ones correct the lesser surface under an assumed model
_TELL_A_BIAS = 5  # good points among the lesser ones
_LEAST_EACH_SIDE = 3  # among them and away from them, to tell that bias from the ground's own level
_POOLING_GAIN = 2.0  # in the log-score at the good points


def pooled(
    sample: Sample, interpolator: str = "kriging", families: Sequence[str] = FAMILIES, systematic: bool = False
) -> Surface:
    """Every point with its own noise. What even the best few have of it may be one error, common to all.

    That part stays in the surface's variance: all of it if it is `systematic`, else what the nugget does not show.
    """
    common = float(np.sort(sample.noise)[min(4, (len(sample.noise) - 1) // 2)])
    surface = fit(sample._replace(noise=np.maximum(sample.noise - common, 0)), interpolator, families)
    nugget = surface.covariance.nugget if surface.covariance and not systematic else 0.0
    surface.shared_variance = max(nugget - common, common) - nugget
    if surface.drift.layers or sample.exact:  # the nugget then differs from place to place
        surface.shared_variance = max(surface.shared_variance, 0.0)
    return surface


class Foundation:
    """The lesser points' surface, which fades to zero from one spacing beyond them to three."""

    def __init__(self, surface: Surface, fades: bool) -> None:
        self.surface = surface
        self._tree, self._spacing = cKDTree(surface.xy), usual_spacing(surface.xy) if fades else 0.0

    def at(self, xy: Array, covariates: Any, variance: bool) -> tuple[Array, Array, Array]:
        """Its weight at each place, its weighted mean, and its variance."""
        weight = np.ones(len(xy))
        if self._spacing:
            inward = np.clip((3 - nearest(self._tree, xy)[0] / self._spacing) / 2, 0, 1)
            weight = inward * inward * (3 - 2 * inward)
        mean, doubt = self.surface.predict(xy, covariates, variance)
        return weight, weight * mean, doubt


@dataclass
class Corrected(Surface):
    """A foundation of lesser points, plus a correction through the good ones. Its own fields are the correction's."""

    foundation: Any = None
    correction: Any = None
    level: float = 0.0
    absorbed_variance: float = 0.0  # what the correction's variance already holds of the foundation's
    bias_variance: float = 0.0  # of the lesser points' common error, as far as no good point tells it

    def predict(self, xy: Array, covariates: Any = (), variance: bool = True) -> Array:
        weight, mean, doubt = self.foundation.at(xy, covariates, variance)
        count = len(self.covariates)
        given = {index: covariates[index] for index in self.correction.needs if index < count}
        result = self.correction.predict(xy, {**given, count: mean, count + 1: weight}, variance)
        result[0] += self.level + mean
        result[1] += weight * (np.maximum(doubt - self.absorbed_variance, 0) + self.bias_variance)
        return result

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "lesser_points": self.foundation.surface.describe()}


def _assumed_correction(sample: Sample, foundation: Surface, error: float) -> Surface:
    """Half of the lesser points' error is taken as common to them all, and half as local."""
    reach = 3 * max(usual_spacing(np.vstack([foundation.xy, sample.xy])), 1.0)
    model = Covariance("exponential", error / 2, reach, error / 50)
    with serial_blas():
        surface = kriged(sample._replace(covariates=(), exact=False), model, prior=np.ones(1))
    return replace(surface, variance_factor=1.0, extrapolation=None)


def _shifted(scores: Validation | None, values: Array) -> Validation | None:
    """Results about residuals, as results about the values themselves."""
    if scores is None:
        return None
    observed = values[scores.points]
    by_mean = (values.sum() - observed) / (len(values) - 1)
    return scores._replace(observed=observed, predicted=scores.predicted + observed - scores.observed, by_mean=by_mean)


def _joined(first: Validation | None, second: Validation | None) -> Validation | None:
    if not (first and second):
        return first or second
    both: dict[str, Array] = {
        name: np.append(getattr(first, name), getattr(second, name)) for name in first._fields if name != "radius"
    }
    return first._replace(**both)


def _corrected(sample: Sample, lesser: Array) -> Surface:
    good, rest = sample.of(~lesser), sample.of(lesser)
    at_good, at_rest = ([covariate.values for covariate in each.covariates] for each in (good, rest))
    enough = len(np.unique(good.xy, axis=0)) >= _LEAST_TO_FIT
    level = float((good if enough else rest).values.mean())
    trend = np.full(len(rest.xy), level)
    if enough and sample.covariates:  # what they explain must not be counted in both surfaces
        first = fit(good, families=ROUGH)
        if first.drift.forms:
            trend = first.drift.design(at_rest, len(rest.xy)) @ first.coefficients
    rest = rest._replace(values=rest.values - trend, scored=np.ones(len(rest.xy), bool))
    below = replace(pooled(rest, families=ROUGH if enough else FAMILIES), shared_variance=0.0)
    foundation, error = Foundation(below, fades=enough), float(np.median(rest.noise))
    weight, mean, doubt = foundation.at(good.xy, at_good, True)
    residuals = good._replace(values=good.values - level - mean)
    if enough:
        # Its values and its weight are offered as covariates too, which mends a wrong slope or a bias.
        tells_bias = min(np.sum(weight > 0.5), np.sum(weight < 0.5)) >= _LEAST_EACH_SIDE
        own = [Covariate("", mean), Covariate("", weight if tells_bias else np.ones(len(weight)))]
        correction = pooled(residuals._replace(covariates=[*good.covariates, *own]))
    else:
        correction = _assumed_correction(residuals, below, error)
    count = len(sample.covariates)
    steps = [
        Step(step.covariate, _shifted(step.before, good.values), _shifted(step.after, good.values))
        for step in correction.steps
        if step.covariate < count
    ]
    unused = [{"name": each.name, "used": False, "form": None} for each in sample.covariates]
    in_each = zip(correction.covariates or unused, below.covariates or unused)
    surface: Surface = Corrected(
        *(good.xy, good.values, correction.solver, sample.check, correction.covariance),
        flat=below.flat if correction.flat and enough else "",
        validation=_shifted(correction.validation, good.values),
        held_out=_shifted(correction.held_out, good.values),
        covariates=[ours if ours["used"] else theirs for ours, theirs in in_each],
        steps=steps,
        drift_at_points=level + mean + correction.drift_at_points,
        foundation=foundation,
        correction=correction,
        level=level,
        absorbed_variance=float(weight @ doubt / max(weight.sum(), 1.0)) if enough else 0.0,
        bias_variance=error * max(0.0, 1 - weight.sum() / _TELL_A_BIAS) if enough else 0.0,
    )
    surface = renumbered(surface, np.flatnonzero(~lesser))
    of_lesser = replace(below, held_out=_shifted(below.held_out, sample.values[lesser]))
    surface.held_out = _joined(surface.held_out, renumbered(of_lesser, np.flatnonzero(lesser)).held_out)
    return surface


def _log_score(scores: Validation) -> float:
    return float(-np.sum(scores.deviations**2 / 2 + np.log(np.maximum(scores.std, 1e-12))))


def fit_unequal(sample: Sample, lesser: Array, systematic: bool, interpolator: str = "kriging") -> Surface:
    """`lesser` points are those of a poorer kind. Their error is `systematic` if it is that of a correlation."""
    count, good = int(lesser.sum()), int((~lesser).sum())
    if interpolator == "idw" or not good or (count <= good and count < _LEAST_FOR_OWN_SURFACE):
        return pooled(sample, interpolator, systematic=systematic and not good)
    corrected = _corrected(sample, lesser)
    if systematic or good < _LEAST_TO_FIT:
        return corrected
    # A stated uncertainty may be plain noise, which does average out. The good points tell.
    together = pooled(sample)
    ours, theirs = together.validation, corrected.validation
    if ours and theirs and len(ours.points) == len(theirs.points):
        return together if _log_score(ours) > _log_score(theirs) + _POOLING_GAIN else corrected
    return corrected
