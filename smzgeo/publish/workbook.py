"""tables.xlsx: the run's tables with headers and units in its language, since Russian Excel garbles a CSV."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ..formats.tables.writers import Layout, write_xlsx
from ..language import say
from .findings import Findings, Table, design, evidence, places, provenance
from .findings.soils import layer_table, soil_table

_MOST_ROWS = 1_000_000  # Excel's sheet holds a few more
_MOST_PARCELS = 20_000  # more would take longer to write than the maps
_WIDTHS = {"meaning": 120.0, "flag": 26.0, "cautions": 120.0}  # in characters


def _tables(findings: Findings) -> Iterator[tuple[str, Table | None, str]]:
    """Each sheet's name, its table, and a line above its header."""
    if findings.has_load:
        yield say("Design load"), design.load_table(findings), ""
        yield say("Spectrum"), design.spectrum_table(findings), ""
    yield say("Boreholes"), places.boreholes(findings), ""
    yield say("Layers"), layer_table(findings), ""
    yield say("Soils"), soil_table(findings), ""
    if findings.has_load:
        if findings.has_intensity:
            yield say("Whole points"), places.classes(findings, findings.whole_points), ""
        yield say("Site classes"), places.classes(findings, findings.site_classes), ""
    yield say("Zones"), places.zones(findings), ""
    parcels, note = places.parcels(findings), ""
    if parcels.length > _MOST_PARCELS:
        note = say(
            "The {shown} parcels of greatest load, out of {total}. All are in parcels.gpkg.",
            shown=_MOST_PARCELS,
            total=parcels.length,
        )
        parcels = places.worst_parcels(findings, _MOST_PARCELS)
    yield say("Parcels"), parcels, note
    yield say("Geology"), evidence.units(findings), ""
    yield say("Suggested boreholes"), evidence.suggestions(findings), ""
    yield say("Flags"), provenance.flags(findings), ""


def write_workbook(findings: Findings, folder: Path) -> None:
    """A table with no rows gets no sheet."""
    sheets, layouts = {}, {}
    for name, table, note in _tables(findings):
        columns = table.columns if table else ()
        rows = list(zip(*(column.cells for column in columns)))
        formats = [None if column.digits is None else f"{0:.{column.digits}f}" for column in columns]
        for start in range(0, len(rows), _MOST_ROWS):
            part = f"{name} {1 + start // _MOST_ROWS}" if start else name
            sheets[part] = [[column.heading for column in columns], *rows[start : start + _MOST_ROWS]]
            layouts[part] = Layout([_WIDTHS.get(column.name) for column in columns], formats, note)
    write_xlsx(folder / "tables.xlsx", sheets, layouts=layouts)
