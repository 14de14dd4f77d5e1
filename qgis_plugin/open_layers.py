"""The project's layers that show files which a run is about to replace.

QGIS would go on drawing the old files, and on Windows it would keep them from being replaced at all. So the layers
let go of their files for the length of the run, and then open whatever is there: the new result, or the old one if
the run failed.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import QgsApplication, QgsDataProvider, QgsReadWriteContext
from qgis.PyQt.QtCore import QObject, QThread, pyqtSignal, pyqtSlot
from qgis.PyQt.QtXml import QDomDocument

from smzgeo.errors import InputError
from smzgeo.language import Text
from smzgeo.store.staging import replaced_files

from .inputs import file_of

if TYPE_CHECKING:
    from smzgeo.publish.qgis_project.layers import Layer

# A layer that carries this property has our name and style; any other keeps its owner's.
OURS = "smzgeo/file"


class _Closed(NamedTuple):
    source: str
    provider: str
    crs: Any
    file: Path


def restyle(layer: Any, described: Layer) -> None:
    document = QDomDocument()
    document.setContent(described.qml())
    layer.importNamedStyle(document)
    layer.setName(described.title)
    layer.setCustomProperty(OURS, described.file)
    layer.triggerRepaint()


def _point_at(layer: Any, source: str, provider: str) -> None:
    layer.setDataSource(source, layer.name(), provider, QgsDataProvider.ProviderOptions())


def _empty_the_pool(provider: Any) -> None:
    """Drawing leaves handles in a pool of QGIS's, which outlive the layer. A reload closes them."""
    provider.blockSignals(True)  # or an open attribute table would read again at once
    provider.reloadData()


class OpenLayers(QObject):
    _run_ended = pyqtSignal(object)

    def __init__(self, project: Any, out: Path | None, feedback: Any) -> None:
        super().__init__()
        self._project = project
        self._files = {path.resolve() for path in replaced_files(out)} if out and project else set()
        self._closed: dict[str, _Closed] = {}  # by the layer's id
        self.is_the_results_project = bool(self._files) and Path(project.fileName()).resolve() in self._files
        if self._files:
            self.moveToThread(QgsApplication.instance().thread())
            self._run_ended.connect(self._reopen)
            feedback.canceled.connect(self._cancelled)  # a task cancelled in the queue never runs

    def _showing(self) -> list[Any]:
        layers = self._project.mapLayers().values()
        return [layer for layer in layers if layer.id() not in self._closed and self._is_replaced(layer)]

    def _is_replaced(self, layer: Any) -> bool:
        return layer.providerType() in ("gdal", "ogr", "delimitedtext") and file_of(layer)[0].resolve() in self._files

    def let_go(self, inputs: Sequence[Any]) -> None:
        for layer in filter(self._is_replaced, inputs):
            message = Text("{name}: is an input of this run, and would be replaced. Choose another {--out}.")
            raise InputError(message.format(name=layer.name()))
        if not self._files or QThread.currentThread() != self.thread():  # as in a model, on older QGIS
            return
        for layer in self._showing():
            if layer.isEditable():
                message = Text("{name}: is being edited, and this run would replace it. Stop editing it first.")
                raise InputError(message.format(name=layer.name()))
        self._close()
        _waiting.add(self)

    def _close(self) -> None:
        for layer in self._showing():
            self._closed[layer.id()] = _Closed(layer.source(), layer.providerType(), layer.crs(), file_of(layer)[0])
            layer.setOriginalXmlProperties(self._as_xml(layer))  # what a project saved meanwhile will hold
            if layer.providerType() == "ogr":
                _empty_the_pool(layer.dataProvider())
            layer.blockSignals(True)  # an open attribute table that saw it without fields would stay blank
            _point_at(layer, "", layer.providerType())
            layer.blockSignals(False)

    def _as_xml(self, layer: Any) -> str:
        document, context = QDomDocument(), QgsReadWriteContext()
        context.setPathResolver(self._project.pathResolver())
        element = document.createElement("maplayer")
        layer.writeLayerXml(element, document, context)
        document.appendChild(element)
        return str(document.toString())

    def reopen(self, layers: list[Layer] | None) -> None:
        """From any thread, once the run is over: with the new result's layers, or None if there is none."""
        if self._files:
            _waiting.add(self)
            self._run_ended.emit(layers)

    @pyqtSlot()
    def _cancelled(self) -> None:
        if self in _waiting:
            self._reopen(None)

    @pyqtSlot(object)
    def _reopen(self, layers: list[Layer] | None) -> None:
        if layers is not None:
            self._close()  # any that were opened meanwhile; all must close first, as layers share a file's handle
        described = {each.file: each for each in layers or ()}
        for identifier, closed in self._closed.items():
            layer = self._project.mapLayer(identifier)
            if layer is None:
                continue
            if not closed.file.exists():
                self._project.removeMapLayer(identifier)
                continue
            _point_at(layer, closed.source, closed.provider)
            layer.setOriginalXmlProperties("")
            if layers is None or not layer.crs().isValid():
                layer.setCrs(closed.crs)
            if (file := layer.customProperty(OURS)) in described:
                restyle(layer, described[file])
            layer.reload()
            layer.triggerRepaint()
        self._closed.clear()
        _waiting.discard(self)


# Kept alive until the main thread has reopened their layers, which may be after the algorithm is gone.
_waiting: set[OpenLayers] = set()
