"""Choosing the results' CRS: one that measures true metres over the whole survey."""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...language import Mention, Text
from ..backend import LOCAL, Crs, reproject
from ..sources import Sources
from .projection import EARTH_RADIUS, central, directions, in_degrees

_TRUE_ENOUGH = 0.015  # the error of a length
_TOLERATED = 0.05  # in a CRS that the user asks for
_STEP = 100.0  # m, over which a scale is measured
_SMALL_SURVEY = 50_000.0  # m across; no projection changes its scale much over so little
_STRAY = 5  # times the distance within which three quarters of the points lie


def distortion(points: Array, crs: Crs, sources: Sources) -> float:
    """The greatest share by which the CRS's unit differs from a metre on the ground, at these points of it."""
    if crs.kind != "projected" or abs(crs.metres_per_unit - 1) > 1e-6:
        return np.inf
    here, eastward, northward = (
        directions(in_degrees(points + np.array(step), crs, sources)) for step in ((0, 0), (_STEP, 0), (0, _STEP))
    )
    ground = EARTH_RADIUS * np.linalg.norm([eastward - here, northward - here], axis=2)
    return float(np.nan_to_num(np.abs(ground / _STEP - 1).max(), nan=np.inf, posinf=np.inf))


def _outposts(xy: Array, crs: Crs) -> Array:
    """The outermost points of a wide survey, but for strays; none for a small one."""
    if crs.kind == "geographic":
        xy = xy[(np.abs(xy) <= [360, 90]).all(axis=1)]
    metres = EARTH_RADIUS * directions(xy) if crs.kind == "geographic" else xy * crs.metres_per_unit
    reach = np.linalg.norm(metres - np.median(metres, axis=0), axis=1)
    belongs = reach <= _STRAY * np.sort(reach)[3 * (len(reach) - 1) // 4]
    if 2 * reach[belongs].max() < _SMALL_SURVEY:
        return xy[:0]
    metres = metres[belongs]
    return xy[belongs][np.unique([*metres.argmin(axis=0), *metres.argmax(axis=0), reach[belongs].argmax()])]


def _utm_code(lon: float, lat: float) -> str:
    return f"EPSG:{(32601 if lat >= 0 else 32701) + int((lon + 180) % 360 // 6)}"


def _equal_area(outposts: Array) -> str:
    """Lambert's azimuthal projection about the middle of these longitudes and latitudes."""
    x, y, z = directions(outposts).mean(axis=0)
    lon, lat = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    return f"+proj=laea +lat_0={round(lat)} +lon_0={round(lon)} +datum=WGS84 +units=m"


def _at_the_site(middle: Array, crs: Crs, wanted: Crs | None, sources: Sources) -> Crs:
    if wanted is None and crs.code != "EPSG:3857" and distortion(middle, crs, sources) < _TRUE_ENOUGH:
        return crs
    utm = _utm_code(*in_degrees(middle, crs, sources)[0])
    if wanted is None:
        return sources.crs(utm, utm)
    if distortion(reproject(sources.backend, middle, crs, wanted), wanted, sources) > _TOLERATED:
        message = Text(
            "{--out-crs}: {crs} does not measure true metres at this site. Use one that does, such as {utm}."
        )
        raise InputError(message.format(crs=wanted, utm=utm))
    return wanted


def _over_the_survey(outposts: Array, crs: Crs, chosen: Crs, is_our_choice: bool, sources: Sources) -> Crs:
    def error_in(candidate: Crs) -> float:
        return distortion(reproject(sources.backend, outposts, crs, candidate), candidate, sources)

    if (error := error_in(chosen)) < _TRUE_ENOUGH:
        return chosen
    definition = _equal_area(in_degrees(outposts, crs, sources))
    if not is_our_choice:
        message = Text(
            "The survey is too wide for {crs}: at its edge, distances are {percent:.0f} % out, and areas may be twice "
            "that. For true areas give {--out-crs:{definition}}."
        )
        if "+proj=laea" not in chosen.proj and "+proj=aea" not in chosen.proj:
            sources.feedback.warn(message.format(crs=chosen, percent=100 * min(error, 1), definition=definition))
        return chosen
    equal_area = sources.crs(definition, definition)
    message = Text(
        "The survey is too wide for one UTM zone, so the results are in an equal-area projection ({definition}). "
        "Areas are true; distances are up to {percent:.1f} % out."
    )
    sources.feedback.warn(message.format(definition=definition, percent=100 * error_in(equal_area)))
    return equal_area


def output_crs(xy: Array, crs: Crs, asked: object, sources: Sources) -> Crs:
    """The CRS asked for; else the boreholes' own if it is true to scale; else their UTM zone, if they fit in one."""
    wanted = None if asked is None else sources.crs(asked, Mention("out_crs"))
    if LOCAL in (crs, wanted):
        if wanted not in (None, crs):
            raise InputError(Text("{--out-crs}: a local site grid cannot be converted to or from another CRS."))
        return crs
    chosen = _at_the_site(central(xy, crs), crs, wanted, sources)
    outposts = _outposts(xy, crs)
    if len(outposts):  # one that is no place at all is a slip, and is reported as such
        outposts = outposts[np.isfinite(in_degrees(outposts, crs, sources)).all(axis=1)]
    if len(outposts):
        chosen = _over_the_survey(outposts, crs, chosen, wanted is None and chosen != crs, sources)
    sources.warn_if_rough(crs, chosen, Text("The results"))
    return chosen
