"""The per-borehole values, their flags, and the site's envelope."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing
from ..feedback import Feedback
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
from ..seismic.codes.code import Code
from ..seismic.loads import Load
from .amplification import Amplification, amplification_for
from .boreholes import Borehole, Reading
from .design import remarks
from .design.adoption import Adoption, sharing_of
from .design.choice import code_for
from .effects import Reductions, read_reductions
from .hazard import Hazard, HazardMap, hazard_names
from .methods.base import IncrementMethod
from .placement import Placement
from .rating import Rating, has_velocities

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
_OF_WATER = ("water_depth", "intensity_with_water")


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


class MappedArea(Protocol):
    @property
    def coarsest_cell(self) -> float: ...

    def sample(self) -> Places: ...


class BoreholeValues:
    def __init__(
        self, rating: Rating, places: Places, hazard: HazardMap | NoHazard, reductions: Reductions, adoption: Adoption
    ) -> None:
        self.places, self.hazard, self.reductions, self.adoption = places, hazard, reductions, adoption
        self.boreholes: list[Borehole] = rating.boreholes
        self.values = {"x": places.xy[:, 0], "y": places.xy[:, 1], **rating.values}  # NaN where a borehole has none
        self.method: IncrementMethod = rating.method  # the one that gives the intensity
        self.methods = rating.methods  # every one that gives some borehole an increment
        self.code: Code = rating.code
        self.loads = rating.loads  # each borehole's own
        self.load: Load = rating.envelope(adoption.site)
        self.mapped = rating.counted  # which count in the maps and the envelope
        self.amplification: Amplification | None = None
        self.remarks: list[Text] = []  # on the load: they are warnings, and belong in the conclusion too

    def remark(self, texts: Iterable[Text], feedback: Feedback) -> None:
        for text in texts:
            if text not in self.remarks:
                self.remarks.append(text)
                feedback.warn(text)

    @property
    def crs(self) -> Crs:
        return self.places.crs

    def flagged(self, flag: str) -> Array:
        return np.array([flag in borehole.flags for borehole in self.boreholes])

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
        # New columns go last, where they move none that a script counts on.
        of_load = self.loads.fields() if np.isfinite(self.loads.pga).any() else {}
        if of_load:  # a borehole with no load has its class all the same
            of_load["site_class"] = self.loads.form.names(self.values["site_class"] - 1)
        taken = {"fid", "geom", "geometry", *table, *of_load}
        for heading in dict.fromkeys(name for borehole in self.boreholes for name in borehole.extras):
            name = heading
            while name.casefold() in taken:
                name += "_input"
            taken.add(name.casefold())
            table[name] = _passed_through([borehole.extras.get(heading) for borehole in self.boreholes])
        table.update({**self._where_known(_OF_EVIDENCE), **of_load, **self._where_known(_OF_WATER)})
        return table

    def _where_known(self, names: Iterable[str]) -> dict[str, Array]:
        return {name: self.values[name] for name in names if np.isfinite(self.values[name]).any()}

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
    is_needed = has_velocities(reading.boreholes) or any("delta_i_measured" in each.given for each in reading.boreholes)
    if not (is_needed or _has_hazard(options)):
        return NoHazard(), NoHazard().at(places)
    hazard_map = HazardMap(options, sources, places.crs)
    hazard = hazard_map.at(places)
    _require_overlap(hazard, hazard_map, reading.placement)
    return hazard_map, hazard


def evaluate(reading: Reading, options: Options, sources: Sources, area: MappedArea | None = None) -> BoreholeValues:
    boreholes, places, feedback = reading.boreholes, reading.places(sources.backend), sources.feedback
    code = code_for(options, sources, has_velocities(boreholes))
    hazard_map, hazard = _hazard(reading, places, options, sources)
    reductions = read_reductions(options, sources)
    amplification = amplification_for(boreholes, hazard, options, sources)

    rating = Rating(boreholes, hazard, code, reductions, options, feedback)
    rating.flag("no_hazard", np.isnan(hazard.osr_intensity) & _has_hazard(options))
    rating.flag("period_extrapolated", np.full(len(boreholes), hazard_map.extrapolated))
    rating.flag_limits()
    counted = places.xy[rating.counted], rating.ground.take(rating.counted)
    if area:
        sharing = sharing_of(*counted, area.coarsest_cell, lambda: hazard_map.at(area.sample()))
    else:
        sharing = sharing_of(*counted)
    adoption = Adoption(code, *counted, sharing)

    sites = BoreholeValues(rating, places, hazard_map, reductions, adoption)
    of_loads = list(rating.remarks(adoption))
    maps = hazard_map.by_period(places) if isinstance(hazard_map, HazardMap) else {}
    if hazard_map.return_period in maps:
        of_loads += remarks.on_line(maps[hazard_map.return_period], hazard.osr_intensity)
    if amplification:
        sites.amplification = amplification
        sites.values.update(amplification.at_boreholes(rating, adoption, until=SHAKEN_BY))
        of_loads += amplification.study.remarks()
    flags.announce(sites.flag_carriers(), feedback)
    sites.remark(of_loads, feedback)
    return sites
