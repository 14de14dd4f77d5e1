"""The tables of a run's places: its boreholes, zones and parcels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...language import say
from ...options.columns import COLUMNS
from .run import Findings
from .table import Column, Table, declared


def area_column(findings: Findings, areas: Sequence[float]) -> Column:
    return declared("area_m2", np.array(areas))._replace(in_words=(say("Area"), findings.area))


def _share_column(findings: Findings, areas: Sequence[float]) -> Column:
    return Column("share", say("Share"), areas, 0, in_words=(say("Share"), findings.share))


def boreholes(findings: Findings) -> Table:
    """Every column of boreholes.csv, in the order of the input."""
    run, columns = findings.run, []
    for name, values in run.table.items():
        if name == "delta_i":
            columns.append(Column(name, findings.map_title(name), values, 2))
        elif name == "flags":
            columns.append(declared(name, [each.replace(";", "; ") for each in values]))
        elif name in COLUMNS and (name in run.values or name == "id"):
            columns.append(declared(name, values))
        else:  # the user's own
            columns.append(Column("", name, values))
    return Table(say("Boreholes"), columns)


def worst_boreholes(findings: Findings, names: Sequence[str], most: int) -> Table:
    return boreholes(findings).only("id", *names).first(most, findings.at_boreholes(findings.main_map))


def classes(findings: Findings) -> Table:
    """The zones of the sheet, from the highest down."""
    areas = [zone.area for zone in findings.classes]
    columns = [
        declared("intensity_class", np.array([zone.points for zone in findings.classes], np.int32)),
        area_column(findings, areas),
        _share_column(findings, areas),
    ]
    return Table(say("Zones of whole points"), columns)


def zones(findings: Findings) -> Table:
    """The finer zones, from the lowest up."""
    found = findings.zones
    columns = [
        declared("zone", [findings.zone_label(zone) for zone in found]),
        declared("intensity_min", np.array([zone.least for zone in found])),
        declared("intensity_max", np.array([zone.greatest for zone in found])),
        area_column(findings, [zone.area for zone in found]),
        *(
            declared(name, np.array([zone.typical[name] for zone in found]))
            for name in (found[0].typical if found else ())
        ),
    ]
    return Table(say("Zones"), columns)


def parcels(findings: Findings) -> Table:
    """In the order of the input. Each is named by the field "label", and by its other naming fields."""
    found = findings.run.parcels
    if found is None:
        return Table(say("Parcels"))
    labels = [
        Column("label" if not index else "", name, each) for index, (name, each) in enumerate(found.labels.items())
    ]
    values = [declared(name, each) for name, each in found.values.items() if name in COLUMNS]
    return Table(say("Parcels"), [*labels, *values])
