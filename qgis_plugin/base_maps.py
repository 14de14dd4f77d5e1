"""Showing a result's base maps under it, as its project.qgs does, where the open project lacks them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsPathResolver, QgsRasterLayer, QgsReadWriteContext, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from smzgeo.publish.qgis_project.project import BASE_MAP

from .inputs import file_of

_MARK = "smzgeo/base_map"


def _read(project_file: Path) -> list[Any]:
    document, context = QDomDocument(), QgsReadWriteContext()
    document.setContent(project_file.read_text(encoding="utf-8"))
    context.setPathResolver(QgsPathResolver(str(project_file)))
    elements, layers = document.elementsByTagName("maplayer"), []
    for element in (elements.at(index).toElement() for index in range(elements.count())):
        identifier = element.firstChildElement("id")
        if identifier.text().startswith(BASE_MAP):
            element.removeChild(identifier)  # so that it gets one of its own
            layer = QgsRasterLayer() if element.attribute("type") == "raster" else QgsVectorLayer()
            if layer.readLayerXml(element, context):
                layers.append(layer)
    return layers


def show(project_file: Path | None, project: Any, group: Any) -> None:
    earlier = [node.layerId() for node in group.findLayers() if node.layer() and node.layer().customProperty(_MARK)]
    project.removeMapLayers(earlier)
    if project_file is None:
        return
    present = {file_of(layer)[0].resolve() for layer in project.mapLayers().values()}
    for layer in _read(project_file):
        if file_of(layer)[0].resolve() not in present:
            layer.setCustomProperty(_MARK, True)
            project.addMapLayer(layer, False)
            group.addLayer(layer).setExpanded(False)
