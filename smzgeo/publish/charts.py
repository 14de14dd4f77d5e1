"""The plots: for the report's engineer, of a design spectrum, and of site response."""

from __future__ import annotations

import base64
from typing import Any

import numpy as np

from ..arrays import Array
from ..interpolate.validation import sample_variogram
from ..language import say
from .drawing import BLUE, GREEN, GREY, ORANGE, data_url, figure, tidy
from .findings import Findings
from .sheet.files import map_figure

_SIZE = (4.8, 3.6)


def _dots(axes: Any, x: Array, y: Array, colour: str, **more: Any) -> None:
    axes.plot(x, y, more.pop("marker", "o"), color=colour, ms=4 if len(x) < 1000 else 1.5, alpha=0.65, mew=0, **more)


def _diagonal(axes: Any) -> None:
    ends = min(axes.get_xlim()[0], axes.get_ylim()[0]), max(axes.get_xlim()[1], axes.get_ylim()[1])
    axes.plot(ends, ends, color=GREY, lw=0.8)
    axes.set(xlim=ends, ylim=ends)


def still_map(findings: Findings) -> str:
    """For viewers that run no script, such as a mail preview."""
    return "data:image/jpeg;base64," + base64.b64encode(map_figure(findings, findings.main_map)).decode()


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
