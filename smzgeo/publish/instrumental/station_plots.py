"""The plots of H/V and of spectral ratios."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ...language import Joined, Plural, Text, numeral, say
from ...recordings.curves import Curve
from ...recordings.hv import Analysis
from ...recordings.ratios import BANDS, HEADLINE, PERIODS, mean_and_scatter
from ...recordings.series import envelopes
from ...stations.increments import ComparedStation, Comparison
from ...stations.resonance import Measurement
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, save, tidy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_RED = "#a50026"
_COLOURS = (BLUE, ORANGE, GREEN, "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31")
_MOST_CURVES = 150
_CRITERIA = {
    "cycles_in_window": Text("cycles in a window"),
    "cycles_in_all": Text("cycles in all"),
    "curve_scatter": Text("scatter near f0"),
    "trough_below": Text("trough below f0"),
    "trough_above": Text("trough above f0"),
    "amplitude": Text("amplitude A0"),
    "peak_shift": Text("shift of the peak"),
    "f0_scatter": Text("scatter of f0, Hz"),
    "a0_scatter": Text("scatter of A0"),
}


def _local_numbers(*axes: Axes) -> None:
    for axis in (axis for each in axes for axis in (each.xaxis, each.yaxis)):
        axis.set_major_formatter(lambda value, _: numeral(round(float(value), 9) + 0.0, "g").replace("-", "−"))


def _logarithmic(axes: Axes, values: Array) -> None:
    ticks = np.outer(10.0 ** np.arange(-2, 3), [1, 2, 5]).ravel()
    axes.set_xscale("log")
    axes.set_xticks(ticks[(ticks >= 0.999 * values[0]) & (ticks <= 1.001 * values[-1])])
    axes.set_xticks([], minor=True)
    axes.set_xlim(values[0], values[-1])


def _verdict_in_words(analysis: Analysis) -> Text:
    if not analysis.peak:
        return Text("no clear peak")
    words = [Text("f0 = {f0:.3g} Hz; A0 = {a0:.1f}", f0=analysis.peak.frequency, a0=analysis.peak.amplitude)]
    words.append(Text("reliable curve") if analysis.is_reliable else Text("unreliable curve"))
    words.append(Text("clear peak") if analysis.is_clear else Text("unclear peak"))
    return Joined("; ", words)


def _draw_record(axes: Axes, measured: Measurement) -> None:
    """The three components on one scale, over the windows that were kept and dropped."""
    outlines = {letter: envelopes(each.series) for letter, each in measured.recording.components.items()}
    first = min(component.series.stretches[0].start for component in measured.recording.components.values())
    swings = [part.greatest - part.least for parts in outlines.values() for part in parts]
    scale = 1.5 * np.percentile(np.concatenate([np.ones(1), *swings]), 99) or 1.0
    for row, parts in enumerate(outlines.values()):
        for times, least, greatest in parts:
            half = np.minimum(0.48, (greatest - least) / 2 / scale)  # drift is left out, as it is from the windows
            axes.fill_between((times - first) / 60, -row - half, -row + half, color="#333333", lw=0.3, zorder=3)
    kept = measured.analysis.kept
    for chosen, colour, name in ((kept, BLUE, Text("window kept")), (~kept, ORANGE, Text("window dropped"))):
        spans = [((start - first) / 60, measured.seconds / 60) for start in measured.starts[chosen]]
        edge = 0.8 if len(kept) < _MOST_CURVES else 0
        axes.broken_barh(spans, (-2.5, 3), facecolor=colour, alpha=0.22, edgecolor="white", lw=edge, label=str(name))
    tidy(axes, say("Time, min"), "")
    _local_numbers(axes)
    axes.grid(False)
    axes.set(ylim=(-2.5, 0.5), xlim=(0, None), yticks=[0, -1, -2])
    axes.set_yticklabels(list(outlines))
    axes.legend(frameon=False, ncol=2, loc="lower right", bbox_to_anchor=(1, 0.97), borderaxespad=0)


def _draw_curve(axes: Axes, measured: Measurement) -> None:
    analysis = measured.analysis
    frequencies, median, sigma_ln = analysis.curve
    for chosen, colour in ((~analysis.kept, ORANGE), (analysis.kept, GREY)):
        shown = measured.windows[chosen][:: 1 + len(measured.windows) // _MOST_CURVES]
        # One broken line is drawn far faster than many lines.
        x, y = np.tile(np.append(frequencies, np.nan), len(shown)), np.pad(shown, ((0, 0), (0, 1))).ravel()
        axes.plot(x, y, color=colour, lw=0.5, alpha=0.45)
    count = Plural("median of {n} window", "median of {n} windows", n=int(analysis.kept.sum()))
    axes.plot(frequencies, median, color=BLUE, lw=2.2, label=str(count))
    axes.plot(frequencies, median * np.exp(sigma_ln), "--", color=BLUE, lw=1, label="± σ")
    axes.plot(frequencies, median / np.exp(sigma_ln), "--", color=BLUE, lw=1)
    if analysis.peak:
        axes.plot(*analysis.peak, "o", color="black", mfc="white", mew=1.5, label="f0")
    if analysis.other_peaks:
        axes.plot(*np.transpose(analysis.other_peaks), "v", color="black", ms=5, label=say("other peaks"))
    for low, high in ((frequencies[0], measured.band[0]), (measured.band[1], frequencies[-1])):
        if high > 1.01 * low:
            axes.axvspan(low, high, color="#000000", alpha=0.07, lw=0)
    tidy(axes, say("Frequency, Hz"), "H/V")
    _logarithmic(axes, frequencies)
    _local_numbers(axes)
    axes.set_ylim(0, max(3.0, 1.25 * (median * np.exp(np.minimum(sigma_ln, 0.7))).max()))
    axes.legend(frameon=False, loc="upper right" if np.argmax(median) < len(median) / 2 else "upper left")


def _write_criteria(drawn: Figure, analysis: Analysis) -> None:
    if not (analysis.peak and analysis.verdict):
        drawn.text(0.7, 0.55, say("The curve has no peak\nthat stands out in the band."), va="top")
        return
    headings = {
        "cycles_in_window": Text("Reliable if all three hold"),
        "trough_below": Text("Clear if five of six hold"),
    }
    height = 0.6
    for name, criterion in analysis.verdict.criteria.items():
        if name in headings:
            drawn.text(0.69, height - 0.015, str(headings[name]), weight="bold")
            height -= 0.06
        colour, mark = ("black", "✓") if criterion.passed else (_RED, "✗")
        value = numeral(float(criterion.value), ".0f" if criterion.value >= 100 else ".3g")
        comparison = f"{value}  ({'>' if criterion.is_floor else '<'} {numeral(float(criterion.limit), '.3g')})"
        drawn.text(0.69, height, f"{mark} {_CRITERIA[name]}", color=colour)
        drawn.text(0.985, height, comparison, color=colour, ha="right")
        height -= 0.045


def station_hv(path: Path, name: str, measured: Measurement) -> None:
    with figure(10, 6, tight=False) as drawn:
        _draw_record(drawn.add_axes((0.06, 0.72, 0.925, 0.19)), measured)
        _draw_curve(drawn.add_axes((0.06, 0.08, 0.6, 0.55)), measured)
        _write_criteria(drawn, measured.analysis)
        title = say("Station {id}: {cause}", id=literal(name, 40), cause=_verdict_in_words(measured.analysis))
        drawn.text(0.06, 0.955, title, size=11, weight="bold")
        save(drawn, path)


def _draw_each(axes: Axes, lines: Mapping[str, tuple[Array, Array]]) -> None:
    """In colours with a legend if they are few, and otherwise in grey."""
    is_few = len(lines) <= len(_COLOURS)
    for number, (name, (x, y)) in list(enumerate(lines.items()))[:: 1 + len(lines) // (2 * _MOST_CURVES)]:
        colour, width = (_COLOURS[number], 1.4) if is_few else (GREY, 0.5)
        axes.plot(x, y, color=colour, lw=width, label=" " + literal(name, 24))  # a leading _ would hide it
    if is_few:
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def hv_overview(path: Path, analyses: Mapping[str, Analysis]) -> None:
    curves: Sequence[Curve] = [analysis.curve for analysis in analyses.values()]
    with figure(9, 4.6) as drawn:
        axes = drawn.subplots()
        _draw_each(axes, {name: (curve.frequencies, curve.median) for name, curve in zip(analyses, curves)})
        for analysis in analyses.values():
            if analysis.peak:
                axes.plot(*analysis.peak, "o", color="black", ms=4, mfc="black" if analysis.is_sound else "white")
        tidy(axes, say("Frequency, Hz"), "H/V", say("H/V at every station. A filled dot is a reliable, clear peak."))
        _logarithmic(axes, max((curve.frequencies for curve in curves), key=len))
        _local_numbers(axes)
        axes.set_ylim(0, None)
        save(drawn, path)


def _ratio_axes(axes: Axes, title: str) -> None:
    axes.axhline(0, color=GREY, lw=0.8)
    tidy(axes, say("Period, s"), say("Spectral increment Δlg RA"), title)
    _logarithmic(axes, PERIODS)
    _local_numbers(axes)


def station_ratio(path: Path, station: ComparedStation, comparison: Comparison, measure: Text) -> None:
    mean, scatter = mean_and_scatter(station.by_event)
    with figure(9, 4.6) as drawn:
        axes = drawn.subplots()
        if len(station.by_event) > 1:
            axes.fill_between(PERIODS, mean - scatter, mean + scatter, color=BLUE, alpha=0.15, lw=0, label="± σ")
            axes.plot(PERIODS, station.by_event.T, color=GREY, lw=0.6)[0].set_label(say("each event"))
        count = Plural("mean of {n} event", "mean of {n} events", n=len(station.by_event))
        axes.plot(PERIODS, mean, color=BLUE, lw=2.2, label=str(count))
        for band, colour in zip(BANDS, (ORANGE, GREEN, "#cc79a7", "black")):
            increment = comparison.increment(station, band)
            if increment.events:
                label = say("{low:g}–{high:g} s: ΔI = {delta:+.2f}", low=band[0], high=band[1], delta=increment.delta_i)
                axes.plot(
                    band, [np.log10(increment.ratio)] * 2, "--" if band == HEADLINE else "-", c=colour, label=label
                )
        names = {"id": literal(station.id, 30), "reference": literal(comparison.reference.id, 30)}
        _ratio_axes(axes, say("Station {id} over {reference}, by {measure}", measure=measure, **names))
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
        save(drawn, path)


def ratio_overview(path: Path, comparison: Comparison, measure: Text) -> None:
    measured = [station for station in comparison.compared if station.lg_ratios]
    with figure(9, 4.6) as drawn:
        axes = drawn.subplots()
        _draw_each(axes, {station.id: (PERIODS, mean_and_scatter(station.by_event)[0]) for station in measured})
        reference = literal(comparison.reference.id, 30)
        _ratio_axes(axes, say("Every station over {reference}, by {measure}", reference=reference, measure=measure))
        save(drawn, path)
