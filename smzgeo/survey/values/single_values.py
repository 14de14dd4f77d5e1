"""What a borehole has one of, on however many rows it stands: its place, water depth, elevation and the like."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...errors import listing
from ...formats.tables import cells
from ...language import Text
from ..measurements import Measurements, Numbers, not_a_number
from ..records import Block, Record
from ..table import Table
from . import typed

_BINDING = ("vs30", "rigidity", "b")
# A borehole is still of use without these, so a cell that cannot be read does not spoil it.
_OPTIONAL = (
    "elevation",
    "total_depth",
    "uncertainty",
    "f0",
    "rock_depth",
    "delta_i_measured",
    "water_elevation",
    "predrill",
)
_PLACE = ("x", "y", "lon", "lat")
_PERIOD = re.compile(r"(?i)^(?!.*(гц|hz|частот|freq))(.*(период|period)|[tт] ?0)")
_DENIALS = {"false", "0", "no", "нет", "ложь", "недостоверно", "ненадежно", "ненадёжно", "unreliable"}
# Every other column comes out in the table of results as it was typed, where it holds one value a borehole.
_CONSUMED = (
    *("id", "x", "y", "thickness", "top", "bottom", "depth", "layer", "vs", "rigidity", "density"),
    *("deformation_modulus", "ucs", "water_depth", "b", "curves", "damping"),
)


def _water_depths(table: Measurements) -> Numbers:
    """Logs say “not met” in many ways, and few results need the value, so words do not spoil a borehole."""
    raw = table.raw("water_depth")
    broken = {cell for cell in set(raw) if cells.is_date(cell) or cells.is_error(cell)}
    worded = {cell for cell in set(raw) - broken if typed.with_unit(cell).value is None and not cells.is_blank(cell)}
    if worded:
        message = Text("{table}: these water depths are not numbers, and were taken as not given: {values}.")
        table.feedback.warn(message.format(table=table.table.label, values=listing(sorted(map(str, worded)), 5)))
    for index, cell in enumerate(raw) if broken else ():
        if cell in broken:
            table.fault(index, not_a_number("water_depth", cell))
    depths = table.numbers("water_depth", [None if cell in worded or cell in broken else cell for cell in raw])
    doubt = None
    if min((depth for depth in depths if depth), default=0) > 30:
        doubt = Text(
            "{table}: every water depth is over 30 m. They were read as depths below the surface, not elevations."
        )
    elif 0 in depths and table.table.sheet.file.lower().endswith((".tab", ".mif")):
        doubt = Text(
            "{table}: a water depth of 0 was read as water at the surface, but MapInfo also writes 0 for a blank."
        )
    if doubt:
        table.feedback.warn(doubt.format(table=table.table.label))
    return depths


def _places(table: Measurements) -> dict[str, Numbers]:
    source = table.table
    if not source.sheet.has_points:
        columns = {name: table.numbers(name) for name in ("x", "y") if source.has("x") and source.has("y")}
        columns.update(
            {name: table.degrees(name) for name in ("lon", "lat") if source.has("lon") and source.has("lat")}
        )
        return columns
    eastings, northings = (source.cells_at(len(source.headings) + offset) for offset in (0, 1))
    for index, cell in enumerate(eastings):
        if isinstance(cell, str):
            table.fault(index, Text("its geometry is a {kind}, not a point", kind=cell))
    return {"x": list(map(cells.number, eastings)), "y": list(map(cells.number, northings))}


def _differ(name: str, first: float, second: float) -> bool:
    tolerance = 0.011 if name in ("x", "y") and abs(first) > 360 else 1e-7  # a place in metres is typed to centimetres
    return abs(first - second) > tolerance


def _agree(name: str, column: Numbers, blocks: Sequence[Block], table: Measurements) -> None:
    torn = []
    for record, rows in blocks:
        first = record.values.get(name)
        for index in rows:
            value = column[index]
            if value == first or value is None or math.isnan(value):
                continue
            if first is None:
                first = record.values[name] = value
            elif _differ(name, first, value):
                if name in _OPTIONAL:
                    torn.append(record)
                    break
                if name in _PLACE:
                    cause = Text("one id in two places: {name} is {value:.10g} here and {first:.10g} before")
                else:
                    cause = Text("two values for one borehole: {name} is {value:.10g} here and {first:.10g} before")
                table.fault(index, cause.format(name=name, value=value, first=first))
                break
    for record in torn:
        del record.values[name]
    if torn:
        table.feedback.warn(
            Text(
                "{table}: “{column}” was taken as not given where a borehole has several values of it: {names}.",
                table=table.table.label,
                column=table.table.column(name).heading,
                names=listing([record.id for record in torn]),
            )
        )


def _report_lost_rows(columns: dict[str, Numbers], blocks: Sequence[Block], table: Measurements) -> None:
    """A row at one borehole's place under its neighbour's id spoils both: the first has lost a layer."""
    axes = [columns[name] for name in _PLACE if name in columns]
    places = [{tuple(axis[index] for axis in axes) for index in rows} - {(None,) * len(axes)} for _, rows in blocks]
    for at, (_, rows) in enumerate(blocks):
        for other in (at - 1, at + 1):
            shares_a_place = 0 <= other < len(blocks) and len(places[at]) == 1 and places[at] < places[other]
            if shares_a_place and any(index in table.faults for index in blocks[other].rows):
                cause = Text("a row at its place has the id {other}, so its log may lack a layer")
                table.fault(rows[0 if other < at else -1], cause.format(other=blocks[other].record.id))


def varies_down_the_logs(table: Measurements, name: str, blocks: Sequence[Block]) -> bool:
    column = table.peek(name)
    deep = [rows for _, rows in blocks[:500] if len(rows) > 1]
    return sum(len({column[index] for index in rows} - {None}) > 1 for rows in deep) * 2 > len(deep)


def take_single_values(table: Measurements, blocks: Sequence[Block], places: bool, with_density: bool) -> None:
    source = table.table
    columns = {name: table.numbers(name) for name in _BINDING if source.has(name)}
    if source.has("water_depth"):
        columns["water_depth"] = _water_depths(table)
    if with_density and source.has("density"):
        columns["density"] = table.numbers("density")
    if places:
        columns.update(_places(table))
    for name in _OPTIONAL:
        # Neither changes a log that has its own depths, so their unit is not worth a refusal.
        if source.has(name) and not (name in ("elevation", "total_depth") and table.units.is_in_doubt(name)):
            columns[name] = table.optional(name)
    if "f0" in columns and _PERIOD.search(heading := source.column("f0").heading):
        columns["f0"] = [period and 1 / period for period in columns["f0"]]
        message = Text("{table}: “{column}” is a period in seconds, and f0 was taken as one over it.")
        table.feedback.warn(message.format(table=source.label, column=heading))
    if source.describes_layers and source.has("vs30", "rigidity"):
        # Beside a layer these are the author's own sums, which we redo from the log.
        layer_cells = zip(*map(table.peek, ("thickness", "bottom", "depth", "vs", "soil")))
        is_layer = [not all(map(cells.is_blank, row)) for row in layer_cells]
        for name in {"vs30", "rigidity"} & set(columns):
            columns[name] = [None if layer else value for value, layer in zip(columns[name], is_layer)]
    for name, column in columns.items():
        _agree(name, column, blocks, table)
    for record, _ in blocks if source.has("water_elevation", "elevation") else ():
        values = record.values
        if "water_depth" not in values and values.keys() >= {"water_elevation", "elevation"}:
            values["water_depth"] = max(round(values["elevation"] - values["water_elevation"], 6), 0.0)
    if places and table.faults and source.describes_layers:
        _report_lost_rows(columns, blocks, table)


def drop_unclear_peaks(table: Measurements, blocks: Sequence[Block]) -> list[Record]:
    """Take back each f0 that the table itself calls not clear or not reliable, and give those boreholes."""
    if not table.table.has("f0") or not table.table.has("clear", "reliable"):
        return []
    denied = [not _DENIALS.isdisjoint(map(str.casefold, row)) for row in zip(*map(table.labels, ("clear", "reliable")))]
    unclear = [record for record, rows in blocks if any(denied[index] for index in rows)]
    for record in unclear:
        record.values.pop("f0", None)
    if unclear:
        message = Text("{table}: f0 was left out where the H/V peak is not clear or not reliable: {names}.")
        table.feedback.warn(message.format(table=table.table.label, names=listing([each.id for each in unclear], 30)))
    return unclear


def pass_through(table: Table, blocks: Sequence[Block], consumed: Sequence[str]) -> set[int]:
    """Carry to the results the columns that hold one value a borehole, and give their positions."""
    used = {each.column.position for name, each in table.used.items() if name in (*_CONSUMED, *consumed)}
    carried = set()
    for position, heading in enumerate(table.headings):
        name = str(heading)
        if position in used or not name or heading.place is None:
            continue
        column, values = table.cells_at(position), []
        for _, rows in blocks:
            distinct = {column[index] for index in rows} - {None}
            if len(distinct) > 1:
                break
            values.append(distinct.pop() if distinct else None)
        else:
            if any(value is not None for value in values):
                for (record, _), value in zip(blocks, values):
                    record.extras.setdefault(name, value)
            carried.add(position)
    return carried
