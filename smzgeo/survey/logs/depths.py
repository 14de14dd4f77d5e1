"""What a table's columns of depth mean, and when that cannot be told."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ...formats.tables import cells
from ...formats.tables.sheet import Cell
from ...language import Text
from ..measurements import Measurements, Numbers
from ..records import Block
from ..units import LENGTHS, PENETRATION, STIFFNESS
from ..values import typed
from . import elevations
from .layers import TOLERANCE, Extent


class Extents(NamedTuple):
    rows: list[Extent]
    are_readings: bool  # at depths, rather than layers
    levels: Numbers | None = None  # elevations given beside them


def _downwards(table: Measurements, name: str, blocks: Sequence[Block]) -> list[Cell]:
    raw = table.raw(name)
    if not table.table.has(name) or not elevations.counts_downwards(table, name, blocks[:200]):
        return raw
    message = Text("{table}: “{column}” is negative throughout, and was read as depths below the surface.")
    table.feedback.warn(message.format(table=table.table.label, column=table.table.column(name).heading))
    return [cell.lstrip("-−–") if isinstance(cell, str) else cell and abs(cell) for cell in raw]


def _from_intervals(table: Measurements, name: str) -> elevations.Depths | None:
    """Tops and bottoms, if this column has them in one cell. A plain number among them is an open-ended layer's top."""
    raw = table.peek(name)
    spans = {cell: typed.interval(cell) for cell in set(raw) if isinstance(cell, str) and not cell.isdecimal()}
    if not any(span and span.top and span.bottom != "∞" for span in spans.values()):
        return None
    ends = [spans.get(cell) or typed.Interval(cell, None) for cell in table.raw(name)]  # type: ignore[arg-type]
    tops = table.numbers("top", [each.top for each in ends], name)
    return elevations.Depths(tops, table.numbers("bottom", [each.bottom for each in ends], name))


def _refuse_a_bare_depth(table: Measurements) -> None:
    """Beside tops, soil codes, layers' numbers or an open end, “depth” is not plainly that of a reading."""
    source = table.table
    column, raw = source.column("depth"), set(table.peek("depth"))
    endless = any(cells.number(cell) == math.inf or typed.is_open_ended(cell) for cell in raw)
    of_layers = source.has("soil", "layer") and not source.has(*PENETRATION)
    if not column.is_chosen and (source.has("top") or endless or of_layers):
        raise InputError(
            Text(
                "{table}: cannot tell what “{column}” means. For the bottom of each layer give "
                "{--column:bottom={column}}, for its top {--column:top={column}}, and for the depth of a reading "
                "{--column:depth={column}}.",
                table=source.label,
                column=column.heading,
            )
        )
    first = [cells.number(cell) for cell in table.peek("depth")[:3]]
    are_steps = len(first) == 3 and first[0] == 0 and first[1] == first[2]
    if not column.is_chosen and not source.has(*PENETRATION) and not are_steps:
        if any(cells.number(cell) == 0 for cell in raw):
            message = Text(
                "{table}: “{column}” was read as the depths of Vs readings, each holding halfway to the next. If they "
                "are the tops of layers, give {--column:top={column}}; if the bottoms, {--column:bottom={column}}."
            )
        else:
            message = Text(
                "{table}: “{column}” was read as the depths of Vs readings, each holding halfway to the "
                "next. If they are the bottoms of layers, give {--column:bottom={column}}."
            )
        table.feedback.warn(message.format(table=source.label, column=column.heading))


def _are_samples(table: Measurements, depths: elevations.Depths, blocks: Sequence[Block]) -> bool:
    """A test is made over a short drive, with untested ground between one and the next."""
    if not table.table.has(*PENETRATION) or table.table.has(*STIFFNESS):
        return False
    pairs = [(depths.bottom[a], depths.top[b]) for _, rows in blocks[:200] for a, b in zip(rows, rows[1:])]
    return sum(bool(bottom and top and top - bottom > TOLERANCE) for bottom, top in pairs) * 2 > len(pairs)


def extents_of(table: Measurements, blocks: Sequence[Block]) -> Extents:
    source, count = table.table, len(table.table.rows)
    nothing: Numbers = [None] * count
    elevations.find_elevations_headed_as_depths(table, blocks)
    if not source.has(*LENGTHS):
        ends = elevations.as_depths(table, blocks)
        return Extents(list(map(Extent, range(count), nothing, *ends, nothing)), False)

    lone = [name for name in LENGTHS if source.has(name)]
    spanned = "depth" if source.has("depth") and not source.has("bottom") else lone[0] if len(lone) == 1 else None
    intervals = _from_intervals(table, spanned) if spanned else None
    thickness = nothing if intervals and spanned == "thickness" else table.numbers("thickness")
    ends = intervals or elevations.Depths(
        *(table.numbers(name, _downwards(table, name, blocks)) for name in ("top", "bottom"))
    )
    if _are_samples(table, ends, blocks):
        middles = [None if top is None else (top + (bottom or top)) / 2 for top, bottom in zip(*ends)]
        return Extents(list(map(Extent, range(count), nothing, nothing, nothing, middles)), True)

    depth, are_readings = nothing, False
    if source.has("depth") and not source.has("bottom") and not intervals:
        are_readings = not source.has("thickness")
        if are_readings:
            _refuse_a_bare_depth(table)
        raw = _downwards(table, "depth", blocks)
        # Beside thicknesses a depth only tests them, and among thousands of a cone's readings one may be lost.
        is_binding = are_readings and not source.has("qc")
        depth = table.numbers("depth", raw) if is_binding else table.read("depth", raw)[0]
        depth = depth if is_binding else [value if value == value else None for value in depth]
    if source.has("middle"):  # it follows from the others
        source.consulted.add(source.candidates["middle"][0].position)
    rows = list(map(Extent, range(count), thickness, *ends, depth))
    return Extents(rows, are_readings, None if are_readings else elevations.levels_beside_depths(table))


