"""A vector layer as the lines, polygons, points and labels of a part of the map."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Array
from ...formats.dxf import hidden_layers
from ...geo.backend import Bounds, VectorLayer, reproject
from ...geo.geometry import wkb
from ...geo.geometry.paths import Paths, clipped_lines, clipped_rings
from ...geo.names import label
from ...geo.own_layers import bounds_in, crs_of, near_meridian
from ...geo.sources import Sources
from ..grid import Grid

_NAME_FIELD = re.compile(
    r"name(_ru|:ru)?|label|text|street|название|наименование|имя|подпись|улица|(addr:)?housenumber"
)
_DRAWING_FIELDS = {"Layer", "EntityHandle", "Text"}  # of a DXF, as GDAL reads it


class Label(NamedTuple):
    x: float
    y: float
    text: str


class Linework(NamedTuple):
    name: str
    lines: list[Array]
    polygons: list[wkb.Polygon]
    points: Array
    labels: list[Label]


def _label_field(layer: VectorLayer) -> str | None:
    named = (name for name in layer.attributes if _NAME_FIELD.fullmatch(name.casefold()))
    return next((name for name in named if any(layer.attributes[name])), None)


class VectorPlan:
    """Kept in the layer's own CRS, and cut to size there: a layer of the whole country has no place in the map's."""

    def __init__(self, layer: VectorLayer, source: Any, grid: Grid, sources: Sources, path: Path | None) -> None:
        self.sublayer, self.name = layer.name, layer.name or label(source)
        self._map_crs, self._backend = grid.crs, sources.backend
        self._is_drawing = set(layer.attributes) >= _DRAWING_FIELDS
        is_file = self._is_drawing and path and path.suffix.lower() == ".dxf" and path.is_file()
        self.hidden = hidden_layers(path) if path and is_file else []
        self.label_field = _label_field(layer)
        self._texts = layer.attributes[self.label_field] if self.label_field else []
        self._gather(layer)
        xy = np.vstack([self._rings.xy, self._lines.xy, self._points.xy])
        xy = xy[np.isfinite(xy).all(axis=1)]
        self.corners = np.array([xy.min(axis=0), xy.max(axis=0)]) if len(xy) else xy
        self.crs = crs_of(source, layer.crs, self.corners, grid.bounds, grid.crs, sources) if len(xy) else grid.crs

    def _gather(self, layer: VectorLayer) -> None:
        """Lines and points are owned by their features, and rings by their polygons."""
        on_paper = layer.attributes.get("PaperSpace") if self._is_drawing else None  # a drawing's frame and title
        hidden = {name.casefold() for name in self.hidden}
        is_hidden = [str(name).casefold() in hidden for name in layer.attributes["Layer"]] if hidden else None
        points, lines, rings = [], [], []
        point_features, line_features, ring_polygons = [], [], []
        self._polygon_features: list[int] = []
        for feature, geometry in enumerate(layer.geometries):
            is_left_out = (on_paper and on_paper[feature]) or (is_hidden and is_hidden[feature])
            found = wkb.shapes(None if is_left_out else geometry)
            points += found.points
            point_features += [feature] * len(found.points)
            lines += found.lines
            line_features += [feature] * len(found.lines)
            for polygon in found.polygons:
                rings += polygon
                ring_polygons += [len(self._polygon_features)] * len(polygon)
                self._polygon_features.append(feature)
        self._lines, self._rings = Paths.of(lines, line_features), Paths.of(rings, ring_polygons)
        self._points = Paths(
            np.reshape(points, (-1, 2)), np.ones(len(points), np.intp), np.array(point_features, np.intp)
        )

    @property
    def kinds(self) -> list[str]:
        held = {"polygon": self._rings, "line": self._lines, "point": self._points}
        return [kind for kind, paths in held.items() if len(paths.counts)]

    def _on_map(self, paths: Paths, own_bounds: Bounds, clip: Any) -> Paths:
        if self.crs.kind == "geographic" and max(-own_bounds[0], own_bounds[2]) > 180:
            paths = paths._replace(xy=near_meridian(paths.xy, (own_bounds[0] + own_bounds[2]) / 2))
        paths = clip(paths, own_bounds)
        if len(paths.xy):
            paths = paths._replace(xy=reproject(self._backend, paths.xy, self.crs, self._map_crs))
        return paths

    def _text(self, feature: int) -> str:
        text = self._texts[feature] if self._texts else None
        if text is None:
            return ""
        if self._is_drawing:  # which spells out the letters that its code page lacks
            text = re.sub(r"\\U\+((?![dD][89a-fA-F])[0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), str(text))
        return " ".join(str(text).split())

    def _labels(self, points: Paths, lines: Paths, rings: Paths) -> list[Label]:
        labels = [Label(x, y, self._text(feature)) for (x, y), feature in zip(points.xy.tolist(), points.owners)]
        if self._texts and not self._is_drawing:  # there, a hatch's text is the name of its pattern
            low, high = lines.boxes()
            longest = {self._text(lines.owners[line]): line for line in np.argsort(np.hypot(*(high - low).T))}
            paths = lines.split()
            for text, line in longest.items():  # a street comes in many pieces, and is named once
                middle = (len(paths[line]) - 1) // 2
                x, y = paths[line][middle : middle + 2].mean(axis=0).tolist()
                labels.append(Label(x, y, text))
            polygons, outer = np.unique(rings.owners, return_index=True)
            for polygon, centre in zip(polygons, np.mean(rings.boxes(), axis=0)[outer].tolist()):
                labels.append(Label(centre[0], centre[1], self._text(self._polygon_features[polygon])))
        return [each for each in labels if each.text]

    def within(self, bounds: Bounds, pixels: int) -> Linework | None:
        west, south, east, north = bounds
        pixel = max(east - west, north - south) / pixels
        rim = 3 * pixel  # so that the edges made by clipping lie out of sight
        wider = west - rim, south - rim, east + rim, north + rim
        if (own := bounds_in(wider, self._map_crs, self.crs, self._backend)) is None:
            return None
        points = self._on_map(self._points, own, Paths.touching).touching(bounds)
        lines = clipped_lines(self._on_map(self._lines, own, clipped_lines), wider).thinned(pixel / 2)
        rings = clipped_rings(self._on_map(self._rings, own, clipped_rings), wider).thinned(pixel / 2)
        if not any(len(each.xy) for each in (points, lines, rings)):
            return None
        rings = rings.chosen(rings.counts > 3)
        polygons: dict[int, wkb.Polygon] = {}
        for ring, polygon in zip(rings.split(), rings.owners.tolist()):
            polygons.setdefault(polygon, []).append(ring)
        is_mark = np.array([not (self._is_drawing and self._text(feature)) for feature in points.owners], bool)
        labels = self._labels(points, lines, rings)
        return Linework(self.name, lines.split(), list(polygons.values()), points.xy[is_mark], labels)
