"""Joining the tables of boreholes, layers and soils into boreholes, and listing every row that does not fit."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import limits
from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.sheet import Cell, Problem, Sheet
from ..language import Text
from . import depths, ids, logs
from .columns import Chosen
from .find_tables import EVIDENCE, Table
from .measurements import Measurements
from .roles import sort_tables
from .soils import Material, Soils, materials

_SINGLE_VALUES = (
    "vs30",
    "rigidity",
    "water_depth",
    "b",
    "elevation",
    "uncertainty",
    "f0",
    "rock_depth",
    "delta_i_measured",
)
# Used or not, these come out in the table of results as they were typed.
_ECHOED = (
    "vs30",
    "lon",
    "lat",
    "elevation",
    "uncertainty",
    "f0",
    "rock_depth",
    "delta_i_measured",
    "soil_name",
    "vp",
    "plasticity_index",
    "ocr",
    "clear",
    "reliable",
)


class Stratum(NamedTuple):
    thickness: float
    material: Material
    row: int


@dataclass
class Record:
    """One borehole as the tables give it, with nothing assumed yet."""

    id: str
    where: str
    row: int
    log_where: str = ""
    strata: list[Stratum] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)  # x, y, lon, lat and the single values
    flags: list[str] = field(default_factory=list)
    extras: dict[str, Cell] = field(default_factory=dict)
    faulty: bool = False
    unclear_peak: bool = False


class Survey:
    """`files` holds the sheets given as `boreholes`, and perhaps as `layers` and `soils`."""

    def __init__(
        self,
        files: Mapping[str, Sequence[Sheet]],
        columns: Chosen,
        units: Mapping[str, str],
        sheets: Sequence[str],
        feedback: Feedback,
    ) -> None:
        self.feedback = feedback
        self.problems: list[Problem] = []
        self.extra_names: list[str] = []
        self._records: dict[str, Record] = {}
        self.tables = sort_tables(files, columns, sheets, feedback)
        read = {role: [Measurements(t, units, feedback) for t in tables] for role, tables in self.tables.items()}
        self._soils = Soils(read["soils"]) if read["soils"] else None
        self.problems += self._soils.problems if self._soils else []
        ids.require_one_join(read["boreholes"], read["layers"])
        # Positions come from one kind of table only, so that two of them cannot be in different CRSs.
        self.placing = [t for t in self.tables["boreholes"] if t.has_position] or [
            t for t in self.tables["layers"] if t.has_position
        ]
        for role in ("boreholes", "layers"):
            for table in read[role]:
                self._take(table, role)
        for record in self.records:
            if record.unclear_peak and not record.strata and set(EVIDENCE).isdisjoint(record.values):
                del self._records[cells.key(record.id)]
            elif not record.faulty and not record.strata and set(EVIDENCE).isdisjoint(record.values):
                self.report(record, "no layers, vs30 or rigidity")
        if self.tables["layers"]:
            logged = [(r.id, [stratum.thickness for stratum in r.strata], r.values) for r in self.records]
            ids.require_more_than_a_counter(self.tables["layers"][0], logged)

    @property
    def records(self) -> list[Record]:
        return list(self._records.values())

    def forget_rows(self) -> None:
        """Free the cells, which in a large survey are most of a run's memory. The problems stay."""
        self.tables, self.placing, self._records, self._soils = {}, [], {}, None

    def report(self, record: Record, cause: str, where: str | None = None, row: int | None = None) -> None:
        record.faulty = True
        self.problems.append(Problem(where or record.where, row or record.row, record.id, cause))

    def _take(self, table: Measurements, role: str) -> None:
        groups = self._group(table, role)
        for name, column in self._single_values(table, role).items():
            for record, indices in groups:
                self._agree(record, name, [(index, column[index]) for index in indices], table)
        self._drop_unclear_peaks(table, groups)
        if role == "layers":
            self._take_layers(table, groups)
        self._take_extras(table.table, groups)
        for record, indices in groups:
            for index in filter(table.faults.__contains__, indices):
                for cause in dict.fromkeys(table.faults[index]):
                    self.report(record, cause, table.table.label, table.table.rows[index].number)

    def _drop_unclear_peaks(self, table: Measurements, groups: list[tuple[Record, list[int]]]) -> None:
        if not table.table.has("f0") or not table.table.has("clear", "reliable"):
            return
        verdicts = list(zip(table.labels("clear"), table.labels("reliable")))
        denials = {"false", "0", "no", "нет", "ложь"}
        unclear = [r for r, rows in groups if any(word.casefold() in denials for i in rows for word in verdicts[i])]
        for record in unclear:
            record.values.pop("f0", None)
            record.unclear_peak = True
        if unclear:
            self.feedback.warn(
                Text(
                    "{table}: f0 was left out where the H/V peak is not clear or not reliable: {names}.",
                    table=table.table.label,
                    names=listing([record.id for record in unclear], 30),
                )
            )

    def _group(self, table: Measurements, role: str) -> list[tuple[Record, list[int]]]:
        """Each borehole's rows. In a table of layers, a row with no id continues the borehole above."""
        label, rows = table.table.label, table.table.rows
        names = ids.names(table)
        if not table.table.has("id"):
            if self.tables["layers"]:
                raise InputError(
                    f"{label}: no id column to tell which borehole a row belongs to. Name it with --column id=HEADER."
                )
            names = [str(row.number) for row in rows]
            self.feedback.warn(
                Text("{table}: no id column; the points are named by their row numbers.").format(table=label)
            )
        groups: dict[str, list[int]] = {}
        # The layers of boreholes that were deliberately not selected are no fault.
        selected = role == "layers" and any(each.sheet.is_selection for each in self.tables["boreholes"])
        key = None
        for index, name in enumerate(names):
            if not index % 20_000:
                self.feedback.check()
            if name:
                key = cells.key(name)
                if key not in self._records and not selected:
                    self._records[key] = Record(name, label, rows[index].number)
                    limits.require(len(self._records), limits.BOREHOLES, "boreholes", label)
            elif key is None or role != "layers":
                self.problems.append(Problem(label, rows[index].number, None, "no borehole id"))
                continue
            groups.setdefault(key, []).append(index)
        return [(self._records[key], indices) for key, indices in groups.items() if key in self._records]

    def _single_values(self, table: Measurements, role: str) -> dict[str, list[float | None]]:
        source = table.table
        names = [name for name in _SINGLE_VALUES if source.has(name)]
        if role == "boreholes" and not self.tables["layers"] and source.has("density"):
            names.append("density")
        placing = any(source is each for each in self.placing)
        if placing and not source.sheet.has_points:
            names += [name for pair in (("x", "y"), ("lon", "lat")) if all(map(source.has, pair)) for name in pair]
        readers = {"lon": table.degrees, "lat": table.degrees, "water_depth": table.water_depths}
        columns = {name: readers.get(name, table.numbers)(name) for name in names}
        if role == "layers" and "elevation" in columns:  # it may be each layer's own
            del columns["elevation"]
        # Beside a layer these are the author's own sums, which we redo from the log.
        for name in {"vs30", "rigidity"} & set(columns) if role == "layers" else ():
            logged = zip(*map(table.raw, ("thickness", "bottom", "vs", "soil")))
            columns[name] = [v if all(map(cells.is_blank, row)) else None for v, row in zip(columns[name], logged)]
        if placing and source.sheet.has_points:
            width = len(source.headings)
            for offset, name in enumerate("xy"):
                columns[name] = [cells.number(row.at(width + offset)) for row in source.rows]
            for index, row in enumerate(source.rows):
                if isinstance(row.at(width), str):
                    table.fault(index, f"its geometry is a {row.at(width)}, not a point")
        return columns

    def _agree(self, record: Record, name: str, given: list[tuple[int, float | None]], table: Measurements) -> None:
        """A borehole has one position and one of each single value, on however many rows they stand."""
        for index, value in given:
            if value is None or math.isnan(value):
                continue
            first = record.values.setdefault(name, value)
            if value != first and abs(value - first) > (0.011 if name in "xy" and abs(first) > 360 else 1e-7):
                what = "one id in two places" if name in ("x", "y", "lon", "lat") else "two values for one borehole"
                table.fault(index, f"{what}: {name} is {value:.10g} here and {first:.10g} before")
                return

    def _take_layers(self, table: Measurements, groups: list[tuple[Record, list[int]]]) -> None:
        source = table.table
        if not self._soils and not source.has("vs", "deformation_modulus", "ucs"):
            raise InputError(
                f"{source.label}: layers have soil codes but no Vs, and there is no table of soils. "
                "Give it with --soils, or name the Vs column with --column vs=HEADER."
            )
        extents, readings = depths.extents_of(table)
        depths.require_one_reading(table, extents, [indices for _, indices in groups])
        order = depths.layer_numbers(table, [indices for _, indices in groups])
        own = list(materials(table))
        codes = table.labels("soil") if self._soils else [""] * len(own)
        nothing, named = Material(), table.raw("id")
        for number, (record, indices) in enumerate(groups):
            if not number % 2000:
                self.feedback.check()
            limits.require(len(indices), limits.LAYERS, f"layers in borehole {record.id}", source.label)
            # A row may carry only the borehole's name and place.
            rows = [
                extents[i]
                for i in indices
                if (own[i][:-2] != nothing[:-2] or codes[i] or extents[i][1:] != (None,) * 4)
                and not logs.is_marker(extents[i])
            ]
            if not rows:
                continue
            if record.log_where:
                table.fault(indices[0], f"it already has a log in {record.log_where}")
            record.log_where = source.label
            found = {
                extent.row: self._material(own[extent.row], codes[extent.row], extent.row, table) for extent in rows
            }
            if any(value != value for extent in rows for value in extent):
                continue  # a depth is unreadable and already reported; gaps would only be its echo
            unordered = len({extent[2:] for extent in rows}) == 1 and len(rows) > 1
            if order:
                rows.sort(key=lambda extent: order[extent.row] or 0)
            elif unordered and indices[-1] - indices[0] >= len(indices):
                apart = next(b for a, b in zip(indices, indices[1:]) if b > a + 1)
                table.fault(
                    apart, "its rows stand apart, with no depths to order them: a repeated id, or a sorted table"
                )
            layers = (logs.from_readings if readings else logs.from_layers)(rows, table.fault)
            record.strata = [Stratum(thickness, found[i], source.rows[i].number) for i, thickness in layers]
            if not named[indices[-1]] and logs.is_total([(each.thickness, each.material.vs) for each in record.strata]):
                table.fault(indices[-1], "a row of totals? It sums the layers above. Delete it, or give it its id")
            if readings:
                record.flags += ["from_readings"] + ["top_extended"] * all(extent.depth for extent in rows)

    def _material(self, own: Material, code: str, index: int, table: Measurements) -> Material:
        soil = self._soils.find(code) if self._soils and code else None
        if isinstance(soil, str):
            table.fault(index, soil)
        elif soil:
            own = own.completed(soil)
        if not own.has_stiffness and not isinstance(soil, str):
            unknown = self._soils and code and not soil
            table.fault(index, f"soil “{code}” is not in {self._soils.where}" if self._soils and unknown else "no Vs")
        return own

    def _take_extras(self, table: Table, groups: list[tuple[Record, list[int]]]) -> None:
        """Columns that we do not use, where they hold one value a borehole."""
        used = {column.position for name, (column, _) in table.used.items() if name not in _ECHOED}
        if not self.tables["layers"] and "vs30" in table.used:
            used.add(table.used["vs30"][0].position)
        for position, heading in enumerate(map(str, table.headings)):
            if position in used or not heading or heading in self.extra_names:
                continue
            values = []
            for _, indices in groups:
                distinct = {table.rows[index].at(position) for index in indices} - {None}
                if len(distinct) > 1:
                    break
                values.append(distinct.pop() if distinct else None)
            else:
                if any(value is not None for value in values):
                    self.extra_names.append(heading)
                    for (record, _), value in zip(groups, values):
                        record.extras[heading] = value
