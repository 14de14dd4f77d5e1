"""Boreholes far from what the others predict. They are named, and stay in: the ground may really be so."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ...arrays import Array
from ...feedback import Feedback
from ...interpolate.evidence.lesser import pooled
from ...interpolate.layout import usual_spacing
from ...interpolate.sample import ROUGH, Sample
from ...interpolate.validation import Validation
from ...language import Joined, Plural, Text
from ..borehole_values import BoreholeValues
from ..methods.base import SoilQuantity
from .samples import Known, at_boreholes

# The chance that a sound survey has any. An error as large as a slip of units makes is worth more false alarms.
_FALSE_ALARMS, _FALSE_ALARMS_IF_GROSS = 0.02, 0.1
_GROSS = 1.7  # times the least error: a factor of two
_LEAST_POINTS = 6
_LEAST_FACTOR, _LEAST_POINTS_OFF = 1.5, 0.5  # a smaller difference matters to no design, however sure
_MOST_FOR_A_TABLE = 5000
_MOST_NAMED = 8


class Outlier(NamedTuple):
    """A borehole far from what the others predict."""

    id: str
    quantity: Text
    value: float
    expected: float
    deviations: float  # standard deviations, signed


def far_from_predicted(held_out: Validation, xy: Array, least_error: float) -> dict[int, float]:
    """Rows of `held_out`, with their errors in the standard deviation that the lesser errors show.

    The worst are judged against all those that are better, so that two outliers do not hide each other.
    """
    deviations, count = held_out.deviations, len(held_out.points)
    if count < _LEAST_POINTS:
        return {}
    order = np.argsort(-np.abs(deviations))
    suspects = np.arange(max(1, count // 7))
    freedom = count - suspects - 2
    squares = np.cumsum(deviations[order[::-1]] ** 2)[::-1]
    scale = np.sqrt(np.maximum(squares[suspects + 1], 1e-12) / freedom)
    errors = held_out.observed - held_out.predicted
    false_alarms = np.where(
        np.abs(errors[order[suspects]]) > _GROSS * least_error, _FALSE_ALARMS_IF_GROSS, _FALSE_ALARMS
    )
    passed = np.abs(deviations[order[suspects]]) / scale > -stdtrit(freedom, false_alarms / 2 / count)
    if not passed.any():
        return {}
    last = np.flatnonzero(passed)[-1]
    places, near = xy[held_out.points], 1.5 * usual_spacing(xy)
    found: dict[int, float] = {}
    for row in order[: last + 1].tolist():
        # A wild point misleads the prediction at its neighbours, whose errors then go the other way.
        worse = np.array(list(found), int)
        misled = (np.hypot(*(places[worse] - places[row]).T) < near) & (errors[worse] * errors[row] < 0)
        if abs(errors[row]) >= least_error and not misled.any():
            found[row] = float(deviations[row] / scale[last])
    return found


def flag_outliers(
    sites: BoreholeValues, quantity: SoilQuantity, known: Known, held_out: Validation | None, feedback: Feedback
) -> list[Outlier]:
    if held_out is None:
        return []
    least_error = math.log10(_LEAST_FACTOR) if quantity.logarithmic else _LEAST_POINTS_OFF
    outliers = []
    for row, deviations in far_from_predicted(held_out, known.xy, least_error).items():
        if (number := known.boreholes[held_out.points[row]]) < 0:
            continue
        value, expected = float(held_out.observed[row]), float(held_out.predicted[row])
        if quantity.logarithmic:
            value, expected = 10**value, 10**expected
        sites.boreholes[number].flags.append("outlier")
        outliers.append(Outlier(sites.boreholes[number].id, quantity.title, value, expected, deviations))
    if outliers:
        named = [
            Text("{id} ({value:.4g} against {expected:.3g})", id=each.id, value=each.value, expected=each.expected)
            if each.expected < 100
            else Text("{id} ({value:.0f} against {expected:.0f})", id=each.id, value=each.value, expected=each.expected)
            for each in outliers[:_MOST_NAMED]
        ]
        feedback.warn(
            Plural(
                "{title}: {n} borehole is an outlier, far from what the others predict: {names}. It is kept; check "
                "its units and its place.",
                "{title}: {n} boreholes are outliers, far from what the others predict: {names}. They are kept; check "
                "their units and their places.",
                n=len(outliers),
                title=quantity.title,
                names=Joined("; ", [*named, "…"] if len(outliers) > _MOST_NAMED else named),
                flag="outlier",
            )
        )
    return outliers


def screen(sites: BoreholeValues, feedback: Feedback) -> list[Outlier]:
    """For a table that is made without a map, by a quick surface. That of a very large survey is not worth its time."""
    quantity = sites.method.quantities[0]
    values = sites.values[quantity.name]
    if not _LEAST_POINTS <= np.isfinite(values[sites.mapped]).sum() <= _MOST_FOR_A_TABLE:
        return []
    known = at_boreholes(sites, quantity, values)
    sample = Sample(known.xy, known.values, known.noise, known.scored, check=feedback.check)
    return flag_outliers(sites, quantity, known, pooled(sample, families=ROUGH).held_out, feedback)
