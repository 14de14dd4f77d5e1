"""The direct problem of Aleshin et al. 2025: an increment over rock, from the column's response to a pulse."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...feedback import Feedback
from ...language import Text
from ...options.maps import MAPS
from ...response.resonance import dynamic_coefficients
from ...seismic.increments import delta_i_direct
from ...soil.profile import Column, design_column
from ..boreholes import Borehole
from .base import IncrementMethod, Soil, SoilQuantity

INCREMENT = SoilQuantity("delta_i_direct", MAPS["delta_i"].title, needs_log=True)
THIN_SOIL = 2.0  # m


class Method(IncrementMethod):
    reference_offset = -1.0
    has_design_column = True

    @property
    def quantities(self) -> tuple[SoilQuantity, ...]:
        return (INCREMENT,)

    @property
    def reference_ground(self) -> str:
        return "rock, R >= 2000 t/(m2 s), at the OSR intensity less 1"

    @property
    def increment_title(self) -> Text:
        return Text("Intensity increment ΔI over rock")

    @property
    def equation(self) -> str:
        factor = self.options.direct_factor
        return f"{factor:g}·lg([<b b>·<R₀ base_rigidity>|<R₁ design_rigidity> + <R₀ base_rigidity>])"

    @property
    def terms(self) -> Text:
        return Text(
            "This increment is over rock. R₀ is the rigidity of the reference rock, at least 2000 t/(m²·s); where none "
            "is met within 40 m, rock of 2000 is assumed there. R₁ is the rigidity of the design column, the soil "
            "above that rock. {factor:g} is the points to a tenfold amplitude. The dynamic coefficient b is the peak "
            "of the surface's response spectrum over its peak acceleration, under one sine cycle of {pulse:g} s in the "
            "rock, unless it was measured. Such a pulse was fitted to 12 Khabarovsk wells, and b depends strongly "
            "on it.",
            factor=self.options.direct_factor,
            pulse=self.options.pulse,
        )

    def check(self, boreholes: Sequence[Borehole], feedback: Feedback) -> None:
        if not any(borehole.profile for borehole in boreholes):
            raise InputError(Text("{--method:direct} needs layered logs, and no borehole has one."))

    def at_boreholes(
        self, boreholes: Sequence[Borehole], values: Mapping[str, Array], feedback: Feedback
    ) -> dict[str, Array]:
        factor = self.options.direct_factor
        increments = delta_i_direct(values["b"], values["design_rigidity"], values["base_rigidity"], factor)
        depth = values["design_depth"]
        for index in np.flatnonzero((depth > 0) & (depth < THIN_SOIL - 1e-9)).tolist():
            if "b" not in boreholes[index].given:
                increments[index] = self._of_thin_soil(design_column(boreholes[index].profile))
                boreholes[index].flags.append("thin_soil")
        return {INCREMENT.name: increments}

    def _of_thin_soil(self, column: Column) -> float:
        """Linear in thickness, from bare rock to the same soil stretched to 2 m.

        The formula ignores thickness, and the pulse rings in a thin layer: by it, topsoil alone would add two points.
        """
        share = column.depth / THIN_SOIL
        bare = Column([], column.base)
        stretched = Column([layer.resized(layer.thickness / share) for layer in column.layers], column.base)
        b = dynamic_coefficients([bare, stretched], self.options.pulse)
        on_rock, on_soil = delta_i_direct(
            b, [bare.rigidity, stretched.rigidity], column.base.rigidity, self.options.direct_factor
        )
        return float(on_rock + share * (on_soil - on_rock))

    def increment(self, soil: Soil) -> Array:
        return soil(INCREMENT).mean

    def increment_std(self, soil: Soil) -> Array:
        return np.sqrt(soil(INCREMENT).variance)
