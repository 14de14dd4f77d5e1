"""Plain text with a column for each of three components, perhaps after a column of times."""

from __future__ import annotations

import re
from typing import BinaryIO, NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...language import Text
from .. import header_words
from .row_blocks import HEAD_BYTES, Layout, layout_of, read_columns, spoilt_start
from .saf import start_in
from .trace import (
    LONGEST_CLOCK_STEP,
    NO_SAMPLES,
    Channel,
    Contents,
    Damage,
    Hints,
    Trace,
    component_in_words,
    motion_in_words,
    require_rate,
)

_USUAL_ORDER = "ZNE"
_LEAST_ROWS = 20
_MOST_CLOCK_STEPS = 3
_STATION = re.compile(
    r"(?im)^\W{0,4}(?:station(?:[ _](?:code|name|id))?|sta_code|станция|пункт)\s*[:=]\s*([^\s,;]{1,50})"
)
_START = re.compile(r"(?im)^.{0,20}(?:start|начало).*")
_TIME = re.compile(r"(?i)time|sec|врем|сек|^\W*(t|m?s|м?с)(?![^\W_])")
_OTHER_TABLES = re.compile(r"(?i)\bnpts\b|geopsy output|^\W{0,3}(id|period|frequency(_hz)?)[,;\t][^\d\s]", re.MULTILINE)


def _is_time(values: Array) -> bool:
    """It rises by a steady step, give or take the rounding of its last digit."""
    steps = np.diff(values)
    return bool(np.isfinite(values).all() and steps.min() >= 0 and 0 < steps.max() <= 2.5 * steps.mean())


def _titles(layout: Layout) -> list[list[str]]:
    """Each way to read a line of the header as a title for every column, the lowest line first."""
    lines = [re.sub(r"(?i)^[\s#%/]*((columns?|channels?|components?)\s*[:=])?", "", line) for line in layout.header]
    found = []
    for line in reversed(lines[-30:]):
        tight = re.sub(r"\s+(?=[(\[])", "", line.strip())  # a unit in brackets stays with its title
        split = (re.split(mark, tight.strip(";,\t")) for mark in (";", "\t", ",", r"\s+"))
        found += [titles for titles in split if len(titles) == layout.width]
    return found


def _are_kinds_of_motion(titles: list[str]) -> bool:
    """Acceleration beside its velocity and displacement is one component, not three."""
    is_acceleration = any(header_words.names_acceleration(title) or header_words.units_named(title) for title in titles)
    return is_acceleration and any(map(header_words.names_other_motion, titles))


class _Roles(NamedTuple):
    components: dict[str, int]  # each one's column
    time: int | None
    in_milliseconds: bool = False
    is_named: bool = False


def _roles(layout: Layout, order: str = _USUAL_ORDER) -> _Roles | None:
    """By the titles, which may stand in any order and among other columns; or else by the number of columns."""
    rising = [index for index, column in enumerate(np.transpose(layout.opening)) if _is_time(column)]
    for titles in _titles(layout):
        named = [component_in_words(title) for title in titles]
        if layout.width > 3 and 0 in rising:  # a counter may be headed N
            named[0] = None
        if sorted(filter(None, named)) == sorted(_USUAL_ORDER):
            time = next((index for index in rising if not named[index] and _TIME.search(titles[index])), None)
            in_milliseconds = time is not None and header_words.names_milliseconds(titles[time])
            return _Roles({name: named.index(name) for name in _USUAL_ORDER}, time, in_milliseconds, is_named=True)
    is_timed = 0 in rising
    if layout.width != (4 if is_timed else 3) or any(map(_are_kinds_of_motion, _titles(layout))):
        return None
    in_milliseconds = any(header_words.names_milliseconds(titles[0]) for titles in _titles(layout))
    return _Roles(dict(zip(order, range(layout.width - 3, layout.width))), 0 if is_timed else None, in_milliseconds)


def recognises(head: bytes) -> bool:
    layout = None if b"\0\0" in head else layout_of(head)
    if layout is None or len(layout.opening) < _LEAST_ROWS or _OTHER_TABLES.search("\n".join(layout.header)):
        return False
    return _roles(layout) is not None


def _stated_rate(header: str) -> float | None:
    if rate := header_words.sampling_rate(header):
        return rate
    step = header_words.time_step(header)
    return 1 / step if step else None


def _runs(times: Array, stated_rate: float | None, name: str) -> tuple[float, list[slice]]:
    """The rate that a column of times gives, and the stretches between its gaps."""
    steps = np.diff(times)
    is_back = (steps < -1) & (steps >= -LONGEST_CLOCK_STEP)  # a step of the clock; a shorter one is rows out of order
    is_sound = (steps >= 0) | (is_back & (is_back.sum() <= _MOST_CLOCK_STEPS))
    if not is_sound.all():
        message = Text("{file}: the times in its first column do not rise after {time:g} s.")
        raise InputError(message.format(file=name, time=float(times[np.argmin(is_sound)])))
    resolution = np.median(steps[steps > 0][:10_000])
    is_gap = is_back | (steps > 1.6 * resolution)
    rate = float(f"{1 / steps[~is_gap].mean():.6g}")
    if stated_rate and abs(stated_rate / rate - 1) > 0.01:
        message = Text("{file}: its header gives {stated:g} samples a second, but its times give {found:g}.")
        raise InputError(message.format(file=name, stated=stated_rate, found=rate))
    edges = [0, *(np.flatnonzero(is_gap) + 1).tolist(), len(times)]
    return stated_rate or rate, [slice(first, last) for first, last in zip(edges, edges[1:])]


def read(file: BinaryIO, name: str, hints: Hints) -> Contents:
    layout = layout_of(file.read(HEAD_BYTES))
    roles = _roles(layout, hints.components or _USUAL_ORDER) if layout else None
    if layout is None or roles is None:
        return [], []
    header = "\n".join(line[:300] for line in layout.header)
    rate = _stated_rate(header)
    if roles.time is None and not rate:
        if not hints.time_step:
            raise InputError(Text("{file}: no time step in the file. Give it with {--time-step}.", file=name))
        rate = 1 / hints.time_step
    columns, is_cut = list(np.transpose(layout.opening)), False
    if not hints.headers_only:
        columns, is_cut = read_columns(file, layout, name)

    runs, lags = [slice(0, len(columns[0]))], [0.0]
    if roles.time is not None:
        times = columns[roles.time] / 1000 if roles.in_milliseconds else columns[roles.time]
        rate, runs = _runs(times, None if hints.headers_only else rate, name)
        lags = [float(times[run.start] - times[0]) for run in runs]
    rate = require_rate(rate or 0.0, name)

    station = found[1] if (found := _STATION.search(header)) else ""
    start = start_in(found[0]) if (found := _START.search(header)) else None
    units = header_words.units(header, peak=0.0)
    unit = units[0] if len(units) == 1 else None
    motion = "acceleration" if unit else motion_in_words(header)
    is_assumed = not roles.is_named and not hints.components
    traces = []
    for component, index in roles.components.items():
        channel = Channel("", station, "", component, motion)
        for run, lag in zip(runs, lags):
            samples = NO_SAMPLES if hints.headers_only else columns[index][run]
            traces.append(Trace(channel, (start or 0.0) + lag, rate, len(samples), samples, None, is_assumed, unit))
    damage = spoilt_start(layout, name)
    if is_cut:
        damage.append(Damage("truncated", Text("{file} is cut short inside its last row.", file=name)))
    return traces, damage
