"""A small chart as SVG: sharp at any size, and a hundredth of the time that matplotlib would take."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...mapping.grid import round_up
from ..findings import number
from .markup import Html, joined, tag

_WIDTH, _HEIGHT = 520, 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 500, 10, 296
_MOST_DOTS = 3000
# Each is drawn from its centre.
MARKERS = {
    "circle": "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0",
    "square": "m-2.6 -2.6h5.2v5.2h-5.2z",
    "triangle": "m0 -3.6l3.4 6.2h-6.8z",
    "diamond": "m0 -3.8l3.8 3.8l-3.8 3.8l-3.8 -3.8z",
}


class Series(NamedTuple):
    x: Array
    y: Array
    colour: str
    style: str = "circle"  # a marker, line or dashes
    label: str = ""


def _ticks(values: Array) -> tuple[Array, list[str]]:
    """Round values that span these, and their figures."""
    least, greatest = float(values.min()), float(values.max())
    step = round_up(max(greatest - least, 0.02 * abs(greatest), 1e-6) / 6)
    first = math.floor(least / step + 1e-9)
    last = max(first + 1, math.ceil(greatest / step - 1e-9))
    ticks, digits = np.arange(first, last + 1) * step, len(f"{step:.9f}".rstrip("0").partition(".")[2])
    return ticks, [number(tick, digits) for tick in ticks.tolist()]


def _decades(lg_values: Array) -> tuple[Array, list[str]]:
    powers = np.arange(math.floor(lg_values.min() + 1e-9), math.ceil(lg_values.max() - 1e-9) + 1)
    return powers, [number(10.0**power, max(0, -power)) for power in powers.tolist()]


def _drawn(series: Series, x: Array, y: Array) -> Html:
    places = [f"{across:.1f} {down:.1f}" for across, down in zip(x.tolist(), y.tolist())]
    if series.style in MARKERS:
        some = places[:: 1 + len(places) // _MOST_DOTS]
        outline = "".join(f"M{place}{MARKERS[series.style]}" for place in some)
        return tag("path", d=outline, fill=series.colour, fill_opacity=0.65)
    dashes = "6 4" if series.style == "dashes" else "none"
    return tag(
        "path", d="M" + "L".join(places), fill="none", stroke=series.colour, stroke_width=1.6, stroke_dasharray=dashes
    )


def _key(series: Series) -> Html:
    x = np.array([10.0] if series.style in MARKERS else [0.0, 20.0])
    return tag("span", tag("svg", _drawn(series, x, np.full(len(x), 6.0)), viewBox="0 0 20 12"), series.label)


def chart(
    title: str, x_title: str, y_title: str, everything: Sequence[Series], diagonal: bool = False, log_x: bool = False
) -> Html:
    """`diagonal` gives both axes one scale, and draws the line on which they are equal."""
    known = [np.isfinite(each.x) & np.isfinite(each.y) for each in everything]
    shown = [each._replace(x=each.x[keep], y=each.y[keep]) for each, keep in zip(everything, known) if keep.any()]
    if not shown:
        return Html()
    if log_x:
        shown = [each._replace(x=np.log10(each.x)) for each in shown]
    all_x, all_y = np.concatenate([each.x for each in shown]), np.concatenate([each.y for each in shown])
    if diagonal:
        all_x = all_y = np.concatenate([all_x, all_y])
    (x_ticks, x_figures), (y_ticks, y_figures) = (_decades if log_x else _ticks)(all_x), _ticks(all_y)

    def across(x: Array) -> Array:
        return np.interp(x, x_ticks[[0, -1]], [_LEFT, _RIGHT])

    def down(y: Array) -> Array:
        return np.interp(y, y_ticks[[0, -1]], [_BOTTOM, _TOP])

    rules, figures = "", []
    for figure, x in zip(x_figures, across(x_ticks).round(1).tolist()):
        rules += f"M{x} {_TOP}V{_BOTTOM}"
        figures.append(tag("text", figure, x=x, y=_BOTTOM + 16, text_anchor="middle"))
    for figure, y in zip(y_figures, down(y_ticks).round(1).tolist()):
        rules += f"M{_LEFT} {y}H{_RIGHT}"
        figures.append(tag("text", figure, x=_LEFT - 6, y=y + 4, text_anchor="end"))
    picture = tag(
        "svg",
        tag("path", d=rules, stroke="#e4e4e4"),
        tag("path", d=f"M{_LEFT} {_BOTTOM}L{_RIGHT} {_TOP}", stroke="#777") if diagonal else None,
        *figures,
        tag("text", x_title, x=(_LEFT + _RIGHT) / 2, y=_HEIGHT - 8, text_anchor="middle"),
        tag("text", y_title, transform=f"translate(13 {(_TOP + _BOTTOM) / 2})rotate(-90)", text_anchor="middle"),
        *(_drawn(each, across(each.x), down(each.y)) for each in shown),
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        aria_label=title,
    )
    return tag("figure", picture, tag("figcaption", joined(*(_key(each) for each in shown if each.label))))
