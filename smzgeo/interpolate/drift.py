"""Covariates as drift: which of them, in what form, the data supports."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .covariance import Covariance
from .likelihood import Likelihood

_LEAST_IN_CLASS = 3
_POINTS_PER_TERM = 5


class Covariate(NamedTuple):
    name: str
    values: Array  # at the points; NaN where the raster has none
    may_be_classes: bool = False
    may_be_quantity: bool = True


class Term(NamedTuple):
    """One covariate in one form: linear, log, asinh or classes."""

    covariate: int
    form: str
    scale: float
    levels: Array  # the classes; or the least and greatest value seen, beyond which the drift stays level
    centre: Array
    spread: float = 1.0

    def columns(self, values: Array) -> Array:
        """Centred drift columns. A missing value or an unseen class gets the average effect, zero."""
        if self.form == "classes":
            member = values[:, None] == self.levels
            return (member[:, 1:] - self.centre) * member.any(axis=1, keepdims=True)
        held = np.clip(values, *self.levels) / self.scale
        shaped = np.log(held) if self.form == "log" else np.arcsinh(held) if self.form == "asinh" else held
        return np.nan_to_num((shaped[:, None] - self.centre) / self.spread)

    def knows(self, values: Array) -> Array:
        return np.isin(values, self.levels) if self.form == "classes" else np.isfinite(values)


def _forms(index: int, covariate: Covariate) -> list[Term]:
    values = covariate.values[np.isfinite(covariate.values)]
    levels, counts = np.unique(values, return_counts=True)
    if len(levels) < 2:
        return []
    terms = []
    common = counts >= _LEAST_IN_CLASS
    if covariate.may_be_classes and common.sum() >= 2:
        terms.append(Term(index, "classes", 1.0, levels[common], (counts[common] / counts[common].sum())[1:]))
    if covariate.may_be_quantity:
        typical = float(np.median(np.abs(values[values != 0])))
        forms = [("linear", 1.0), ("asinh", typical / 4)] + [("log", 1.0)] * bool(levels[0] > 0)
        for form, scale in forms:
            raw = Term(index, form, scale, levels[[0, -1]], 0.0)
            shaped = raw.columns(values)
            terms.append(raw._replace(centre=shaped.mean(), spread=float(shaped.std())))
    return terms


def design(terms: Sequence[Term], values: Sequence[Array], count: int) -> Array:
    return np.column_stack([np.ones(count), *(term.columns(values[term.covariate]) for term in terms)])


def choose(likelihood: Likelihood, covariance: Covariance, covariates: Sequence[Covariate]) -> list[Term]:
    """Add covariates one by one, each in its likeliest form, while Akaike's criterion improves."""
    candidates = [term for index, covariate in enumerate(covariates) for term in _forms(index, covariate)]
    columns = [term.columns(covariates[term.covariate].values) for term in candidates]
    count = len(likelihood.xy)
    white, _ = likelihood.whiten(covariance, np.column_stack([likelihood.table[:, -1], np.ones(count), *columns]))
    white_columns = np.split(white[:, 2:], np.cumsum([c.shape[1] for c in columns])[:-1], axis=1)

    def criterion(picked: list[int]) -> float:
        matrix = np.column_stack([white[:, 1], *(white_columns[i] for i in picked)])
        size = matrix.shape[1]
        if picked and (size * _POINTS_PER_TERM > count or np.linalg.matrix_rank(matrix, 1e-6) < size):
            return np.inf
        residual = white[:, 0] - matrix @ np.linalg.lstsq(matrix, white[:, 0], rcond=None)[0]
        return float(len(white) * np.log(residual @ residual + 1e-300) + 2 * size)

    picked: list[int] = []
    while True:
        used = {candidates[i].covariate for i in picked}
        larger = [[*picked, i] for i, term in enumerate(candidates) if term.covariate not in used]
        best = min([picked, *larger], key=criterion)
        if best is picked:
            return [candidates[i] for i in picked]
        picked = best
