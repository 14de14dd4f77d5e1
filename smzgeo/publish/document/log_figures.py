"""Pictures of the logs: each one's column with its Vs, and the spread of Vs over a large survey."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...language import numeral, say
from ...sites.boreholes import Borehole
from ...soil.profile import Layer, Profile, logged_depth
from .. import colours
from ..drawing import BLUE, GREY, figure, literal, tidy
from .pictures import WIDTH_INCHES, png

if TYPE_CHECKING:
    from matplotlib.axes import Axes

IN_A_ROW = 5
# In lg Vs, and fixed, so that a soil has one colour in every report: soft is warm and rock is grey.
VS_COLOURS = [
    (math.log10(vs), colour)
    for vs, colour in ((100, "#d6604d"), (200, "#fdb863"), (350, "#fff3b0"), (600, "#a6d8c9"), (1000, "#8d9db6"))
]
_OPEN_ENDED_SHARE = 0.12  # of the picture's depth, drawn under the deepest boundary
_DEEPEST_SHOWN = 100.0  # m; below this the top 30 m could not be read
_MOST_SUMMARISED = 3000


class Stratum(NamedTuple):
    top: float
    bottom: float
    layer: Layer


def vs_colour(vs: float) -> str:
    return colours.colour_at(VS_COLOURS, math.log10(vs))


def depth_to_show(profiles: Sequence[Profile]) -> float:
    deepest = max(5.0, *(logged_depth(profile) for profile in profiles))
    return min(deepest * (1 + _OPEN_ENDED_SHARE), _DEEPEST_SHOWN)


def strata(profile: Profile, depth: float) -> list[Stratum]:
    """The layers that start above this depth, cut at it."""
    found, top = [], 0.0
    for layer in profile:
        if top < depth:
            found.append(Stratum(top, min(top + layer.thickness, depth), layer))
        top += layer.thickness
    return found


def draw_column(axes: Axes, left: float, width: float, log: Sequence[Stratum], level: float | None = None) -> None:
    """Downwards from depth 0, or from the elevation `level` on axes that point up."""
    from matplotlib.collections import PolyCollection

    boxes = []
    for top, bottom, _ in log:
        upper, lower = (top, bottom) if level is None else (level - top, level - bottom)
        boxes.append([(left, upper), (left + width, upper), (left + width, lower), (left, lower)])
    fills = [vs_colour(stratum.layer.vs) for stratum in log]
    lines = 0.4 if len(log) < 25 else 0
    axes.add_collection(PolyCollection(boxes, facecolors=fills, edgecolors="#333333", linewidths=lines, zorder=3))


def _draw_log(axes: Axes, left: float, borehole: Borehole, depth: float, fastest: float) -> None:
    log = strata(borehole.profile, depth)
    draw_column(axes, left, 0.2, log)
    origin = left + 0.22
    x = [origin + 0.5 * stratum.layer.vs / fastest for stratum in log]
    y = [edge for stratum in log for edge in (stratum.top, stratum.bottom)]
    axes.fill_betweenx(y, origin, np.repeat(x, 2), facecolor="#dcebf5", edgecolor=BLUE, lw=0.8)
    line_height, last_label = depth / 30, -math.inf
    for (top, bottom, layer), edge in zip(log, x):
        middle = (top + bottom) / 2
        if middle - last_label >= line_height:
            last_label = middle
            axes.text(edge + 0.015, middle, f"{layer.vs:.0f}", size=7, va="center")
        if layer.soil and len(layer.soil) <= 4 and bottom - top >= 0.8 * line_height:
            axes.text(left + 0.1, middle, literal(layer.soil), size=7, ha="center", va="center", zorder=4)
    axes.text(left, -0.015 * depth, literal(borehole.id, 16), weight="bold", va="bottom")


def log_columns(boreholes: Sequence[Borehole], depth: float, fastest: float) -> bytes:
    """One row of logs, on scales that the caller keeps the same for every row."""
    with figure(WIDTH_INCHES, 3.3, tight=False) as drawn:
        axes = drawn.add_axes((0.075, 0.02, 0.92, 0.9))
        for place, borehole in enumerate(boreholes):
            _draw_log(axes, place, borehole, depth, fastest)
        axes.set(xlim=(-0.05, IN_A_ROW), ylim=(depth, 0), xticks=[])
        tidy(axes, "", say("Depth, m"))
        axes.yaxis.set_major_formatter(lambda value, _: numeral(value, "g"))
        axes.spines["bottom"].set_visible(False)
        return png(drawn)


def vs_spread(profiles: Sequence[Profile]) -> bytes:
    """The median of Vs with depth, and the band that holds eight logs in ten.

    Last layers are extended, as for Vs30: or the logs that stop in rock would drop out, and the rest look softer.
    """
    profiles = profiles[:: 1 + len(profiles) // _MOST_SUMMARISED]
    reach = min(max(30.0, float(np.median([logged_depth(each) for each in profiles]))), _DEEPEST_SHOWN)
    depth = np.linspace(0, reach, 121)
    vs = np.empty((len(profiles), len(depth)))
    for row, profile in zip(vs, profiles):
        index = np.searchsorted(np.cumsum([layer.thickness for layer in profile]), depth, side="right")
        row[:] = np.array([layer.vs for layer in profile])[np.minimum(index, len(profile) - 1)]
    low, median, high = np.percentile(vs, [10, 50, 90], axis=0)
    with figure(WIDTH_INCHES, 3.0, tight=False) as drawn:
        axes = drawn.add_axes((0.09, 0.15, 0.6, 0.82))
        axes.fill_betweenx(depth, low, high, color=GREY, alpha=0.25, lw=0, label=say("eight logs in ten"))
        axes.plot(median, depth, color=BLUE, lw=2, label=say("median"))
        axes.set(xlim=(0, None), ylim=(reach, 0))
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1.01, 1))
        tidy(axes, say("Vs, m/s"), say("Depth, m"))
        return png(drawn)
