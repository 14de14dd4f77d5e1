"""Reading the files of indirect evidence, as the boreholes' table is read."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...errors import InputError
from ...feedback import Feedback
from ...geo.backend import LOCAL
from ...geo.places import Places
from ...geo.sources import Sources, label
from ...interpolate.layout import span
from ...language import Plural, Text
from ...options.declared import Options
from ...options.option import Source
from ...sites import boreholes
from ...sites.boreholes import Borehole, Reading
from ...sites.methods import method_named
from ..grid import Coverage, usual_reach


class IndirectFile(NamedTuple):
    name: str
    points: list[Borehole]
    xy: Array

    def of(self, kept: Array) -> IndirectFile:
        return IndirectFile(self.name, [each for each, keep in zip(self.points, kept) if keep], self.xy[kept])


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
            if str(warning).startswith(label(source)):
                feedback.warn(warning)
            elif warning not in feedback.warnings:
                feedback.warn(Text("{name}: {warning}", name=label(source), warning=warning))
        return reading
    cause = errors[own_attempt].text
    if str(cause).startswith(label(source)):
        raise InputError(Text("{--indirect} {cause}", cause=cause))
    raise InputError(Text("{--indirect} {name}: {cause}", name=label(source), cause=cause))


def _within_reach(name: str, xy: Array, places: Places, coverage: Coverage, feedback: Feedback) -> Array:
    """Which points are near enough to the map, or to a borehole, to tell anything."""
    west, south, east, north = coverage.grid.bounds
    off_map = np.hypot(*np.maximum(0, np.maximum([west, south] - xy, xy - [east, north])).T)
    distance = np.minimum(off_map, cKDTree(places.xy).query(xy)[0])
    near = distance <= max(usual_reach(places.xy), span(places.xy) / 4)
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


def _join_to_survey(file: IndirectFile, reading: Reading, column: str) -> IndirectFile:
    """Points that give the method's own increment are no lesser evidence of it. The others are handed back."""
    assert reading.placement
    gives = np.array([column in each.given for each in file.points], bool)
    joined, placed = file.of(gives), reading.placement.xy
    for point, xy in zip(joined.points, joined.xy):
        while point.id in placed:
            point.id = f"{point.id} ({file.name})"
        reading.boreholes.append(point)
        placed[point.id] = xy
    return file.of(~gives)


def read_indirect(reading: Reading, coverage: Coverage, options: Options, sources: Sources) -> list[IndirectFile]:
    """The points near the map. Those that the chosen method maps directly are added to `reading` instead."""
    files, column = [], method_named(options.method, options).column
    for source in options.indirect:
        places = reading.places(sources.backend)
        own = _read(source, places, options, sources)
        file = IndirectFile(label(source), own.boreholes, own.places(sources.backend).in_crs(places.crs))
        file = file.of(_within_reach(file.name, file.xy, places, coverage, sources.feedback))
        files.append(_join_to_survey(file, reading, column))
    return files
