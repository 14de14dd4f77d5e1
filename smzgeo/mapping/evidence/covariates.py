"""Covariates as rasters or polygons: their values at any places, and their units' names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from ...arrays import Array, floats
from ...errors import InputError
from ...geo.backend import Raster
from ...geo.overlay import PolygonOverlay, RasterOverlay
from ...geo.places import Places, lattice
from ...geo.sources import Sources, label, split_layer
from ...interpolate.drift import Covariate
from ...language import Mention, Plural, Text, say
from ...options.groups.surface import SurfaceOptions
from ...options.option import Source
from .unit_names import class_names, is_water, unit_field, unit_name

QUANTITY = Text("covariate")

_MOST_GUESSED_CLASSES = 40
_FEW_CLASSES = 8  # no quantity has so few values
_PROBES_ACROSS = 40
_MOST_UNITS = 300  # among the boreholes
_UNTAGGED_NODATA = -9998.0


class CovariateLayer(ABC):
    points = 0
    is_f0 = False
    may_be_classes = True
    may_be_quantity = False

    def __init__(self, source: Source) -> None:
        self.name = label(source)
        self.names: dict[float, str] = {}  # of its units, by code

    @abstractmethod
    def at(self, places: Places) -> Array:
        """NaN where it has no value."""

    @property
    def kind(self) -> Text:
        return QUANTITY if self.may_be_quantity else Text("geological units")

    @property
    def water(self) -> list[float]:
        return [code for code, name in self.names.items() if is_water(name)]

    def unit_name(self, code: float) -> str:
        if np.isnan(code):
            return say("not covered")
        return self.names.get(code) or f"{code:.10g}"

    def covariate(self, places: Places) -> Covariate:
        return Covariate(self.name, self.at(places), self.may_be_classes, self.may_be_quantity)


class _RasterLayer(CovariateLayer):
    def __init__(self, raster: Raster, source: Source, is_classes: bool, sources: Sources, boreholes: Places) -> None:
        super().__init__(source)
        self._overlay = RasterOverlay(raster, source, sources, boreholes.crs)
        path = source if isinstance(source, str) else getattr(source, "raster_path", None)
        if isinstance(path, str):
            self.names, legend = class_names(split_layer(path)[0])
            if legend:
                sources.note("covariate_classes", str(legend))
        held = self.at(boreholes)
        levels, counts = np.unique(held[np.isfinite(held)], return_counts=True)
        # A few whole numbers, each met repeatedly, may be codes; those must not be blended.
        codes = bool(np.all(levels % 1 == 0) and len(levels) <= min(_MOST_GUESSED_CLASSES, counts.sum() / 2))
        is_classes = is_classes or bool(self.names) or raster.has_palette
        self.may_be_classes = is_classes or codes
        self.may_be_quantity = not is_classes and (not codes or self._levels_around(boreholes) > _FEW_CLASSES)

    def _levels_around(self, boreholes: Places) -> int:
        """The boreholes of a flat town may show only a few whole metres of a terrain model that has many."""
        x, y = np.linspace(boreholes.xy.min(axis=0), boreholes.xy.max(axis=0), _PROBES_ACROSS).T
        values = self.at(Places(np.vstack([boreholes.xy, lattice(x, y)]), boreholes.crs, boreholes.backend))
        return len(np.unique(values[np.isfinite(values)]))

    def at(self, places: Places) -> Array:
        return self._overlay.at(places, not self.may_be_classes, _UNTAGGED_NODATA)


def _area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2


class _PolygonLayer(CovariateLayer):
    def __init__(self, source: Source, role: str, field: str, sources: Sources, boreholes: Places) -> None:
        super().__init__(source)
        layer = sources.polygons(role, source)
        self._overlay = PolygonOverlay(layer, source, sources, boreholes.crs)
        chosen = unit_field(layer.attributes, field, self.name)
        if not field and len(layer.attributes) > 1:
            text = Text("{name}: the units were taken from the field “{field}”. For another give {--covariate-field}.")
            sources.feedback.warn(text.format(name=self.name, field=chosen))
        names = [unit_name(cell) for cell in layer.attributes[chosen]]
        self.names = {float(code): name for code, name in enumerate(sorted(set(names) - {""}))}
        codes = {name: code for code, name in self.names.items()}
        self._codes = floats([codes.get(name, np.nan) for name in names])
        self._areas = np.zeros(len(names))
        for feature, rings in layer.parts:
            self._areas[feature] += _area(rings[0])

    def at(self, places: Places) -> Array:
        """Where polygons overlap, the smallest holds: a lens is often drawn over its host."""
        codes, smallest = np.full(len(places), np.nan), np.full(len(places), np.inf)
        for feature, inside in self._overlay.hits(places):
            if np.isfinite(self._codes[feature]):
                inside = inside[smallest[inside] > self._areas[feature]]
                codes[inside], smallest[inside] = self._codes[feature], self._areas[feature]
        return codes


def _check_cover(layer: CovariateLayer, role: str, boreholes: Places, sources: Sources) -> None:
    values = layer.at(boreholes)
    missing, option = int(np.isnan(values).sum()), Mention(role)
    if missing == len(values):
        message = Text("{option} {name}: does not overlap any borehole. Check both coordinate systems.")
        raise InputError(message.format(option=option, name=layer.name))
    if layer.may_be_classes and (units := len(np.unique(values[np.isfinite(values)]))) > _MOST_UNITS:
        message = Text(
            "{option} {name}: the boreholes fall in {units} different units, over the limit of {limit}. Give a "
            "quantity as {--covariate}, or choose a coarser field with {--covariate-field}."
        )
        raise InputError(message.format(option=option, name=layer.name, units=units, limit=_MOST_UNITS))
    if missing and layer.may_be_quantity:
        sources.feedback.warn(
            Plural(
                "{name} has no value at {n} borehole; its average effect was assumed there.",
                "{name} has no value at {n} boreholes; its average effect was assumed there.",
                n=missing,
                name=layer.name,
            )
        )
    elif missing:
        sources.feedback.warn(
            Plural(
                "{name} has no value at {n} borehole; the ground that it does not cover counts as one more unit.",
                "{name} has no value at {n} boreholes; the ground that it does not cover counts as one more unit.",
                n=missing,
                name=layer.name,
            )
        )


def _fields(asked: str | None, layers: int) -> Sequence[str]:
    """One for each layer of polygons."""
    if asked and not layers:
        raise InputError(Text("{--covariate-field} names a field of polygons, and no covariate is a polygon layer."))
    fields = [name.strip() for name in (asked or "").split(",", -1 if layers > 1 else 0)]
    if len(fields) not in (1, layers):
        raise InputError(Text("{--covariate-field}: give one name, or one for each layer of polygons."))
    return fields * layers if len(fields) == 1 else fields


def read_covariates(options: SurfaceOptions, boreholes: Places, sources: Sources) -> list[CovariateLayer]:
    given = [(role, source) for role in ("covariate", "covariate_classes") for source in getattr(options, role)]
    if options.interpolator == "idw" and (given or options.indirect):
        option = Mention(given[0][0] if given else "indirect")
        raise InputError(Text("{option} works with kriging, not with {--interpolator:idw}.", option=option))
    rasters = [sources.raster(role, source) for role, source in given]
    fields = iter(_fields(options.covariate_field, sum(raster is None for raster in rasters)))
    layers: list[CovariateLayer] = []
    for (role, source), raster in zip(given, rasters):
        if raster is None:
            layers.append(_PolygonLayer(source, role, next(fields), sources, boreholes))
        else:
            layers.append(_RasterLayer(raster, source, role == "covariate_classes", sources, boreholes))
        _check_cover(layers[-1], role, boreholes, sources)
    return layers
