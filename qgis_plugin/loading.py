"""Putting a run's main layers into the project: styled, named and grouped."""

from __future__ import annotations

import time
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface
from qgis.PyQt.QtXml import QDomDocument

from smzgeo.commands.results import Result
from smzgeo.language import speaking
from smzgeo.options.maps import MAPS
from smzgeo.options.method import MethodOptions
from smzgeo.publish import colours, qgis_styles
from smzgeo.publish.findings import map_title
from smzgeo.sites.methods import method_named

from .language import shown
from .parameters import FILE_OUTPUTS

_MAIN_MAPS = ("intensity", "delta_i", "delta_i_std", "pga", "fa", "fv", "rigidity")
_RANK = "smzgeo/rank"
# QGIS holds only a bare pointer to a post-processor, so each must be kept alive from here.
_waiting: list[_Arranger] = []


class _Group:
    """One run's group in the layer tree, made when its first layer arrives."""

    def __init__(self, name: str) -> None:
        self.name, self._node = name, None

    def node(self, root: Any) -> Any:
        if self._node is None:
            self._node = root.insertGroup(0, self.name)
        return self._node


class _Arranger(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, group: _Group, rank: int, style: str | None, visible: bool) -> None:
        super().__init__()
        self.group, self.rank, self.style, self.visible = group, rank, style, visible

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        if self.style:
            document = QDomDocument()
            document.setContent(self.style)
            layer.importNamedStyle(document)
        root = context.project().layerTreeRoot()
        stray, group = root.findLayer(layer.id()), self.group.node(root)
        node = group.insertLayer(
            sum(int(child.customProperty(_RANK, 0)) < self.rank for child in group.children()), layer
        )
        node.setCustomProperty(_RANK, self.rank)
        node.setItemVisibilityChecked(self.visible)
        node.setExpanded(self.visible)
        if stray is not None:
            stray.parent().removeChildNode(stray)


def _layers(result: Result) -> list[tuple[str, str, str | None, bool]]:
    """From the top down: each layer's file, title, style, and whether it is switched on."""
    options, command = result.record["options"], result.record["command"]
    lang = options["lang"]
    if command == "response":
        return [(file, shown(title), None, True) for file, _, title in FILE_OUTPUTS[command].values()]
    marks = qgis_styles.VECTOR_TITLES["boreholes.gpkg"].get(lang), qgis_styles.qml(qgis_styles.boreholes_style()), True
    if command == "points":
        return [(file, *marks) for file in result.files]
    layers: list[tuple[str, str, str | None, bool]] = [("boreholes.gpkg", *marks)]
    zoned = "zones.qml" in result.files and "zones.gpkg" in result.files
    method = method_named(options["method"], MethodOptions())
    written = result.record["maps"]
    for name in (name for name in options["maps"] or _MAIN_MAPS if name in written):
        stops = colours.stops(MAPS[name].style, written[name].get("minimum", 1.0), written[name].get("maximum", 1.0))
        style = qgis_styles.qml(qgis_styles.raster_style(name, stops))
        layers.append((f"{name}.tif", map_title(name, method), style, len(layers) == 1 and not zoned))
    if zoned:  # last, so that a map switched on is seen over it
        style = result.files["zones.qml"].read_text(encoding="utf-8")
        layers.append(("zones.gpkg", qgis_styles.VECTOR_TITLES["zones.gpkg"].get(lang), style, True))
    return layers


def on_completion(result: Result, context: Any) -> None:
    """Only registers the layers: QGIS loads them, and calls the post-processors, on its main thread."""
    if context.project() is None or result.out is None:
        return
    name = result.record["options"].get("title") or result.out.stem
    group = _Group(f"smzgeo: {time.strftime('%H:%M:%S') if name == 'OUT' else name}")  # OUT is a temporary result
    with speaking(result.record["options"]["lang"]):
        layers = _layers(result)
    for rank, (file, title, style, visible) in enumerate(layers):
        details = QgsProcessingContext.LayerDetails(title, context.project(), file)
        details.forceName = True
        _waiting.append(_Arranger(group, rank, style, visible))
        details.setPostProcessor(_waiting[-1])
        context.addLayerToLoadOnCompletion(str(result.files[file]), details)
