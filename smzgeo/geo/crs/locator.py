"""Polynomials that put a longitude and latitude, or the survey's own X and Y, on the map with no GIS at hand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ..backend import LOCAL, Backend, Bounds, Crs, reproject
from ..own_layers import bounds_in, near_meridian
from ..places import lattice

_GOOD_ENOUGH = 0.02  # m
_USELESS = 1e-3  # of the map's size
_HIGHEST_DEGREE = 9
_MARGIN = 1.05


class Locator(NamedTuple):
    """With (u, v) = ((x, y) - centre) / scale, the map's east is the sum of east[k] u^i v^j over powers[k] = (i, j).

    x is the easting or longitude. A place with |u| or |v| above 1 is off the map.
    """

    centre: list[float]
    scale: list[float]
    powers: list[tuple[int, int]]
    east: list[float]
    north: list[float]
    error: float  # the greatest found, in m, at points that the fit did not see
    wraps: bool  # x is a longitude, so x - centre is first brought within ±180

    def on_map(self, xy: Array) -> Array:
        xy = near_meridian(xy, self.centre[0]) if self.wraps else xy
        return _terms((xy - self.centre) / self.scale, self.powers) @ np.transpose([self.east, self.north])


class Locators(NamedTuple):
    lonlat: Locator | None  # None on a site grid
    survey: Locator | None  # None if the survey is in degrees


def _terms(uv: Array, powers: list[tuple[int, int]]) -> Array:
    return np.column_stack([uv[:, 0] ** i * uv[:, 1] ** j for i, j in powers])


def locator(bounds: Bounds, map_crs: Crs, crs: Crs, backend: Backend) -> Locator | None:
    """Of the lowest degree that is good to 2 cm, or else the best. None where none fits, as around a pole."""
    if (box := bounds_in(bounds, map_crs, crs, backend)) is None:
        return None
    centre, scale = np.add(box[:2], box[2:]) / 2, _MARGIN * np.subtract(box[2:], box[:2]) / 2
    nodes, between = np.cos(np.linspace(0, np.pi, 16)), np.linspace(-1, 1, 23)
    fitted_at, checked_at = lattice(nodes, nodes), centre + scale * lattice(between, between)
    known, true = (reproject(backend, xy, crs, map_crs) for xy in (centre + scale * fitted_at, checked_at))
    if not (np.isfinite(known).all() and np.isfinite(true).all()):
        return None
    fits = []
    for degree in range(1, _HIGHEST_DEGREE + 1):
        powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        east, north = np.linalg.lstsq(_terms(fitted_at, powers), known, rcond=None)[0].T.tolist()
        fit = Locator(centre.tolist(), scale.tolist(), powers, east, north, 0.0, crs.kind == "geographic")
        fits.append(fit._replace(error=float(np.hypot(*(fit.on_map(checked_at) - true).T).max())))
        if fits[-1].error <= _GOOD_ENOUGH:
            break
    best = min(fits, key=lambda fit: fit.error)
    return best if best.error <= max(_GOOD_ENOUGH, _USELESS * (bounds[2] - bounds[0])) else None


def locators(bounds: Bounds, map_crs: Crs, survey_crs: Crs, backend: Backend) -> Locators:
    """Degrees are those of WGS 84, as a phone or a web map gives them."""
    degrees = None if map_crs == LOCAL else backend.crs("EPSG:4326")
    return Locators(
        lonlat=locator(bounds, map_crs, degrees, backend) if degrees else None,
        survey=None if survey_crs.kind == "geographic" else locator(bounds, map_crs, survey_crs, backend),
    )
