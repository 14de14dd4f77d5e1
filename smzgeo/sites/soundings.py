"""Layers whose Vs is inferred from penetration tests."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..soil import penetration
from ..survey.logs.tails import TAIL, ending_in_the_median
from ..survey.records import Material, Record, Sounding, Stratum

_THINNEST_LAYER = 0.5  # m: closer readings are merged by travel time
_SLOWEST = 30.0  # m/s: a cone in slurry reads next to nothing
_CLOSING_REFUSALS = 3  # readings or layers, in a row
REFUSALS = "refusals"  # as the source of a Vs


class Inferred(NamedTuple):
    """A log by one test alone. A layer that the test does not cover has no Vs."""

    test: str
    where: str
    strata: list[Stratum]
    flags: list[str]
    unusable: int = 0  # readings that the correlation gives nothing for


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


def _closed(sources: list[str], materials: Sequence[Material], vs: Array) -> None:
    """Refusals that close a hole are hard ground, which the correlation cannot reach."""
    blows = _column(materials, "spt_n")
    first = 1 + np.flatnonzero(~(blows >= penetration.BLOW_COUNTS[1])).max(initial=-1)
    if len(vs) - first >= _CLOSING_REFUSALS:
        vs[first:], sources[first:] = penetration.HARD_GROUND_VS, [REFUSALS] * (len(vs) - first)


def _halfway(depth: Array) -> Array:
    return np.diff(np.concatenate([[0], (depth[1:] + depth[:-1]) / 2, depth[-1:]]))


def _from_readings(sounding: Sounding, record: Record) -> Inferred:
    # A cone in the open hole reads nothing of the soil.
    start = int(np.searchsorted(sounding.depths[:-1], record.values.get("predrill", 0.0), "right"))
    test, where, depths, materials, rows = sounding
    sounding = Sounding(test, where, depths[start:], materials[start:], rows[start:])
    depth = floats(sounding.depths)
    vs, flags = _speeds(sounding.test, sounding.materials, depth, _halfway(depth), record)
    usable = np.flatnonzero(np.isfinite(vs))
    unusable = len(vs) - len(usable)
    if not len(usable):
        return Inferred(sounding.test, sounding.where, [], flags, unusable)
    depth, vs = depth[usable], vs[usable]
    thickness, sources = _halfway(depth), [sounding.test] * len(depth)
    if sounding.test == "SPT":
        _closed(sources, [sounding.materials[at] for at in usable], vs)
    starts = np.flatnonzero(np.diff(np.floor(depth / _THINNEST_LAYER - 1e-9), prepend=-2))
    merged = np.add.reduceat(thickness, starts)
    means = merged / np.add.reduceat(thickness / vs, starts)

    def stratum(at: int, thickness: float, vs: float) -> Stratum:
        material = sounding.materials[usable[at]]._replace(vs=float(vs), vp=None, vs_source=sources[at])
        return Stratum(float(thickness), material, sounding.rows[usable[at]])

    strata = [stratum(*each) for each in zip(starts.tolist(), merged, means)]
    tail = [stratum(at, 0, vs[at]).material for at in np.flatnonzero(depth >= depth[-1] - TAIL).tolist()]
    strata = ending_in_the_median(strata, tail[-1:] if sources[-1] == REFUSALS else tail)
    flags += ["from_readings", "top_extended"] if depth[0] > _THINNEST_LAYER else ["from_readings"]
    if np.diff(depth).max(initial=0) > (2.0 if sounding.test == "CPT" else 6.0):
        flags.append("sounding_gap")
    return Inferred(sounding.test, sounding.where, strata, flags, unusable)


def _from_layers(test: str, record: Record) -> Inferred:
    materials = [stratum.material for stratum in record.strata]
    thickness = floats([each.thickness if each.thickness < math.inf else 2.0 for each in record.strata])
    vs, flags = _speeds(test, materials, np.cumsum(thickness) - thickness / 2, thickness, record)
    sources = [test] * len(vs)
    if test == "SPT":
        _closed(sources, materials, vs)
    strata = [
        each._replace(material=each.material._replace(vs=float(speed) if speed > 0 else None, vs_source=source))
        for each, speed, source in zip(record.strata, vs, sources)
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


Factors = Mapping[str, Callable[[float], float]]  # by test: the local factor at an inferred Vs


class Part(NamedTuple):
    stratum: Stratum
    source: Inferred | None  # None where the tables give its stiffness


def _scaled(stratum: Stratum, source: Inferred, factors: Factors) -> Part:
    material = stratum.material
    if material.vs and material.vs_source in factors:
        material = material._replace(vs=material.vs * factors[source.test](material.vs))
    return Part(stratum._replace(material=material), source)


def combined(record: Record, tested: Tested, factors: Factors) -> list[Part]:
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
