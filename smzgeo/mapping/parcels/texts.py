"""A drawing's texts are features of their own. Each belongs to the outline that it stands in."""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...geo.backend import VectorLayer
from ...geo.geometry import wkb
from ...geo.geometry.paths import Paths
from .labels import CADASTRAL_NUMBER, as_text

TEXT_FIELD = "Text"  # as GDAL names it


def _within(ring: Array, xy: Array) -> Array:
    (x1, y1), (x2, y2), (x, y) = ring.T, np.roll(ring, 1, axis=0).T, xy.T[:, :, None]
    crosses = ((y1 > y) != (y2 > y)) & (((x - x1) * (y2 - y1) < (y - y1) * (x2 - x1)) == (y2 > y1))
    return np.asarray(crosses.sum(axis=1) % 2 == 1)


def with_texts(layer: VectorLayer, outer: Paths) -> VectorLayer:
    """A text goes to the smallest outline around it, so not to that of the whole block."""
    texts = list(layer.attributes.get(TEXT_FIELD, ()))
    found = [(wkb.shapes(geometry).points, as_text(text)) for geometry, text in zip(layer.geometries, texts) if text]
    placed = sorted((*points[0], text) for points, text in found if len(points) == 1)
    if not placed:
        return layer
    xy, is_free = np.array([each[:2] for each in placed]), np.ones(len(placed), bool)
    eastings = xy[:, 0].copy()
    for ring, parcel in sorted(zip(outer.split(), outer.owners), key=lambda each: np.ptp(each[0], axis=0).prod()):
        (west, south), (east, north) = ring.min(axis=0), ring.max(axis=0)
        near = np.arange(*np.searchsorted(eastings, [west, east]))
        near = near[is_free[near] & (xy[near, 1] >= south) & (xy[near, 1] <= north)]
        inside = near[_within(ring, xy[near])]
        is_free[inside] = False
        words = [placed[index][2] for index in inside]
        if words and not texts[parcel]:
            texts[parcel] = "; ".join(list(filter(CADASTRAL_NUMBER.match, words)) or words)
    return layer._replace(attributes={**layer.attributes, TEXT_FIELD: texts})
