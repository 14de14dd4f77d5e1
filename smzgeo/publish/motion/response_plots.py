"""The plots of site response: one of the site, and one for each borehole."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ...errors import listing
from ...language import Capitalised, Joined, Plural, Text, say
from ...options.flags.motion import FLAGS, UNRELIABLE
from ...response.analysis import LARGE_STRAIN
from ...response.oscillator import PERIODS
from ...sites.strong_motion.shaking import Outcome
from ...sites.strong_motion.spectra import Spectra
from ...sites.strong_motion.study import BoreholeResponse, SiteResponse
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, tidy
from .spectrum_plot import RED, SA, finish, period_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_INCREMENT = Text("Spectral increment Δlg RA")
_BETA = Text("Dynamic coefficient β")
_MOST_FAINT_LINES = 300
_IN_THE_TITLE = {*UNRELIABLE, "near_strength", "strain_biases_low"}


def _legend(axes: Axes, columns: int = 2) -> None:
    """Under the axes, since a spectrum may peak anywhere."""
    axes.legend(frameon=False, fontsize=8, ncol=columns, loc="upper center", bbox_to_anchor=(0.5, -0.15))


def _faint(axes: Axes, curves: Sequence[Array], label: str) -> None:
    """Spectra come with their PGA first, which a logarithmic axis cannot show."""
    thinned = np.array(curves[:: 1 + len(curves) // _MOST_FAINT_LINES])
    axes.plot(PERIODS, thinned[:, 1:].T, color=GREY, lw=0.5, alpha=0.45)[0].set_label(label)


def draw_spectra(axes: Axes, spectra: Spectra) -> None:
    if spectra.recorded is not None:
        label = say("band of real earthquakes, 85 %")
        axes.fill_between(PERIODS, *spectra.recorded[:, 1:], color=GREY, alpha=0.13, lw=0, label=label)
    if varied := spectra.varied:
        label = say("varied Vs: 16 to 84 %")
        axes.fill_between(PERIODS, varied.p16[1:], varied.p84[1:], color=BLUE, alpha=0.15, lw=0, label=label)
        axes.plot(PERIODS, varied.median[1:], ":", color=BLUE, label=say("varied Vs: median"))
    axes.plot(PERIODS, spectra.sa_mean[1:], color=BLUE, lw=2, label=say("mean", context="of spectra"))
    axes.plot(PERIODS, spectra.sa_envelope[1:], color=ORANGE, label=say("envelope"))
    if spectra.sa_adopted is not None:
        axes.plot(PERIODS, spectra.sa_adopted[1:], color="black", lw=2, label=say("adopted spectrum"))
    axes.plot(PERIODS, spectra.sa_design[1:], "-.", color=GREY, lw=1, label=say("for comparison: continuous"))
    axes.plot(PERIODS, spectra.sa_input[1:], "--", color=GREEN, lw=1.2, label=say("input motion"))
    axes.set_ylim(0, None)
    _legend(axes)
    period_axis(axes, PERIODS[0], PERIODS[-1], SA)


def draw_beta(axes: Axes, spectra: Spectra) -> None:
    axes.plot(PERIODS, spectra.beta_mean[1:], color=BLUE, lw=2, label=say("mean", context="of spectra"))
    axes.plot(PERIODS, spectra.beta_envelope[1:], color=ORANGE, label=say("envelope"))
    if (adopted := spectra.sa_adopted) is not None:
        axes.plot(PERIODS, adopted[1:] / adopted[0], color="black", lw=2, label=say("adopted spectrum"))
    axes.plot(PERIODS, spectra.beta_design[1:], "-.", color=GREY, lw=1, label=say("for comparison: continuous"))
    axes.set_ylim(0, None)
    _legend(axes)
    period_axis(axes, PERIODS[0], PERIODS[-1], _BETA)


def _draw_increment(axes: Axes, each: Sequence[tuple[Array, Array]], spectra: Spectra) -> None:
    _faint(axes, [np.log10(surface / rock) for surface, rock in each], "")
    axes.plot(PERIODS, np.log10(spectra.sa_mean / spectra.sa_input)[1:], color=BLUE, lw=2)
    axes.axhline(0, color=GREY, lw=0.8)
    period_axis(axes, PERIODS[0], PERIODS[-1], _INCREMENT)


def _entitle(drawn: Figure, title: str, method: Sequence[Text], cautions: Sequence[Text]) -> None:
    lines = [title, *(textwrap.fill(literal(each, 900), 150) for each in [Joined(" ", method), *cautions])]
    drawn.suptitle("\n".join(lines), color=RED if cautions else "black", fontsize=10.5)


def site(path: Path, summary: SiteResponse, responses: Sequence[BoreholeResponse]) -> None:
    with figure(13, 5.8) as drawn:
        spectra, beta, increment = drawn.subplots(1, 3)
        _faint(spectra, [each.spectra.sa_mean for each in responses], say("each borehole"))
        draw_spectra(spectra, summary.spectra)
        draw_beta(beta, summary.spectra)
        _draw_increment(increment, [(r.spectra.sa_mean, r.spectra.sa_input) for r in responses], summary.spectra)
        title = say(
            "At the surface, 5 % damping: {boreholes}, {records}",
            boreholes=Plural("{n} borehole", "{n} boreholes", n=summary.boreholes),
            records=Plural("{n} accelerogram", "{n} accelerograms", n=summary.records),
        )
        cautions = []
        if summary.unreliable:
            cautions.append(Text("Includes unreliable results: {names}", names=listing(summary.unreliable)))
        if summary.biased_low:
            cautions.append(Capitalised(FLAGS["strain_biases_low"]))
        if not summary.synthetic_met:
            cautions.append(Text("The synthetic accelerograms do not meet their target spectrum"))
        _entitle(drawn, title, summary.method, cautions)
        finish(drawn, path)


def _draw_record(axes: Axes, outcome: Outcome) -> None:
    surface = outcome.response.surface
    axes.plot(surface.times, surface.acceleration, color=BLUE, lw=0.5)
    axes.set_xlim(0, surface.duration)
    title = say("The strongest: {motion}, {pga:.3g} g", motion=literal(outcome.motion, 24), pga=outcome.pga_surface)
    tidy(axes, say("Time, s"), say("Surface acceleration, g"), title)


def _draw_strain(axes: Axes, outcomes: Sequence[Outcome], most_strained: Outcome) -> None:
    for outcome in outcomes:
        colour, width = (BLUE, 1.5) if outcome is most_strained else (GREY, 0.6)
        axes.plot(100 * outcome.response.strain, outcome.response.depth, ".-", ms=2, color=colour, lw=width)
    if most_strained.response.max_strain > LARGE_STRAIN / 2:
        axes.axvline(100 * LARGE_STRAIN, color=RED, ls="--", lw=0.8)
    axes.set(xlim=(0, None), ylim=(max(axes.get_ylim()), 0))
    tidy(axes, say("Peak shear strain, %"), say("Depth, m"))


def _draw_soil(axes: Axes, outcome: Outcome) -> None:
    """Stress-strain loops, or, from a solver that has none, the properties that it settled on."""
    response = outcome.response
    if loops := response.loops:
        axes.plot(100 * loops.strain, loops.stress, color=BLUE, lw=0.5)
        title = say("At {depth:.1f} m, under {motion}", depth=loops.depth, motion=literal(outcome.motion, 24))
        tidy(axes, say("Shear strain, %"), say("Shear stress, kPa"), title)
        return
    axes.plot(response.modulus_ratio, response.depth, ".-", color=BLUE, ms=2, label=say("Modulus ratio G/Gmax"))
    axes.plot(response.damping, response.depth, ".-", color=ORANGE, ms=2, label=say("Damping ratio"))
    axes.set(xlim=(0, 1.02), ylim=(max(axes.get_ylim()), 0))
    _legend(axes, columns=1)
    tidy(axes, "", say("Depth, m"), say("Under {motion}", motion=literal(outcome.motion, 24)))


def borehole(path: Path, response: BoreholeResponse, method: Sequence[Text]) -> None:
    outcomes = response.outcomes
    most_strained = max(outcomes, key=lambda outcome: outcome.response.max_strain)
    with figure(13, 9.4) as drawn:
        (spectra, beta, increment), (record, strain, soil) = drawn.subplots(2, 3)
        _faint(spectra, [outcome.sa_surface for outcome in outcomes], say("each record"))
        draw_spectra(spectra, response.spectra)
        draw_beta(beta, response.spectra)
        _draw_increment(increment, [(each.sa_surface, each.sa_input) for each in outcomes], response.spectra)
        _draw_record(record, max(outcomes, key=lambda outcome: outcome.pga_surface))
        _draw_strain(strain, outcomes, most_strained)
        _draw_soil(soil, most_strained)
        title = say("Borehole {id}: at the surface, 5 % damping", id=literal(response.borehole.id, 50))
        cautions = [Capitalised(FLAGS[flag]) for flag in response.flags if flag in _IN_THE_TITLE]
        _entitle(drawn, title, method, cautions)
        finish(drawn, path)
