"""The blank workbook that a surveyor fills in."""

from __future__ import annotations

from pathlib import Path

from ..formats.tables.writers import write_xlsx
from ..language import Text

_ID, _SOIL = Text("Borehole"), Text("Soil code")
_PROPERTIES = [Text("Vs, m/s"), Text("Density, t/m3")]
_SHEETS = {
    Text("Boreholes"): [
        _ID,
        Text("Northing, m", context="table header"),
        Text("Easting, m", context="table header"),
        Text("Water depth, m"),
    ],
    Text("Layers"): [_ID, Text("Top, m"), Text("Bottom, m"), _SOIL, *_PROPERTIES],
    Text("Soils"): [
        _SOIL,
        *_PROPERTIES,
        Text("Deformation modulus, MPa"),
        Text("UCS, MPa"),
        Text("Curves"),
    ],
}
_NOTES = [
    Text("How to fill in this workbook"),
    Text("Boreholes: one row a borehole. The water depth is optional. Name the coordinate system when you run smzgeo."),
    Text(
        "Layers: one row a layer, with depths below the surface, from 0 and without gaps. Leave the last "
        "bottom empty if that layer goes on downwards."
    ),
    Text("Give each layer its Vs and density, or a soil code. A value on the layer outranks the soil's."),
    Text(
        "Soils: needed only with codes. Without Vs, give the deformation modulus of a soil or the strength of a rock."
    ),
    Text("Curves are optional, for strong motion: clay, sand, rock, darendeli or linear."),
]


def write_template(path: Path, lang: str) -> None:
    sheets = {name.get(lang): [[title.get(lang) for title in titles]] for name, titles in _SHEETS.items()}
    sheets[Text("Read me").get(lang)] = [[note.get(lang)] for note in _NOTES]
    write_xlsx(path, sheets, [_ID.get(lang), _SOIL.get(lang)])
