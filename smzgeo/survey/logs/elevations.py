"""Layers placed by their elevations, which fall where depths grow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ...formats.tables import cells
from ...language import Text
from ..columns import ELEVATION
from ..measurements import Measurements, Numbers
from ..records import Block
from ..units import LEVELS
from .layers import Extent, Slice

_ROUNDING = 0.16  # m: elevations are often typed to a decimetre


class Depths(NamedTuple):
    top: Numbers
    bottom: Numbers


def _logs(table: Measurements, name: str, blocks: Sequence[Block]) -> list[list[float]]:
    """Each borehole's finite values in a column, as typed."""
    raw = table.peek(name)
    logs = ([cells.number(raw[index]) for index in rows] for _, rows in blocks[:2000])
    return [[value for value in log if value is not None and math.isfinite(value)] for log in logs]


def _read_as_elevations(table: Measurements, names: Sequence[str]) -> None:
    source = table.table
    for name in names:
        heading = source.candidates[name][0].heading
        source.reassign(name, f"{name}_elevation")
        message = Text("{table}: “{column}” falls down each borehole, so it was read as elevations, not depths.")
        table.feedback.warn(message.format(table=source.label, column=heading))


def counts_downwards(table: Measurements, name: str, blocks: Sequence[Block]) -> bool:
    """Whether a column holds depths with a minus sign, rather than elevations below the sea."""
    values = [value for log in _logs(table, name, blocks) for value in log]
    if not values or max(values) > 0 or not min(values):
        return False
    collars = [record.values["elevation"] for record, _ in blocks if "elevation" in record.values]
    says_depth = name == "depth" or any(
        word in table.table.candidates[name][0].heading.casefold() for word in ("глуб", "depth")
    )
    return (
        says_depth
        or not collars
        or min(collars) > 30
        or (table.table.has("top") and 0 in _logs(table, "top", blocks)[0])
    )


def _falls_from_the_collars(table: Measurements, blocks: Sequence[Block]) -> bool:
    """Whether “depth” starts under each collar's elevation and falls, without ever nearing the surface."""
    if table.table.candidates["depth"][0].is_chosen or any("elevation" not in record.values for record, _ in blocks):
        return False
    return all(
        len(log) > 1 and log == sorted(log, reverse=True) and 0 <= record.values["elevation"] - log[0] < 30 < log[-1]
        for (record, _), log in zip(blocks, _logs(table, "depth", blocks))
    )


def find_elevations_headed_as_depths(table: Measurements, blocks: Sequence[Block]) -> None:
    """“Top” and “bottom” serve for both."""
    source = table.table
    names = [name for name in ("top", "bottom") if source.has(name)]
    if not names and source.has("depth") and not source.has("thickness") and _falls_from_the_collars(table, blocks):
        source.reassign("depth", "layer_elevation")
    if not names or any(
        source.candidates[name][0].is_chosen or counts_downwards(table, name, blocks) for name in names
    ):
        return
    if len(names) == 2:
        pairs = zip(*(map(cells.number, table.peek(name)[:2000]) for name in names))
        rising = [top < bottom for top, bottom in pairs if top is not None and bottom not in (None, math.inf, top)]
        if rising and not any(rising):
            _read_as_elevations(table, names)
        return
    logs = _logs(table, names[0], blocks)
    steps = [above > below for log in logs for above, below in zip(log, log[1:])]
    if not steps or not all(steps):
        return
    heading = source.candidates[names[0]][0].heading
    collars = [record.values.get("elevation") for record, _ in blocks]
    # Taken for depths, elevations make the top layer thicker than all the rest, or go below zero.
    top_heavy = all(log[-1] > min(30, log[0] / 2) for log in logs if len(log) > 1)
    negative = any(log[-1] < 0 for log in logs if log)
    under_collars = all(collar is not None and 0 <= collar - log[0] < 30 for collar, log in zip(collars, logs) if log)
    if not under_collars and any(cells.number(cell) == math.inf for cell in set(table.peek(names[0]))):
        return  # only a depth goes on for ever
    if (top_heavy or negative) and (under_collars or source.has("thickness") or names == ["top"]):
        _read_as_elevations(table, names)
    elif top_heavy or negative or (under_collars and not source.has("thickness")) or _names_levels(table):
        raise InputError(
            Text(
                "{table}: cannot tell what “{column}” means: it only falls down each borehole, like an elevation. If "
                "it is one, give {--column:{name}_elevation={column}}, with the collar's elevation in a column; if it "
                "holds depths, give {--column:{name}={column}}.",
                table=source.label,
                column=heading,
                name=names[0],
            )
        )
    elif not source.has("thickness"):
        message = Text("{table}: “{column}” only falls down each borehole. It was read as depths, not elevations.")
        table.feedback.warn(message.format(table=source.label, column=heading))


