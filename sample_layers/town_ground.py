"""The synthetic town's true ground: a river valley with soft fill, two terraces and a rocky slope.

Places are in metres from the town's south-west corner.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float64]
SEED = 2018


class Soil(NamedTuple):
    code: str
    name: str
    density: float  # t/m³
    vs: float  # m/s, typical
    thickness: tuple[float, ...]  # m, typical, in each of the land's units


# Each unit with the distance from the river, in m, at which it ends.
UNITS = {"river": 45, "floodplain": 380, "first terrace": 850, "second terrace": 1400, "bedrock slope": np.inf}
SOILS = (
    Soil("1", "fill and silt", 1.65, 130, (7.0, 1.8, 1.0, 0.0)),
    Soil("2", "alluvial loam and sand", 1.85, 220, (15.0, 12.0, 3.5, 1.2)),
    Soil("3", "gravel", 2.05, 380, (8.0, 9.0, 8.0, 1.5)),
    Soil("4", "weathered rock", 2.2, 600, (4.0, 4.0, 5.0, 5.0)),
    Soil("5", "rock", 2.5, 1050, (np.inf,) * 4),
)
DENSITY = np.array([soil.density for soil in SOILS])


def ripple(x: Field, y: Field, seed: int, wavelength: float) -> Field:
    """A smooth random field of unit variance."""
    rng = np.random.default_rng([SEED, seed])
    waves = [(*rng.normal(0, 2 * np.pi / wavelength, 2), rng.uniform(0, 2 * np.pi)) for _ in range(40)]
    return sum(np.cos(kx * x + ky * y + phase) for kx, ky, phase in waves) / np.sqrt(20)


def rough(x: Field, y: Field, seed: int) -> Field:
    """A field of unit variance, half of which is too fine for any survey to map."""
    ripples = [ripple(x, y, 100 * scale + seed, size) for scale, size in enumerate((3500, 1500, 500, 120), 1)]
    return np.sum(ripples, axis=0) / 2


def river_axis(x: Field) -> Field:
    return 1200 + 0.33 * x + 330 * np.sin(x / 620)


def from_river(x: Field, y: Field) -> Field:
    """The terraces' edges wander more, the farther they are from the river."""
    distance = np.abs(y - river_axis(x))
    return distance + 70 * ripple(x, y, 0, 2200) * np.minimum(distance / 400, 1)


def unit_number(x: Field, y: Field) -> NDArray[np.intp]:
    return np.searchsorted(list(UNITS.values()), from_river(x, y))


def elevation(x: Field, y: Field) -> Field:
    return 430 + 60 * (from_river(x, y) / 1500) ** 1.4 + 1.5 * ripple(x, y, 10, 900)


def water_depth(x: Field, y: Field) -> Field:
    return np.clip(1 + from_river(x, y) / 130, 0.5, 20)


def strata(x: Field, y: Field) -> tuple[Field, Field]:
    """Thickness and Vs of each soil, along the last axis."""
    land_unit = np.maximum(unit_number(x, y) - 1, 0)
    thickness = [np.array(soil.thickness)[land_unit] * np.exp(0.4 * rough(x, y, n)) for n, soil in enumerate(SOILS)]
    stiffness = 0.13 * rough(x, y, 20)  # shared by the soils of one place
    vs = [soil.vs * np.exp(stiffness + 0.08 * rough(x, y, 30 + n)) for n, soil in enumerate(SOILS)]
    vs[-1] = np.maximum(vs[-1], 880)  # so that it is the reference rock everywhere
    return np.stack([np.where(each < 0.5, 0, each.round(1)) for each in thickness], axis=-1), np.stack(vs, axis=-1)


def true_rigidity(x: Field, y: Field) -> Field:
    thickness, vs = strata(x, y)
    within_30 = np.diff(np.minimum(np.cumsum(thickness, axis=-1), 30), axis=-1, prepend=0)
    return (within_30 @ DENSITY) / (within_30 / vs).sum(axis=-1)
