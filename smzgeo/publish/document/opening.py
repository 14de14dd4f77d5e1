"""The title page and the first chapters: the task, the initial seismicity and the data."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...language import Plural, Text, say
from ...version import __version__
from ..findings import Findings, Table, formulas, places, worked
from ..findings import about as known
from ..findings.words import number, span
from .word import Word, blank

_MOST_CATALOGUED = 200  # boreholes


def filled(entry: known.Entry) -> str:
    return entry.given or blank(entry.label)


def title_page(word: Word, findings: Findings) -> None:
    about = known.about(findings)
    word.paragraph(filled(about["organisation"]), "Subtitle")
    word.paragraph(say("Seismic microzonation"), "Title")
    word.paragraph(filled(about["object"]), "Subtitle", bold=True)
    word.paragraph(say("Technical report"), "Subtitle")
    word.paragraph(filled(about["sheet_code"]), "Subtitle")
    word.space(70)
    word.paragraph(say("Customer: {name}", name=filled(about["customer"])), "Normal")
    signature = blank(say("signature and date"))
    word.paragraph(say("Prepared by: {name} {signature}", name=filled(about["author"]), signature=signature), "Normal")
    word.paragraph(say("Checked by: {name} {signature}", name=blank(say("name")), signature=signature), "Normal")
    word.contents()
    word.note(blank(say("Highlighted text in square brackets is for the author to fill in")))


def introduction(word: Word, findings: Findings) -> None:
    about = known.about(findings)
    word.heading(say("Introduction"))
    word.paragraph(
        say(
            "This report gives the seismic microzonation of {object}, made for {customer} under {contract}.",
            object=say("“{name}”", name=about["object"].given) if about["object"].given else filled(about["object"]),
            customer=filled(about["customer"]),
            contract=blank(say("the contract and the terms of reference")),
        )
    )
    word.paragraph(blank(say("Where the site lies, what is to be built on it, and its level of responsibility")))
    word.paragraph(
        say(
            "The mapped area is {area}, in cells of {cell:g} m. The coordinate system is {crs}. The calculations "
            "were made with smzgeo {version}.",
            area=findings.area(findings.run.areas["mapped"]),
            cell=findings.run.grid.resolution,
            crs=findings.crs,
            version=__version__,
        )
    )


def _range(values: np.ndarray, digits: int) -> str:
    return span(number(np.nanmin(values), digits), number(np.nanmax(values), digits))


def initial_seismicity(word: Word, findings: Findings) -> None:
    if not findings.has_load:
        return
    run = findings.run
    word.heading(say("Initial seismicity"))
    if run.hazard_is_intensity and findings.has_intensity:
        word.paragraph(
            say(
                "The initial intensity is that of general seismic zoning (OSR), which refers to average soil. On "
                "rock it is one point lower."
            )
        )
    elif findings.has_intensity:
        word.paragraph(
            say("The hazard is given as acceleration on rock, and the initial intensity is derived from it.")
        )
    rows = [[entry.label, filled(entry)] for entry in known.initial_seismicity(findings)]
    for name, label in (("ss", say("Ss on rock at the boreholes, g")), ("s1", say("S1 on rock at the boreholes, g"))):
        rows.append([label, _range(run.values[name] / findings.options.importance, 3)])
    word.formulas(formulas.of_hazard(findings))
    if (index := worked.example(findings)) is not None:
        word.table(
            Text("Table {n} derives the initial intensity at the governing borehole."), worked.osr_maps(findings, index)
        )
    table = Table.of_rows(say("Initial seismicity"), [say("Quantity"), say("Value")], rows, text_columns=(0, 1))
    word.table(Text("Table {n} sums up the initial seismicity."), table)
    word.paragraph(blank(say("The region's seismicity and faults, and why this map and return period were chosen")))


def _kinds_of_data(findings: Findings) -> Iterator[object]:
    run = findings.run
    logged = [borehole for borehole in run.boreholes if borehole.profile]
    if measured := sum(not borehole.inferred for borehole in logged):
        yield Plural("{n} layered log", "{n} layered logs", n=measured)
    if inferred := len(logged) - measured:
        yield Plural(
            "{n} penetration test, whose Vs comes from a correlation",
            "{n} penetration tests, whose Vs comes from a correlation",
            n=inferred,
        )
    if unlogged := len(run.boreholes) - len(logged):
        yield Plural("{n} point with a ready value and no log", "{n} points with a ready value and no log", n=unlogged)
    for each in run.evidence:
        if each.points:
            yield Plural(
                "{n} point of indirect evidence: {kind}",
                "{n} points of indirect evidence: {kind}",
                n=each.points,
                kind=each.kind,
            )
        else:
            yield say("a map: {kind}", kind=each.kind)


def data(word: Word, findings: Findings) -> None:
    depths = findings.run.values["depth"]
    word.heading(say("Data"))
    word.paragraph(say("The work rests on:"))
    word.bullets(_kinds_of_data(findings))
    if np.isfinite(depths).any():
        word.paragraph(
            say(
                "The depth of the logs, or of their last boundary, in metres: {range}; the median is {median}.",
                range=_range(depths, 1),
                median=number(np.nanmedian(depths), 1),
            )
        )
    word.paragraph(blank(say("When the field work was done, by whom, and with what methods and instruments")))
    lead = Text("Table {n} gives each borehole's place, its water, and whether its Vs was measured or estimated.")
    word.table(lead, places.catalogue(findings), _MOST_CATALOGUED)
