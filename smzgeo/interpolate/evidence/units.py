"""Geological units as a random effect: each shifts the mean, and may scale the scatter about it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from ...arrays import Array
from ..covariance import Covariance
from ..likelihood import Likelihood

_PRIOR_POINTS = 4.0  # a unit's variance starts from the common one, held as firmly as by this many points


def _coded(values: Array) -> Array:
    """Ground that the layer does not cover is one more unit."""
    return np.where(np.isnan(values), np.inf, values)


class Units(NamedTuple):
    """The units of one layer that have points. Arrays by unit end with an entry for any other unit."""

    covariate: int
    codes: Array
    scales: Array  # of the standard deviation
    widening: Array  # of the variance, for not knowing that scale exactly

    @classmethod
    def among(cls, covariate: int, values: Array) -> Units:
        codes = np.unique(_coded(values))
        return cls(covariate, codes, np.ones(len(codes) + 1), np.ones(len(codes) + 1))

    def number(self, values: Array) -> Array:
        values = _coded(values)
        nearest = np.minimum(np.searchsorted(self.codes, values), len(self.codes) - 1)
        return np.where(self.codes[nearest] == values, nearest, len(self.codes))

    def columns(self, values: Array) -> Array:
        return self.number(values)[:, None] == np.arange(len(self.codes))

    def is_undrilled(self, values: Array) -> Array:
        return self.number(values) == len(self.codes)

    def rescaled(self, values: Array, deviations: Array, least_gain: float) -> Units | None:
        """With scales from these points' leave-one-out errors, in standard deviations.

        None if unequal scales add less than `least_gain` to the log-likelihood.
        """
        number = self.number(values)
        squares = (deviations * self.scales[number]) ** 2
        squares /= squares.mean()
        counts, sums = (np.bincount(number, weights, len(self.scales)) for weights in (None, squares))
        # Each unit's variance is drawn from a scaled inverse chi-squared law, so its evidence has a closed form.
        before, after = _PRIOR_POINTS / 2, (_PRIOR_POINTS + counts) / 2
        evidence = gammaln(after) - gammaln(before) + before * np.log(before) - after * np.log(before + sums / 2)
        if evidence.sum() + sums.sum() / 2 < least_gain:
            return None
        return self._replace(scales=np.sqrt((before + sums / 2) / after), widening=after / (after - 1))


def undrilled_variance(likelihood: Likelihood, covariance: Covariance, scatter: float) -> float:
    """The variance to expect of the level of a unit that has no points.

    That is averaged over all that the points allow, since two or three units say little about the next.
    """
    cost, _, between = likelihood.by_unit_variance(covariance)
    weight = np.exp(cost.min() - cost - between / (2 * scatter)) * np.sqrt(between)  # a half-normal prior
    spread = float(weight @ between / weight.sum()) if weight.sum() > 0 else scatter
    return max(spread, covariance.between_units)
