"""The map's cells, and which of them are filled."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import CrsLike, Source, group

_option = group(Text("Grid"), "map")


@dataclass(frozen=True)
class GridOptions:
    resolution: float | None = _option(
        "number",
        None,
        Text("Cell size, m"),
        Text("If not given, a round size with a few hundred cells across the map."),
        bounds=(1e-6, 1e6),
        basic=True,
    )
    out_crs: CrsLike | None = _option(
        "crs",
        None,
        Text("Coordinate system of the results"),
        Text("In metres. By default the boreholes' own if fit for distances, else UTM."),
        commands="map points",
    )
    extent: tuple[float, float, float, float] | None = _option(
        "extent", None, Text("Extent"), Text("The rectangle to fill, in the results' coordinate system.")
    )
    extent_crs: CrsLike | None = _option(
        "crs", None, Text("Coordinate system of the extent"), Text("If it is not that of the results.")
    )
    boundary: Source | None = _option(
        "polygons", None, Text("Boundary"), Text("Polygons to fill; cells outside them stay empty."), basic=True
    )
    max_distance: float | None = _option(
        "number",
        None,
        Text("Greatest distance from a borehole, m"),
        Text("Cells farther than this from every borehole stay empty."),
        bounds=(0.001, 1e7),
    )
