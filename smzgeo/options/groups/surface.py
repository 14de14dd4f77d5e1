"""How values are carried from the boreholes to the cells."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import Source, group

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
        "layers",
        (),
        Text("Covariates"),
        Text("Rasters that may help, such as elevation, slope or a proxy Vs30; or polygons of geological units."),
    )
    covariate_classes: tuple[Source, ...] = _option(
        "layers",
        (),
        Text("Geology"),
        Text("Geological units, as polygons or as a raster whose numbers are codes and never quantities."),
    )
    covariate_field: str | None = _option(
        "text",
        None,
        Text("Geology field"),
        Text("The field of the polygons that names the unit. For several layers, one for each: unit,landform."),
    )
    indirect: tuple[Source, ...] = _option(
        "tables",
        (),
        Text("Indirect evidence"),
        Text("Points or logs of lesser evidence: soundings, inferred Vs30 or measured f0. Used as far as they help."),
    )
    suggest: int | None = _option(
        "integer",
        None,
        Text("Boreholes to suggest"),
        Text("Find this many places where new boreholes would most reduce the doubt about the design class."),
        bounds=(0, 200),
    )
