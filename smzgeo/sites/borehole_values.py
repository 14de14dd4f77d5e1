"""The per-borehole values, their flags, and the site's envelope."""

from __future__ import annotations

import math
import re
import struct
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback, Text
from ..formats.tables import cells
from ..formats.tables.writers import write_csv, write_xlsx
from ..geo.backend import Backend, Crs
from ..geo.places import Places
from ..geo.sources import Sources
from ..options import flags
from ..options.declared import Options
from ..options.maps import AMPLIFICATIONS
from ..response import resonance
from ..seismic import increments
from ..soil import profile as soil
from ..soil.correlations import density_from_vs, vs_from_rigidity
from .amplification import Amplification
from .boreholes import Borehole, Reading
from .effects import CAUTIONS, Reductions, SiteEffects, reductions
from .hazard import HazardMap

COLUMNS = (
    *("id", "x", "y", "depth", "vs30", "rigidity", "design_depth", "design_rigidity", "base_rigidity"),
    *("osr_intensity", "ss", "s1", "fa", "fv", "ka", "kv", "f0", "f_peak", "b"),
    *("delta_i_rigidity", "delta_i_impedance", "delta_i_direct", "delta_i", "intensity"),
    *("pga", "sa_short", "sa_1s", "pga_sp14", "flags"),
)


@dataclass
class Points:
    boreholes: list[Borehole]
    places: Places
    values: dict[str, Array]  # NaN where a borehole has none
    hazard: HazardMap
    k: Reductions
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

    def envelope(self) -> dict[str, Any] | None:
        """The least and greatest intensity among the boreholes, and the one that governs."""
        intensity = np.where(self.mapped, self.values["intensity"], np.nan)
        if np.isnan(intensity).all():
            return None
        return {
            "intensity_min": float(np.nanmin(intensity)),
            "intensity_max": float(np.nanmax(intensity)),
            "governing_borehole": self.boreholes[int(np.nanargmax(intensity))].id,
            "boreholes": int(np.isfinite(intensity).sum()),
        }

    @cached_property
    def table(self) -> dict[str, Any]:
        """The borehole table by column: float arrays, or lists of text."""
        text = {"id": [b.id for b in self.boreholes], "flags": [";".join(b.flags) for b in self.boreholes]}
        table = {name: text[name] if name in text else self.values[name] for name in COLUMNS}
        table.update({name: self.values[name] for name in AMPLIFICATIONS if name in self.values})
        taken = {"fid", "geom", "geometry", *table}
        for heading in dict.fromkeys(name for borehole in self.boreholes for name in borehole.extras):
            name = heading
            while name.casefold() in taken:
                name += "_input"
            taken.add(name.casefold())
            table[name] = _passed_through([borehole.extras.get(heading) for borehole in self.boreholes])
        return table

    def write(self, path: Path, backend: Backend) -> None:
        table = self.table
        if path.suffix.lower() == ".gpkg":
            geometries = [struct.pack("<BIdd", 1, 1, x, y) for x, y in self.places.xy]
            backend.write_features(path, "boreholes", geometries, table, self.crs)
            return
        rows = zip(*table.values())
        if path.suffix.lower() == ".xlsx":
            write_xlsx(path, {"boreholes": [list(table), *rows]})
        else:
            write_csv(path, list(table), rows)


def _passed_through(values: list[Any]) -> Any:
    """Numbers if all of them are plainly numbers; otherwise text, exactly as it came."""
    if all(not isinstance(value, str) or re.fullmatch(r"-?(0|[1-9]\d{0,11})([.,]\d+)?", value) for value in values):
        return np.array([cells.number(value) for value in values], dtype=float)
    return [value if value is None or isinstance(value, str) else cells.text(value) for value in values]


def _ready(borehole: Borehole, options: Options) -> tuple[float, float]:
    """Vs30 and rigidity of a borehole that gives one or both and has no log."""
    vs30, rigidity, density = map(borehole.given.get, ("vs30", "rigidity", "density"))
    borehole.flags += ["no_log"] + ["density_assumed"] * (density is None and None in (vs30, rigidity))
    if vs30 is None:
        borehole.flags.append("vs30_from_rigidity")
        vs30 = borehole.given["rigidity"] / density if density else float(vs_from_rigidity(rigidity))
    if rigidity is None:
        borehole.flags += ["depth_30_only"] * (options.depth != 30)
        rigidity = vs30 * (density or float(density_from_vs(vs30)))
    return vs30, rigidity


