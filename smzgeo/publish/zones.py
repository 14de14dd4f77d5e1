"""The zones as polygons: zones.gpkg cell by cell, and classes.gpkg and doubtful.gpkg with smooth edges."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .findings import Findings, places
from .outlines import area, multipolygon_wkb


def write_zones(findings: Findings, folder: Path) -> None:
    run, outlines = findings.run, findings.run.zone_outlines()
    columns = {column.name: column.values for column in places.zones(findings).columns}
    shapes = [outlines[zone.code] for zone in findings.zones]
    run.backend.write_features(folder / "zones.gpkg", "zones", shapes, columns, run.grid.crs)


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
