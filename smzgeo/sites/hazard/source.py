"""One hazard option's number, file or layer: opening it, and reading it at places in points or in g."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...formats.accelerograms import ACCELERATION_UNITS
from ...formats.tables.files import is_spreadsheet, read_bytes
from ...formats.tables.sheet import Cell, Sheet
from ...geo.backend import Crs, PolygonLayer, Raster
from ...geo.features import as_polygons, as_sheets
from ...geo.names import label, split_layer
from ...geo.overlay import PolygonOverlay, RasterOverlay
from ...geo.places import Places
from ...geo.sources import Sources, only_polygon_layer
from ...language import Joined, Mention, Text
from ...options.declared import Options
from . import plausibility
from .features import Column, Zones
from .forms import is_intensity
from .point_tables import read_points
from .points import Settlements, as_grid
from .wording import chosen_field, constant_in, other_map, unit_in

Reader = Callable[[Places], Array]

_TEXT_RASTERS = (".ers", ".gxf", ".zmap", ".dem", ".map", ".isg")
_RASTER_BY_CONTENT = re.compile(rb"(?i)\s*(ncols\b|north:|DSAA)|II[*+]\0|MM\0[*+]")


def _is_table(source: Any) -> bool:
    """GDAL would open a regular table as a raster, with no CRS and no names."""
    if not isinstance(source, str) or not is_spreadsheet(path := split_layer(source)[0]):
        return False
    described_beside = any(path.with_suffix(suffix).exists() for suffix in (".hdr", f"{path.suffix}.aux.xml"))
    return not (
        described_beside
        or path.suffix.lower() in _TEXT_RASTERS
        or _RASTER_BY_CONTENT.match(read_bytes(path, count=100))
    )


class HazardSource:
    def __init__(self, name: str, field: str, options: Options, sources: Sources, crs: Crs) -> None:
        self.name, self.is_intensity = name, is_intensity(name)
        self.where: Text = Mention(name)
        self.unit = options.hazard_unit
        self.column: Column | None = None
        self._source, self._asked, self._sources, self._crs = getattr(options, name), field, sources, crs
        self._encoding = options.encoding
        self._has_given_values = False
        self.constant = constant = constant_in(self._source, name, self.where)
        if constant is None:
            self.where = Joined(" ", [self.where, label(self._source)])
            self._read = self._opened()
        else:
            self._read = lambda places: np.full(len(places), constant)
            self._check(np.array([constant]))

    def _opened(self) -> Reader:
        source, sources = self._source, self._sources
        if _is_table(source):
            return self._from_points(sources.sheets(self.name, source, self._encoding))
        if raster := sources.raster(self.name, source):
            return self._from_raster(raster)
        layers = sources.layers(self.name, source)
        zones = [layer for layer in map(as_polygons, layers) if layer.parts]
        if not zones:
            return self._from_points(as_sheets(layers, label(source), sources.feedback.check))
        only_polygon_layer([layer.name for layer in zones], source)
        return self._from_zones(zones[0])

    def _take_unit(self, *texts: str) -> None:
        """The first that these state, unless the user has given one."""
        stated = None if self.is_intensity else next(filter(None, map(unit_in, texts)), None)
        if stated and self.unit and stated != self.unit:
            message = Text("{where} states the unit {stated}, but was read in {unit}, as {--hazard-unit} says.")
            self._sources.feedback.warn(message.format(where=self.where, stated=stated, unit=self.unit))
        self.unit = self.unit or stated

    def _from_raster(self, raster: Raster) -> Reader:
        overlay = RasterOverlay(raster, self._source, self._sources, self._crs)
        if raster.unit and not (self.is_intensity or self.unit or unit_in(raster.unit)):
            message = Text("{where}: its unit “{unit}” is not one of acceleration. Give {--hazard-unit}.")
            raise InputError(message.format(where=self.where, unit=raster.unit))
        self._take_unit(raster.unit, raster.description)
        if raster.has_palette:
            if plausibility.is_a_picture(raster, self.is_intensity, self.unit):
                message = Text(
                    "{where}: has a colour table, and its cells hold the numbers of colours, as in a scanned map. "
                    "Trace the zones as polygons, or give the hazard as a number."
                )
                raise InputError(message.format(where=self.where))
            message = Text(
                "{where}: has a colour table. Its cells' numbers were read as the hazard; "
                "in a scanned map they mean nothing."
            )
            self._sources.feedback.warn(message.format(where=self.where))
        return lambda places: overlay.at(places, smooth=not self.is_intensity, above=0)

    def _take_column(self, attributes: Mapping[str, list[Cell]], rows: Sequence[int] | None, title: str = "") -> Column:
        field = chosen_field(self.name, attributes, self._asked, self.where)
        if not self._asked:
            self._sources.feedback.warn(Text("{where}: read from the field “{field}”.", where=self.where, field=field))
        if self._asked and (letter := other_map(self.name, field)):
            message = Text("{where}: the field “{field}” is named for map {other}, but was taken for map {own}.")
            self._sources.feedback.warn(
                message.format(where=self.where, field=field, other=letter, own=self.name[-1].upper())
            )
        held = attributes[field]
        self._take_unit(field, getattr(held[0], "unit", "") if held else "", title)
        self.column = Column(self.name, field, held, rows, self.where)
        return self.column

    def _from_zones(self, layer: PolygonLayer) -> Reader:
        overlay = PolygonOverlay(layer, self._source, self._sources, self._crs)
        return Zones(overlay, self._take_column(layer.attributes, None), self._sources.feedback).at

    def _from_points(self, sheets: Sequence[Sheet]) -> Reader:
        table = read_points(sheets, self._source, self._crs, self.where, self._sources)
        column = self._take_column(table.attributes, table.rows, table.title)
        grid = as_grid(table, column, smooth=not self.is_intensity)
        return grid.at if grid else Settlements(table, column, self._sources.feedback).at

    def at(self, places: Places) -> Array:
        """NaN where there is no hazard. The first places asked for are the sites."""
        values = self._read(places)
        known = values[~np.isnan(values)]
        if self.column and self.column.gap:
            if not len(known) and not self._has_given_values:
                raise InputError(self.column.gap)
            self._sources.feedback.warn(self.column.gap)
        if len(known):
            self._check(known)
        return values if self.is_intensity else values * ACCELERATION_UNITS[self.unit or "g"]

    def _check(self, known: Array) -> None:
        at_sites, greatest = not self._has_given_values, float(known.max())
        self._has_given_values = True
        if self.is_intensity:
            plausibility.require_intensity(known, self.where)
            doubt = plausibility.doubt_about_intensity(greatest)
        else:
            plausibility.require_acceleration(known, self.name, self.unit or "g", self.where, at_sites)
            doubt = plausibility.doubt_about_acceleration(greatest, self.name, self.unit, self.constant is not None)
        if doubt and at_sites:
            self._sources.feedback.warn(doubt.format(where=self.where))
