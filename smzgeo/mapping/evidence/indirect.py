"""Indirect evidence: each set is interpolated by itself, and offered to the soil's surfaces as a drift."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array, floats
from ...errors import InputError
from ...feedback import Feedback
from ...geo.backend import LOCAL
from ...geo.places import Places
from ...geo.sources import Sources, label
from ...interpolate.drift import Covariate
from ...interpolate.evidence.lesser import pooled
from ...interpolate.layout import span
from ...interpolate.likelihood import LEAST_POINTS
from ...interpolate.surface import ROUGH, Sample, Surface
from ...language import Plural, Text
from ...options.declared import Options
from ...options.option import Source
from ...sites import boreholes
from ...sites.borehole_values import BoreholeValues
from ...sites.boreholes import Borehole, Reading
from ...sites.evidence.samples import Stations
from ...soil import profile
from ...soil.correlations import vs_from_rigidity
from ..grid import Coverage, usual_reach

_LEAST_SKILL = 0.02  # at predicting its own points; with less it has no pattern to lend
_INFERRED_VS30, _MEASURED_F0, _RECORDED = Text("indirect Vs30"), Text("measured f0"), Text("ΔI from records")


class IndirectSet:
    """One quantity of one file."""

    def __init__(self, name: str, kind: Text, points: Stations, noise: Array, feedback: Feedback) -> None:
        self.name, self.kind, self.points = name, kind, len(points.xy)
        self.is_f0 = kind is _MEASURED_F0
        self._sample = Sample(points.xy, points.values, noise, np.ones(self.points, bool), check=feedback.check)

    @cached_property
    def _surface(self) -> Surface | None:
        if self.points < LEAST_POINTS:
            return None
        surface = pooled(self._sample, families=ROUGH)
        if surface.flat or not surface.validation or surface.validation.skill < _LEAST_SKILL:
            return None
        return replace(surface, extrapolation=None, shared_variance=0.0)

    def at(self, places: Places) -> Array:
        return self._surface.predict(places.xy).T if self._surface else np.zeros((len(places), 2))

    def covariate(self, places: Places) -> Covariate:
        return Covariate(self.name, self.at(places))


class _Relayed(Feedback):
    """Keeps the warnings about one file, so that they can be given with its name."""

    def __init__(self, parent: Feedback) -> None:
        super().__init__()
        self._parent = parent

    def check(self) -> None:
        self._parent.check()


def _read(source: Source, places: Places, options: Options, sources: Sources) -> Reading:
    """Under the boreholes' own options, or failing that without those that may be meant for their table alone."""
    out_crs = "local" if places.crs is LOCAL else places.crs.code or places.crs.wkt
    alike = replace(options, boreholes=source, layers=None, sheet=(), out_crs=out_crs)
    plain = replace(alike, soils=None, column=None, unit=None)
    attempts = [alike, plain] if options.column or options.unit or options.soils is not None else [plain]
    own_attempt = len(attempts) - 1 if options.column or options.unit else 0
    if options.crs is not None or options.swap_xy:
        attempts.append(replace(plain, crs=None, swap_xy=False))
    feedback, noted, survey_crs, errors = sources.feedback, len(sources.inputs), sources.survey_crs, []
    for attempt in attempts:
        sources.feedback = relayed = _Relayed(feedback)
        try:
            reading = boreholes.read(attempt, sources)
        except InputError as error:
            errors.append(error)
            del sources.inputs[noted:]
            continue
        finally:
            sources.feedback, sources.survey_crs = feedback, survey_crs
        sources.inputs[noted:] = [{**sources.inputs[noted], "role": "indirect"}]
        for warning in relayed.warnings:
            if warning not in feedback.warnings:
                feedback.warn(Text("{name}: {warning}", name=label(source), warning=warning))
        return reading
    raise InputError(Text("{--indirect} {name}: {cause}", name=label(source), cause=errors[own_attempt].text))


def _vs30(borehole: Borehole) -> float:
    if borehole.profile:
        return profile.vs30(borehole.profile)
    if "vs30" not in borehole.given and "rigidity" in borehole.given:
        return float(vs_from_rigidity(borehole.given["rigidity"]))
    return borehole.given.get("vs30", math.nan)


def _within_reach(name: str, xy: Array, sites: BoreholeValues, coverage: Coverage, feedback: Feedback) -> Array:
    """Which points are near enough to the map, or to a borehole, to tell anything."""
    west, south, east, north = coverage.grid.bounds
    off_map = np.hypot(*np.maximum(0, np.maximum([west, south] - xy, xy - [east, north])).T)
    distance = np.minimum(off_map, cKDTree(sites.places.xy).query(xy)[0])
    near = distance <= max(usual_reach(sites.places.xy), span(sites.places.xy) / 4)
    if not near.any():
        text = Text(
            "{name} lies outside the map, {distance:,.1f} km away at the nearest, and was left out. Check its "
            "coordinate system and its axis order."
        )
        feedback.warn(text.format(name=name, distance=distance.min() / 1000))
    elif not near.all():
        text = Plural(
            "{name}: {n} point lies far outside the map, and was left out.",
            "{name}: {n} points lie far outside the map, and were left out.",
            n=int((~near).sum()),
            name=name,
        )
        feedback.warn(text)
    return near


class Indirect(NamedTuple):
    sets: list[IndirectSet]
    measured_f0: Stations  # of the boreholes' table and of every file
    points: list[Borehole]  # of the files
    xy: Array


def _given(points: list[Borehole], name: str) -> Array:
    return floats([each.given.get(name, math.nan) for each in points])


def gather(sites: BoreholeValues, coverage: Coverage, options: Options, sources: Sources) -> Indirect:
    feedback, own_f0 = sources.feedback, Stations.having(sites.values["f0_measured"], sites.places.xy)
    sets, measured_f0, all_xy = [], own_f0, np.empty((0, 2))
    all_points: list[Borehole] = []

    def offer(name: str, kind: Text, values: Array, xy: Array, noise: Array = 0.0) -> None:
        if (known := np.isfinite(values)).any():
            noise = np.broadcast_to(noise, values.shape)[known]
            sets.append(IndirectSet(name, kind, Stations.having(values, xy), noise, feedback))

    offer(label(options.boreholes), _MEASURED_F0, np.log10(own_f0.values), own_f0.xy)
    for source in options.indirect:
        name, reading = label(source), _read(source, sites.places, options, sources)
        xy = reading.places(sources.backend).in_crs(sites.crs)
        near = _within_reach(name, xy, sites, coverage, feedback)
        points, xy = [each for each, kept in zip(reading.boreholes, near) if kept], xy[near]
        noise = (floats([each.uncertainty for each in points]) / math.log(10)) ** 2
        offer(name, _INFERRED_VS30, np.log10(floats([_vs30(each) for each in points])), xy, noise)
        offer(name, _MEASURED_F0, np.log10(_given(points, "f0")), xy)
        offer(name, _RECORDED, _given(points, "delta_i_measured"), xy)
        measured_f0 = measured_f0.joined(Stations.having(_given(points, "f0"), xy))
        all_points, all_xy = all_points + points, np.vstack([all_xy, xy])
    return Indirect(sets, measured_f0, all_points, all_xy)
