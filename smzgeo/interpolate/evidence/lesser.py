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
from ..fitted import CovariateUse, Step, Surface
from ..layout import nearest, usual_spacing
from ..sample import ROUGH, Sample, kriged
from ..surface import fit, renumbered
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

    def weight(self, xy: Array) -> Array:
        if not self._spacing:
            return np.ones(len(xy))
        inward = np.clip((3 - nearest(self._tree, xy)[0] / self._spacing) / 2, 0, 1)
        return inward * inward * (3 - 2 * inward)


@dataclass
class Corrected(Surface):
    """A foundation of lesser points, plus a correction through the good ones. Its own fields are the correction's."""

    foundation: Any = None
    correction: Any = None
    level: float = 0.0
    absorbed_variance: float = 0.0  # what the correction's variance already holds of the foundation's
    bias_variance: float = 0.0  # of the lesser points' common error, as far as no good point tells it

    def predict(self, xy: Array, covariates: Any = (), variance: bool = True) -> Array:
        mean, doubt = self.foundation.surface.predict(xy, covariates, variance)
        weight, count = self.foundation.weight(xy), len(self.covariates)
        mean *= weight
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


def _shifted(scores: Validation | None, values: Array, base: Array, added_variance: Array) -> Validation | None:
    """Results about what lies above a base, as results about the values themselves."""
    if scores is None:
        return None
    observed = values[scores.points]
    return scores._replace(
        observed=observed,
        predicted=scores.predicted + base[scores.points],
        std=np.sqrt(scores.std**2 + added_variance[scores.points]),
        by_mean=(values.sum() - observed) / (len(values) - 1),
    )


def _joined(first: Validation | None, second: Validation | None) -> Validation | None:
    if not (first and second):
        return first or second
    both: dict[str, Array] = {
        name: np.append(getattr(first, name), getattr(second, name)) for name in first._fields if name != "radius"
    }
    return first._replace(**both)


def _trend_at(places: Sample, good: Sample) -> Array:
    """What the good points' covariates explain, which must not be counted in both surfaces; else their mean."""
    if good.covariates and (first := fit(good, families=ROUGH)).drift.forms:
        return first.drift.design([each.values for each in places.covariates], len(places.xy)) @ first.coefficients
    return np.full(len(places.xy), good.values.mean())


def _fitted_correction(residuals: Sample, foundation: Covariate, weight: Array) -> Surface:
    """The foundation's values and its weight are offered as covariates too, which mends a wrong slope or a bias."""
    tells_bias = min(np.sum(weight > 0.5), np.sum(weight < 0.5)) >= _LEAST_EACH_SIDE
    among_them = Covariate("", weight if tells_bias else np.ones(len(weight)))
    return pooled(residuals._replace(covariates=[*residuals.covariates, foundation, among_them]))


def _corrected(sample: Sample, lesser: Array, systematic: bool) -> Surface:
    good, rest = sample.of(~lesser), sample.of(lesser)
    enough = len(np.unique(good.xy, axis=0)) >= _LEAST_TO_FIT
    level = float((good if enough else rest).values.mean())
    trend = _trend_at(rest, good) if enough else np.full(len(rest.xy), level)
    about_trend = rest._replace(values=rest.values - trend, scored=np.ones(len(rest.xy), bool))
    below = replace(pooled(about_trend, families=ROUGH if enough else FAMILIES), shared_variance=0.0)
    foundation, error = Foundation(below, fades=enough), float(np.median(rest.noise))

    weight = foundation.weight(good.xy)
    mean, doubt = at_good = below.predict(good.xy, [each.values for each in good.covariates])
    unseen_mean, unseen_doubt = below.unseen(good.xy, at_good)
    residuals = good._replace(values=good.values - level - weight * mean)
    if enough:
        correction = _fitted_correction(residuals, Covariate("", weight * mean, unseen=weight * unseen_mean), weight)
        absorbed_variance = float(weight @ doubt / max(weight.sum(), 1.0))
        bias_variance = error * max(0.0, 1 - weight.sum() / _TELL_A_BIAS)
    else:
        correction, bias_variance = _assumed_correction(residuals, below, error), 0.0
        # The correction holds all of a stated error, so what the nugget shows of it must not be counted again.
        absorbed_variance = min(below.covariance.nugget, error) if below.covariance and not systematic else 0.0

    def of_good(scores: Validation | None) -> Validation | None:
        return _shifted(scores, good.values, level + weight * unseen_mean, weight * (unseen_doubt - doubt))

    steps = [step for step in correction.steps if step.covariate < len(sample.covariates)]
    unused = [CovariateUse(name=each.name, used=False, form=None) for each in sample.covariates]
    in_each = zip(correction.covariates or unused, below.covariates or unused)
    surface: Surface = Corrected(
        xy=good.xy,
        values=good.values,
        solver=correction.solver,
        check=sample.check,
        covariance=correction.covariance,
        flat=below.flat if correction.flat and enough else "",
        validation=of_good(correction.validation),
        held_out=of_good(correction.held_out),
        covariates=[ours if ours["used"] else theirs for ours, theirs in in_each],
        steps=[Step(step.covariate, of_good(step.before), of_good(step.after)) for step in steps],
        drift_at_points=level + weight * mean + correction.drift_at_points,
        foundation=foundation,
        correction=correction,
        level=level,
        absorbed_variance=absorbed_variance,
        bias_variance=bias_variance,
    )
    surface = renumbered(surface, np.flatnonzero(~lesser))
    of_lesser = replace(below, held_out=_shifted(below.held_out, rest.values, trend, np.zeros(len(trend))))
    surface.held_out = _joined(surface.held_out, renumbered(of_lesser, np.flatnonzero(lesser)).held_out)
    return surface


def fit_unequal(sample: Sample, lesser: Array, systematic: bool, interpolator: str = "kriging") -> Surface:
    """`lesser` points are those of a poorer kind. Their error is `systematic` if it is that of a correlation.

    A mix of both kinds is always kriged, since inverse distance would count them alike.
    """
    count, good = int(lesser.sum()), int((~lesser).sum())
    if not (count and good):
        return pooled(sample, interpolator, systematic=systematic and not good)
    sample = sample._replace(inexact=lesser)
    if count <= good and count < _LEAST_FOR_OWN_SURFACE:
        return pooled(sample)
    corrected = _corrected(sample, lesser, systematic)
    if systematic or good < _LEAST_TO_FIT:
        return corrected
    # A stated uncertainty may be plain noise, which does average out. The good points tell.
    together = pooled(sample)
    ours, theirs = together.validation, corrected.validation
    if ours and theirs and len(ours.points) == len(theirs.points):
        return together if ours.log_score > theirs.log_score + _POOLING_GAIN else corrected
    return corrected
