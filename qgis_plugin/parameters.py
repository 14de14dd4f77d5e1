"""Each command's Processing parameters, derived from the engine's options."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from qgis.core import (
    QgsProcessing,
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
    QgsProcessingParameterRange,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from smzgeo.language import Capitalised, Text
from smzgeo.options.commands import COMMANDS
from smzgeo.options.declared import OPTIONS, options_of
from smzgeo.options.maps import MAPS
from smzgeo.options.option import Option

from .language import IN_THE_WIDGET_OF, LOCAL_GRID, label_of, language, shown

_SOURCE = QgsProcessing.SourceType
_FLAG = QgsProcessingParameterDefinition.Flag
_BEHAVIOUR = QgsProcessingParameterFile.Behavior
_NUMBER = QgsProcessingParameterNumber.Type
_TYPES_OF_MANY = {
    "files": _SOURCE.TypeFile,
    "rasters": _SOURCE.TypeRaster,
    "tables": _SOURCE.TypeVector,
    "layers": _SOURCE.TypeMapLayer,
}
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
SPREADSHEET_FILTER = "Excel, ODS, CSV, AGS4, GEF (*.xlsx *.xlsm *.xls *.ods *.csv *.txt *.tsv *.ags *.gef)"
_LOADING = ("map", "demo", "points", "response", "hv", "ratio")
_BASIC_THERE = {("motion", "response"), ("lang", "template")}


class Parameter(NamedTuple):
    definition: Any  # a QgsProcessingParameterDefinition
    group: Text
    instead_of: str | None = None  # the parameter that supplies the same thing in another way


def shown_options(command: str) -> list[Option]:
    return [option for option in options_of(command) if option.name not in (*IN_THE_WIDGET_OF, "quiet")]


def choices_of(option: Option) -> dict[str, Text]:
    """The values that models and scripts store, in the order of their indices, each with its label."""
    if option.kind == "maps":
        return {name: each.title for name, each in MAPS.items()}
    return {value: Capitalised(label) if option.name == "method" else label for value, label in option.choices.items()}


def pair_fields(option: Option) -> dict[str, str]:
    """For NAME=VALUE pairs with a few fixed names: the parameter that holds each name's value."""
    return {f"{option.name}_{name}".upper(): name for name in option.choices} if option.kind == "pairs" else {}


def _number(option: Option, name: str, title: str) -> Any:
    least, greatest = (0, 10_000) if option.kind == "hazard" else option.bounds
    made = QgsProcessingParameterNumber(
        name,
        title,
        _NUMBER.Integer if option.kind == "integer" else _NUMBER.Double,
        option.default,
        option.default is None,
        0 if 0 <= least < 0.01 else least,
        greatest,
    )
    made.setMetadata({"widget_wrapper": {"decimals": 4 if least < 0.01 and greatest < 1 else 3}})
    return made


def _choice(option: Option, name: str, title: str) -> Any:
    default = language() if option.name == "lang" else option.default or None
    several = option.kind == "maps"
    made = QgsProcessingParameterEnum(name, title, list(choices_of(option)), several, default, default is None, True)
    # The values stay the same in every language; only the widget shows their labels.
    made.setMetadata({"widget_wrapper": {"class": f"{__package__}.window.choices.ChoiceWidget"}})
    return made


def _destination(command: str, name: str, title: str) -> Any:
    formats = COMMANDS[command].formats
    if not formats:
        return QgsProcessingParameterFolderDestination(name, title)
    endings = ";;".join(f"{ending[1:].upper()} (*{ending})" for ending in formats)
    return QgsProcessingParameterFileDestination(name, title, endings, optional=command == "check")


def _own_parameter(option: Option, command: str) -> Any:
    name, title, kind = option.name.upper(), shown(label_of(option, command), command), option.kind
    if kind in ("number", "integer", "hazard"):
        return _number(option, name, title)
    if kind in ("choice", "maps", "code"):
        return _choice(option, name, title)
    if kind == "out":
        return _destination(command, name, title)
    if kind in ("table", "polygons") or option.name in FIELD_PICKERS:
        types = [_SOURCE.TypeVectorPolygon if kind == "polygons" else _SOURCE.TypeVector]
        return QgsProcessingParameterFeatureSource(name, title, types, optional=True)
    if kind in _TYPES_OF_MANY:
        return QgsProcessingParameterMultipleLayers(name, title, _TYPES_OF_MANY[kind], optional=True)
    if kind in ("file", "folder"):
        behaviour = _BEHAVIOUR.File if kind == "file" else _BEHAVIOUR.Folder
        return QgsProcessingParameterFile(name, title, behaviour, optional=True)
    if kind == "flag":
        return QgsProcessingParameterBoolean(name, title, False)
    if kind == "point":
        return QgsProcessingParameterPoint(name, title, optional=option.name not in COMMANDS[command].required)
    if kind == "range":
        default = ",".join(map(str, option.default)) if option.default else None
        return QgsProcessingParameterRange(name, title, _NUMBER.Double, default, default is None)
    simple = {"crs": QgsProcessingParameterCrs, "extent": QgsProcessingParameterExtent}
    return simple.get(kind, QgsProcessingParameterString)(name, title, optional=True)


