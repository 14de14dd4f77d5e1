"""Whether points lie where their CRS is meant for, and which CRS is fit for measuring distance."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..language import Text
from .backend import LOCAL, Crs, reproject
from .sources import Sources

_EARTH_RADIUS = 6_371_000.0


def in_degrees(xy: Array, crs: Crs, sources: Sources) -> Array:
    return reproject(sources.backend, xy, crs, sources.crs("EPSG:4326", "WGS 84"))


def given_in(xy: Array, definition: object, target: Crs, flag: str, sources: Sources) -> Array:
    """Points that the user gave, perhaps in a CRS of their own. A site grid has no other to be given in."""
    crs = target if definition is None else sources.crs(definition, flag)
    if crs != target and LOCAL in (crs, target):
        sources.feedback.warn(
            Text(
                "{flag} was ignored: a local site grid has no other CRS, so the numbers were taken as its metres."
            ).format(flag=flag)
        )
    elif crs.kind == "geographic" and np.ptp(xy[:, 0]) > 180:
        raise InputError("--extent spans over half the Earth. Across the 180° meridian, write 180.5 for −179.5.")
    return xy if crs == target or LOCAL in (crs, target) else reproject(sources.backend, xy, crs, target)


def directions(lonlat: Array) -> Array:
    """Unit vectors from the Earth's centre, in which the 180° meridian is no special place."""
    lon, lat = np.radians(lonlat).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def central(xy: Array, crs: Crs) -> Array:
    """A point of the survey near its middle, as a (1, 2) array. A stray does not move it."""
    place = directions(xy) if crs.kind == "geographic" else xy
    return xy[[((place - np.median(place, axis=0)) ** 2).sum(axis=1).argmin()]]


def degrees_outside(point: Array, crs: Crs, sources: Sources) -> float:
    """How far a point is from the CRS's area of use: 0 inside or if none is known, inf if it is no place at all."""
    if crs.kind == "geographic" and not (-180 <= point[0, 0] <= 360 and abs(point[0, 1]) <= 90):
        return np.inf
    lonlat = in_degrees(point, crs, sources)
    if not np.isfinite(lonlat).all():
        return np.inf
    if crs.kind == "projected":
        back = reproject(sources.backend, lonlat, sources.crs("EPSG:4326", "WGS 84"), crs)
        if not np.abs(back - point).max() < 1000:
            return np.inf
    if crs.area is None:
        return 0.0
    (lon, lat), (west, south, east, north) = lonlat[0], crs.area
    width, eastward = (east - west) % 360 or 360, (lon - west) % 360
    return float(max(0, south - lat, lat - north, min(eastward - width, 360 - eastward)))


def distortion(point: Array, crs: Crs, sources: Sources) -> float:
    """The share by which the CRS's unit differs from a metre on the ground, at this point of it."""
    if crs.kind != "projected" or abs(crs.metres_per_unit - 1) > 1e-6:
        return np.inf
    ends = directions(in_degrees(point + np.array([[0, 0], [100, 0], [0, 100]]), crs, sources))
    ground = np.linalg.norm(ends[1:] - ends[0], axis=1) * _EARTH_RADIUS
    return float(np.nan_to_num(np.abs(ground / 100 - 1).max(), nan=np.inf))


def output_crs(xy: Array, crs: Crs, asked: object, sources: Sources) -> Crs:
    """The CRS asked for; else the boreholes' own if it is true to scale; else their UTM zone."""
    wanted = None if asked is None else sources.crs(asked, "--out-crs")
    if LOCAL in (crs, wanted):
        if wanted not in (None, crs):
            raise InputError("--out-crs: a local site grid cannot be converted to or from another CRS.")
        return crs
    middle = central(xy, crs)
    if wanted is None and crs.code != "EPSG:3857" and distortion(middle, crs, sources) < 0.015:
        return crs
    lon, lat = in_degrees(middle, crs, sources)[0]
    utm = f"EPSG:{(32601 if lat >= 0 else 32701) + int((lon + 180) % 360 // 6)}"
    if wanted is None:
        return sources.crs(utm, "UTM")
    if distortion(reproject(sources.backend, middle, crs, wanted), wanted, sources) > 0.05:
        raise InputError(
            f"--out-crs: {wanted} does not measure true metres at this site. Use one that does, such as {utm}."
        )
    return wanted
