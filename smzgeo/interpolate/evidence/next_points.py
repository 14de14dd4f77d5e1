"""Where further points would most shrink the ground that a map puts in a wrong class."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.spatial import cKDTree

from ...arrays import Array
from ...threads import serial_blas
from ..covariance import Covariance, distances
from ..fitted import Check, Surface
from ..layout import usual_spacing

_MOST_KNOWN = 1500
_STEPS = 48
_TIE_BREAK = 1e-6  # where no class is in doubt, the variance alone decides


class Choice(NamedTuple):
    place: int
    gain: float  # the expected number of places that it moves out of a wrong class


def _working_model(surface: Surface) -> Covariance:
    """A surface that found no spatial correlation has not ruled one out at shorter distances."""
    if surface.covariance and surface.covariance.sill:
        return surface.covariance
    between_units = surface.covariance.between_units / surface.covariance.variance if surface.covariance else 0.0
    return Covariance("exponential", 0.6, 2 * max(usual_spacing(surface.xy), 25.0), 0.4, between_units=between_units)


def error_correlation(surface: Surface, xy: Array, units: Sequence[tuple[Array, Array]] = ()) -> Array:
    """How the surface's errors at these places go together. `units` are codes at its own points, and at the places."""
    model = _working_model(surface)
    known = np.argsort(cKDTree(xy).query(surface.xy)[0], kind="stable")[:_MOST_KNOWN]
    place = model.in_ranges(np.vstack([surface.xy[known], xy]) - xy[0])
    joint = model.shared(distances(place, place))
    np.fill_diagonal(joint, 1 + 1e-6)
    joint += 10.0  # the mean is not known either
    for at_points, at_places in units:
        codes = np.nan_to_num(np.append(at_points[known], at_places), nan=np.inf)
        joint += (codes[:, None] == codes) * (model.between_units / model.variance)
    count = len(known)
    with serial_blas():
        factor = linalg.cholesky(joint[:count, :count], lower=True)
        white = linalg.solve_triangular(factor, joint[:count, count:], lower=True)
        errors = joint[count:, count:] - white.T @ white
    std = np.sqrt(errors.diagonal())
    return errors / std / std[:, None]


def _gains_by_explained_share(margins: Array) -> Array:
    """How much less likely each place is to be classed wrongly, once a share of its variance is explained.

    With a margin h to the class's bound and a correlation ρ, that is the integral of exp(−h²/(2 sin²φ))/π up to
    arcsin ρ. Columns are for ρ in equal steps from 0 to 1.
    """
    edges = np.arcsin(np.linspace(0, 1, _STEPS + 1))
    middles = (edges[1:] + edges[:-1]) / 2
    slices = np.exp(-(margins[..., None] ** 2) / (2 * np.sin(middles) ** 2)).sum(axis=0) * np.diff(edges) / np.pi
    gains = np.hstack([np.zeros((len(slices), 1)), slices.cumsum(axis=1)])
    return gains + _TIE_BREAK * np.linspace(0, 1, _STEPS + 1) ** 2


def choose_next(correlation: Array, margins: Array, count: int, check: Check = lambda: None) -> list[Choice]:
    """One at a time, each allowing for those before it.

    `margins` has two rows: how many standard deviations each place is from the bounds of its class.
    """
    gains = _gains_by_explained_share(margins).astype(np.float32)
    rises = np.diff(gains, append=gains[:, -1:], axis=1).ravel()
    first = np.arange(len(gains))[:, None] * gains.shape[1]

    def total_gain(explained: Array) -> Array:
        position = np.sqrt(np.clip(explained, 0, 1)) * _STEPS
        step = position.astype(np.intp)
        return (gains.ravel()[first + step] + (position - step) * rises[first + step]).sum(axis=0, dtype=float)

    left, so_far = correlation.astype(np.float32), 0.0
    chosen: list[Choice] = []
    for _ in range(min(count, len(left))):
        check()
        variance = np.maximum(left.diagonal(), 1e-6)
        by_choice = left**2 / variance
        np.fill_diagonal(by_choice, 0)  # a borehole tells its own spot, which is no area
        totals = total_gain(1 - variance[:, None] + by_choice)
        totals[[each.place for each in chosen]] = -np.inf
        best = int(totals.argmax())
        chosen.append(Choice(best, max(float(totals[best]) - so_far, 0.0)))
        left = left - np.outer(left[best], left[best] / variance[best])
        so_far = float(total_gain(1 - left.diagonal()[:, None])[0])
    return chosen
