"""How values are carried from the boreholes to the cells."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import Text
from .option import Source, group

_option = group(Text("Surface"), "map")


@dataclass(frozen=True)
class SurfaceOptions:
    interpolator: str = _option(
        "choice",
        "kriging",
        Text("Interpolator"),
        Text("Kriging with a fitted model, or inverse distance (idw)."),
        choices={"kriging": Text("Kriging"), "idw": Text("Inverse distance")},
    )
    exact: bool = _option(
        "flag",
        False,
        Text("Pass through the boreholes"),
        Text("Make the surface honour every borehole instead of smoothing."),
    )
    covariate: tuple[Source, ...] = _option(
        "rasters",
        (),
        Text("Covariates"),
        Text("Rasters that may help, such as elevation, slope, a proxy Vs30 or geology classes."),
    )
    covariate_classes: tuple[Source, ...] = _option(
        "rasters",
        (),
        Text("Covariates of classes"),
        Text("Rasters whose numbers are codes, never quantities, such as geological units."),
    )
