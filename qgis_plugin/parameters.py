"""Each command's Processing parameters and outputs, derived from the engine's lists."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from smzgeo.language import Text
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import options_of
from smzgeo.options.maps import MAPS
from smzgeo.options.option import Option

from .language import language, shown

_SOURCE = QgsProcessing.SourceType
_IN_THE_WIDGET = ("extent_crs", "at_crs", "quiet")
_FIELD_TITLES = {
    "id": Text("borehole id"),
    "thickness": Text("thickness, m"),
    "top": Text("top, m"),
    "bottom": Text("bottom, m"),
    "vs": Text("Vs, m/s"),
    "density": Text("density, t/m³"),
    "soil": Text("soil code"),
    "x": Text("x, in a table without geometry"),
    "y": Text("y, in a table without geometry"),
    "vs30": Text("ready Vs30, m/s"),
    "rigidity": Text("ready rigidity, t/(m²·s)"),
}
FIELD_PICKERS = {
    "boreholes": {f"FIELD_{name.upper()}": name for name in _FIELD_TITLES},
    "layers": {f"LAYERS_FIELD_{name.upper()}": name for name in list(_FIELD_TITLES)[:7]},
}
# Outputs other than the maps: file, class and title.
FILE_OUTPUTS = {
    "map": {
        "POINTS": ("boreholes.gpkg", QgsProcessingOutputVectorLayer, Text("Borehole table")),
        "ZONES": ("zones.gpkg", QgsProcessingOutputVectorLayer, Text("Intensity zones")),
        "REPORT": ("report.html", QgsProcessingOutputHtml, Text("Report")),
        "SHEET": ("map.pdf", QgsProcessingOutputFile, Text("Map sheet")),
        "PROJECT": ("project.qgs", QgsProcessingOutputFile, Text("Project")),
    },
    "response": {
        "RESPONSE": ("response.csv", QgsProcessingOutputVectorLayer, Text("Surface motion")),
        "SPECTRA": ("spectra.csv", QgsProcessingOutputVectorLayer, Text("Response spectra")),
        "STRAIN": ("strain.csv", QgsProcessingOutputVectorLayer, Text("Strain with depth")),
    },
}
FILE_OUTPUTS["demo"] = FILE_OUTPUTS["map"]


def output_name(map_name: str) -> str:
    return re.sub(r"\W", "_", map_name).upper()


def shown_options(command: str) -> list[Option]:
    return [option for option in options_of(command) if option.name not in _IN_THE_WIDGET]


def _finished(parameter: Any, explanation: Text, basic: bool) -> Any:
    parameter.setHelp(shown(explanation))
    if not basic:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def _own_parameter(option: Option, command: str) -> Any:
    name, title, kind = option.name.upper(), shown(option.label), option.kind
    if kind in ("number", "integer", "hazard"):
        number = QgsProcessingParameterNumber.Type
        least, greatest = (0, 10_000) if kind == "hazard" else option.bounds
        made = QgsProcessingParameterNumber(
            name,
            title,
            number.Integer if kind == "integer" else number.Double,
            option.default,
            option.default is None,
            0 if least < 0.01 and least >= 0 else least,
            greatest,
        )
        made.setMetadata({"widget_wrapper": {"decimals": 4 if least < 0.01 and greatest < 1 else 3}})
        return made
    if kind in ("table", "polygons"):
        types = [_SOURCE.TypeVector if kind == "table" else _SOURCE.TypeVectorPolygon]
        return QgsProcessingParameterFeatureSource(name, title, types, optional=True)
    if kind in ("choice", "maps"):
        default = language() if option.name == "lang" else option.default or None
        choices = list(option.choices or MAPS)
        return QgsProcessingParameterEnum(name, title, choices, kind == "maps", default, default is None, True)
    if kind in ("files", "rasters"):
        types = _SOURCE.TypeFile if kind == "files" else _SOURCE.TypeRaster
        return QgsProcessingParameterMultipleLayers(name, title, types, optional=command != "response")
    if kind in ("file", "folder"):
        behaviour = QgsProcessingParameterFile.Behavior
        return QgsProcessingParameterFile(
            name, title, behaviour.File if kind == "file" else behaviour.Folder, optional=True
        )
    if kind == "out":
        if formats := COMMANDS[command].formats:
            return QgsProcessingParameterFileDestination(
                name, title, ";;".join(f"{f[1:].upper()} (*{f})" for f in formats)
            )
        return QgsProcessingParameterFolderDestination(name, shown(Text("Output folder")))
    if kind == "flag":
        return QgsProcessingParameterBoolean(name, title, False)
    if kind == "point":
        return QgsProcessingParameterPoint(name, title)
    simple = {"crs": QgsProcessingParameterCrs, "extent": QgsProcessingParameterExtent}
    return simple.get(kind, QgsProcessingParameterString)(name, title, optional=True)


def _companions(option: Option) -> Iterator[Any]:
    """The parameters that stand beside an option's own, for the ways in which QGIS can supply it."""
    name, title = option.name.upper(), shown(option.label)
    if option.name == "boreholes":
        yield _finished(
            QgsProcessingParameterFile(
                "BOREHOLES_FILE",
                shown(Text("…or a spreadsheet file")),
                optional=True,
                fileFilter="Excel, ODS, CSV (*.xlsx *.xlsm *.xls *.ods *.csv *.txt *.tsv);;* (*)",
            ),
            Text("A workbook or text table, used instead of the layer above."),
            True,
        )
    for picker, quantity in FIELD_PICKERS.get(option.name, {}).items():
        yield _finished(
            QgsProcessingParameterField(
                picker, f"{title}: {shown(_FIELD_TITLES[quantity])}", None, name, optional=True
            ),
            Text("Needed only if the field's name is not recognised."),
            False,
        )
    if option.name == "crs":
        yield _finished(
            QgsProcessingParameterBoolean("LOCAL_GRID", shown(Text("Local site grid")), False),
            Text("Coordinates are metres on a grid tied to no map."),
            False,
        )
    if option.kind == "hazard":
        # No field picker hangs on this: QGIS 3.22 crashes when a picker's parent turns out to be a raster.
        layer = shown(Text("…or as a raster or polygon layer"))
        yield _finished(
            QgsProcessingParameterMapLayer(
                f"{name}_LAYER",
                layer if option.basic else f"{title}: {layer[1:]}",
                optional=True,
                types=[_SOURCE.TypeRaster, _SOURCE.TypeVectorPolygon],
            ),
            option.help,
            option.basic,
        )
    if option.name == "result":
        yield _finished(
            QgsProcessingParameterRasterLayer(
                "RESULT_LAYER", shown(Text("…or any of its raster layers")), optional=True
            ),
            Text("A map that smzgeo loaded; its folder is used."),
            True,
        )


