"""The chapter on the ground: the soils (ИГЭ), the logs and the section."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...language import Text, say
from ...sites.boreholes import Borehole
from ..findings import Findings, evidence, places
from ..findings.soils import layer_table, soil_table
from ..findings.words import distance, number
from .log_figures import IN_A_ROW, depth_to_show, log_columns, strata, vs_spread
from .section import choose_section, draw_section
from .word import Word, blank

_MOST_PRINTED = 30  # boreholes; a larger survey is summarised
_ROWS_IN_SUMMARY = 10
_MOST_LAYER_ROWS = 250


def rows_to_print(findings: Findings) -> int:
    return _MOST_PRINTED if len(findings.run.boreholes) <= _MOST_PRINTED else _ROWS_IN_SUMMARY


def _draw_logs(word: Word, lead: Text, boreholes: Sequence[Borehole]) -> None:
    depth = depth_to_show([borehole.profile for borehole in boreholes])
    fastest = max(stratum.layer.vs for borehole in boreholes for stratum in strata(borehole.profile, depth))
    for start in range(0, len(boreholes), IN_A_ROW):
        row = boreholes[start : start + IN_A_ROW]
        names = ", ".join(each.id[:30] for each in row)
        caption = say("Columns and Vs in m/s. Boreholes: {names}", names=names)
        word.figure(lead.format(names=names), caption, log_columns(row, depth, fastest))


def _logs(word: Word, findings: Findings) -> None:
    run = findings.run
    logged = [borehole for borehole in run.boreholes if borehole.profile]
    word.heading(say("The logs"), 2)
    if len(logged) <= _MOST_PRINTED:
        word.paragraph(say("Each column is coloured by Vs, and carries its soils' codes where they are given."))
        _draw_logs(word, Text("Figure {n} shows boreholes {names}."), logged)
        if (layers := layer_table(findings)).length <= _MOST_LAYER_ROWS:
            shown = layers.only("id", "code", "top", "bottom", "vs", "vs_source", "vp", "density", "rigidity")
            word.table(Text("Table {n} lists their layers."), shown, _MOST_LAYER_ROWS)
        return
    word.figure(
        Text("Figure {n} sums up all the logs."),
        say("Vs with depth over all the logs, each with its last layer extended"),
        vs_spread([borehole.profile for borehole in logged]),
    )
    lead = Text("The logs in Figure {n} span the survey, from its softest ground to its stiffest.")
    usable = [index for index in np.argsort(run.values["rigidity"]) if run.boreholes[index].profile]
    _draw_logs(word, lead, [run.boreholes[usable[round(place)]] for place in np.linspace(0, len(usable) - 1, IN_A_ROW)])


def _section(word: Word, findings: Findings) -> None:
    section = choose_section(findings.run)
    if section is None:
        return
    word.heading(say("Section through the site"), 2)
    sentences = [
        say(
            "The boreholes are projected onto a straight line, from at most {offset} off it.",
            offset=distance(section.offset),
        )
    ]
    if section.reaches_rock.any():
        found = section.rock_depth[section.reaches_rock]
        sentences.append(
            say(
                "Where those on the section reach the reference rock, its top lies from {least} to {greatest} m deep. "
                "It is drawn straight between them.",
                least=number(found.min(), 1),
                greatest=number(found.max(), 1),
            )
        )
    else:
        sentences.append(say("None of them reaches the reference rock, whose rigidity is 2000 t/(m²·s) or more."))
    if not section.has_elevations:
        sentences.append(say("The collars' elevations are not all given, so the ground is drawn level."))
    word.paragraph(" ".join(sentences))
    first, last = section.boreholes[0].id[:30], section.boreholes[-1].id[:30]
    caption = say("Section from borehole {first} to borehole {last}", first=first, last=last)
    word.figure(Text("Figure {n} shows the section."), caption, draw_section(section, findings.run))


def soils(word: Word, findings: Findings) -> None:
    word.heading(say("Ground conditions"))
    word.paragraph(blank(say("The site's relief, geology and groundwater, and any hazardous processes")))
    word.table(Text("Table {n} gives the properties of the soils."), soil_table(findings))
    if units := evidence.units(findings):
        units = units._replace(columns=[column for column in units.columns if column.name != "layer"])
    word.table(Text("Table {n} compares the geological units."), units)
    if any(borehole.profile for borehole in findings.run.boreholes):
        _logs(word, findings)
        _section(word, findings)
    word.heading(say("The ground at each borehole"), 2)
    properties = [
        "depth",
        "water_depth",
        "vs30",
        "rigidity",
        "design_depth",
        "design_rigidity",
        "f0",
        "f0_measured",
        "b",
    ]
    table = places.worst_boreholes(
        findings, properties, rows_to_print(findings), by="rigidity" if findings.has_load else ""
    )
    word.table(
        Text("Table {n} gives the mean properties of the ground, the least favourable first."),
        table.titled(say("Seismic properties of the ground")),
    )
    if np.isfinite(findings.run.values["f0"]).any():
        word.paragraph(say("A log's frequency f0 is the first peak of its layers' response to vertical shear waves."))
    word.table(
        Text("Table {n} compares the fundamental frequency f0, as measured and as computed from the logs."),
        evidence.frequencies(findings),
    )
    word.table(Text("Table {n} gives the depth to the reference rock."), evidence.rock_depth(findings))
