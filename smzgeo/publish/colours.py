"""Colour ramps for colour-blind readers too (after ColorBrewer, and viridis), and the marks that all files share."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..mapping.grid import round_up

Stops = list[tuple[float, str]]

# Fixed, so that an intensity has one colour on every map. Warm colours start at 7, as seismic design does.
# Past 9 it turns through purple instead of darkening, so that zones differ there as much as they do at 7.
INTENSITY: Stops = [
    *((4.0, "#313695"), (5.0, "#4575b4"), (5.5, "#74add1"), (6.0, "#abd9e9"), (6.5, "#e0f3f8"), (7.0, "#ffffbf")),
    *((7.5, "#fee090"), (8.0, "#fdae61"), (8.5, "#f46d43"), (9.0, "#cf2230"), (9.5, "#a03680"), (10.0, "#8850e0")),
    *((10.5, "#3e26c8"), (11.0, "#22204f"), (12.0, "#000000")),
]
OVER_BASEMAP = 0.6  # the colours' opacity
OUTLINE, OUTLINE_MM = "#1a1a1a", 0.45  # of the whole-point zones
CASING = "#ffffffa0"  # under an outline or hatching, so that it shows on dark colours
# Doubtful ground, everywhere: lines that rise to the right at 45°.
HATCH, HATCH_MM, HATCH_SPACING_MM = "#3c3c3c", 0.12, 2.0
BLANK = "#b35900"  # of a blank that the author must fill
_RAMPS = {
    "increment": ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"],
    "uncertainty": ["#fcfbfd", "#dadaeb", "#9e9ac8", "#6a51a3", "#3f007d"],
    "chance": ["#fff7f3", "#fcc5c0", "#f768a1", "#ae017e", "#49006a"],
    "shaking": ["#ffffd4", "#fed98e", "#fe9929", "#d95f0e", "#993404"],
    "depth": ["#ffffd9", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58"],
    "soil": ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"],
}


def stops(style: str, least: float, greatest: float) -> Stops:
    """Values with their colours, for a map that spans this range."""
    if style == "intensity":
        low, high = math.floor(2 * least) / 2, math.floor(2 * greatest + 1) / 2
        return [(value, colour_at(INTENSITY, value)) for value in np.arange(low, high + 0.25, 0.5).tolist()]
    values: Array
    if style == "increment":
        high = math.ceil(max(-least, greatest, 0.1) / 0.2) * 0.2
        values = np.linspace(-high, high, 5)
    elif style in ("uncertainty", "depth"):
        values = np.arange(5) * round_up(max(greatest, 0.01) / 4)
    elif style == "chance":
        values = np.linspace(0, 1, 5)
    else:
        # A nearly flat map must not be stretched into a show of contrast.
        pad = math.sqrt(max(1.0, 1.2 * least / greatest))
        values = (np.geomspace if style == "soil" else np.linspace)(least / pad, greatest * pad, 5)
    return list(zip(values.tolist(), _RAMPS[style]))


def rgb(colour: str) -> Sequence[int]:
    return list(bytes.fromhex(colour[1:]))


def colour_at(ramp: Stops, value: float) -> str:
    channels = zip(*(rgb(colour) for _, colour in ramp))
    return "#" + "".join(f"{round(float(np.interp(value, [v for v, _ in ramp], each))):02x}" for each in channels)


def on_white(colour: str, opacity: float) -> str:
    """As a translucent colour looks on bare paper."""
    return colour_at([(0, "#ffffff"), (1, colour)], opacity)


def painted(values: Array, ramp: Stops, opacity: float = 1.0) -> Array:
    """A map as RGBA bytes, clear where it has no value."""
    levels = np.linspace(ramp[0][0], ramp[-1][0], 255)
    palette = np.zeros((256, 4), np.uint8)
    for channel, known in enumerate(zip(*(rgb(colour) for _, colour in ramp))):
        palette[1:, channel] = np.rint(np.interp(levels, [value for value, _ in ramp], known))
    palette[1:, 3] = round(255 * opacity)
    rank = ((values - np.float32(levels[0])) / np.float32(levels[1] - levels[0])).clip(0, 254) + 1.5
    return palette[np.nan_to_num(rank, copy=False).astype(np.uint8)]
