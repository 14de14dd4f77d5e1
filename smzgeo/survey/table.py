"""A table found in a sheet: its headers, its rows of data, and what stood around them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..errors import InputError
from ..formats.tables import cells
from ..formats.tables.sheet import Cell, Row, Sheet
from ..language import Text
from .columns import Candidates, Chosen, Column, Heading, assign
from .headers import NAME_RANK
from .units import EVIDENCE, LENGTHS, LEVELS, PENETRATION, STIFFNESS


class Used(NamedTuple):
    column: Column
    unit: str  # the one taken; "" for none


class Aside(NamedTuple):
    """A row that is not data."""

    where: str
    row: Row


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_row: int | None
    headings: list[Heading]
    candidates: Candidates
    rows: list[Row] = field(default_factory=list)
    label: str = ""  # the sheet's, unless the table was joined from several
    sheets: list[Sheet] = field(default_factory=list)  # all that it was joined from
    row_labels: list[str] = field(default_factory=list)  # then, each row's own sheet
    joined_starts: list[tuple[str, int | None]] = field(default_factory=list)  # and each part's sheet and header row
    above: list[Row] = field(default_factory=list)  # titles over the header
    passed_over: list[Aside] = field(default_factory=list)  # totals, captions and footnotes
    numberings: list[int] = field(default_factory=list)  # rows “1 2 3 …” that repeat on a new page
    notes: list[str] = field(default_factory=list)  # all the words around the table, which may state units
    layouts: list[Text] = field(default_factory=list)  # how it was rearranged into one row a layer
    used: dict[str, Used] = field(default_factory=dict)
    consulted: set[int] = field(default_factory=set)  # the positions of columns of units, counters and the like

    def __post_init__(self) -> None:
        self.label = self.label or self.sheet.label
        self.sheets = self.sheets or [self.sheet]

    def where(self, index: int) -> str:
        """The file and sheet of a row."""
        return self.row_labels[index] if self.row_labels else self.label

    def has(self, *names: str) -> bool:
        return any(name in self.candidates for name in names)

    @property
    def has_position(self) -> bool:
        return self.sheet.has_points or (self.has("x") and self.has("y")) or (self.has("lon") and self.has("lat"))

    @property
    def names_boreholes(self) -> bool:
        """Whether it has an id that is more than a “name” or a “№”, which may as well be a soil's or a layer's."""
        return self.has("id") and self.candidates["id"][0].rank < NAME_RANK

    @property
    def describes_layers(self) -> bool:
        has_depths = self.has(*LENGTHS, *LEVELS) or (self.has("elevation") and self.has("vs") and not self.has("vs30"))
        by_code = self.has("soil") and not self.has("vs30", "rigidity")
        return has_depths and (by_code or self.has(*STIFFNESS, *PENETRATION))

    @property
    def role(self) -> str | None:
        """layers, boreholes or soils; None if it is none of these."""
        has_properties = self.has("density", *STIFFNESS, *PENETRATION)
        if self.has("soil") and has_properties and not self.names_boreholes and not self.has_position:
            return None if self.has("id") and self.has("top", "bottom") else "soils"
        if self.describes_layers:
            return "layers"
        if self.has_position or (self.has("id") and self.has(*EVIDENCE)):
            return "boreholes"
        return None

    @property
    def unrecognised(self) -> list[tuple[int, str]]:
        """The position and heading of each column that holds none of our quantities."""
        known = {column.position for columns in self.candidates.values() for column in columns}
        return [(position, str(heading)) for position, heading in enumerate(self.headings) if position not in known]

    @property
    def unused(self) -> list[int]:
        """The positions of the columns that nothing has read."""
        taken = {each.column.position for each in self.used.values()} | self.consulted
        return [position for position in range(len(self.headings)) if position not in taken]

    def cells_at(self, position: int) -> list[Cell]:
        try:
            return [row.cells[position] for row in self.rows]
        except IndexError:  # a row ends at its last filled cell
            return [values[position] if position < len(values) else None for _, values in self.rows]

    def ids(self) -> list[str]:
        """The distinct ids, in order, before any choice between rival columns."""
        distinct = dict.fromkeys(self.cells_at(self.candidates["id"][0].position)) if self.has("id") else {}
        return [cells.text(cell) for cell in distinct if cell is not None and cell not in cells.DITTO]

    def column(self, name: str) -> Column:
        if name in self.used:
            return self.used[name].column
        first, *others = self.candidates[name]
        for other in others:
            if self.cells_at(first.position) != self.cells_at(other.position):
                if first.heading == other.heading:
                    message = Text("{table}: two columns could be {name}: both are headed “{first}”. Rename one.")
                else:
                    message = Text(
                        "{table}: two columns could be {name}: “{first}” and “{second}”. "
                        "Choose with {--column:{name}={first}} or {--column:{name}={second}}."
                    )
                raise InputError(message.format(table=self.label, name=name, first=first.heading, second=other.heading))
            self.consulted.add(other.position)
        self.used[name] = Used(first, "")
        return first

    def reassign(self, name: str, meaning: str) -> None:
        """Take a column for another quantity than its header names."""
        self.candidates[meaning] = self.candidates.pop(name)
        self.used.pop(name, None)

    def rearranged(self, headings: Sequence[Heading], rows: list[Row], chosen: Chosen, layout: Text) -> Table:
        candidates = assign(headings, chosen)
        return replace(self, headings=list(headings), candidates=candidates, rows=rows, layouts=[*self.layouts, layout])
