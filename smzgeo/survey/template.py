"""The blank workbook that a surveyor fills in."""

from __future__ import annotations

from pathlib import Path

from ..formats.tables.writers import write_xlsx
from ..language import Text

_ID, _SOIL = Text("Borehole"), Text("Soil code")
_PROPERTIES = [Text("Vs, m/s"), Text("Density, t/m3")]
_DEPTH = Text("Depth, m")
# New columns and sheets go after the old ones, which scripts may fill by position.
_SHEETS = {
    Text("Boreholes"): [
        _ID,
        Text("Northing, m", context="table header"),
        Text("Easting, m", context="table header"),
        Text("Water depth, m"),
        Text("Collar elevation, m"),
        Text("Measured f0, Hz"),
        Text("Depth to rock, m", context="table header"),
    ],
    Text("Layers"): [_ID, Text("Top, m"), Text("Bottom, m"), _SOIL, *_PROPERTIES, Text("Vp, m/s")],
    Text("Soils"): [
        _SOIL,
        *_PROPERTIES,
        Text("Deformation modulus, MPa"),
        Text("UCS, MPa"),
        Text("Curves"),
        Text("Plasticity index, %"),
        Text("OCR"),
        Text("Soil description"),
    ],
}
_SOUNDINGS = {
    Text("CPT", context="sheet"): [_ID, _DEPTH, Text("qc, MPa"), Text("fs, kPa")],
    Text("SPT", context="sheet"): [_ID, _DEPTH, Text("Blow count N")],
}
_NOTES = [
    Text("How to fill in this workbook"),
    Text(
        "Boreholes: one row a borehole or sounding. Only the id and the coordinates are needed. Name the coordinate "
        "system when you run smzgeo."
    ),
    Text(
        "Layers: one row a layer, with depths below the surface, from 0 and without gaps. Leave the last "
        "bottom empty if that layer goes on downwards."
    ),
    Text("Give each layer its Vs and density, or a soil code. A value on the layer outranks the soil's."),
    Text(
        "Soils: needed only with codes. Without Vs, give the deformation modulus of a soil or the strength of a rock."
    ),
    Text("Curves are optional, for strong motion: clay, sand, rock, darendeli or linear."),
    Text("CPT and SPT are optional: one row a reading. Vs is estimated from them where it was not measured."),
    Text("Leave empty the columns and sheets that you do not need. Check the workbook before you make maps from it."),
]


def write_template(path: Path, lang: str) -> None:
    def headed(sheets: dict[Text, list[Text]]) -> dict[str, list[list[str]]]:
        return {name.get(lang): [[title.get(lang) for title in titles]] for name, titles in sheets.items()}

    notes = {Text("Read me").get(lang): [[note.get(lang)] for note in _NOTES]}
    write_xlsx(path, {**headed(_SHEETS), **headed(_SOUNDINGS), **notes}, [_ID.get(lang), _SOIL.get(lang)])
