"""A target spectrum from the user's table of period (or frequency) and spectral acceleration."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...arrays import Array, floats
from ...errors import InputError, listing
from ...feedback import Feedback
from ...formats.accelerograms import STATED_UNITS
from ...formats.header_words import names_milliseconds, units_named
from ...formats.tables import cells
from ...formats.tables.sheet import Row
from ...geo.sources import Sources
from ...language import Text
from ...response.synthesis.target import LONGEST_PERIOD, RIGID_PERIOD, SHORTEST_PERIOD, Target, tabulated_target
from ...survey.parameter_tables import number_in, place_of, require_width, small_table

_WORD_ENDS = r"(?![^\W\d_])"
_PERIOD = re.compile(rf"period|период|[tт]{_WORD_ENDS}")
_FREQUENCY = re.compile(rf"freq|частота|f{_WORD_ENDS}")
_ACCELERATION = re.compile(rf"(p?sa|se|a|а){_WORD_ENDS}|.*(accel|ускорен)|target|целев")
_NOT_ACCELERATION = re.compile(rf"(β|beta|бета|p?sv|sd){_WORD_ENDS}|.*(coeff|коэф|veloc|скорост|displ|смещ|перемещ)")
# The column to take from each table that smzgeo writes: a computed response, or else the adopted spectrum.
_OUR_OWN = ("target", "sa_mean", "sa_surface", "sa_adopted", "sa")
_GREATEST_SA, _DOUBTFUL_SA = 10.0, 2.4  # g; the second is about where a table of β would peak


class _Layout(NamedTuple):
    headers: list[str]
    abscissa: int
    acceleration: int
    rows: list[Row]


def _acceleration_column(path: Path, headers: list[str], abscissae: list[int], feedback: Feedback) -> int:
    others = [at for at, header in enumerate(headers) if header and at not in abscissae]
    possible = [at for at in others if not _NOT_ACCELERATION.match(headers[at])]
    ours = [headers.index(name) for name in _OUR_OWN if name in headers]
    chosen = ours[:1] or [at for at in possible if _ACCELERATION.match(headers[at])] or possible
    if len(chosen) != 1:
        message = Text(
            "{file}: cannot tell which column is the spectral acceleration. Head it “sa”. There are: {names}."
        )
        raise InputError(message.format(file=path.name, names=listing(headers)))
    if len(others) > 1:
        feedback.warn(Text("{file}: the target is the column “{name}”.", file=path.name, name=headers[chosen[0]]))
    return chosen[0]


def _layout(path: Path, feedback: Feedback) -> _Layout:
    rows = small_table(path, feedback)
    for index, row in enumerate(rows):
        headers = [cells.text(cell).casefold().strip() for cell in row.cells]
        abscissae = [at for word in (_PERIOD, _FREQUENCY) for at, header in enumerate(headers) if word.match(header)]
        if abscissae and sum(map(bool, headers)) > 1:
            acceleration = _acceleration_column(path, headers, abscissae, feedback)
            return _Layout(headers, abscissae[0], acceleration, rows[index + 1 :])
    if rows and len(rows[0].cells) == 2 and all(cells.number(cell) is not None for cell in rows[0].cells):
        feedback.warn(Text("{file} has no header, and was read as period in s and acceleration.", file=path.name))
        return _Layout(["period", "sa"], 0, 1, rows)
    raise InputError(Text("{file}: needs the columns {names}.", file=path.name, names="period, sa"))


def _points(path: Path, layout: _Layout) -> dict[float, float]:
    abscissa_name, value_name = layout.headers[layout.abscissa], layout.headers[layout.acceleration]
    points: dict[float, float] = {}
    for row in layout.rows:
        require_width(path, row, len(layout.headers))
        is_pga = cells.text(row.at(layout.abscissa)).casefold() == "pga"
        period = 0.0 if is_pga else number_in(path, row, layout.abscissa, abscissa_name)
        value = number_in(path, row, layout.acceleration, value_name)
        if _FREQUENCY.match(abscissa_name) and not is_pga:
            if not period:
                continue
            period = 1 / period
        elif names_milliseconds(abscissa_name):
            period /= 1000
        if not value or points.setdefault(period, value) != value:
            message = Text(
                "{place}: the acceleration is zero, or the period is repeated. The table must hold one spectrum."
            )
            raise InputError(message.format(place=place_of(path, row)))
    if len(points) < 3:
        raise InputError(Text("{file}: a spectrum needs at least three periods.", file=path.name))
    if not any(SHORTEST_PERIOD <= period <= LONGEST_PERIOD for period in points):
        message = Text("{file}: has no period from 0.04 to 4 s, where records are matched. Give the periods in s.")
        raise InputError(message.format(file=path.name))
    return dict(sorted(points.items()))


def _in_g(path: Path, values: Array, header: str, given_unit: str | None, feedback: Feedback) -> Array:
    stated = units_named(header)
    unit = stated[0] if stated else given_unit
    if given_unit not in (None, unit):
        message = Text("{file} states its own unit, {unit}, which was used instead of {--hazard-unit}.")
        feedback.warn(message.format(file=path.name, unit=unit))
    in_g = values * STATED_UNITS[unit or "g"]
    if not 1e-5 < in_g.max() <= _GREATEST_SA:
        message = Text("{file}: a peak of {peak:.3g} g is not plausible. Check the unit, or give {--hazard-unit}.")
        raise InputError(message.format(file=path.name, peak=in_g.max()))
    if not unit and in_g.max() >= _DOUBTFUL_SA:
        message = Text(
            "{file} was read in g, and its peak of {peak:.3g} g is extreme. If it is in m/s², give {--hazard-unit}; if "
            "it is β, multiply it by the PGA."
        )
        feedback.warn(message.format(file=path.name, peak=in_g.max()))
    return in_g


def read_target(file: str, unit: str | None, sources: Sources) -> Target:
    """`unit` serves where the header states none."""
    path, feedback = Path(file), sources.feedback
    layout = _layout(path, feedback)
    sources.note("spectrum", file)
    points = _points(path, layout)
    periods = floats(list(points))
    accelerations = _in_g(path, floats(list(points.values())), layout.headers[layout.acceleration], unit, feedback)
    target = tabulated_target(periods, accelerations)
    if periods[0] > RIGID_PERIOD:
        message = Text("{file} starts at {period:g} s, so a PGA of {pga:.3g} g was assumed. Add a row for period 0.")
        feedback.warn(message.format(file=path.name, period=periods[0], pga=float(target(np.array(0.0)))))
    if periods[-1] < LONGEST_PERIOD:
        message = Text("{file} ends at {period:g} s; from there to 4 s the target was taken to fall as 1/T.")
        feedback.warn(message.format(file=path.name, period=periods[-1]))
    return target
