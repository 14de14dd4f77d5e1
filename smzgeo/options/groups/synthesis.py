"""Synthetic accelerograms."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Synthetic accelerograms"), "synthesize")


@dataclass(frozen=True)
class SynthesisOptions:
    spectrum: str | None = _option(
        "file",
        None,
        Text("Target spectrum"),
        Text("A table of period (s) and sa (g, at 5 % damping), to match in place of a hazard or a map."),
        basic=True,
    )
    count: int = _option(
        "integer", 7, Text("Number of records"), Text("How many to make."), bounds=(1, 100), basic=True
    )
    three_components: bool = _option(
        "flag",
        False,
        Text("Three components"),
        Text("Make each record a set of two horizontal components and a vertical one."),
        basic=True,
    )
    seed: int = _option(
        "integer",
        0,
        Text("Random seed"),
        Text("The same seed gives the same result."),
        "map response synthesize",
        bounds=(0, 2**31 - 1),
    )
