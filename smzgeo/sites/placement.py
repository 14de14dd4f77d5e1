"""Where the boreholes are: their CRS, their axis order, and those that cannot be where they say."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing
from ..geo.backend import LOCAL, Crs, reproject
from ..geo.projection import central, degrees_outside, in_degrees, output_crs
from ..geo.sources import Sources
from ..interpolate.layout import strays
from ..language import Text
from ..options.declared import Options
from ..survey.join import Record, Survey

_NEAR_AREA = 3.0  # degrees: a zone is often used a little past its edge
_FAR_FROM_AREA = 10.0


class Placement(NamedTuple):
    given_crs: Crs
    axes: Text  # how the axis order was settled
    crs: Crs
    xy: dict[str, Array]  # by borehole id, in `crs`
    lonlat: tuple[float, float] | None  # the site's middle
    north_first: bool = False  # whether the survey's own X is the northing


def _looks_like_degrees(xy: Array) -> bool:
    middle = np.abs(np.median(xy, axis=0))
    return bool(middle.max() <= 360 and middle.min() <= 90)


def _chosen(survey: Survey, options: Options, sources: Sources) -> tuple[tuple[str, str], Crs]:
    """The pair of columns that places the boreholes, and their CRS."""
    table = survey.placing[0]
    asked = None if options.crs is None else sources.crs(options.crs, "--crs")
    has_plane = table.sheet.has_points or (table.has("x") and table.has("y"))
    has_degrees = not table.sheet.has_points and table.has("lon") and table.has("lat")
    if has_degrees and not (has_plane and asked and asked.kind != "geographic"):
        if not asked:
            sources.feedback.warn(Text("Longitude and latitude were taken as WGS 84. For another datum give {--crs}."))
        return ("lon", "lat"), asked or sources.crs("EPSG:4326", "WGS 84")
    if len({each.sheet.crs for each in survey.placing}) > 1:
        raise InputError(f"{table.sheet.file}: its layers of boreholes are in different CRSs.")
    own = sources.crs(table.sheet.crs, table.label) if table.sheet.crs else None
    xy = _coordinates(survey.records, ("x", "y"))[1]
    if own and asked and own is not LOCAL and asked is not LOCAL and len(xy):
        middle = central(xy, own)
        mislabelled = min(degrees_outside(p, own, sources) for p in (middle, middle[:, ::-1])) > _FAR_FROM_AREA
        mislabelled |= own.kind == "projected" and _looks_like_degrees(xy)
        moved = np.abs(reproject(sources.backend, middle, own, asked) - middle).max()
        if not mislabelled and not moved < (1e-4 if own.kind == "geographic" else 10):
            raise InputError(
                f"{table.label}: is in {own}, but --crs says {asked}. Drop --crs; for the results' CRS use --out-crs."
            )
    if not (crs := asked or own):
        raise InputError(
            f"{table.label}: has no CRS. Give it with --crs: a code such as EPSG:28423, EPSG:4326 for degrees, "
            "or local for a site grid."
        )
    return ("x", "y"), crs


def _coordinates(records: list[Record], names: tuple[str, str]) -> tuple[list[Record], Array]:
    placed = [record for record in records if names[0] in record.values and names[1] in record.values]
    return placed, np.array([[record.values[name] for name in names] for record in placed]).reshape(-1, 2)


def _axis_order(
    xy: Array, crs: Crs, stated: bool, survey: Survey, options: Options, sources: Sources
) -> tuple[bool, Text]:
    """Whether to swap, and why."""
    table = survey.placing[0]
    if options.swap_xy and (not stated or table.sheet.has_points or crs.kind == "geographic"):
        return True, Text("x is north, by {--swap-xy}")
    if stated and not table.sheet.has_points:
        if options.swap_xy:
            raise InputError(
                f"{table.label}: its headers already say which axis is north. Drop --swap-xy, or mend them."
            )
        return False, Text("as the headers say")
    if crs is not LOCAL:
        middle = central(xy, crs)
        as_given, swapped = (degrees_outside(p, crs, sources) <= _NEAR_AREA for p in (middle, middle[:, ::-1]))
        if swapped and not as_given:
            reason = Text("x is north, the only order that falls in the area of {crs}").format(crs=crs)
            sources.feedback.warn(Text("Axis order: {why}.").format(why=reason))
            return True, reason
        if as_given and not swapped and crs.area:
            return False, Text("x is east, the only order inside the CRS's area")
    if stated:
        return False, Text("from the geometry")
    sources.feedback.warn(
        Text(
            "Nothing tells the axis order, so x was taken as east. If x is the northing, as surveyors "
            "write it, give {--swap-xy}."
        )
    )
    return False, Text("x is east, assumed")


def _require_plausible(xy: Array, crs: Crs, where: str, sources: Sources) -> None:
    middle = central(xy, crs)
    shown = f"({middle[0, 0]:.10g}, {middle[0, 1]:.10g})"
    # A site grid may well start at zero, but its boreholes are then metres apart.
    if crs.kind != "geographic" and _looks_like_degrees(xy):
        tiny = 0 < np.ptp(xy, axis=0).max() < 2
        if tiny or (crs.kind == "projected" and crs.area):
            raise InputError(
                f"{where}: coordinates such as {shown} look like degrees, but {crs} is not in degrees. Check --crs."
            )
    if crs is LOCAL:
        return
    outside = degrees_outside(middle, crs, sources)
    if crs.kind == "geographic" and outside == np.inf:
        raise InputError(
            f"{where}: coordinates such as {shown} are not degrees, as {crs} needs. Check --crs and --swap-xy."
        )
    if outside > _FAR_FROM_AREA:
        raise InputError(
            f"{where}: coordinates such as {shown} fall outside the area of {crs}. Check --crs and --swap-xy."
        )
    if outside > _NEAR_AREA:
        sources.feedback.warn(
            Text("The boreholes lie {far:.0f}° outside the area of {crs}. Check {--crs}.").format(far=outside, crs=crs)
        )


def _require_agreement(records: list[Record], xy: Array, crs: Crs, where: str, sources: Sources) -> None:
    """A table that also gives longitude and latitude tests its own x and y."""
    both = next((i for i, record in enumerate(records) if {"lon", "lat"} <= set(record.values)), None)
    if both is not None and crs.kind == "projected":
        stated = _coordinates([records[both]], ("lon", "lat"))[1]
        apart = np.abs((in_degrees(xy[[both]], crs, sources) - stated + 180) % 360 - 180).max()
        if not apart < 0.02:
            raise InputError(
                f"{where}: x and y in {crs} disagree with the longitude and latitude of borehole {records[both].id}. "
                "Drop --crs to use the degrees, or choose the columns with --column x=… --column y=…."
            )


def _report_strays(records: list[Record], xy: Array, survey: Survey, fatal: bool, sources: Sources) -> None:
    far = set(strays(xy, 20_000, 3))
    middle = np.median(xy, axis=0)
    for index in sorted({*far, *strays(xy, 1000, 10)}):
        if fatal and index in far:
            survey.report(
                records[index],
                f"lies {np.hypot(*(xy[index] - middle)) / 1000:,.0f} km from the rest (a typing slip? If it is right, "
                "give --extent, --boundary or --max-distance)",
            )
        else:
            records[index].flags.append("far_from_others")
    _, first, counts = np.unique(xy.round(2), axis=0, return_index=True, return_counts=True)
    if (counts > 1).any():
        sources.feedback.warn(
            Text("Some boreholes share their place with another; all are kept: {names}.").format(
                names=listing([records[i].id for i in np.sort(first[counts > 1])], 5)
            )
        )


def place(survey: Survey, options: Options, sources: Sources, strays_are_faults: bool) -> Placement:
    if not survey.placing:
        table = (survey.tables["boreholes"] or survey.tables["layers"])[0]
        raise InputError(
            f"{table.label}: no coordinates. It needs x and y, or lon and lat (name them with --column x=HEADER); "
            "or give a point layer as the boreholes and this table as --layers."
        )
    table = survey.placing[0]
    names, given = _chosen(survey, options, sources)
    sources.survey_crs = given
    for name in {"x", "y", "lon", "lat"} - set(names):
        table.used.pop(name, None)
    records, xy = _coordinates(survey.records, names)
    for record in survey.records:
        if not record.faulty and not set(names) <= set(record.values):
            survey.report(record, "no coordinates: it is not in the list of boreholes, or its cells are empty")
    if not records:
        raise InputError(f"{table.label}: no borehole has coordinates.")
    stated = names[0] == "lon" or table.sheet.has_points or table.column("x").directed
    swap, axes = _axis_order(xy, given, stated, survey, options, sources)
    xy = xy[:, ::-1] if swap else xy
    _require_plausible(xy, given, table.label, sources)
    if names[0] == "x":
        _require_agreement(records, xy, given, table.label, sources)
    crs = output_crs(xy, given, options.out_crs, sources)
    lonlat = None if given is LOCAL else in_degrees(central(xy, given), given, sources)[0]
    projected = xy if crs == given else reproject(sources.backend, xy, given, crs)
    real = np.isfinite(projected).all(axis=1)
    if given.kind == "geographic":
        real &= (np.abs(xy) <= [360, 90]).all(axis=1)
    for index in np.flatnonzero(~real):
        survey.report(
            records[index], f"({xy[index, 0]:.10g}, {xy[index, 1]:.10g}) is no place near the rest in {given}"
        )
    records, projected = [record for record, keep in zip(records, real) if keep], projected[real]
    if records:
        _report_strays(records, projected, survey, strays_are_faults, sources)
    by_id = {record.id: point for record, point in zip(records, projected)}
    return Placement(given, axes, crs, by_id, None if lonlat is None else (float(lonlat[0]), float(lonlat[1])), swap)
