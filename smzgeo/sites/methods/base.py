"""What the rest of the engine may ask of an increment method."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...arrays import Array
from ...feedback import Feedback
from ...language import Text
from ...options.groups.method import METHODS, MethodOptions
from ...options.maps import MAPS
from ..boreholes import Borehole

HALF_POINT = 0.5  # above OSR by this much, a site rounds to the next whole point
LEAST_STD = 1e-12
NO_WATER = Text("Groundwater is not counted in the load.")


class SoilQuantity(NamedTuple):
    """Something known at the boreholes, and interpolated between them."""

    name: str  # its key in the boreholes' values, and in run.json's models
    title: Text
    logarithmic: bool = False  # then it is lg of the quantity that is interpolated
    needs_log: bool = False  # only layered logs give it


class Estimate(NamedTuple):
    """A soil quantity at some places: of its lg, if it is logarithmic."""

    mean: Array
    variance: Array


Soil = Callable[[SoilQuantity], Estimate]
RIGIDITY = SoilQuantity("rigidity", MAPS["rigidity"].title, logarithmic=True)


class IncrementMethod(ABC):
    reference_offset = 0.0  # the intensity of its reference ground, less the OSR intensity
    has_design_column = False  # whether it rests on the soil over the reference rock
    has_water_term = False  # which --groundwater adds
    cautions: tuple[str, ...] = ()  # flags for ground on which it does not hold

    def __init__(self, name: str, options: MethodOptions) -> None:
        self.name, self.options = name, options
        self.title = METHODS[name]
        self.column = f"delta_i_{name}"

    @property
    def quantities(self) -> tuple[SoilQuantity, ...]:
        """What its increment is computed from. The first is the one that a map of it rests on."""
        return (RIGIDITY,)

    @property
    def reference_ground(self) -> str:
        """For the rasters' metadata, which programs read: so it is not translated."""
        return f"average soil, R = {self.options.reference_rigidity:g} t/(m2 s), at the OSR intensity"

    @property
    def increment_title(self) -> Text:
        return MAPS["delta_i"].title

    @property
    def on_water(self) -> Text:
        """How its increment counts groundwater."""
        return NO_WATER

    @property
    @abstractmethod
    def terms(self) -> Text:
        """What each symbol and constant of its equation is, and what an engineer must know of them."""

    @property
    def equation(self) -> str:
        """The right-hand side, with this run's constants, as `publish.findings.formulas` writes one.

        A name in <angle brackets> is a symbol, then the borehole's value that it stands for.
        """
        return ""

    def check(self, boreholes: Sequence[Borehole], feedback: Feedback) -> None:  # noqa: B027
        """Refuse, or warn, if this method is chosen for boreholes or options that do not suit it."""

    def at_boreholes(
        self, boreholes: Sequence[Borehole], values: Mapping[str, Array], feedback: Feedback
    ) -> dict[str, Array]:
        """Its own quantities, from the values that all methods share. It flags what it assumes."""
        return {}

    @abstractmethod
    def increment(self, soil: Soil) -> Array:
        """ΔI over its reference ground, in points."""

    @abstractmethod
    def increment_std(self, soil: Soil) -> Array: ...

    def chance_of_higher_class(self, soil: Soil) -> Array:
        above_osr = self.increment(soil) + self.reference_offset
        return ndtr((above_osr - HALF_POINT) / np.maximum(self.increment_std(soil), LEAST_STD))
