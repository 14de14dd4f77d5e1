"""A surface through values of which some are only lower bounds, by expectation propagation.

Each bound is stood in for by a value with a noise, such that kriging gives at its place the mean and variance of
what the others predict there, cut off below the bound. One that the others clear anyway then changes nothing.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.special import log_ndtr

from ...arrays import Array
from ...threads import serial_blas
from ..covariance import Covariance
from ..fitted import Surface
from ..layout import usual_spacing
from ..sample import ROUGH, Sample, kriged
from ..surface import fit

_SWEEPS = 8
_DAMPING = 0.7
_SETTLED = 0.01  # of the field's standard deviation
_JITTER = 1e-4  # of the variance: two logs in one place may differ


def _model(sample: Sample, is_bound: Array, least_variance: float) -> Surface:
    """Fitted to the true values, and to those bounds that lie above what the true values predict."""
    surface = fit(sample.of(~is_bound), families=ROUGH)
    if is_bound.any():
        mean, variance = surface.predict(sample.xy, [each.values for each in sample.covariates])
        if (passed := is_bound & (sample.values > mean)).any():
            guess = sample.values + np.where(is_bound, np.sqrt(np.nan_to_num(variance)) / 2, 0.0)
            surface = fit(sample._replace(values=guess).of(~is_bound | passed), families=ROUGH)
    if surface.covariance is None or surface.flat == "few":
        variance = max(float(sample.values.var()), least_variance)
        surface.covariance = Covariance("exponential", variance, 3 * max(usual_spacing(sample.xy), 1.0))
    # Estimates that agree better than their noise allows do not show that the field is as even.
    if (noise := float(np.median(sample.noise[~is_bound]))) > surface.covariance.variance:
        surface.covariance = surface.covariance.scaled(noise / surface.covariance.variance)
    return surface


def _stand_ins(bound: Array, mean: Array, variance: Array) -> tuple[Array, Array]:
    """Their precisions, and those times their values."""
    clearance = (mean - bound) / np.sqrt(variance)
    lift = np.exp(-(clearance**2) / 2 - log_ndtr(clearance)) / np.sqrt(2 * np.pi)
    narrowed = variance * np.clip(1 - lift * (lift + clearance), 1e-4, 1 - 1e-6)
    return 1 / narrowed - 1 / variance, (mean + np.sqrt(variance) * lift) / narrowed - mean / variance


def fit_with_bounds(sample: Sample, is_bound: Array, least_variance: float) -> Surface:
    """It passes through each true value that has no noise, and above each bound."""
    with serial_blas():
        model = _model(sample._replace(exact=False), is_bound, least_variance)
        covariance = model.covariance
        assert covariance
        values, noise = sample.values.copy(), sample.noise + _JITTER * covariance.variance
        is_spread = usual_spacing(sample.xy) > 0
        working = sample._replace(values=values, noise=noise, scored=sample.scored & ~is_bound, exact=is_spread)
        bounds, alone = sample.values[is_bound], list(np.flatnonzero(is_bound)[:, None])
        scale = sample.scaled(model.drift).scale[is_bound]
        precision = np.full(len(bounds), 1e-6 / covariance.variance)
        weighted, last = precision * bounds, np.full(len(bounds), np.inf)
        for _ in range(_SWEEPS if len(bounds) else 0):
            values[is_bound], noise[is_bound] = weighted / precision, 1 / precision
            solver = kriged(working, covariance, model.drift, validated=False).solver
            assert solver
            error, variance = np.nan_to_num(solver.held_out(alone))
            mean = values[is_bound] - error * scale
            variance = np.maximum(variance * scale**2 - noise[is_bound], _JITTER * covariance.variance)
            wanted_precision, wanted_weighted = _stand_ins(bounds, mean, variance)
            precision += _DAMPING * (wanted_precision - precision)
            weighted += _DAMPING * (wanted_weighted - weighted)
            here = (weighted + mean / variance) / (precision + 1 / variance)
            if np.abs(here - last).max() < _SETTLED * np.sqrt(covariance.variance):
                break
            last = here
        values[is_bound], noise[is_bound] = weighted / precision, 1 / precision
        surface = kriged(working, covariance, model.drift)
    return replace(surface, covariates=model.covariates)
