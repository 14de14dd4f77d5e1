"""The zones as polygons: zones.gpkg cell by cell, and classes.gpkg and doubtful.gpkg with smooth edges."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .findings import Findings
from .outlines import area, multipolygon_wkb


def write_zones(findings: Findings, folder: Path) -> None:
    run, zones = findings.run, findings.zones
    outlines = run.zone_outlines()
    columns: dict[str, Any] = {
        "zone": [findings.zone_label(zone) for zone in zones],
        "intensity_min": np.array([zone.least for zone in zones]),
        "intensity_max": np.array([zone.greatest for zone in zones]),
        "area_m2": np.array([zone.area for zone in zones]),
        **{name: np.array([zone.typical[name] for zone in zones]) for name in zones[0].typical},
    }
    run.backend.write_features(folder / "zones.gpkg", "zones", [outlines[z.code] for z in zones], columns, run.grid.crs)


def write_classes(findings: Findings, folder: Path) -> None:
    zones, run = findings.classes, findings.run
    points = np.array([zone.points for zone in zones], np.int32)
    columns: dict[str, Any] = {
        "intensity_class": points,
        "intensity_min": points - 0.5,
        "intensity_max": points + 0.5,
        "area_m2": np.array([sum(map(area, zone.polygons)) for zone in zones]),
    }
    shapes = [multipolygon_wkb(zone.polygons) for zone in zones]
    run.backend.write_features(folder / "classes.gpkg", "classes", shapes, columns, run.grid.crs)


def write_doubtful(findings: Findings, folder: Path) -> None:
    if polygons := findings.doubtful:
        run, columns = findings.run, {"area_m2": np.array([sum(map(area, polygons))])}
        shapes = [multipolygon_wkb(polygons)]
        run.backend.write_features(folder / "doubtful.gpkg", "doubtful", shapes, columns, run.grid.crs)
