"""Spectra for the report, as a plot and as a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...language import numeral, say
from ...seismic.spectra import design_spectrum, sp14_spectrum
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, tidy
from ..findings import Table
from ..findings.words import number
from ..summary import RunSummary
from .pictures import WIDTH_INCHES, png

_PERIODS = np.linspace(0, 4, 801)
_TABULATED = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4)


class Curve(NamedTuple):
    title: str
    period: Array  # s
    sa: Array  # g


def design_curves(run: RunSummary, borehole: int, adopted: str) -> list[Curve]:
    """The adopted route's first. None where the borehole has no velocities, which both need."""
    at = {name: float(run.values[name][borehole]) for name in ("sa_short", "sa_1s", "pga_sp14", "rigidity")}
    if np.isnan(list(at.values())).any():
        return []
    routes = {
        "pga_sp14": (say("SP 14, from the site intensity"), sp14_spectrum(_PERIODS, at["pga_sp14"], at["rigidity"])),
        "pga": (say("Continuous, after Aleshin 2018"), design_spectrum(_PERIODS, at["sa_short"], at["sa_1s"])),
    }
    title, sa = routes.pop(adopted)
    ((other_title, other_sa),) = routes.values()
    return [
        Curve(say("{route}: adopted", route=title), _PERIODS, sa),
        Curve(say("{route}: cross-check", route=other_title), _PERIODS, other_sa),
    ]


def draw(curves: Sequence[Curve]) -> bytes:
    with figure(WIDTH_INCHES, 3.2, tight=False) as drawn:
        axes = drawn.add_axes((0.09, 0.14, 0.89, 0.83))
        for curve, colour, style in zip(curves, (BLUE, ORANGE, GREEN, GREY), ("-", "--", "-.", ":")):
            axes.plot(curve.period, curve.sa, style, color=colour, lw=1.8, label=curve.title)
        axes.set(xlim=(0, _PERIODS[-1]), ylim=(0, None))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda value, _: numeral(value, "g"))
        axes.legend(frameon=False, loc="upper right")
        tidy(axes, say("Period, s"), say("Spectral acceleration, g"))
        return png(drawn)


def as_table(title: str, curves: Sequence[Curve]) -> Table:
    rows = [
        [numeral(period, "g"), *(number(float(np.interp(period, each.period, each.sa)), 3) for each in curves)]
        for period in _TABULATED
    ]
    return Table.of_rows(title, [say("Period, s"), *(f"{curve.title}, g" for curve in curves)], rows, text_columns=())
