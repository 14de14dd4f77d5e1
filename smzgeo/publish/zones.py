"""The zones as polygons: zones.gpkg cell by cell, and the classes and the doubtful ground with smooth edges."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..options.columns import LOAD_COLUMNS
from .findings import Findings, places
from .findings.classes import Zoning
from .findings.table import taken
from .outlines import area, multipolygon_wkb


def write_zones(findings: Findings, folder: Path) -> None:
    run, outlines = findings.run, findings.run.zone_outlines()
    # The load's fields go last, where they move none that a script counts on.
    listed = sorted(places.zones(findings).columns, key=lambda column: column.name in LOAD_COLUMNS)
    columns = {column.name: column.values for column in listed}
    shapes = [outlines[zone.code] for zone in findings.zones]
    run.backend.write_features(folder / "zones.gpkg", "zones", shapes, columns, run.grid.crs)


def _write_zoning(findings: Findings, zoning: Zoning, path: Path, own: Mapping[str, Any]) -> None:
    """A class that is too small to show on the thinned map has no outline, and is left out."""
    drawn = np.flatnonzero([bool(zone.polygons) for zone in zoning.zones])
    if not len(drawn):
        return
    areas = np.array([sum(map(area, zone.polygons)) for zone in zoning.zones])
    of_load = zoning.loads.fields()
    columns = {zoning.field: of_load[zoning.field], **own, "area_m2": areas, **of_load}
    columns = {name: taken(values, drawn.tolist()) for name, values in columns.items()}
    shapes = [multipolygon_wkb(zoning.zones[index].polygons) for index in drawn]
    findings.run.backend.write_features(path, path.stem, shapes, columns, findings.run.grid.crs)


def write_classes(findings: Findings, folder: Path) -> None:
    points = findings.whole_points.loads.intensity_class
    bounds = {"intensity_min": points - 0.5, "intensity_max": points + 0.5}
    _write_zoning(findings, findings.whole_points, folder / "classes.gpkg", bounds)


def write_site_classes(findings: Findings, folder: Path) -> None:
    zoning = findings.site_classes
    _write_zoning(findings, zoning, folder / "site_classes.gpkg", {"vs30": zoning.loads.vs30})


def write_doubtful(findings: Findings, folder: Path) -> None:
    if polygons := findings.doubtful:
        run, columns = findings.run, {"area_m2": np.array([sum(map(area, polygons))])}
        shapes = [multipolygon_wkb(polygons)]
        run.backend.write_features(folder / "doubtful.gpkg", "doubtful", shapes, columns, run.grid.crs)
