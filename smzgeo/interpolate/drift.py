"""Covariates as drift: which of them, in what form, the data supports."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .covariance import Covariance
from .likelihood import Likelihood

_POINTS_PER_TERM = 5
# What must be added to twice the log-likelihood. One useless set of indirect evidence in fifty passes by chance.
_AKAIKE = 2.0
_INDIRECT_GAIN = 6.0
_REACH_GAIN = 3.0


class Covariate(NamedTuple):
    """Something known both at the points and wherever the surface is asked for."""

    name: str
    values: Array  # at the points; NaN where it has none
    may_be_classes: bool = False
    may_be_quantity: bool = True
    unseen: Array = None  # what the values would be, had nothing been measured at the points themselves

    @property
    def is_indirect(self) -> bool:
        """Indirect evidence was itself interpolated, so its values are two columns: mean and variance."""
        return bool(self.values.ndim == 2)

    def of(self, points: Array) -> Covariate:
        return self._replace(values=self.values[points], unseen=None if self.unseen is None else self.unseen[points])


class Term(NamedTuple):
    """One covariate in one form: linear, log or asinh; or the mean (indirect) or variance (reach) of evidence."""

    covariate: int
    form: str
    scale: float
    least: float  # beyond the values seen at the points, the drift stays level
    greatest: float
    centre: float = 0.0
    spread: float = 1.0

    def given(self, values: Array) -> Array:
        return values if values.ndim == 1 else values[:, ("indirect", "reach").index(self.form)]

    def column(self, values: Array) -> Array:
        """Centred. A missing value gets the average effect, zero."""
        shaped = np.clip(self.given(values), self.least, self.greatest) / self.scale
        if self.form == "log":
            shaped = np.log(shaped)
        elif self.form == "asinh":
            shaped = np.arcsinh(shaped)
        return np.nan_to_num((shaped - self.centre) / self.spread)


def _term(index: int, form: str, scale: float, values: Array) -> list[Term]:
    """One, or none if the values are all alike."""
    if not len(values) or np.ptp(values) <= 1e-6 * np.abs(values).max():
        return []
    raw = Term(index, form, scale, values.min(), values.max())
    shaped = raw.column(values)
    return [raw._replace(centre=float(shaped.mean()), spread=float(shaped.std()))]


def _forms(index: int, covariate: Covariate) -> list[Term]:
    values = covariate.values[np.isfinite(covariate.values)]
    if not (terms := _term(index, "linear", 1.0, values)):
        return []
    terms += _term(index, "asinh", float(np.median(np.abs(values[values != 0]))) / 4, values)
    return terms + _term(index, "log", 1.0, values) if values.min() > 0 else terms


class Selection:
    """Judges terms by what they would add to a model. `scale` is the field's at each point."""

    def __init__(
        self, likelihood: Likelihood, covariance: Covariance, covariates: Sequence[Covariate], scale: Array
    ) -> None:
        self._likelihood, self._covariance, self._covariates, self._scale = likelihood, covariance, covariates, scale

    def _deviance(self, candidates: Sequence[Term]) -> Callable[[list[int]], float]:
        """Minus twice the log-likelihood, as a function of which candidates are picked."""
        likelihood = self._likelihood
        columns = [term.column(self._covariates[term.covariate].values) / self._scale for term in candidates]
        values, white = likelihood.unexplained(self._covariance, np.column_stack(columns))

        def deviance(picked: list[int]) -> float:
            residual = values
            if picked:
                matrix = white[:, picked]
                too_many = (likelihood.fixed + len(picked)) * _POINTS_PER_TERM > len(likelihood.xy)
                if too_many or np.linalg.matrix_rank(matrix, 1e-6) < len(picked):
                    return np.inf
                residual = values - matrix @ np.linalg.lstsq(matrix, values, rcond=None)[0]
            return float((len(values) - likelihood.random) * np.log(residual @ residual + 1e-300))

        return deviance

    def of_quantities(self, tried: Sequence[int]) -> list[Term]:
        """Add covariates one by one, each in its likeliest form, while Akaike's criterion improves."""
        candidates = [term for index in tried for term in _forms(index, self._covariates[index])]
        if not candidates:
            return []
        deviance = self._deviance(candidates)
        picked: list[int] = []
        while True:
            used = {candidates[i].covariate for i in picked}
            larger = [[*picked, i] for i, term in enumerate(candidates) if term.covariate not in used]
            best = min([picked, *larger], key=lambda some: deviance(some) + _AKAIKE * len(some))
            if best is picked:
                return [candidates[i] for i in picked]
            picked = best

    def of_indirect(self, index: int) -> list[Term]:
        """The evidence's values if they tell something; with its reach, if the ground that it covers has its own level.

        Soundings are made where the ground is soft, so far from them it is not their mean that is to be expected.
        """
        mean, variance = self._covariates[index].values.T
        candidates = _term(index, "indirect", 1.0, mean)
        if not candidates:
            return []
        candidates += _term(index, "reach", 1.0, variance)
        deviance = self._deviance(candidates)
        gain = deviance([]) - deviance([0])
        if len(candidates) == 2 and (both := deviance([0, 1])) < deviance([0]) - _REACH_GAIN:
            values_tell = deviance([1]) - both >= _AKAIKE
            if values_tell and deviance([]) - both >= _INDIRECT_GAIN + _REACH_GAIN:
                return candidates
        return candidates[:1] if gain >= _INDIRECT_GAIN else []
