"""The user's own layers on a map's face: the base map under its colours, and the parcels over them."""

from __future__ import annotations

import numpy as np

from ...mapping.basemap import Linework, Picture
from ..findings import Findings
from . import legend
from .lettering import line_height, one_line, text_width
from .page import Page
from .pen import Pen, compound, compound_of
from .placing import Room, label_angles

_PICTURE_PIXELS_PER_MM, _LINE_PIXELS_PER_MM = 7, 10
_MOST_PIXELS = 4000  # along a picture's longer side
_MOST_NAMES = 200


def base_layers(findings: Findings, page: Page) -> list[Picture | Linework]:
    side = max(page.view.frame.width, page.view.frame.height)
    pixels = min(_MOST_PIXELS, round(side * _PICTURE_PIXELS_PER_MM))
    return findings.basemap(page.view.extent, pixels, round(side * _LINE_PIXELS_PER_MM))


def draw_basemap(pen: Pen, findings: Findings, page: Page) -> None:
    """Polygons are left unfilled: they may be blocks or whole districts, and grey would falsify the colours."""
    view = page.view
    for layer in base_layers(findings, page):
        if isinstance(layer, Picture):
            pen.image(layer.rgba, view.frame)
            continue
        if layer.polygons:
            pen.path(compound([ring for polygon in layer.polygons for ring in polygon], view.on_page), 0.16, "#111111")
        if layer.lines:
            pen.path(compound(layer.lines, view.on_page), 0.25, "#000000")
        pen.markers(view.on_page(layer.points), "ellipse", 0.5, "#333333", 0, "#333333")


def draw_parcels(pen: Pen, findings: Findings, page: Page) -> None:
    if findings.run.parcels is not None and legend.shows_parcels(findings, page.view):
        rings = findings.run.parcels.rings(page.view.metres_per_mm / _LINE_PIXELS_PER_MM).touching(page.view.extent)
        pen.path(compound_of(page.view.on_page(rings.xy), rings.counts), legend.PARCEL_MM, legend.PARCEL)


def draw_names(pen: Pen, findings: Findings, page: Page, room: Room) -> None:
    """The base map's own labels, where the map's have left room. A layer with very many has none drawn."""
    size = 6 * page.type_scale
    for layer in base_layers(findings, page):
        if isinstance(layer, Picture) or not 0 < len(layer.labels) <= 5 * _MOST_NAMES:
            continue
        places, drawn = page.view.on_page(np.array([(label.x, label.y) for label in layer.labels])), 0
        for label, place, angle in zip(layer.labels, places, label_angles(layer).tolist()):
            text, height = one_line(label.text, 40), line_height(size)
            upward = -np.array([np.sin(np.radians(angle)), np.cos(np.radians(angle))])
            x, y = place + 0.5 * height * upward  # beside its line or point, not struck through
            if drawn < _MOST_NAMES and room.claim_along(x, y, text_width(text, size), height, angle):
                x, y = place + 0.25 * height * upward
                pen.text(x, y, text, size, align="center", colour="#222222", angle=angle)
                drawn += 1
