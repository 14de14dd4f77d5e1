"""Logs one under another, each below a row that names its borehole: “Скважина № 1”."""

from __future__ import annotations

from ...formats.tables import cells
from ...formats.tables.sheet import Row
from ...language import Text, say
from ..table import Aside, Table
from ..units import LENGTHS, LEVELS, PENETRATION, STIFFNESS
from .captions import Caption, read_caption
from .context import Block, Context, with_ids
from .non_data_rows import is_paperwork

_LONGEST_NAME = 25


def is_layer(row: Row, table: Table) -> bool:
    """Whether it has numbers in two of a layer's columns, or in one beside a soil's code."""
    numbers = 0
    for name in (*LENGTHS, *LEVELS, *STIFFNESS, *PENETRATION, "density"):
        for column in table.candidates.get(name, ()):
            cell = row.at(column.position)
            numbers += cell is not None and (not isinstance(cell, str) or not cell.lstrip("<>≥ -−")[:1].isalpha())
    opening = next(cell for cell in row.cells if cell is not None)
    return numbers > 1 and not str(opening).endswith((":", "="))


def captions_of(table: Table, rows: list[Row]) -> dict[int, Caption]:
    """By row number, those rows that name a borehole or tell something of it."""
    found = {row.number: read_caption(row) for row in rows if not is_layer(row, table) and not is_paperwork(row)}
    return {number: caption for number, caption in found.items() if caption.borehole or caption.facts}


def _lone_names(table: Table, rows: list[Row], context: Context) -> dict[int, Caption]:
    """Headings with no word for “borehole”, such as “С-1”: rows of one short cell, of which one opens the table."""
    names = {}
    for row in rows:
        texts = [cells.text(cell) for cell in row.cells if cell is not None]
        is_lone = len(texts) == 1 and len(texts[0]) <= _LONGEST_NAME and not is_paperwork(row)
        if is_lone and (context.find(texts[0]) or (not context.listed and any(map(str.isdigit, texts[0])))):
            names[row.number] = Caption(texts[0], {})
    first_layer = next((row.number for row in table.rows if row.number not in names), 0)
    opening = [number for number in names if number < first_layer]
    later = {number: caption for number, caption in names.items() if number > first_layer}
    if not opening or not later:
        return {}
    # Among names in words, a lone number is a half-typed layer.
    if cells.number(names[opening[-1]].borehole) is None:
        later = {number: caption for number, caption in later.items() if cells.number(caption.borehole) is None}
    return {opening[-1]: names[opening[-1]], **later}


def _has_own_ids(table: Table) -> bool:
    """Whether the layers' own rows name their boreholes."""
    if not table.names_boreholes:
        return False
    position = table.candidates["id"][0].position
    for row in table.rows:
        if row.at(position) is not None:
            caption = read_caption(row)
            if is_layer(row, table) or not (caption.borehole and caption.facts):
                return True
    return False


def rearrange(table: Table, context: Context) -> Table | None:
    if not table.describes_layers or table.sheet.has_points or _has_own_ids(table):
        return None
    rows = [*table.above, *table.rows, *(each.row for each in table.passed_over)]
    if over := context.table_over(table):  # the heading of this table ends the one above it
        last_layer = max((row.number for row in over.rows if is_layer(row, over)), default=0)
        rows += [row for row in (*over.rows, *(each.row for each in over.passed_over)) if row.number > last_layer]
    rows.sort(key=lambda row: row.number)
    captions = captions_of(table, rows)
    if not any(caption.borehole for caption in captions.values()):
        captions.update(_lone_names(table, rows, context))

    of_data = {row.number for row in table.rows}
    blocks = [Block("", {}, [])]
    for row in rows:
        if caption := captions.get(row.number):
            name = caption.borehole and (context.find(caption.borehole) or caption.borehole)
            if name and name != blocks[-1].name:
                inherited = {} if blocks[-1].rows or blocks[-1].name else blocks[-1].facts
                blocks.append(Block(name, inherited, []))
            blocks[-1].facts.update(caption.facts)
        elif row.number in of_data:
            blocks[-1].rows.append(row)
    blocks = [block for block in blocks if block.rows]
    if not any(block.name for block in blocks) or _repeats_its_own_id(table, blocks):
        return None

    arranged = with_ids(table, blocks, say("heading row"), Text("each log stands under a heading row"), context)
    arranged.above = [row for row in table.above if row.number not in captions]
    arranged.passed_over = [Aside(where, row) for where, row in table.passed_over if row.number not in captions]
    return arranged


def _repeats_its_own_id(table: Table, blocks: list[Block]) -> bool:
    """Under one title, a “name” or “№” that holds for several layers is the boreholes' own, whatever the title says."""
    if not table.has("id") or len(blocks) > 1:
        return False
    position = table.candidates["id"][0].position
    values = [row.at(position) for row in blocks[0].rows]
    return sum(a == b or b is None for a, b in zip(values, values[1:])) * 2 >= len(values) > 2 and len(set(values)) > 2
