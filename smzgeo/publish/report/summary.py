"""The report's opening: the finding, in a planner's words."""

from __future__ import annotations

from collections.abc import Iterable

from ...language import say
from ..findings import Findings, conclusion, design, places
from ..findings.about import Entry, about, initial_seismicity
from ..findings.trust import trust
from .markup import Html, finding, joined, paragraphs, tag


def entries(listed: Iterable[Entry]) -> Html:
    cells = (
        tag("div", tag("dt", entry.label), tag("dd", entry.text, class_="given" if entry.given else "blank"))
        for entry in listed
    )
    return tag("dl", *cells)


def particulars(findings: Findings) -> Html:
    """The title block's entries, and what the run started from."""
    own = [entry for key, entry in about(findings).items() if key != "osr_edition"]
    method = [Entry(say("Method"), findings.method)] if findings.by_intensity else []
    run = [*initial_seismicity(findings), *method, Entry(say("Coordinate system"), findings.crs)]
    return joined(entries(own), entries(run))


def _beside(findings: Findings) -> Html | None:
    """A single site's spectrum, or a territory's zones."""
    if not findings.has_load:
        return None
    if findings.single_site:
        found = design.spectrum_table(findings, design.PRINTED_PERIODS)
    else:
        found = places.classes(findings, findings.zoning).only(*places.load_names(findings), "area_m2")
    return tag("div", finding(found, "zones"))


def _trust(findings: Findings) -> Html:
    heading = tag("h3", say("How far can it be trusted?"))
    verdict = tag("p", tag("b", findings.verdict))
    return tag("div", heading, verdict, paragraphs(trust(findings)), class_=f"trust {findings.reliability}")


def summary(findings: Findings) -> Html:
    explained = [*conclusion.at_boreholes(findings), *conclusion.against_the_region(findings)]
    if findings.by_intensity:
        explained.append(say("One point more means twice the acceleration."))
    words = tag(
        "div",
        tag("p", conclusion.headline(findings), class_="lead"),
        tag("div", paragraphs(conclusion.adoption(findings)), class_="adopted"),
        paragraphs(conclusion.cautions(findings), "alarm"),
        tag("p", " ".join(explained)),
        tag("p", " ".join(conclusion.on_parcels(findings))),
        paragraphs(findings.cautions, "caution"),
        _trust(findings),
    )
    return tag("section", words, _beside(findings), class_="summary")
