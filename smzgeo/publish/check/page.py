"""The page of `check --out`: every log as it was understood, beside its problems and what was left unused."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Problem, Row
from ...language import Capitalised, Text, numeral, say, voice
from ...options.flags import FLAGS
from ...sites.boreholes import Borehole, Reading
from ...soil.profile import vs30
from ...survey.records import Record
from ..report.markup import Html, bullets, joined, table, tag
from . import account, log_drawing
from .log_drawing import Band

MOST_DRAWN = 3000  # a browser stays quick with this many
_MOST_LISTED = 500
_FOLDED_FROM = 13  # layers
_GIVEN = {
    "vs30": Text("Vs30 {value:g} m/s"),
    "rigidity": Text("rigidity {value:g} t/(m²·s)"),
    "f0": Text("f0 {value:g} Hz"),
    "rock_depth": Text("rock at {value:g} m"),
    "delta_i_measured": Text("measured ΔI {value:g}"),
    "water_depth": Text("water at {value:g} m"),
    "elevation": Text("elevation {value:g} m"),
}
_STYLE = """
body{font:15px/1.45 system-ui,"Segoe UI",Arial,sans-serif;color:#1d2430;background:#fff;margin:0 auto;
padding:16px 24px 48px;max-width:1500px}
h1{font-size:24px;margin:8px 0}h2{font-size:19px;margin:28px 0 8px}h3{font-size:16px;margin:0}
p,ul{margin:6px 0}ul{padding-left:20px}li,p,h3{overflow-wrap:anywhere}.quiet,th{color:#586273}
.verdict{font-weight:600;color:#1c6b3c}.verdict.problem,li.problem{color:#b3261e}li.doubt{color:#8a5300}
.cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,540px),1fr));gap:14px;align-items:start}
.card{border:1px solid #d5dae2;border-radius:6px;padding:10px 12px;break-inside:avoid;content-visibility:auto;
contain-intrinsic-size:auto 320px}.card.problem{border:2px solid #b3261e}.card.doubt{border:2px solid #e0a030}
.card p,.card li,table{font-size:13px}.log{display:flex;gap:10px;align-items:flex-start;flex-wrap:wrap}
.log>div,.log>details{flex:1 1 200px;min-width:0}.table{overflow:auto;max-height:330px}
summary{cursor:pointer;font-size:13px}
table{border-collapse:collapse;font-variant-numeric:tabular-nums}th{font-weight:500}
td,th{padding:1px 8px 1px 0;text-align:left;vertical-align:top;border-bottom:1px solid #e8ebf0}
.log td:not(:last-child),th{white-space:nowrap}tr.problem{background:#fbdad7}tr.doubt{background:#fdecc8}
svg{width:210px;height:230px;flex:none;font-size:11px}text{fill:#586273}.mid{text-anchor:middle}.end{text-anchor:end}
.grid{stroke:#0002;fill:none}.vs{stroke:#17457c;stroke-width:1.8;fill:none}.extended{stroke-dasharray:3 3}
.band{fill:#cfe0f3}.band.estimated{fill:#ddd}.band.problem{fill:#f2a9a3}.band.doubt{fill:#f7d08a}
"""


class _Entry(NamedTuple):
    record: Record
    borehole: Borehole | None  # None if it has a problem
    problems: list[Problem]
    doubts: list[Problem]

    @property
    def mark(self) -> str:
        return "problem" if self.problems else "doubt" if self.doubts else ""


def _entries(reading: Reading) -> list[_Entry]:
    """Those with problems first, then those in doubt."""
    usable = {borehole.id: borehole for borehole in reading.boreholes}
    entries = {record.id: _Entry(record, usable.get(record.id), [], []) for record in reading.survey.records}
    for problem in reading.problems:
        if problem.borehole in entries:
            entries[problem.borehole].problems.append(problem)
    for doubt in reading.survey.findings.doubts:
        entries[str(doubt.borehole)].doubts.append(doubt)
    return sorted(entries.values(), key=lambda entry: ("problem", "doubt", "").index(entry.mark))


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _bands(entry: _Entry) -> list[Band]:
    record, borehole = entry.record, entry.borehole
    marks = {each.row: "doubt" for each in entry.doubts}
    marks.update({each.row: "problem" for each in entry.problems if each.where == record.log_where})
    measured = {stratum.row for stratum in record.strata if stratum.material.vs}
    layers: list[tuple[float, float | None, float | None, str, int]]
    if borehole:
        layers = [
            (each.thickness, each.vs, each.density, each.soil or each.soil_name, row)
            for each, row in zip(borehole.profile, borehole.rows)
        ]
    else:
        layers = [
            (thickness, each.vs, each.density, each.code or each.name or "", row)
            for thickness, each, row in record.strata
        ]
    bands, top = [], 0.0
    for thickness, vs, density, soil, row in layers:
        if top < math.inf:
            bottom = top + max(0.0, thickness)
            mark = marks.get(row) or ("" if row in measured else "estimated")
            bands.append(Band(top, bottom, _finite(vs), _finite(density), soil, row, mark))
            top = bottom
    return bands


def _number(value: float | None, digits: int) -> str:
    if value is None:
        return "—"
    return "∞" if value == math.inf else numeral(round(value, digits), "g")


def _layer_table(bands: Sequence[Band]) -> Html:
    header = [
        say("Row"),
        say("Depth, m"),
        "Vs",
        "ρ",
        say("Soil", context="of a layer") if any(band.soil for band in bands) else "",
    ]
    rows = []
    for band in bands[:_MOST_LISTED]:
        depths = f"{_number(band.top, 2)}–{_number(band.bottom, 2)}"
        values = [band.row, depths, _number(band.vs, 0), _number(band.density, 2), band.soil[:40]]
        rows.append(tag("tr", *(tag("td", value) for value in values), class_=band.mark))
    listed = tag("div", tag("table", tag("tr", *(tag("th", title) for title in header)), *rows), class_="table")
    if len(bands) < _FOLDED_FROM:
        return listed
    return tag("details", tag("summary", say("Layers: {count}", count=len(bands))), listed)


def _facts(entry: _Entry) -> str:
    values, borehole = entry.record.values, entry.borehole
    has_log = bool(borehole and borehole.profile)
    facts = [say("Vs30 {value:g} m/s", value=round(vs30(borehole.profile)))] if borehole and has_log else []
    for name, fact in _GIVEN.items():
        if name in values and not (has_log and name in ("vs30", "rigidity")):
            facts.append(str(fact.format(value=round(values[name], 2))))
    return " · ".join([*facts, entry.record.log_where or entry.record.where])


def _findings(entry: _Entry) -> Html | None:
    items = []
    for kind, problems in (("problem", entry.problems), ("doubt", entry.doubts)):
        for problem in problems[:20]:
            is_here = problem.row and problem.where == (entry.record.log_where or entry.record.where)
            words = (
                Text("Row {row}: {cause}", row=problem.row, cause=problem.cause)
                if is_here
                else problem._replace(borehole=None)
            )
            items.append(tag("li", words, class_=kind))
    flags = entry.borehole.flags if entry.borehole else []
    items += [tag("li", Capitalised(FLAGS[flag]), class_="quiet") for flag in flags if flag != "doubtful_log"]
    return tag("ul", *items) if items else None


def _logs(entries: Sequence[_Entry]) -> Html:
    drawn = [(entry, _bands(entry)) for entry in entries[:MOST_DRAWN]]
    scale = log_drawing.shared_scale([bands for _, bands in drawn])
    cards = []
    for entry, bands in drawn:
        name = entry.record.id
        log = tag("div", log_drawing.draw(bands, scale, name), _layer_table(bands), class_="log") if bands else None
        title = tag("h3", say("{id}: not usable", id=name) if entry.problems else name)
        cards.append(
            tag(
                "div",
                title,
                tag("p", _facts(entry), class_="quiet"),
                _findings(entry),
                log,
                class_=f"card {entry.mark}",
            )
        )
    legend = say(
        "Depths are in m, Vs in m/s and density ρ in t/m³. Red marks a problem, amber a doubt, and grey an estimated "
        "Vs. A dashed line extends a short log to 30 m."
    )
    cut = say(
        "The first {drawn} of {count} are drawn, beginning with those that have problems or doubts.",
        drawn=MOST_DRAWN,
        count=len(entries),
    )
    remark = tag("p", cut, class_="verdict problem") if len(entries) > MOST_DRAWN else None
    return joined(tag("p", legend, class_="quiet"), remark, tag("div", *cards, class_="cards"))


def _unused_rows(places: Iterable[tuple[str, Row]], is_joined: bool) -> Html | None:
    rows = [
        [
            f"{where}: {row.number}" if is_joined else row.number,
            " | ".join(cells.text(cell)[:80] for cell in row.cells[:30] if cell is not None),
        ]
        for where, row in places
    ]
    return table([say("Row"), say("Not used")], rows[:_MOST_LISTED]) if rows else None


def _table_card(each: account.TableAccount) -> Html:
    source = each.table
    columns = table(
        [say("Header"), say("Read as"), say("Unit", context="of measure")],
        [(use.heading, use.name, use.unit) for use in each.used],
    )
    numberings = [row for row in source.sheet.rows if row.number in source.numberings] if source.numberings else []
    places = [*((source.sheet.label, row) for row in (*source.above, *numberings)), *source.passed_over]
    places.sort(key=lambda place: (place[0], place[1].number))
    remarks = bullets(Capitalised(remark) for remark in each.remarks) if each.remarks else None
    return tag(
        "div", tag("h3", each.title), columns, remarks, _unused_rows(places, bool(source.row_labels)), class_="card"
    )


def _section(title: str, texts: Sequence[Text], kind: str = "") -> Html | None:
    if not texts:
        return None
    items = [tag("li", text, class_=kind) for text in texts[:_MOST_LISTED]]
    if len(texts) > _MOST_LISTED:
        items.append(tag("li", f"… (+{len(texts) - _MOST_LISTED})"))
    return joined(tag("h2", title), tag("ul", *items))


def write_page(path: Path, reading: Reading, warnings: Sequence[Text], name: str) -> None:
    """In the current language. `name` is that of the boreholes' file."""
    survey, problems = reading.survey, account.problems_of(reading)
    title = say("Check of {file}", file=name)
    doubts = [doubt.text for doubt in survey.findings.doubts]
    told = {str(doubt).rstrip(".") for doubt in doubts[:_MOST_LISTED]}
    unused = [Text("{sheet} holds numbers, but was not used.", sheet=place) for place in survey.left_out]
    others = [
        text for text in dict.fromkeys([*warnings, *survey.cautions, *unused]) if str(text).rstrip(".") not in told
    ]
    body = [
        tag("h1", title),
        tag("p", account.verdict(reading), class_="verdict problem" if problems else "verdict"),
        *(tag("p", line) for line in (account.tally(reading), *account.place_lines(reading.placement))),
        _section(say("Problems"), problems, "problem"),
        _section(say("Doubts"), doubts, "doubt"),
        _section(say("Warnings"), others),
        tag("h2", say("How the tables were read")),
        tag("div", *map(_table_card, account.table_accounts(reading)[:_MOST_LISTED]), class_="cards"),
        tag("h2", say("Boreholes")),
        _logs(_entries(reading)),
    ]
    head = Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">')
    page = tag(
        "html",
        tag("head", head, tag("title", title), tag("style", Html(_STYLE))),
        tag("body", *body),
        lang=voice().lang,
    )
    path.write_text(f"<!doctype html>\n{page}\n", encoding="utf-8")
