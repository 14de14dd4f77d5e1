"""report.html: one file that works offline, with the maps' values packed inside it."""

from __future__ import annotations

import base64
import datetime
import json
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..language import numeral, say
from ..options.declared import Options
from ..options.maps import MAPS
from ..version import __version__
from . import charts
from .findings import Findings
from .markup import Html, joined, tag
from .report_engineer import engineer
from .report_summary import summary

_MOST_MAP_BYTES = 6_000_000
_MOST_MARKED = 20_000


def _packed(values: Array, digits: int) -> dict[str, Any]:
    """16-bit steps a hundred times finer than are shown, as deflated differences; 0 is no data."""
    known = np.isfinite(values)
    least, greatest = (float(values[known].min()), float(values[known].max())) if known.any() else (0.0, 0.0)
    step = max(10.0 ** -(digits + 2), (greatest - least) / 65_000)
    codes = np.where(known, np.rint((np.nan_to_num(values).astype(float) - least) / step) + 1, 0).astype("<u2")
    differences = np.diff(np.diff(codes, axis=0, prepend=np.uint16(0)).ravel(), prepend=np.uint16(0)).astype("<u2")
    planes = differences.view(np.uint8).reshape(-1, 2).T.tobytes()
    return {"least": least, "step": step, "data": base64.b64encode(zlib.compress(planes)).decode()}


def _layers(findings: Findings) -> dict[str, dict[str, Any]]:
    """How to name, round and colour each map. Those without stops are not offered in the switch."""
    layers: dict[str, dict[str, Any]] = {
        name: {"title": findings.map_title(name), "digits": MAPS[name].digits, "stops": findings.stops(name)}
        for name in MAPS
        if name in findings.run.preview.maps
    }
    layers["above_osr"] = {
        "title": say("Above the regional intensity, points"),
        "digits": 2,
    }
    if findings.run.method.reference_offset:  # otherwise this is ΔI itself
        layers["above_osr"]["stops"] = findings.stops("above_osr", "increment")
    layers["osr_intensity"] = {
        "title": say("Regional intensity (OSR), points"),
        "digits": 2,
    }
    layers["unsupported"] = {"digits": -2}
    return layers


def _map_data(findings: Findings) -> dict[str, Any]:
    points, grid, preview = findings.run, findings.run.grid, findings.run.preview
    layers = _layers(findings)
    thinning = 0
    while not thinning or sum(len(layer["data"]) for layer in layers.values()) > _MOST_MAP_BYTES:
        thinning += 1
        for name, layer in layers.items():
            layer.update(_packed(preview.maps[name][::thinning, ::thinning], layer["digits"]))
    rows, columns = preview.maps["intensity"][::thinning, ::thinning].shape
    intensity = np.nan_to_num(points.values["intensity"])
    marked = np.argsort(-intensity, kind="stable")[:: 1 + len(intensity) // (_MOST_MARKED + 1)]
    return {
        "grid": {
            "left": grid.left,
            "top": grid.top,
            "cell": grid.resolution,
            "stride": preview.stride * thinning,
            "rows": rows,
            "columns": columns,
        },
        "layers": layers,
        "bands": [[band.least, band.greatest, band.label, band.colour] for band in findings.bands],
        "boreholes": [
            [points.boreholes[i].id[:30], *points.xy[i].round(1).tolist(), round(float(intensity[i]), 2)]
            for i in marked
        ],
        "longPeriod": Options.long_period,
        "words": {
            "decimal": numeral(0.5)[1],
            "zones": say("Intensity zones, MSK-64 points"),
            "none": say("This place is outside the map."),
            "points": say("points"),
            "whole": say("In whole points: {a}.", a="{0}"),
            "interval": say("Nine times in ten, between {a} and {b}.", a="{0}", b="{1}"),
            "unsupported": say("Poorly known: far from the boreholes, or little more than their average."),
            "edge": say(
                "A regional zone's edge passes close by, and this place may lie across it. Check intensity.tif."
            ),
            "nearest": say("Nearest borehole: {a}, {b} away, intensity {c}.", a="{0}", b="{1}", c="{2}"),
            "cell": say("Cell at east {a}, north {b}.", a="{0}", b="{1}"),
            "sampled": say("The report holds one cell every {a}; the GeoTIFF files hold them all.", a="{0}"),
            "spectrum": say("Design spectrum, g, against period, s"),
            "m": say("m"),
            "km": say("km"),
            "north": say("N", context="north arrow"),
        },
    }


def _map_section(findings: Findings) -> Html:
    switch = tag("label", say("Map "), tag("select", id="layer"))
    zoom = (
        tag("button", sign, id=name, type="button", aria_label=meaning)
        for sign, name, meaning in (
            ("+", "zoom-in", say("Zoom in")),
            ("−", "zoom-out", say("Zoom out")),
            (say("All"), "zoom-all", say("Whole map")),
        )
    )
    search = tag(
        "form",
        tag(
            "input",
            id="east",
            inputmode="decimal",
            placeholder=say("Easting"),
            aria_label=say("Easting"),
        ),
        tag(
            "input",
            id="north",
            inputmode="decimal",
            placeholder=say("Northing"),
            aria_label=say("Northing"),
        ),
        tag("button", say("Show")),
        id="search",
    )
    key = say("Dots are boreholes. ") + (findings.hatching + "." if findings.unsupported_share else "")
    prompt = say("Click the map, or type coordinates, to see a place's values.")
    still = tag(
        "div",
        tag("img", src=charts.still_map(findings), alt=say("Intensity zones")),
        tag(
            "p",
            say("Open this file in a current browser to click the map."),
        ),
        id="still",
    )
    canvas = tag(
        "div",
        tag("div", switch, *zoom, class_="tools"),
        tag("canvas", id="map"),
        tag("div", id="legend"),
        tag("p", key, class_="note"),
    )
    aside = tag("aside", search, tag("div", tag("p", prompt), id="place", aria_live="polite"))
    heading = tag("h2", say("What is it on this plot?"))
    return tag("section", heading, still, tag("div", canvas, aside, id="explorer", hidden=""))


def write_report(findings: Findings, folder: Path) -> None:
    here = Path(__file__).parent
    about = say(
        "Method: {method}. Return period: {period}. Coordinates: {crs}.",
        method=findings.method,
        period=findings.return_period,
        crs=findings.crs,
    )
    body = joined(
        tag("h1", findings.title),
        tag("p", about, class_="note"),
        summary(findings),
        _map_section(findings),
        engineer(findings),
        tag("footer", f"smzgeo {__version__}, {datetime.date.today()}", class_="note"),
    )
    data = json.dumps(_map_data(findings), ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    style, script = ((here / name).read_text(encoding="utf-8") for name in ("report.css", "report.js"))
    (folder / "report.html").write_text(
        f'<!doctype html>\n<html lang="{findings.options.lang}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,">'
        f"{tag('title', findings.title)}<style>{style}</style></head>\n<body>{body}\n"
        f'<script type="application/json" id="data">{data}</script>\n<script>{script}</script></body></html>\n',
        encoding="utf-8",
        errors="replace",
    )
