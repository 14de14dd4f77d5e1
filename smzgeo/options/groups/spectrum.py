"""The place on a finished map whose spectrum is wanted."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import CrsLike, group

_option = group(Text("Spectrum"), "spectrum synthesize")


@dataclass(frozen=True)
class SpectrumOptions:
    result: str | None = _option(
        "folder", None, Text("Finished map"), Text("The folder that a map run wrote."), basic=True
    )
    at: tuple[float, float] | None = _option(
        "point", None, Text("Place"), Text("X and Y in the map's coordinate system."), basic=True
    )
    at_crs: CrsLike | None = _option(
        "crs",
        None,
        Text("Coordinate system of the place"),
        Text("If it is not the map's: EPSG:4326 for longitude and latitude."),
    )
    long_period: float = _option(
        "number",
        8.0,
        Text("Long-period corner TL, s"),
        Text("Past this period the spectrum falls as 1/T²."),
        bounds=(1, 30),
    )
