"""Text of no fixed form: any header, then columns of time and acceleration, or samples running along the rows."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...language import Text
from .. import header_words
from ..seismograms.trace import component_in_words
from .number_rows import Table, require_clean_start, split
from .record import FEWEST_SAMPLES, Component, Source, counted, not_acceleration, wrong_count

_MILLISECONDS = re.compile(r"(?i)(?:time|\bt|время)[ ,_(\[]{1,3}(?:ms|msec|мс)\b")
_SPECTRAL_AXIS = re.compile(r"(?i)\W*(period|freq|период|частота)")


class Promise(NamedTuple):
    """What a header says of the samples."""

    samples: int | None
    time_step: float | None


def _take_bare_header(table: Table) -> Promise:
    """Remove a count of samples, and perhaps a time step, that stand unlabelled over the record."""
    rows = table.rows
    for height in (1, 2):
        opening, body = sorted(value for row in rows[:height] for value in row), rows[height:]
        if len(body) < 2 or not 0 < len(opening) <= 2 or not (opening[-1] > 9 and opening[-1].is_integer()):
            continue
        counts_them = opening[-1] in (len(body), sum(map(len, body)))
        if counts_them or (height == 1 and len(opening) == 2 != len(body[0])):
            del rows[:height], table.row_numbers[:height]
            return Promise(int(opening[-1]), opening[0] if len(opening) == 2 else None)
    return Promise(None, None)


def _rises(column: Array) -> bool:
    """As time does, and as no acceleration can."""
    return bool(np.mean(column[1:] >= column[:-1]) > 0.95 and np.mean(column[1:] > column[:-1]) > 0.4)


def _even_step(times: Array, file: str) -> float:
    step = float(times[-1] - times[0]) / (len(times) - 1)
    if not np.all(np.abs(times - times[0] - step * np.arange(len(times))) <= 0.2 * step):
        steps = np.diff(times)
        index = int(np.argmax(np.abs(steps - np.median(steps)))) + 1
        message = Text("{file}: the time is not evenly spaced: sample {number} is at {time:g}.")
        raise InputError(message.format(file=file, number=index + 1, time=times[index]))
    return step


def _runs_down_columns(grid: Array) -> bool:
    """Whether a value is nearer to the one under it than to the next in its row: then each column is a record."""
    along, down = np.abs(np.diff(grid[1:], axis=1)).sum(), np.abs(np.diff(grid[:, 1:], axis=0)).sum()
    return bool(down < 0.7 * along)


def _titles(table: Table, width: int) -> list[str]:
    """One for each column of numbers, if the header's last line has them."""
    line = next((line.lstrip("#% ") for line in reversed(table.header) if line.strip()), "").replace('"', "")
    for pattern in (";", "\t", ",", r"\s{2,}", r"\s+(?![(\[])"):
        parts = [part.strip() for part in re.split(pattern, line.strip())]
        titles = [part for column, part in enumerate(parts) if part and column not in table.layout.labelled]
        if len(titles) == width:
            return titles
    return []


def _several_components(file: str) -> InputError:
    message = Text("{file}: several columns, which may be several components. Keep time and one acceleration.")
    return InputError(message.format(file=file))


def _step_of_columns(rising: list[Array], header: str, stated: float | None, file: str) -> float | None:
    steps = [_even_step(column, file) for column in rising]
    if _MILLISECONDS.search(header):
        steps = [max(steps) / 1000] if steps else []
    timed = [step for step in steps if step != 1]  # the others number the samples
    if timed and stated and not math.isclose(timed[0], stated, rel_tol=0.01):
        message = Text("{file}: the header gives a time step of {stated:g} s, but the time runs in steps of {step:g}.")
        raise InputError(message.format(file=file, stated=stated, step=timed[0]))
    return timed[0] if timed else stated


def _direction(title: str) -> str | None:
    return component_in_words(re.sub(r",.*", "", title))


def _directed(component: Component, title: str) -> Component:
    direction = _direction(title)
    return component._replace(is_vertical=direction == "Z") if direction else component


def _series(samples: Array, step: float | None, title: str, header: str) -> Component:
    peak = float(np.abs(samples).max())
    return Component(samples, step, header_words.units_named(title) or header_words.units(header, peak))


