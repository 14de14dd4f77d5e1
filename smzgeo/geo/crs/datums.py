"""Noticing a datum whose shift is unknown. PROJ then takes it for WGS 84 in silence, which is 100 m out for an МСК."""

from __future__ import annotations

import math

from ...language import Text
from ..backend import Backend, Crs, are_twins

_WGS84_AXES = (6378137.0, 6356752.3)


def _is_adrift(crs: Crs, backend: Backend) -> bool:
    """A datum on WGS 84's ellipsoid, or on a sphere, is taken to be centred as WGS 84 is."""
    major, minor = crs.ellipsoid
    if crs.has_own_shift or major == minor or math.dist(crs.ellipsoid, _WGS84_AXES) < 1:
        return False
    degrees = backend.crs("EPSG:4326")
    return degrees is not None and not backend.knows_shift(crs, degrees)


def roughness(source: Crs, target: Crs, survey: Crs | None, backend: Backend) -> Text | None:
    """A warning, with the blank {what} left to fill, if the transformation between these is a rough one."""
    if source == target or are_twins(source, target):
        return None
    adrift = next((crs for crs in (target, source) if _is_adrift(crs, backend)), None)
    if adrift is None or backend.knows_shift(source, target):
        return None
    if survey and (adrift == survey or are_twins(adrift, survey)):
        return Text(
            "{what}: may lie 100 m or more out of place against the boreholes, since no datum shift is known for "
            "their coordinate system, {crs}. A .prj file cannot hold one. Give {--crs} as PROJ text with +towgs84=….",
            crs=adrift,
        )
    return Text(
        "{what}: may lie 100 m or more out of place, since no datum shift is known for {crs}. Define that "
        "coordinate system with its shift (+towgs84=…), in a format that can hold it, such as GeoPackage.",
        crs=adrift,
    )
