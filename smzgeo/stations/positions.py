"""Where the stations are, kept in a form that `map` reads with nothing lost."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..geo.backend import LOCAL, Crs
from ..geo.crs.projection import in_degrees
from ..geo.sources import Sources
from ..language import Mention, Text
from ..options.groups.boreholes import BoreholeOptions
from ..sites.placement import settle_points
from ..survey.find_tables import Table
from .faults import Faults
from .table import Entry, Point, StationTable


class Positions(NamedTuple):
    xy: Array  # a row for each station, east then north; NaN where it is not known
    crs: Crs | None
    lonlat: Array | None  # if the CRS tells: in WGS 84, unless it is itself one of degrees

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


def _wgs84(sources: Sources) -> Crs:
    return sources.crs("EPSG:4326", "WGS 84")


def _positions(xy: Array, crs: Crs | None, sources: Sources) -> Positions:
    known = np.isfinite(xy).all(axis=1)
    if crs is None or crs is LOCAL or not known.any():
        return Positions(xy, crs, None)
    if crs.kind == "geographic":
        return Positions(xy, crs, xy)
    lonlat = np.full_like(xy, np.nan)
    lonlat[known] = in_degrees(xy[known], crs, sources)
    return Positions(xy, crs, lonlat)


def from_headers(lonlats: Sequence[Point | None], sources: Sources) -> Positions:
    """Those that the records themselves state, as SAC files may."""
    return _positions(_as_array(lonlats), _wgs84(sources) if any(lonlats) else None, sources)


def _crs_of_plane(table: Table, asked: Crs | None, sources: Sources) -> Crs | None:
    own = sources.stated_crs(table.sheet.crs, table.label)
    if own and asked and own != asked:
        message = Text("{where}: states its own CRS, {own}, so {--crs} was not used.", where=table.label, own=own)
        sources.feedback.warn(message)
    if not (own or asked):
        message = Text("{where}: has no CRS, so no layer of stations was written. For one, give {--crs}.")
        sources.feedback.warn(message.format(where=table.label))
    return own or asked


def from_table(
    stations: StationTable, entries: Sequence[Entry | None], options: BoreholeOptions, sources: Sources
) -> Positions:
    """They stay in the table's own CRS, with the axes put in order."""
    table = stations.table
    crs = None if options.crs is None else sources.crs(options.crs, Mention("crs"))
    is_geographic = crs is not None and crs.kind == "geographic"
    has_plane = any(entry.xy for entry in stations.entries)
    if any(entry.lonlat for entry in stations.entries) and not (has_plane and crs and not is_geographic):
        xy, axes_stated = _as_array([entry.lonlat if entry else None for entry in entries]), True
        if not is_geographic:
            sources.feedback.warn(Text("Longitude and latitude were taken as WGS 84. For another datum give {--crs}."))
            crs = _wgs84(sources)
    else:
        xy = _as_array([entry.xy if entry else None for entry in entries])
        axes_stated = not options.swap_xy if table.sheet.has_points else table.column("x").directed
        crs = _crs_of_plane(table, crs, sources)

    known = np.isfinite(xy).all(axis=1)
    if not known.any():
        sources.feedback.warn(Text("{where}: gives no position for any station of the records.", where=table.label))
    elif crs:
        how = {"axes_stated": axes_stated, "swap_xy": options.swap_xy}
        xy[known] = settle_points(xy[known], crs, **how, where=table.label, sources=sources)
    elif options.swap_xy and not axes_stated:
        xy = xy[:, ::-1]
    return _positions(xy, crs, sources)


def flag_unplaced(stations: Sequence[Faults], positions: Positions) -> None:
    """It is no fault if no station has a position."""
    for faults, is_known in zip(stations, positions.known):
        if positions.known.any() and not is_known:
            faults.add("no_position")
