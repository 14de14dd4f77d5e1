"""tables.xlsx: the run's tables with headers and units in its language, since Russian Excel garbles a CSV."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..formats.tables.writers import Layout, write_xlsx
from ..language import Capitalised, say
from ..options.columns import COLUMNS
from ..options.flags import FLAGS
from .findings import Findings
from .findings.soils import soil_summaries
from .findings.words import kept_in_class

_MOST_ROWS = 1_000_000  # Excel's sheet holds a few more
_MOST_PARCELS = 20_000  # more would take longer to write than the maps


class Field(NamedTuple):
    heading: str
    digits: int | None = None  # those shown; a cell keeps them all
    width: float | None = None  # in characters


class Worksheet(NamedTuple):
    name: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[object]]
    note: str = ""  # a line above the header


def _declared(name: str) -> Field:
    return Field(COLUMNS[name].heading, COLUMNS[name].digits)


def _by_column(name: str, fields: Sequence[Field], columns: Sequence[Sequence[object]]) -> Worksheet:
    plain = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    return Worksheet(name, fields, list(zip(*plain)))


def _classed_rightly(table: Mapping[str, Sequence[object]]) -> dict[str, Sequence[object]]:
    return {
        name: [kept_in_class(value) for value in np.asarray(column).tolist()]
        if name in ("intensity", "intensity_max")
        else column
        for name, column in table.items()
    }


def _boreholes(findings: Findings) -> Worksheet:
    run = findings.run
    table = _classed_rightly(run.table)
    fields = []
    for name in table:
        if name == "delta_i":
            fields.append(Field(findings.map_title(name), 2))
        elif name in COLUMNS and (name in run.values or name in ("id", "flags")):
            fields.append(_declared(name))
        else:  # the user's own column
            fields.append(Field(name))
    return _by_column(say("Boreholes"), fields, list(table.values()))


def _layers(findings: Findings) -> Worksheet:
    rows: list[Sequence[object]] = []
    for borehole in findings.run.boreholes:
        top = 0.0
        for layer in borehole.profile:
            bottom = round(top + layer.thickness, 6)
            named = [borehole.id, layer.soil or None, layer.soil_name or None]
            rows.append([*named, top, bottom if bottom < math.inf else None, layer.vs, layer.density, layer.rigidity])
            top = bottom
    fields = [
        *(Field(say("Borehole")), Field(say("Soil code")), Field(say("Description"))),
        *(Field(say("Top, m"), 1), Field(say("Bottom, m"), 1), Field(say("Vs, m/s"), 0)),
        *(Field(say("Density, t/m³"), 2), _declared("rigidity")),
    ]
    return Worksheet(say("Layers"), fields, rows)


def _soils(findings: Findings) -> Worksheet:
    fields = [
        *(Field(say("Soil code")), Field(say("Description")), Field(say("Boreholes", context="a count"), 0)),
        *(Field(say("Greatest thickness, m"), 1), Field(say("Mean Vs, m/s"), 0), Field(say("Least Vs, m/s"), 0)),
        *(Field(say("Greatest Vs, m/s"), 0), Field(say("Density, t/m³"), 2)),
    ]
    return Worksheet(say("Soils"), fields, soil_summaries(findings.run.boreholes))


def _classes(findings: Findings) -> Worksheet:
    rows = [[zone.points, zone.area] for zone in findings.classes]
    return Worksheet(say("Whole points"), [_declared("intensity_class"), _declared("area_m2")], rows)


def _zones(findings: Findings) -> Worksheet:
    typical = list(findings.zones[0].typical) if findings.zones else []
    rows = [[zone.least, zone.greatest, zone.area, *zone.typical.values()] for zone in reversed(findings.zones)]
    fields = [_declared(name) for name in ("intensity_min", "intensity_max", "area_m2", *typical)]
    return Worksheet(say("Zones"), fields, rows)


def _parcels(findings: Findings) -> Worksheet:
    parcels = findings.run.parcels
    if parcels is None:
        return Worksheet("", [], [])
    shown, note = np.arange(len(parcels)), ""
    if len(parcels) > _MOST_PARCELS:
        shown = np.argsort(-parcels.values["intensity_max"], kind="stable")[:_MOST_PARCELS]
        note = say(
            "The {shown} parcels of highest intensity, out of {total}. All are in parcels.gpkg.",
            shown=_MOST_PARCELS,
            total=len(parcels),
        )
    labels = {name: [column[index] for index in shown] for name, column in parcels.labels.items()}
    values = _classed_rightly({name: column[shown] for name, column in parcels.values.items() if name in COLUMNS})
    fields = [*map(Field, labels), *map(_declared, values)]
    return _by_column(say("Parcels"), fields, [*labels.values(), *values.values()])._replace(note=note)


def _units(findings: Findings) -> Worksheet:
    rows = [
        [unit.name, unit.layer, unit.area, len(unit.boreholes), unit.vs30, unit.rigidity, unit.mapped_delta_i]
        for unit in findings.run.units
    ]
    fields = [
        *(Field(say("Geological unit")), Field(say("Layer", context="of a GIS")), _declared("area_m2")),
        *(Field(say("Boreholes", context="a count"), 0), Field(say("Median Vs30, m/s"), 0)),
        *(Field(say("Median rigidity, t/(m²·s)"), 0), Field(say("Mean ΔI on the map, points"), 2)),
    ]
    return Worksheet(say("Geology"), fields, rows)


def _suggestions(findings: Findings) -> Worksheet:
    rows = findings.run.suggestions
    return Worksheet(say("Suggested boreholes"), [_declared(name) for name in rows[0]._fields] if rows else [], rows)


def _flags(findings: Findings) -> Worksheet:
    rows = [[flag, str(Capitalised(FLAGS[flag])), len(names)] for flag, names in findings.run.flagged.items()]
    fields = [Field(say("Flag"), width=26), Field(say("Meaning"), width=120), Field(say("Count"), 0)]
    return Worksheet(say("Flags"), fields, rows)


def _within_excels_limit(sheet: Worksheet) -> Iterator[Worksheet]:
    for start in range(0, len(sheet.rows), _MOST_ROWS):
        name = f"{sheet.name} {1 + start // _MOST_ROWS}" if start else sheet.name
        yield sheet._replace(name=name, rows=sheet.rows[start : start + _MOST_ROWS])


def _layout(sheet: Worksheet) -> Layout:
    fields = sheet.fields
    formats = [None if field.digits is None else f"{0:.{field.digits}f}" for field in fields]
    return Layout(widths=[field.width for field in fields], formats=formats, title=sheet.note)


def write_workbook(findings: Findings, folder: Path) -> None:
    """A table with no rows gets no sheet."""
    tables = (_boreholes, _layers, _soils, _classes, _zones, _parcels, _units, _suggestions, _flags)
    sheets = [part for table in tables for part in _within_excels_limit(table(findings))]
    write_xlsx(
        folder / "tables.xlsx",
        {sheet.name: [[field.heading for field in sheet.fields], *sheet.rows] for sheet in sheets},
        layouts={sheet.name: _layout(sheet) for sheet in sheets},
    )
