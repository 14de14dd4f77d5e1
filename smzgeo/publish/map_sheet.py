"""map.pdf: the intensity zones on an A3 sheet."""

from __future__ import annotations

import datetime
import textwrap
from pathlib import Path
from typing import Any

import numpy as np

from ..language import say
from ..mapping.grid import round_up
from ..version import __version__
from . import colours
from .drawing import figure, literal
from .findings import Findings

_A3 = (420 / 25.4, 297 / 25.4)
_FRAME = (0.062, 0.075, 0.665, 0.83)
_PANEL = 0.745
_BACKING = {"facecolor": "white", "alpha": 0.6, "linewidth": 0, "pad": 0.6}
_HATCH = "#55555580"


def draw_zones(axes: Any, findings: Findings, aspect: float) -> None:
    """The zones, the hatching and the boreholes, filling axes of this width over height."""
    grid, sheet, step = findings.run.grid, findings.run.sheet, findings.options.zone_step
    intensity, bands = sheet.maps["intensity"], findings.bands
    lowest = bands[-1].least
    edges = np.arange(lowest, bands[0].greatest + step / 2, step)
    palette = [[*colours.rgb(colours.colour_at(colours.INTENSITY, edge + step / 2)), 255] for edge in edges[:-1]]
    rank = np.nan_to_num(np.floor((intensity - lowest) / step).clip(0, len(palette) - 1), nan=-1).astype(np.int16)
    left, bottom, right, top = grid.bounds
    size = grid.resolution * sheet.stride
    extent = (left, left + rank.shape[1] * size, top - rank.shape[0] * size, top)
    axes.imshow(np.array([*palette, [255] * 4], np.uint8)[rank], extent=extent, interpolation="none")
    if min(rank.shape) > 1:
        x, y = left + (np.arange(rank.shape[1]) + 0.5) * size, top - (np.arange(rank.shape[0]) + 0.5) * size
        if len(edges) > 2:
            axes.contour(x, y, np.ma.masked_invalid(intensity), edges[1:-1], colors="#00000055", linewidths=0.3)
        if (unsupported := np.nan_to_num(sheet.maps["unsupported"] + 0 * intensity)).any():
            import matplotlib

            matplotlib.rcParams.update({"hatch.color": _HATCH, "hatch.linewidth": 0.5})  # undone with the figure
            axes.contourf(x, y, unsupported, [0.5, 1.5], colors="none", hatches=["///"])
    half = 0.53 * max(right - left, (top - bottom) * aspect)
    middle = (left + right) / 2, (bottom + top) / 2
    xy = findings.run.xy
    many = len(xy) > 1000
    axes.plot(*xy.T, "o", color="#111111", mec="white", ms=1 if many else 4.5, mew=0 if many else 0.6, rasterized=many)
    axes.set(xlim=(middle[0] - half, middle[0] + half), ylim=(middle[1] - half / aspect, middle[1] + half / aspect))


def _label_boreholes(axes: Any, findings: Findings) -> None:
    """As many as fit without overlapping, the highest intensities first."""
    points = findings.run
    on_page = axes.transData.transform(points.xy) / axes.figure.dpi * 72
    taken: list[tuple[float, float, float]] = []
    for index in np.argsort(-np.nan_to_num(points.values["intensity"]))[:400]:
        name = literal(points.boreholes[index].id, 18)
        (x, y), width = on_page[index], 4.2 * len(name) + 4
        if not any(abs(y - b) < 8 and x < a + w and a < x + width for a, b, w in taken):
            taken.append((x, y, width))
            axes.annotate(name, points.xy[index], (4, 4), textcoords="offset points", fontsize=6.5, bbox=_BACKING)


def _furniture(axes: Any, findings: Findings) -> None:
    """The coordinate grid, the scale bar and the north arrow."""
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.tick_params(axis="y", labelrotation=90)
    for text in axes.get_yticklabels():
        text.set_verticalalignment("center")
    axes.grid(color="#00000030", linewidth=0.4)
    axes.set(xlabel=say("Easting, m"), ylabel=say("Northing, m"))
    width = float(np.ptp(axes.get_xlim()))
    length = round_up(width / 8)
    share = length / width
    place = {"transform": axes.transAxes, "zorder": 6}
    axes.fill([0.012, share + 0.07, share + 0.07, 0.012], [0.012, 0.012, 0.066, 0.066], "white", alpha=0.9, **place)
    for half, colour in enumerate(("black", "white")):
        a, b = 0.03 + half * share / 2, 0.03 + (half + 1) * share / 2
        axes.fill([a, b, b, a], [0.024, 0.024, 0.033, 0.033], facecolor=colour, edgecolor="black", lw=0.6, **place)
    unit = (1000, say("km")) if length >= 1000 else (1, say("m"))
    for part in (0, 0.5, 1):
        text = findings.plain(length * part / unit[0]) + f" {unit[1]}" * (part == 1)
        axes.text(0.03 + part * share, 0.04, text, ha="center", **place)
    axes.fill([0.96, 0.971, 0.96, 0.949], [0.95, 0.895, 0.908, 0.895], facecolor="black", edgecolor="white", **place)
    axes.text(0.96, 0.957, say("N", context="north arrow"), ha="center", fontsize=13, weight="bold", **place)