def _names_levels(table: Measurements) -> bool:
    source = table.table
    return not source.has("thickness") and any(ELEVATION.search(heading) for _, heading in source.unrecognised)


def as_depths(table: Measurements, blocks: Sequence[Block]) -> Depths:
    """For a table that has no thickness or depth: the collar's elevation less the layer's."""
    source = table.table
    if not source.has("top_elevation", "bottom_elevation"):
        raise InputError(
            Text(
                "{table}: cannot tell what “{column}” means: the elevation of each layer's bottom, or of its top. "
                "Give {--column:bottom_elevation={column}} or {--column:top_elevation={column}}.",
                table=source.label,
                column=source.candidates["layer_elevation" if source.has("layer_elevation") else "elevation"][
                    0
                ].heading,
            )
        )
    tops = table.numbers("top_elevation")
    open_ended = [None if cells.number(cell) == math.inf else cell for cell in table.raw("bottom_elevation")]
    bottoms = table.numbers("bottom_elevation", open_ended)
    depths = Depths([None] * len(tops), [None] * len(tops))
    for record, rows in blocks:
        highest = max((top for index in rows if (top := tops[index]) is not None), default=None)
        collar = record.values.get("elevation", highest)
        if collar is None:
            table.fault(
                rows[0], Text("no collar elevation to turn elevations into depths ({--column:elevation=HEADER})")
            )
            collar = math.nan
        for index in rows:
            for levels, converted in zip((tops, bottoms), depths):
                if (level := levels[index]) is not None:
                    converted[index] = round(collar - level, 6)
    return depths


def levels_beside_depths(table: Measurements) -> Numbers | None:
    """Elevations in a table that also has thicknesses or depths: they order the layers, and test them."""
    source = table.table
    names = [name for name in reversed(LEVELS) if source.has(name) and not table.units.is_in_doubt(name)]
    if not names:
        return None
    source.consulted.update(source.candidates[name][0].position for name in names)
    name = "bottom_elevation" if "bottom_elevation" in names else names[0]
    return [None if level is None or math.isnan(level) else level for level in table.read(name)[0]]


def by_level(extents: list[Extent], levels: Numbers) -> list[Extent]:
    """From the top down, if the elevations tell; only the open-ended layer may lack one."""
    known = {levels[extent.row] for extent in extents}
    lacking = [extent for extent in extents if levels[extent.row] is None]
    if len(known) < len(extents) or any(extent.thickness not in (None, 0, math.inf) for extent in lacking):
        return extents
    return sorted(extents, key=lambda extent: math.inf if (level := levels[extent.row]) is None else -level)


def first_misfit(layers: Sequence[Slice], levels: Numbers) -> int | None:
    """The first row whose elevation is not where the thicknesses put it, be they of bottoms, of tops or of middles."""
    misfits = []
    for share in (1.0, 0.0, 0.5):
        top, collar, misfit = 0.0, None, None
        for place, (row, thickness) in enumerate(layers):
            if (level := levels[row]) is not None and (thickness < math.inf or not share):
                implied = level + top + (share * thickness if share else 0)
                collar = implied if collar is None else collar
                if abs(implied - collar) > _ROUNDING:
                    misfit = place
                    break
            top += thickness
        if misfit is None:
            return None
        misfits.append(misfit)
    return layers[max(misfits)].row
