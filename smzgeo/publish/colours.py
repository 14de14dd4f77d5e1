"""Colour ramps, all safe for colour-blind readers (ColorBrewer's, and viridis)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..mapping.grid import round_up

Stops = list[tuple[float, str]]

# Fixed, so that an intensity has one colour on every map. Warm colours start at 7, as seismic design does.
INTENSITY: Stops = [
    *((4.0, "#313695"), (5.0, "#4575b4"), (5.5, "#74add1"), (6.0, "#abd9e9"), (6.5, "#e0f3f8"), (7.0, "#ffffbf")),
    *((7.5, "#fee090"), (8.0, "#fdae61"), (8.5, "#f46d43"), (9.0, "#d73027"), (9.5, "#b2123f"), (10.0, "#8e0152")),
    *((10.5, "#5e0a6b"), (11.0, "#2d004b"), (12.0, "#0d0018")),
]
_RAMPS = {
    "increment": ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"],
    "uncertainty": ["#fcfbfd", "#dadaeb", "#9e9ac8", "#6a51a3", "#3f007d"],
    "chance": ["#fff7f3", "#fcc5c0", "#f768a1", "#ae017e", "#49006a"],
    "shaking": ["#ffffd4", "#fed98e", "#fe9929", "#d95f0e", "#993404"],
    "soil": ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"],
}


def stops(style: str, least: float, greatest: float) -> Stops:
    """Values with their colours, for a map that spans this range."""
    if style == "intensity":
        low, high = math.floor(2 * least) / 2, math.floor(2 * greatest + 1) / 2
        return [(value, colour_at(INTENSITY, value)) for value in np.arange(low, high + 0.25, 0.5).tolist()]
    values: Any
    if style == "increment":
        high = math.ceil(max(-least, greatest, 0.1) / 0.2) * 0.2
        values = np.linspace(-high, high, 5)
    elif style in ("uncertainty", "chance"):
        values = np.arange(5) * (round_up(max(greatest, 0.01) / 4) if style == "uncertainty" else 0.25)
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
