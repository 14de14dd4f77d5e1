"""The report's opening: the finding, in a planner's words."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..geo.places import lattice
from ..language import say
from ..mapping.surfaces import FLAT_REASONS
from .findings import Findings
from .markup import Html, joined, table, tag


def _range(findings: Findings, least: float, greatest: float, digits: int = 1) -> str:
    low, high = findings.number(least, digits), findings.number(greatest, digits)
    return low if low == high else say("{low} to {high}", low=low, high=high)


def _finding(findings: Findings) -> list[Html]:
    statistics, areas = findings.run.statistics, findings.run.areas
    site, regional = statistics["intensity"], statistics["osr_intensity"]
    span = _range(findings, site.least, site.greatest)
    whole = _range(findings, math.floor(site.least + 0.5), math.floor(site.greatest + 0.5), 0)
    osr = _range(findings, regional.least, regional.greatest)
    source = say("The regional map gives")
    if not findings.run.hazard_is_intensity:
        source = say("The regional acceleration corresponds to")
    lines = [
        tag(
            "p",
            say("Expected shaking is {span} points on the MSK-64 scale.", span=span),
            class_="lead",
        ),
        tag(
            "p",
            say(
                "In whole points that is {whole}, over {area}. {source} {osr} on average soil. One point more means "
                "twice the acceleration.",
                whole=whole,
                area=findings.area(findings.zoned_area),
                source=source,
                osr=osr,
            ),
        ),
    ]
    worse, much = areas["above_osr"], areas["half_point_above_osr"]
    text = say("Nowhere does the map show worse ground than average.")
    if worse:
        text = say(
            "The map shows worse ground than the regional figure assumes on {share} of the area, and by half a "
            "point or more on {share2} ({area}).",
            share=findings.share(worse),
            share2=findings.share(much),
            area=findings.area(much),
        )
    above = findings.run.values["intensity"] - findings.run.values["osr_intensity"]
    if soft := int(np.sum((above >= 0.5) & findings.run.mapped)):
        text += say(" Boreholes that found ground half a point or more worse: {soft}.", soft=soft)
    lines.append(tag("p", text))
    if envelope := findings.run.envelope:
        measured = _range(findings, envelope.intensity_min, envelope.intensity_max)
        on_map = findings.run.on_map & findings.run.mapped
        smoothed = np.any(above[on_map] > statistics["above_osr"].greatest + 0.05)
        lines.append(
            tag(
                "p",
                say(
                    "The boreholes themselves ({boreholes}) give {measured}. The highest, which governs, is borehole ",
                    boreholes=envelope.boreholes,
                    measured=measured,
                ),
                tag("b", envelope.governing_borehole),
                ".",
                say(" The map smooths the extremes: near a borehole, take the higher of the two.")
                if smoothed
                else None,
            )
        )
    return lines + [tag("p", caution, class_="caution") for caution in findings.cautions]


def _typical_distance(findings: Findings) -> float:
    grid, preview = findings.run.grid, findings.run.preview
    rows, columns = preview.maps["intensity"].shape
    x, y = ((np.arange(count) * preview.stride + 0.5) * grid.resolution for count in (columns, rows))
    cells = lattice(grid.left + x, grid.top - y)[np.isfinite(preview.maps["delta_i"]).ravel()]
    return float(np.median(cKDTree(findings.run.leading.xy).query(cells[:: 1 + len(cells) // 20_000])[0]))


def _trust(findings: Findings) -> Html:
    scores = findings.validation
    lines = []
    if flat := findings.run.leading.flat:
        why = FLAT_REASONS[flat].get(findings.options.lang)
        lines.append(say("The soil is mapped as uniform, because {why}.", why=why))
    if scores:
        own, mean = findings.number(scores.rmse), findings.number(scores.rmse_of_mean)
        lines.append(
            say(
                "Each borehole was hidden in turn and predicted from the rest. The typical miss was {own} of a point; "
                "simply taking the average of the boreholes misses by {mean}.",
                own=own,
                mean=mean,
            )
        )
    if np.isfinite(findings.margin):
        margin, distance = findings.number(findings.margin), findings.distance(_typical_distance(findings))
        lines.append(
            say(
                "A typical place is {distance} from the nearest borehole. A new borehole there would be within "
                "±{margin} of a point of the map nine times in ten.",
                distance=distance,
                margin=margin,
            )
        )
    if findings.unsupported_share:
        share = findings.share(findings.unsupported_share * findings.zoned_area)
        lines.append(
            say(
                "On {share} of the area, hatched on the map, the boreholes are far away or little more is known than "
                "their average.",
                share=share,
            )
        )
    lines.append(
        say(
            "These figures cover only the interpolation between boreholes, not errors in the regional hazard or "
            "the formulas."
        )
    )
    heading = tag("h3", say("How far can it be trusted?"))
    verdict = tag("p", tag("b", findings.verdict))
    return tag("div", heading, verdict, *(tag("p", line) for line in lines), class_=f"trust {findings.reliability}")


def summary(findings: Findings) -> Html:
    rows = [
        [
            joined(tag("i", style=f"background:{band.colour}"), band.label),
            findings.area(band.area),
            findings.share(band.area),
        ]
        for band in findings.bands
    ]
    zones = table([say("Zone, points"), say("Area"), say("Share")], rows, "zones")
    return tag("section", tag("div", *_finding(findings), _trust(findings)), zones, class_="summary")
