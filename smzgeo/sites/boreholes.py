"""From the user's files to boreholes with complete profiles and known places."""

from __future__ import annotations

import gc
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ..arrays import floats
from ..errors import InputError, listing
from ..formats.tables.sheet import Cell, Problem
from ..geo.backend import Backend
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Joined, Plural, Text
from ..options.declared import Options
from ..soil.correlations import density_from_vs, vs_from_modulus, vs_from_strength
from ..soil.penetration import SCATTER
from ..soil.profile import Layer
from ..soil.uncertainty import short_log_uncertainty
from ..survey.checks.accounts import what_was_not_used
from ..survey.join import Survey
from ..survey.records import Material, Record, Stratum
from ..survey.units import QUANTITIES
from . import soundings
from .local_factor import LocalFactor, local_factors
from .placement import Placement, place

_MOST_LISTED = 1000


@dataclass
class Borehole:
    id: str
    profile: list[Layer]  # empty where only single values are given, such as vs30 or f0
    given: dict[str, float]
    flags: list[str]
    extras: dict[str, Cell]
    where: str
    rows: list[int]  # each layer's row in `where`
    uncertainty: float = 0.0  # its own standard deviation of ln Vs30; 0 for a full measured log
    inferred: bool = False  # its Vs comes mostly from SPT or CPT


@dataclass
class Reading:
    """Everything learnt from the boreholes' files. `boreholes` holds those with no problem."""

    survey: Survey
    boreholes: list[Borehole]
    placement: Placement | None
    obstacle: Text | None  # why there is no placement
    local_factors: list[LocalFactor] = field(default_factory=list)

    def places(self, backend: Backend) -> Places:
        if self.placement is None:
            raise ValueError("the boreholes were read without their places")
        return Places(floats([self.placement.xy[each.id] for each in self.boreholes]), self.placement.crs, backend)

    @property
    def problems(self) -> list[Problem]:
        return sorted(self.survey.problems, key=lambda problem: (problem.where, problem.row or 0))


class _Completed(NamedTuple):
    layer: Layer  # of no thickness yet
    flags: tuple[str, ...]  # for whatever had to be estimated


def _estimated_vs(material: Material) -> float:
    """From a modulus or a strength. A strength is only measured on rock, for which the other formula does not hold."""
    density, vs = material.density or 2.0, math.nan
    for _ in range(1 if material.density else 20):  # an unknown density follows from the Vs
        if material.ucs is not None:
            vs = float(vs_from_strength(material.ucs, density))
        elif material.deformation_modulus is not None:
            vs = float(vs_from_modulus(material.deformation_modulus, density))
        density = float(density_from_vs(vs))
    return vs


@lru_cache(maxsize=4096)
def _completed(material: Material) -> _Completed:
    flags = ["density_assumed"] if material.density is None else []
    source = material.vs_source or ""
    if material.vs is None:
        source = "modulus" if material.ucs is None else "strength"
        flags.append(f"vs_from_{source}")
    vs = material.vs or _estimated_vs(material)
    layer = Layer(
        0.0,
        vs,
        material.density or float(density_from_vs(vs)),
        curves=material.curves or "",
        damping=material.damping,
        plasticity_index=material.plasticity_index,
        ocr=material.ocr,
        vp=material.vp,
        soil=material.code or "",
        soil_name=material.name or "",
        vs_source=source,
        undrained_strength=material.undrained_strength,
        cohesion=material.cohesion,
        friction_angle=material.friction_angle,
    )
    return _Completed(layer, tuple(flags))


def _borehole(record: Record, strata: Sequence[Stratum], survey: Survey) -> Borehole:
    profile, flags = [], list(record.flags)
    for thickness, material, row in strata:
        layer, assumed = _completed(material)
        if assumed:
            flags += [flag for flag in assumed if flag not in flags]
            if not material.has_stiffness:
                survey.report(
                    record, Text("no Vs: the cone's resistance is less than the overburden"), record.log_where, row
                )
            elif not QUANTITIES["vs"].allows(layer.vs):
                cause = Text(
                    "its modulus or strength gives a Vs of {vs:.0f} m/s, which is not physical. Are they in MPa?"
                )
                survey.report(record, cause.format(vs=layer.vs), record.log_where, row)
        profile.append(layer.resized(thickness))
    stated = record.values.get("uncertainty")
    uncertainty = short_log_uncertainty(profile) if stated is None else stated
    rows = [stratum.row for stratum in strata]
    return Borehole(record.id, profile, record.values, flags, record.extras, record.log_where, rows, uncertainty)


def _inferred_shares(parts: Sequence[soundings.Part], profile: Sequence[Layer]) -> dict[str, float]:
    """Each test's share of the travel time through the top 30 m, which is its share in the error of ln Vs30."""
    times = dict.fromkeys(["", *SCATTER], 0.0)
    remaining = 30.0
    for part, layer in zip(parts, profile):
        thickness = remaining if part is parts[-1] else min(layer.thickness, remaining)
        times[part.source.test if part.source else ""] += thickness / layer.vs
        remaining -= thickness
    return {test: times[test] / sum(times.values()) for test in SCATTER}


