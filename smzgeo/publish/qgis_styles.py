"""QGIS styles and the project file, written as XML so that no QGIS is needed."""

from __future__ import annotations

from pathlib import Path

from ..formats.tables.writers import xml_text
from ..language import Text, say
from ..options.maps import MAPS
from . import colours
from .findings import Findings, number, unit_suffix

_HEAD = "<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
_VERSION = 'version="3.22.0"'
VECTOR_TITLES = {
    "boreholes.gpkg": Text("Boreholes"),
    "zones.gpkg": Text("Intensity zones, MSK-64 points"),
}


def raster_style(name: str, stops: colours.Stops) -> str:
    unit = unit_suffix(name, " ")
    items = "".join(
        f'<item value="{value!r}" color="{colour}" alpha="255" '
        f'label="{xml_text(number(value, MAPS[name].digits) + unit)}"/>'
        for value, colour in stops
    )
    low, high = stops[0][0], stops[-1][0]
    return (
        f'<pipe><rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" '
        f'classificationMin="{low!r}" classificationMax="{high!r}"><rastershader>'
        f'<colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="{low!r}" '
        f'maximumValue="{high!r}">{items}<rampLegendSettings useContinuousLegend="0"/></colorrampshader>'
        "</rastershader></rasterrenderer></pipe>"
    )


def _symbol(name: object, kind: str, layer: str, **properties: object) -> str:
    options = "".join(f'<Option type="QString" name="{key}" value="{value}"/>' for key, value in properties.items())
    return (
        f'<symbol name="{name}" type="{kind}" alpha="1"><layer class="{layer}" enabled="1">'
        f'<Option type="Map">{options}</Option></layer></symbol>'
    )


def _zones_style(findings: Findings) -> str:
    categories = symbols = ""
    for index, band in enumerate(findings.bands):
        label = xml_text(band.label)
        categories += f'<category value="{label}" label="{label}" symbol="{index}" render="true"/>'
        fill = "{},{},{},255".format(*colours.rgb(band.colour))
        symbols += _symbol(index, "fill", "SimpleFill", color=fill, outline_color="60,60,60,110", outline_width=0.1)
    return (
        f'<renderer-v2 type="categorizedSymbol" attr="zone"><categories>{categories}</categories>'
        f"<symbols>{symbols}</symbols></renderer-v2>"
    )


def boreholes_style() -> str:
    marker = _symbol(0, "marker", "SimpleMarker", color="20,20,20,255", outline_color="255,255,255,255", size=1.8)
    return (
        f'<renderer-v2 type="singleSymbol"><symbols>{marker}</symbols></renderer-v2><labeling type="simple"><settings>'
        '<text-style fieldName="id" isExpression="0" allowHtml="0" fontSize="8" fontSizeUnit="Point" '
        'fontWeight="50" textColor="20,20,20,255" textOpacity="1"><text-buffer bufferDraw="1" bufferSize="0.6" '
        'bufferSizeUnits="MM" '
        'bufferColor="255,255,255,255" bufferOpacity="0.8"/></text-style><placement placement="0" dist="1" '
        'distUnits="MM"/><rendering drawLabels="1"/></settings></labeling>'
    )


def _layer_titles(findings: Findings) -> dict[str, str]:
    """Each file that is a layer, with its name in the legend, from the top down."""
    doubt = say(" (very uncertain: see the report)")
    return {
        "boreholes.gpkg": VECTOR_TITLES["boreholes.gpkg"].get(findings.options.lang),
        "zones.gpkg": VECTOR_TITLES["zones.gpkg"].get(findings.options.lang) + doubt * (findings.reliability == "poor"),
        **{f"{name}.tif": findings.map_title(name) for name in findings.run.written},
    }


def _style(findings: Findings, file: str) -> str:
    if file.endswith(".tif"):
        return raster_style(file[:-4], findings.stops(file[:-4]))
    return _zones_style(findings) if file == "zones.gpkg" else boreholes_style()


def qml(style: str) -> str:
    return f'{_HEAD}<qgis {_VERSION} labelsEnabled="1">{style}</qgis>\n'


def write_styles(findings: Findings, folder: Path) -> None:
    for file in _layer_titles(findings):
        (folder / file).with_suffix(".qml").write_text(qml(_style(findings, file)), encoding="utf-8")


def write_project(findings: Findings, folder: Path) -> None:
    grid = findings.run.grid
    crs = (
        f"<spatialrefsys><wkt>{xml_text(grid.crs.wkt)}</wkt><authid>{grid.crs.code}</authid>"
        f"<description>{xml_text(grid.crs.name)}</description></spatialrefsys>"
    )
    pad = 0.03 * max(grid.width, grid.height) * grid.resolution
    edges = dict(zip(("xmin", "ymin", "xmax", "ymax"), (v + p for v, p in zip(grid.bounds, (-pad, -pad, pad, pad)))))
    extent = "".join(f"<{name}>{value!r}</{name}>" for name, value in edges.items())
    corners = " ".join(f'{name}="{value!r}"' for name, value in edges.items())
    layers, tree = "", {True: "", False: ""}
    for file, title in _layer_titles(findings).items():
        if not (folder / file).exists():
            continue
        stem, vector = file.rpartition(".")[0], file.endswith(".gpkg")
        identifier = "smzgeo_" + "".join(c if c.isalnum() else "_" for c in stem) + "_layer"
        source, provider = (f"./{file}|layername={stem}", "ogr") if vector else (f"./{file}", "gdal")
        tree[vector] += (
            f'<layer-tree-layer id="{identifier}" name="{xml_text(title)}" source="{source}" providerKey="{provider}" '
            f'checked="Qt::{"Checked" if vector else "Unchecked"}" expanded="{int(vector)}"/>'
        )
        kind = f'type="vector" geometry="{"Polygon" if stem == "zones" else "Point"}"' if vector else 'type="raster"'
        layers += (
            f'<maplayer {kind} labelsEnabled="{int(stem == "boreholes")}"><id>{identifier}</id>'
            f"<datasource>{source}</datasource><layername>{xml_text(title)}</layername><srs>{crs}</srs>"
            f"<provider>{provider}</provider>{_style(findings, file)}</maplayer>\n"
        )
    # The other maps lie between the boreholes and the zones, so that one switched on is seen at once.
    boreholes, _, zones = tree[True].partition("/>")
    (folder / "project.qgs").write_text(
        f'{_HEAD}<qgis {_VERSION} projectname="{xml_text(findings.title)}"><title>{xml_text(findings.title)}</title>\n'
        f"<projectCrs>{crs}</projectCrs>\n<layer-tree-group>{boreholes}/>"
        f'<layer-tree-group name="{say("Other maps")}" checked="Qt::Checked" expanded="1">'
        f"{tree[False]}</layer-tree-group>{zones}</layer-tree-group>\n"
        f'<mapcanvas name="theMapCanvas"><units>meters</units><extent>{extent}</extent><rotation>0</rotation>'
        f"<destinationsrs>{crs}</destinationsrs></mapcanvas>\n<projectlayers>\n{layers}</projectlayers>\n"
        '<properties><Paths><Absolute type="bool">false</Absolute></Paths>'
        '<SpatialRefSys><ProjectionsEnabled type="int">1</ProjectionsEnabled></SpatialRefSys></properties>\n'
        f"<ProjectViewSettings><DefaultViewExtent {corners}>{crs}</DefaultViewExtent></ProjectViewSettings></qgis>\n",
        encoding="utf-8",
    )
