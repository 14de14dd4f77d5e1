"""Kurbatsky and Kosaurov's increment, from the wave that bedrock transmits into the soil."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr

from ...arrays import Array
from ...language import Text
from ...seismic.increments import delta_i_impedance
from .base import HALF_POINT, LEAST_STD, RIGIDITY, IncrementMethod, Soil


class Method(IncrementMethod):
    @property
    def equation(self) -> str:
        bedrock, reference = self.options.bedrock_rigidity, self.options.reference_rigidity
        return f"log₂([{bedrock:g} + {reference:g}|{bedrock:g} + <R rigidity>])"

    @property
    def terms(self) -> Text:
        return Text(
            "{bedrock:g} t/(m²·s) is the rigidity of the bedrock, and {reference:g} that of average soil.",
            bedrock=self.options.bedrock_rigidity,
            reference=self.options.reference_rigidity,
        )

    def increment(self, soil: Soil) -> Array:
        rigidity = 10 ** soil(RIGIDITY).mean
        return delta_i_impedance(rigidity, self.options.reference_rigidity, self.options.bedrock_rigidity)

    def increment_std(self, soil: Soil) -> Array:
        """To first order in lg R."""
        lg_rigidity = soil(RIGIDITY)
        rigidity = 10**lg_rigidity.mean
        return np.log2(10) * rigidity / (self.options.bedrock_rigidity + rigidity) * np.sqrt(lg_rigidity.variance)

    def chance_of_higher_class(self, soil: Soil) -> Array:
        lg_rigidity, bedrock = soil(RIGIDITY), self.options.bedrock_rigidity
        # The rigidity at which the increment is half a point; by default there is none so low.
        threshold = (bedrock + self.options.reference_rigidity) / 2**HALF_POINT - bedrock
        lg_threshold = np.log10(threshold) if threshold > 0 else -np.inf
        return ndtr((lg_threshold - lg_rigidity.mean) / np.maximum(np.sqrt(lg_rigidity.variance), LEAST_STD))
