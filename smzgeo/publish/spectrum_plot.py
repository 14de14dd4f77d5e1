"""The plot of the design spectra at a place."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..arrays import Array
from ..language import Text
from .drawing import BLUE, GREEN, ORANGE, figure, save, tidy

_PERIOD = Text("Period, s")
_SA = Text("Spectral acceleration, g")


def design_spectra(path: Path, period: Array, curves: Mapping[str, Array], title: str, lang: str) -> None:
    with figure(7.5, 4.6) as drawn:
        axes = drawn.subplots()
        for (label, values), colour, style in zip(curves.items(), (BLUE, ORANGE, GREEN), ("-", "--", ":")):
            axes.plot(period, values, style, color=colour, lw=2, label=label)
        axes.set(xlim=(0, 4), ylim=(0, None))
        axes.legend(frameon=False)
        tidy(axes, _PERIOD.get(lang), _SA.get(lang), title)
        save(drawn, path)