def _titled_columns(columns: dict[str, Array], step: float | None, header: str, file: str) -> list[Component]:
    """Of several columns, the one acceleration beside velocity and displacement, or the named components."""
    above = header.rpartition("\n")[0]
    kept = {title: column for title, column in columns.items() if not header_words.names_other_motion(title)}
    if not kept or header_words.names_other_motion(above):
        raise not_acceleration(file)
    if len(kept) == 1:
        return [_directed(_series(column, step, title, above), title) for title, column in kept.items()]
    directions = [_direction(title) for title in kept]
    if None in directions or len(set(directions)) < len(directions):
        raise _several_components(file)
    return [
        _series(column, step, title, header)._replace(name=str(direction), is_vertical=direction == "Z")
        for (title, column), direction in zip(kept.items(), directions)
    ]


def _read_columns(table: Table, promise: Promise, file: str) -> list[Component]:
    header = "\n".join(table.header).rstrip()
    if len(table.rows[-1]) != len(table.rows[0]):
        raise InputError(Text("{file}: the last row lacks some of its numbers; the file is cut short.", file=file))
    grid = np.array(table.rows)
    if promise.samples not in (None, len(grid)):
        raise wrong_count(file, promise.samples or 0, len(grid))
    titles = _titles(table, grid.shape[1])
    if titles and _SPECTRAL_AXIS.match(titles[0]):
        raise not_acceleration(file)
    rising = [index for index, column in enumerate(grid.T) if _rises(column)]
    moving = [index for index in range(grid.shape[1]) if index not in rising]
    step = _step_of_columns([grid[:, index] for index in rising], header, promise.time_step, file)
    if not moving:
        raise InputError(Text("{file}: not an accelerogram: it holds no motion.", file=file))
    if len(moving) > 1 and len(set(titles)) == grid.shape[1]:
        return _titled_columns({titles[index]: grid[:, index] for index in moving}, step, header, file)
    if len(moving) > 1:
        raise _several_components(file)
    if header_words.names_other_motion(header) or (titles and header_words.names_other_motion(titles[moving[0]])):
        raise not_acceleration(file)
    return [_directed(_series(grid[:, moving[0]], step, "", header), titles[moving[0]] if titles else "")]


def _is_in_columns(table: Table, count: int | None) -> bool:
    """Otherwise the samples run along each row and on to the next."""
    grid = np.array(table.rows[:-1])
    width = grid.shape[1]
    if width == 1:
        return False
    if any(_rises(column) for column in grid.T):
        return True
    if count is not None:
        return count == len(table.rows)
    return width < 5 or _runs_down_columns(grid)


def read_table(table: Table, promise: Promise, file: str) -> list[Component]:
    """The samples under a header, which has been read already."""
    rows = table.rows
    if len(rows) < 3 or sum(map(len, rows)) < FEWEST_SAMPLES:
        raise InputError(Text("{file}: not an accelerogram: too few numbers.", file=file))
    usual = Counter(map(len, rows[:-1])).most_common(1)[0][0]
    for number, row in zip(table.row_numbers, rows):
        if len(row) > usual or (len(row) < usual and row is not rows[-1]):
            message = Text("{file}, row {row}: the count of numbers is {count}, but on the other rows it is {usual}.")
            raise InputError(message.format(file=file, row=number, count=len(row), usual=usual))
    if _is_in_columns(table, promise.samples):
        return _read_columns(table, promise, file)
    header = "\n".join(table.header)
    if header_words.names_other_motion(header):
        raise not_acceleration(file)
    if 1 < len(table.labels) < 10:  # with no time to show that one record ends and the next begins
        raise _several_components(file)
    samples = [value for row in rows for value in row]
    if promise.samples is not None:
        samples = counted(samples, promise.samples, file)
    return [_series(np.array(samples or [0.0]), promise.time_step, "", header)]


def recognises(source: Source) -> bool:
    return bool(source.lines)


def read(source: Source) -> list[Component]:
    table = split(source.lines, source.file)
    header = "\n".join(table.header)
    bare = _take_bare_header(table)
    promise = Promise(
        bare.samples or header_words.sample_count(header), bare.time_step or header_words.time_step(header)
    )
    if promise.samples is None:  # a count would show any row that went missing
        require_clean_start(table, source.file)
    return read_table(table, promise, source.file)
