"""A soil column under an accelerogram: stiffness and damping iterated to match the strain."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import fft

from ..arrays import Array
from ..soil.profile import Column, Layer
from .curves import BUILT_IN, SoilCurves, darendeli
from .oscillator import peak
from .waves import GRAVITY, Stack, Waves

STRAIN_LIMIT = 0.01  # beyond about 1 % the method no longer describes soil
BASE_DAMPING = 0.01
LINEAR_DAMPING = 0.02
_EARTH_PRESSURE = 0.5


class Motion(NamedTuple):
    name: str
    time_step: float  # s
    acceleration: Array  # g
    quiet_time: float = 10.0  # s

    @property
    def pga(self) -> float:
        return float(peak(self.acceleration))

    @property
    def quiet_samples(self) -> int:
        """Capped for memory, so a finely sampled record gets less than `quiet_time`."""
        return min(int(self.quiet_time / self.time_step), 100_000)

    @property
    def padded_length(self) -> int:
        """With quiet time for the column to ring down in, since the transform is circular."""
        return int(fft.next_fast_len(len(self.acceleration) + self.quiet_samples, real=True))

    def scaled(self, pga: float) -> Motion:
        return self._replace(acceleration=self.acceleration * (pga / self.pga))


@dataclass(frozen=True)
class Analysis:
    linear: bool = False
    within: bool = False
    strain_ratio: float = 0.65
    tolerance: float = 0.002
    max_iterations: int = 100
    plasticity_index: float = 0.0
    curves: Mapping[str, SoilCurves] = field(default_factory=lambda: BUILT_IN)


class Response(NamedTuple):
    surface: Array  # acceleration in g, at the motion's time step
    depth: Array  # of each sublayer's middle
    strain: Array  # peak, as a fraction
    modulus_ratio: Array
    damping: Array
    converged: bool

    @property
    def max_strain(self) -> float:
        return float(self.strain.max(initial=0.0))


def curves_name(layer: Layer) -> str:
    """The layer's own curves; else linear if it states a damping, else the default for rock or soil."""
    return layer.curves or ("linear" if layer.damping is not None else "rock" if layer.is_rock else "darendeli")


def ring_down_time(column: Column, response: Response) -> float:
    """At most how long the first mode takes to fall to 5 % over a fixed base, s."""
    travel = np.array([layer.thickness / layer.vs for layer in column.layers]) / np.sqrt(response.modulus_ratio)
    least = response.damping.min(initial=1.0)  # the safe side: a mode may lie mostly in the least damped layer
    return float(3 * 4 * travel.sum() / max(2 * np.pi * least, 1e-12))


def subdivided(column: Column, frequency: float = 20.0) -> Column:
    """Sublayers no thicker than a fifth of the wavelength at this frequency, so that strain is resolved."""
    layers = []
    for layer in column.layers:
        parts = max(1, math.ceil(layer.thickness * 5 * frequency / layer.vs - 1e-9))
        layers += [layer.resized(layer.thickness / parts)] * parts
    return column._replace(layers=layers)


def _soil_model(column: Column, depth: Array, water_depth: float, analysis: Analysis) -> Callable[[Array], Array]:
    """A function from each layer's strain to the rows (modulus ratio, damping)."""
    names = np.array([curves_name(layer) for layer in column.layers])
    stated = np.array([LINEAR_DAMPING if layer.damping is None else layer.damping for layer in column.layers])
    weight = np.array([layer.thickness * layer.density for layer in column.layers])
    vertical = GRAVITY * (np.cumsum(weight) - weight / 2 - np.maximum(depth - water_depth, 0))
    mean_stress = np.maximum(vertical * (1 + 2 * _EARTH_PRESSURE) / 3, 1.0)
    groups = [(name, names == name) for name in sorted(set(names) - {"linear"})]

    def properties(strain: Array) -> Array:
        table = np.array([np.ones(len(names)), stated])
        for name, members in groups:
            if name == "darendeli":
                table[:, members] = darendeli(strain[members], mean_stress[members], analysis.plasticity_index)
            else:
                table[:, members] = [curve.at(strain[members]) for curve in analysis.curves[name]]
        return table

    return properties


def respond(
    column: Column,
    motion: Motion,
    analysis: Analysis,
    water_depth: float = math.inf,
    check: Callable[[], None] = lambda: None,
) -> Response:
    """The column's response, with its layers as given: pass it through `subdivided` first."""
    size = motion.padded_length
    if not column.layers:
        empty = np.empty(0)
        return Response(
            np.pad(motion.acceleration, (0, size - len(motion.acceleration))), empty, empty, empty, empty, True
        )
    thickness = np.array([layer.thickness for layer in column.layers])
    depth = np.cumsum(thickness) - thickness / 2
    vs, density = np.array([layer[1:3] for layer in (*column.layers, column.base)], dtype=float).T
    base_damping = BASE_DAMPING if column.base.damping is None else column.base.damping
    fourier = fft.rfft(motion.acceleration, size)
    properties = _soil_model(column, depth, water_depth, analysis)

    # Starting from particle velocity over Vs saves iterations.
    omega = 2 * np.pi * fft.rfftfreq(size, motion.time_step)
    velocity = peak(fft.irfft(np.append(0, GRAVITY * fourier[1:] / (1j * omega[1:])), size))
    updated = properties(np.zeros(len(depth)) if analysis.linear else analysis.strain_ratio * velocity / vs[:-1])
    for _ in range(analysis.max_iterations):
        check()
        used = updated
        softened = Stack(
            thickness[None],
            (vs * np.sqrt(np.append(used[0], 1)))[None],
            density[None],
            np.append(used[1], base_damping)[None],
        )
        waves = Waves(softened, omega[1] / (2 * np.pi), len(fourier), analysis.within, True, np.complex64)
        strain = peak(fft.irfft(waves.strain(fourier)[0], size, overwrite_x=True)).astype(float)
        if not analysis.linear:
            updated = properties(analysis.strain_ratio * strain)
        converged = bool(np.all(np.abs(updated - used) <= analysis.tolerance * updated))
        if converged:
            break
    surface = fft.irfft(waves.surface()[0] * fourier, size)
    return Response(surface, depth, strain, used[0], used[1], converged and bool(np.isfinite(surface).all()))
