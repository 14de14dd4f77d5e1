"""What the map learnt beside its logs: geology, indirect evidence, outliers, f0, rock, and where to drill next."""

from __future__ import annotations

import numpy as np

from ...errors import listing
from ...language import Plural, say
from ...mapping.tables import EvidenceRow, UnitRow
from ...options.columns import COLUMNS
from .places import area_column
from .run import Findings
from .table import Column, Table, declared
from .words import extremes, number, percent


def _figures(value: float) -> str:
    """About three significant ones, for a quantity of any size."""
    return number(value, 0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2)


def _drilled_in(unit: UnitRow) -> str:
    if unit.is_water:
        return say("water: not mapped")
    if not unit.boreholes:
        return say("none")
    return f"{len(unit.boreholes)}: {listing([each[:30] for each in unit.boreholes], 6)}"


def units(findings: Findings) -> Table | None:
    found = sorted(findings.run.units, key=lambda unit: -unit.area)
    if not found:
        return None
    columns = [
        Column("unit", say("Geological unit"), [unit.name for unit in found], is_prose=True),
        area_column(findings, [unit.area for unit in found]),
        Column("boreholes", say("Boreholes"), list(map(_drilled_in, found)), is_prose=True),
        Column("vs30", say("Median Vs30, m/s"), [unit.vs30 for unit in found], 0),
        Column("rigidity", say("Median rigidity, t/(m²·s)"), [unit.rigidity for unit in found], 0),
    ]
    if len({unit.layer for unit in found}) > 1:
        columns.insert(1, Column("layer", say("Layer", context="of a GIS"), [u.layer for u in found], is_prose=True))
    if findings.has_intensity:
        columns += [
            Column("least", say("Least ΔI at a borehole"), [unit.delta_i_min for unit in found], 2),
            Column("greatest", say("Greatest ΔI at a borehole"), [unit.delta_i_max for unit in found], 2),
            Column("mapped", say("Mean ΔI on the map"), [unit.mapped_delta_i for unit in found], 2),
        ]
    notes = []
    if empty := [
        unit.name[:60] for unit in found if unit.area and unit.is_covered and not (unit.boreholes or unit.is_water)
    ]:
        notes.append(say("No borehole lies in: {units}. The map there is not checked by any.", units=listing(empty)))
    return Table(say("Geological units"), columns, notes)


def _worth(row: EvidenceRow) -> str:
    if not row.used:
        return say("not used: it did not help")
    if not row.error_after < row.error_before:
        return say("used")
    return say("used: the error fell by {share}", share=percent(1 - row.error_after / row.error_before))


def added(findings: Findings, names_files: bool = True) -> Table | None:
    """What each covariate and each set of indirect evidence added."""
    if not findings.run.evidence:
        return None
    rows = [
        [
            *(row.name[:120] if names_files else str(order), str(row.kind), str(row.points or "—")),
            *(number(row.error_before, 3), number(row.error_after, 3), _worth(row)),
        ]
        for order, row in enumerate(findings.run.evidence, start=1)
    ]
    header = [
        *(say("Source"), say("Kind"), say("Number of points")),
        *(say("Error without it"), say("Error with it"), say("Outcome")),
    ]
    if not findings.has_intensity:  # its errors are in points
        rows = [[*row[:3], row[-1]] for row in rows]
        return Table.of_rows(say("What other evidence added"), [*header[:3], header[-1]], rows, text_columns=(0, 1, 3))
    note = say("The error is the RMSE of ΔI, in points, at boreholes hidden in turn. Each line adds to those above it.")
    return Table.of_rows(say("What other evidence added"), header, rows, [note], text_columns=(0, 1, 5))


def outliers(findings: Findings) -> Table | None:
    found = sorted(findings.run.outliers, key=lambda each: -abs(each.deviations))
    if not found:
        return None
    rows = [
        [each.id[:80], str(each.quantity), _figures(each.value), _figures(each.expected), number(each.deviations, 1)]
        for each in found
    ]
    header = [say("Borehole"), say("Quantity"), say("Its value"), say("Expected"), say("Standard deviations")]
    note = say("These are far from what the other boreholes predict. They are kept.")
    return Table.of_rows(say("Outliers"), header, rows, [note], text_columns=(0, 1))


def suggestions(findings: Findings) -> Table | None:
    if not (found := findings.run.suggestions):
        return None
    columns = {name: declared(name, values) for name, values in zip(found[0]._fields, zip(*found))}
    for name, written in (("p_other_class", percent), ("gain_m2", findings.area)):
        columns[name] = columns[name]._replace(in_words=(str(COLUMNS[name].title), written))
    note = say("These places are triangles on the map. Coordinates: {crs}.", crs=findings.crs)
    table = Table(say("Where to drill next"), list(columns.values()), [note])
    return table if findings.has_intensity else table.only("rank", "x", "y")


def frequencies(findings: Findings) -> Table | None:
    """Measured against computed f0, and whether the map of f0 is an upper bound."""
    run = findings.run
    notes = [str(run.map_notes["f0"])] if "f0" in run.map_notes else []
    rows = []
    for pair in run.f0_pairs:
        computed = f"≤\xa0{number(pair.computed)}" if pair.is_upper_bound else number(pair.computed)
        rows.append([pair.id[:80], number(pair.measured), computed, number(pair.computed / pair.measured)])
    ratios = np.array([pair.computed / pair.measured for pair in run.f0_pairs if not pair.is_upper_bound])
    if np.isfinite(ratios).any():
        said = Plural(
            "At the {n} log that reaches rock, computed f0 is {ratio} times the measured one.",
            "At the {n} logs that reach rock, computed f0 is typically {ratio} times the measured one.",
            n=int(np.isfinite(ratios).sum()),
            ratio=number(float(np.nanmedian(ratios))),
        )
        notes.append(str(said))
    if any(pair.is_upper_bound for pair in run.f0_pairs):
        notes.append(say("≤ marks an upper bound: that log stops in soil, and rock was assumed under it."))
    if above := [pair.id[:40] for pair in run.f0_pairs if pair.is_upper_bound and pair.measured > pair.computed]:
        remark = say(
            "The measured f0 is above that bound at: {names}. There the rock lies higher, or the soil under the log is "
            "stiffer, than was assumed.",
            names=listing(above),
        )
        notes.append(remark)
    if not notes and not rows:
        return None
    header = [say("Borehole"), say("Measured f0, Hz"), say("Computed f0, Hz"), say("Computed over measured")]
    return Table.of_rows(say("Fundamental frequency"), header, rows, notes)


def rock_depth(findings: Findings) -> Table | None:
    run = findings.run
    if "rock_depth" not in run.preview.maps:
        return None
    rows = [[say("On the map"), *extremes(run.preview.maps["rock_depth"], 1)]]
    if "rock_depth" in run.values and np.isfinite(run.values["rock_depth"]).any():
        rows.insert(0, [say("At the boreholes"), *extremes(run.values["rock_depth"], 1)])
    notes = [str(run.map_notes["rock_depth"])] if "rock_depth" in run.map_notes else []
    header = [say("Depth, m"), say("Least"), say("Median"), say("Greatest")]
    return Table.of_rows(say("Depth to rock"), header, rows, notes)


def evidence_tables(findings: Findings) -> list[Table]:
    """Those that this run has, in the order of a report."""
    tables = (each(findings) for each in (units, added, outliers, frequencies, rock_depth, suggestions))
    return [table for table in tables if table]
