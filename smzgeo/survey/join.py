"""Joining the tables of boreholes, layers and soils into boreholes, and listing every row that does not fit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from .. import limits
from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Problem
from ..language import Joined, Plural, Text
from .checks import ids
from .checks.accounts import account_for_table
from .checks.stated_units import mentions_feet
from .columns import Chosen
from .logs.materials import Soils
from .logs.reader import LogReader
from .measurements import Measurements, not_a_number
from .records import Block, Findings, Record
from .roles import Files, sort_tables
from .table import Table
from .units import EVIDENCE
from .values import single_values

__all__ = ["Record", "Survey"]

_MOST_DOUBTS_TOLD = 10


class Survey:
    def __init__(
        self, files: Files, columns: Chosen, units: Mapping[str, str], sheets: Sequence[str], feedback: Feedback
    ) -> None:
        self.feedback, self.findings = feedback, Findings()
        self.tables, self.left_out = sort_tables(files, columns, sheets, feedback)
        self.cautions = [caution for each in files.values() for sheet in each for caution in sheet.cautions]
        self.carried: dict[Table, set[int]] = {}  # the columns that come out in the results as they are
        self._records: dict[str, Record] = {}
        self._listed: dict[str, str | None] = {}
        # Positions come from one kind of table only, so that two of them cannot be in different CRSs.
        self.placing = [table for table in self.tables["boreholes"] if table.has_position] or [
            table for table in self.tables["layers"] if table.has_position
        ]
        self._read(units)
        self._account(files)

    @property
    def records(self) -> list[Record]:
        return list(self._records.values())

    @property
    def problems(self) -> list[Problem]:
        return self.findings.problems

    def report(self, record: Record, cause: Text, where: str | None = None, row: int | None = None) -> None:
        self.findings.report(record, cause, where, row)

    def forget_rows(self) -> None:
        """Free the cells, which in a large survey are most of a run's memory. The problems stay."""
        self.tables, self.placing, self.carried, self._records = {}, [], {}, {}

    def _read(self, units: Mapping[str, str]) -> None:
        feet = any(mentions_feet(table) for tables in self.tables.values() for table in tables)
        read = {
            role: [Measurements(table, units, self.feedback, feet) for table in tables]
            for role, tables in self.tables.items()
        }
        soils = Soils(read["soils"]) if read["soils"] else None
        if soils:
            self.problems.extend(soils.problems)
        ids.require_one_join(self.tables["boreholes"], self.tables["layers"])
        blocks = {table: self._group(table, of_layers=False) for table in read["boreholes"]}
        self._listed = self._by_bare_id() if read["layers"] else {}
        blocks.update({table: self._group(table, of_layers=True) for table in read["layers"]})
        unclear = [record for table, own in blocks.items() for record in self._take_single_values(table, own)]
        logged = {block.record for table in read["layers"] for block in blocks[table]}
        lacking = {each for each in self.records if each not in logged and each.values.keys().isdisjoint(EVIDENCE)}
        before_a_gap = {record for record, following in zip(self.records, self.records[1:]) if following in lacking}
        for table in read["layers"]:
            if blocks[table]:
                LogReader(table, blocks[table], soils, self.findings).read(before_a_gap)
        # Beside logs, the author's own Vs30 comes out next to ours; and a soil's code does unless soils are given.
        consumed = ["vs30"] if not read["layers"] else ["soil"] if soils else []
        for table, own in blocks.items():
            self.carried[table.table] = single_values.pass_through(table.table, own, consumed)
            self._report_faults(table, own)
        self._deal_with_empty_records(set(unclear))
        if self.tables["layers"]:
            ids.require_more_than_a_counter(self.tables["layers"][0], self.records)

    def _take_single_values(self, table: Measurements, blocks: Sequence[Block]) -> list[Record]:
        """Gives the boreholes whose f0 the table itself calls unclear."""
        source = table.table
        has_levels = source in self.tables["layers"] and source.has("elevation")
        if has_levels and single_values.varies_down_the_logs(table, "elevation", blocks):
            source.reassign("elevation", "layer_elevation")
        single_values.take_single_values(table, blocks, source in self.placing, with_density=not self.tables["layers"])
        return single_values.drop_unclear_peaks(table, blocks)

    def _by_bare_id(self) -> dict[str, str | None]:
        """The key of each listed borehole under its id less any word for a borehole; None where two share that."""
        listed: dict[str, str | None] = {}
        for key, record in self._records.items():
            bare = key if key.isdecimal() else ids.bare(record.id)
            listed[bare] = None if bare in listed else key
        return listed

    def _names(self, table: Measurements) -> list[str]:
        """Each row's id, or an empty string."""
        source = table.table
        if not source.has("id"):
            if self.tables["layers"]:
                message = Text(
                    "{table}: no id column to tell which borehole a row belongs to. Name it with {--column:id=HEADER}."
                )
                raise InputError(message.format(table=source.label))
            self.feedback.warn(
                Text("{table}: no id column; the points are named by their row numbers.", table=source.label)
            )
            file = f"{PurePath(source.sheet.file).stem}-" if len(self.tables["boreholes"]) > 1 else ""
            return [f"{file}{row.number}" for row in source.rows]
        names = table.labels("id")
        distinct = set(names)
        ids.require_names(source, distinct)
        spoilt = {name for name in distinct if not name.isalnum() and (cells.is_date(name) or cells.is_error(name))}
        for index, name in enumerate(names) if spoilt else ():
            if name in spoilt:
                table.fault(
                    index, not_a_number("id", name) if cells.is_date(name) else Text("its id is a failed formula")
                )
        is_missing = cells.is_dash if self.tables["layers"] else cells.is_blank
        missing = {name for name in distinct if not name or (not name[-1].isdigit() and is_missing(name))}
        if self.tables["layers"] or not missing:
            return ["" if name in missing else name for name in names]
        unnamed = [row.number for row, name in zip(source.rows, names) if name in missing]
        message = Text("{table}: points with no id are named by their row numbers: {names}.")
        self.feedback.warn(message.format(table=source.label, names=listing([f"#{number}" for number in unnamed])))
        return [f"#{row.number}" if name in missing else name for row, name in zip(source.rows, names)]

    def _keys(self, names: Sequence[str], table: Table, of_layers: bool) -> dict[str, str]:
        """By id, the key of its borehole. “Скв. 1” in the logs is “1” in the list, if that has no log of its own."""
        keys = {name: name if name.isdecimal() else cells.key(name) for name in dict.fromkeys(names) if name}
        strangers = (
            [name for name, key in keys.items() if key not in self._records] if of_layers and self._listed else []
        )
        taken, matched = set(keys.values()), []
        for name in strangers:
            if (key := self._listed.get(ids.bare(name))) and key not in taken:
                keys[name] = key
                taken.add(key)
                matched.append(f"{name} = {self._records[key].id}")
        if matched:
            message = Text("{table}: these ids were matched to the list of boreholes by their numbers: {pairs}.")
            self.feedback.warn(message.format(table=table.label, pairs=listing(matched, 5)))
        return keys

    def _group(self, table: Measurements, of_layers: bool) -> list[Block]:
        """Each borehole's rows. In a table of layers, a row with no id continues the borehole above."""
        source, records = table.table, self._records
        names = self._names(table)
        keys = self._keys(names, source, of_layers)
        # The layers of boreholes that were deliberately not selected are no fault.
        selected = of_layers and any(each.sheet.is_selection for each in self.tables["boreholes"])
        groups: dict[str, list[int]] = {}
        rows: list[int] | None = None
        previous = None
        for index, name in enumerate(names):
            if name and name != previous:
                key, previous = keys[name], name
                rows = groups.setdefault(key, [])
                if key not in records and not selected:
                    records[key] = Record(name, source.where(index), source.rows[index].number)
                    limits.require(len(records), limits.BOREHOLES, limits.OF_BOREHOLES, source.label)
            if rows is None or not (name or of_layers):
                self.problems.append(
                    Problem(source.where(index), source.rows[index].number, None, Text("no borehole id"))
                )
            else:
                rows.append(index)
        self.feedback.check()
        blocks = [Block(records[key], rows) for key, rows in groups.items() if key in records]
        for record, rows in blocks:
            record.row_count += len(rows)
        return blocks

    def _report_faults(self, table: Measurements, blocks: Sequence[Block]) -> None:
        source = table.table
        for record, rows in blocks if table.faults else ():
            for index in filter(table.faults.__contains__, rows):
                for cause in dict.fromkeys(table.faults[index]):
                    self.report(record, cause, source.where(index), source.rows[index].number)

    def _deal_with_empty_records(self, unclear: set[Record]) -> None:
        """A borehole with nothing known of it is a fault. A station whose record gave no result is not."""
        of_stations = not self.tables["layers"] and not any(t.has("vs30", "rigidity") for t in self.tables["boreholes"])
        silent = []
        for key, record in list(self._records.items()):
            if record.strata or record.soundings or record.faulty:
                continue
            is_empty = record.values.keys().isdisjoint(EVIDENCE)
            is_lost = of_stations and "no_position" in str(record.extras.get("flags"))
            if is_lost or (is_empty and (of_stations or record in unclear)):
                del self._records[key]
                silent += [] if record in unclear else [record.id]
            elif is_empty:
                self.report(record, Text("no layers, vs30 or rigidity"))
        if silent:
            self.feedback.warn(Text("Passed over, having no value or no position: {names}.", names=listing(silent, 30)))
        if not self._records and not self.problems:
            raise InputError(
                Text(
                    "{table}: no point has a value that can be used.", table=(self.placing or [*self.carried])[0].label
                )
            )

    def _account(self, files: Files) -> None:
        for sheet in (sheet for sheets in files.values() for sheet in sheets if sheet.hidden):
            self.feedback.warn(Text("{sheet} is hidden, and was not read.", sheet=sheet.label))
        for place in self.left_out[:_MOST_DOUBTS_TOLD]:
            self.feedback.warn(Text("{sheet} holds numbers, but was not used.", sheet=place))
        for table in (table for tables in self.tables.values() for table in tables):
            account_for_table(table, self.carried.get(table, ()), self.feedback)
        doubts = self.findings.doubts
        for doubt in doubts[:_MOST_DOUBTS_TOLD]:
            self.feedback.warn(doubt.text if str(doubt.cause).endswith("?") else Joined("", [doubt.text, "."]))
        if (more := max(0, len(doubts) - _MOST_DOUBTS_TOLD) + max(0, len(self.left_out) - _MOST_DOUBTS_TOLD)) > 0:
            self.feedback.warn(
                Plural(
                    "There is {n} more such doubt; {@check} lists them all.",
                    "There are {n} more such doubts; {@check} lists them all.",
                    n=more,
                )
            )
