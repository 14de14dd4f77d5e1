"""The user's own rasters and vectors, as plain arrays to draw under the map."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from ...geo.backend import Bounds, Crs
from ...geo.file_kinds import layer_encoding, picture_of_table
from ...geo.names import label, split_layer
from ...geo.own_layers import require_offline, why_elsewhere
from ...geo.sources import Sources
from ...language import Text
from ..grid import Grid
from .linework import Label, Linework, VectorPlan
from .pictures import Picture, RasterPlan

__all__ = ["BaseLayer", "Basemap", "Label", "Linework", "Picture"]

_TRIAL_PIXELS = 200


class BaseLayer(NamedTuple):
    """How a GIS is to open one part of the base map."""

    name: str
    path: Path | None  # None for a layer in memory
    sublayer: str  # empty if the file holds just one
    kind: str  # raster, polygon, line or point
    crs: Crs  # the one taken, which the file may not state
    encoding: str | None = None
    bands: int = 0
    has_palette: bool = False
    label_field: str | None = None
    hidden: Sequence[str] = ()  # a drawing's own layers that are not shown


def _file_of(source: Any) -> tuple[Path | None, str]:
    name = source if isinstance(source, str) else getattr(source, "raster_path", None) or getattr(source, "uri", None)
    if not isinstance(name, str) or not name:
        return None, ""
    path, sublayer = split_layer(name)
    return path.resolve(), sublayer or ""


class Basemap:
    """Everything is read, or tried, at once, so that a file that cannot be drawn is refused before the work."""

    def __init__(self, given: Sequence[Any], grid: Grid, sources: Sources) -> None:
        self._grid, self._sources = grid, sources
        self._plans: list[RasterPlan | VectorPlan] = []
        self.layers: list[BaseLayer] = []
        for source in given:
            require_offline(source)
            self._add(picture_of_table(source) if isinstance(source, str) else source)

    def __bool__(self) -> bool:
        return bool(self._plans)

    def within(self, bounds: Bounds, pixels: int, line_pixels: int | None = None) -> list[Picture | Linework]:
        """What lies within these bounds, bottom first, as fine as `pixels` along the longer side can show.

        Vectors are as fine as `line_pixels`, if that is given.
        """
        found = (
            plan.within(bounds, line_pixels if line_pixels and isinstance(plan, VectorPlan) else pixels)
            for plan in self._plans
        )
        return [each for each in found if each is not None]

    def _opened(self, source: Any) -> list[RasterPlan | VectorPlan]:
        grid, sources = self._grid, self._sources
        if raster := sources.raster("basemap", source):
            return [RasterPlan(raster, source, grid, sources)]
        plans = (
            VectorPlan(layer, source, grid, sources, _file_of(source)[0]) for layer in sources.layers("basemap", source)
        )
        return [plan for plan in plans if len(plan.corners)]

    def _add(self, source: Any) -> None:
        grid, plans = self._grid, self._opened(source)
        if not plans:
            raise InputError(Text("{--basemap} {name}: holds nothing to draw.", name=label(source)))
        west, south, east, north = grid.bounds
        margin = max(east - west, north - south) / 2  # a sheet shows more than the map
        around = west - margin, south - margin, east + margin, north + margin
        seen = [plan for plan in plans if plan.within(around, _TRIAL_PIXELS) is not None]
        if not seen:
            advice = why_elsewhere(plans[0].corners, plans[0].crs, grid.bounds, grid.crs, self._sources.backend)
            message = Text("The base map {name} lies outside the map, and is not drawn. {advice}")
            self._sources.feedback.warn(message.format(name=label(source), advice=advice))
        self._plans += seen
        self._plans.sort(key=lambda plan: isinstance(plan, VectorPlan))  # a picture would hide the lines
        path, sublayer = _file_of(source)
        for plan in seen:
            if isinstance(plan, RasterPlan):
                about = BaseLayer(plan.name, path, sublayer, "raster", plan.crs)
                self.layers.append(about._replace(bands=plan.raster.bands, has_palette=plan.raster.has_palette))
                continue
            encoding = layer_encoding(path, None) if path and path.exists() else None
            about = BaseLayer(plan.name, path, plan.sublayer or sublayer, "", plan.crs, encoding, hidden=plan.hidden)
            self.layers += [about._replace(kind=kind, label_field=plan.label_field) for kind in plan.kinds]
        self.layers.sort(key=lambda layer: layer.kind != "raster")
