import re

from helpers import TOWN
from qgis import core
from qgis.PyQt.QtWidgets import QAbstractButton, QLabel
from qgis.utils import iface
from user import (
    choose_crs,
    drawn,
    full_dialog,
    layer_of,
    menu,
    new_short_dialog,
    picture,
    run_full,
    run_short,
    type_into,
)


def english_in(texts):
    return [text for text in texts if re.search(r"\b(?!smzgeo)[a-z]{4,}\b", text)]


def test_the_town_from_the_short_dialog(project, tmp_path):
    assert not english_in(action.text() for action in menu().menu.actions())
    hazard = project.addMapLayer(core.QgsRasterLayer(str(TOWN / "osr-a.tif"), "ОСР"))
    dialog = new_short_dialog()
    dialog.form.boreholes.set_file(str(TOWN / "boreholes.csv"))
    choose_crs(dialog, "EPSG:32648")
    dialog.form.hazard_layer.layers.setLayer(hazard)
    dialog.form.basemap.set_file(str(TOWN / "boundary.geojson"))
    type_into(dialog.form.folder.lineEdit(), str(tmp_path))
    assert "определяющая" in run_short(dialog).lower()
    picture(dialog, "finding")
    assert not english_in(each.text() for each in dialog.findChildren((QLabel, QAbstractButton)) if each.isVisible())
    assert layer_of("boundary.geojson").isValid() and layer_of("intensity.tif").renderer().opacity() < 1
    assert layer_of("boreholes.gpkg").attributeAliases()["id"] == "Скважина"
    drawn()
    picture(iface.mainWindow(), "result")


def test_a_refusal_names_the_dialogs_labels():
    dialog = full_dialog("points", BOREHOLES_FILE=str(TOWN / "boreholes.csv"), OSR=8, LANG="en")
    picture(dialog, "points")
    assert "«Система координат таблицы»" in run_full(dialog)
