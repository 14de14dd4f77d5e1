"""The pass over the grid: each block is computed once, and handed to all that want it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..geo.places import Cells
from ..language import Text
from ..options.flags import FLAGS
from ..seismic.hazard import kept_in_class, whole_points
from ..seismic.loads import Load, Loads
from ..sites.design.adoption import Gathering
from ..sites.design.remarks import on_range
from ..sites.effects import CAUTIONS
from .cell_values import CellValues
from .doubt import Doubt
from .evidence import remarks
from .evidence.unit_areas import UnitAreas
from .grid import REPORT_CELLS, Block, Coverage
from .planning import Plan
from .rasters import NODATA, ScratchRaster, Statistics
from .surfaces import Surfaces
from .tables import UnitRow
from .zones import Preview, Zones

DOUBTFUL = "unsupported"
_OF_ZONES = ("osr_intensity", "above_osr", "intensity_adopted")  # kept beside the maps that are shown
_SHEET_CELLS = 4_500_000
_OVERSHOOT = 0.25  # points
MEANINGS = {
    **FLAGS,
    "overshoot": Text("the increment is extrapolated, a quarter of a point or more beyond that of any borehole"),
}


class Collector(Protocol):
    def put(self, block: Block, keep: Array, values: CellValues | None, doubtful: Array) -> None:
        """Take a block: which of its cells are mapped, row by row, the values at those, and which are doubtful."""


class BlockPass:
    """Written maps go to scratch rasters. If any are shown, zones and previews are made for the planners."""

    def __init__(self, coverage: Coverage, surfaces: Surfaces, plan: Plan, zone_step: float, folder: Path) -> None:
        self.coverage, self.surfaces, self.grid = coverage, surfaces, coverage.grid
        self.rasters = {name: ScratchRaster(folder / name, self.grid, "<f4") for name in plan.written}
        has_zones = bool(plan.shown) and plan.has_intensity
        self.adoption, self.main_map = surfaces.sites.adoption, plan.main_map
        shown = [*plan.shown, *(_OF_ZONES if has_zones else []), DOUBTFUL] if plan.shown else []
        self.statistics = {name: Statistics() for name in (*plan.written, *shown)}
        self.preview = Preview(self.grid, shown, REPORT_CELLS)
        traced = [name for name in shown if name in (plan.main_map, "intensity_adopted", "site_class", DOUBTFUL)]
        self.sheet = Preview(self.grid, traced, _SHEET_CELLS)
        self.zones = Zones(self.grid, zone_step, self.adoption, folder) if has_zones else None
        self._whole_map = Gathering(self.adoption) if "pga_adopted" in self.statistics else None
        if self.zones:
            self._whole_map = self.zones.gathering
        self._previewed = Gathering(self.adoption, np.float32) if has_zones else None
        self._doubt = Doubt(surfaces, self.grid.resolution)
        self._units = {number: UnitAreas(layer, self.grid.cell_area) for number, layer in surfaces.geology.items()}
        self._cells: Counter[str] = Counter()
        if plan.has_intensity:
            increments = surfaces.sites.values["delta_i"][surfaces.sites.mapped]
            self._expected = np.nanmin(increments) - _OVERSHOOT, np.nanmax(increments) + _OVERSHOOT

    @property
    def areas(self) -> dict[str, float]:
        """In m²: all that is mapped, the parts of it that need a word, and the water that is left out."""
        return {name: count * self.grid.cell_area for name, count in self._cells.items()}

    @property
    def cautions(self) -> list[str]:
        """The flags that can hold for a cell of this run's maps."""
        if not self.surfaces.has_intensity:
            return []
        applies = {
            "increment_out_of_range": "increment_out_of_range" in self.surfaces.method.cautions,
            "no_log": self.surfaces.logs.is_mixed,
        }
        return [name for name in (*CAUTIONS, "no_hazard", "no_log", "overshoot") if applies.get(name, True)]

    @property
    def units(self) -> list[UnitRow]:
        return [row for layer in self._units.values() for row in layer.rows(self.surfaces.sites)]

    @cached_property
    def load(self) -> Load:
        """A single site's, or the envelope of every cell's; of the boreholes', if no load was mapped."""
        return self._whole_map.envelope() if self._whole_map else self.surfaces.sites.load

    def preview_loads(self) -> Loads | None:
        return self._previewed.loads(self.preview.shape[0] * self.preview.shape[1]) if self._previewed else None

    def run(self, feedback: Feedback, collectors: Sequence[Collector] = ()) -> None:
        done, total = 0, self.grid.width * self.grid.height
        for block in self.grid.blocks():
            keep, cells = self._on_land(block, *self.coverage.cells(block))
            values = CellValues(self.surfaces, cells) if len(cells) else None
            doubtful = None
            if values and (collectors or DOUBTFUL in self.statistics):
                doubtful = self._doubt.at(values, self.coverage.remote(block)[keep])
            for number, name in enumerate(self.statistics, start=1):
                if name == DOUBTFUL:
                    self._put(block, name, keep, doubtful)
                else:
                    self._put(block, name, keep, values[name] if values else None)
                feedback.advance((done + len(keep) * number / len(self.statistics)) / total)
            if self.zones:
                self.zones.put(block, keep, values)
            for collector in collectors:
                collector.put(block, keep, values, doubtful)
            if values:
                self._gather(block, keep, values)
                self._count(values)
                values.release()
            done += len(keep)
        self._require_cells()
        self._warn(feedback)

    def _on_land(self, block: Block, keep: Array, cells: Cells) -> tuple[Array, Cells]:
        water = self.surfaces.evidence.is_water(cells)
        if not water.any():
            return keep, cells
        self._cells["water"] += int(water.sum())
        for units in self._units.values():
            if units.layer.water:
                codes = units.layer.at(cells)[water]
                codes = codes[np.isin(codes, units.layer.water)]
                units.add(codes, np.full(len(codes), np.nan))
        keep[np.flatnonzero(keep)[water]] = False
        return keep, Cells(*self.grid.centres(block), keep, cells.crs, cells.backend)

    def _put(self, block: Block, name: str, keep: Array, kept: Array) -> None:
        if kept is not None:
            kept = kept.astype(np.float32)
            self.statistics[name].add(kept)
        full = kept
        if kept is None or len(kept) < len(keep):
            full = np.full(len(keep), np.nan, np.float32)
            full[keep] = np.nan if kept is None else kept
        for preview in (self.preview, self.sheet):
            if name in preview.maps:
                preview.put(block, name, full)
        if name in self.rasters:
            self.rasters[name].put(block, np.where(np.isfinite(full), full, np.float32(NODATA)))

    def _gather(self, block: Block, keep: Array, values: CellValues) -> None:
        if self._whole_map and not self.zones:
            cells = np.arange(len(values.cells))
            self._whole_map.add(values.loads, cells, np.zeros_like(cells))
        if self._previewed:
            numbers = self.preview.numbers(block)[keep]
            self._previewed.add(values.loads, np.flatnonzero(numbers >= 0), numbers[numbers >= 0])

    def _count(self, values: CellValues) -> None:
        self._cells["mapped"] += len(values.cells)
        for number, units in self._units.items():
            units.add(values.covariates[number], values["delta_i"])
        if not self.surfaces.has_intensity:
            return
        least, greatest = self._expected
        counted = {name: getattr(values.effects, name) for name in CAUTIONS}
        counted["no_hazard"] = np.isnan(values["osr_intensity"])
        counted["overshoot"] = (values["delta_i"] <= least) | (values["delta_i"] >= greatest)
        if self.surfaces.logs.is_mixed:
            counted["no_log"] = values.no_log
        if self.zones:
            counted.update(above_osr=values["above_osr"] > 0, half_point_above_osr=values["above_osr"] >= 0.5)
        self._cells.update({name: int(np.count_nonzero(holds)) for name, holds in counted.items()})

    def _require_cells(self) -> None:
        mapped, method = self._cells["mapped"], self.surfaces.method
        if not mapped and self._cells["water"]:
            raise InputError(Text("No cell is left to map: the geology shows only water there."))
        if not mapped:
            raise InputError(
                Text("No cell is left to map. Check {--extent}, {--boundary}, {--max-distance} and {--resolution}.")
            )
        if self._cells["no_hazard"] == mapped:
            raise InputError(
                Text("The hazard does not overlap the area to be mapped. Check {--extent} and {--boundary}.")
            )
        if method.quantities[0].needs_log and self._cells["no_log"] == mapped:
            raise InputError(Text("{--method:{name}}: no layered log is near the area to be mapped.", name=method.name))

    def _remarks_on_load(self) -> Iterator[Text]:
        code, mapped = self.adoption.code, self.statistics.get("intensity")
        if not (code.by_intensity and mapped and self._whole_map):
            return
        if self.adoption.site is None:
            yield from on_range(code, np.array([mapped.least, self.load.intensity]))
        elif whole_points(mapped.greatest) > whole_points(self.load.intensity):
            text = Text(
                "Away from the boreholes the map reaches {intensity:.2f} points, a higher class than the one adopted. "
                "If the site extends there, take that class, or drill there."
            )
            yield text.format(intensity=kept_in_class(mapped.greatest))

    def _warn(self, feedback: Feedback) -> None:
        self.surfaces.sites.remark(self._remarks_on_load(), feedback)
        for name in self.cautions:
            if self._cells[name]:
                share = float(f"{100 * self._cells[name] / self._cells['mapped']:.2g}")
                feedback.warn(Text("On {share:g} % of the map: {meaning}.", share=share, meaning=MEANINGS[name]))
        remarks.on_units(self.units, self.surfaces.leading, feedback)
        for name, note in self.surfaces.notes.items():
            if name in self.statistics:
                feedback.warn(Text("{name}: {warning}", name=f"{name}.tif", warning=note.text))
