"""Medvedev's method of seismic rigidity, with its groundwater term."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...arrays import Array
from ...feedback import Feedback
from ...language import Joined, Text
from ...seismic.increments import RIGIDITY_FACTOR, delta_i_groundwater, delta_i_rigidity
from ..boreholes import Borehole
from .base import RIGIDITY, IncrementMethod, Soil, SoilQuantity

GROUNDWATER = SoilQuantity("groundwater", Text("Groundwater term"))


class Method(IncrementMethod):
    has_water_term = True
    cautions = ("increment_out_of_range",)

    @property
    def quantities(self) -> tuple[SoilQuantity, ...]:
        return (RIGIDITY, GROUNDWATER) if self.options.groundwater else (RIGIDITY,)

    @property
    def water_term(self) -> str:
        return f"{self.options.groundwater_k:g}·exp(−0.04·<w water_depth>^{{2}})"

    @property
    def equation(self) -> str:
        dry = f"{RIGIDITY_FACTOR:g}·lg([{self.options.reference_rigidity:g}|<R rigidity>])"
        return f"{dry} + {self.water_term}" if self.options.groundwater else dry

    @property
    def terms(self) -> Text:
        dry = Text(
            "{reference:g} t/(m²·s) is the rigidity of average soil, to which the initial intensity refers, and 1.67 "
            "is Medvedev's constant.",
            reference=self.options.reference_rigidity,
        )
        wet = Text("w is the depth to water in metres; with no water that term is 0.")
        return Joined(" ", [dry, wet]) if self.options.groundwater else dry

    @property
    def on_water(self) -> Text:
        counted = Text("Groundwater is counted at its logged depth, with no later rise.")
        return counted if self.options.groundwater else super().on_water

    def at_boreholes(
        self, boreholes: Sequence[Borehole], values: Mapping[str, Array], feedback: Feedback
    ) -> dict[str, Array]:
        water_depth = np.array([borehole.given.get("water_depth", np.inf) for borehole in boreholes])
        return {GROUNDWATER.name: delta_i_groundwater(water_depth, self.options.groundwater_k)}

    def increment(self, soil: Soil) -> Array:
        dry = delta_i_rigidity(10 ** soil(RIGIDITY).mean, self.options.reference_rigidity)
        if not self.options.groundwater:
            return dry
        return dry + np.clip(soil(GROUNDWATER).mean, 0, self.options.groundwater_k)

    def increment_std(self, soil: Soil) -> Array:
        dry = RIGIDITY_FACTOR * np.sqrt(soil(RIGIDITY).variance)
        if not self.options.groundwater:
            return dry
        return np.sqrt(dry**2 + soil(GROUNDWATER).variance)
