"""The report's plots."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from ...interpolate.validation import sample_variogram
from ...language import say
from ...sites.strong_motion.study import SiteResponse
from ..drawing import BLUE, GREEN, GREY, ORANGE
from ..findings import Findings
from ..findings.comparisons import over_average_soil
from .markup import Html
from .svg import MARKERS, Series, chart

_PALE_BLUE = "#a9c8e4"


def methods(findings: Findings) -> Html:
    looks = zip(cycle((BLUE, GREEN, ORANGE, GREY)), cycle(MARKERS))
    rigidity = findings.run.values["rigidity"]
    series = [
        Series(rigidity, increments, colour, marker, str(method.title))
        for (method, increments), (colour, marker) in zip(over_average_soil(findings).items(), looks)
    ]
    return chart(say("Increments against rigidity"), say("Rigidity, t/(m²·s)"), say("ΔI over average soil"), series)


def variogram(findings: Findings) -> Html:
    quantity, surface = next(pair for pair in findings.run.surfaces.items() if pair[1] is findings.run.leading)
    lags, semivariance, _ = sample_variogram(surface.xy, surface.residuals)
    if not len(lags):
        return Html()
    metres, x_title = (1000, say("Distance, km")) if lags[-1] > 3000 else (1, say("Distance, m"))
    series = [Series(lags / metres, semivariance, BLUE, label=say("pairs of boreholes"))]
    if model := surface.covariance:
        reach = np.linspace(0, lags[-1], 100)
        curves = [(say("model"), 1.0, "line")]
        if model.anisotropy > 1:
            curves = [(say("model, along"), 1.0, "line"), (say("model, across"), model.anisotropy, "dashes")]
        for label, stretch, style in curves:
            curve = model.variance * (1 - model.shared(reach * stretch / model.range))
            series.append(Series(reach / metres, curve, ORANGE, style, label))
    origin = Series(np.zeros(1), np.zeros(1), "none")
    title = f"{quantity.title} (lg)" if quantity.logarithmic else quantity.title
    return chart(say("Variogram"), x_title, say("Semivariance: {quantity}", quantity=title), [*series, origin])


def validation(findings: Findings) -> Html:
    if not (scores := findings.validation):
        return Html()
    dots = [Series(scores.observed, scores.predicted, BLUE)]
    return chart(say("Validation"), say("ΔI in the borehole"), say("ΔI predicted without it"), dots, diagonal=True)


def frequencies(findings: Findings) -> Html:
    series = []
    for is_bound, colour, marker, label in (
        (False, BLUE, "circle", say("the log reaches rock")),
        (True, ORANGE, "triangle", say("an upper bound")),
    ):
        pairs = [pair for pair in findings.run.f0_pairs if pair.is_upper_bound == is_bound]
        measured, computed = np.array([pair.measured for pair in pairs]), np.array([pair.computed for pair in pairs])
        series.append(Series(measured, computed, colour, marker, label))
    return chart(say("Fundamental frequency"), say("Measured f0, Hz"), say("Computed f0, Hz"), series, diagonal=True)


def response_spectra(response: SiteResponse) -> Html:
    spectra, periods = response.spectra, response.periods[1:]
    series = [
        Series(periods, spectra.sa_mean[1:], BLUE, "line", say("mean", context="of spectra")),
        Series(periods, spectra.sa_envelope[1:], ORANGE, "line", say("envelope")),
        Series(periods, spectra.sa_design[1:], GREY, "dashes", say("for comparison: continuous")),
        Series(periods, spectra.sa_input[1:], GREEN, "dashes", say("input motion")),
    ]
    if spectra.sa_adopted is not None:
        series.insert(0, Series(periods, spectra.sa_adopted[1:], "#000000", "line", say("adopted spectrum")))
    if (band := spectra.recorded) is not None:
        series.append(Series(periods, band[0, 1:], _PALE_BLUE, "line", say("band of real earthquakes, 85 %")))
        series.append(Series(periods, band[1, 1:], _PALE_BLUE, "line"))
    if varied := spectra.varied:
        series.append(Series(periods, varied.p16[1:], BLUE, "dashes", say("varied Vs: 16 to 84 %")))
        series.append(Series(periods, varied.p84[1:], BLUE, "dashes"))
    return chart(say("Response to accelerograms"), say("Period, s"), say("Sa, g"), series, log_x=True)
