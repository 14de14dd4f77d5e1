"""Placing the user's own plans and parcels, which often state no CRS, on the map."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..language import Text
from .backend import LOCAL, Backend, Bounds, Crs, reproject
from .file_kinds import leads_to_network
from .names import label, split_layer
from .places import lattice
from .sources import Sources

_ALWAYS_CLAIM_DEGREES = (".geojson", ".json")


def require_offline(source: Any) -> None:
    name = source if isinstance(source, str) else getattr(source, "raster_path", None)
    if name and leads_to_network(name.partition("|")[0]):
        message = Text("{name}: is on the network, and nothing is fetched from there. Save it as a file first.")
        raise InputError(message.format(name=label(source)))


def bounds_in(bounds: Bounds, crs: Crs, target: Crs, backend: Backend) -> Bounds | None:
    """A box around these bounds in another CRS. Across the 180° meridian its longitudes run on past 180."""
    west, south, east, north = bounds
    frame = reproject(backend, lattice(np.linspace(west, east, 9), np.linspace(south, north, 9)), crs, target)
    frame = frame[np.isfinite(frame).all(axis=1)]
    if not len(frame):
        return None
    if target.kind == "geographic":
        frame = near_meridian(frame, frame[len(frame) // 2, 0])
    (west, south), (east, north) = frame.min(axis=0).tolist(), frame.max(axis=0).tolist()
    return west, south, east, north


def near_meridian(lonlat: Array, meridian: Array) -> Array:
    """The same places, with longitudes within half a turn of this one."""
    turns = np.round((lonlat[:, 0] - meridian) / 360)
    return np.column_stack([lonlat[:, 0] - 360 * turns, lonlat[:, 1]])


def _overlaps(xy: Array, crs: Crs, bounds: Bounds, map_crs: Crs, backend: Backend) -> bool:
    box = bounds_in(bounds, map_crs, crs, backend)
    return bool(box and len(xy) and ((xy.max(axis=0) >= box[:2]) & (xy.min(axis=0) <= box[2:])).all())


def crs_of(source: Any, definition: str | None, xy: Array, bounds: Bounds, map_crs: Crs, sources: Sources) -> Crs:
    """The CRS that a layer states; failing that, the survey's own. `xy` are its vertices, or a raster's corners."""
    stated = sources.stated_crs(definition, label(source))
    if stated and stated.kind == "geographic":
        is_geojson = isinstance(source, str) and split_layer(source)[0].suffix.lower() in _ALWAYS_CLAIM_DEGREES
        if (np.abs(xy) > [361, 91]).any(axis=1).all() or (is_geojson and map_crs is LOCAL):
            stated = None
    if stated and stated is not LOCAL:
        if map_crs is LOCAL:
            message = Text(
                "{name}: cannot be placed on a local site grid, being in {crs}. "
                "Give the boreholes' real CRS with {--crs}."
            )
            raise InputError(message.format(name=label(source), crs=stated))
        return sources.layer_crs(source, definition, map_crs)
    if map_crs is LOCAL:
        return LOCAL
    candidates = [sources.survey_crs or map_crs, map_crs]
    crs = next((each for each in candidates if _overlaps(xy, each, bounds, map_crs, sources.backend)), candidates[0])
    message = Text("{name}: states no coordinate system, and was taken to be in that of the survey, {crs}.")
    sources.feedback.warn(message.format(name=label(source), crs=crs))
    return crs


def why_elsewhere(xy: Array, crs: Crs, bounds: Bounds, map_crs: Crs, backend: Backend) -> Text:
    """Advice about a layer that misses the map."""
    if _overlaps(xy[:, ::-1], crs, bounds, map_crs, backend):
        return Text("Its x and y seem to be exchanged: in QGIS, run “Swap X and Y coordinates” on it.")
    return Text("Check its coordinate system.")
