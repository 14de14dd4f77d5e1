"""Whether points lie where their CRS is meant for."""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...language import Mention, Text
from ..backend import LOCAL, Crs, reproject
from ..sources import Sources

EARTH_RADIUS = 6_371_000.0


def in_degrees(xy: Array, crs: Crs, sources: Sources) -> Array:
    return reproject(sources.backend, xy, crs, sources.crs("EPSG:4326", "WGS 84"))


def looks_like_degrees(xy: Array) -> bool:
    middle = np.abs(np.median(xy, axis=0))
    return bool(middle.max() <= 360 and middle.min() <= 90)


def given_in(xy: Array, definition: object, target: Crs, option: Text | str, sources: Sources) -> Array:
    """Points that the user gave, perhaps in a CRS of their own, by `option`. A site grid has no other CRS."""
    if isinstance(option, str):
        option = Mention(option.lstrip("-").replace("-", "_"))
    crs = target if definition is None else sources.crs(definition, option)
    if crs == target:
        return xy
    if LOCAL in (crs, target):
        message = Text(
            "{flag} was ignored: a local site grid has no other CRS, so the numbers were taken as its metres."
        )
        sources.feedback.warn(message.format(flag=option))
        return xy
    if crs.kind == "geographic" and np.ptp(xy[:, 0]) > 180:
        raise InputError(
            Text("{--extent} spans over half the Earth. Across the 180° meridian, write 180.5 for −179.5.")
        )
    sources.warn_if_rough(crs, target, option)
    return reproject(sources.backend, xy, crs, target)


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
