"""Layers whose Vs is inferred from penetration tests, and the local factor where Vs was also measured."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..language import Joined, Plural, Text
from ..soil import penetration
from ..survey.logs.tails import TAIL, ending_in_the_median
from ..survey.records import Material, Record, Sounding, Stratum

_THINNEST_LAYER = 0.5  # m: closer readings are merged by travel time
_SLOWEST = 30.0  # m/s: a cone in slurry reads next to nothing
_SAME_SITE = 50.0  # m between a sounding and a measured log that may be compared
_LEAST_OVERLAP = 3.0  # m of depth that they must share
_LEAST_PAIRS = 3  # for the local factor to be applied


class Inferred(NamedTuple):
    """A log by one test alone. A layer that the test does not cover has no Vs."""

    test: str
    where: str
    strata: list[Stratum]
    flags: list[str]
    unusable: int = 0  # readings that the correlation gives nothing for


class LocalFactor(NamedTuple):
    test: str
    factor: float  # measured Vs over inferred
    scatter: float | None  # of its logarithm among the pairs
    pairs: int
    applied: bool
    distance: float = 0.0  # m: the median between the pairs, where none is at one site

    @property
    def text(self) -> Text:
        found = Plural(
            "Local factor for {test}: measured Vs is {factor:.2f} times the correlation's, in {n} pair of logs.",
            "Local factor for {test}: measured Vs is {factor:.2f} times the correlation's, in {n} pairs of logs.",
            n=self.pairs,
            test=self.test,
            factor=self.factor,
        )
        if self.applied:
            use = Text(
                "It was applied to the inferred Vs; its scatter is {scatter:.2f} in ln Vs.", scatter=self.scatter
            )
        elif self.distance:
            use = Text(
                "It was not applied: the logs of a pair are some {distance:.0f} m apart.", distance=self.distance
            )
        else:
            use = Text("It was not applied: that takes three pairs.")
        return Joined(" ", [found, use])


def _column(materials: Sequence[Material], name: str) -> Array:
    at = Material._fields.index(name)
    return np.array([material[at] for material in materials], dtype=float)


def _speeds(
    test: str, materials: Sequence[Material], depth: Array, thickness: Array, record: Record
) -> tuple[Array, list[str]]:
    flags = [f"vs_from_{test.lower()}"]
    if test == "SPT":
        blows = _column(materials, "spt_n")
        least, greatest = penetration.BLOW_COUNTS
        if any(count < least or count >= greatest for count in blows):
            flags.append("spt_out_of_range")
        return penetration.vs_from_spt(blows), flags
    if "water_depth" not in record.values:  # water at the surface gives the lowest Vs
        flags.append("cpt_water_assumed")
    tip, sleeve, density = (_column(materials, name) for name in ("qc", "fs", "density"))
    log = penetration.ConeLog(depth, thickness, 1000 * tip, sleeve, density)
    with np.errstate(invalid="ignore"):
        return np.maximum(_SLOWEST, penetration.vs_down_a_cone_log(log, record.values.get("water_depth", 0.0))), flags


def _halfway(depth: Array) -> Array:
    return np.diff(np.concatenate([[0], (depth[1:] + depth[:-1]) / 2, depth[-1:]]))


def _from_readings(sounding: Sounding, record: Record) -> Inferred:
    depth = floats(sounding.depths)
    vs, flags = _speeds(sounding.test, sounding.materials, depth, _halfway(depth), record)
    usable = np.flatnonzero(np.isfinite(vs))
    unusable = len(vs) - len(usable)
    if not len(usable):
        return Inferred(sounding.test, sounding.where, [], flags, unusable)
    depth, vs = depth[usable], vs[usable]
    thickness = _halfway(depth)
    starts = np.flatnonzero(np.diff(np.floor(depth / _THINNEST_LAYER - 1e-9), prepend=-2))
    merged = np.add.reduceat(thickness, starts)
    means = merged / np.add.reduceat(thickness / vs, starts)

    def stratum(at: int, thickness: float, vs: float) -> Stratum:
        material = sounding.materials[usable[at]]
        return Stratum(float(thickness), material._replace(vs=float(vs), vp=None), sounding.rows[usable[at]])

    strata = [stratum(*each) for each in zip(starts.tolist(), merged, means)]
    tail = [stratum(at, 0, vs[at]).material for at in np.flatnonzero(depth >= depth[-1] - TAIL).tolist()]
    strata = ending_in_the_median(strata, tail)
    flags += ["from_readings", "top_extended"] if depth[0] > _THINNEST_LAYER else ["from_readings"]
    if np.diff(depth).max(initial=0) > (2.0 if sounding.test == "CPT" else 6.0):
        flags.append("sounding_gap")
    return Inferred(sounding.test, sounding.where, strata, flags, unusable)


def _from_layers(test: str, record: Record) -> Inferred:
    materials = [stratum.material for stratum in record.strata]
    thickness = floats([each.thickness if each.thickness < math.inf else 2.0 for each in record.strata])
    vs, flags = _speeds(test, materials, np.cumsum(thickness) - thickness / 2, thickness, record)
    strata = [
        stratum._replace(material=stratum.material._replace(vs=float(speed) if np.isfinite(speed) else None))
        for stratum, speed in zip(record.strata, vs)
    ]
    return Inferred(test, record.log_where, strata, flags)


class Tested(NamedTuple):
    by_layer: list[Inferred]  # each with the record's own layers
    by_reading: list[Inferred]  # the cone's first


def infer(record: Record) -> Tested | None:
    tests = {
        stratum.material.test for stratum in record.strata if stratum.material.qc or stratum.material.spt_n is not None
    }
    if not tests and not record.soundings:
        return None
    # Where Vs was read at depths, the tests on the same rows are already among the soundings.
    by_layer = (
        []
        if "from_readings" in record.flags
        else [_from_layers(test, record) for test in ("CPT", "SPT") if test in tests]
    )
    soundings = sorted(record.soundings, key=lambda sounding: sounding.test)
    return Tested(by_layer, [_from_readings(sounding, record) for sounding in soundings])


def _slowness(strata: Sequence[Stratum], depths: Array) -> Array:
    """At each depth; NaN below the log, or where it has no Vs."""
    bottoms = np.cumsum([stratum.thickness for stratum in strata])
    speeds = np.array([*(stratum.material.vs for stratum in strata), None], dtype=float)
    return 1 / speeds[np.searchsorted(bottoms, depths)]


def _log_ratio(measured: Sequence[Stratum], inferred: Sequence[Stratum]) -> float | None:
    """Of the travel-time means over the depths that both cover, within the top 30 m."""
    step = 0.05
    depths = np.arange(step / 2, 30, step)
    first, second = _slowness(measured, depths), _slowness(inferred, depths)
    shared = np.isfinite(first + second)
    if shared.sum() * step < _LEAST_OVERLAP:
        return None
    return float(np.log(second[shared].sum() / first[shared].sum()))


def _summed_up(test: str, ratios: Sequence[float], distance: float = 0.0) -> LocalFactor:
    scatter = float(np.std(ratios, ddof=1)) if len(ratios) > 1 else None
    applied = len(ratios) >= _LEAST_PAIRS and not distance
    return LocalFactor(test, math.exp(np.mean(ratios)), scatter, len(ratios), applied, distance)


def local_factors(
    tested: Mapping[Record, Tested], records: Iterable[Record], places: Mapping[str, Array]
) -> list[LocalFactor]:
    """Each measured log is paired with the sounding in its own hole, or else with the nearest."""
    measured = [record for record in records if any(stratum.material.vs for stratum in record.strata)]
    factors = []
    for test in ("CPT", "SPT") if measured else ():
        logs = {
            record: each.strata
            for record, found in tested.items()
            for each in (*found.by_layer, *found.by_reading)
            if each.test == test and each.strata
        }
        placed = [record for record in logs if record.id in places]
        xy = floats([places[record.id] for record in placed])
        pairs = []
        for record in measured if logs else ():
            partner, distance = record, 0.0
            if record not in logs:
                if not placed or record.id not in places:
                    continue
                distances = np.hypot(*(xy - places[record.id]).T)
                partner, distance = placed[int(distances.argmin())], float(distances.min())
            if (ratio := _log_ratio(record.strata, logs[partner])) is not None:
                pairs.append((distance, ratio))
        if near := [ratio for distance, ratio in pairs if distance <= _SAME_SITE]:
            factors.append(_summed_up(test, near))
        elif pairs:
            distances, ratios = floats(pairs).T
            factors.append(_summed_up(test, ratios.tolist(), float(np.median(distances))))
    return factors


class Part(NamedTuple):
    stratum: Stratum
    source: Inferred | None  # None where the tables give its stiffness


def _scaled(stratum: Stratum, source: Inferred, factors: Mapping[str, float]) -> Part:
    vs = stratum.material.vs
    material = stratum.material._replace(vs=vs and vs * factors.get(source.test, 1.0))
    return Part(stratum._replace(material=material), source)


def combined(record: Record, tested: Tested, factors: Mapping[str, float]) -> list[Part]:
    """The record's own layers, with an inferred Vs where they have none; and below them, what a sounding adds."""
    parts = []
    for at, stratum in enumerate(record.strata):
        source = next((each for each in tested.by_layer if each.strata[at].material.vs), None)
        if source and not stratum.material.has_stiffness:
            parts.append(_scaled(source.strata[at], source, factors))
        else:
            parts.append(Part(stratum, None))
    for source in tested.by_reading:
        reached = sum(part.stratum.thickness for part in parts)
        bottoms = np.cumsum([stratum.thickness for stratum in source.strata])
        if source.strata and (not parts or bottoms[-1] > reached + 1.0):
            for stratum, bottom in zip(source.strata, bottoms):
                if bottom > reached + 1e-6:
                    below = stratum._replace(thickness=min(stratum.thickness, float(bottom) - reached))
                    parts.append(_scaled(below, source, factors))
    return parts
