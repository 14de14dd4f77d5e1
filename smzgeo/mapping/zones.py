"""What is kept of the maps as their blocks go by: areas, intensity zones and small previews."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .cell_values import CellValues
from .grid import Block, Grid
from .quantities import QUANTITIES
from .rasters import ScratchRaster

_TYPICAL = [name for name, each in QUANTITIES.items() if each.mean_in_zone]
_OSR_CLASSES = 32
_FLOOR = -10.5  # under any intensity; a half point, so that zones nest within the whole points of the norms


class Preview:
    """Every `stride`-th cell of some maps: true cell values, few enough to hold and to draw."""

    def __init__(self, grid: Grid, names: Sequence[str], most_cells: int) -> None:
        self.stride = max(1, math.ceil(math.sqrt(grid.width * grid.height / most_cells)))
        shape = (-(-grid.height // self.stride), -(-grid.width // self.stride))
        self.maps = {name: np.full(shape, np.nan, np.float32) for name in names}

    def put(self, block: Block, name: str, values: Array) -> None:
        stride = self.stride
        taken = values.reshape(block.height, block.width)[
            -block.row % stride :: stride, -block.column % stride :: stride
        ]
        row, column = -(-block.row // stride), -(-block.column // stride)
        self.maps[name][row : row + taken.shape[0], column : column + taken.shape[1]] = taken


class Zone(NamedTuple):
    code: int
    least: float
    greatest: float
    area: float  # m²
    typical: dict[str, float]  # means over the zone


class Zones:
    """Cells classed by site intensity. A class is split by OSR zone, where its Fa and PGA differ."""

    def __init__(self, grid: Grid, step: float, folder: Path) -> None:
        self.grid, self.step = grid, step
        self.raster = ScratchRaster(folder / "zones", grid, "<u2")
        self._sums = np.zeros((1 + len(_TYPICAL), 65536))

    def put(self, block: Block, keep: Array, values: CellValues | None) -> None:
        codes = np.zeros(len(keep), np.uint16)
        if values is not None:
            # Classed as stored, so that a cell on a bound is in the same zone in the raster and here.
            intensity = values["intensity"].astype(np.float32).astype(float)
            known = np.isfinite(intensity)
            rank = np.floor((intensity[known] - _FLOOR) / self.step).clip(1, 65535 // _OSR_CLASSES - 1)
            own = (rank * _OSR_CLASSES + np.floor(values["osr_intensity"][known] + 0.5).clip(0, 31)).astype(np.intp)
            codes[np.flatnonzero(keep)[known]] = own
            for sums, weights in zip(self._sums, (None, *(values[name][known] for name in _TYPICAL))):
                sums += np.bincount(own, weights, 65536)
        self.raster.put(block, codes)

    def found(self) -> list[Zone]:
        zones = []
        for code in np.flatnonzero(self._sums[0]).tolist():
            count, *sums = self._sums[:, code].tolist()
            least = _FLOOR + code // _OSR_CLASSES * self.step
            typical = {name: total / count for name, total in zip(_TYPICAL, sums)}
            zones.append(Zone(code, round(least, 6), round(least + self.step, 6), count * self.grid.cell_area, typical))
        return zones
