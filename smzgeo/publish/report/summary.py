"""The report's opening: the finding, in a planner's words."""

from __future__ import annotations

from collections.abc import Iterable

from ...language import say
from .. import colours
from ..findings import Findings, conclusion
from ..findings.about import Entry, about, initial_seismicity
from ..findings.places import worst_boreholes
from ..findings.trust import trust
from .markup import Html, joined, paragraphs, table, tag


def entries(listed: Iterable[Entry]) -> Html:
    cells = (
        tag("div", tag("dt", entry.label), tag("dd", entry.text, class_="given" if entry.given else "blank"))
        for entry in listed
    )
    return tag("dl", *cells)


def particulars(findings: Findings) -> Html:
    """The title block's entries, and what the run started from."""
    own = [entry for key, entry in about(findings).items() if key != "osr_edition"]
    method = [Entry(say("Method"), findings.method)] if findings.has_intensity else []
    run = [*initial_seismicity(findings), *method, Entry(say("Coordinate system"), findings.crs)]
    return joined(entries(own), entries(run))


def _swatch(findings: Findings, colour: str, label: str, kind: str) -> Html:
    return joined(tag("i", style=f"background:{colours.on_white(colour, findings.opacity)}", class_=kind), label)


def _zones(findings: Findings) -> Html:
    """Each whole-point zone, with the finer ones in it."""
    rows: list[list[object]] = []
    for zone in findings.classes:
        name = _swatch(findings, zone.colour, say("Zone {points}", points=zone.points), "outlined")
        rows.append([tag("b", each) for each in (name, findings.area(zone.area), findings.share(zone.area))])
        if findings.has_bands:
            rows += [
                [
                    _swatch(findings, band.colour, band.label, "finer"),
                    findings.area(band.area),
                    findings.share(band.area),
                ]
                for band in findings.bands
                if zone.points - 0.5 <= band.least < zone.points + 0.5
            ]
    return table([say("Zone, points"), say("Area"), say("Share")], rows, kind="zones")


def _site(findings: Findings) -> Html:
    taken = conclusion.adopted(findings)
    found = worst_boreholes(findings, ["intensity", taken.acceleration.name if taken else "pga"], 100)
    governing = findings.run.envelope.governing_borehole if findings.run.envelope else None
    rows = [[tag("b", cell) for cell in row] if row[0] == governing else row for row in found.rows]
    return table([say("Borehole"), say("Points"), say("PGA, g")], rows, kind="long")


def _trust(findings: Findings) -> Html:
    heading = tag("h3", say("How far can it be trusted?"))
    verdict = tag("p", tag("b", findings.verdict))
    return tag("div", heading, verdict, paragraphs(trust(findings)), class_=f"trust {findings.reliability}")


def summary(findings: Findings) -> Html:
    explained = [*conclusion.at_boreholes(findings), *conclusion.against_the_region(findings)]
    if findings.has_intensity:
        explained.append(say("One point more means twice the acceleration."))
    finding = tag(
        "div",
        tag("p", conclusion.headline(findings), class_="lead"),
        tag("div", paragraphs(conclusion.adoption(findings)), class_="adopted"),
        tag("p", " ".join(explained)),
        tag("p", " ".join(conclusion.on_parcels(findings))),
        paragraphs(findings.cautions, "caution"),
        _trust(findings),
    )
    beside = _site(findings) if findings.single_site else _zones(findings) if findings.classes else None
    return tag("section", finding, beside, class_="summary")