def require_one_reading(table: Measurements, extents: Extents, blocks: Sequence[Block]) -> None:
    """Stop, or warn, where a column could as well be read another way."""
    source, rows = table.table, extents.rows
    if (
        source.has("thickness")
        and not source.has("top", "bottom", "depth")
        and not source.column("thickness").is_chosen
    ):
        logs = [[each for index in block.rows if (each := rows[index].thickness)] for block in blocks[:2000]]
        _examine_thicknesses(table, logs, tested=extents.levels is not None)
    if source.has("bottom") and not source.has("top", "thickness"):
        _report_missing_bottoms(table, rows, blocks)


def _add_up_as_thicknesses(logs: list[list[float]], is_named: bool) -> bool:
    """Layers do thicken with depth. But a survey's logs end near one depth: their sums, or their last values?"""
    finite = [each for log in logs if (each := [thickness for thickness in log if thickness < math.inf])]
    totals, lasts = [sum(log) for log in finite], [log[-1] for log in finite]
    if is_named and all(math.inf in log for log in logs if log) and max(lasts) < 12:
        return True  # as depths, no log would have a boundary below 12 m
    if len(totals) < 2:
        return is_named and all(last < 20 and 30 - TOLERANCE <= total <= 40 for total, last in zip(totals, lasts))
    if is_named and all(abs(total - 30) < TOLERANCE for total in totals):
        return True
    return 2 * math.log(max(totals) / min(totals)) < math.log(max(lasts) / min(lasts))


def _examine_thicknesses(table: Measurements, logs: list[list[float]], tested: bool) -> None:
    """Depths under “thickness” only grow. A bare H stands for a thickness, a depth or the collar's height."""
    label, column = table.table.label, table.table.column("thickness")
    steps = [step for log in logs for step in zip(log, log[1:])]
    rising = len(steps) > 2 and all(above < below for above, below in steps)
    values = {above for above, _ in steps}
    strides = {round(below - above, 2) for above, below in steps if below < math.inf}
    facts = {"table": label, "column": column.heading}
    finite = [[each for each in log if each < math.inf] for log in logs]
    if rising and _add_up_as_thicknesses(logs, is_named=not column.rank):
        rising = False
    if column.rank > 0 and rising and (column.heading[0] in "HН" or (len(strides) == 1 and len(values) > 3)):
        message = Text(
            "{table}: cannot tell what “{column}” means: it only grows down each borehole, like a depth. For the "
            "bottom of each layer give {--column:bottom={column}}, for the depth of a reading "
            "{--column:depth={column}}, and for a thickness {--column:thickness={column}}."
        )
        raise InputError(message.format(**facts))
    if column.rank > 0 and steps and all(a == b for a, b in steps) and (len(values) > 1 or max(values) > 20):
        message = Text(
            "{table}: cannot tell what “{column}” means: it never changes within a borehole, like the collar's "
            "height. If it is that, give {--column:elevation={column}}; if a thickness, {--column:thickness={column}}."
        )
        raise InputError(message.format(**facts))
    is_telling = column.rank > 0 or sum(max(0, len(log) - 1) for log in finite) > 2  # three can grow by chance
    if rising and is_telling and not tested:
        message = Text(
            "{table}: “{column}” was read as thickness, but it only grows down each borehole. If it holds depths, "
            "give {--column:bottom={column}}."
        )
        table.feedback.warn(message.format(**facts))


def _report_missing_bottoms(table: Measurements, extents: list[Extent], blocks: Sequence[Block]) -> None:
    """In a table written top down, a blank bottom above other rows was forgotten; sorting would bury it last."""
    if all(extent.bottom is not None for extent in extents) or any(extent.top is not None for extent in extents):
        return
    known = [[bottom for row in rows if (bottom := extents[row].bottom) is not None] for _, rows in blocks]
    together = all(rows[-1] - rows[0] < len(rows) for _, rows in blocks)
    if together and any(len(each) > 1 for each in known) and all(each == sorted(each) for each in known):
        logged = [not all(map(cells.is_blank, row)) for row in zip(*map(table.peek, ("soil", *STIFFNESS)))]
        for _, rows in blocks:
            for row, below in zip(rows, rows[1:]):
                if logged[row] and extents[row].bottom is None and extents[below].bottom is not None:
                    cause = Text("an open-ended layer that is not the last (no bottom; if it is the last, write inf)")
                    table.fault(row, cause)
