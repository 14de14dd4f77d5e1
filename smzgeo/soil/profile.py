"""A borehole's layers, their averages, and the columns over rock that the methods work on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

ROCK_RIGIDITY = 2000.0
ASSUMED_ROCK_DEPTH = 40.0
HALF_SPACE_VS = 760.0  # engineering bedrock in site-response practice


class Layer(NamedTuple):
    thickness: float  # m; inf for an open-ended last layer
    vs: float  # m/s
    density: float  # t/m³
    curves: str = ""
    damping: float | None = None
    plasticity_index: float | None = None  # %
    ocr: float | None = None
    vp: float | None = None  # m/s
    soil: str = ""  # its code (ИГЭ)
    soil_name: str = ""  # such as "soft grey loam"
    vs_source: str = ""  # SPT, CPT, refusals, modulus or strength; none if it was measured
    undrained_strength: float | None = None  # kPa
    cohesion: float | None = None  # kPa
    friction_angle: float | None = None  # degrees

    @property
    def rigidity(self) -> float:
        return self.vs * self.density

    @property
    def is_rock(self) -> bool:
        return self.rigidity >= ROCK_RIGIDITY - 1e-6  # 0.8 km/s × 2500 kg/m³ must count

    def resized(self, thickness: float) -> Layer:
        return Layer._make((thickness, *self[1:]))


Profile = Sequence[Layer]
ASSUMED_ROCK = Layer(math.inf, 800.0, 2.5, "linear")


class Column(NamedTuple):
    """Layers of finite thickness on a half-space."""

    layers: Profile
    base: Layer

    @property
    def depth(self) -> float:
        return sum(layer.thickness for layer in self.layers)

    @property
    def base_assumed(self) -> bool:
        return self.base is ASSUMED_ROCK

    @property
    def rigidity(self) -> float:
        """R₁, the rigidity of the soil over the base; the base's own where it crops out."""
        return rigidity(self.layers, self.depth) if self.layers else self.base.rigidity


def logged_depth(profile: Profile) -> float:
    """Depth of the deepest logged boundary, which for an open-ended log is its last layer's top."""
    return sum(layer.thickness for layer in profile if layer.thickness < math.inf)


def down_to(profile: Profile, depth: float) -> list[Layer]:
    """The profile cut at a depth, or with its last layer extended to it."""
    layers, top = [], 0.0
    for index, layer in enumerate(profile):
        if top + layer.thickness >= depth - 1e-9 or index == len(profile) - 1:
            layers.append(layer.resized(depth - top))
            break
        layers.append(layer)
        top += layer.thickness
    return layers


def means(profile: Profile, depth: float) -> tuple[float, float]:
    """Vs by travel time and density by thickness. `averages` does this for arrays; one log is faster in a loop."""
    time = mass = 0.0
    remaining = depth
    for layer in profile:
        thickness = min(layer.thickness, remaining)
        time += thickness / layer.vs
        mass += thickness * layer.density
        remaining -= thickness
        if remaining <= 0:
            break
    last = profile[-1]
    return depth / (time + remaining / last.vs), (mass + remaining * last.density) / depth


def vs30(profile: Profile) -> float:
    return means(profile, 30.0)[0]


def rigidity(profile: Profile, depth: float) -> float:
    vs, density = means(profile, depth)
    return vs * density


def soil_over(profile: Profile, rock_vs: float) -> tuple[float, float]:
    """The depth and mean Vs of the soil over ground that stays faster than this; NaN if the log shows none."""
    top = len(profile)
    while top and profile[top - 1].vs > rock_vs:
        top -= 1
    if not 0 < top < len(profile):
        return math.nan, math.nan
    depth = logged_depth(profile[:top])
    return depth, means(profile, depth)[0]


def _on_reference_rock(profile: Profile) -> Column | None:
    # A boulder or a hard band with soil under it is not the reference rock.
    top = len(profile)
    while top and profile[top - 1].is_rock:
        top -= 1
    return Column(profile[:top], profile[top]) if top < len(profile) else None


def design_column(profile: Profile) -> Column:
    """The soil over the reference rock, or over an assumed rock at 40 m where none is logged by then."""
    column = _on_reference_rock(profile)
    if column and column.depth <= ASSUMED_ROCK_DEPTH + 1e-6:
        return column
    return Column(down_to(profile, ASSUMED_ROCK_DEPTH), ASSUMED_ROCK)


def response_column(profile: Profile, sensor_depth: float | None = None) -> Column:
    """Every logged layer on a half-space: the last layer if it can serve as one, else assumed rock.

    What lies under a sensor does not change the motion above it, so the column ends there.
    """
    if sensor_depth:
        layers = down_to(profile, sensor_depth)
        return Column(layers, layers[-1].resized(math.inf))
    last = profile[-1]
    open_ended = last.thickness == math.inf
    if last.is_rock or (open_ended and (last.vs >= HALF_SPACE_VS or last.curves == "linear")):
        return Column(profile[:-1], last)
    # An open-ended soil starting near or below 40 m must not vanish from the column.
    depth = max(ASSUMED_ROCK_DEPTH, logged_depth(profile) + (1.0 if open_ended else 0.0))
    return Column(down_to(profile, depth), ASSUMED_ROCK)


def resonant_column(profile: Profile) -> Column:
    """All the soil over rock, however deep: cutting it at 40 m would overstate its frequency."""
    return _on_reference_rock(profile) or response_column(profile)
