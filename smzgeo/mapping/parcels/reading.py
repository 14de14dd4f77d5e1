"""The user's parcels, in the map's CRS."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...geo.backend import Value, VectorLayer, reproject
from ...geo.geometry import wkb
from ...geo.geometry.paths import Paths
from ...geo.names import label
from ...geo.own_layers import crs_of, require_offline, why_elsewhere
from ...geo.sources import Sources, only_polygon_layer
from ...language import Plural, Text
from ..grid import Grid
from .texts import TEXT_FIELD, with_texts


class ParcelLayer(NamedTuple):
    name: str
    attributes: dict[str, list[Value]]
    geometries: list[bytes | None]  # one a parcel
    rings: Paths  # owned by their parcels
    is_outer: Array  # for each ring
    advice: Text  # if all of them miss the map


class _Outlines(NamedTuple):
    layer: VectorLayer
    rings: Paths
    is_outer: Array
    from_lines: bool


def _outlines(layer: VectorLayer, from_lines: bool) -> _Outlines:
    rings, owners, is_outer = [], [], []
    for parcel, geometry in enumerate(layer.geometries):
        found = wkb.shapes(geometry)
        closed = ([line] for line in found.lines if len(line) > 3 and (line[0] == line[-1]).all())
        for polygon in closed if from_lines else found.polygons:
            rings += polygon
            owners += [parcel] * len(polygon)
            is_outer += [True] + [False] * (len(polygon) - 1)
    return _Outlines(layer, Paths.of(rings, owners), np.array(is_outer, bool), from_lines)


def _only_outlines(source: Any, sources: Sources) -> _Outlines:
    """Closed lines serve where there are no polygons, as in a drawing."""
    layers = sources.layers("parcels", source)
    for from_lines in (False, True):
        if found := [each for layer in layers if len((each := _outlines(layer, from_lines)).is_outer)]:
            break
    only_polygon_layer([each.layer.name for each in found], source)
    return found[0]


def _without_other_shapes(outlines: _Outlines, source: Any, sources: Sources) -> _Outlines:
    """Points and open lines are no parcels. A feature with no geometry at all keeps its row."""
    layer, rings = outlines.layer, outlines.rings
    others = set(range(len(layer.geometries))).difference(rings.owners.tolist())
    shapes = {index: found for index in others if any(found := wkb.shapes(layer.geometries[index]))}
    if not shapes:
        return outlines
    layer = with_texts(layer, rings.chosen(outlines.is_outer))
    texts = layer.attributes.get(TEXT_FIELD)
    if count := sum(bool(found.lines or not (texts and texts[index])) for index, found in shapes.items()):
        sources.feedback.warn(
            Plural(
                "{name}: {n} point or line is not a parcel's outline, and was left out.",
                "{name}: {n} points or lines are not parcels' outlines, and were left out.",
                n=count,
                name=label(source),
            )
        )
    kept = [index for index in range(len(layer.geometries)) if index not in shapes]
    attributes = {name: [values[index] for index in kept] for name, values in layer.attributes.items()}
    layer = layer._replace(attributes=attributes, geometries=[layer.geometries[index] for index in kept])
    return outlines._replace(layer=layer, rings=rings._replace(owners=np.searchsorted(kept, rings.owners)))


def _as_wkb(rings: Paths, is_outer: Array, count: int) -> list[bytes | None]:
    parcels: list[list[wkb.Polygon]] = [[] for _ in range(count)]
    for ring, parcel, begins_polygon in zip(rings.split(), rings.owners.tolist(), is_outer.tolist()):
        if begins_polygon:
            parcels[parcel].append([])
        parcels[parcel][-1].append(ring)
    return [wkb.multipolygon(polygons) if polygons else None for polygons in parcels]


def read_parcels(source: Any, grid: Grid, sources: Sources) -> ParcelLayer:
    require_offline(source)
    layer, rings, is_outer, from_lines = _without_other_shapes(_only_outlines(source, sources), source, sources)
    corners = np.array([np.nanmin(rings.xy, axis=0), np.nanmax(rings.xy, axis=0)])
    crs = crs_of(source, layer.crs, corners, grid.bounds, grid.crs, sources)
    advice = why_elsewhere(corners, crs, grid.bounds, grid.crs, sources.backend)
    rings = rings._replace(xy=reproject(sources.backend, rings.xy, crs, grid.crs))
    nowhere = rings.owners[rings.path_of_vertex[~np.isfinite(rings.xy).all(axis=1)]]
    placed = ~np.isin(rings.owners, nowhere)
    rings, is_outer = rings.chosen(placed), is_outer[placed]
    as_given = crs == grid.crs and not from_lines
    geometries = layer.geometries if as_given else _as_wkb(rings, is_outer, len(layer.geometries))
    return ParcelLayer(label(source), layer.attributes, geometries, rings, is_outer, advice)
