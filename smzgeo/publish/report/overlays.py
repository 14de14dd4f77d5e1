"""The user's own things for the page: the base map, the parcels, and the coordinates that they think in."""

from __future__ import annotations

import base64
import io

import numpy as np

from ...arrays import Array
from ...geo.crs.locator import locators
from ...language import say
from ...mapping.basemap import Linework, Picture
from ..findings import Findings
from ..sheet.placing import label_angles
from .packing import Json, packed_integers, packed_lines, packed_points, packed_texts, packed_values

_BASEMAP_MARGIN = 0.1  # of the map's longer side
_PICTURE_PIXELS, _LINE_PIXELS = 2400, 20_000
_MOST_POINTS = 1_500_000  # of the parcels' outlines
_PARCEL_TOLERANCE = 0.1  # m
_PARCEL_NAMES = {"intensity_max": "intensity"}  # as the maps are called
_PARCEL_DIGITS = {
    "rigidity": 0,
    "vs30": 0,
    "fa": 2,
    "fv": 2,
    "p_higher_class": 2,
    "intensity_mean": 2,
    "osr_intensity": 2,
}


def origin(findings: Findings) -> tuple[float, float]:
    return findings.run.grid.left, findings.run.grid.top


def _image(rgba: Array, over_another: bool) -> str:
    """JPEG on white; but PNG for a picture through whose gaps another must show."""
    from PIL import Image

    picture, file = Image.fromarray(rgba), io.BytesIO()
    if over_another and (rgba[..., 3] < 255).any():
        picture.quantize(128).save(file, "PNG", compress_level=3)
        kind = "png"
    else:
        flat = Image.new("RGB", picture.size, "white")
        flat.paste(picture, mask=picture)
        flat.save(file, "JPEG", quality=80)
        kind = "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"


def _linework(layer: Linework, corner: tuple[float, float], unit: float) -> Json:
    places = np.array([(label.x, label.y) for label in layer.labels])
    return {
        "lines": packed_lines(layer.lines, corner, unit),
        "polygons": packed_lines([ring for polygon in layer.polygons for ring in polygon], corner, unit),
        "points": packed_points(layer.points, corner, unit),
        "labelPlaces": packed_points(places, corner, unit),
        "labelAngles": packed_integers(np.rint(label_angles(layer))),
        "labels": packed_texts(label.text[:60] for label in layer.labels),
    }


def basemap(findings: Findings) -> list[Json]:
    west, south, east, north = findings.run.grid.bounds
    side = max(east - west, north - south)
    margin = _BASEMAP_MARGIN * side
    bounds = west - margin, south - margin, east + margin, north + margin
    box = [-margin, -margin, east - west + 2 * margin, north - south + 2 * margin]
    return [
        {"image": _image(layer.rgba, over_another=index > 0), "box": box}
        if isinstance(layer, Picture)
        else _linework(layer, origin(findings), side / _LINE_PIXELS / 2)
        for index, layer in enumerate(findings.basemap(bounds, _PICTURE_PIXELS, _LINE_PIXELS))
    ]


def parcels(findings: Findings) -> Json | None:
    """By column, so that a hundred thousand cost little to write or to open."""
    found, corner = findings.run.parcels, origin(findings)
    if found is None:
        return None
    for tolerance in _PARCEL_TOLERANCE * 3.0 ** np.arange(5):
        if len((rings := found.rings(tolerance)).xy) <= _MOST_POINTS:
            break
    return {
        "fields": [say("Parcel") if found.naming.number else say("Row in the parcels' file"), say("Address")],
        "labels": [packed_texts(texts) for texts in (found.numbers, found.addresses)],
        "rings": {
            **packed_points(rings.xy, corner, _PARCEL_TOLERANCE),
            "ends": packed_integers(np.cumsum(rings.counts)),
        },
        "owners": packed_integers(rings.owners),
        "inside": packed_points(found.inside, corner, _PARCEL_TOLERANCE),
        "values": {
            _PARCEL_NAMES.get(name, name): packed_values(values, _PARCEL_DIGITS.get(name, 3))
            for name, values in found.values.items()
            if name == "intensity_max" or np.isfinite(values).any()
        },
    }


def coordinate_systems(findings: Findings) -> list[Json]:
    """The survey's own first. `axes` names the easting, then the northing."""
    grid, placement = findings.run.grid, findings.run.placement
    survey_crs = placement.given_crs if placement else grid.crs
    north_first = bool(placement and placement.north_first)
    fitted = locators(grid.bounds, grid.crs, survey_crs, findings.run.backend)
    survey_axes = [say("Y (east)"), say("X (north)")] if north_first else [say("X (east)"), say("Y (north)")]
    survey = {"name": say("The survey's X and Y"), "axes": survey_axes, "northFirst": north_first}
    systems: list[Json] = []
    if survey_crs == grid.crs:
        systems.append(survey)
    elif fitted.survey:
        systems.append({**survey, "locator": fitted.survey._asdict()})
    if fitted.lonlat:
        axes = [say("Longitude"), say("Latitude")]
        systems.append(
            {"name": say("Degrees, WGS 84"), "axes": axes, "inDegrees": True, "locator": fitted.lonlat._asdict()}
        )
    if survey_crs != grid.crs:
        systems.append({"name": findings.crs, "axes": [say("Easting"), say("Northing")]})
    return systems
