"""The sample town through the short dialog, as the guide shows it. The guide's pictures are taken here."""

import os
from pathlib import Path

from helpers import ROOT
from qgis import core
from qgis.utils import iface
from user import choose_crs, drawn, new_short_dialog, picture, run_short, type_into, wait_until

TOWN = ROOT / "sample_layers" / "town"


def map_the_town(project, title):
    """Gives the dialog, once it has run."""
    layers = [
        core.QgsRasterLayer(str(TOWN / "osr-a.tif"), "osr-a"),
        core.QgsVectorLayer(str(TOWN / "geology.geojson"), "geology"),
        core.QgsVectorLayer(str(TOWN / "boreholes.csv"), "boreholes"),
    ]
    for layer in project.addMapLayers(layers):
        node = project.layerTreeRoot().findLayer(layer)
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)
    drawn()
    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32648"))
    dialog = new_short_dialog()
    form = dialog.form
    for picker, layer in zip((form.hazard_layer, form.geology, form.boreholes), layers):
        picker.layers.setLayer(layer)
    choose_crs(dialog, "EPSG:32648")
    os.chdir(TOWN)
    form.basemap.set_file("streets.geojson")
    form.title.setText(title)
    wait_until(dialog.reading.toPlainText, "the reading")
    picture(dialog, "qgis-dialog")
    type_into(form.folder.lineEdit(), str(Path.home() / "town"))
    run_short(dialog)
    picture(dialog, "finding")
    iface.messageBar().clearWidgets()
    drawn()
    picture(iface.mainWindow(), "qgis-result")
    return dialog
