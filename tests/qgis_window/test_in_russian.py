import re

from helpers import TOWN
from qgis.PyQt.QtWidgets import QAbstractButton, QLabel
from town import map_the_town
from user import (
    full_dialog,
    layer_of,
    menu,
    picture,
    run_full,
)


def english_in(texts):
    return [text for text in texts if re.search(r"\b(?!smzgeo)[a-z]{4,}\b", text)]


def test_the_town_from_the_short_dialog(project):
    assert not english_in(action.text() for action in menu().menu.actions())
    dialog = map_the_town(project, "Город")
    assert "определяющая" in dialog.finding.toPlainText().lower()
    assert not english_in(each.text() for each in dialog.findChildren((QLabel, QAbstractButton)) if each.isVisible())
    assert layer_of("streets.geojson").isValid() and layer_of("intensity.tif").renderer().opacity() < 1
    assert layer_of("boreholes.gpkg").attributeAliases()["id"] == "Скважина"


def test_a_refusal_names_the_dialogs_labels():
    dialog = full_dialog("points", BOREHOLES_FILE=str(TOWN / "boreholes.csv"), OSR=8, LANG="en")
    picture(dialog, "points")
    assert "«Система координат таблицы»" in run_full(dialog)
