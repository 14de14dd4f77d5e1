"""The layered SH solver, batched over columns and evenly spaced frequencies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..soil.profile import Column

GRAVITY = 9.80665


class Stack(NamedTuple):
    """Columns as arrays of shape (column, layer). All but `thickness` end with the half-space."""

    thickness: Array
    vs: Array
    density: Array
    damping: Array


def stack(columns: Sequence[Column], soil_damping: float, base_damping: float = 0.0) -> Stack:
    """Columns side by side; a shorter one is padded with empty layers of its own half-space."""
    count = max(len(column.layers) for column in columns) + 1
    rows = []
    for column in columns:
        soil = [(layer.thickness, layer.vs, layer.density, soil_damping) for layer in column.layers]
        rows.append(soil + [(0.0, column.base.vs, column.base.density, base_damping)] * (count - len(soil)))
    thickness, vs, density, damping = np.moveaxis(np.array(rows, dtype=float), -1, 0)
    return Stack(thickness[:, :-1], vs, density, damping)


def _delay(time: Array, step: Array, count: int, dtype: type) -> Array:
    """exp(−iωt) at ω = 0, step, 2·step, …, as an outer product of two short series of exponentials."""
    phase = (-1j * time * step)[..., None]
    width = int(np.sqrt(count)) + 1
    fine = np.exp(phase * np.arange(width)).astype(dtype)
    coarse = np.exp(phase * np.arange(0, count, width)).astype(dtype)
    return (coarse[..., :, None] * fine[..., None, :]).reshape(*time.shape, -1)[..., :count]


class Waves:
    """Up- and down-going waves at the frequencies 0, `step`, 2·`step`, … Hz (`step` may differ by column).

    Amplitudes are held without the factor that grows with depth under damping, so deep soft columns cannot
    overflow. `within` takes the input as the motion inside the half-space's top, instead of at its outcrop.
    """

    def __init__(
        self,
        columns: Stack,
        step: Array,
        count: int,
        within: bool = False,
        strains: bool = False,
        dtype: type = complex,
    ) -> None:
        # This complex modulus keeps both the stiffness and the dissipated energy right.
        self._vs = columns.vs * np.sqrt(np.sqrt(1 - 4 * columns.damping**2) + 2j * columns.damping)
        self._time = columns.thickness / self._vs[:, :-1]
        self._step = 2 * np.pi * floats(step).reshape(-1, 1)
        self._count, self._dtype = count, dtype
        impedance = columns.density * self._vs
        contrast = ((1 - impedance[:, :-1] / impedance[:, 1:]) / 2).astype(dtype)

        up: Array = np.ones((len(impedance), count), dtype)
        down = up.copy()
        layers = self._time.shape[1]
        self._shear = np.empty((len(up), layers if strains else 0, count), dtype)
        for start in range(0, layers, 32):
            crossings = _delay(self._time[:, start : start + 32], self._step, count, dtype)
            for layer in range(start, min(start + 32, layers)):
                crossing = crossings[:, layer - start]
                down *= crossing
                if strains:
                    np.subtract(up, down, out=self._shear[:, layer])
                down *= crossing
                exchange = down - up
                exchange *= contrast[:, layer, None]
                up += exchange
                down -= exchange
        self._input = up + down if within else 2 * up

    def surface(self) -> Array:
        """Surface motion over input motion, shape (column, frequency)."""
        total = self._time.sum(axis=1, keepdims=True)
        return 2 * _delay(total, self._step, self._count, self._dtype)[:, 0] / self._input

    def strain(self, fourier: Array) -> Array:
        """Fourier spectrum of mid-layer shear strain under an input in g, shape (column, layer, frequency)."""
        omega = self._step * np.arange(self._count)
        omega[:, 0] = np.inf  # a record's mean is a baseline error, not a load
        below = np.cumsum(self._time[:, ::-1], axis=1)[:, ::-1] - self._time / 2
        strain = self._shear * _delay(below, self._step, self._count, self._dtype)
        strain *= (-1j * GRAVITY * fourier / omega / self._input).astype(self._dtype)[:, None]
        strain *= (1 / self._vs[:, :-1, None]).astype(self._dtype)
        return strain
