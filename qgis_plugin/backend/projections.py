"""Coordinate systems, through QGIS."""

from __future__ import annotations

from typing import Any

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsLineString

from smzgeo.arrays import Array
from smzgeo.errors import InputError
from smzgeo.geo.backend import LOCAL, Crs

from .gdal_calls import checked


def wkt(system: Any) -> str | None:
    return system.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED) if system.isValid() else None


def spatial_reference(text: str) -> Any:
    reference = osr.SpatialReference()
    reference.SetFromUserInput(text)
    return reference


def crs(definition: Any) -> Crs | None:
    system = definition
    if isinstance(definition, str):
        if definition.lstrip().startswith(("LOCAL_CS", "ENGCRS")):
            return LOCAL
        system = QgsCoordinateReferenceSystem("PROJ:" * definition.lstrip().startswith("+") + definition.strip())
        if not system.isValid():
            system = QgsCoordinateReferenceSystem.fromWkt(definition)
    if not (text := wkt(system)):
        return None
    with checked():
        reference = spatial_reference(text)
        kind = "geographic" if reference.IsGeographic() else "projected" if reference.IsProjected() else "local"
        # Not QGIS's bounds, which turn an area across the 180° meridian inside out.
        use = reference.GetAreaOfUse()
        unit, name = reference.GetLinearUnits(), reference.GetName()
    area = use and (use.west_lon_degree, use.south_lat_degree, use.east_lon_degree, use.north_lat_degree)
    code = "" if system.authid().startswith("USER") else system.authid()
    if name in (None, "unknown"):
        name = system.description() if system.authid() else "Custom CRS"
    return Crs(text, name, code, kind, unit, area if area and area[1] >= -90 else None)


def _moved(xy: Array, operation: Any) -> Array:
    line = QgsLineString(xy[:, 0].tolist(), xy[:, 1].tolist())
    try:
        line.transform(operation)
    except QgsCsException:  # one bad point fails them all, so find it by halves
        half = len(xy) // 2
        return np.vstack([_moved(xy[:half], operation), _moved(xy[half:], operation)]) if half else xy * np.nan
    return np.frombuffer(bytes(line.asWkb()), "<f8", offset=9).reshape(-1, 2)


def transform(context: Any, xy: Array, source: Crs, target: Crs) -> Array:
    systems = (
        QgsCoordinateReferenceSystem(c.code) if c.code else QgsCoordinateReferenceSystem.fromWkt(c.wkt)
        for c in (source, target)
    )
    operation = QgsCoordinateTransform(*systems, context)
    if not operation.isValid():
        raise InputError(f"There is no transformation from {source} to {target}.")
    moved = _moved(xy, operation) if len(xy) else xy
    return np.where(np.isfinite(moved), moved, np.nan)
