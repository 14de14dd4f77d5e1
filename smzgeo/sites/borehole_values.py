"""The per-borehole values, their flags, and the site's envelope."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing
from ..formats.tables import cells
from ..formats.tables.writers import write_csv, write_xlsx
from ..geo.backend import Backend, Crs
from ..geo.geometry import wkb
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Text
from ..options import flags
from ..options.declared import Options
from ..options.maps import AMPLIFICATIONS
from .amplification import Amplification, amplification_for
from .boreholes import Borehole, Reading
from .effects import CAUTIONS, Reductions, SiteEffects, read_reductions
from .hazard import Hazard, HazardMap, hazard_names
from .methods import all_methods, method_named
from .methods.base import Estimate, IncrementMethod, Soil, SoilQuantity
from .methods.rigidity import GROUNDWATER
from .placement import Placement
from .soil_values import soil_values

COLUMNS = (
    *("id", "x", "y", "depth", "vs30", "rigidity", "design_depth", "design_rigidity", "base_rigidity"),
    *("osr_intensity", "ss", "s1", "fa", "fv", "ka", "kv", "f0", "f_peak", "b"),
    *("delta_i_rigidity", "delta_i_impedance", "delta_i_direct", "delta_i", "intensity"),
    *("pga", "sa_short", "sa_1s", "pga_sp14", "flags"),
)
# They come last, or in the place of the user's own column of that name; and only where some borehole has one.
_OF_EVIDENCE = ("uncertainty", "f0_measured", "rock_depth")
SHAKEN_BY = 0.5  # of a run's progress: strong motion at every borehole takes about as long as all the rest
_HAZARD_OPTIONS = ("osr", "osr_a", "osr_b", "osr_c", "pga", "ss", "s1")
_GIVES_INTENSITY = {"vs30", "rigidity", "delta_i_measured"}
_EFFECTS = (
    *("osr_intensity", "ss", "s1", "fa", "fv", "ka", "kv"),
    *("delta_i", "intensity", "pga", "sa_short", "sa_1s", "pga_sp14"),
)


class Envelope(NamedTuple):
    """The least and greatest intensity among the boreholes, and the one that governs."""

    intensity_min: float
    intensity_max: float
    governing_borehole: str
    boreholes: int


class NoHazard:
    """For a survey of f0 or of depths alone, which needs none."""

    return_period = None
    is_intensity = extrapolated = False

    def at(self, places: Places) -> Hazard:
        return Hazard(*np.full((3, len(places)), np.nan))


@dataclass
class BoreholeValues:
    boreholes: list[Borehole]
    places: Places
    values: dict[str, Array]  # NaN where a borehole has none
    hazard: HazardMap | NoHazard
    method: IncrementMethod  # the one that gives the intensity
    methods: list[IncrementMethod]  # every one that gives some borehole an increment
    reductions: Reductions
    amplification: Amplification | None

    @property
    def crs(self) -> Crs:
        return self.places.crs

    def flagged(self, flag: str) -> Array:
        return np.array([flag in borehole.flags for borehole in self.boreholes])

    @cached_property
    def mapped(self) -> Array:
        """Which boreholes count in the maps and the envelope."""
        return ~self.flagged("too_shallow")

    def flag_carriers(self) -> dict[str, list[str]]:
        return flags.carriers((borehole.id, borehole.flags) for borehole in self.boreholes)

    def envelope(self) -> Envelope | None:
        intensity = np.where(self.mapped, self.values["intensity"], np.nan)
        if np.isnan(intensity).all():
            return None
        return Envelope(
            intensity_min=float(np.nanmin(intensity)),
            intensity_max=float(np.nanmax(intensity)),
            governing_borehole=self.boreholes[int(np.nanargmax(intensity))].id,
            boreholes=int(np.isfinite(intensity).sum()),
        )

    @cached_property
    def table(self) -> dict[str, Any]:
        """The borehole table by column: float arrays, or lists of text."""
        text = {"id": [b.id for b in self.boreholes], "flags": [";".join(b.flags) for b in self.boreholes]}
        table = {name: text[name] if name in text else self.values[name] for name in COLUMNS}
        table.update({each.column: self.values[each.column] for each in self.methods})
        table.update({name: self.values[name] for name in AMPLIFICATIONS if name in self.values})
        table.update({name: each for name, each in self.values.items() if name.startswith(tuple(AMPLIFICATIONS))})
        taken = {"fid", "geom", "geometry", *table}
        for heading in dict.fromkeys(name for borehole in self.boreholes for name in borehole.extras):
            name = heading
            while name.casefold() in taken:
                name += "_input"
            taken.add(name.casefold())
            table[name] = _passed_through([borehole.extras.get(heading) for borehole in self.boreholes])
        table.update({name: self.values[name] for name in _OF_EVIDENCE if np.isfinite(self.values[name]).any()})
        return table

    def write(self, path: Path, backend: Backend) -> None:
        table = self.table
        if path.suffix.lower() == ".gpkg":
            geometries = [wkb.point(x, y) for x, y in self.places.xy.tolist()]
            backend.write_features(path, "boreholes", geometries, table, self.crs)
            return
        rows = zip(*(column if isinstance(column, list) else column.tolist() for column in table.values()))
        if path.suffix.lower() == ".xlsx":
            write_xlsx(path, {"boreholes": [list(table), *rows]})
        else:
            write_csv(path, list(table), rows)


def _passed_through(values: list[Any]) -> Any:
    """Numbers if all of them are plainly numbers; otherwise text, exactly as it came."""
    if all(not isinstance(value, str) or re.fullmatch(r"-?(0|[1-9]\d{0,11})([.,]\d+)?", value) for value in values):
        return np.array([cells.number(value) for value in values], dtype=float)
    return [value if value is None or isinstance(value, str) else cells.text(value) for value in values]


def _flag(boreholes: list[Borehole], flag: str, holds: Array) -> None:
    for index in np.flatnonzero(holds):
        boreholes[index].flags.append(flag)


def _exactly_known(values: dict[str, Array]) -> Soil:
    def soil(quantity: SoilQuantity) -> Estimate:
        known = values[quantity.name]
        return Estimate(np.log10(known) if quantity.logarithmic else known, np.zeros(len(known)))

    return soil


def _require_overlap(hazard: Hazard, hazard_map: HazardMap, placement: Placement | None) -> None:
    if not np.isnan(hazard.osr_intensity).all():
        return
    names = listing([field.where for field in hazard_map.fields.values()])
    if placement and placement.lonlat:
        lon, lat = placement.lonlat
        raise InputError(
            Text(
                "{names}: the hazard does not overlap any borehole at {lon:.3f}° E, {lat:.3f}° N. Check both CRSs, "
                "and {--swap-xy}.",
                names=names,
                lon=lon,
                lat=lat,
            )
        )
    raise InputError(
        Text("{names}: the hazard does not overlap any borehole. Check both CRSs, and {--swap-xy}.", names=names)
    )


def _has_hazard(options: Options) -> bool:
    return any(getattr(options, name) is not None for name in _HAZARD_OPTIONS)


def check_hazard_options(options: Options) -> None:
    """Before any reading. Whether a hazard may be left out is known only after it."""
    if _has_hazard(options):
        hazard_names(options)


def _hazard(
    reading: Reading, places: Places, options: Options, sources: Sources
) -> tuple[HazardMap | NoHazard, Hazard]:
    is_needed = any(each.profile or _GIVES_INTENSITY & set(each.given) for each in reading.boreholes)
    if not (is_needed or _has_hazard(options)):
        return NoHazard(), NoHazard().at(places)
    hazard_map = HazardMap(options, sources, places.crs)
    hazard = hazard_map.at(places)
    _require_overlap(hazard, hazard_map, reading.placement)
    return hazard_map, hazard


def evaluate(reading: Reading, options: Options, sources: Sources) -> BoreholeValues:
    boreholes, places, feedback = reading.boreholes, reading.places(sources.backend), sources.feedback
    hazard_map, hazard = _hazard(reading, places, options, sources)
    reductions = read_reductions(options, sources)
    method, methods = method_named(options.method, options), all_methods(options)
    method.check(boreholes, feedback)
    amplification = amplification_for(boreholes, hazard, reductions, options, sources)

    values = {"x": places.xy[:, 0], "y": places.xy[:, 1], **soil_values(boreholes, options, feedback)}
    for each in methods:
        values.update(each.at_boreholes(boreholes, values, feedback))
    soil = _exactly_known(values)
    values.update({each.column: each.increment(soil) for each in methods})
    effects = SiteEffects(soil, hazard, method, reductions)
    values.update({name: getattr(effects, name) for name in _EFFECTS})

    _flag(boreholes, "no_resonance", np.isnan(values["f0"]) & np.isfinite(values["depth"]))
    _flag(boreholes, "no_hazard", np.isnan(hazard.osr_intensity) & _has_hazard(options))
    _flag(boreholes, "period_extrapolated", np.full(len(boreholes), hazard_map.extrapolated))
    if options.groundwater:
        _flag(
            boreholes,
            "no_water_depth",
            np.isfinite(values["rigidity"]) & ["water_depth" not in each.given for each in boreholes],
        )
    _flag(boreholes, "past_the_scale", values["intensity"] > 12)
    for caution in CAUTIONS:
        _flag(boreholes, caution, getattr(effects, caution))

    if amplification:
        values.update(amplification.at_boreholes(until=SHAKEN_BY))
    if options.groundwater and GROUNDWATER not in method.quantities:
        feedback.warn(Text("{--groundwater} changes only the rigidity increment, so not the intensity by this method."))
    methods = [each for each in methods if np.isfinite(values[each.column]).any()]
    sites = BoreholeValues(boreholes, places, values, hazard_map, method, methods, reductions, amplification)
    flags.announce(sites.flag_carriers(), feedback)
    return sites
