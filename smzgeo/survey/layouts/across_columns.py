"""One row a borehole, with its layers across the columns: h1, Vs1, h2, Vs2…"""

from __future__ import annotations

import re
from collections import Counter

from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row
from ...language import Text, say
from ..columns import Heading
from ..table import Table
from .captions import without_number
from .context import Context
from .turned import SOIL_CODE

LAYOUT = Text("each borehole's layers run across the columns")
_HALF_SPACE = re.compile(r"(?i)[\s_]*(полупространств\w*|half.?space|(bed)?rock|основани\w*|скалы|∞|(?<=[\s_])inf)")
_INTERVAL = re.compile(r"(\d+(?:[.,]\d+)?) ?[-–—_] ?(\d+(?:[.,]\d+)?)(?: ?[mм]\b(?!/))?")
_LAST = 1000  # the number given to the half-space

Groups = dict[int, dict[tuple[str, ...], int]]  # by layer, the position of each of its columns under its plain header


def _plain(parts: list[str]) -> tuple[str, ...]:
    return tuple(part for part in parts if part)


def _by_number(table: Table) -> Groups:
    groups: Groups = {}
    for position, heading in enumerate(table.headings):
        pieces = [without_number(part) for part in heading.parts]
        number = next((number for _, number in pieces if number is not None), None)
        if number is not None:
            groups.setdefault(number, {})[_plain([words for words, _ in pieces])] = position
        elif _HALF_SPACE.search(str(heading)):
            groups.setdefault(_LAST, {})[_plain([_HALF_SPACE.sub("", part) for part in heading.parts])] = position
    # The layers count on from 0 or 1. Vs30 and WGS 84 do not.
    number = 0 if 0 in groups and groups[0].keys() & groups.get(1, {}).keys() else 1
    layers: Groups = {}
    while number in groups:
        layers[number] = groups[number]
        number += 1
    if layers and _LAST in groups:
        known = {_meaning(parts): parts for group in layers.values() for parts in group}
        last = {known[_meaning(parts)]: at for parts, at in groups[_LAST].items() if _meaning(parts) in known}
        layers[_LAST] = {parts: at for parts, at in last.items() if _meaning(parts) in ("vs", "vp", "density")}
    return layers


def _meaning(parts: tuple[str, ...]) -> str | None:
    header = Heading(parts).understood().header
    return header.name if header else None


def _by_repetition(table: Table) -> Groups:
    """The same headers again for each layer."""
    counts = Counter(heading.parts for heading in table.headings if heading.parts)
    groups: Groups = {}
    seen: Counter[tuple[str, ...]] = Counter()
    for position, heading in enumerate(table.headings):
        if counts[heading.parts] > 1:
            seen[heading.parts] += 1
            groups.setdefault(seen[heading.parts], {})[heading.parts] = position
    return groups


def _by_interval(table: Table) -> tuple[Groups, dict[int, str]]:
    """Headers that hold the depths: “Vs 0–5”, “Vs 5–10”. Also gives each layer's interval."""
    groups: Groups = {}
    numbers: dict[str, int] = {}
    for position, heading in enumerate(table.headings):
        if found := _INTERVAL.search(str(heading)):
            number = numbers.setdefault(f"{found[1]}-{found[2]}", len(numbers) + 1)
            plain = _plain([_INTERVAL.sub("", part).strip("_ ,") for part in heading.parts])
            groups.setdefault(number, {})[plain] = position
    return groups, {number: interval for interval, number in numbers.items()}


def _is_absent(layer: list[Cell]) -> bool:
    """A borehole with fewer layers than the table has room for leaves blanks, dashes or zeros."""
    return all(cells.is_blank(cell) or cells.number(cell) == 0 for cell in layer)


def _unfolded(table: Table, groups: Groups, intervals: dict[int, str], context: Context) -> Table:
    stems = list(dict.fromkeys(parts for group in groups.values() for parts in group))
    gathered = {position for group in groups.values() for position in group.values()}
    shared = [position for position in range(len(table.headings)) if position not in gathered]
    headings = [table.headings[position] for position in shared]
    for parts in stems:
        members = [table.headings[group[parts]] for group in groups.values() if parts in group]
        headings.append(Heading(parts, members[0].place, tuple(map(str, members))))
    if intervals:
        headings.append(Heading((say("the headers' depths"),), meaning="depth"))
    rows = []
    for row in table.rows:
        own, beyond = [row.at(position) for position in shared], row.cells[len(table.headings) :]
        layers = []
        for number, group in groups.items():
            layer = [row.at(group[parts]) if parts in group else None for parts in stems]
            if not _is_absent(layer):
                layers.append([*layer, intervals[number]] if intervals else layer)
        blank: list[Cell] = [None] * (len(headings) - len(shared))
        rows += [Row(row.number, own + layer + beyond) for layer in layers or [blank]]
    return table.rearranged(headings, rows, context.chosen, LAYOUT)


def rearrange(table: Table, context: Context) -> Table | None:
    is_plain = all(len(columns) == 1 and not columns[0].is_chosen for columns in table.candidates.values())
    if table.describes_layers and is_plain:
        return None
    forms = [_by_interval(table), (_by_number(table), {}), (_by_repetition(table), {})]
    for groups, intervals in forms:
        if len(groups) < 2 or (table.has("id") and len(table.ids()) < 0.9 * len(table.rows)):
            continue
        unfolded = _unfolded(table, groups, intervals, context)
        gathered = [
            name for name, (first, *_) in unfolded.candidates.items() if unfolded.headings[first.position].aliases
        ]
        if unfolded.describes_layers and {"vs", "soil", "spt_n"} & set(gathered) and (len(gathered) > 1 or intervals):
            return unfolded if unfolded.has("id") else _named_by_row(unfolded, context)
    return None


def by_soil(table: Table, context: Context) -> Table | None:
    """A column of thickness for each soil, from the top down."""
    soils = {at: code[0] for at, heading in table.unrecognised if (code := SOIL_CODE.search(heading))}
    rests = {SOIL_CODE.sub("", str(table.headings[at])) for at in soils}  # one quantity, in one unit
    of_thickness = len(rests) == 1 and re.search(r"(?i)мощност|thickness", min(rests) or " ".join(table.notes))
    if len(soils) < 2 or table.describes_layers or not table.has("id") or not of_thickness:
        return None
    shared = [at for at in range(len(table.headings)) if at not in soils]
    headings = [table.headings[at] for at in shared]
    headings += [
        Heading((say("Soil code"),), meaning="soil"),
        Heading((min(rests) or say("the soils' columns"),), meaning="thickness"),
    ]
    rows = [
        Row(row.number, [*map(row.at, shared), code, row.at(at)])
        for row in table.rows
        for at, code in soils.items()
        if not _is_absent([row.at(at)])
    ]
    message = Text("{table}: there is a column for each soil, and they were taken to lie in that order from the top.")
    context.feedback.warn(message.format(table=table.label))
    return table.rearranged(headings, rows, context.chosen, LAYOUT)


def _named_by_row(table: Table, context: Context) -> Table:
    context.feedback.warn(Text("{table}: no id column; the points are named by their row numbers.", table=table.label))
    headings = [Heading((say("number of the row"),), meaning="id"), *table.headings]
    rows = [Row(row.number, [str(row.number), *row.cells]) for row in table.rows]
    named = table.rearranged(headings, rows, context.chosen, LAYOUT)
    named.layouts = table.layouts
    return named
