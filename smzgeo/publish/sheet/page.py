"""A page as plain data. Lengths are in mm from its top left corner, and type sizes in points."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array

MM_PER_POINT = 25.4 / 72
LINE_SPACING = 1.25


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


class Label(NamedTuple):
    """Text from the top of its box, already broken into lines that fit it in DejaVu Sans."""

    box: Box
    text: str
    size: float
    bold: bool = False
    align: str = "left"  # left, center or right
    colour: str = "#000000"


class Shape(NamedTuple):
    box: Box
    fill: str | None = None
    line: float = 0.0  # the width of its black edge
    kind: str = "rectangle"  # rectangle, hatch (a hatched rectangle), ellipse or triangle


class View(NamedTuple):
    """Which ground a frame shows."""

    frame: Box
    centre: tuple[float, float]
    scale: float  # 5000 for 1:5000

    @property
    def metres_per_mm(self) -> float:
        return self.scale / 1000

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        (x, y), half = self.centre, self.metres_per_mm / 2
        across, down = self.frame.width * half, self.frame.height * half
        return x - across, y - down, x + across, y + down

    def on_page(self, xy: Array) -> Array:
        middle = self.frame.x + self.frame.width / 2, self.frame.y + self.frame.height / 2
        return (np.asarray(xy) - self.centre) / self.metres_per_mm * [1, -1] + middle


class ScaleBar(NamedTuple):
    box: Box  # of the bar alone, with its figures above it
    metres: float


class Page(NamedTuple):
    size: tuple[float, float]
    map_name: str
    view: View
    grid_interval: float | None  # m, between the coordinates written round the frame
    scale_bar: ScaleBar
    north_arrow: Box
    shapes: list[Shape]  # the border, the legend's keys and the title block, under the labels
    labels: list[Label]
    type_scale: float = 1.0  # of the lettering on the map, which grows with the paper
    paper: str = ""
    cropped: bool = False  # the scale that was asked for leaves some of the map off the paper
