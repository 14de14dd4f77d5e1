"""Fitting a covariance model by restricted maximum likelihood."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.spatial import cKDTree

from ..arrays import Array
from ..threads import each
from .covariance import FAMILIES, Covariance, distances
from .layout import blocks, neighbour_distance, span, usual_spacing
from .simplex import minimum

LEAST_POINTS = 5
_WHOLE = 520  # more points than this are fitted in blocks taken as independent
_MANY = 300  # with more points, the search is worth cutting short, and its evidence is clear enough for that
_BLOCK = 200
_MOST_BLOCKS = 12
_LEAST_FOR_ANISOTROPY = 40
_MOST_ANISOTROPY = 5  # beyond this, single boreholes draw streaks across the map
# Gains in log-likelihood that a richer model must show. Smooth families understate the error when wrong.
_SPATIAL_GAIN = 0.5
_FAMILY_GAIN = {"exponential": 0.0, "spherical": 0.5, "matern32": 1.5, "gaussian": 3.0}
_HOPELESS = 2.0
_UNIT_SHARES = np.append(0.0, np.geomspace(1e-4, 1e4, 49))  # trial variances between units, over the field's
_FIRST_STEPS = (-0.5, 0.2, 0.5, 0.5)


class Trial(NamedTuple):
    cost: float  # minus the restricted log-likelihood
    covariance: Covariance


class Search(NamedTuple):
    """A model's place in the unbounded coordinates in which the best is sought."""

    ln_range: float
    nugget_angle: float
    stretch_east: float = 0.0  # anisotropy as a vector, at twice its azimuth
    stretch_north: float = 0.0


def _neighbour_semivariance(xy: Array, values: Array) -> float:
    neighbour = cKDTree(xy).query(xy, 2)[1][:, 1]
    return float(np.mean((values - values[neighbour]) ** 2) / 2)


