"""The plot of a set of synthetic accelerograms against its target, rule by rule."""

from __future__ import annotations

import textwrap
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...language import Capitalised, Text, numeral, say
from ...response.synthesis import acceptance
from ...response.synthesis.acceptance import CHECKED_PERIODS, worst_by_rule
from ...response.synthesis.matching import integral
from ...response.synthesis.record_set import RecordSet
from ...response.synthesis.target import LONGEST_PERIOD, SHORTEST_PERIOD
from ...response.waves import GRAVITY
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, tidy
from .spectrum_plot import RED, SA, finish, period_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _draw_spectra(spectra: Axes, ratios: Axes, made: RecordSet) -> None:
    target, records = made.target(CHECKED_PERIODS), np.array([record.spectrum for record in made.records])
    for axes, curves, averaged in ((spectra, records, ~made.is_vertical), (ratios, made.ratios, slice(None))):
        axes.plot(CHECKED_PERIODS, curves.T, color=GREY, lw=0.5)[0].set_label(say("each record"))
        mean = curves[averaged].mean(axis=0)
        axes.plot(CHECKED_PERIODS, mean, color=BLUE, lw=1.6, label=say("mean", context="of spectra"))
    spectra.plot(CHECKED_PERIODS, target, "--", color=ORANGE, label=say("target", context="spectrum"))
    if made.vertical_ratio:
        spectra.plot(CHECKED_PERIODS, made.vertical_ratio * target, "--", color=GREEN, label=say("vertical target"))
    spectra.set_ylim(0, None)
    spectra.legend(frameon=False)
    period_axis(spectra, SHORTEST_PERIOD, LONGEST_PERIOD, SA)

    of_record = ratios.axhline(acceptance.RECORD_LOW.limit, color="black", ls="--", lw=0.9)
    of_mean = ratios.axhline(acceptance.MEAN_LOW.limit, color=BLUE, ls=":", lw=1.2)
    ratios.axhline(acceptance.RECORD_HIGH.limit, color="black", ls="--", lw=0.9)
    ratios.axhline(acceptance.MEAN_HIGH.limit, color=BLUE, ls=":", lw=1.2)
    labels = [say("limits for a record"), say("limits for the mean")]
    ratios.legend([of_record, of_mean], labels, frameon=False, loc="upper right", bbox_to_anchor=(1, 0.92))
    period_axis(ratios, SHORTEST_PERIOD, LONGEST_PERIOD, Text("Spectrum over the target"))


def _draw_series(acceleration: Axes, displacement: Axes, made: RecordSet) -> None:
    first = made.records[0].motion
    acceleration.plot(first.times, first.acceleration, color=BLUE, lw=0.5)
    tidy(acceleration, say("Time, s"), say("Acceleration, g"), first.name)
    for motion, _ in made.records:
        displacement.plot(motion.times, 100 * GRAVITY * integral(integral(motion.acceleration)), color=GREY, lw=0.6)
    displacement.lines[0].set(color=BLUE, lw=1.2, zorder=3)
    tidy(displacement, say("Time, s"), say("Displacement, cm"))


def _draw_rules(axes: Axes, made: RecordSet) -> None:
    axes.axis("off")
    axes.set_title(say("The rules, each with its worst value"), fontsize=10, loc="left")
    verdicts = worst_by_rule(made.verdicts)
    for row, verdict in enumerate(verdicts):
        rule, height = verdict.rule, 0.97 - row / len(verdicts)
        write = partial(axes.text, color="black" if verdict.met else RED, va="top", transform=axes.transAxes)
        limit = f"{'≥' if rule.is_least else '≤'} {numeral(rule.limit, 'g')}"
        write(0, height, "✓" if verdict.met else "✗", fontsize=13)
        write(0.08, height, textwrap.fill(str(Capitalised(rule.meaning)), 42))
        write(0.08, height - 0.06, f"{numeral(verdict.value, '.3f')}   ({limit})", weight="bold")


def fit(path: Path, made: RecordSet, target: Text) -> None:
    with figure(13, 7) as drawn:
        grid = drawn.add_gridspec(2, 3, width_ratios=(1, 1, 0.72))
        _draw_spectra(drawn.add_subplot(grid[0, 0]), drawn.add_subplot(grid[0, 1]), made)
        _draw_series(drawn.add_subplot(grid[1, 0]), drawn.add_subplot(grid[1, 1]), made)
        _draw_rules(drawn.add_subplot(grid[:, 2]), made)
        verdict = say("Synthetic accelerograms, 5 % damping: every rule is met")
        if not made.met:
            verdict = say("The synthetic accelerograms do not meet their target spectrum")
        drawn.suptitle(f"{verdict}\n{textwrap.fill(literal(target, 400), 150)}", color="black" if made.met else RED)
        finish(drawn, path)
