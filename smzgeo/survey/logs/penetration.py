"""The columns of standard and cone penetration tests. A bad reading spoils nothing: it is counted and passed over."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence

from ...errors import InputError, listing
from ...language import Plural, Text
from ..measurements import Measurements, Numbers
from ..records import Material, Sounding
from ..units import STIFFNESS
from ..values import typed

_AREA_RATIO = 0.8  # of a usual cone: qt = qc + (1 − a)·u2
_FRICTION_RATIOS = (0.05, 15.0)  # %: soils have 0.2 to 8
_LONGEST_RETREAT = 1.0  # m: a cone is pulled back a little when a rod is added


def _sound(values: Numbers) -> Numbers:
    return [None if value is None or math.isnan(value) else value for value in values]


class Tests:
    """`columns` holds spt_n, qc and fs as `Material` has them, with None for a reading that is bad or blank."""

    def __init__(self, table: Measurements) -> None:
        self._table = table
        self.columns: dict[str, Numbers] = {}
        self._passed_over: list[int] = []
        self._blank: list[int] = []  # rows of an SPT with a depth and no count
        self._count = 0
        source = table.table
        if source.has("spt_n"):
            raw = table.raw("spt_n")
            counts = {cell: typed.blow_count(cell) for cell in set(raw)}
            self.columns["spt_n"] = _sound(table.read("spt_n", [counts[cell] for cell in raw])[0])
        if source.has("qc") and source.has("fs", "friction_ratio"):
            self._read_cone()
        elif source.has("qc") and not source.has("vs", "deformation_modulus", "ucs", "spt_n"):
            raise InputError(
                Text(
                    "{table}: a cone test needs the sleeve friction beside “{column}”. Name it with "
                    "{--column:fs=HEADER}.",
                    table=source.label,
                    column=source.column("qc").heading,
                )
            )

    def _read_cone(self) -> None:
        table, source = self._table, self._table.table
        tip = _sound(table.read("qc")[0])
        if source.has("fs"):
            sleeve = _sound(table.read("fs")[0])
        else:
            ratios = _sound(table.read("friction_ratio")[0])
            sleeve = [qc and ratio and 10 * qc * ratio for qc, ratio in zip(tip, ratios)]
        is_corrected = source.column("qc").rank == 0
        if source.has("u2") and not is_corrected:
            pore = _sound(table.read("u2")[0])
            tip = [qc and qc + (1 - _AREA_RATIO) * (u2 or 0) / 1000 for qc, u2 in zip(tip, pore)]
        self.columns.update(qc=tip, fs=sleeve)
        self._require_a_soil(tip, sleeve)

    def _require_a_soil(self, tip: Numbers, sleeve: Numbers) -> None:
        """Their ratio shows whether qc and fs are in the units that they were taken in."""
        source = self._table.table
        ratios = [fs / (10 * qc) for qc, fs in zip(tip[:20_000], sleeve) if qc and fs]
        least, greatest = _FRICTION_RATIOS
        if ratios and source.has("fs") and not least <= (ratio := statistics.median(ratios)) <= greatest:
            raise InputError(
                Text(
                    "{table}: cannot tell the units of the cone test: with qc in {qc} and fs in {fs}, friction is "
                    "{ratio:.2g} % of the tip's resistance, where soils have 0.2 to 8 %. State them with "
                    "{--unit:qc=UNIT} and {--unit:fs=UNIT}.",
                    table=source.label,
                    qc=source.used["qc"].unit,
                    fs=source.used["fs"].unit,
                    ratio=ratio,
                )
            )

    def soundings(self, rows: Sequence[int], depths: Numbers, materials: Sequence[Material]) -> list[Sounding]:
        """Each test that these rows of one borehole hold."""
        table, found = self._table, []
        for test, name in (("CPT", "qc"), ("SPT", "spt_n")):
            if name not in self.columns:
                continue
            raw, readings = table.peek(name), self.columns[name]
            sleeve = self.columns["fs"] if test == "CPT" else readings
            made = [index for index in rows if raw[index] is not None]
            sound = [index for index in made if readings[index] is not None and sleeve[index] is not None]
            placed = [(depth, index) for index in sound if (depth := depths[index]) and depth > 0]
            self._require_one_push(placed)
            by_depth = dict(sorted(placed))  # of two at one depth, the later
            kept = list(by_depth.values())
            self._count += len(made)
            if made and test == "SPT" and not table.table.has("qc", *STIFFNESS):
                self._blank += [index for index in rows if raw[index] is None and depths[index]]
            self._passed_over += sorted(set(made).difference(kept))
            if len(kept) * 2 < len(made):
                cause = Text("most of its {test} readings are bad: only {kept} of {count} can be used")
                table.fault(made[0], cause.format(test=test, kept=len(kept), count=len(made)))
            elif kept:
                numbers = [table.table.rows[index].number for index in kept]
                chosen = [materials[index] for index in kept]
                found.append(Sounding(test, table.table.where(kept[0]), list(by_depth), chosen, numbers))
        return found

    def _require_one_push(self, placed: Sequence[tuple[float, int]]) -> None:
        retreats = [
            (above, depth, index)
            for (above, _), (depth, index) in zip(placed, placed[1:])
            if depth < above - _LONGEST_RETREAT
        ]
        if retreats and len(retreats) * 4 < len(placed):  # more, and the rows are simply in another order
            above, depth, index = retreats[0]
            cause = Text("the depth goes back from {above:g} to {depth:g} m: two logs under one id? Give each its own")
            self._table.fault(index, cause.format(above=above, depth=depth))

    def tell_what_was_passed_over(self) -> None:
        if self._blank:
            message = Text(
                "{table}: the blow count is blank on rows {rows}, which were passed over. Write R for a refusal."
            )
            rows = listing([self._table.table.rows[index].number for index in self._blank])
            self._table.feedback.warn(message.format(table=self._table.table.label, rows=rows))
        if self._passed_over:
            source = self._table.table
            self._table.feedback.warn(
                Plural(
                    "{table}: {n} bad reading out of {count} was passed over (no positive or physical value, or a "
                    "repeated depth): row {rows}.",
                    "{table}: {n} bad readings out of {count} were passed over (no positive or physical value, or a "
                    "repeated depth): rows {rows}.",
                    n=len(self._passed_over),
                    table=source.label,
                    count=self._count,
                    rows=listing([source.rows[index].number for index in self._passed_over]),
                )
            )