class Likelihood:
    """The restricted likelihood of values at points, with a linear drift whose columns are `design`.

    The design's last `random` columns mark geological units, whose effects are drawn from one normal law.
    `noise` is each point's own variance, beyond the nugget.
    """

    def __init__(
        self, xy: Array, values: Array, design: Array, check: Callable[[], None], noise: Array = None, random: int = 0
    ) -> None:
        self.xy, self.check, self.random = xy, check, random
        self.fixed = design.shape[1] - random
        level = design[:, 0] * (values @ design[:, 0]) / (design[:, 0] @ design[:, 0])
        self.table = np.column_stack([design, values - level])
        self.groups = [np.arange(len(xy))]
        if len(xy) > _WHOLE:
            # Compact blocks tell the nugget and the shape; scattered ones tell the range.
            rng = np.random.default_rng(0)
            compact = blocks(xy, _BLOCK)
            self.groups = [compact[i] for i in rng.permutation(len(compact))[:_MOST_BLOCKS]]
            self.groups += np.array_split(rng.permutation(len(xy))[: 2 * _BLOCK], 2)
        self._step = neighbour_distance(xy)
        # A range far below the spacing would only fit repeat logs of one site, and map nothing.
        self.ranges = (min(usual_spacing(xy) / 2, 2 * self._step), 4 * span(xy))
        self._dtype = np.float32 if len(xy) > _MANY else np.float64  # for the correlations alone
        self._lags = [distances(xy[group], xy[group]).astype(self._dtype) for group in self.groups]
        self._noise = noise if noise is not None and noise.any() else None
        if self._noise is not None:
            # A first guess from the noisy points too would take their scatter for the ground's, and so trust them.
            quiet = noise <= max(np.median(noise), np.sort(noise)[min(LEAST_POINTS, len(noise)) - 1])
            self._semivariance = _neighbour_semivariance(xy[quiet], values[quiet]) + 1e-3 * float(values.var())

    def _apart(self, covariance: Covariance) -> float:
        """The semivariance between neighbours, as a share of the variance."""
        return 1 - float(covariance.shared(np.array([self._step / covariance.range]))[0])

    def anchor(self, covariance: Covariance) -> None:
        """Noise is weighed against the semivariance between neighbours, on which all shapes agree. Sills do not."""
        self._semivariance = covariance.variance * self._apart(covariance)

    def _factor(self, covariance: Covariance, number: int) -> Array:
        self.check()
        group = self.groups[number]
        if covariance.anisotropy == 1:
            matrix = covariance.shared(self._lags[number] * self._dtype(1 / covariance.range)).astype(float, copy=False)
        else:
            matrix = covariance.matrix(self.xy[group])
        diagonal = 1 + 1e-10
        if self._noise is not None:
            diagonal += self._noise[group] * (self._apart(covariance) / self._semivariance)
        np.fill_diagonal(matrix, diagonal)
        factor, fault = linalg.lapack.dpotrf(matrix.T, lower=1, overwrite_a=1, clean=0)
        if fault:
            raise np.linalg.LinAlgError("the covariance is not positive definite")
        return factor

    def whiten(self, covariance: Covariance, table: Array) -> tuple[Array, float]:
        """The table's rows made uncorrelated, and half the log-determinant of their correlation."""
        parts, half_log_det = [], 0.0
        for number, group in enumerate(self.groups):
            factor = self._factor(covariance, number)
            parts.append(linalg.lapack.dtrtrs(factor, table[group], lower=1)[0])
            half_log_det += np.log(factor.diagonal()).sum()
        return np.vstack(parts), half_log_det

    def unexplained(self, covariance: Covariance, columns: Array) -> tuple[Array, Array]:
        """The values and some further columns, whitened, less all that the design can account for."""
        white, _ = self.whiten(covariance, np.column_stack([self.table, columns]))
        width = self.fixed + self.random
        if self.random:  # what is known of the units' effects beforehand counts as one more row for each
            prior = np.zeros((self.random, white.shape[1]))
            prior[:, self.fixed : width] = np.diag(covariance.unit_precision(self.random)) ** 0.5
            white = np.vstack([white, prior])
        design, rest = white[:, :width], white[:, width:]
        rest = rest - design @ np.linalg.lstsq(design, rest, rcond=None)[0]
        return rest[:, 0], rest[:, 1:]

    def by_unit_variance(self, shape: Covariance) -> tuple[Array, Array, Array]:
        """For each trial variance between units: the cost, the field's best variance, and that trial variance."""
        white, half_log_det = self.whiten(shape, self.table)
        triangle: Array = np.linalg.qr(white, mode="r")
        freedom = len(white) - self.fixed
        half_log_det += np.log(np.maximum(np.abs(triangle.diagonal()[: self.fixed]), 1e-12)).sum()
        units, values = triangle[self.fixed :, self.fixed : -1], triangle[self.fixed :, -1]
        shares, squares = np.zeros(1), np.array([values @ values])
        if self.random:
            directions, lengths, _ = np.linalg.svd(units, full_matrices=False)
            shares = _UNIT_SHARES
            widening = 1 + shares[:, None] * lengths**2
            squares = squares - (1 - 1 / widening) @ (values @ directions) ** 2
            half_log_det = half_log_det + np.log(widening).sum(axis=1) / 2
        variance = np.maximum(squares, 1e-24) / freedom
        return half_log_det + freedom / 2 * np.log(variance), variance, shares * variance

    def trial(self, shape: Covariance) -> Trial:
        """The cost of a model's shape, with its variances at their best values."""
        cost, variance, between_units = self.by_unit_variance(shape)
        best = cost.argmin()
        model = shape.scaled(float(variance[best]) / shape.variance)
        return Trial(float(cost[best]), replace(model, between_units=float(between_units[best])))

    def overdispersion(self, covariance: Covariance) -> float:
        """By how much the likelihood overstates its evidence on the covariance: 1 unless errors are heavy-tailed.

        It is the variance of a squared leave-one-out error over that under the normal law, less its sampling error.
        """
        white, _ = self.unexplained(covariance, np.empty((len(self.xy), 0)))
        errors, start = [], 0
        for number, group in enumerate(self.groups):
            whitener = np.tril(linalg.lapack.dtrtri(self._factor(covariance, number), lower=1)[0])
            errors.append(white[start : start + len(group)] @ whitener / np.linalg.norm(whitener, axis=0))
            start += len(group)
        squares = np.concatenate(errors) ** 2
        kurtosis = np.mean(squares**2) / max(np.mean(squares) ** 2, 1e-300)
        return max(1.0, float(kurtosis - 2 * np.sqrt(24 / len(squares)) - 1) / 2)

    def _shape(self, family: str, point: Search) -> Covariance:
        nugget = 1e-4 + 0.98 * float(np.sin(point.nugget_angle)) ** 2
        mean_range = float(min(max(np.exp(min(point.ln_range, 50)), self.ranges[0]), self.ranges[1]))
        ratio = float(np.exp(min(np.hypot(point.stretch_east, point.stretch_north), np.log(_MOST_ANISOTROPY))))
        azimuth = float(np.degrees(np.arctan2(point.stretch_north, point.stretch_east)) / 2 % 180)
        return Covariance(family, 1 - nugget, mean_range * ratio**0.5, nugget, ratio, azimuth)

    def _oddness(self, shape: Covariance) -> float:
        """Minus the log of a weak prior: real ground has some nugget, and a range well within the survey."""
        ln_range = np.log(shape.range / (self.ranges[1] / 12))
        return float(ln_range**2 / 4 - np.log(shape.nugget * shape.sill / shape.variance**2) / 2)

    def descend(self, family: str, start: Sequence[float], caution: float = 0.0) -> tuple[Trial, Search]:
        def cost(point: Array) -> float:
            shape = self._shape(family, Search(*point))
            return self.trial(shape).cost + (caution * self._oddness(shape) if caution else 0.0)

        found = Search(*minimum(cost, start, _FIRST_STEPS[: len(start)]))
        found = found._replace(ln_range=float(np.clip(found.ln_range, *np.log(self.ranges))))
        return self.trial(self._shape(family, found)), found

    def _first_guess(self, family: str) -> tuple[float, float]:
        ln_ranges = np.log(np.geomspace(*self.ranges, 7))[1:-1]
        trials = {(r, a): self.trial(self._shape(family, Search(r, a))) for r in ln_ranges for a in (0.25, 0.8)}
        start = min(trials, key=lambda point: trials[point].cost)
        self.anchor(trials[start].covariance)
        return start

    def _smoother_fits(self, rough: Trial, point: Search, families: Sequence[str]) -> list[tuple[Trial, Search]]:
        # At the same smoothness near the origin, smoother families have shorter ranges and more nugget.
        start = [point.ln_range - 0.5, max(abs(point.nugget_angle), 0.3)]
        if len(self.xy) <= _MANY or len(families) < 2:
            return list(each(lambda family: self.descend(family, start), families))
        fits = list(each(lambda family: self.descend(family, start), families[:-1]))
        if fits[-1][0].cost < rough.cost + _HOPELESS:  # else the smoothest has no chance
            fits.append(self.descend(families[-1], start))
        return fits

    def _may_be_stretched(self, best: Trial, point: Search, needed: float) -> bool:
        """False if a parabola through small stretches each way shows that the gain needed is far off."""
        if len(self.xy) <= _MANY:
            return len(self.xy) >= _LEAST_FOR_ANISOTROPY
        gain = 0.0
        for name in ("stretch_east", "stretch_north"):
            shapes = (self._shape(best.covariance.family, point._replace(**{name: step})) for step in (-0.2, 0.2))
            before, after = (self.trial(shape).cost - best.cost for shape in shapes)
            gain += (after - before) ** 2 / (8 * (before + after)) if before + after > 0 else np.inf
        return gain > needed / 3

    def fit(self, families: Sequence[str] = FAMILIES, anisotropy: bool = True) -> Covariance:
        """The best model; a pure nugget (sill 0) where the values show no spatial correlation."""
        first, point = self.descend(families[0], self._first_guess(families[0]))
        if self._noise is not None:
            self.anchor(first.covariance)
            first, point = self.descend(families[0], point[:2])
        fits = [(first, point), *self._smoother_fits(first, point, families[1:])]

        def likeliest(doubt: float) -> tuple[Trial, Search]:
            return min(fits, key=lambda fit: fit[0].cost + doubt * _FAMILY_GAIN[fit[0].covariance.family])

        # A few wild points can make any model look far the best. Richer models must then gain more.
        doubt = self.overdispersion(likeliest(1.0)[0].covariance)
        best, point = likeliest(doubt)
        family = best.covariance.family
        flat = self.trial(Covariance(families[0], 0.0, self.ranges[0], 1.0))
        if flat.cost - best.cost < _SPATIAL_GAIN + _FAMILY_GAIN[family]:
            return _rounded(flat.covariance)
        needed = doubt * np.log(sum(map(len, self.groups)))  # BIC, for two more parameters
        if anisotropy and self._may_be_stretched(best, point, needed):
            stretched, _ = self.descend(family, point)
            if best.cost - stretched.cost > needed:
                return _rounded(stretched.covariance)
        if doubt > 1:
            best, _ = self.descend(family, point[:2], caution=doubt - 1)
        return _rounded(best.covariance)


def _rounded(model: Covariance) -> Covariance:
    """Five figures: the model that run.json records is then exactly the one that was used."""

    def short(value: float) -> float:
        return float(f"{value:.5g}")

    numbers = short(model.sill), short(model.range), short(model.nugget), short(model.anisotropy), short(model.azimuth)
    return Covariance(model.family, *numbers, between_units=short(model.between_units))
