"""What a layout may need to know about the rest of the survey, and the one step that several share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...feedback import Feedback
from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row
from ...language import Text
from ..checks.ids import bare
from ..columns import Chosen, Heading
from ..table import Table
from .captions import Fact, borehole_in


def _loosest(label: str) -> str:
    return re.sub(r"(?<![\d.])0+(?=\d)", "", bare(label)).replace("-", "").replace("_", "")


@dataclass
class Context:
    tables: list[Table]  # all that were found, as they were found
    chosen: Chosen
    feedback: Feedback

    @cached_property
    def listed(self) -> list[str]:
        """The ids in the lists of boreholes."""
        return [name for table in self.tables if table.role == "boreholes" for name in table.ids()]

    @cached_property
    def bare_ids(self) -> set[str]:
        """Those of every table that has some."""
        return {bare(name) for table in self.tables if table.role != "soils" for name in table.ids()}

    @cached_property
    def logs(self) -> list[Table]:
        return [table for table in self.tables if table.rows and table.role == "layers"]

    @cached_property
    def has_named_logs(self) -> bool:
        return any(table.names_boreholes for table in self.logs)

    @cached_property
    def _by_form(self) -> list[dict[str, set[str]]]:
        indexes: list[dict[str, set[str]]] = [{}, {}, {}]
        for name in self.listed:
            for index, form in zip(indexes, (cells.key, bare, _loosest)):
                index.setdefault(form(name), set()).add(name)
        return indexes

    @cached_property
    def _before(self) -> dict[tuple[int, int | None], Table]:
        pairs = zip(self.tables, self.tables[1:])
        return {(id(second.sheet), second.header_row): first for first, second in pairs if first.sheet is second.sheet}

    def table_over(self, table: Table) -> Table | None:
        return self._before.get((id(table.sheet), table.header_row))

    def find(self, name: str) -> str | None:
        """The one listed borehole that a title or the name of a sheet or file stands for: “Скв.1” for “1”."""
        beginnings = [[name[: found.start()]] for found in re.finditer(r"[\s_]", name)][::-1]  # “CPT_101_Raw01”
        for phrases in ([name], [borehole_in(name) or name], re.split(r"[\s_]+", name), *beginnings):
            for index, form in zip(self._by_form, (cells.key, bare, _loosest)):
                matches = {match for phrase in phrases for match in index.get(form(phrase), ())}
                if matches:
                    return matches.pop() if len(matches) == 1 else None
        return None


@dataclass
class Block:
    """The rows of one borehole, and what the words over them say."""

    name: str
    facts: dict[str, Fact]
    rows: list[Row]


def with_ids(table: Table, blocks: Sequence[Block], source: str, layout: Text, context: Context) -> Table:
    """The table with new first columns: each block's id and facts."""
    labels: dict[str, str] = {}
    for block in blocks:
        for name, fact in block.facts.items():
            if not table.has({"east": "x", "north": "y"}.get(name, name)):
                labels.setdefault(name, fact.label)
    rows = []
    for block in blocks:
        leading: list[Cell] = [
            block.name or None,
            *(block.facts[name].value if name in block.facts else None for name in labels),
        ]
        rows += [Row(row.number, leading + row.cells) for row in block.rows]
    headings = [Heading((source,), meaning="id"), *(Heading((label,)) for label in labels.values())]
    headings += table.headings
    # What passed for the id numbers or describes the layers.
    for column in table.candidates.get("id", ()):
        is_counter = all(cells.number(row.at(column.position)) for block in blocks[:3] for row in block.rows[:1])
        meaning = "layer" if is_counter else "soil_name"
        at = column.position + 1 + len(labels)
        if not table.has(meaning) or table.names_boreholes:
            headings[at] = headings[at]._replace(meaning=meaning)
    return table.rearranged(headings, rows, context.chosen, layout)
