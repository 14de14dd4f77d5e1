"""The tables of a run's places: its boreholes, zones and parcels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...language import say
from ...options.columns import COLUMNS, LOAD_COLUMNS, OWN_PGA
from .classes import Zoning
from .run import Findings
from .soils import source_column
from .table import Column, Table, declared
from .words import percent


def area_column(findings: Findings, areas: Sequence[float]) -> Column:
    return declared("area_m2", np.array(areas))._replace(in_words=(say("Area"), findings.area))


def _share_column(findings: Findings, areas: Sequence[float]) -> Column:
    return Column("share", say("Share"), np.divide(areas, findings.zoned_area), 3, in_words=(say("Share"), percent))


def load_columns(findings: Findings, fields: Mapping[str, Any]) -> list[Column]:
    """From `Loads.fields`."""
    points, site_class, pga = (declared(name, fields[name]) for name in LOAD_COLUMNS)
    return [points, site_class._replace(heading=findings.map_title("site_class")), pga]


def load_names(findings: Findings) -> tuple[str, ...]:
    """The columns that a printed table of places leads with."""
    return LOAD_COLUMNS if findings.by_intensity else ("site_class", "vs30", "pga_adopted")


def boreholes(findings: Findings) -> Table:
    """Every column of boreholes.csv, in the order of the input, with each one's own load first."""
    run = findings.run
    columns = [declared("id", run.table["id"])]
    if findings.has_load:
        *classes, pga = load_columns(findings, run.table)
        columns += [*classes, pga._replace(heading=OWN_PGA.heading)]
    for name, values in run.table.items():
        if name == "id" or (findings.has_load and name in LOAD_COLUMNS):
            continue
        if name == "delta_i":
            columns.append(Column(name, findings.map_title(name), values, 2))
        elif name == "flags":
            shown = [[flag for flag in each.split(";") if findings.speaks_of(flag)] for each in values]
            columns.append(declared(name, ["; ".join(each) for each in shown]))
        elif name in COLUMNS and name in run.values:
            columns.append(declared(name, values))
        else:  # the user's own
            columns.append(Column("", name, values))
    return Table(say("Boreholes"), columns)


def marked(findings: Findings, table: Table) -> Table:
    """A table of all the boreholes, for print: as on the map, those that count nowhere are in brackets."""
    if findings.run.mapped.all():
        return table
    ids, *others = table.columns
    names = [name if counts else f"({name})" for name, counts in zip(ids.values, findings.run.mapped)]
    note = say("A borehole in brackets has a log too shallow for the map, and counts in no load.")
    return Table(table.title, [ids._replace(values=names), *others], [*table.notes, note])


def worst_boreholes(findings: Findings, names: Sequence[str], most: int, by: str = "") -> Table:
    table = marked(findings, boreholes(findings).only("id", *dict.fromkeys(names)))
    return table.first(most, findings.badness(by or findings.main_map))


def catalogue(findings: Findings) -> Table:
    """Where each borehole is, and what was found in it."""
    run = findings.run
    sources = [
        sorted({layer.vs_source for layer in each.profile} or ({"given"} if np.isfinite(vs30) else ()))
        for each, vs30 in zip(run.boreholes, run.values["vs30"])
    ]
    columns = [
        declared("id", run.table["id"]),
        *(declared(name, run.values[name]) for name in ("x", "y", "depth", "water_depth", "vs30")),
        declared("elevation", [each.given.get("elevation", np.nan) for each in run.boreholes]),
        source_column(sources),
    ]
    notes = [say("Coordinates: {crs}.", crs=findings.crs)]
    if not np.isfinite(run.values["water_depth"]).any():
        notes.append(say("No depth to water is given."))
    table = Table(say("The boreholes"), columns, notes)
    return marked(findings, table.only("id", "x", "y", "elevation", "depth", "water_depth", "vs30", "vs_source"))


def classes(findings: Findings, zoning: Zoning) -> Table:
    """From the worst down. Each has the least favourable values of any place in it."""
    areas = [zone.area for zone in zoning.zones]
    points, site_class, pga = load_columns(findings, zoning.loads.fields())
    vs30 = Column("vs30", say("Least Vs30, m/s"), zoning.loads.vs30, 0)
    by_points = zoning.field == "intensity_class"
    columns = [points, site_class, pga] if by_points else [site_class, vs30, pga]
    title = say("Zones of whole points") if by_points else say("Zones of site classes")
    notes = [] if findings.single_site else [say("Each zone is given the least favourable values of any place in it.")]
    return Table(title, [*columns, area_column(findings, areas), _share_column(findings, areas)], notes)


def zones(findings: Findings) -> Table:
    """The finer zones, from the lowest up."""
    found, loads = findings.zones, findings.run.zone_loads
    if loads is None:
        return Table(say("Zones"))
    columns = [
        declared("zone", [findings.zone_label(zone) for zone in found]),
        declared("intensity_min", np.array([zone.least for zone in found])),
        declared("intensity_max", np.array([zone.greatest for zone in found])),
        area_column(findings, [zone.area for zone in found]),
        *(declared(name, np.array([zone.typical[name] for zone in found])) for name in found[0].typical),
    ]
    return Table(say("Zones"), [*load_columns(findings, loads.fields()), *columns])


def parcels(findings: Findings) -> Table:
    """In the order of the input. The first of the fields that name them is the column "label"."""
    found = findings.run.parcels
    if found is None:
        return Table(say("Parcels"))
    labels = [Column("", name, each, is_prose=True) for name, each in found.labels.items()]
    labels[0] = labels[0]._replace(name="label", in_words=(say("Parcel"), lambda label: label[:80]))
    values = {**found.values, "vs30": found.loads.vs30}
    measures = [declared(name, each) for name, each in values.items() if name in COLUMNS]
    return Table(say("Parcels"), [*labels, *load_columns(findings, found.loads.fields()), *measures])


def worst_parcels(findings: Findings, most: int) -> Table:
    """By their adopted PGA, and where that is equal, by their intensity."""
    found = findings.run.parcels
    if found is None:
        return parcels(findings)
    return parcels(findings).first(most, found.loads.pga + 1e-9 * found.values["intensity_max"])
