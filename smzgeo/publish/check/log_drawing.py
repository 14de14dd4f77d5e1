"""One log as a small SVG: Vs across, depth down. It needs no plotting library, which QGIS may lack."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...language import numeral, say
from ..report.markup import Html, tag

_WIDTH, _HEIGHT = 210, 230
_LEFT, _TOP, _RIGHT, _BOTTOM = 38, 34, 194, 222


class Band(NamedTuple):
    """A layer as it was understood."""

    top: float
    bottom: float  # inf if it is open-ended
    vs: float | None
    density: float | None
    soil: str
    row: int
    mark: str  # "problem", "doubt", "estimated" or ""


class Scale(NamedTuple):
    depth: float
    vs: float


def _round_up(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 1.6, 2, 3, 4, 6, 8, 10) if step * power >= value)


def reach(bands: Sequence[Band]) -> Scale:
    last = bands[-1]
    depth = last.bottom if last.bottom < math.inf else 1.15 * last.top
    return Scale(max(depth, 32.0), max(400.0, *(band.vs or 0 for band in bands)))


def shared_scale(logs: Sequence[Sequence[Band]]) -> Scale:
    """One that holds two logs in three, so that they can be compared at a glance."""
    reaches = [reach(bands) for bands in logs if bands] or [Scale(32.0, 400.0)]
    depths, speeds = (sorted(values) for values in zip(*reaches))
    at = math.ceil(0.66 * len(reaches)) - 1
    return Scale(_round_up(depths[at]), _round_up(speeds[at]))


def _axes(scale: Scale) -> list[Html]:
    parts = [tag("text", say("Vs, m/s"), x=(_LEFT + _RIGHT) // 2, y=11, class_="mid")]
    parts.append(tag("text", say("m", context="metres"), x=_LEFT - 18, y=_TOP - 14, class_="end"))
    for share in (0, 0.5, 1):
        x = round(_LEFT + share * (_RIGHT - _LEFT))
        parts.append(tag("path", d=f"M{x} {_TOP}V{_BOTTOM}", class_="grid"))
        parts.append(tag("text", numeral(share * scale.vs, "g"), x=x, y=_TOP - 6, class_="mid"))
    for share in (0, 0.25, 0.5, 0.75, 1):
        y = round(_TOP + share * (_BOTTOM - _TOP))
        parts.append(tag("path", d=f"M{_LEFT} {y}H{_RIGHT}", class_="grid"))
        parts.append(tag("text", numeral(share * scale.depth, "g"), x=_LEFT - 5, y=y + 4, class_="end"))
    return parts


def draw(bands: Sequence[Band], usual: Scale, title: str) -> Html:
    needed = reach(bands)
    scale = Scale(*(shared if own <= shared else _round_up(own) for own, shared in zip(needed, usual)))

    def x_of(vs: float) -> float:
        return round(_LEFT + vs / scale.vs * (_RIGHT - _LEFT), 1)

    def y_of(depth: float) -> float:
        return round(_TOP + min(1.0, depth / scale.depth) * (_BOTTOM - _TOP), 1)

    fills: dict[str, str] = {}
    line, is_joined = "", False
    for band in bands:
        top, bottom, right = y_of(band.top), y_of(band.bottom), x_of(band.vs or scale.vs)
        shown = max(bottom, top + 2) if band.mark in ("problem", "doubt") else bottom
        fills[band.mark] = fills.get(band.mark, "") + f"M{_LEFT} {top}H{right}V{shown}H{_LEFT}Z"
        if band.vs:
            line += f"H{right}V{bottom}" if is_joined else f"M{right} {top}V{bottom}"
        is_joined = bool(band.vs)
    parts = [tag("path", d=path, class_=f"band {mark}".strip()) for mark, path in fills.items()]
    parts += [*_axes(scale), tag("path", d=line, class_="vs")]
    last = bands[-1]
    if last.vs and last.bottom < 30:
        parts.append(tag("path", d=f"M{x_of(last.vs)} {y_of(last.bottom)}V{y_of(30)}", class_="vs extended"))
    return tag("svg", tag("title", title), *parts, viewBox=f"0 0 {_WIDTH} {_HEIGHT}", role="img")
