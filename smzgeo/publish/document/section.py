"""A section through the site, which shows the relief of the rock under it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...arrays import Array
from ...language import numeral, say
from ...sites.boreholes import Borehole
from ...soil.profile import logged_depth, resonant_column
from ..drawing import GREY, ORANGE, figure, literal, tidy
from ..summary import RunSummary
from .log_figures import VS_COLOURS, depth_to_show, draw_column, strata, vs_colour
from .pictures import WIDTH_INCHES, png

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLACES = 14  # along the line, each for one borehole at most
_CORRIDOR = 0.18  # how far off the line a borehole may lie, as a share of the survey's length
_DIRECTIONS = 18
_ROCK = "#c9d1de"


class Section(NamedTuple):
    boreholes: list[Borehole]
    along: Array  # m from the first borehole
    offset: float  # m: the farthest that a borehole lies off the line
    xy: Array
    rock_depth: Array  # m; where `reaches_rock` is false, the rock lies deeper than this
    reaches_rock: Array
    has_elevations: bool


def _rock(borehole: Borehole) -> tuple[float, bool]:
    column = resonant_column(borehole.profile)
    if column.base.is_rock and not column.base_assumed:
        return column.depth, True
    return logged_depth(borehole.profile), False


def _on_line(along: Array, across: Array, found_rock: Array) -> list[int]:
    """Those near the line, the ones that found rock first, and no two so close that their columns would overlap."""
    length = max(float(np.ptp(along)), float(np.ptp(across)), 1.0)
    near = np.flatnonzero(np.abs(across) <= _CORRIDOR * length)
    handicap = np.where(found_rock[near], 0, _CORRIDOR * length / 3)
    chosen: list[int] = []
    for index in near[np.argsort(np.abs(across[near]) + handicap, kind="stable")][:300].tolist():
        if all(abs(along[index] - along[other]) >= length / _PLACES for other in chosen):
            chosen.append(index)
    return sorted(chosen, key=lambda index: along[index])


def choose_section(run: RunSummary) -> Section | None:
    """Through the governing borehole, in the direction that shows most boreholes and most relief."""
    logged = np.array([index for index, borehole in enumerate(run.boreholes) if borehole.profile], int)
    if len(logged) < 2:
        return None
    xy = run.xy[logged]
    offsets = xy - xy[np.argmax(np.nan_to_num(run.values["intensity"][logged]))]
    found_rock = np.array([run.boreholes[index].profile[-1].is_rock for index in logged])
    best, best_score = None, 0.0
    for angle in np.linspace(0, math.pi, _DIRECTIONS, endpoint=False):
        along, across = offsets @ [math.cos(angle), math.sin(angle)], offsets @ [-math.sin(angle), math.cos(angle)]
        chosen = _on_line(along, across, found_rock)
        boreholes = [run.boreholes[logged[index]] for index in chosen]
        depth, reached = map(np.array, zip(*map(_rock, boreholes)))
        score = (len(chosen) - 1) * (1 + np.ptp(np.minimum(depth, 100)))
        if score > best_score:
            elevations = all("elevation" in borehole.given for borehole in boreholes)
            distance, offset = along[chosen] - along[chosen[0]], float(np.abs(across[chosen]).max())
            best, best_score = Section(boreholes, distance, offset, xy[chosen], depth, reached, elevations), score
    return best


def _draw_ground(axes: Axes, section: Section) -> None:
    along, reached = section.along, section.reaches_rock
    surface = np.array([each.given["elevation"] if section.has_elevations else 0.0 for each in section.boreholes])
    depth = depth_to_show([each.profile for each in section.boreholes])
    floor, width = surface.min() - depth, along[-1] / 45
    rock = np.maximum(surface - section.rock_depth, floor)
    axes.fill_between(along, surface, floor, color="#f7f3ea", lw=0)
    for index in np.flatnonzero(reached[:-1] & reached[1:]):  # rock is drawn only between logs that found it
        pair = slice(index, index + 2)
        axes.fill_between(along[pair], rock[pair], floor, color=_ROCK, lw=0)
        axes.plot(along[pair], rock[pair], color="black", lw=1.4, zorder=4)
    axes.plot(along, surface, color="#6b4f2a", lw=1)
    for borehole, place, level, top, found in zip(section.boreholes, along, surface, rock, reached):
        draw_column(axes, place - width / 2, width, strata(borehole.profile, level - floor), level)
        axes.annotate(
            literal(borehole.id, 7), (place, level), (0, 3), textcoords="offset points", ha="center", size=7.5
        )
        axes.plot(place, top, "o" if found else "v", color="black", ms=3.5 if found else 5, zorder=5, clip_on=False)
    axes.set(xlim=(-2 * width, along[-1] + 2 * width), ylim=(floor, surface.max() + 0.07 * (surface.max() - floor)))
    sign = 1 if section.has_elevations else -1
    axes.yaxis.set_major_formatter(lambda value, _: numeral(sign * value + 0.0, "g"))
    axes.xaxis.set_major_formatter(lambda value, _: numeral(value, "g"))
    tidy(axes, say("Distance along the section, m"), say("Elevation, m") if section.has_elevations else say("Depth, m"))


def _draw_plan(axes: Axes, section: Section, run: RunSummary) -> None:
    axes.plot(*run.xy[:: 1 + len(run.xy) // 2000].T, ".", color=GREY, ms=2.5)
    axes.plot(*section.xy.T, ".-", color=ORANGE, ms=4, lw=1)
    start = section.xy[0]
    axes.annotate(literal(section.boreholes[0].id, 7), start, (0, 3), textcoords="offset points", ha="center", size=7)
    axes.set(xticks=[], yticks=[])
    axes.margins(0.15)
    axes.set_aspect("equal", "datalim")
    axes.set_title(say("In plan"), size=8)


def draw_section(section: Section, run: RunSummary) -> bytes:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    with figure(WIDTH_INCHES, 3.9, tight=False) as drawn:
        _draw_ground(drawn.add_axes((0.085, 0.12, 0.71, 0.86)), section)
        _draw_plan(drawn.add_axes((0.815, 0.67, 0.175, 0.27)), section, run)
        speeds = [round(10**lg_vs) for lg_vs, _ in VS_COLOURS]
        keys = [Patch(fc=vs_colour(vs), ec="#333333", lw=0.4, label=say("Vs {vs} m/s", vs=vs)) for vs in speeds]
        marks = []
        if section.reaches_rock.any():
            marks.append(Line2D([], [], color="black", marker="o", ms=3.5, label=say("top of rock")))
        if not section.reaches_rock.all():
            marks.append(Line2D([], [], color="black", marker="v", ls="", ms=5, label=say("rock is deeper")))
        drawn.legend(handles=[*keys, *marks], loc="upper left", bbox_to_anchor=(0.8, 0.63), frameon=False, fontsize=7.5)
        return png(drawn)
