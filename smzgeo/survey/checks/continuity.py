"""Logs that ran together: an id that was left out, repeated, or typed in the middle of its rows.

Each sign gives the row on which another log seems to start. Where that row has no id of its own, it may be the top
of the next borehole, so that one is refused too: going on without the first must not keep the second, shifted.
"""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Container, Sequence
from functools import cached_property
from typing import NamedTuple

from ...language import Text
from ..logs.layers import Extent, Log
from ..measurements import Measurements, Numbers
from ..records import Findings, Material, Record

_FASTEST_TOPSOIL = 450.0  # m/s


class Break(NamedTuple):
    row: int
    cause: Text


def _inversions(speeds: Sequence[float]) -> int:
    return sum(below < above for above, below in zip(speeds, speeds[1:]))


class Continuity:
    def __init__(
        self,
        table: Measurements,
        logs: Sequence[Log],
        materials: Sequence[Material],
        named: Sequence[bool],
        numbers: Numbers | None,
        findings: Findings,
    ) -> None:
        """`named` tells which rows have an id of their own, and `numbers` is each row's place in its log."""
        self.table, self.logs, self.materials = table, logs, materials
        self.named, self.numbers, self.findings = named, numbers, findings

    def check(self, before_a_gap: Container[Record]) -> None:
        """`before_a_gap` holds the boreholes that are listed just before one with no log."""
        opens_without_id, after_a_break = not self.named[0], False
        for above, log, below in zip([None, *self.logs], self.logs, [*self.logs[1:], None]):
            found = self._break_in(log, below, log.record in before_a_gap) if len(log.extents) > 1 else None
            is_loose = not all(self.named[extent.row] for extent in log.extents)
            if found:
                self.table.fault(*found)
                if above and not self.named[found.row] and self._continues(above, log):
                    cause = Text("its last layers may stand under the next id. Type the id on every row")
                    self.table.fault(above.extents[-1].row, cause)
            elif (after_a_break or (opens_without_id and is_loose)) and not self._starts_at_the_top(log):
                cause = Text(
                    "its first layers may stand above its id, as rows with no id do elsewhere. Type the id on every row"
                )
                self.table.fault(log.extents[0].row, cause)
            overlaps = self._overlaps(log)
            after_a_break = bool(found and not self.named[found.row]) or overlaps

    def _starts_at_the_top(self, log: Log) -> bool:
        first = log.extents[0]
        return first.top == 0 or (self.numbers is not None and self.numbers[first.row] == 1)

    def _continues(self, above: Log, log: Log) -> bool:
        """Whether a log starts with what looks like the end of the one above: its id was typed too high."""
        last, first = self._speeds([above.extents[-1], log.extents[0]])
        return not self._starts_at_the_top(log) and first >= last > 0

    def _overlaps(self, log: Log) -> bool:
        """Tops that go back on a row with no id. The log's own reading reports them."""
        extents = log.extents
        if extents[0].top is None:
            return False
        pairs = zip(extents, extents[1:])
        return any((below.top or 0) < (above.top or 0) and not self.named[below.row] for above, below in pairs)

    def _break_in(self, log: Log, below: Log | None, next_has_no_log: bool) -> Break | None:
        first = log.extents[0]
        if first.top is not None:
            return None
        if found := self._numbers_restart(log):
            return found
        if first.bottom is not None or first.depth is not None:
            return self._depths_go_back(log)
        if self.numbers is not None:
            self._doubt_a_missing_layer(log, self.numbers)
            return None
        return self._repeats(log) or self._id_is_missing(log) or self._ground_restarts(log, below, next_has_no_log)

    def _numbers_restart(self, log: Log) -> Break | None:
        if self.numbers is None:
            return None
        counts = [self.numbers[extent.row] for extent in log.extents]
        if counts == list(range(len(counts), 0, -1)):
            return None  # written from the bottom up
        for above, count, extent in zip(counts, counts[1:], log.extents[1:]):
            repeats = counts.count(count) > 1 or not self.named[extent.row]
            if above and count and count <= above and repeats:
                cause = Text(
                    "the layers' numbers go back from {above:g} to {count:g}: two logs under one id? Give each its own"
                )
                return Break(extent.row, cause.format(above=above, count=count))
        return None

    @cached_property
    def _numbers_name_soils(self) -> bool:
        """Reports also number layers across the site, so that one may be absent from a borehole."""
        numbers = self.numbers or []
        soils = {(numbers[each.row], self.materials[each.row].vs) for log in self.logs[:2000] for each in log.extents}
        return len(self.logs) > 1 and len(soils) == len({number for number, _ in soils})

    def _doubt_a_missing_layer(self, log: Log, numbers: Numbers) -> None:
        counts = sorted((count, extent.row) for extent in log.extents if (count := numbers[extent.row]))
        skipped = [(place, row) for place, (count, row) in enumerate(counts, start=1) if count > place]
        if skipped and len(counts) == len(log.extents) and not self._numbers_name_soils:
            place, row = skipped[0]
            cause = Text("there is no layer {number}: a lost row would lift all those below it", number=place)
            self.findings.doubt(log.record, cause, self.table.table.rows[row].number)

    def _speeds(self, extents: Sequence[Extent]) -> list[float]:
        return [self.materials[extent.row].vs or 0 for extent in extents]

    def _depths_go_back(self, log: Log) -> Break | None:
        """Rows may come in any order, but two rising runs that make better ground unsorted are two logs."""
        placed = [(depth, each) for each in log.extents if (depth := each.bottom or each.depth) is not None]
        depths = [depth for depth, _ in placed]
        retreats = [at for at in range(1, len(depths)) if depths[at] < depths[at - 1]]
        rows = [each.row for each in log.extents]
        if not retreats or len(retreats) == len(depths) - 1 or rows[-1] - rows[0] >= 2 * len(rows):
            return None
        at = retreats[0]
        extent = placed[at][1]
        as_typed = [each for _, each in placed]
        by_depth = [each for _, each in sorted(placed, key=lambda each: each[0])]
        runs = [end - start for start, end in zip([0, *retreats], [*retreats, len(depths)])]
        is_worse_sorted = _inversions(self._speeds(by_depth)) > _inversions(self._speeds(as_typed))
        facts = {"above": depths[at - 1], "depth": depths[at]}
        if not self.named[extent.row] or (min(runs) > 1 and is_worse_sorted and self._is_written_top_down):
            cause = Text("the depth goes back from {above:g} to {depth:g} m: two logs under one id? Give each its own")
            return Break(extent.row, cause.format(**facts))
        if self._is_written_top_down and (len(self.logs) > 1 or min(runs) > 1):
            cause = Text("the depth goes back from {above:g} to {depth:g} m, so the rows were put in order of depth")
            self.findings.doubt(log.record, cause.format(**facts), self.table.table.rows[extent.row].number)
        return None

    @cached_property
    def _is_written_top_down(self) -> bool:
        logs = [[depth for each in log.extents if (depth := each.bottom or each.depth)] for log in self.logs[:2000]]
        steps = [below > above for depths in logs for above, below in zip(depths, depths[1:])]
        return sum(steps) >= 0.66 * len(steps)

    def _repeats(self, log: Log) -> Break | None:
        """Rows that were pasted twice. Where a log is cut into equal slices, equal rows are ordinary."""
        thicknesses = [extent.thickness for extent in log.extents]
        if not len(thicknesses) / 2 <= len(set(thicknesses)) < len(thicknesses):
            return None
        layers = [(extent.thickness, self.materials[extent.row]) for extent in log.extents]
        half = len(layers) // 2
        if half > 1 and layers[:half] == layers[half:] and len(set(thicknesses)) > 1:
            cause = Text("from here the log repeats itself. Delete the copy; or, if both are real, number the layers")
            return Break(log.extents[half].row, cause)
        rows = self.table.table.rows
        for at in range(1, len(layers)):
            earlier = layers.index(layers[at])
            is_a_run = earlier < at - 1 and layers[earlier + 1 : earlier + 2] == layers[at + 1 : at + 2]
            if earlier == at - 1 or is_a_run:
                cause = Text(
                    "this layer repeats row {row} exactly: pasted twice?", row=rows[log.extents[earlier].row].number
                )
                self.findings.doubt(log.record, cause, rows[log.extents[at].row].number)
                break
        return None

    @cached_property
    def _blank_lines(self) -> set[int]:
        """The numbers of the empty rows, if such rows part the boreholes from one another."""
        source = self.table.table
        if source.row_labels or source.sheet.fields is not None or len(self.logs) < 2:
            return set()
        filled = {row.number for row in source.sheet.rows}
        blank = set(range(source.rows[0].number, source.rows[-1].number)) - filled
        ends = [
            (source.rows[a.extents[-1].row], source.rows[b.extents[0].row]) for a, b in zip(self.logs, self.logs[1:])
        ]
        parted = sum(not blank.isdisjoint(range(last.number, first.number)) for last, first in ends)
        return blank if parted * 2 >= len(ends) and len(blank) < len(source.rows) * 0.8 else set()

    @cached_property
    def _ids_are_on_every_row(self) -> bool:
        later = Counter(self.named[extent.row] for log in self.logs[:2000] for extent in log.extents[1:])
        return later[True] > later[False]

    def _id_is_missing(self, log: Log) -> Break | None:
        source = self.table.table
        unnamed = [extent.row for extent in log.extents[1:] if not self.named[extent.row]]
        for index in unnamed:
            if source.rows[index].number - 1 in self._blank_lines:
                cause = Text("no id under an empty row, which elsewhere starts a new borehole. Type its id on this row")
                return Break(index, cause)
        if unnamed and unnamed[-1] == log.extents[-1].row and self._ids_are_on_every_row and log is not self.logs[-1]:
            is_placed = any(self.table.peek(name)[unnamed[-1]] is not None for name in ("x", "lon"))
            if not is_placed and not source.sheet.has_points:
                return Break(unnamed[0], Text("no id, where the other rows have theirs. Type its id on this row"))
        return None

    @cached_property
    def _usual_top(self) -> float:
        """The Vs with which this table's logs start."""
        return statistics.median(self.materials[log.extents[0].row].vs or 0 for log in self.logs[:2000])

    @cached_property
    def _steps(self) -> list[float]:
        """The ratio of each layer's Vs to that above it, but for returns to soft soil."""
        return [
            below / above
            for log in self.logs[:2000]
            for speeds in [self._speeds(log.extents)]
            for above, below in zip(speeds, speeds[1:])
            if above and not below <= min(above / 1.8, _FASTEST_TOPSOIL)
        ]

    @cached_property
    def _seldom_falls(self) -> bool:
        return sum(step < 0.9 for step in self._steps) <= len(self._steps) / 10

    @property
    def _ground_is_orderly(self) -> bool:
        """Whether Vs so regularly grows with depth here that a return to soft soil cannot be the ground's own."""
        return len(self._steps) >= 6 and self._seldom_falls

    def _lacks_its_top(self, below: Log | None, stray: Sequence[float]) -> bool:
        """Whether the next log starts too stiff for the surface, and just where these last layers leave off."""
        if below is None or len(stray) > 2 or not self._seldom_falls:
            return False
        first = self.materials[below.extents[0].row].vs or 0
        tops = (self.materials[log.extents[0].row].vs for log in self.logs[:200] if log is not below)
        return first > max(stray) and first > 1.25 * statistics.median(vs or 0 for vs in tops)

    def _ground_restarts(self, log: Log, below: Log | None, next_has_no_log: bool) -> Break | None:
        """The stiffest layer yet, and under it the soil of the surface."""
        speeds = self._speeds(log.extents)
        if speeds == sorted(speeds):
            return None
        topsoil = min(_FASTEST_TOPSOIL, 1.35 * max(speeds[0], self._usual_top))
        depth = 0.0
        for at in range(1, len(speeds)):
            above, vs, row = speeds[at - 1], speeds[at], log.extents[at].row
            depth += log.extents[at - 1].thickness or 0
            if not 0 < vs <= topsoil or above < max(1.5 * vs, *speeds[:at]):
                continue
            is_last, is_deep = at == len(speeds) - 1, depth >= 14 or above >= 700
            is_shifted = is_deep and above >= 1.8 * vs and self._lacks_its_top(below, speeds[at:])
            # A lesser fall will do where something else agrees with it.
            is_borne_out = next_has_no_log or is_shifted or self._ground_is_orderly
            is_steep = is_deep and above >= (1.8 if is_borne_out else 2.5) * vs
            if self.named[row]:
                is_restart = is_steep and at > 1 and (is_shifted or not is_last)
            else:
                is_restart = next_has_no_log or is_steep or (is_deep and is_last and above >= 1.8 * vs)
            if is_restart and not self.named[row] and is_borne_out:
                cause = Text(
                    "Vs falls from {above:g} to {vs:g} m/s on a row with no id: the top of another borehole? "
                    "Type on this row the id that it belongs to"
                )
                return Break(row, cause.format(above=above, vs=vs))
            if is_restart:
                cause = Text("Vs falls from {above:g} to {vs:g} m/s, as at the surface: two logs under one id?")
                if next_has_no_log:
                    return Break(row, cause.format(above=above, vs=vs))
                self.findings.doubt(log.record, cause.format(above=above, vs=vs), self.table.table.rows[row].number)
                if below and is_shifted:
                    cause = Text("its first layers may stand under the id above: was that id copied too far down?")
                    self.findings.doubt(below.record, cause, self.table.table.rows[below.extents[0].row].number)
                break
        return None