def _soil_values(boreholes: list[Borehole], options: Options, feedback: Feedback) -> dict[str, Array]:
    names = ("vs30", "rigidity", "depth", "design_depth", "design_rigidity", "base_rigidity", "f0", "f_peak", "b")
    table = np.full((len(names), len(boreholes)), np.nan)
    logged, design = [], []
    for index, borehole in enumerate(boreholes):
        if not index % 2000:
            feedback.check()
        if not (log := borehole.profile):
            table[:2, index] = _ready(borehole, options)
            continue
        depth, column = soil.logged_depth(log), soil.design_column(log)
        reach = math.inf if log[-1].thickness == math.inf else depth + 1e-6
        found = {
            "short_log": reach < max(30, options.depth),
            "too_shallow": reach < options.min_depth and not log[-1].is_rock,
            "rock_assumed": column.base_assumed,
        }
        borehole.flags += [flag for flag, holds in found.items() if holds]
        means = soil.vs30(log), soil.rigidity(log, options.depth)
        table[:6, index] = *means, depth, column.depth, column.rigidity, column.base.rigidity
        logged.append(index)
        design.append(column)
    values = dict(zip(names, table))
    feedback.stage(Text("Resonance", "Резонанс"), 0.04, 0.05)
    resonant = [soil.resonant_column(boreholes[index].profile) for index in logged]
    values["f0"][logged], values["f_peak"][logged] = resonance.resonances(resonant, feedback.advance)
    feedback.stage(Text("Response to a pulse", "Реакция на импульс"), 0.05, 0.1)
    computed = resonance.dynamic_coefficients(design, options.pulse, tell=feedback.advance)
    values["b"][logged] = [boreholes[index].given.get("b", b) for index, b in zip(logged, computed)]
    values["delta_i_direct"] = increments.delta_i_direct(
        values["b"], values["design_rigidity"], values["base_rigidity"], options.direct_factor
    )
    return values


def evaluate(reading: Reading, options: Options, sources: Sources) -> Points:
    boreholes, placement, places = reading.boreholes, reading.placement, reading.places(sources.backend)
    hazard_map, k = HazardMap(options, sources, places.crs), reductions(options, sources)
    hazard = hazard_map.at(places)
    if np.isnan(hazard.osr_intensity).all():
        names = ", ".join(field.where for field in hazard_map.fields.values())
        at = " at {:.3f}° E, {:.3f}° N".format(*placement.lonlat) if placement and placement.lonlat else ""
        raise InputError(f"{names}: the hazard does not overlap any borehole{at}. Check both CRSs, and --swap-xy.")
    if options.method == "direct" and not any(borehole.profile for borehole in boreholes):
        raise InputError("--method direct needs layered logs, and no borehole has one.")
    amplification = Amplification(boreholes, options, sources) if options.motion else None

    values = {"x": places.xy[:, 0], "y": places.xy[:, 1], **_soil_values(boreholes, options, sources.feedback)}
    water_depth = np.array([borehole.given.get("water_depth", np.inf) for borehole in boreholes])
    values["groundwater"] = increments.delta_i_groundwater(water_depth, options.groundwater_k)
    known = {**values, "rigidity": np.log10(values["rigidity"])}
    effects = SiteEffects(lambda name: [known[name]], hazard, options, k)
    values.update({name: getattr(effects, name) for name in COLUMNS[1:-1] if name not in values})
    conditions = {
        "no_resonance": np.isnan(values["f0"]) & np.isfinite(values["depth"]),
        "no_hazard": np.isnan(hazard.osr_intensity),
        "period_extrapolated": np.full(len(boreholes), hazard_map.extrapolated),
        "no_water_depth": np.isinf(water_depth) & options.groundwater,
        "past_the_scale": values["intensity"] > 12,
        **{name: getattr(effects, name) for name in CAUTIONS},
    }
    for flag, holds in conditions.items():
        for index in np.flatnonzero(holds):
            boreholes[index].flags.append(flag)
    if amplification:
        sources.feedback.stage(Text("Strong motion", "Сильные воздействия"), 0.1, 0.15)
        values.update(zip(AMPLIFICATIONS, amplification.at_own_hazard(hazard.rock_pga)))
    if options.groundwater and options.method != "rigidity":
        sources.feedback.warn(
            Text(
                "--groundwater changes only the rigidity increment, so not the intensity by this method.",
                "--groundwater меняет только приращение по жёсткости и не влияет на интенсивность по этому методу.",
            )
        )
    points = Points(boreholes, places, values, hazard_map, k, amplification)
    flags.announce(points.flag_carriers(), sources.feedback)
    return points
