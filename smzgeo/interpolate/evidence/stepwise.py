"""Adding geology, covariates and indirect evidence to a surface, each if it earns its place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..covariance import Covariance
from ..drift import Selection, Term
from ..fitted import CovariateUse, Drift, Step, Surface
from ..sample import ROUGH, Sample, kriged, refitted
from .units import Units, undrilled_variance

# What geology must add to the log-likelihood: by its units' means, by their variances too, or by those alone.
_MEANS_GAIN, _SCALES_GAIN, _SCALES_ALONE_GAIN = 1.0, 1.0, 4.0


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
    return refitted(sample, with_layer(units), families), spread


def _selection(sample: Sample, current: Surface, covariance: Covariance | None = None) -> Selection:
    covariance = covariance or current.covariance
    assert covariance
    likelihood = sample.likelihood(current.drift)
    likelihood.anchor(covariance)
    return Selection(likelihood, covariance, sample.covariates, sample.scaled(current.drift).scale)


def _with_terms(current: Surface, sample: Sample, terms: Sequence[Term], families: Sequence[str]) -> Surface:
    return refitted(sample, current.drift.with_terms(terms), families) if terms else current


def _with_quantities(current: Surface, sample: Sample, tried: Sequence[int], families: Sequence[str]) -> Surface:
    """The surface with those of these covariates that explain enough."""
    terms = _selection(sample, current).of_quantities(tried)
    if terms:
        # The first covariance had to explain the drift too, so choose again with that of the residuals.
        residual = sample.likelihood(current.drift.with_terms(terms)).fit(ROUGH, anisotropy=False)
        terms = _selection(sample, current, residual).of_quantities(tried) or terms
    return _with_terms(current, sample, terms, families)


def with_covariates(plain: Surface, sample: Sample, families: Sequence[str]) -> Surface:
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
    described = [CovariateUse(name=each.name, used=i in forms, form=forms.get(i)) for i, each in covariates.items()]
    fallback = by_units_alone if surface.drift.terms else None
    return replace(
        surface, covariates=described, steps=steps, undrilled=undrilled, usual_doubt=usual_doubt, without_drift=fallback
    )
