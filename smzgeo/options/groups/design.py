"""The code that turns soil and hazard into the design load."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Design load"), "map points response spectrum synthesize")

# Each is a file of the same name in seismic/codes.
CODES = {
    "sp14": Text("SP 14.13330"),
    "continuous": Text("Continuous, after Aleshin 2018"),
    "nehrp": Text("NEHRP"),
    "ec8-1": Text("Eurocode 8, type 1"),
    "ec8-2": Text("Eurocode 8, type 2"),
}


@dataclass(frozen=True)
class DesignOptions:
    code: str | None = _option(
        "code",
        None,
        Text("Building code"),
        Text(
            "It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is named, sp14 "
            "serves an intensity, continuous an acceleration, and a finished map keeps its own."
        ),
        choices=CODES,
        basic=True,
    )
    site_class: str | None = _option(
        "text",
        None,
        Text("Site class at best"),
        Text("A class of that code, such as III or D. No ground is counted as better than this."),
    )
