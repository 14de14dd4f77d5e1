"""Putting a run's main layers into the project: styled, named, grouped, and in view."""

from __future__ import annotations

import time
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import (
    QgsLayerTreeGroup,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsReferencedRectangle,
)
from qgis.PyQt.QtCore import QTimer

from smzgeo.commands.results import Result
from smzgeo.language import speaking
from smzgeo.publish.qgis_project import layers as described
from smzgeo.publish.qgis_project.layers import Layer

from . import base_maps
from .open_layers import restyle
from .outputs import FILES

_MAIN_MAPS = ("pga_adopted", "site_class", "intensity", "delta_i", "delta_i_std", "fa", "fv", "rigidity", "rock_depth")
_RANK, _OUT = "smzgeo/rank", "smzgeo/out"
_LAST = 1000  # the rank of a base map, or of a layer that the user put in the group
_MARGIN = 1.1  # of the view around the result
_LEAST_VIEW = 50.0  # map units, for a result at a single place
# QGIS holds only a bare pointer to a post-processor, so each must be kept alive from here.
_waiting: list[_Arranger] = []


def layers_of(result: Result) -> list[Layer]:
    """Every file of a result that is a layer, from the top down, in the result's language."""
    record, command = result.record, result.record["command"]
    if result.out is None:
        return []
    with speaking(record["options"]["lang"]):
        if command in ("map", "points"):
            return described.of_a_record(record, result.out)
        if "stations.gpkg" in result.files:
            return [described.stations(result.files["stations.gpkg"])]
        outputs = [output for output in FILES.get(command, {}).values() if output.file in result.files]
        return [described.table(result.files[output.file], str(output.title)) for output in outputs]


class _Group:
    """A result's group in the layer tree: the one that an earlier run into the same place left, or a new one."""

    def __init__(self, name: str, out: Path, project_file: Path | None) -> None:
        self.name, self.out, self.project_file = name, str(out.resolve()), project_file

    def node(self, root: Any) -> Any:
        node = self._found(root)
        if node is None:
            node = root.insertGroup(0, self.name)
            node.setCustomProperty(_OUT, self.out)
        node.setName(self.name)
        node.setItemVisibilityChecked(True)
        return node

    def _found(self, parent: Any) -> Any:
        for child in parent.children():
            if isinstance(child, QgsLayerTreeGroup):
                found = child if child.customProperty(_OUT) == self.out else self._found(child)
                if found is not None:
                    return found
        return None


def _zoom_to(layer: Any) -> None:
    if qgis.utils.iface is None or not layer.isSpatial():
        return
    canvas, extent = qgis.utils.iface.mapCanvas(), layer.extent()
    extent.scale(_MARGIN)
    if max(extent.width(), extent.height()) == 0:
        extent.grow(_LEAST_VIEW)
    view = QgsReferencedRectangle(extent, layer.crs())

    def zoom() -> None:
        canvas.setReferencedExtent(view)
        canvas.refresh()

    QTimer.singleShot(0, zoom)  # after QGIS has given an empty project the CRS of its first layer


class _Arranger(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, group: _Group, rank: int, described: Layer, sets_the_view: bool) -> None:
        super().__init__()
        self.group, self.rank, self.described, self.sets_the_view = group, rank, described, sets_the_view

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        """The layer is a new one, or the project's own if that already shows the file."""
        restyle(layer, self.described)
        root = context.project().layerTreeRoot()
        group = self.group.node(root)
        earlier = [node for node in root.findLayers() if node.layerId() == layer.id()]
        ranks = [int(child.customProperty(_RANK, _LAST)) for child in group.children()]
        above = [index for index, rank in enumerate(ranks) if rank < self.rank]  # QGIS may have put others among them
        node = group.insertLayer(max(above, default=-1) + 1, layer)
        node.setCustomProperty(_RANK, self.rank)
        node.setItemVisibilityChecked(self.described.visible)
        for stray in earlier:
            stray.parent().removeChildNode(stray)
        node.setExpanded(self.described.visible)
        if self.sets_the_view:
            base_maps.show(self.group.project_file, context.project(), group)
            _zoom_to(layer)


def on_completion(result: Result, layers: list[Layer], context: Any) -> None:
    """Only registers the layers: QGIS loads them, and calls the post-processors, on its main thread."""
    if context.project() is None or result.out is None:
        return
    options = result.record["options"]
    wanted = [f"{name}.tif" for name in options.get("maps") or _MAIN_MAPS]
    layers = [layer for layer in layers if layer.kind != "raster" or layer.visible or layer.file in wanted]
    name = options.get("title") or result.out.stem
    if name == "OUT":  # a temporary result
        name = time.strftime("%H:%M:%S")
    group = _Group(f"smzgeo: {name}", result.out, result.files.get("project.qgs"))
    widest = next((layer for layer in layers if layer.kind == "raster"), next(iter(layers), None))
    for rank, layer in enumerate(layers, start=1):
        details = QgsProcessingContext.LayerDetails(layer.title, context.project(), layer.file)
        details.forceName = True
        _waiting.append(_Arranger(group, rank, layer, layer is widest))
        details.setPostProcessor(_waiting[-1])
        context.addLayerToLoadOnCompletion(str(result.files[layer.file]), details)
