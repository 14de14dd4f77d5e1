"""Where to drill next, so that the least ground is left in a wrong design class."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from ..arrays import Array, floats
from ..geo.geometry import wkb
from ..geo.places import Places, lattice
from ..geo.sources import Sources
from ..interpolate.evidence.next_points import choose_next, error_correlation
from ..language import Text
from ..sites.methods.base import HALF_POINT
from .cell_values import CellValues
from .grid import Coverage, Grid
from .surfaces import Surfaces
from .tables import Suggestion

FILE = "suggested.gpkg"
_NO_ROOM = Text("{--suggest}: the map has room for only {count} of the boreholes asked for.")
_CANDIDATES = 1200
_MOST_TRIED = 400_000
_FINER = 5  # times, where the area is a narrow strip that a coarse lattice misses


def _mapped_lattice(coverage: Coverage, surfaces: Surfaces, step: int) -> Array:
    """The centres of every `step`-th cell that is mapped."""
    grid, backend = coverage.grid, surfaces.sites.places.backend
    columns, rows = (np.arange((size - 1) % step // 2, size, step) + 0.5 for size in (grid.width, grid.height))
    places = Places(
        lattice(grid.left + columns * grid.resolution, grid.top - rows * grid.resolution), grid.crs, backend
    )
    is_land = ~(surfaces.evidence.is_water(places) | surfaces.evidence.may_be_sea(places))
    return places.xy[coverage.holds(places) & is_land]


def _candidates(coverage: Coverage, surfaces: Surfaces) -> tuple[Array, float]:
    """Places spread evenly over the mapped area, and the area that each stands for."""
    grid = coverage.grid
    finest = math.ceil(math.sqrt(grid.width * grid.height / _MOST_TRIED))
    step = max(finest, math.ceil(math.sqrt(grid.width * grid.height / _CANDIDATES)))
    xy = _mapped_lattice(coverage, surfaces, step)
    if len(xy) < _CANDIDATES / 2 and step > finest:
        step = max(finest, math.ceil(step * max(math.sqrt(len(xy) / _CANDIDATES), 1 / _FINER)))
        xy = _mapped_lattice(coverage, surfaces, step)
    thinning = math.ceil(max(len(xy), 1) / (1.5 * _CANDIDATES))
    return xy[::thinning], thinning * step**2 * grid.cell_area


def suggest(surfaces: Surfaces, coverage: Coverage, count: int, sources: Sources) -> list[Suggestion]:
    xy, area = _candidates(coverage, surfaces)
    if not len(xy):
        sources.feedback.warn(_NO_ROOM.format(count=0))
        return []
    values = CellValues(surfaces, Places(xy, coverage.grid.crs, sources.backend))
    rated = np.isfinite(values["intensity"])
    if not rated.any():
        sources.feedback.warn(_NO_ROOM.format(count=0))
        return []
    xy, intensity, std = xy[rated], values["intensity"][rated], values["delta_i_std"][rated]
    assumed_std = np.where(std > 0, std, HALF_POINT)  # with none known, the places spread evenly
    above_bound = (intensity + HALF_POINT) % 1
    margins = np.array([above_bound, 1 - above_bound]) / assumed_std

    leading = surfaces.leading
    at_points = Places(leading.xy, coverage.grid.crs, sources.backend)
    units = [
        (surfaces.helpers[layer.covariate].at(at_points), values.covariates[layer.covariate][rated])
        for layer in leading.drift.layers
    ]
    chosen = choose_next(error_correlation(leading, xy, units), margins, count, sources.feedback.check)
    if len(chosen) < count:
        sources.feedback.warn(_NO_ROOM.format(count=len(chosen)))
    chance = np.where(np.isnan(std), np.nan, ndtr(-margins).sum(axis=0))
    return [
        Suggestion(rank, *map(float, (*xy[place], intensity[place], std[place], chance[place], gain * area)))
        for rank, (place, gain) in enumerate(chosen, start=1)
    ]


def write(suggestions: list[Suggestion], folder: Path, grid: Grid, sources: Sources) -> None:
    columns = {name: floats([getattr(each, name) for each in suggestions]) for name in Suggestion._fields}
    columns["rank"] = columns["rank"].astype(np.int32)
    geometries = [wkb.point(each.x, each.y) for each in suggestions]
    sources.backend.write_features(folder / FILE, "suggested", geometries, columns, grid.crs)
