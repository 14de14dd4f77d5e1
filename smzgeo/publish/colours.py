"""Colour ramps for colour-blind readers too (most after ColorBrewer), and the marks that all files share."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..mapping.grid import round_up

Stops = list[tuple[float, str]]

# On every ramp, worse is darker.
# This one is fixed, so that an intensity has one colour on every map. Warm colours start at 7, as seismic design does.
# Past 9 it turns through purple as it darkens, so that zones differ there as much as they do at 7.
INTENSITY: Stops = [
    *((4.0, "#fafdff"), (5.0, "#e8f3ff"), (6.0, "#ccf0f4"), (6.5, "#dcecc0"), (7.0, "#f3e290"), (7.5, "#f8bb5a")),
    *((8.0, "#f08f26"), (8.5, "#e8622e"), (9.0, "#cf2230"), (9.5, "#a13d7a"), (10.0, "#5f20c8"), (10.5, "#1f2890")),
    *((11.0, "#181838"), (12.0, "#000000")),
]
OVER_BASEMAP = 0.6  # the colours' opacity
OUTLINE, OUTLINE_MM = "#1a1a1a", 0.45  # of the whole-point zones
CASING = "#ffffffa0"  # under an outline or hatching, so that it shows on dark colours
# Doubtful ground, everywhere: lines that rise to the right at 45°.
HATCH, HATCH_MM, HATCH_SPACING_MM = "#3c3c3c", 0.12, 2.0
BLANK = "#b35900"  # of a blank that the author must fill
_RAMPS = {
    "increment": ["#eaf4fc", "#cde6bd", "#f5c469", "#dd6b38", "#8c1a2c"],
    "uncertainty": ["#fcfbfd", "#dadaeb", "#9e9ac8", "#6a51a3", "#3f007d"],
    "chance": ["#fff7f3", "#fcc5c0", "#f768a1", "#ae017e", "#49006a"],
    "shaking": ["#ffffd4", "#fed98e", "#fe9929", "#d95f0e", "#993404"],
    "depth": ["#ffffd9", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58"],
    "soil": ["#5e2368", "#b03a5b", "#e9834a", "#f9c978", "#fff6d5"],
    "classes": ["#fff6d5", "#f9c978", "#e9834a", "#b03a5b", "#5e2368"],
}


def stops(style: str, least: float, greatest: float) -> Stops:
    """Values with their colours, for a map that spans this range."""
    if style == "intensity":
        low, high = math.floor(2 * least) / 2, math.floor(2 * greatest + 1) / 2
        return [(value, colour_at(INTENSITY, value)) for value in np.arange(low, high + 0.25, 0.5).tolist()]
    if style == "classes":  # by their numbers, from 1 to `greatest`
        ramp = list(zip(np.linspace(1, greatest, 5).tolist(), _RAMPS[style]))
        return [(number, colour_at(ramp, number)) for number in range(1, round(greatest) + 1)]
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
