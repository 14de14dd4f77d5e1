"""What is kept of the maps as their blocks go by: areas, intensity zones and small previews."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..seismic.hazard import whole_points
from ..seismic.loads import Loads
from ..sites.design.adoption import Adoption, Gathering
from .cell_values import CellValues
from .grid import Block, Grid
from .quantities import QUANTITIES
from .rasters import ScratchRaster

_TYPICAL = [name for name, each in QUANTITIES.items() if each.mean_in_zone]
_KINDS = 32  # more than there are whole points, or site classes
_FLOOR = -10.5  # under any intensity; a half point, so that zones nest within the whole points of the norms


class Preview:
    """Every `stride`-th cell of some maps: true cell values, few enough to hold and to draw."""

    def __init__(self, grid: Grid, names: Sequence[str], most_cells: int) -> None:
        self.stride = grid.stride(most_cells)
        self.shape = shape = (-(-grid.height // self.stride), -(-grid.width // self.stride))
        self.maps = {name: np.full(shape, np.nan, np.float32) for name in names}

    def put(self, block: Block, name: str, values: Array) -> None:
        stride = self.stride
        taken = values.reshape(block.height, block.width)[
            -block.row % stride :: stride, -block.column % stride :: stride
        ]
        row, column = -(-block.row // stride), -(-block.column // stride)
        self.maps[name][row : row + taken.shape[0], column : column + taken.shape[1]] = taken

    def numbers(self, block: Block) -> Array:
        """Of a block's cells among those held, row by row; −1 for one that is not."""
        rows, columns = block.row + np.arange(block.height)[:, None], block.column + np.arange(block.width)
        is_held = (rows % self.stride == 0) & (columns % self.stride == 0)
        return np.where(is_held, rows // self.stride * self.shape[1] + columns // self.stride, -1).ravel()


class Zone(NamedTuple):
    code: int
    least: float
    greatest: float
    area: float  # m²
    typical: dict[str, float]  # means over the zone


class Zones:
    """Cells in steps of site intensity, cut at the whole points and split by OSR zone, adopted class and site class."""

    def __init__(self, grid: Grid, step: float, adoption: Adoption, folder: Path) -> None:
        self.grid, self.step = grid, step
        self.raster = ScratchRaster(folder / "zones", grid, "<u2")
        self._codes: dict[int, int] = {}  # in the raster, by what sets a zone apart; 0 is no zone
        self._sums = np.zeros((1 + len(_TYPICAL), 65536))
        self.gathering = Gathering(adoption)  # by code, so of every cell

    def _keys(self, values: CellValues, known: Array) -> Array:
        # Classed as stored, so that a cell on a bound is in the same zone in the raster and here.
        stored = values["intensity"][known].astype(np.float32).astype(float)
        keys = np.floor((stored - _FLOOR) / self.step) * _KINDS + whole_points(stored).clip(0, _KINDS - 1)
        for kind in (whole_points(values["osr_intensity"]), values.loads.intensity_class, values.loads.rank + 1):
            keys = keys * _KINDS + np.nan_to_num(kind[known]).clip(0, _KINDS - 1)
        return keys.astype(np.int64)

    def put(self, block: Block, keep: Array, values: CellValues | None) -> None:
        codes = np.zeros(len(keep), np.uint16)
        if values is not None:
            known = np.flatnonzero(np.isfinite(values["intensity"]))
            keys = self._keys(values, known)
            found = np.unique(keys[np.diff(keys, prepend=-1) != 0])
            numbered = [self._codes.setdefault(key, len(self._codes) + 1) for key in found.tolist()]
            own = np.array(numbered, np.intp)[np.searchsorted(found, keys)]
            codes[np.flatnonzero(keep)[known]] = own
            for sums, weights in zip(self._sums, (None, *(values[name][known] for name in _TYPICAL))):
                sums += np.bincount(own, weights, 65536)
            self.gathering.add(values.loads, np.arange(len(values.cells)), codes[keep].astype(np.intp))
        self.raster.put(block, codes)

    def found(self) -> list[Zone]:
        """From the lowest intensity up."""
        zones = []
        for key, code in sorted(self._codes.items()):
            count, *sums = self._sums[:, code].tolist()
            steps, points = divmod(key // _KINDS**3, _KINDS)
            ends = _FLOOR + np.array([steps, steps + 1]) * self.step
            least, greatest = np.clip(ends, points - 0.5 if points else -np.inf, points + 0.5).round(6).tolist()
            typical = {name: total / count for name, total in zip(_TYPICAL, sums)}
            zones.append(Zone(code, least, greatest, count * self.grid.cell_area, typical))
        return zones

    def loads(self) -> Loads:
        """In the same order."""
        places = np.full(len(self._codes) + 1, -1)
        places[[zone.code for zone in self.found()]] = np.arange(len(self._codes))
        return self.gathering.loads(len(places)).by_group(places, len(self._codes))
