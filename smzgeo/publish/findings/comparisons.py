"""The increment methods against each other, and the adopted acceleration against the other routes to one."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...arrays import Array
from ...errors import listing
from ...language import Capitalised, Plural, Text, say
from ...sites.methods.base import HALF_POINT, IncrementMethod
from .run import Findings
from .table import Table
from .words import extremes, number

_MOST_ROWS = 30
_ROUTES = {"by_intensity": "pga_sp14", "by_rigidity": "pga"}  # the map that each rule starts from


def over_average_soil(findings: Findings) -> dict[IncrementMethod, Array]:
    """Each method's increments on one reference ground. NaN at a borehole that it or the maps leave out."""
    run = findings.run
    increments = {
        method: np.where(run.mapped, run.values[method.column] + method.reference_offset, np.nan)
        for method in run.methods
        if findings.has_intensity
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
    """None if the run has no other route to an acceleration."""
    run = findings.run
    others = [name for name in ("pga", "pga_sp14") if name in findings.maps and name != _ROUTES.get(run.code.rule)]
    if not (findings.has_load and others):
        return None
    rows = [
        [
            say("Each borehole's own, after {code}, g", code=run.code.title),
            *extremes(run.values["pga_adopted"][run.mapped], 3),
        ]
    ]
    rows += [[findings.map_title(name), *extremes(run.values[name][run.mapped], 3)] for name in others]
    notes = [say("Nothing is designed from the values for comparison.")]
    if findings.by_intensity:
        why = say(
            "The route by Fa first halves the acceleration for rock, which Gusev (2002) argues understates loads about "
            "twofold."
        )
        notes.append(why)
    elif "pga_sp14" in others:
        why = say(
            "The route by intensity converts to points and back, and leaves out the softening of soil in "
            "strong shaking."
        )
        notes.append(why)
    header = [say("PGA at the boreholes"), *_extremes_header()]
    return Table.of_rows(say("The acceleration beside those of other routes"), header, rows, notes)
