"""The direct problem of Aleshin et al. 2025: an increment over rock, from the column's response to a pulse."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...feedback import Feedback
from ...language import Text
from ...options.maps import MAPS
from ...seismic.increments import delta_i_direct
from ..boreholes import Borehole
from .base import IncrementMethod, Soil, SoilQuantity

INCREMENT = SoilQuantity("delta_i_direct", MAPS["delta_i"].title, needs_log=True)


class Method(IncrementMethod):
    reference_offset = -1.0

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
    def formula(self) -> Text:
        return Text(
            "ΔI = {factor:g}·lg(b·R₀ / (R₁ + R₀)), added to the intensity on rock. Unless given, b comes from one "
            "sine cycle of {pulse:g} s; the default pulse was fitted to 12 Khabarovsk wells, and b depends strongly "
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
        return {INCREMENT.name: delta_i_direct(values["b"], values["design_rigidity"], values["base_rigidity"], factor)}

    def increment(self, soil: Soil) -> Array:
        return soil(INCREMENT).mean

    def increment_std(self, soil: Soil) -> Array:
        return np.sqrt(soil(INCREMENT).variance)
