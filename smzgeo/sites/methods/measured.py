"""Increments measured from records, as `smzgeo ratio` gives them: over average soil, and mapped as they are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...feedback import Feedback
from ...language import Text
from ..boreholes import Borehole
from .base import IncrementMethod, Soil, SoilQuantity

INCREMENT = SoilQuantity("delta_i_measured", Text("ΔI from records"))


class Method(IncrementMethod):
    @property
    def quantities(self) -> tuple[SoilQuantity, ...]:
        return (INCREMENT,)

    @property
    def reference_ground(self) -> str:
        return "average soil, at the OSR intensity"

    @property
    def terms(self) -> Text:
        return Text(
            "ΔI was measured: it is the increment over average soil, from the ratio of each station's "
            "spectra to a reference station's. Weak motion overstates the response of soft soil to strong motion."
        )

    @property
    def on_water(self) -> Text:
        return Text("Groundwater counts only as it stood when the records were made.")

    def check(self, boreholes: Sequence[Borehole], feedback: Feedback) -> None:
        if not any(INCREMENT.name in borehole.given for borehole in boreholes):
            message = Text(
                "{--method:measured} needs a column delta_i_measured, such as {@ratio} writes; no row has one."
            )
            raise InputError(message)

    def at_boreholes(
        self, boreholes: Sequence[Borehole], values: Mapping[str, Array], feedback: Feedback
    ) -> dict[str, Array]:
        return {INCREMENT.name: np.array([borehole.given.get(INCREMENT.name, np.nan) for borehole in boreholes])}

    def increment(self, soil: Soil) -> Array:
        return soil(INCREMENT).mean

    def increment_std(self, soil: Soil) -> Array:
        return np.sqrt(soil(INCREMENT).variance)
