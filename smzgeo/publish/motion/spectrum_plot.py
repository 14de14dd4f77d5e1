"""The plot of the design spectra at a place, and the axes that all plots of spectra share."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ...arrays import Array
from ...language import Text, numeral
from ..drawing import BLUE, GREEN, ORANGE, figure, save, tidy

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


def design_spectra(path: Path, period: Array, curves: Mapping[Text, Array], title: Text) -> None:
    with figure(7.5, 4.6) as drawn:
        axes = drawn.subplots()
        for (label, values), colour, style in zip(curves.items(), (BLUE, ORANGE, GREEN), ("-", "--", ":")):
            axes.plot(period, values, style, color=colour, lw=2, label=str(label))
        axes.set(xlim=(0, 4), ylim=(0, None))
        axes.legend(frameon=False)
        tidy(axes, str(PERIOD), str(SA), str(title))
        finish(drawn, path)
