"""The increment methods against each other, and the two routes to acceleration."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...arrays import Array
from ...errors import listing
from ...language import Capitalised, Plural, Text, say
from ...sites.methods.base import HALF_POINT, IncrementMethod
from .conclusion import adopted
from .run import Findings
from .table import Table
from .words import extremes, number

_MOST_ROWS = 30


def over_average_soil(findings: Findings) -> dict[IncrementMethod, Array]:
    """Each method's increments on one reference ground. NaN at a borehole that it or the maps leave out."""
    run = findings.run
    increments = {
        method: np.where(run.mapped, run.values[method.column] + method.reference_offset, np.nan)
        for method in run.methods
    }
    return {method: values for method, values in increments.items() if np.isfinite(values).any()}


def _extremes_header() -> list[str]:
    return [say("Least"), say("Median"), say("Greatest")]


def _agreement(first: IncrementMethod, second: IncrementMethod, difference: Array, names: list[str]) -> str:
    both = np.isfinite(difference)
    pair = {"first": Capitalised(first.title), "second": second.title}
    if not both.any():
        return str(Text("{first} and {second} have no borehole in common.").format(**pair))
    apart = np.flatnonzero(np.abs(difference) > HALF_POINT)
    median = number(float(np.median(difference[both])))
    if not len(apart):
        agree = Text(
            "{first} and {second} agree within half a point at every borehole; the median difference is {median}."
        )
        return str(agree.format(median=median, **pair))
    said = Plural(
        "{first} and {second} differ by over half a point at {n} borehole of {total}: {names}. The median difference "
        "is {median}.",
        "{first} and {second} differ by over half a point at {n} boreholes of {total}: {names}. The median difference "
        "is {median}.",
        n=len(apart),
        total=int(both.sum()),
        names=listing([names[index][:40] for index in apart[np.argsort(-np.abs(difference[apart]))]]),
        median=median,
    )
    return str(said.format(**pair))


def methods(findings: Findings) -> Table | None:
    """None unless two or more methods give increments."""
    increments = over_average_soil(findings)
    if len(increments) < 2:
        return None
    rows = []
    for method, values in increments.items():
        title = str(Capitalised(method.title))
        if method.name == findings.run.method.name:
            title = say("{method}: adopted", method=title)
        rows.append([title, str(np.isfinite(values).sum()), *extremes(values)])
    notes = [say("Increments at the boreholes, in points, all counted from average soil at the OSR intensity.")]
    notes += [
        say(
            "{method} counts from rock, so its increments are shifted by {offset} here.",
            method=Capitalised(method.title),
            offset=number(method.reference_offset, 0),
        )
        for method in increments
        if method.reference_offset
    ]
    names = [borehole.id for borehole in findings.run.boreholes]
    differences = {(a, b): increments[a] - increments[b] for a, b in combinations(increments, 2)}
    if all(np.isfinite(each).any() and not (np.abs(each) > HALF_POINT).any() for each in differences.values()):
        notes.append(say("The methods agree within half a point at every borehole."))
    else:
        notes += [_agreement(*pair, difference, names) for pair, difference in differences.items()]
    header = [say("Method"), say("Boreholes", context="a count"), *_extremes_header()]
    return Table.of_rows(say("The increment methods side by side"), header, rows, notes)


def disagreements(findings: Findings) -> Table | None:
    """The boreholes at which the methods differ by over half a point, the widest difference first."""
    increments = over_average_soil(findings)
    if len(increments) < 2:
        return None
    stacked = np.array(list(increments.values()))
    spread = np.fmax.reduce(stacked) - np.fmin.reduce(stacked)
    apart = np.flatnonzero(spread > HALF_POINT)
    if not len(apart):
        return None
    shown = apart[np.argsort(-spread[apart], kind="stable")][:_MOST_ROWS]
    rows = [[findings.run.boreholes[i].id[:80], *map(number, stacked[:, i]), number(spread[i])] for i in shown]
    header = [say("Borehole"), *(str(Capitalised(method.title)) for method in increments), say("Difference")]
    notes = [say("Increments over average soil, in points.")]
    if len(shown) < len(apart):
        notes.append(say("Shown: the first {shown} of {total}.", shown=len(shown), total=len(apart)))
    return Table.of_rows(say("Where the methods differ by over half a point"), header, rows, notes)


def accelerations(findings: Findings) -> Table | None:
    """None if the run has only one route."""
    taken, run = adopted(findings), findings.run
    if not taken or not taken.cross_check:
        return None
    own, other = (run.values[each.name][run.mapped] for each in (taken.acceleration, taken.cross_check))
    rows = [
        [say("Adopted, {route}, g", route=taken.acceleration.route), *extremes(own, 3)],
        [say("Cross-check, {route}, g", route=taken.cross_check.route), *extremes(other, 3)],
        [say("Cross-check over adopted"), *extremes(other / own)],
    ]
    if run.hazard_is_intensity:
        why = say(
            "The hazard is an OSR intensity, so the acceleration follows from the site's intensity. The route by Fa "
            "first halves the acceleration for rock, which Gusev (2002) argues understates loads about twofold."
        )
    else:
        why = say(
            "The hazard is an acceleration on rock, so the site's is that times Fa. The route by intensity converts "
            "to points and back, and leaves out the softening of soil in strong shaking."
        )
    header = [say("PGA at the boreholes"), *_extremes_header()]
    return Table.of_rows(say("The adopted acceleration and its cross-check"), header, rows, [why])
