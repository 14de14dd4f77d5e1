"""A table of layers or readings, read into each borehole's log."""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from functools import cached_property

from ... import limits
from ...errors import InputError
from ...formats.tables import cells
from ...language import Repeated, Text
from ..checks import ground
from ..checks.continuity import Continuity
from ..checks.totals import drop_totals
from ..measurements import Measurements, Numbers
from ..records import Block, Findings, Material, Record, Stratum
from ..table import Aside
from ..units import LENGTHS, LEVELS, PENETRATION, STIFFNESS
from . import depths, elevations, layers
from .layers import Extent, Log, Slice
from .materials import Soils, materials
from .numbering import layer_numbers
from .penetration import Tests
from .tails import TAIL, ending_in_the_median


class LogReader:
    def __init__(self, table: Measurements, blocks: Sequence[Block], soils: Soils | None, findings: Findings) -> None:
        source = table.table
        if not soils and not source.has(*STIFFNESS, *PENETRATION):
            raise InputError(
                Text(
                    "{table}: layers have soil codes but no Vs, and there is no table of soils. Give it with "
                    "{--soils}, or name the Vs column with {--column:vs=HEADER}.",
                    table=source.label,
                )
            )
        self.table, self.blocks, self.soils, self.findings = table, blocks, soils, findings
        self.extents = depths.extents_of(table, blocks)
        self.tests = Tests(table)
        no_id = {cell for cell in set(table.raw("id")) if cell is None or cells.is_dash(cell)}
        self.named = [cell not in no_id for cell in table.raw("id")]
        own = materials(table, self.tests)
        self._causes: dict[Material, Text] = {}  # why a material cannot make a layer
        completed = {material: self._completed(material) for material in set(own)}
        self.materials = [completed[material] for material in own]
        self._void = {each for each in self._causes if not each.has_properties and not (soils and each.code)}
        self._by_thickness = not source.has("top", "bottom", "depth") and all(
            extent.top is None and extent.bottom is None for extent in self.extents.rows
        )

    def _completed(self, own: Material) -> Material:
        """With what its soil adds."""
        soil = self.soils.find(own.code) if self.soils and own.code else None
        material = own.completed(soil) if isinstance(soil, Material) else own
        if isinstance(soil, Text):
            self._causes[material] = soil
        elif not material.has_stiffness and not material.test:
            if self.soils and own.code and not soil:
                self._causes[material] = Text("soil “{code}” is not in {table}", code=own.code, table=self.soils.where)
            elif self.tests.columns:
                self._causes[material] = Text("no Vs, and no sound result of a penetration test")
            else:
                self._causes[material] = Text("no Vs")
        elif cause := ground.contradiction(material):
            self._causes[material] = self._with_advice(cause)
        return material

    def _with_advice(self, cause: Text) -> Text:
        source = self.table.table
        if not (source.has("vs") and source.has("vp")):
            return cause
        swapped = Repeated("column", [f"vs={source.column('vp').heading}", f"vp={source.column('vs').heading}"])
        return Text("{cause}. If the columns are swapped, give {options}", cause=cause, options=swapped)

    def read(self, before_a_gap: Container[Record]) -> None:
        table = self.table
        logs = [log for log in map(self._log_of, self.blocks) if log.extents]
        if not self.extents.are_readings:
            for index in drop_totals(table, logs, self.materials, self.named, self.findings):
                self._pass_over(index)
        blocks = [Block(log.record, [extent.row for extent in log.extents]) for log in logs[:2000]]
        depths.require_one_reading(table, self.extents, blocks if self._by_thickness else self.blocks)
        numbers = layer_numbers(table, logs)
        if not self._runs_upwards(logs):
            Continuity(table, logs, self.materials, self.named, numbers, self.findings).check(before_a_gap)
        for count, log in enumerate(logs):
            if not count % 2000:
                table.feedback.check()
            self._build(log, numbers)
        self.tests.tell_what_was_passed_over()
        faulty = {
            block.record for block in self.blocks if table.faults and any(map(table.faults.__contains__, block.rows))
        }
        sound = [log.record for log in logs if log.record.strata and log.record not in faulty]
        ground.check_ground(sound, self._stated_vs30(), self._by_thickness, self.findings)

    def _runs_upwards(self, logs: Sequence[Log]) -> bool:
        """Whether elevations show that the rows are written from the bottom up."""
        levels, deep = self.extents.levels, [log.extents for log in logs[:20] if len(log.extents) > 1]
        return levels is not None and any(elevations.by_level(each, levels) == each[::-1] for each in deep)

    def _pass_over(self, index: int) -> None:
        source = self.table.table
        source.passed_over.append(Aside(source.where(index), source.rows[index]))

    def _log_of(self, block: Block) -> Log:
        """The rows that are layers or readings of Vs. Those of penetration tests go straight to the record."""
        record, rows = block
        all_extents, source = self.extents.rows, self.table.table
        if self.extents.are_readings and self.tests.columns:
            self._take_soundings(block)
            rows = [index for index in rows if self.materials[index].has_stiffness]
        if len(rows) > limits.LAYERS:
            what = Text("layers in borehole {id}", context="counted", id=record.id)
            limits.require(len(rows), limits.LAYERS, what, source.label)
        extents = []
        for index in rows:
            extent = all_extents[index]
            if self._void and self.materials[index] in self._void and extent[1:] == (None,) * 4:
                # A row may carry only the borehole's name and place; any other is accounted for.
                if not self.named[index] and index not in self.table.faults and not self._holds_a_value(index):
                    self._pass_over(index)
            elif extent.thickness or self.extents.are_readings or not layers.is_marker(extent):
                extents.append(extent)
        if extents:
            if record.log_where:
                self.table.fault(rows[0], Text("it already has a log in {table}", table=record.log_where))
            record.log_where = source.where(rows[0])
        return Log(record, extents)

    def _holds_a_value(self, index: int) -> bool:
        source = self.table.table
        singles = [each.column for name, each in source.used.items() if name not in ("soil", "soil_name", *LENGTHS)]
        return any(source.rows[index].at(column.position) is not None for column in singles)

    @cached_property
    def _depths(self) -> Numbers:
        return [extent.depth for extent in self.extents.rows]

    def _take_soundings(self, block: Block) -> None:
        for sounding in self.tests.soundings(block.rows, self._depths, self.materials):
            for earlier in block.record.soundings:
                if earlier.test == sounding.test:
                    self.table.fault(block.rows[0], Text("it already has a log in {table}", table=earlier.where))
            block.record.soundings.append(sounding)

    def _build(self, log: Log, numbers: Numbers | None) -> None:
        record, extents = log
        table, rows, materials = self.table, self.table.table.rows, self.materials
        for extent in extents if self._causes else ():
            if cause := self._causes.get(materials[extent.row]):
                table.fault(extent.row, cause)
        if table.faults and any(value != value for extent in extents for value in extent):
            return  # a depth is unreadable and already reported; gaps would only be its echo
        are_readings = self.extents.are_readings
        if are_readings and (steps := layers.as_steps(extents, [materials[extent.row].vs for extent in extents])):
            extents, are_readings = steps, False
        if are_readings:
            slices = layers.from_readings(extents, table.fault, self._depth_heading)
        else:
            slices = self._as_layers(record, self._ordered(extents, numbers))
        record.strata = [Stratum(thickness, materials[index], rows[index].number) for index, thickness in slices]
        if are_readings and slices:
            record.flag("from_readings")
            if all(extent.depth for extent in extents):
                record.flag("top_extended")
            deepest = max(extent.depth or 0 for extent in extents)
            tail = [materials[extent.row] for extent in extents if (extent.depth or 0) >= deepest - TAIL]
            record.strata = ending_in_the_median(record.strata, tail)

    @property
    def _depth_heading(self) -> str:
        source = self.table.table
        return next(source.candidates[name][0].heading for name in reversed(LENGTHS) if source.has(name))

    def _ordered(self, extents: list[Extent], numbers: Numbers | None) -> list[Extent]:
        if not self._by_thickness:
            return layers.in_order(extents)
        source, levels = self.table.table, self.extents.levels
        names: Sequence[str] = ("layer",)
        if levels is not None:
            ordered, names = elevations.by_level(extents, levels), ("bottom_elevation", *reversed(LEVELS))
        elif numbers is not None and {numbers[each.row] for each in extents} == set(range(1, len(extents) + 1)):
            ordered = sorted(extents, key=lambda extent: numbers[extent.row] or 0)
        else:
            ordered = extents
            if extents[-1].row - extents[0].row >= len(extents):
                self._require_together(extents)
        if ordered != extents:
            column = next((source.candidates[name][0].heading for name in names if source.has(name)), "№")
            message = Text("{table}: layers were put in the order of “{column}”, not of the rows.")
            self.table.feedback.warn(message.format(table=source.label, column=column))
        return ordered

    def _require_together(self, extents: list[Extent]) -> None:
        """Only another borehole's rows part them; a passed-over row does not."""
        ids = self.table.peek("id")
        own = cells.key(cells.text(next((ids[each.row] for each in extents if ids[each.row]), None)))
        for above, below in zip(extents, extents[1:]):
            between = (ids[index] for index in range(above.row + 1, below.row))
            if any(cell is not None and cells.key(cells.text(cell)) != own for cell in between):
                cause = Text("its rows stand apart, with no depths to order them: a repeated id, or a sorted table")
                self.table.fault(below.row, cause)
                return

    def _as_layers(self, record: Record, ordered: list[Extent]) -> list[Slice]:
        upper = [each.thickness for each in ordered[:-1]]
        if self._by_thickness and upper and all(upper) and math.inf not in upper:  # nothing can be amiss
            slices = [Slice(each.row, each.thickness or math.inf) for each in ordered]
        else:
            slices = layers.from_layers(ordered, self.table.fault)
        if (ordered[0].top or 0) > layers.TOLERANCE:
            record.flag("top_extended")
        levels = self.extents.levels
        if levels is not None and (misfit := elevations.first_misfit(slices, levels)) is not None:
            cause = Text("its elevation disagrees with the thicknesses or depths, which were used")
            self.findings.doubt(record, cause, self.table.table.rows[misfit].number)
        return slices

    def _stated_vs30(self) -> dict[Record, float]:
        """The author's own sums, in the list of boreholes or beside the layers."""
        stated = {record: record.values["vs30"] for record, _ in self.blocks if "vs30" in record.values}
        if self.table.table.has("vs30"):
            column = self.table.read("vs30")[0]
            for record, rows in self.blocks:
                if len(values := {value for index in rows if (value := column[index])}) == 1:
                    stated[record] = values.pop()
        return stated