def _alternative(option: Option) -> tuple[Any, Text] | None:
    """A second way in which QGIS can supply an option, with its help."""
    name = option.name.upper()

    def titled(way: Text) -> str:
        return shown(way) if option.basic else f"{shown(option.label)}: {shown(way).lstrip('…')}"

    if option.name == "boreholes" or (option.name, option.kind) == ("records", "table"):
        title, endings = titled(Text("…or a spreadsheet file")), f"{SPREADSHEET_FILTER};;* (*)"
        file = QgsProcessingParameterFile(f"{name}_FILE", title, optional=True, fileFilter=endings)
        return file, Text("A workbook or text table, used instead of the layer above.")
    if option.name in ("layers", "records"):
        folder = QgsProcessingParameterFile(
            f"{name}_FOLDER", titled(Text("…or a folder of files")), _BEHAVIOUR.Folder, optional=True
        )
        return folder, Text("Every file in the folder is read.")
    if option.name == "crs":
        tick = QgsProcessingParameterBoolean("LOCAL_GRID", shown(LOCAL_GRID), False)
        return tick, Text("Coordinates are metres on a grid tied to no map.")
    if option.kind == "hazard":
        # No field picker hangs on this: QGIS 3.22 crashes when a picker's parent turns out to be a raster.
        title, types = titled(Text("…or as a layer")), [_SOURCE.TypeRaster, _SOURCE.TypeVector]
        layer = QgsProcessingParameterMapLayer(f"{name}_LAYER", title, optional=True, types=types)
        return layer, Text("{help} A raster, polygons, or a table of points.", help=option.help)
    if option.kind == "code":
        title = titled(Text("…or a code file of your own"))
        file = QgsProcessingParameterFile("CODE_FILE", title, optional=True, fileFilter="TOML (*.toml);;* (*)")
        return file, Text("A corrected copy of the code.toml that each map writes.")
    if option.name == "result":
        title = titled(Text("…or any of its raster layers"))
        layer = QgsProcessingParameterRasterLayer("RESULT_LAYER", title, optional=True)
        return layer, Text("A map that smzgeo loaded; its folder is used.")
    return None


def _finished(definition: Any, explanation: Text, basic: bool, command: str) -> Any:
    definition.setHelp(shown(explanation, command))
    if not basic:
        definition.setFlags(definition.flags() | _FLAG.FlagAdvanced)
    return definition


def _parameters_of(option: Option, command: str) -> Iterator[Parameter]:
    name, title = option.name.upper(), shown(option.label)
    basic = option.basic or (option.name, command) in _BASIC_THERE
    explanation = option.help
    if option.kind in ("pairs", "texts", "numbers"):
        explanation = Text("{help} Separate several with “;”.", help=option.help)
    own = _finished(_own_parameter(option, command), explanation, basic, command)
    if pair_fields(option):  # it stays for scripts; the dialog has a field for each name
        own.setFlags(own.flags() | _FLAG.FlagHidden)
    yield Parameter(own, option.group)

    if alternative := _alternative(option):
        definition, explanation = alternative
        yield Parameter(
            _finished(definition, explanation, basic and option.name not in ("crs", "code"), command),
            option.group,
            name,
        )
    for field, key in pair_fields(option).items():
        definition = QgsProcessingParameterString(field, f"{title}: {shown(option.choices[key])}", optional=True)
        yield Parameter(_finished(definition, Text("Written just as it is typed."), False, command), option.group)
    for picker, quantity in FIELD_PICKERS.get(option.name, {}).items():
        label = f"{title}: {shown(_FIELD_TITLES[quantity])}"
        definition = QgsProcessingParameterField(picker, label, None, name, optional=True)
        explanation = Text("Needed only if the field's name is not recognised.")
        yield Parameter(_finished(definition, explanation, False, command), Text("Fields that are not recognised"))


def parameters(command: str) -> Iterator[Parameter]:
    for option in shown_options(command):
        yield from _parameters_of(option, command)
    if command in _LOADING:
        tick = QgsProcessingParameterBoolean("LOAD", shown(Text("Load the results")), True)
        explanation = Text("Add the main layers to the project, styled.")
        yield Parameter(_finished(tick, explanation, False, command), OPTIONS["out"].group)
