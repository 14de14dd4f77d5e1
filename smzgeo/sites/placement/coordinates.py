"""Which columns place the boreholes, and in which CRS."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import LOCAL, Crs, reproject
from ...geo.crs.projection import central, degrees_outside, in_degrees, looks_like_degrees
from ...geo.sources import Sources
from ...language import Mention, Text
from ...options.groups.boreholes import BoreholeOptions
from ...survey.join import Record, Survey
from .axes import FAR_FROM_AREA

PLANE, DEGREES = ("x", "y"), ("lon", "lat")
_SAME_PLACE_METRES, _SAME_PLACE_DEGREES = 10, 1e-4
_AGREEING_DEGREES = 0.02  # they may be typed to a minute


class Coordinates(NamedTuple):
    columns: tuple[str, str]
    crs: Crs
    records: list[Record]  # those that have both
    xy: Array  # as typed
    swap: bool | None = None  # where longitudes and latitudes beside them tell the order


def _in_columns(records: list[Record], columns: tuple[str, str], crs: Crs) -> Coordinates:
    placed = [record for record in records if all(name in record.values for name in columns)]
    xy = np.array([[record.values[name] for name in columns] for record in placed]).reshape(-1, 2)
    return Coordinates(columns, crs, placed, xy)


def _contradicts(asked: Crs, own: Crs, xy: Array, sources: Sources) -> bool:
    """Whether the layer's own CRS is believable, and puts it elsewhere than the one asked for."""
    if LOCAL in (own, asked) or not len(xy):
        return False
    middle = central(xy, own)
    if min(degrees_outside(each, own, sources) for each in (middle, middle[:, ::-1])) > FAR_FROM_AREA:
        return False
    if own.kind == "projected" and looks_like_degrees(xy):
        return False
    moved = np.abs(reproject(sources.backend, middle, own, asked) - middle).max()
    return not moved < (_SAME_PLACE_DEGREES if own.kind == "geographic" else _SAME_PLACE_METRES)


def _on_plane(survey: Survey, asked: Crs | None, sources: Sources) -> Coordinates:
    table = survey.placing[0]
    if len({each.sheet.crs for each in survey.placing}) > 1:
        raise InputError(Text("{file}: its layers of boreholes are in different CRSs.", file=table.sheet.file))
    own = sources.stated_crs(table.sheet.crs, table.label)
    if (crs := asked or own) is None:
        message = Text(
            "{where}: has no CRS. Give it with {--crs}: a code such as EPSG:28423, EPSG:4326 for degrees, "
            "or local for a site grid."
        )
        raise InputError(message.format(where=table.label))
    found = _in_columns(survey.records, PLANE, crs)
    if own and asked and _contradicts(asked, own, found.xy, sources):
        message = Text(
            "{where}: is in {own}, but {--crs} says {asked}. Drop {--crs}; for the results' CRS use {--out-crs}."
        )
        raise InputError(message.format(where=table.label, own=own, asked=asked))
    return found


def _orders_that_agree(record: Record, crs: Crs, sources: Sources) -> list[bool]:
    """The values of `swap` under which a borehole's x and y fall on its longitude and latitude."""
    x, y, lon, lat = (record.values[name] for name in (*PLANE, *DEGREES))
    apart = np.abs((in_degrees(np.array([[x, y], [y, x]]), crs, sources) - [lon, lat] + 180) % 360 - 180).max(axis=1)
    return [swap for swap, degrees in zip((False, True), apart) if degrees < _AGREEING_DEGREES]


def chosen_coordinates(survey: Survey, options: BoreholeOptions, sources: Sources) -> Coordinates:
    table, wgs84 = survey.placing[0], "EPSG:4326"
    asked = None if options.crs is None else sources.crs(options.crs, Mention("crs"))
    has_plane = table.sheet.has_points or (table.has("x") and table.has("y"))
    has_degrees = not table.sheet.has_points and table.has("lon") and table.has("lat")
    if has_degrees and not (has_plane and asked and asked.kind != "geographic"):
        if not asked:
            sources.feedback.warn(Text("Longitude and latitude were taken as WGS 84. For another datum give {--crs}."))
        return _in_columns(survey.records, DEGREES, asked or sources.crs(wgs84, wgs84))
    found = _on_plane(survey, asked, sources)
    # A table that also gives longitude and latitude tests its own x and y.
    witness = next((record for record in found.records if all(name in record.values for name in DEGREES)), None)
    if witness is None or found.crs.kind != "projected":
        return found
    if orders := _orders_that_agree(witness, found.crs, sources):
        return found._replace(swap=orders[0]) if len(orders) == 1 else found
    if sources.survey_crs is not None:  # further evidence, for which the boreholes' CRS was only a guess
        return _in_columns(survey.records, DEGREES, sources.crs(wgs84, wgs84))
    message = Text(
        "{where}: x and y in {crs} disagree with the longitude and latitude of borehole {name}. "
        "Drop {--crs} to use the degrees, or choose the columns with {--column:x=…} {--column:y=…}."
    )
    raise InputError(message.format(where=table.label, crs=found.crs, name=witness.id))
