"""Coordinate systems, through pyproj."""

from __future__ import annotations

import warnings
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj

from ..arrays import Array
from ..geo import refusals
from ..geo.backend import UNNAMED, Crs


def crs(definition: Any) -> Crs | None:
    return _described(definition) if isinstance(definition, str) else _described.__wrapped__(definition)


@lru_cache(maxsize=64)
def _described(definition: Any) -> Crs | None:
    try:
        system = pyproj.CRS.from_user_input(definition)
    except pyproj.exceptions.CRSError:
        return None
    system = system.sub_crs_list[0] if system.is_compound else system
    # A .prj file carries no code and no area of use; its registered twin has both.
    authority = None if system.is_bound else system.to_authority(min_confidence=90)
    system = pyproj.CRS.from_authority(*authority) if authority else system
    kind = "geographic" if system.is_geographic else "projected" if system.is_projected else "local"
    area = system.area_of_use.bounds if system.area_of_use else None
    unit = system.axis_info[0].unit_conversion_factor if system.axis_info else 1.0
    name = UNNAMED if system.name == "unknown" else system.name
    shape = system.ellipsoid
    axes = (shape.semi_major_metre, shape.semi_minor_metre) if shape else (0.0, 0.0)
    return Crs(system.to_wkt(), name, ":".join(authority or ()), kind, unit, area, _proj_text(system), axes)


def _proj_text(system: pyproj.CRS) -> str:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that PROJ text loses the datum
            return system.to_proj4() or ""
    except pyproj.exceptions.CRSError:
        return ""


@lru_cache(maxsize=64)
def knows_shift(source: Crs, target: Crs) -> bool:
    try:
        pyproj.Transformer.from_crs(source.wkt, target.wkt, allow_ballpark=False)
    except pyproj.exceptions.ProjError:
        return False
    return True


@lru_cache(maxsize=64)
def _transformer(source: Crs, target: Crs) -> pyproj.Transformer:
    try:
        return pyproj.Transformer.from_crs(source.wkt, target.wkt, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise refusals.no_transformation(source, target) from None


def transform(xy: Array, source: Crs, target: Crs) -> Array:
    x, y = xy.T.tolist() if len(xy) == 1 else xy.T  # pyproj would take a one-element array for a scalar
    moved = np.column_stack(_transformer(source, target).transform(x, y))
    return np.where(np.isfinite(moved), moved, np.nan)