def _notes(findings: Findings, scale: float) -> list[str]:
    grid, envelope = findings.run.grid, findings.run.envelope
    notes = [
        say("Method: ") + findings.method,
        say("Return period: ") + findings.return_period,
        say("Coordinate system: ") + findings.crs,
        say("Cell: ")
        + findings.plain(grid.resolution)
        + say(" m. ")
        + say("Scale on A3 about 1:")
        + f"{float(f'{scale:.3g}'):,.0f}".replace(",", "\xa0")
        + say(". The arrow shows grid north."),
    ]
    if envelope:
        least, greatest = findings.number(envelope.intensity_min), findings.number(envelope.intensity_max)
        name = str(envelope.governing_borehole)[:40]
        notes.append(
            say(
                "At the boreholes the intensity is {least} to {greatest}; borehole {name} governs.",
                least=least,
                greatest=greatest,
                name=name,
            )
        )
    if np.isfinite(findings.margin):
        margin = findings.number(findings.margin)
        notes.append(
            say(
                "At a typical place, a new borehole would be within ±{margin} of the map nine times in ten. This "
                "covers interpolation only, not the hazard or the formulas.",
                margin=margin,
            )
        )
    return notes + findings.cautions


def _panel(page: Any, findings: Findings, scale: float) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    many = len(findings.bands) > 20
    keys: list[Any] = [
        Patch(
            facecolor=b.colour,
            edgecolor="#555555",
            lw=0.4,
            label=b.label + f"   ({findings.area(b.area)})" * (not many),
        )
        for b in findings.bands
    ]
    keys.append(Line2D([], [], marker="o", color="#111111", ls="", ms=4.5, label=say("Borehole")))
    if findings.unsupported_share:
        keys.append(
            Patch(facecolor="white", edgecolor="#555555", hatch="///", label=textwrap.fill(findings.hatching, 38))
        )
    top = _FRAME[1] + _FRAME[3]
    page.text(
        _PANEL,
        top,
        say("Site intensity, MSK-64 points"),
        size=13,
        weight="bold",
        va="top",
    )
    page.legend(
        handles=keys,
        loc="upper left",
        bbox_to_anchor=(_PANEL - 0.005, top - 0.02),
        frameon=False,
        ncol=1 + len(keys) // 36 + many,
        fontsize=7 if many else 10.5,
        handlelength=2.6,
        handleheight=1.2,
        labelspacing=0.3,
    )
    notes = "\n".join(literal_lines("• " + note, 54) for note in _notes(findings, scale))
    block = page.text(_PANEL, _FRAME[1], notes, size=9, va="bottom", linespacing=1.4)
    above = page.transFigure.inverted().transform(block.get_window_extent(page.canvas.get_renderer()))[1, 1]
    colour = "#a50026" if findings.reliability == "poor" else "black"
    page.text(
        _PANEL, above + 0.02, literal_lines(findings.verdict, 39), size=11, weight="bold", color=colour, va="bottom"
    )


def literal_lines(text: str, width: int) -> str:
    return "\n".join(map(literal, textwrap.wrap(text, width)))


def write_sheet(findings: Findings, folder: Path) -> None:
    with figure(*_A3, tight=False) as page:
        axes = page.add_axes(_FRAME)
        draw_zones(axes, findings, _FRAME[2] * _A3[0] / (_FRAME[3] * _A3[1]))
        _label_boreholes(axes, findings)
        _furniture(axes, findings)
        title = literal(findings.title, 130)
        page.text(_FRAME[0], 0.932, title, size=min(21, 1550 / len(title)), weight="bold")
        _panel(page, findings, float(np.ptp(axes.get_xlim())) / (_FRAME[2] * 0.420))
        page.text(_PANEL, 0.04, f"smzgeo {__version__}, {datetime.date.today()}", size=8, color="#555555")
        page.savefig(folder / "map.pdf", dpi=200, metadata={"Title": findings.title})
