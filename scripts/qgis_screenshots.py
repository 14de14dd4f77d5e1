"""Takes the guide's screenshots in the real QGIS window, with the plugin installed and enabled.

From the project's root: xvfb-run -s "-screen 0 1400x900x24" qgis --lang en --code scripts/qgis_screenshots.py
"""

import os
import shutil
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any

import processing
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

LANGUAGE = QgsApplication.instance().translation()[:2]
TOWN = Path(shutil.copytree("sample_layers/town", Path(tempfile.mkdtemp()) / "town"))
dialogs: list[Any] = []


def open_dialog() -> None:
    iface.mainWindow().resize(1300, 820)
    for dock in iface.mainWindow().findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    crs = QgsCoordinateReferenceSystem("EPSG:32648")
    layers = {
        "OSR_LAYER": QgsRasterLayer(str(TOWN / "osr-a.tif"), "osr-a"),
        "BOUNDARY": QgsVectorLayer(str(TOWN / "boundary.geojson"), "boundary"),
        "BOREHOLES": QgsVectorLayer(str(TOWN / "boreholes.csv"), "boreholes"),
    }
    for layer in QgsProject.instance().addMapLayers(list(layers.values())):
        node = QgsProject.instance().layerTreeRoot().findLayer(layer)
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)
    QTimer.singleShot(300, lambda: QgsProject.instance().setCrs(crs))
    dialog = processing.createAlgorithmDialog("smzgeo:map", {**{k: v.id() for k, v in layers.items()}, "CRS": crs})
    dialogs.append(dialog)
    dialog.resize(900, 700)
    dialog.show()
    QTimer.singleShot(1500, run)


def run() -> None:
    dialogs[0].grab().save(f"docs/images/qgis-dialog-{LANGUAGE}.png")
    dialogs[0].algorithmFinished.connect(lambda *_: QTimer.singleShot(1000, show_result))
    dialogs[0].runButton().click()


def show_result() -> None:
    dialogs[0].hide()
    canvas = iface.mapCanvas()
    canvas.setExtent(canvas.layers()[-1].extent().buffered(100))
    canvas.refresh()
    iface.messageBar().clearWidgets()
    QTimer.singleShot(2500, finish)


def finish() -> None:
    iface.mainWindow().grab().save(f"docs/images/qgis-result-{LANGUAGE}.png")
    os._exit(0)


sys.excepthook = lambda *error: (traceback.print_exception(*error, file=sys.__stderr__), os._exit(1))
QTimer.singleShot(2000, open_dialog)
