"""The plot of the design spectra at a place, and the axes that all plots of spectra share."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ...language import Text, numeral, say
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, save, tidy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PERIOD = Text("Period, s")
SA = Text("Spectral acceleration, g")
RED = "#a50026"
_PERIOD_TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10)


def period_axis(axes: Axes, shortest: float, longest: float, quantity: Text) -> None:
    axes.set(xscale="log", xlim=(shortest, longest))
    axes.set_xticks([tick for tick in _PERIOD_TICKS if shortest <= tick <= longest])
    tidy(axes, str(PERIOD), str(quantity))


def finish(drawn: Figure, path: Path) -> None:
    """Saved, with every tick in the language's own numerals."""
    from matplotlib.ticker import FuncFormatter, NullFormatter

    for axes in drawn.axes:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(
                FuncFormatter(lambda value, _: numeral(round(value, 10) + 0, "g").replace("-", "−"))
            )
            axis.set_minor_formatter(NullFormatter())
    save(drawn, path)


def draw_design(axes: Axes, period: Array, adopted: Array, others: Mapping[Text, Array]) -> None:
    axes.plot(period, adopted, color=BLUE, lw=2.6, label=say("Adopted spectrum"), zorder=3)
    known = {label: values for label, values in others.items() if np.isfinite(values).all()}
    for (label, values), colour, style in zip(known.items(), (ORANGE, GREEN, GREY), ("--", ":", "-.")):
        axes.plot(period, values, style, color=colour, lw=1.2, label=str(label))
    axes.set(xlim=(0, 4), ylim=(0, None))
    axes.legend(frameon=False, loc="upper right")


def design_spectra(path: Path, period: Array, adopted: Array, others: Mapping[Text, Array], title: Text) -> None:
    with figure(7.5, 4.6) as drawn:
        axes = drawn.subplots()
        draw_design(axes, period, adopted, others)
        tidy(axes, str(PERIOD), str(SA), textwrap.fill(literal(title, 400), 85))
        finish(drawn, path)
