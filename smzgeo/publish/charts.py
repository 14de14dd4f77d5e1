"""The plots: for the report's engineer, of a design spectrum, and of site response."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..interpolate.validation import sample_variogram
from ..language import Text, say
from ..options.flags.motion import UNRELIABLE
from ..response.equivalent_linear import STRAIN_LIMIT
from ..response.oscillator import PERIODS
from ..sites.strong_motion import Outcome
from .drawing import BLUE, GREEN, GREY, ORANGE, data_url, figure, literal, save, tidy
from .findings import Findings
from .map_sheet import draw_zones

_SIZE = (4.8, 3.6)
_PERIOD = Text("Period, s")
_SA = Text("Spectral acceleration, g")
_INCREMENT = Text("Spectral increment Δlg RA")


def _dots(axes: Any, x: Array, y: Array, colour: str, **more: Any) -> None:
    axes.plot(x, y, more.pop("marker", "o"), color=colour, ms=4 if len(x) < 1000 else 1.5, alpha=0.65, mew=0, **more)


def _diagonal(axes: Any) -> None:
    ends = min(axes.get_xlim()[0], axes.get_ylim()[0]), max(axes.get_xlim()[1], axes.get_ylim()[1])
    axes.plot(ends, ends, color=GREY, lw=0.8)
    axes.set(xlim=ends, ylim=ends)


def still_map(findings: Findings) -> str:
    """For viewers that run no script, such as a mail preview."""
    with figure(6, 4.8, tight=False) as drawn:
        axes = drawn.add_axes((0, 0, 1, 1))
        draw_zones(axes, findings, 6 / 4.8)
        axes.axis("off")
        return data_url(drawn)


def methods(findings: Findings) -> str:
    values = findings.run.values
    with figure(*_SIZE) as drawn:
        axes = drawn.subplots()
        for method, colour, marker in zip(findings.run.methods, (BLUE, GREEN, ORANGE, GREY), "os^D"):
            above_osr = values[method.column] + method.reference_offset
            _dots(axes, values["rigidity"], above_osr, colour, marker=marker, label=str(method.title))
        axes.axhline(0, color=GREY, lw=0.8)
        axes.legend(frameon=False)
        tidy(axes, say("Rigidity, t/(m²·s)"), say("Points above OSR"))
        return data_url(drawn)


def accelerations(findings: Findings) -> str:
    values = findings.run.values
    with figure(*_SIZE) as drawn:
        axes = drawn.subplots()
        _dots(axes, values["pga"], values["pga_sp14"], BLUE)
        _diagonal(axes)
        tidy(axes, say("PGA by Fa, g"), say("PGA by intensity, g"))
        return data_url(drawn)


def variogram(findings: Findings) -> str:
    surface = findings.run.leading
    lags, semivariance, pairs = sample_variogram(surface.xy, surface.residuals)
    with figure(*_SIZE) as drawn:
        axes = drawn.subplots()
        if len(lags):
            scale, unit = (1000, say("km")) if lags[-1] > 3000 else (1, say("m"))
            sizes = 8 + 50 * np.sqrt(pairs / pairs.max())
            axes.scatter(lags / scale, semivariance, sizes, BLUE, label=say("pairs of boreholes"))
            if model := surface.covariance:
                reach = np.linspace(0, lags[-1], 200)
                names = [say("model")]
                if model.anisotropy > 1:
                    names = [say("model, along"), say("model, across")]
                for name, stretch, style in zip(names, (1, model.anisotropy), ("-", "--")):
                    curve = model.variance * (1 - model.shared(reach * stretch / model.range))
                    axes.plot(reach / scale, curve, style, color=ORANGE, label=name)
            axes.set(xlim=(0, None), ylim=(0, None))
            axes.legend(frameon=False, loc="lower right")
            of = "lg R" if findings.run.method.quantities[0].logarithmic else "ΔI"
            tidy(axes, say("Distance, ") + unit, say("Semivariance of ") + of)
        return data_url(drawn)


def validation(findings: Findings) -> str:
    scores = findings.validation
    with figure(*_SIZE) as drawn:
        axes = drawn.subplots()
        if scores:
            _dots(axes, scores.observed, scores.predicted, BLUE)
            _diagonal(axes)
        tidy(
            axes,
            say("ΔI in the borehole"),
            say("ΔI predicted without it"),
        )
        return data_url(drawn)


def design_spectra(path: Path, period: Array, curves: Mapping[str, Array], title: str, lang: str) -> None:
    with figure(7.5, 4.6) as drawn:
        axes = drawn.subplots()
        for (label, values), colour, style in zip(curves.items(), (BLUE, ORANGE, GREEN), ("-", "--", ":")):
            axes.plot(period, values, style, color=colour, lw=2, label=label)
        axes.set(xlim=(0, 4), ylim=(0, None))
        axes.legend(frameon=False)
        tidy(axes, _PERIOD.get(lang), _SA.get(lang), title)
        save(drawn, path)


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