def _tested_borehole(
    record: Record, tested: soundings.Tested, factors: Mapping[str, LocalFactor], survey: Survey
) -> Borehole:
    parts = soundings.combined(record, tested, {test: each.at for test, each in factors.items()})
    sources = list({id(part.source): part.source for part in parts if part.source}.values())
    for source in sources:
        record.log_where = record.log_where or source.where
        for flag in [*source.flags, "local_factor"] if source.test in factors else source.flags:
            if flag != "top_extended" or source is parts[0].source:
                record.flag(flag)
    if not parts:
        survey.report(record, Text("no Vs: the cone's resistance is less than the overburden"))
    borehole = _borehole(record, [part.stratum for part in parts], survey)
    if sources and not record.faulty:
        if borehole.profile[-1].vs_source == soundings.REFUSALS:
            borehole.flags.append("closed_by_refusals")
        shares = _inferred_shares(parts, borehole.profile)
        borehole.inferred = sum(shares.values()) > 0.5
        if "uncertainty" not in record.values:
            local = {test: each.scatter or 0.0 for test, each in factors.items()}
            of_correlation = sum(share * max(SCATTER[test], local.get(test, 0.0)) for test, share in shares.items())
            of_its_end = 0.0 if "closed_by_refusals" in borehole.flags else borehole.uncertainty  # hard ground goes on
            borehole.uncertainty = math.hypot(of_its_end, of_correlation)
    return borehole


def _boreholes(survey: Survey, placement: Placement | None) -> tuple[list[Borehole], list[LocalFactor]]:
    feedback = survey.feedback
    sound = [record for record in survey.records if not record.faulty]
    tested = {}
    if any(table.has("spt_n", "qc") for tables in survey.tables.values() for table in tables):
        for record in sound:
            feedback.check()
            if found := soundings.infer(record):
                tested[record] = found
    if unusable := sum(each.unusable for found in tested.values() for each in found.by_reading):
        message = Text("Cone readings passed over for a resistance less than the overburden: {count}.")
        feedback.warn(message.format(count=unusable))
    factors = local_factors(tested, sound, placement.xy if placement else {}) if tested else []
    for factor in factors:
        feedback.caution(factor.text)
    applied = {factor.test: factor for factor in factors if factor.applied}
    boreholes = []
    for number, record in enumerate(sound):
        if not number % 2000:
            feedback.check()
        if record in tested:
            borehole = _tested_borehole(record, tested[record], applied, survey)
        else:
            borehole = _borehole(record, record.strata, survey)
        if not record.faulty:
            boreholes.append(borehole)
    return boreholes, factors


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Reading makes millions of small objects and no cycles; searching them for cycles would take half its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if not gc.get_freeze_count():
                # This moves them to the oldest generation unsearched; else the next collection would search them.
                gc.freeze()
                gc.unfreeze()
            gc.enable()


def examine(options: Options, sources: Sources, placed: bool = True, strays_are_faults: bool = True) -> Reading:
    """Read everything and collect the problems, without stopping at them."""
    sources.feedback.stage(Text("Reading boreholes"), 0.0, 0.04)
    given = {"boreholes": options.boreholes, "layers": options.layers, "soils": options.soils}
    with _without_collecting_garbage():
        files = {role: sources.sheets(role, each, options.encoding) for role, each in given.items() if each is not None}
        survey = Survey(files, options.column or {}, options.unit or {}, options.sheet, sources.feedback)
        placement, obstacle = None, None
        if placed:
            try:
                placement = place(survey, options, sources, strays_are_faults)
            except InputError as error:
                obstacle = error.text
        boreholes, factors = _boreholes(survey, placement)
    return Reading(survey, boreholes, placement, obstacle, factors)


def _refusal(problems: Sequence[Problem], some_are_usable: bool) -> list[Text]:
    lines: list[Text] = [Plural("{n} problem in the boreholes:", "{n} problems in the boreholes:", n=len(problems))]
    by_cause: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        by_cause.setdefault((problem.where, str(problem.cause)), []).append(problem)
    groups = list(by_cause.values())
    for first, *others in groups[:_MOST_LISTED]:
        rows = listing([each.row or each.borehole for each in others])
        lines.append(
            Joined(
                "",
                [
                    "  ",
                    Text("{problem} (also on rows {rows})", problem=first.text, rows=rows) if others else first.text,
                ],
            )
        )
    if len(groups) > _MOST_LISTED:
        more = Text("… and {count} more; {@check} lists them all.", count=sum(map(len, groups[_MOST_LISTED:])))
        lines.append(Joined("", ["  ", more]))
    if some_are_usable:
        return [*lines, Text("Mend them, or give {--skip-invalid} to go on without them.")]
    return [*lines, Text("None is usable.")]


def _skipped(reading: Reading) -> Text:
    faulty = [record for record in reading.survey.records if record.faulty]
    loose = dict.fromkeys((problem.where, problem.row) for problem in reading.problems if not problem.borehole)
    names: list[object] = [*(record.id for record in faulty), *(Text("row {row}", row=row) for _, row in loose)]
    return Plural(
        "Skipped as invalid ({count}): {names}. That is {n} row of the tables.",
        "Skipped as invalid ({count}): {names}. That is {n} rows of the tables.",
        n=sum(record.row_count for record in faulty) + len(loose),
        count=len(names),
        names=listing(names, 30),
    )


def read(options: Options, sources: Sources, placed: bool = True, strays_are_faults: bool = False) -> Reading:
    """As `examine`, but any problem stops the run unless it is to be skipped."""
    reading = examine(options, sources, placed, strays_are_faults)
    problems = reading.problems
    lines = [reading.obstacle] if reading.obstacle else []
    if problems and not (options.skip_invalid and reading.boreholes):
        lines += _refusal(problems, bool(reading.boreholes))
        if not reading.boreholes:  # then a column that was not understood is the likely cause
            tables = [table for tables in reading.survey.tables.values() for table in tables]
            lines += filter(None, map(what_was_not_used, tables[:_MOST_LISTED]))
    if lines:
        raise InputError(Joined("\n", lines))
    if problems:
        sources.feedback.caution(_skipped(reading))
    reading.survey.forget_rows()
    return reading
