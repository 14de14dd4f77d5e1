"""What a table's columns of depth mean, and when that cannot be told."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..errors import InputError
from ..formats.tables import cells
from ..language import Text
from .columns import ELEVATION
from .logs import Extent
from .measurements import Measurements


def extents_of(table: Measurements) -> tuple[list[Extent], bool]:
    """Each row's depths, and whether they are readings at depths rather than layers."""
    source = table.table
    thickness, top, bottom = map(table.numbers, ("thickness", "top", "bottom"))
    depth: list[float | None] = [None] * len(source.rows)
    readings = False
    if source.has("depth") and not source.has("bottom"):
        spans = [cells.interval(cell) for cell in table.raw("depth")]
        if any(spans):
            top = table.numbers("top", [s[0] if s else c for s, c in zip(spans, table.raw("depth"))], "depth")
            bottom = table.numbers("bottom", [s[1] if s else None for s in spans], "depth")
        elif source.has("thickness"):
            depth = [cells.number(cell) for cell in table.raw("depth")]
        else:
            column = source.column("depth")
            endless = math.inf in map(cells.number, table.raw("depth"))
            if source.has("top") or endless or (source.has("soil") and column.rank >= 0):
                raise InputError(
                    f"{source.label}: cannot tell what “{column.heading}” means: the bottom of each layer, or the "
                    f'depth of a reading. Give --column "bottom={column.heading}" or "depth={column.heading}".'
                )
            depth, readings = table.numbers("depth"), True
            table.feedback.warn(
                Text(
                    "{table}: “{column}” was read as the depths of Vs readings, each holding halfway to the "
                    "next. If they are the bottoms of layers, give {--column:bottom={column}}."
                ).format(table=source.label, column=column.heading)
            )
    elif not source.has("thickness", "bottom"):
        raise InputError(f"{source.label}: layers have a top but no bottom or thickness. Name one with --column.")
    return list(map(Extent._make, zip(range(len(depth)), thickness, top, bottom, depth))), readings


def require_one_reading(table: Measurements, extents: list[Extent], groups: Sequence[list[int]]) -> None:
    """Stop where a column could as well be read another way. `groups` holds each borehole's rows."""
    source = table.table
    steps = [(extents[a], extents[b]) for rows in groups for a, b in zip(rows, rows[1:])]
    if source.has("thickness") and not source.has("top", "bottom", "depth") and source.column("thickness").rank > 0:
        _examine_bare_h(table, [(a.thickness or 0, b.thickness or math.inf) for a, b in steps])
    if source.has("bottom") and not source.has("top", "thickness"):
        _report_missing_bottoms(table, extents, groups)
        falling = bool(steps) and all((a.bottom or 0) > (b.bottom or -math.inf) for a, b in steps)
        if falling and source.column("bottom").rank >= 0:
            _examine_falling_bottoms(table, [[b for row in rows if (b := extents[row].bottom)] for rows in groups])


def _examine_bare_h(table: Measurements, steps: list[tuple[float, float]]) -> None:
    """H stands for a thickness, a depth or the collar's height. `steps` pairs each value with the one below it."""
    label, heading = table.table.label, table.table.column("thickness").heading
    rising = len(steps) > 2 and all(a < b for a, b in steps)
    strides = {round(b - a, 2) for a, b in steps if b < math.inf}
    values = {a for a, _ in steps}
    like = None
    if rising and (heading[0] in "HН" or (len(strides) == 1 and len(values) > 3)):
        like = "it only grows down each borehole, like a depth"
    elif steps and all(a == b for a, b in steps) and (len(values) > 1 or max(values) > 20):
        like = "it never changes within a borehole, like the collar's height"
    if like:
        raise InputError(
            f"{label}: cannot tell what “{heading}” means: {like}. "
            "Name the right column with --column as thickness, bottom or depth."
        )
    if rising:
        table.feedback.warn(
            Text(
                "{table}: “{column}” was read as thickness. If it holds depths, give {--column:bottom={column}}."
            ).format(table=label, column=heading)
        )


def _examine_falling_bottoms(table: Measurements, logs: list[list[float]]) -> None:
    """Either elevations, or logs written from the bottom up."""
    label, heading = table.table.label, table.table.column("bottom").heading
    # Elevations taken for depths make the top layer thicker than all the rest.
    top_heavy = all(log[-1] > min(30, log[0] / 2) for log in logs if len(log) > 1)
    if top_heavy or any(ELEVATION.search(str(each)) for each in table.table.headings):
        raise InputError(
            f"{label}: cannot tell what “{heading}” means: it only falls down each borehole, like an "
            f'elevation. Convert it to depths; if it holds depths, give --column "bottom={heading}".'
        )
    table.feedback.warn(
        Text("{table}: “{column}” only falls down each borehole. It was read as depths, not elevations.").format(
            table=label, column=heading
        )
    )


def _report_missing_bottoms(table: Measurements, extents: list[Extent], groups: Sequence[list[int]]) -> None:
    """In a table written top down, a blank bottom above other rows was forgotten; sorting would bury it last."""
    known = [[bottom for row in rows if (bottom := extents[row].bottom) is not None] for rows in groups]
    together = all(rows[-1] - rows[0] < len(rows) for rows in groups)
    if together and any(len(each) > 1 for each in known) and all(each == sorted(each) for each in known):
        logged = [
            not all(map(cells.is_blank, row))
            for row in zip(*map(table.raw, ("vs", "soil", "deformation_modulus", "ucs")))
        ]
        for rows in groups:
            for row, below in zip(rows, rows[1:]):
                if logged[row] and extents[row].bottom is None and extents[below].bottom is not None:
                    table.fault(
                        row, "an open-ended layer that is not the last (no bottom; if it is the last, write inf)"
                    )


def layer_numbers(table: Measurements, groups: Sequence[list[int]]) -> list[float | None] | None:
    """Each row's place in its log, if a column counts 1, 2, 3… in every borehole; otherwise it may number soils."""
    if not table.table.has("layer") or table.table.has("top", "bottom", "depth"):
        return None
    numbers = [cells.number(cell) for cell in table.raw("layer")]
    if any({numbers[row] for row in rows} != set(range(1, len(rows) + 1)) for rows in groups):
        return None
    if any(numbers[row] != place for rows in groups for place, row in enumerate(rows, start=1)):
        table.feedback.warn(
            Text("{table}: layers were put in the order of “{column}”, not of the rows.").format(
                table=table.table.label, column=table.table.column("layer").heading
            )
        )
    return numbers
