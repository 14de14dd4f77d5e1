"""Each command's Processing outputs, and their values once it has run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingOutputFolder,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingUtils,
)

from smzgeo.commands.results import Result
from smzgeo.language import Text
from smzgeo.options.maps import MAPS

from .language import shown

_VECTOR, _FILE, _HTML = QgsProcessingOutputVectorLayer, QgsProcessingOutputFile, QgsProcessingOutputHtml
_WITH_PLOTS = ("spectrum", "response", "synthesize", "hv", "ratio")


class Output(NamedTuple):
    file: str  # within the result's folder
    kind: Any  # its Processing class
    title: Text


_OF_A_MAP = {
    **{
        re.sub(r"\W", "_", name).upper(): Output(f"{name}.tif", QgsProcessingOutputRasterLayer, each.title)
        for name, each in MAPS.items()
        if name != "site_class"
    },
    # SITE_CLASS is a parameter.
    "SITE_CLASS_MAP": Output("site_class.tif", QgsProcessingOutputRasterLayer, MAPS["site_class"].title),
    "POINTS": Output("boreholes.gpkg", _VECTOR, Text("Borehole table")),
    "ZONES": Output("zones.gpkg", _VECTOR, Text("Intensity zones")),
    "REPORT": Output("report.html", _HTML, Text("Report")),
    "SHEET": Output("map.pdf", _FILE, Text("Map sheet")),
    "PROJECT": Output("project.qgs", _FILE, Text("Project")),
    "CLASSES": Output("classes.gpkg", _VECTOR, Text("Whole-point zones")),
    "PARCEL_VALUES": Output("parcels.gpkg", _VECTOR, Text("Parcels")),
    "SUGGESTED": Output("suggested.gpkg", _VECTOR, Text("Suggested boreholes")),
    "DOCUMENT": Output("report.docx", _FILE, Text("Editable report")),
    "TABLES": Output("tables.xlsx", _FILE, Text("Tables for Excel")),
    "DRAWING": Output("zones.dxf", _FILE, Text("Zones for CAD")),
    "SITE_CLASSES": Output("site_classes.gpkg", _VECTOR, Text("Zones of site classes")),
    "DESIGN_SPECTRUM": Output("design_spectrum.csv", _VECTOR, Text("Adopted spectrum")),
}
_STATIONS = Output("stations.gpkg", _VECTOR, Text("Stations"))
FILES = {
    "map": _OF_A_MAP,
    "demo": _OF_A_MAP,
    "response": {
        "RESPONSE": Output("response.csv", _VECTOR, Text("Surface motion")),
        "SPECTRA": Output("spectra.csv", _VECTOR, Text("Response spectra")),
        "STRAIN": Output("strain.csv", _VECTOR, Text("Strain with depth")),
        "SITE_SPECTRA": Output("site_spectra.csv", _VECTOR, Text("Spectra of the site")),
        "ACCELEROGRAMS": Output("accelerograms", QgsProcessingOutputFolder, Text("Accelerograms")),
    },
    "synthesize": {
        "ACCELEROGRAMS": Output("accelerograms", QgsProcessingOutputFolder, Text("Accelerograms")),
        "SPECTRA": Output("spectra.csv", _VECTOR, Text("Response spectra")),
        "FIT": Output("fit.csv", _VECTOR, Text("Fit to the target")),
    },
    "hv": {
        "POINTS": _STATIONS,
        "TABLE": Output("hv.csv", _VECTOR, Text("H/V peaks")),
        "CURVES": Output("curves.csv", _VECTOR, Text("H/V curves")),
    },
    "ratio": {
        "POINTS": _STATIONS,
        "TABLE": Output("stations.csv", _VECTOR, Text("Increments at the stations")),
        "BANDS": Output("bands.csv", _VECTOR, Text("Increments by band of periods")),
        "SPECTRA": Output("spectra.csv", _VECTOR, Text("Spectral increments")),
    },
}


def definitions(command: str) -> Iterator[Any]:
    for name, output in FILES.get(command, {}).items():
        yield output.kind(name, shown(output.title))
    if command == "points":
        yield _VECTOR("POINTS", shown(_OF_A_MAP["POINTS"].title))
    if command == "check":
        yield QgsProcessingOutputNumber("PROBLEMS", shown(Text("Number of problems")))
    if command in _WITH_PLOTS:
        yield _HTML("PLOTS", shown(Text("Plots")))
    yield QgsProcessingOutputString("SUMMARY", shown(Text("Summary")))
    yield QgsProcessingOutputString("WARNINGS", shown(Text("Warnings")))


def _gallery(pictures: list[Path]) -> str:
    """A page of plots, which Processing offers in its Results Viewer."""
    page = Path(QgsProcessingUtils.generateTempFilename("plots.html"))
    images = "".join(
        f'<p><img style="max-width:100%" src="{escape(path.resolve().as_uri())}"></p>' for path in pictures
    )
    page.write_text(f'<!doctype html><meta charset="utf-8"><title>smzgeo</title>{images}', encoding="utf-8")
    return str(page)


def values(command: str, result: Result, warnings: list[str]) -> dict[str, Any]:
    found: dict[str, Any] = {"SUMMARY": result.summary, "WARNINGS": "\n".join(warnings)}
    if result.out:
        found["OUT"] = str(result.out)
        written = {name.partition("/")[0] for name in result.files}
        for name, output in FILES.get(command, {}).items():
            if output.file in written:
                found[name] = str(result.out / output.file)
    if command == "points":
        found["POINTS"] = found["OUT"]
    if command == "check":
        found["PROBLEMS"] = len(result.record["problems"])
    pictures = [path for path in result.files.values() if path.suffix.lower() == ".png"]
    pictures.sort(key=lambda path: path.stem != "all")
    if pictures and command in _WITH_PLOTS:
        found["PLOTS"] = _gallery(pictures)
    return found
