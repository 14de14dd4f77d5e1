"""The user's own layers that are laid over or under the map."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import Source, group

_option = group(Text("Base map and parcels"), "map")


@dataclass(frozen=True)
class OverlayOptions:
    basemap: tuple[Source, ...] = _option(
        "layers",
        (),
        Text("Base map"),
        Text(
            "Your own rasters or vectors, to draw under the zones: a topographic plan, streets, buildings, a DXF. "
            "One with no coordinate system is taken to be in that of the boreholes."
        ),
        basic=True,
    )
    parcels: Source | None = _option(
        "polygons",
        None,
        Text("Parcels or buildings"),
        Text("Polygons, each of which gets its intensity and coefficients in parcels.gpkg and in the report."),
    )
