"""A point that no one column names or places: by line and picket, by its position, or by the other table's ids."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row
from ...language import Text, say
from ..checks.ids import bare
from ..columns import Heading
from ..headers import NAME_RANK, split
from ..table import Table
from .context import Context

_LINE = re.compile(r"(no |номер )?((сейсмо)?профил[ья]|пр|лини[яи]|profile|line)( no)?")
_PICKET = re.compile(r"(no |номер )?(пикета?|пк|picket|chainage)( no)?")
_POINT = re.compile(r"(?i)POINT ?Z? ?\( ?(\S+) ([^\s)]+)[^)]*\)")


def _with_columns(table: Table, added: dict[Heading, Sequence[Cell]], layout: Text, context: Context) -> Table:
    rows = [Row(row.number, [*values, *row.cells]) for row, *values in zip(table.rows, *added.values())]
    return table.rearranged([*added, *table.headings], rows, context.chosen, layout)


def placed(table: Table, context: Context) -> Table | None:
    """“POINT (x y)”, as a GIS exports it."""
    if table.has_position or not table.has("wkt"):
        return None
    points = [_POINT.fullmatch(cells.text(cell)) for cell in table.cells_at(table.candidates["wkt"][0].position)]
    if not any(points):
        return None
    axes = {
        Heading((f"WKT {axis}",), meaning=axis): [point[number] if point else None for point in points]
        for number, axis in enumerate(("east", "north"), start=1)
    }
    return _with_columns(table, dict(axes), Text("each position stands in one cell"), context)


def _carried_down(table: Table, position: int) -> list[str]:
    labels: list[str] = []
    for cell in table.cells_at(position):
        labels.append(cells.text(cell) or "".join(labels[-1:]))
    return labels


def _asked(table: Table, context: Context) -> tuple[str, list[int]] | None:
    """As in “Профиль+ПК”."""
    # A position holds for every table of a run, so it passes over a column that is plainly something else.
    taken = {column.position for name, columns in table.candidates.items() if name != "id" for column in columns}

    def position_of(part: str) -> int:
        headings = enumerate(table.headings)
        return next((at for at, each in headings if each.is_called(part) or (each.is_at(part) and at not in taken)), -1)

    for title in context.chosen.get("id", ()):
        found = [position_of(part) for part in title.split("+")]
        if len(found) > 1 and min(found) >= 0:
            return title, found
    return None


def _line_and_picket(table: Table) -> list[int]:
    """The picket's column, after the line's if pickets repeat from line to line."""
    words = [split(str(heading))[0] for heading in table.headings]
    line, picket = (
        next((at for at, each in enumerate(words) if kind.fullmatch(each)), None) for kind in (_LINE, _PICKET)
    )
    own = [column.position for column in table.candidates.get("id", ()) if column.position != line]
    point = own[0] if own else picket
    if point is None or line is None:
        return [] if own or point is None else [point]
    pairs = set(zip(_carried_down(table, line), _carried_down(table, point)))
    if table.has("id") and not own and len(pairs) == len({each for each, _ in pairs}):
        return []  # each line is one point
    return [line, point] if len(pairs) > len({each for _, each in pairs}) else [] if own else [point]


def _by_values(table: Table, context: Context) -> list[int]:
    """The one unknown column that holds the ids of the other tables."""
    others = context.bare_ids
    held = {at: set(table.cells_at(at)) - {None} for at, _ in table.unrecognised if len(others) > 1}
    alike = (at for at, own in held.items() if len(own) == len(others))
    found = [at for at in alike if {bare(cells.text(cell)) for cell in held[at]} == others]
    if len(found) != 1 or len(table.rows) == len(others) and table.describes_layers:
        return []
    message = Text("{table}: “{column}” was taken as the id, since it holds those of the other table.")
    context.feedback.warn(message.format(table=table.label, column=table.headings[found[0]]))
    return found


def _by_place(table: Table, context: Context) -> list[Cell] | None:
    axes = [table.candidates[name][0].position for name in ("x", "y", "lon", "lat") if table.has(name)]
    if len(axes) < 2 or not table.describes_layers:
        return None
    places = list(zip(*(_carried_down(table, position) for position in axes)))
    numbers = {place: str(number) for number, place in enumerate(dict.fromkeys(places), start=1)}
    if not 1 < len(numbers) <= len(places) / 2:
        return None
    context.feedback.warn(Text("{table}: no id column; the logs are told apart by their positions.", table=table.label))
    return [numbers[place] for place in places]


def named(table: Table, context: Context) -> Table | None:
    title, positions = _asked(table, context) or (say("Borehole"), [])
    first = table.candidates["id"][0] if table.has("id") else None
    if not positions and (table.role in (None, "soils") or (first and not 0 < first.rank < NAME_RANK)):
        return None
    positions = positions or _line_and_picket(table) or ([] if first else _by_values(table, context))
    ids: Sequence[Cell] | None = None
    if len(positions) == 1:
        ids = table.cells_at(positions[0])
    elif positions:
        ids = ["/".join(parts) for parts in zip(*(_carried_down(table, position) for position in positions))]
    elif not first:
        ids = _by_place(table, context)
    if not ids:
        return None
    arranged = _with_columns(
        table, {Heading((title,), meaning="id"): ids}, Text("the id is made from other columns"), context
    )
    arranged.consulted = {position + 1 for position in positions}
    return arranged