def parameters(command: str) -> Iterator[Any]:
    for option in shown_options(command):
        explanation = option.help
        if option.kind in ("pairs", "texts"):
            explanation = Text("{help} Separate several with “;”.", help=option.help)
        basic = option.basic or (option.name, command) in (("motion", "response"), ("lang", "template"))
        yield _finished(_own_parameter(option, command), explanation, basic)
        yield from _companions(option)
    if command in ("map", "demo", "points", "response"):
        yield _finished(
            QgsProcessingParameterBoolean("LOAD", shown(Text("Load the results")), True),
            Text("Add the main layers to the project, styled."),
            False,
        )


def outputs(command: str) -> Iterator[Any]:
    if command in ("map", "demo"):
        yield from (QgsProcessingOutputRasterLayer(output_name(name), shown(each.title)) for name, each in MAPS.items())
    yield from (kind(name, shown(title)) for name, (_, kind, title) in FILE_OUTPUTS.get(command, {}).items())
    if command == "points":
        yield QgsProcessingOutputVectorLayer("POINTS", shown(FILE_OUTPUTS["map"]["POINTS"][2]))
    if command == "check":
        yield QgsProcessingOutputNumber("PROBLEMS", shown(Text("Number of problems")))
    if command in ("spectrum", "response"):
        yield QgsProcessingOutputHtml("PLOTS", shown(Text("Plots")))
    yield QgsProcessingOutputString("SUMMARY", shown(Text("Summary")))
