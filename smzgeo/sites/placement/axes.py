"""Which of two coordinates is the northing, and whether the points can lie in their CRS at all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import LOCAL, Crs
from ...geo.crs.projection import central, degrees_outside, looks_like_degrees
from ...geo.sources import Sources
from ...language import Text

_NEAR_AREA = 3.0  # degrees: a zone is often used a little past its edge
FAR_FROM_AREA = 10.0
_SMALLEST_SITE = 2.0  # m across; in degrees, that is a province


class AxisOrder(NamedTuple):
    swap: bool
    reason: Text


def axis_order(
    xy: Array, crs: Crs, *, by_headers: bool, by_geometry: bool, swap_xy: bool, where: object, sources: Sources
) -> AxisOrder:
    """`by_headers`: they say north and east, or longitude and latitude. `by_geometry`: the points are a layer's."""
    if by_headers and swap_xy and crs.kind != "geographic":
        message = Text("{where}: its headers already say which axis is north. Drop {--swap-xy}, or mend them.")
        raise InputError(message.format(where=where))
    if swap_xy:
        return AxisOrder(True, Text("x is north, by {--swap-xy}"))
    if by_headers:
        return AxisOrder(False, Text("as the headers say"))
    if crs is not LOCAL:
        middle = central(xy, crs)
        fits_as_given, fits_swapped = (
            degrees_outside(each, crs, sources) <= _NEAR_AREA for each in (middle, middle[:, ::-1])
        )
        if fits_swapped and not fits_as_given:
            reason = Text("x is north, the only order that falls in the area of {crs}", crs=crs)
            sources.feedback.warn(Text("Axis order: {why}.", why=reason))
            return AxisOrder(True, reason)
        if fits_as_given and not fits_swapped and crs.area:
            return AxisOrder(False, Text("x is east, the only order inside the CRS's area"))
    if by_geometry:
        return AxisOrder(False, Text("from the geometry"))
    sources.feedback.warn(
        Text(
            "Nothing tells the axis order, so x was taken as east. If x is the northing, as surveyors "
            "write it, give {--swap-xy}."
        )
    )
    return AxisOrder(False, Text("x is east, assumed"))


def as_typed(point: Array) -> str:
    return f"({point[0]:.10g}, {point[1]:.10g})"


def require_plausible(xy: Array, crs: Crs, where: object, sources: Sources) -> None:
    middle = central(xy, crs)
    named = {"where": where, "point": as_typed(middle[0]), "crs": crs}
    if crs.kind != "geographic" and looks_like_degrees(xy):
        # A site grid may well start at zero, but its boreholes are then metres apart.
        is_tiny = 0 < np.ptp(xy, axis=0).max() < _SMALLEST_SITE
        if is_tiny or (crs.kind == "projected" and crs.area):
            message = Text(
                "{where}: coordinates such as {point} look like degrees, but {crs} is not in degrees. Check {--crs}."
            )
            raise InputError(message.format(**named))
    if crs is LOCAL:
        return
    outside = degrees_outside(middle, crs, sources)
    if crs.kind == "geographic" and outside == np.inf:
        message = Text(
            "{where}: coordinates such as {point} are not degrees, as {crs} needs. Check {--crs} and {--swap-xy}."
        )
        raise InputError(message.format(**named))
    if outside > FAR_FROM_AREA:
        message = Text(
            "{where}: coordinates such as {point} fall outside the area of {crs}. Check {--crs} and {--swap-xy}."
        )
        raise InputError(message.format(**named))
    if outside > _NEAR_AREA:
        sources.feedback.warn(
            Text("The boreholes lie {far:.0f}° outside the area of {crs}. Check {--crs}.", far=outside, crs=crs)
        )


def settle_points(xy: Array, crs: Crs, *, axes_stated: bool, swap_xy: bool, where: object, sources: Sources) -> Array:
    """A table's points as east and north, still in `crs`, once it is sure that they can lie there."""
    order = axis_order(
        xy, crs, by_headers=axes_stated, by_geometry=False, swap_xy=swap_xy, where=where, sources=sources
    )
    xy = xy[:, ::-1] if order.swap else xy
    require_plausible(xy, crs, where, sources)
    return xy
