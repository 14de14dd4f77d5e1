"""Sets of points that can be had in any CRS: the boreholes, or the cells of one block of the map."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .backend import Backend, Crs, reproject

_NODES = 7


class Places:
    def __init__(self, xy: Array, crs: Crs, backend: Backend) -> None:
        self.xy, self.crs, self.backend = xy, crs, backend
        self._known = {crs: xy}

    def __len__(self) -> int:
        return len(self.xy)

    def in_crs(self, crs: Crs) -> Array:
        if crs not in self._known:
            self._known[crs] = self._transformed(crs)
        return self._known[crs]

    def _transformed(self, crs: Crs) -> Array:
        return reproject(self.backend, self.xy, self.crs, crs)


def lattice(x: Array, y: Array) -> Array:
    """Every pair, row by row, as an (n, 2) array."""
    points = np.empty((len(y), len(x), 2))
    points[..., 0], points[..., 1] = x, y[:, None]
    return points.reshape(-1, 2)


class Cells(Places):
    """The kept cells of a block. Transforms are smooth, so a polynomial through a few points does for all."""

    def __init__(self, x: Array, y: Array, keep: Array, crs: Crs, backend: Backend) -> None:
        super().__init__(lattice(x, y)[keep], crs, backend)
        self._axes, self._keep = (x, y), keep

    def _transformed(self, crs: Crs) -> Array:
        x, y = self._axes
        if min(len(x), len(y)) < 2 * _NODES:
            return super()._transformed(crs)
        nodes = np.cos(np.pi * np.arange(_NODES) / (_NODES - 1))
        known = lattice(*(axis[0] + (nodes + 1) / 2 * (axis[-1] - axis[0]) for axis in self._axes))
        known = reproject(self.backend, known, self.crs, crs).reshape(_NODES, _NODES, 2)
        inverse = np.linalg.inv(np.vander(nodes))
        across, down = (np.vander(np.linspace(-1, 1, len(axis)), _NODES) @ inverse for axis in self._axes)
        fitted = np.stack([down @ (known[..., k] - known[0, 0, k]) @ across.T for k in (0, 1)], axis=-1) + known[0, 0]
        # Not so across the 180° meridian, or where the datum shift changes: then transform every cell.
        columns, rows = (np.linspace(0, len(axis) - 1, 9).astype(int) for axis in self._axes)
        true = reproject(self.backend, lattice(x[columns], y[rows]), self.crs, crs)
        error = np.abs(fitted[np.ix_(rows, columns)].reshape(-1, 2) - true).max()
        cell = np.abs(true[1] - true[0]).max() / columns[1]
        return fitted.reshape(-1, 2)[self._keep] if error <= 1e-4 * cell else super()._transformed(crs)
