"""SH waves through flat layers: many columns at once, or one whose properties change with frequency."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, floats
from ..soil.profile import Column

GRAVITY = 9.80665
_VALUES_AT_ONCE = 100_000  # sublayers × frequencies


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


def complex_velocity(vs: ArrayLike, damping: ArrayLike) -> Array:
    """From the complex modulus that keeps both the stiffness and the dissipated energy right."""
    damping = floats(damping)
    return floats(vs) * np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)


def _enter_next_layer(up: Array, down: Array, contrast: Array) -> None:
    """`contrast` is (1 − the impedance above over that below) / 2."""
    exchange = down - up
    exchange *= contrast
    up += exchange
    down -= exchange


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
        self._vs = complex_velocity(columns.vs, columns.damping)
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
                _enter_next_layer(up, down, contrast[:, layer, None])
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


def _exp_of_i(angle: Array) -> Array:
    """By real functions, which numpy computes several times faster."""
    turn, size = np.ascontiguousarray(angle.real), np.exp(-angle.imag)
    result = np.empty_like(angle)
    np.multiply(np.cos(turn), size, out=result.real)
    np.multiply(np.sin(turn), size, out=result.imag)
    return result


class OneColumn:
    """As `Waves`, at any frequencies in Hz. `slowness` gives the layers' complex ones there, as (layer, frequency)."""

    def __init__(
        self,
        column: Column,
        slowness: Callable[[Array], Array],
        base_slowness: ArrayLike,
        within: bool,
        check: Callable[[], None],
    ) -> None:
        self._thickness = floats([layer.thickness for layer in column.layers])
        self._density = floats([layer.density for layer in [*column.layers, column.base]])
        self._slowness, self._base_slowness, self._within, self._check = slowness, base_slowness, within, check

    def _parts(self, frequency: Array) -> Iterator[Array]:
        count = -(-len(frequency) * len(self._thickness) // _VALUES_AT_ONCE)
        for part in np.array_split(frequency.astype(np.float32), count):
            self._check()
            yield part

    def _at_middles(self, frequency: Array, layers: Array, thickness: Array, combine: np.ufunc) -> tuple[Array, Array]:
        """The two waves combined, over the input, in the middle of slices of these layers; and their slowness."""
        slowness = np.empty((len(layers) + 1, len(frequency)), np.complex64)
        slowness[:-1], slowness[-1] = self._slowness(frequency)[layers], self._base_slowness
        density = self._density[[*layers, -1]]
        contrast = slowness[1:] / slowness[:-1]
        contrast *= (-0.5 * density[:-1] / density[1:]).astype(np.float32)[:, None]
        contrast += 0.5
        half = _exp_of_i(slowness[:-1] * np.outer((-np.pi * thickness).astype(np.float32), frequency))
        crossing = half * half

        up, down = np.ones((2, len(frequency)), np.complex64)
        middles = np.empty_like(half)
        for layer in range(len(layers)):
            down *= crossing[layer]
            combine(up, down, out=middles[layer])
            down *= crossing[layer]
            _enter_next_layer(up, down, contrast[layer])
        below = 1 / (up + down if self._within else 2 * up)
        for layer in reversed(range(len(layers))):
            half[layer] *= below
            below *= crossing[layer]
        middles *= half
        return middles, slowness[:-1]

    def strain(self, frequency: Array, fourier: Array) -> Array:
        """Fourier spectrum of mid-layer shear strain under an input in g, shape (layer, frequency)."""
        layers = np.arange(len(self._thickness))
        parts = (self._at_middles(part, layers, self._thickness, np.subtract) for part in self._parts(frequency))
        strain = np.hstack([shear * slowness for shear, slowness in parts])
        # A record's mean is a baseline error, not a load.
        strain *= (-1j * GRAVITY * fourier / (2 * np.pi * np.append(np.inf, frequency[1:]))).astype(np.complex64)
        return strain

    def motion(self, frequency: Array, depths: Sequence[float]) -> Array:
        """Motion within the column over input motion, shape (depth, frequency). A depth under it is its foot."""
        bottoms = np.cumsum(self._thickness)
        wanted = np.minimum(depths, bottoms[-1])
        ends = np.sort(np.concatenate([bottoms, wanted, wanted]))  # which leaves a slice of no thickness at each
        layers, slices = np.searchsorted(bottoms, ends), np.searchsorted(ends, wanted) + 1
        thickness = np.diff(ends, prepend=0)
        return np.hstack(
            [self._at_middles(part, layers, thickness, np.add)[0][slices] for part in self._parts(frequency)]
        )
