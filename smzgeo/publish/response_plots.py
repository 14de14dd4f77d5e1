"""The plots of site response."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..language import Text, say
from ..options.flags.motion import UNRELIABLE
from ..response.equivalent_linear import STRAIN_LIMIT
from ..response.oscillator import PERIODS
from ..sites.strong_motion import Outcome
from .drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, save, tidy

_PERIOD = Text("Period, s")
_SA = Text("Spectral acceleration, g")
_INCREMENT = Text("Spectral increment Δlg RA")


def _period_axis(axes: Any, y: str, lang: str) -> None:
    axes.set(xscale="log", xlim=(PERIODS[0], PERIODS[-1]), xticks=[0.01, 0.1, 1, 10])
    axes.set_xticklabels(["0.01", "0.1", "1", "10"])
    tidy(axes, _PERIOD.get(lang), y)


def response_overview(path: Path, spectra: Array, increments: Array, lang: str) -> None:
    """All boreholes and records: rows are cases, columns periods."""
    with figure(10, 4.2) as drawn:
        for axes, values, name in zip(drawn.subplots(1, 2), (spectra, increments), (_SA, _INCREMENT)):
            axes.plot(PERIODS, values[:: 1 + len(values) // 300].T, color=GREY, lw=0.5, alpha=0.4)
            axes.plot(PERIODS, np.median(values, axis=0), color=BLUE, lw=2, label=Text("median").get(lang))
            axes.plot(PERIODS, values.max(axis=0), "--", color=ORANGE, label=Text("envelope").get(lang))
            axes.legend(frameon=False)
            _period_axis(axes, name.get(lang), lang)
        drawn.suptitle(Text("At the surface: all boreholes and records").get(lang))
        save(drawn, path)


def borehole_response(path: Path, outcomes: Sequence[Outcome], lang: str) -> None:
    with figure(10, 7) as drawn:
        (record, spectra), (strain, increment) = drawn.subplots(2, 2)
        for number, outcome in enumerate(outcomes):
            colour, response = (BLUE, ORANGE, GREEN, "#cc79a7", "#e69f00", "#56b4e9")[number % 6], outcome.response
            name = literal(outcome.motion.name, 24)
            record.plot(
                np.arange(len(response.surface)) * outcome.motion.time_step, response.surface, color=colour, lw=0.5
            )
            spectra.plot(PERIODS, outcome.sa_surface, color=colour, label=say("surface, ") + name)
            spectra.plot(PERIODS, outcome.sa_input, "--", color=colour, lw=0.9, label=say("rock, ") + name)
            increment.plot(PERIODS, np.log10(outcome.sa_surface / outcome.sa_input), color=colour)
            strain.plot(100 * response.strain, response.depth, ".-", color=colour, ms=3)
        if any(outcome.response.max_strain > STRAIN_LIMIT / 2 for outcome in outcomes):
            strain.axvline(100 * STRAIN_LIMIT, color=GREY, ls="--")
        strain.set(xlim=(0, None), ylim=(strain.get_ylim()[1], 0))
        increment.axhline(0, color=GREY, lw=0.8)
        spectra.legend(frameon=False, fontsize=7)
        tidy(record, say("Time, s"), say("Surface acceleration, g"))
        tidy(strain, say("Peak shear strain, %"), say("Depth, m"))
        _period_axis(spectra, _SA.get(lang) + " (5 %)", lang)
        _period_axis(increment, _INCREMENT.get(lang), lang)
        faults = sorted({flag for o in outcomes for flag in o.flags} & UNRELIABLE)
        caution = say(" — unreliable: ") + ", ".join(faults) if faults else ""
        title = say("Borehole ") + literal(outcomes[0].borehole.id, 50) + caution
        drawn.suptitle(title, color="#a50026" if faults else "black")
        save(drawn, path)
