"""Inverse-distance weighting, the plain alternative to kriging. It has no variance of its own."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .covariance import distances
from .tiles import Tile


class InverseDistance:
    def __init__(self, xy: Array, values: Array) -> None:
        self.xy, self.values = xy, values

    def _weights(self, xy: Array) -> Array:
        return 1 / (distances(xy, self.xy) ** 2 + 1e-12)

    def predict(self, xy: Array, design: Array = None, variance: bool = False) -> Array:
        result = np.zeros((2, len(xy)))
        step = max(64, 100_000 // len(self.xy))
        for start in range(0, len(xy), step):
            weights = self._weights(xy[start : start + step])
            result[0, start : start + step] = weights @ self.values / weights.sum(axis=1)
        return result

    def predict_tile(self, tile: Tile, design: Array = None, variance: bool = False) -> Array:
        return self.predict(tile.xy())

    def held_out(self, groups: list[Array]) -> Array:
        result = np.full((2, len(groups)), np.nan)
        for index, group in enumerate(groups):
            if len(group) < len(self.xy):
                weights = self._weights(self.xy[group[:1]])[0]
                weights[group] = 0
                result[0, index] = self.values[group[0]] - weights @ self.values / weights.sum()
        return result
