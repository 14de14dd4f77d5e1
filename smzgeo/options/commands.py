"""Every command, declared once. Each is run by the module of the same name in `commands`."""

from __future__ import annotations

from typing import NamedTuple

from ..language import Text


class Command(NamedTuple):
    function: str  # its name in Python
    title: Text
    help: Text
    required: tuple[str, ...]
    positional: tuple[str, ...]  # in Python; on the command line the first alone, unless it is `out`
    formats: tuple[str, ...] = ()  # the endings of the file that --out names; none if it names a folder


COMMANDS = {
    "map": Command(
        "microzonate",
        Text("Microzonation maps"),
        Text(
            "Maps the design load, site intensity, site coefficients and accelerations, with their uncertainty, "
            "from boreholes and regional hazard. It also writes zones, a QGIS project, a report and a map sheet."
        ),
        required=("boreholes", "out"),
        positional=("boreholes",),
    ),
    "points": Command(
        "points",
        Text("Borehole table"),
        Text(
            "Computes each borehole's rigidity, site coefficients, increments, intensity and design load, with no maps."
        ),
        required=("boreholes",),
        positional=("boreholes",),
        formats=(".gpkg", ".csv", ".xlsx"),
    ),
    "check": Command(
        "check",
        Text("Check boreholes"),
        Text(
            "Shows how the boreholes were understood (sheets, columns, units, encoding, coordinates) and every problem."
        ),
        required=("boreholes",),
        positional=("boreholes",),
        formats=(".html",),
    ),
    "spectrum": Command(
        "spectrum",
        Text("Design spectrum at a place"),
        Text(
            "Gives the adopted class, PGA and spectrum at a place on a finished map, with other curves for comparison."
        ),
        required=("result", "at"),
        positional=("result", "at"),
        formats=(".png", ".csv"),
    ),
    "response": Command(
        "site_response",
        Text("Site response to accelerograms"),
        Text(
            "Runs linear, equivalent-linear or nonlinear analysis of every borehole under each record, given or "
            "synthetic: surface motion, 5 % response spectra and strain with depth."
        ),
        required=("boreholes", "out"),
        positional=("boreholes",),
    ),
    "synthesize": Command(
        "synthesize",
        Text("Synthetic accelerograms"),
        Text(
            "Makes a seeded set of accelerograms that match a spectrum: the one adopted at a place on a finished map, "
            "that of the rock hazard, or a table's."
        ),
        required=("out",),
        positional=("result",),
    ),
    "hv": Command(
        "hv",
        Text("H/V of microtremors"),
        Text(
            "Gives each station's resonant frequency f0 from three-component records of ambient noise, with the "
            "SESAME verdicts on it."
        ),
        required=("records", "out"),
        positional=("records",),
    ),
    "ratio": Command(
        "ratio",
        Text("Increments from records"),
        Text(
            "Gives each station's spectral increment and ΔI against a reference station, from earthquakes or "
            "simultaneous noise."
        ),
        required=("records", "reference", "out"),
        positional=("records",),
    ),
    "demo": Command(
        "demo",
        Text("Demo"),
        Text("Maps a bundled example from start to finish: a synthetic town, or a single site. It needs no input."),
        required=(),
        positional=("out",),
    ),
    "template": Command(
        "template",
        Text("Blank workbook"),
        Text("Writes a blank workbook with sheets for boreholes, layers and soils."),
        required=("out",),
        positional=("out",),
        formats=(".xlsx",),
    ),
}

# Given on the command line without a flag, and shown there by these names.
WITHOUT_FLAG = {"boreholes": "BOREHOLES", "result": "DIR", "records": "RECORDS"}
