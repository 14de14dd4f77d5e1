"""Placing a survey's boreholes in the results' CRS."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError, listing
from ...geo.backend import LOCAL, Crs, reproject
from ...geo.crs.output_crs import output_crs
from ...geo.crs.projection import central, in_degrees
from ...geo.sources import Sources
from ...language import Text
from ...options.declared import Options
from ...survey.join import Record, Survey
from .axes import AxisOrder, as_typed, axis_order, require_plausible
from .coordinates import DEGREES, PLANE, Coordinates, chosen_coordinates


class Placement(NamedTuple):
    given_crs: Crs
    axes: Text  # how the axis order was settled
    crs: Crs
    xy: dict[str, Array]  # by borehole id, in `crs`
    lonlat: tuple[float, float] | None  # the site's middle
    north_first: bool = False  # whether the survey's own X is the northing


def _require_coordinates(survey: Survey, found: Coordinates) -> None:
    table = survey.placing[0]
    for name in {*PLANE, *DEGREES} - set(found.columns):
        table.used.pop(name, None)
    for record in survey.records:
        if not record.faulty and not set(found.columns) <= set(record.values):
            survey.report(record, Text("no coordinates: it is not in the list of boreholes, or its cells are empty"))
    if not found.records:
        raise InputError(Text("{where}: no borehole has coordinates.", where=table.label))


def _settled_order(survey: Survey, found: Coordinates, swap_xy: bool, sources: Sources) -> AxisOrder:
    table = survey.placing[0]
    if found.swap is not None:
        if not found.swap:
            return AxisOrder(False, Text("x is east, as the longitudes and latitudes beside it show"))
        reason = Text("x is north, as the longitudes and latitudes beside it show")
        if not swap_xy:
            sources.feedback.warn(Text("Axis order: {why}.", why=reason))
        return AxisOrder(True, reason)
    by_geometry = table.sheet.has_points
    by_headers = found.columns == DEGREES or (not by_geometry and table.column("x").directed)
    return axis_order(
        found.xy,
        found.crs,
        by_headers=by_headers,
        by_geometry=by_geometry,
        swap_xy=swap_xy,
        where=table.label,
        sources=sources,
    )


def _northing_is_headed_x(survey: Survey, found: Coordinates) -> bool:
    table = survey.placing[0]
    if found.columns == DEGREES or table.sheet.has_points:
        return False
    northing = table.column("y")
    return northing.directed and re.search(r"(?i)\b[xх]\b", northing.heading.replace("_", " ")) is not None


def _in_results_crs(survey: Survey, found: Coordinates, crs: Crs, sources: Sources) -> Coordinates:
    projected = reproject(sources.backend, found.xy, found.crs, crs)
    real = np.isfinite(projected).all(axis=1)
    if found.crs.kind == "geographic":
        real &= (np.abs(found.xy) <= [360, 90]).all(axis=1)
    for index in np.flatnonzero(~real):
        cause = Text("{point} is no place near the rest in {crs}", point=as_typed(found.xy[index]), crs=found.crs)
        survey.report(found.records[index], cause)
    records = [record for record, is_real in zip(found.records, real) if is_real]
    return found._replace(crs=crs, records=records, xy=projected[real])


def _strays(xy: Array, least_gap: float, factor: float) -> Array:
    """The few points, if any, beyond a gap of `factor` times the radius of the rest."""
    reach = np.hypot(*(xy - np.median(xy, axis=0)).T)
    order = np.argsort(reach)
    if len(xy) >= 3:
        for first in range(len(xy) - max(1 if len(xy) < 10 else 2, len(xy) // 20), len(xy)):
            inner = reach[order[first - 1]]
            if reach[order[first]] - inner > max(least_gap, factor * inner):
                return order[first:]
    return order[:0]


def _report_strays(records: list[Record], xy: Array, survey: Survey, fatal: bool) -> None:
    very_far, far = set(_strays(xy, least_gap=20_000, factor=3)), set(_strays(xy, least_gap=1000, factor=10))
    middle = np.median(xy, axis=0)
    for index in sorted(very_far | far):
        if fatal and index in very_far:
            cause = Text(
                "lies {distance:,.0f} km from the rest (a typing slip? If it is right, give {--extent}, {--boundary} "
                "or {--max-distance})"
            )
            survey.report(records[index], cause.format(distance=np.hypot(*(xy[index] - middle)) / 1000))
        else:
            records[index].flags.append("far_from_others")


def _warn_of_shared_places(records: list[Record], xy: Array, sources: Sources) -> None:
    _, firsts, counts = np.unique(xy.round(2), axis=0, return_index=True, return_counts=True)
    if names := [records[index].id for index in np.sort(firsts[counts > 1])]:
        sources.feedback.warn(
            Text("Some boreholes share their place with another; all are kept: {names}.", names=listing(names, 5))
        )


def place(survey: Survey, options: Options, sources: Sources, strays_are_faults: bool) -> Placement:
    """The first survey that a run places is its own: layers with no CRS are then taken to be in that one's."""
    if not survey.placing:
        message = Text(
            "{where}: no coordinates. It needs x and y, or lon and lat (name them with {--column:x=HEADER}); "
            "or give a point layer as the boreholes and this table as {--layers}."
        )
        raise InputError(message.format(where=(survey.tables["boreholes"] or survey.tables["layers"])[0].label))
    given = chosen_coordinates(survey, options, sources)
    _require_coordinates(survey, given)
    order = _settled_order(survey, given, options.swap_xy, sources)
    north_first = order.swap or _northing_is_headed_x(survey, given)
    if order.swap:
        given = given._replace(xy=given.xy[:, ::-1])
    require_plausible(given.xy, given.crs, survey.placing[0].label, sources)

    middle = central(given.xy, given.crs)
    if sources.survey_crs is None:
        sources.survey_crs, sources.survey_centre, sources.survey_north_first = given.crs, middle, north_first
    placed = _in_results_crs(survey, given, output_crs(given.xy, given.crs, options.out_crs, sources), sources)
    if placed.records:
        _report_strays(placed.records, placed.xy, survey, strays_are_faults)
        _warn_of_shared_places(placed.records, placed.xy, sources)
    lonlat = None
    if given.crs is not LOCAL:
        lon, lat = in_degrees(middle, given.crs, sources)[0].tolist()
        lonlat = lon, lat
    by_id = {record.id: point for record, point in zip(placed.records, placed.xy)}
    return Placement(given.crs, order.reason, placed.crs, by_id, lonlat, north_first)
