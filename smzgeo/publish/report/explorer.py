"""The part of the page in which one finds a plot, and the frame of its printed extract."""

from __future__ import annotations

import base64

from ...language import say
from ..findings import Findings, conclusion
from ..sheet.files import map_figure
from .markup import Html, joined, paragraphs, tag
from .summary import particulars


def _button(text: str, name: str, meaning: str = "") -> Html:
    return tag("button", text, id=name, type="button", aria_label=meaning or text)


def _key(findings: Findings) -> Html:
    marks = [("dot", say("Borehole"))]
    if findings.governing is not None:
        marks.append(("dot governing", say("Governing borehole")))
    if findings.run.suggestions:
        marks.append(("suggested", say("Suggested borehole, with its rank")))
    if findings.classes:
        marks.append(("outlined", findings.zone_mark))
    if findings.doubtful:
        marks.append(("hatched", findings.hatching))
    return tag("p", *(tag("span", tag("i", class_=kind), text) for kind, text in marks), class_="note key")


def _forms(has_parcels: bool) -> Html:
    by_parcel = tag(
        "form",
        tag("label", say("Parcel's number or address"), tag("input", id="parcel", type="search", autocomplete="off")),
        tag("div", id="matches", aria_live="polite"),
        id="parcel-search",
    )
    by_place = tag(
        "form",
        tag("label", say("Coordinates"), tag("select", id="system"), class_="whole"),
        *(tag("label", tag("span"), tag("input", id=name, autocomplete="off")) for name in ("east", "north")),
        tag("button", say("Show")),
        id="search",
    )
    return joined(by_parcel if has_parcels else None, by_place)


def _still(findings: Findings) -> Html:
    """For viewers that run no script, such as a mail preview."""
    picture = base64.b64encode(map_figure(findings, findings.main_map, dpi=110)).decode()
    return tag(
        "div",
        tag("img", src=f"data:image/jpeg;base64,{picture}", alt=findings.map_title(findings.main_map)),
        tag("p", say("Open this file in a current browser to click the map.")),
        id="still",
    )


def explorer(findings: Findings, has_parcels: bool) -> Html:
    tools = tag(
        "div",
        tag("label", say("Map"), tag("select", id="layer")),
        _button("+", "zoom-in", say("Zoom in")),
        _button("−", "zoom-out", say("Zoom out")),
        _button(say("All"), "zoom-all", say("Whole map")),
        class_="tools",
    )
    legend = tag("div", id="legend", class_="legend")
    canvas = tag("div", tools, tag("canvas", id="map"), legend, _key(findings))
    prompt = tag("p", say("Click the map, or type coordinates, to see a place's values."))
    aside = tag("aside", _forms(has_parcels), tag("div", prompt, id="place", aria_live="polite"))
    heading = tag("h2", say("What is it on this plot?"))
    return tag(
        "section",
        heading,
        _still(findings),
        tag("div", canvas, aside, tag("div", id="values"), id="explorer", hidden=""),
    )


def extract(findings: Findings, footer: str) -> Html:
    """The script fills in the place, and shows this instead of the report."""
    limits = [
        *conclusion.cautions(findings),
        findings.verdict,
        say("An extract from the report. It does not replace a survey of the plot."),
    ]
    return tag(
        "article",
        tag("div", _button(say("Print"), "print"), _button(say("Back to the report"), "back"), class_="tools"),
        tag("h1", say("Extract from the seismic microzonation map")),
        particulars(findings),
        tag("div", id="extract-finding"),
        tag(
            "div",
            tag(
                "div", tag("canvas", id="extract-map"), tag("div", id="extract-legend", class_="legend"), _key(findings)
            ),
            tag("div", id="extract-values"),
            class_="pair",
        ),
        tag("div", id="extract-spectrum", class_="pair"),
        paragraphs([" ".join(limits)], "note"),
        tag("footer", tag("span", say("Signature"), class_="signature"), footer, class_="note"),
        id="extract",
        hidden="",
    )
