"""A row that sums up the log above it without saying so, which only its numbers betray."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from ...language import Text
from ..logs.layers import Extent, Log
from ..measurements import Measurements
from ..records import Findings, Material

_VS30_DEPTH = 30.0
_AVERAGING_DEPTHS = (10.0, 20.0, _VS30_DEPTH)


class Entry(NamedTuple):
    thickness: float | None
    vs: float | None


class Total(Enum):
    SURE = 1  # no layer would match by chance
    LIKELY = 2  # round numbers might


def _travel_time_mean(layers: Sequence[tuple[float, float]], depth: float) -> float:
    time, remaining = 0.0, depth
    for thickness, vs in layers:
        time += min(thickness, remaining) / vs
        remaining = max(0.0, remaining - thickness)
    return depth / (time + remaining / layers[-1][1])


def as_total(entry: Entry, others: Sequence[Entry]) -> Total | None:
    """Whether a row holds the others' whole thickness, or 30 m, and a mean of their Vs."""
    layers = [(each.thickness or math.inf, each.vs) for each in others if each.vs]
    speeds = [vs for _, vs in layers]
    if len(layers) < max(2, len(others)) or any(thickness == math.inf for thickness, _ in layers[:-1]):
        return None
    whole = sum(thickness for thickness, _ in layers if thickness < math.inf)
    is_whole = entry.thickness is not None and abs(entry.thickness - whole) < 0.0101
    if entry.vs is None:
        return Total.SURE if is_whole else None
    if not min(speeds) < entry.vs < max(speeds) or not (is_whole or entry.thickness in (None, *_AVERAGING_DEPTHS)):
        return None
    if not is_whole and entry.thickness not in (None, _VS30_DEPTH):  # such layers are common, so it must be exact
        is_exact = abs(_travel_time_mean(layers, entry.thickness) - entry.vs) <= 0.5 and entry.vs % 5
        return Total.LIKELY if is_exact else None
    if any(abs(_travel_time_mean(layers, depth) - entry.vs) <= 1 for depth in (whole, _VS30_DEPTH)):
        return Total.LIKELY if entry.vs % 50 == 0 else Total.SURE
    weighted = sum(thickness * vs for thickness, vs in layers if thickness < math.inf) / whole
    if any(abs(mean - entry.vs) <= 1 for mean in (weighted, sum(speeds) / len(speeds))):
        if entry.vs % 5:
            return Total.SURE
        return Total.LIKELY if entry.thickness is not None else None
    return None


def _thickness(extent: Extent, extents: Sequence[Extent]) -> float | None:
    if extent.thickness is not None or extent.bottom is None:
        return extent.thickness
    above = max((each.bottom for each in extents if each.bottom and each.bottom < extent.bottom), default=0.0)
    return extent.bottom - above


def _total_in(log: Log, materials: Sequence[Material]) -> tuple[Extent, Total] | None:
    first, before, last = log.extents[0], log.extents[-2], log.extents[-1]
    last_vs = materials[last.row].vs
    candidates = []
    # A mean is not the greatest Vs, as the last layer's mostly is: few logs get further.
    if not last_vs or last_vs < max(materials[before.row].vs or 0, materials[first.row].vs or 0):
        candidates.append(last)
    if first.bottom is None and (first.thickness is None or first.thickness >= _VS30_DEPTH):
        candidates.append(first)
    for candidate in candidates:
        material = materials[candidate.row]
        is_a_soil = not material.vs and (material.code or material.name or material.has_stiffness or material.test)
        rest = [each for each in log.extents if each != candidate]
        # With depths, a total runs from the surface, over ground that the other rows have covered.
        reaches_back = candidate.bottom is not None and candidate.bottom <= max(each.bottom or 0 for each in rest)
        spans_the_log = candidate.bottom is None or (candidate is last and (reaches_back or candidate.top == 0))
        if spans_the_log and candidate.depth is None and not candidate.top and not is_a_soil:
            others = [Entry(_thickness(each, rest), materials[each.row].vs) for each in rest]
            if total := as_total(Entry(candidate.thickness or candidate.bottom, material.vs), others):
                return candidate, total
    return None


def drop_totals(
    table: Measurements, logs: Sequence[Log], materials: Sequence[Material], named: Sequence[bool], findings: Findings
) -> list[int]:
    """Take such rows out of the logs, and give their indices. One that may be a layer is left, and reported."""
    found = [(log, *match) for log in logs if len(log.extents) > 2 and (match := _total_in(log, materials))]
    is_a_habit = len(found) > 1 and len(found) * 2 > len(logs)
    dropped = []
    if len(logs) > 1 and len(logs[-1].extents) > 1 and not named[(last := logs[-1].extents[-1]).row]:
        drilled = sum(each.thickness or 0 for log in logs for each in log.extents if each.thickness != math.inf)
        if last.thickness and abs(drilled - 2 * last.thickness) < 0.0101:  # the whole survey's metres
            found = [*(each for each in found if each[1] != last), (logs[-1], last, Total.SURE)]
    for log, extent, total in found:
        # Among thousands of logs some layer matches by chance; it does not stand out as a total does.
        stands_out = len(logs) < 50 or not named[extent.row] or extent.thickness == _VS30_DEPTH
        if is_a_habit or (total is Total.SURE and stands_out):
            log.extents.remove(extent)
            table.faults.pop(extent.row, None)
            dropped.append(extent.row)
        elif named[extent.row]:
            cause = Text("a row of totals? It sums the other layers, but was read as one of them")
            findings.doubt(log.record, cause, table.table.rows[extent.row].number)
        else:
            table.fault(extent.row, Text("a row of totals? It sums the layers above. Delete it, or give it its id"))
    return dropped
