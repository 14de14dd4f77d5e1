"""Indirect evidence: each set is interpolated by itself, and offered to the soil's surfaces as a drift."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array, floats
from ...feedback import Feedback
from ...geo.places import Places
from ...interpolate.drift import Covariate
from ...interpolate.evidence.lesser import pooled
from ...interpolate.fitted import Surface
from ...interpolate.likelihood import LEAST_POINTS
from ...interpolate.sample import ROUGH, Sample
from ...language import Text
from ...sites.borehole_values import BoreholeValues
from ...sites.boreholes import Borehole
from ...sites.evidence.samples import Stations, beside
from ...sites.methods import all_methods
from ...soil import profile
from ...soil.correlations import vs_from_rigidity
from .indirect_files import IndirectFile

_LEAST_SKILL = 0.02  # at predicting its own points; with less it has no pattern to lend
_RECORDED_COLUMN = "delta_i_measured"
INFERRED_VS30, MEASURED_F0, _RECORDED = Text("indirect Vs30"), Text("measured f0"), Text("ΔI from records")


class IndirectSet:
    """One quantity of one file."""

    def __init__(self, name: str, kind: Text, points: Stations, noise: Array, feedback: Feedback) -> None:
        self.name, self.kind, self.points = name, kind, len(points.xy)
        self.is_f0 = kind is MEASURED_F0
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
        values = self.at(places)
        unseen = self._surface.unseen(places.xy, values.T).T if self._surface else None
        return Covariate(self.name, values, unseen=unseen)


def _vs30(borehole: Borehole) -> float:
    if borehole.profile:
        return profile.vs30(borehole.profile)
    if "vs30" not in borehole.given and "rigidity" in borehole.given:
        return float(vs_from_rigidity(borehole.given["rigidity"]))
    return borehole.given.get("vs30", math.nan)


class Indirect(NamedTuple):
    sets: list[IndirectSet]
    measured_f0: Stations  # of the boreholes' table and of every file
    points: list[Borehole]  # of the files
    xy: Array


def _given(points: list[Borehole], name: str) -> Array:
    return floats([each.given.get(name, math.nan) for each in points])


def _lend_increments(sites: BoreholeValues, stations: Stations) -> None:
    """Give each log the recorded increment of a station beside it, so that the methods can be compared there."""
    method = next(each for each in all_methods(sites.method.options) if each.column == _RECORDED_COLUMN)
    if len(stations.xy) and method.name != sites.method.name:
        paired, nearest = beside(sites.places.xy, stations.xy)
        own = sites.values[method.column]
        sites.values[method.column] = np.where(paired & np.isnan(own), stations.values[nearest], own)
        if paired.any() and np.isnan(own).all():
            sites.methods.append(method)


def gather(sites: BoreholeValues, files: Sequence[IndirectFile], table_name: str, feedback: Feedback) -> Indirect:
    own_f0 = Stations.having(sites.values["f0_measured"], sites.places.xy)
    sets, measured_f0, all_xy = [], own_f0, np.empty((0, 2))
    all_points: list[Borehole] = []

    def offer(name: str, kind: Text, values: Array, xy: Array, noise: Array = 0.0) -> None:
        if (known := np.isfinite(values)).any():
            noise = np.broadcast_to(noise, values.shape)[known]
            sets.append(IndirectSet(name, kind, Stations.having(values, xy), noise, feedback))

    offer(table_name, MEASURED_F0, np.log10(own_f0.values), own_f0.xy)
    for name, points, xy in files:
        noise = (floats([each.uncertainty for each in points]) / math.log(10)) ** 2
        offer(name, INFERRED_VS30, np.log10(floats([_vs30(each) for each in points])), xy, noise)
        offer(name, MEASURED_F0, np.log10(_given(points, "f0")), xy)
        offer(name, _RECORDED, _given(points, _RECORDED_COLUMN), xy)
        measured_f0 = measured_f0.joined(Stations.having(_given(points, "f0"), xy))
        all_points, all_xy = all_points + points, np.vstack([all_xy, xy])
    _lend_increments(sites, Stations.having(_given(all_points, _RECORDED_COLUMN), all_xy))
    return Indirect(sets, measured_f0, all_points, all_xy)
