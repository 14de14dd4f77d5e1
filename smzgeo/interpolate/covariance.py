"""Covariance models. `range` is the practical range: correlation there is 5 %, or zero for the spherical."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array

FAMILIES = ("exponential", "spherical", "matern32", "gaussian")


def distances(a: Array, b: Array) -> Array:
    """All distances from the rows of one (n, 2) array to those of another, in their dtype."""
    across = a[:, :1] - np.ascontiguousarray(b[:, 0])
    along = a[:, 1:] - np.ascontiguousarray(b[:, 1])
    across *= across
    along *= along
    across += along
    return np.sqrt(across, out=across)


def correlation(family: str, lag: Array) -> Array:
    """Correlation at lags given in ranges. Works in place, and so destroys `lag`."""
    if family == "spherical":
        np.minimum(lag, 1, out=lag)
        rest = 1 - lag
        rest *= rest
        lag *= 0.5
        lag += 1
        lag *= rest
        return lag
    if family == "gaussian":
        lag *= lag
    lag *= -4.744 if family == "matern32" else -3.0
    # Smaller values add nothing, and their products become denormal, which is very slow.
    np.maximum(lag, -20 if lag.dtype == np.float32 else -60, out=lag)
    if family == "matern32":
        decay = np.exp(lag)
        np.subtract(1, lag, out=lag)
        lag *= decay
        return lag
    return np.exp(lag, out=lag)


@dataclass(frozen=True)
class Covariance:
    family: str
    sill: float  # the spatially correlated variance, without the nugget
    range: float  # along the major axis, m
    nugget: float = 0.0
    anisotropy: float = 1.0  # major range over minor
    azimuth: float = 0.0  # of the major axis, degrees clockwise from north
    nugget_range: float = 0.0  # above zero, the nugget fades over this distance and the surface honours each point
    between_units: float = 0.0  # the variance of the geological units' own effects

    @property
    def variance(self) -> float:
        return self.sill + self.nugget

    def scaled(self, factor: float) -> Covariance:
        return replace(self, sill=self.sill * factor, nugget=self.nugget * factor)

    def unit_precision(self, count: int) -> Array:
        """How firmly each of so many units' effects is held to zero, over the field's precision."""
        return np.full(count, self.variance / max(self.between_units, 1e-9 * self.variance))

    def in_ranges(self, xy: Array) -> Array:
        """Coordinates in which the model is isotropic with range 1."""
        sin, cos = np.sin(np.radians(self.azimuth)), np.cos(np.radians(self.azimuth))
        return xy @ (np.array([[sin, cos * self.anisotropy], [cos, -sin * self.anisotropy]]) / self.range)

    def shared(self, lag: Array) -> Array:
        """The share of the variance common to two distinct boreholes, at lags in ranges. Destroys `lag`."""
        fading = None
        if self.nugget_range and self.nugget:
            fading = correlation("exponential", lag * float(self.range / self.nugget_range))
            fading *= self.nugget / self.variance
        common = correlation(self.family, lag)
        common *= float(self.sill / self.variance)
        return common if fading is None else common + fading

    def on_lattice(self, x: Array, y: Array, points: Array, dtype: type = np.float64) -> Array:
        """The same share, of each point with each place of a lattice: (point, row, column)."""
        east, north = (x - points[:, :1]) / self.range, (y - points[:, 1:]) / self.range
        if self.anisotropy == 1:
            squares = (north**2).astype(dtype)[:, :, None] + (east**2).astype(dtype)[:, None, :]
        else:
            (along, across) = (
                (by_north * north).astype(dtype)[:, :, None] + (by_east * east).astype(dtype)[:, None, :]
                for by_east, by_north in self.in_ranges(np.eye(2) * self.range).T
            )
            squares = np.square(along, out=along)
            squares += np.square(across, out=across)
        return self.shared(np.sqrt(squares, out=squares))

    def matrix(self, xy: Array, noise: Array = 0.0) -> Array:
        """The correlation matrix of these points, with each one's own variance `noise` added."""
        place = self.in_ranges(xy - xy[0])
        matrix = self.shared(distances(place, place))
        np.fill_diagonal(matrix, 1 + 1e-10 + noise / self.variance)  # positive definite even if points coincide
        return matrix
