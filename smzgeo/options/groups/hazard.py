"""The regional hazard."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import ACCELERATION_UNITS, Source, group

_option = group(Text("Hazard"), "map points response synthesize")


@dataclass(frozen=True)
class HazardOptions:
    osr: float | Source | None = _option(
        "hazard", None, Text("OSR intensity"), Text("Regional intensity on average soil, in MSK-64 points."), basic=True
    )
    osr_a: float | Source | None = _option(
        "hazard", None, Text("OSR map A"), Text("Intensity for 500 years, in points.")
    )
    osr_b: float | Source | None = _option(
        "hazard", None, Text("OSR map B"), Text("Intensity for 1000 years, in points.")
    )
    osr_c: float | Source | None = _option(
        "hazard", None, Text("OSR map C"), Text("Intensity for 5000 years, in points.")
    )
    return_period: float | None = _option(
        "number",
        None,
        Text("Return period, years"),
        Text("Read off a line through maps A, B and C. With other hazard it only labels the results."),
        bounds=(10, 100000),
    )
    pga: float | Source | None = _option("hazard", None, Text("Rock PGA"), Text("Peak acceleration on rock, in g."))
    ss: float | Source | None = _option(
        "hazard", None, Text("Ss"), Text("Short-period spectral acceleration on rock, in g.")
    )
    s1: float | Source | None = _option("hazard", None, Text("S1"), Text("Spectral acceleration on rock at 1 s, in g."))
    hazard_field: str | None = _option(
        "text",
        None,
        Text("Hazard field"),
        Text("The field or column that holds the hazard. For A, B and C, or Ss and S1, a comma-separated list."),
    )
    hazard_unit: str | None = _option(
        "choice",
        None,
        Text("Unit of acceleration"),
        Text("The unit of PGA, Ss and S1; g if not given."),
        choices=ACCELERATION_UNITS,
    )
