"""Running the algorithms as a script would."""

from pathlib import Path

import processing
from helpers import KHABAROVSK, rows_of
from qgis import core

WORK = Path(__file__).resolve().parents[3]
REGISTRY = core.QgsApplication.processingRegistry()
WELLS = {"BOREHOLES": str(KHABAROVSK), "CRS": "EPSG:28423", "OSR": 8}
TEMPORARY = "TEMPORARY_OUTPUT"


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, text):
        self.warnings.append(text)


def run(name, feedback=None, **values):
    return processing.run(f"smzgeo:{name}", {"OUT": TEMPORARY, **values}, feedback=feedback or Log())


def points(folder, **values):
    return rows_of(run("points", OUT=str(folder / "table.csv"), OVERWRITE=True, **{"OSR": 8, **values})["OUT"])


def in_project(layer):
    assert layer.isValid()
    return core.QgsProject.instance().addMapLayer(layer)
