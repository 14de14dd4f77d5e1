"""Drawing on a matplotlib figure in mm from its top left corner.

All marks go straight to the renderer as one artist. Axes, ticks and text boxes would take most of a sheet's time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, TransformedPath

from ...arrays import Array
from .. import colours
from ..drawing import figure
from .lettering import line_height
from .page import MM_PER_POINT, Box, Label, Shape

_CIRCLE = np.column_stack([f(np.linspace(0, 2 * np.pi, 33)) for f in (np.cos, np.sin)]) / 2
_TRIANGLE = np.array([[0, -0.5], [0.5, 0.5], [-0.5, 0.5], [0, -0.5]])
_SQUARE = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]])
OUTLINES = {"ellipse": _CIRCLE, "triangle": _TRIANGLE, "rectangle": _SQUARE, "hatch": _SQUARE}
_BASELINE = 0.77  # of a line's height, from its top


@lru_cache(maxsize=2)
def _font_file(bold: bool) -> str:
    return findfont(FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal"))


def compound_of(points: Array, lengths: Array) -> Path:
    """Many lines or closed rings, whose points stand end to end, as one path."""
    codes = np.full(len(points), Path.LINETO, Path.code_type)
    codes[np.cumsum(lengths) - lengths] = Path.MOVETO
    return Path(points, codes)


def compound(lines: Sequence[Array], convert: Callable[[Array], Array] = np.asarray) -> Path:
    return compound_of(convert(np.concatenate(lines)), np.array([len(line) for line in lines]))


def outline_of(box: Box, kind: str = "rectangle") -> Path:
    return Path(OUTLINES[kind] * [box.width, box.height] + [box.x + box.width / 2, box.y + box.height / 2], closed=True)


class Pen:
    """`clip`, while it is set, is the box that marks keep within."""

    def __init__(self, renderer: Any, height: float) -> None:
        self._renderer, self._height = renderer, height
        self._dots = renderer.points_to_pixels(1 / MM_PER_POINT)  # in a mm
        self._transform = Affine2D().scale(1, -1).translate(0, height).scale(self._dots)
        self.clip: Box | None = None

    def _bounds(self, box: Box) -> Bbox:
        return Bbox(self._transform.transform([[box.x, box.bottom], [box.right, box.y]]))

    def _context(self, colour: str, line: float) -> Any:
        context = self._renderer.new_gc()
        context.set_foreground(to_rgba(colour), isRGBA=True)
        context.set_linewidth(line / MM_PER_POINT)
        context.set_joinstyle("round")
        context.set_snap(False)
        if self.clip:
            context.set_clip_rectangle(self._bounds(self.clip))
        return context

    def path(self, path: Path, line: float = 0, colour: str = "#000000", fill: str | None = None) -> None:
        face = to_rgba(fill) if fill else None
        self._renderer.draw_path(self._context(colour, line), path, self._transform, face)

    def hatch(self, inside: Path, box: Box) -> None:
        step = colours.HATCH_SPACING_MM * np.sqrt(2)
        starts = np.arange(box.x - box.height, box.right, step)
        lines = [np.array([[x, box.bottom], [x + box.height, box.y]]) for x in starts]
        for colour, width in ((colours.CASING, 3 * colours.HATCH_MM), (colours.HATCH, colours.HATCH_MM)):
            context = self._context(colour, width)
            context.set_clip_path(TransformedPath(inside, self._transform))
            self._renderer.draw_path(context, compound(lines), self._transform)

    def markers(self, places: Array, kind: str, size: float, fill: str | None, line: float, colour: str) -> None:
        if len(places):
            marker, sized = Path(OUTLINES[kind] * [1, -1], closed=True), Affine2D().scale(size * self._dots)
            face = to_rgba(fill) if fill else None
            self._renderer.draw_markers(self._context(colour, line), marker, sized, Path(places), self._transform, face)

    def shape(self, shape: Shape) -> None:
        outline = outline_of(shape.box, shape.kind)
        if shape.kind == "hatch":
            self.hatch(outline, shape.box)
        self.path(outline, shape.line, fill=shape.fill)

    def image(self, rgba: Array, box: Box) -> None:
        if self._renderer.option_scale_image():  # a PDF holds the pixels as they are
            bounds = self._bounds(box)
            stretch = Affine2D().scale(bounds.width, bounds.height)
            self._renderer.draw_image(self._context("#000000", 0), bounds.x0, bounds.y0, rgba[::-1], stretch)
            return
        # Nearest pixels of the part in view: matplotlib's own resampling goes through floats, and is slow.
        bounds, shown = self._bounds(box), Bbox.intersection(self._bounds(box), self._bounds(self.clip or box))
        if shown is None:
            return
        x, y = np.arange(round(shown.x0), round(shown.x1)), np.arange(round(shown.y0), round(shown.y1))
        height, width = rgba.shape[:2]
        columns = ((x + 0.5 - bounds.x0) / bounds.width * width).astype(int).clip(0, width - 1)
        rows = ((bounds.y1 - y - 0.5) / bounds.height * height).astype(int).clip(0, height - 1)
        if len(x) and len(y):
            pixels = np.ascontiguousarray(rgba).view(np.uint32)[rows].take(columns, axis=1).view(np.uint8)
            self._renderer.draw_image(self._context("#000000", 0), int(x[0]), int(y[0]), pixels)

    def text(
        self,
        x: float,
        baseline: float,
        text: str,
        size: float,
        bold: bool = False,
        align: str = "left",
        colour: str = "#000000",
        angle: float = 0,
    ) -> None:
        """One line, never read as a formula. `angle` is in degrees anticlockwise."""
        if not text.strip():
            return
        font, shift = FontProperties(fname=_font_file(bold), size=size), 0.0
        if align != "left":
            width = self._renderer.get_text_width_height_descent(text, font, False)[0]
            shift = width if align == "right" else width / 2
        across, up = x * self._dots, (self._height - baseline) * self._dots
        across, up = across - shift * np.cos(np.radians(angle)), up - shift * np.sin(np.radians(angle))
        if self._renderer.flipy():
            up = self._renderer.get_canvas_width_height()[1] - up
        self._renderer.draw_text(self._context(colour, 0), across, up, text, font, angle)

    def label(self, label: Label) -> None:
        box, height = label.box, line_height(label.size)
        x = {"left": box.x, "center": box.x + box.width / 2, "right": box.right}[label.align]
        for index, line in enumerate(label.text.split("\n")):
            self.text(x, box.y + (index + _BASELINE) * height, line, label.size, label.bold, label.align, label.colour)


class _Marks(Artist):
    def __init__(self, draw: Callable[[Pen], None], height: float) -> None:
        super().__init__()
        self._draw, self._height = draw, height

    def draw(self, renderer: Any) -> None:
        self._draw(Pen(renderer, self._height))


@contextmanager
def drawn(size: tuple[float, float], draw: Callable[[Pen], None]) -> Iterator[Any]:
    """A figure of this size in mm, on which `draw` makes its marks when it is saved."""
    with figure(size[0] / 25.4, size[1] / 25.4, tight=False) as page:
        page.add_artist(_Marks(draw, size[1]))
        yield page
