"""The adopted load as tables, and the tables of the code that gave it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...arrays import Array, floats
from ...language import Capitalised, numeral, say
from ...seismic.codes.code import Code, Worded
from ...seismic.codes.files import RULES, for_each_class
from ...seismic.loads import tabulated_periods
from . import conclusion
from .places import load_columns, load_names
from .run import Findings
from .table import Column, Table, declared

PRINTED_PERIODS = floats([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4])  # s


def load_table(findings: Findings) -> Table:
    """One row."""
    run = findings.run
    load = run.load
    fields = {"intensity_class": [load.intensity_class], "site_class": [load.site_class], "pga_adopted": [load.pga]}
    values = Table("", [*load_columns(findings, fields), Column("vs30", say("Least Vs30, m/s"), [load.vs30], 0)])
    where = say("The whole site") if run.single_site else say("The least favourable on the map")
    named = [Column("code", say("Building code"), [str(run.code.title)]), Column("", say("Where"), [where])]
    said = (
        [Column("cautions", say("To be read with it"), [" ".join(conclusion.cautions(findings))])]
        if run.remarks
        else []
    )
    return Table(say("The adopted load"), [*named, *values.only(*load_names(findings)).columns, *said])


def period_column(period: Array) -> Column:
    return declared("period", period)._replace(in_words=(say("Period, s"), lambda value: numeral(value, "g")))


def spectrum_table(findings: Findings, period: Array | None = None) -> Table:
    """The site's; or a territory's envelope, and each zone's."""
    load, zones = findings.run.load, findings.classes
    period = tabulated_periods(load) if period is None else period
    columns = [period_column(period), declared("sa_adopted", load.spectrum(period))]
    if findings.single_site:
        return Table(say("The adopted spectrum, 5 % damping"), columns)
    for zone in zones if len(zones) > 1 else ():
        columns.append(Column("", f"{findings.zone_name(zone)}, g", zone.load.spectrum(period), 3))
    note = say("These are the envelopes, period by period, of the whole map and of each zone. A place may have less.")
    return Table(say("The adopted spectrum, 5 % damping"), columns, [note])


def _written(value: Any) -> str:
    return numeral(value, "g")


def _bounds(table: dict[str, Any], code: Code) -> list[str]:
    """Each class's range, which ends where the one before it begins."""
    ranges, below = [], ""
    for name in code.classes:
        is_over = name in table.get("over", {})
        bound = table["over"][name] if is_over else table.get("from", {}).get(name)
        if bound is None:
            ranges.append(below or "—")
            below = ""
            continue
        above = f"{'>' if is_over else '≥'}\xa0{_written(bound)}"
        ranges.append(f"{above}, {below}" if below else above)
        below = f"{'≤' if is_over else '<'}\xa0{_written(bound)}"
    return ranges


def _rows_by_class(code: Code) -> Iterator[list[str]]:
    tables = code.tables
    for name, heading in (("rigidity", say("Rigidity, t/(m²·s)")), ("vs30", say("Vs30, m/s"))):
        if name in tables:
            yield [heading, *_bounds(tables[name], code)]
    by_class = {
        "S": tables.get("by_soil_factor", {}).get("s"),
        **{say("{period}, s", period=name.upper()): tables["spectrum"].get(name) for name in ("tb", "tc", "td")},
    }
    for heading, value in by_class.items():
        if value is not None:
            yield [heading, *map(_written, for_each_class(value, code.classes))]
    for coefficient, hazard in (("fa", "ss"), ("fv", "s1")) if code.rule == "by_coefficients" else ():
        table = tables["by_coefficients"]
        for level, values in zip(table[hazard], zip(*for_each_class(table[coefficient], code.classes))):
            heading = f"{coefficient.capitalize()}, {hazard.capitalize()} = {_written(level)}\xa0g"
            yield [heading, *map(_written, values)]


def _pga_rule(code: Code) -> str:
    listed = "; ".join(f"{points} — {_written(pga)}\xa0g" for points, pga in code.accelerations.items())
    return say(
        "The code's acceleration by points: {listed}. Between them it is linear in its logarithm.", listed=listed
    )


def rules(findings: Findings) -> list[str]:
    """How the code's tables are read, and how places share a load."""
    code = findings.run.code
    tables, lines = code.tables, []
    if "rigidity" in tables and "vs30" in tables:
        lines.append(say("Ground takes the worse of the classes by its rigidity and by its Vs30."))
    if shallow := tables.get("shallow"):
        said = say(
            "Class {name} is {least:g} to {greatest:g} m of soil with a mean Vs of at most {soil_vs:g} m/s, on ground "
            "of over {rock_vs:g} m/s. On the map it holds wherever the nearest log has it.",
            name=shallow["class"],
            least=shallow["depth"][0],
            greatest=shallow["depth"][1],
            soil_vs=shallow["soil_vs"],
            rock_vs=shallow["rock_vs"],
        )
        lines.append(said)
    if code.by_intensity:
        lines.append(_pga_rule(code))
    if code.rule == "by_coefficients":
        lines.append(say("Fa and Fv are those of the site class, linear in Ss and S1 between the code's values."))
    lines.append(say("Several places take the envelope of their spectra, period by period."))
    return lines


def code_table(findings: Findings) -> Table:
    code = findings.run.code
    header = [str(Capitalised(code.class_title)), *code.classes]
    return Table.of_rows(
        say("The tables of {code} that were used", code=code.title), header, list(_rows_by_class(code))
    )


def sources_table(findings: Findings, unchecked: str) -> Table:
    """`unchecked` stands beside a table that nobody has compared with its source."""
    titles = {
        "rigidity": say("Classes by rigidity"),
        "vs30": say("Classes by Vs30"),
        "shallow": say("The class for shallow soil"),
        **dict.fromkeys(RULES, say("Acceleration")),
        "spectrum": say("Shape of the spectrum"),
    }
    tables = findings.run.code.tables
    rows = [
        [title, str(Worded(tables[name]["source"])), say("yes") if tables[name]["checked"] else unchecked]
        for name, title in titles.items()
        if name in tables
    ]
    header = [say("Table"), say("Source"), say("Compared with the source")]
    return Table.of_rows(say("Where those tables come from"), header, rows, text_columns=(0, 1, 2))
