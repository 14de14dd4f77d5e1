"""How each table and the boreholes' places were understood, in words that the text and the page share."""

from __future__ import annotations

from typing import NamedTuple

from ...language import Joined, Plural, Text
from ...options.flags import FLAGS, carriers
from ...sites.boreholes import Reading
from ...sites.placement import Placement
from ...survey.checks.accounts import column_name, unused_columns
from ...survey.table import Table

_AXES = {"x": "east", "y": "north"}
_ROLES = {"boreholes": Text("Boreholes"), "layers": Text("Layers"), "soils": Text("Soils")}


class ColumnUse(NamedTuple):
    name: str
    heading: str
    unit: str


class TableAccount(NamedTuple):
    table: Table
    title: Text
    used: list[ColumnUse]
    remarks: list[Text]  # its layout, and the columns that were not used


def _account(role: str, table: Table, carried: set[int]) -> TableAccount:
    rows = Plural(
        "{n} row", "{n} rows", n=len(table.rows) if table.row_labels else len({row.number for row in table.rows})
    )
    title = Text(
        "{role}: {table} ({form}), {rows}", role=_ROLES[role], table=table.label, form=table.sheet.form, rows=rows
    )
    if table.header_row and not table.row_labels:
        title = Text("{title}, header on row {row}", title=title, row=table.header_row)
    used = [
        ColumnUse(
            _AXES[name] if column.directed else name, column.heading, unit if name not in _AXES or unit == "km" else ""
        )
        for name, (column, unit) in sorted(table.used.items(), key=lambda item: item[1].column.position)
    ]
    remarks = [Text("layout: {layout}", layout=layout) for layout in table.layouts]
    unused = unused_columns(table)
    for positions, remark in (
        (
            sorted(table.consulted - {each.column.position for each in table.used.values()}),
            Text("used as a check, or for units: {columns}"),
        ),
        ([at for at in unused if at in carried], Text("not used, but carried to the results: {columns}")),
        ([at for at in unused if at not in carried], Text("not used: {columns}")),
    ):
        if positions:
            remarks.append(remark.format(columns=Joined(", ", (column_name(table, at) for at in positions))))
    return TableAccount(table, title, used, remarks)


def table_accounts(reading: Reading) -> list[TableAccount]:
    survey = reading.survey
    return [
        _account(role, table, survey.carried.get(table, set()))
        for role, tables in survey.tables.items()
        for table in tables
    ]


def place_lines(placement: Placement | None) -> list[Text]:
    if not placement:
        return []
    lines = [
        Text("CRS: {given}; results in {crs}", given=placement.given_crs, crs=placement.crs),
        Text("Axis order: {why}", why=placement.axes),
    ]
    if placement.lonlat:
        lon, lat = placement.lonlat
        north_or_south, east_or_west = Text("N") if lat >= 0 else Text("S"), Text("E") if lon >= 0 else Text("W")
        site = Text("Site: {lat:.4f}° {ns}, {lon:.4f}° {ew}")
        lines.append(site.format(lat=abs(lat), lon=abs(lon), ns=north_or_south, ew=east_or_west))
    return lines


def tally(reading: Reading) -> Text:
    return Plural(
        "Usable: {usable} of {n} borehole, with {layers}",
        "Usable: {usable} of {n} boreholes, with {layers}",
        n=len(reading.survey.records),
        usable=len(reading.boreholes),
        layers=Plural("{n} layer", "{n} layers", n=sum(len(borehole.profile) for borehole in reading.boreholes)),
    )


def problems_of(reading: Reading) -> list[Text]:
    return [*filter(None, [reading.obstacle]), *(problem.text for problem in reading.problems)]


def verdict(reading: Reading) -> Text:
    count = len(reading.survey.problems) + (reading.obstacle is not None)
    return Text("Problems: {n}", n=count) if count else Text("No problems.")


def as_text(reading: Reading) -> str:
    lines = []
    for account in table_accounts(reading):
        lines.append(str(account.title))
        for name, heading, unit in account.used:
            line = f"  {name:<19} ← {Text('“{name}”', name=heading)}"
            lines.append(f"{line} [{unit}]" if unit else line)
        lines += [f"  {remark}" for remark in account.remarks]
    lines += map(str, [*place_lines(reading.placement), tally(reading)])
    for flag, names in carriers((borehole.id, borehole.flags) for borehole in reading.boreholes).items():
        lines.append(f"  {flag} ({len(names)}): {FLAGS[flag]}")
    if doubts := reading.survey.findings.doubts:
        lines += [str(Text("Doubts: {n}", n=len(doubts))), *(f"  {doubt}" for doubt in doubts)]
    lines += [str(verdict(reading)), *(f"  {problem}" for problem in problems_of(reading))]
    return "\n".join(lines)
