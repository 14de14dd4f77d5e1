"""project.qgs: the result's layers over the base maps, and the sheet as a print layout."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ...geo.backend import Crs
from ...language import say
from ..findings import Findings
from ..sheet.layout import sheet_page, shown_bounds
from .base_maps import base_layer
from .layers import Layer, of_findings
from .markup import DOCTYPE, VERSION, crs_tag, tag, text_tag
from .print_layout import layout

BASE_MAP = "smzgeo_base_map_"  # how their ids begin
_MARGIN = 0.04  # of the view, around the map
_GEOMETRIES = {"point": "Point", "line": "Line", "polygon": "Polygon"}


class _Entry(NamedTuple):
    identifier: str
    source: str
    layer: Layer
    crs: Crs
    own_file: str = ""  # by which the plugin knows the layer after a rerun
    encoding: str | None = None

    @property
    def provider(self) -> str:
        return "gdal" if self.layer.kind == "raster" else "ogr"


def _own_entry(layer: Layer, crs: Crs) -> _Entry:
    stem = Path(layer.file).stem
    source = f"./{layer.file}" if layer.kind == "raster" else f"./{layer.file}|layername={stem}"
    return _Entry(f"smzgeo_{re.sub(r'[^a-z0-9]', '_', stem)}_layer", source, layer, crs, layer.file)


def _base_entries(findings: Findings) -> list[_Entry]:
    """From the top down. One that is only in memory has no file to name."""
    bases = findings.run.basemap.layers if findings.run.basemap else []
    kinds = Counter((base.path, base.sublayer) for base in bases)
    entries = []
    for number, base in enumerate(bases, start=1):
        if base.path is not None:
            layer = base_layer(base, base.path, Path(str(findings.options.out)), kinds[base.path, base.sublayer] > 1)
            entries.append(_Entry(f"{BASE_MAP}{number}", layer.file, layer, base.crs, encoding=base.encoding))
    return entries[::-1]


def _map_layer(entry: _Entry) -> str:
    layer = entry.layer
    kind = {"type": "raster"} if layer.kind == "raster" else {"type": "vector", "geometry": _GEOMETRIES[layer.kind]}
    encoding = re.sub(r"^cp(?=125)", "windows-", entry.encoding or "UTF-8")
    marks = [tag("property", key="smzgeo/file", value=entry.own_file)] if entry.own_file else []
    return tag(
        "maplayer",
        text_tag("id", entry.identifier),
        text_tag("datasource", entry.source),
        text_tag("layername", layer.title),
        tag("srs", crs_tag(entry.crs)),
        text_tag("provider", entry.provider, encoding=encoding),
        tag("customproperties", *marks),
        layer.style,
        "\n",
        labelsEnabled=layer.is_labelled,
        **kind,
    )


def _node(entry: _Entry, may_expand: bool = True) -> str:
    return tag(
        "layer-tree-layer",
        id=entry.identifier,
        name=entry.layer.title,
        source=entry.source,
        providerKey=entry.provider,
        checked="Qt::Checked" if entry.layer.visible else "Qt::Unchecked",
        expanded=entry.layer.visible and may_expand,
    )


def _group(name: str, nodes: list[str], expanded: bool) -> list[str]:
    return [tag("layer-tree-group", *nodes, name=name, checked="Qt::Checked", expanded=expanded)] if nodes else []


def _tree(own: list[_Entry], bases: list[_Entry]) -> str:
    hidden = [entry for entry in own if not entry.layer.visible]
    first_hidden = own.index(hidden[0]) if hidden else len(own)
    return tag(
        "layer-tree-group",
        *(_node(entry) for entry in own[:first_hidden]),
        *_group(say("Other maps"), [_node(entry) for entry in hidden], expanded=False),
        *(_node(entry) for entry in own[first_hidden:] if entry.layer.visible),
        *_group(say("Base maps"), [_node(entry, may_expand=False) for entry in bases], expanded=True),
    )


def _view(findings: Findings, crs: str) -> tuple[str, str]:
    """The canvas, and the view that QGIS falls back on."""
    west, south, east, north = shown_bounds(findings)
    pad = _MARGIN * max(east - west, north - south)
    edges = {"xmin": west - pad, "ymin": south - pad, "xmax": east + pad, "ymax": north + pad}
    canvas = tag(
        "mapcanvas",
        text_tag("units", "meters"),
        tag("extent", *(text_tag(name, value) for name, value in edges.items())),
        text_tag("rotation", 0),
        tag("destinationsrs", crs),
        name="theMapCanvas",
    )
    return canvas, tag("ProjectViewSettings", tag("DefaultViewExtent", crs, **edges))


def write_project(findings: Findings, folder: Path) -> None:
    crs = findings.run.grid.crs
    own, bases = [_own_entry(layer, crs) for layer in of_findings(findings, folder)], _base_entries(findings)
    on_the_sheet = [entry.identifier for entry in own + bases if entry.layer.visible]
    canvas, default_view = _view(findings, crs_tag(crs))
    properties = tag(
        "properties",
        tag("Paths", text_tag("Absolute", "false", type="bool")),
        tag("SpatialRefSys", text_tag("ProjectionsEnabled", 1, type="int")),
    )
    parts = (
        text_tag("title", findings.title),
        tag("projectCrs", crs_tag(crs)),
        _tree(own, bases),
        canvas,
        tag("projectlayers", *map(_map_layer, own + bases)),
        properties,
        tag("Layouts", layout(sheet_page(findings), crs, on_the_sheet)),
        default_view,
    )
    document = tag("qgis", "\n".join(parts), version=VERSION, projectname=findings.title)
    (folder / "project.qgs").write_text(f"{DOCTYPE}{document}\n", encoding="utf-8")
