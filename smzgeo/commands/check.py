"""How the boreholes were understood, and every problem in them."""

from __future__ import annotations

from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from ..options.flags import FLAGS, carriers
from ..sites import boreholes
from ..sites.placement import Placement
from ..store.record import new_record
from ..survey.find_tables import Table
from .results import Result

_AXES = {"x": "east", "y": "north"}
_ROLES = {"boreholes": Text("Boreholes"), "layers": Text("Layers"), "soils": Text("Soils")}


def _describe_table(role: str, table: Table, lang: str) -> list[str]:
    rows = Text("{n} rows").format(n=len(table.rows)).get(lang)
    header = Text(", header on row {n}").format(n=table.header_row).get(lang)
    lines = [
        f"{_ROLES[role].get(lang)}: {table.label} ({table.sheet.form}), {rows}{header if table.header_row else ''}"
    ]
    used = sorted(table.used.items(), key=lambda item: item[1][0].position)
    lines += [
        f"  {_AXES[name] if column.directed else name:<19} ← “{column.heading}”"
        + (f" [{unit}]" if unit and name not in ("x", "y") or unit == "km" else "")
        for name, (column, unit) in used
    ]
    taken = {column.position for _, (column, _) in used}
    if others := [f"“{heading}”" for at, heading in enumerate(table.headings) if at not in taken and str(heading)]:
        lines.append(Text("  not used: ").get(lang) + ", ".join(others))
    return lines


def _describe_place(placement: Placement) -> list[Text]:
    lines = [
        Text("CRS: {given}; results in {crs}").format(given=placement.given_crs, crs=placement.crs),
        Text("Axis order: {why}").format(why=placement.axes),
    ]
    if placement.lonlat:
        lon, lat = placement.lonlat
        lines.append(
            Text("Site: {lat:.4f}° {ns}, {lon:.4f}° {ew}").format(
                lat=abs(lat),
                lon=abs(lon),
                ns=Text("N") if lat >= 0 else Text("S"),
                ew=Text("E") if lon >= 0 else Text("W"),
            )
        )
    return lines


def run(options: Options, sources: Sources) -> Result:
    reading, lang = boreholes.examine(options, sources), options.lang
    lines = [
        line
        for role, tables in reading.survey.tables.items()
        for table in tables
        for line in _describe_table(role, table, lang)
    ]
    texts = _describe_place(reading.placement) if reading.placement else []
    texts.append(
        Text("Usable: {n} of {total} boreholes, with {layers} layers").format(
            n=len(reading.boreholes),
            total=len(reading.survey.records),
            layers=sum(len(borehole.profile) for borehole in reading.boreholes),
        )
    )
    for flag, names in carriers((borehole.id, borehole.flags) for borehole in reading.boreholes).items():
        texts.append(Text("  {flag} ({n}): {meaning}").format(flag=flag, n=len(names), meaning=FLAGS[flag]))
    problems = [*filter(None, [reading.obstacle]), *map(str, reading.problems)]
    texts.append(Text("Problems: {n}").format(n=len(problems)) if problems else Text("No problems."))
    lines += [text.get(lang) for text in texts] + [f"  {problem}" for problem in problems]
    record = new_record("check", options, sources, {"boreholes": len(reading.boreholes), "problems": problems})
    return Result(None, {}, {"id": [borehole.id for borehole in reading.boreholes]}, record, "\n".join(lines))
