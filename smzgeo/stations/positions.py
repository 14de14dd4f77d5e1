"""Where the stations are, kept in a form that `map` reads with nothing lost."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..geo.backend import LOCAL, Crs
from ..geo.projection import in_degrees
from ..geo.sources import Sources
from ..language import Mention, Text
from ..options.boreholes import BoreholeOptions
from .table import Entry, Point, StationTable


class Positions(NamedTuple):
    xy: Array  # a row for each station, east then north; NaN where it is not known
    crs: Crs | None
    lonlat: Array | None  # in WGS 84, if the CRS tells

    @property
    def known(self) -> Array:
        return np.isfinite(self.xy).all(axis=1)

    @property
    def crs_record(self) -> dict[str, str | None] | None:
        return {"name": self.crs.name, "code": self.crs.code or None, "wkt": self.crs.wkt} if self.crs else None

    @property
    def plane_columns(self) -> dict[str, Array]:
        return {"x": self.xy[:, 0], "y": self.xy[:, 1]}

    @property
    def degree_columns(self) -> dict[str, Array]:
        """A CSV cannot name its CRS; with these it needs none."""
        return {} if self.lonlat is None else {"lon": self.lonlat[:, 0], "lat": self.lonlat[:, 1]}


def _as_array(points: Sequence[Point | None]) -> Array:
    return np.array([point or (np.nan, np.nan) for point in points], dtype=float).reshape(-1, 2)


def _positions(xy: Array, crs: Crs | None, sources: Sources) -> Positions:
    known = np.isfinite(xy).all(axis=1)
    if crs is None or crs is LOCAL or not known.any():
        return Positions(xy, crs, None)
    lonlat = np.full_like(xy, np.nan)
    lonlat[known] = in_degrees(xy[known], crs, sources)
    return Positions(xy, crs, lonlat)


def from_headers(lonlats: Sequence[Point | None], sources: Sources) -> Positions:
    """Those that the records themselves state, as SAC files may."""
    return _positions(_as_array(lonlats), sources.crs("EPSG:4326", "WGS 84") if any(lonlats) else None, sources)


def from_table(
    table: StationTable, entries: Sequence[Entry | None], options: BoreholeOptions, sources: Sources
) -> Positions:
    """They stay in the table's own CRS, with the axes put in order."""
    columns = table.table
    asked = None if options.crs is None else sources.crs(options.crs, Mention("crs"))
    has_plane = any(entry.xy for entry in table.entries)
    if any(entry.lonlat for entry in table.entries) and not (has_plane and asked and asked.kind != "geographic"):
        if not (asked and asked.kind == "geographic"):
            sources.feedback.warn(Text("Longitude and latitude were taken as WGS 84. For another datum give {--crs}."))
            asked = sources.crs("EPSG:4326", "WGS 84")
        return _positions(_as_array([entry and entry.lonlat for entry in entries]), asked, sources)
    xy = _as_array([entry and entry.xy for entry in entries])
    crs = sources.stated_crs(columns.sheet.crs, columns.label) or asked
    return _positions(xy[:, ::-1] if options.swap_xy else xy, crs, sources)
