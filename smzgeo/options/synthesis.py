"""Synthetic accelerograms."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import Text
from .option import group

_option = group(Text("Synthetic accelerograms"), "synthesize")


@dataclass(frozen=True)
class SynthesisOptions:
    seed: int = _option(
        "integer",
        0,
        Text("Random seed"),
        Text("The same seed gives the same result."),
        "map response synthesize",
        bounds=(0, 2**31 - 1),
    )
