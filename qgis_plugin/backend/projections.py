"""Coordinate systems, through GDAL's osr."""

from __future__ import annotations

import re
import threading
from functools import lru_cache
from typing import Any

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from smzgeo.arrays import Array
from smzgeo.geo import refusals
from smzgeo.geo.backend import LOCAL, UNNAMED, Crs
from smzgeo.geo.names import readable

from .gdal_calls import checked

_SURE_MATCH = 90  # per cent
_FILE_OR_ADDRESS = re.compile(r"(?i)\s*(https?:|[/\\.]|[a-z]:[/\\])")  # GDAL would open these


def wkt_of_layer(system: Any) -> str | None:
    """Of a CRS that QGIS has made already."""
    return system.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED) if system.isValid() else None


def wkt_of_reference(reference: Any) -> str | None:
    return readable(reference.ExportToWkt(["FORMAT=WKT2_2018"])) if reference else None


def spatial_reference(text: str) -> Any:
    reference = osr.SpatialReference()
    if reference.SetFromUserInput(text):
        raise RuntimeError(text)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def crs(definition: Any) -> Crs | None:
    text = definition if isinstance(definition, str) else wkt_of_layer(definition)
    if not text or _FILE_OR_ADDRESS.match(text):
        return None
    try:
        with checked():
            return _described(text.strip().removeprefix("PROJ:"))
    except RuntimeError:
        return None


def _registered(reference: Any) -> Any:
    """A .prj file carries no code and no area of use; its registered twin has both."""
    if str(wkt_of_reference(reference)).startswith("BOUNDCRS"):
        return None
    return next((twin for twin, confidence in reference.FindMatches() if confidence >= _SURE_MATCH), None)


def _proj_text(reference: Any) -> str:
    try:
        with checked():
            return readable(reference.ExportToProj4())
    except RuntimeError:
        return ""


@lru_cache(maxsize=64)
def _described(text: str) -> Crs:
    reference = spatial_reference(text)
    if reference.IsCompound():
        reference.StripVertical()
    if not (reference.IsGeographic() or reference.IsProjected()):
        return LOCAL
    code = ""
    if twin := _registered(reference):
        code = f"{twin.GetAuthorityName(None)}:{twin.GetAuthorityCode(None)}"
        reference = spatial_reference(code)
    use, name = reference.GetAreaOfUse(), readable(reference.GetName() or "unknown")
    area = use and (use.west_lon_degree, use.south_lat_degree, use.east_lon_degree, use.north_lat_degree)
    return Crs(
        wkt=str(wkt_of_reference(reference)),
        name=UNNAMED if name == "unknown" else name,
        code=code,
        kind="geographic" if reference.IsGeographic() else "projected",
        metres_per_unit=reference.GetLinearUnits(),
        area=area if area and area[1] >= -90 else None,
        ellipsoid=(reference.GetSemiMajor(), reference.GetSemiMinor()),
        proj=_proj_text(reference),
    )


def _inverse(pipeline: str) -> str:
    """Its steps in reverse order, each turned round."""
    steps = [step.split() for step in pipeline.replace("+proj=pipeline", "").split("+step") if step.strip()]
    turned = ([term for term in step if term != "+inv"] if "+inv" in step else ["+inv", *step] for step in steps[::-1])
    return "+proj=pipeline " + " ".join("+step " + " ".join(step) for step in turned)


def _moved(xy: Array, operation: Any) -> Array:
    try:
        with checked():
            return np.array(operation.TransformPoints(xy.tolist()))[:, :2]
    except RuntimeError:  # one bad point fails them all, so find it by halves
        half = len(xy) // 2
        return np.vstack([_moved(xy[:half], operation), _moved(xy[half:], operation)]) if half else xy * np.nan


class Transformations:
    """`context` holds the datum transformations chosen in the project, as PROJ pipelines by pairs of codes."""

    def __init__(self, context: Any) -> None:
        chosen = {tuple(codes): pipeline for codes, pipeline in context.coordinateOperations().items() if pipeline}
        self._chosen = {**{codes[::-1]: _inverse(pipeline) for codes, pipeline in chosen.items()}, **chosen}
        self._made: dict[tuple[int, Crs, Crs, bool], Any] = {}

    def _make(self, source: Crs, target: Crs, may_guess: bool) -> Any:
        options = osr.CoordinateTransformationOptions()
        if pipeline := self._chosen.get((source.code, target.code)):
            options.SetOperation(pipeline)
            return osr.CreateCoordinateTransformation(None, None, options)  # the pipeline is east first already
        if not may_guess:
            options.SetBallparkAllowed(False)
        return osr.CreateCoordinateTransformation(*(spatial_reference(each.wkt) for each in (source, target)), options)

    def _operation(self, source: Crs, target: Crs, may_guess: bool) -> Any:
        key = threading.get_ident(), source, target, may_guess
        if key not in self._made:
            try:
                with checked():
                    self._made[key] = self._make(source, target, may_guess)
            except RuntimeError:
                self._made[key] = None
        return self._made[key]

    def knows_shift(self, source: Crs, target: Crs) -> bool:
        return self._operation(source, target, may_guess=False) is not None

    def apply(self, xy: Array, source: Crs, target: Crs) -> Array:
        operation = self._operation(source, target, may_guess=True)
        if operation is None:
            raise refusals.no_transformation(source, target)
        moved = np.full((len(xy), 2), np.nan)
        if (real := np.isfinite(xy).all(axis=1)).any():
            moved[real] = _moved(xy[real], operation)
        return np.where(np.isfinite(moved), moved, np.nan)
