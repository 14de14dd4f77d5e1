"""The pass over the grid: each block is computed once, and handed to all that want it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..language import Text
from ..options.flags import FLAGS
from ..sites.effects import CAUTIONS
from ..sites.methods.base import RIGIDITY
from .grid import Block, Coverage
from .rasters import NODATA, ScratchRaster, Statistics
from .surfaces import LITTLE_SKILL, CellValues, Surfaces
from .zones import Preview, Zones

_REPORT_CELLS = 450_000
_SHEET_CELLS = 4_500_000
_OVERSHOOT = 0.25  # points
MEANINGS = {
    **FLAGS,
    "overshoot": Text("the increment is extrapolated, a quarter of a point or more beyond that of any borehole"),
}


class BlockPass:
    """`written` maps go to scratch rasters. If any are `shown`, zones and previews are made for the planners."""

    def __init__(
        self, coverage: Coverage, surfaces: Surfaces, written: Sequence[str], shown: Sequence[str], folder: Path
    ) -> None:
        self.coverage, self.surfaces, self.grid = coverage, surfaces, coverage.grid
        self.rasters = {name: ScratchRaster(folder / name, self.grid, "<f4") for name in written}
        extra = ["osr_intensity", "above_osr", "unsupported"] if shown else []
        self.statistics = {name: Statistics() for name in (*written, *shown, *extra)}
        self.preview = Preview(self.grid, [*shown, *extra], _REPORT_CELLS)
        self.sheet = Preview(self.grid, ["intensity", "unsupported"] if shown else [], _SHEET_CELLS)
        self.zones = Zones(self.grid, surfaces.options.zone_step, folder) if shown else None
        increments = surfaces.sites.values["delta_i"][surfaces.sites.mapped]
        self._increment_spread = np.nanstd(increments)
        self._expected = np.nanmin(increments) - _OVERSHOOT, np.nanmax(increments) + _OVERSHOOT
        self._cells: Counter[str] = Counter()

    @property
    def areas(self) -> dict[str, float]:
        """In m²: all that is mapped, and the parts of it that need a word."""
        return {name: count * self.grid.cell_area for name, count in self._cells.items()}

    @property
    def cautions(self) -> list[str]:
        """The flags that can hold for a cell of this run's maps."""
        applies = {
            "increment_out_of_range": "increment_out_of_range" in self.surfaces.method.cautions,
            "no_log": self.surfaces.logs.is_mixed,
        }
        return [name for name in (*CAUTIONS, "no_hazard", "no_log", "overshoot") if applies.get(name, True)]

    def run(self, feedback: Feedback) -> None:
        blocks = list(self.grid.blocks())
        for done, block in enumerate(blocks, start=1):
            keep, cells = self.coverage.cells(block)
            values = CellValues(self.surfaces, cells) if len(cells) else None
            self._put(block, keep, values)
            if values:
                values.release()
            feedback.advance(done / len(blocks))
        if not self._cells["mapped"]:
            raise InputError("No cell is left to map. Check --extent, --boundary, --max-distance and --resolution.")
        if self._cells["no_hazard"] == self._cells["mapped"]:
            raise InputError("The hazard does not overlap the area to be mapped. Check --extent and --boundary.")
        method = self.surfaces.method
        if method.quantities[0].needs_log and self._cells["no_log"] == self._cells["mapped"]:
            raise InputError(Text("{--method:{name}}: no layered log is near the area to be mapped.", name=method.name))
        for name in self.cautions:
            if self._cells[name]:
                feedback.warn(
                    Text("On {share:g} % of the map: {meaning}.").format(
                        share=float(f"{100 * self._cells[name] / self._cells['mapped']:.2g}"), meaning=MEANINGS[name]
                    )
                )

    def _unsupported(self, values: CellValues) -> Array:
        """Where the map knows hardly more than the plain mean of all the boreholes does."""
        leading, quantities = self.surfaces.leading, self.surfaces.method.quantities
        if len(quantities) > 1:
            return ~(values["delta_i_std"] < (1 - LITTLE_SKILL) * self._increment_spread)
        spread = values["rigidity_lg_std" if quantities == (RIGIDITY,) else "delta_i_std"]
        return ~(spread < (1 - LITTLE_SKILL) * leading.values.std()) | bool(leading.flat)

    def _hatched(self, block: Block, keep: Array, values: CellValues) -> Array:
        """Far from the boreholes a smooth model's small variance is an extrapolation too."""
        return (self._unsupported(values) | self.coverage.remote(block)[keep]) + 0 * values["delta_i"]

    def _put(self, block: Block, keep: Array, values: CellValues | None) -> None:
        for name, statistics in self.statistics.items():
            full = np.full(len(keep), np.nan, np.float32)
            if values:
                full[keep] = self._hatched(block, keep, values) if name == "unsupported" else values[name]
                statistics.add(full)
            for preview in (self.preview, self.sheet):
                if name in preview.maps:
                    preview.put(block, name, full)
            if name in self.rasters:
                self.rasters[name].put(block, np.where(np.isfinite(full), full, np.float32(NODATA)))
        if self.zones:
            self.zones.put(block, keep, values)
        if values:
            counted = {"mapped": keep, "no_hazard": np.isnan(values["osr_intensity"])}
            counted.update({name: values[name] for name in CAUTIONS})
            counted["overshoot"] = (values["delta_i"] <= self._expected[0]) | (values["delta_i"] >= self._expected[1])
            if self.surfaces.logs.is_mixed:
                counted["no_log"] = values.no_log
            if self.zones:
                counted.update(above_osr=values["above_osr"] > 0, half_point_above_osr=values["above_osr"] >= 0.5)
            self._cells.update({name: int(np.count_nonzero(holds)) for name, holds in counted.items()})
