"""All that the page's script needs, as JSON. Places are in metres east and south of the grid's top left corner."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...language import say
from ...options.maps import MAPS
from .. import colours
from ..findings import Findings, design
from ..outlines import Polygon
from .overlays import basemap, coordinate_systems, origin, parcels
from .packing import Json, packed_lines, packed_loads, packed_points, packed_texts, packed_values
from .phrases import phrases

_MOST_MAP_BYTES = 6_000_000


def _layers(findings: Findings) -> dict[str, Json]:
    """How to name, round and colour each map. Those without stops are not offered in the switch."""
    run = findings.run
    layers: dict[str, Json] = {
        name: {
            "title": findings.map_title(name),
            "digits": MAPS[name].digits,
            "stops": findings.stops(name),
            "note": str(run.map_notes.get(name, "")),
            "isComparison": MAPS[name].is_comparison,
            "names": run.code.classes if name == "site_class" else None,
        }
        for name in findings.maps
    }
    if findings.has_intensity:
        layers["osr_intensity"] = {"title": say("Regional intensity (OSR), points"), "digits": 2}
        if run.method.reference_offset:  # otherwise this is ΔI itself
            title, stops = say("Above the regional intensity, points"), findings.stops("above_osr")
            layers["above_osr"] = {"title": title, "digits": 2, "stops": stops}
    return layers


def _maps(findings: Findings) -> Json:
    """Thinned until they are small enough."""
    preview, grid, layers = findings.run.preview, findings.run.grid, _layers(findings)
    for thinning in range(1, 100):
        for name, layer in layers.items():
            layer.update(packed_values(preview.maps[name][::thinning, ::thinning], layer["digits"]))
        if sum(len(layer["data"]) for layer in layers.values()) <= _MOST_MAP_BYTES:
            break
    rows, columns = preview.maps[findings.main_map][::thinning, ::thinning].shape
    cells = {"cell": grid.resolution, "stride": preview.stride * thinning, "rows": rows, "columns": columns}
    cells.update(thinning=thinning, loadColumns=preview.shape[1])  # the loads are not thinned
    extent = {"left": grid.left, "top": grid.top, "width": grid.width, "height": grid.height}
    return {"grid": {**cells, **extent}, "layers": layers, "main": findings.main_map}


def _outline(findings: Findings, polygons: Sequence[Polygon]) -> Json:
    rings = [ring for polygon in polygons for ring in polygon]
    return packed_lines(rings, origin(findings), findings.run.grid.resolution / 50)


def _zones(findings: Findings) -> list[Json]:
    return [
        {
            "label": zone.label,
            "outline": _outline(findings, zone.polygons),
            "labels": np.column_stack([(zone.label_points - origin(findings)) * [1, -1], zone.label_room])
            .round(1)
            .tolist(),
        }
        for zone in findings.classes
    ]


def _boreholes(findings: Findings) -> Json:
    run, name = findings.run, findings.main_map
    values = np.where(run.mapped, findings.at_boreholes(name), np.nan)
    return {
        "names": packed_texts(borehole.id[:30] for borehole in run.boreholes),
        "places": packed_points(run.xy, origin(findings), 0.1),
        "values": packed_values(values, MAPS[name].digits + 1),
        "governing": findings.governing,
    }


def _design(findings: Findings) -> Json | None:
    run = findings.run
    if (of_cells := run.preview_loads()) is None:
        return None
    return {
        "byIntensity": findings.by_intensity,
        "classes": run.code.classes,
        "periods": design.PRINTED_PERIODS[design.PRINTED_PERIODS <= 3].tolist(),
        "note": say("The whole site has this one load.") if findings.single_site else "",
        "cells": packed_loads(of_cells),
        "parcels": packed_loads(run.parcels.loads) if run.parcels else None,
    }


def page_data(findings: Findings) -> Json:
    left, top = origin(findings)
    return {
        **_maps(findings),
        "bands": [
            {"least": band.least, "label": band.label, "colour": band.colour}
            for band in findings.bands
            if findings.has_intensity
        ],
        "zones": _zones(findings),
        "doubtful": _outline(findings, findings.doubtful),
        "boreholes": _boreholes(findings),
        "suggested": [[each.x - left, top - each.y, each.rank] for each in findings.run.suggestions],
        "design": _design(findings),
        "marks": {
            "opacity": findings.opacity,
            "outline": colours.OUTLINE,
            "casing": colours.CASING,
            "hatch": colours.HATCH,
        },
        "basemap": basemap(findings),
        "parcels": parcels(findings),
        "systems": coordinate_systems(findings),
        "words": phrases(findings),
    }
