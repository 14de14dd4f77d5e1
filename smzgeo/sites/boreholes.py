"""From the user's files to boreholes with complete profiles and known places."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from ..arrays import floats
from ..errors import InputError, listing
from ..formats.tables.sheet import Cell, Problem
from ..geo.backend import Backend
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from ..soil.correlations import density_from_vs, vs_from_modulus, vs_from_strength
from ..soil.profile import Layer
from ..soil.uncertainty import short_log_uncertainty
from ..survey.join import Record, Survey
from ..survey.soils import Material
from ..survey.units import QUANTITIES
from .placement import Placement, place

_MOST_LISTED = 1000


@dataclass
class Borehole:
    id: str
    profile: list[Layer]  # empty where only vs30 or rigidity is given
    given: dict[str, float]
    flags: list[str]
    extras: dict[str, Cell]
    where: str
    rows: list[int]  # each layer's row in `where`
    uncertainty: float = 0.0  # its own standard deviation of ln Vs30; 0 for a full measured log
    inferred: bool = False  # its Vs comes from SPT or CPT


@dataclass
class Reading:
    """Everything learnt from the boreholes' files. `boreholes` holds those with no problem."""

    survey: Survey
    boreholes: list[Borehole]
    placement: Placement | None
    obstacle: str | None  # why there is no placement

    def places(self, backend: Backend) -> Places:
        if self.placement is None:
            raise ValueError("the boreholes were read without their places")
        return Places(floats([self.placement.xy[each.id] for each in self.boreholes]), self.placement.crs, backend)

    @property
    def problems(self) -> list[Problem]:
        return sorted(self.survey.problems, key=lambda problem: (problem.where, problem.row or 0))


@lru_cache(maxsize=4096)
def _completed(material: Material) -> tuple[float, float, tuple[str, ...]]:
    """Vs and density, and the flags for whichever had to be estimated."""
    vs, density = material.vs, material.density
    flags: tuple[str, ...] = ("density_assumed",) if density is None else ()
    if vs is None:
        # A strength is only measured on rock, for which the modulus formula does not hold.
        flags += ("vs_from_modulus" if material.ucs is None else "vs_from_strength",)
        estimate = 2.0 if density is None else density
        for _ in range(20 if density is None else 1):
            if material.ucs is None:
                vs = float(vs_from_modulus(material.deformation_modulus, estimate))
            else:
                vs = float(vs_from_strength(material.ucs, estimate))
            estimate = float(density_from_vs(vs))
    return float(vs or 0), float(density_from_vs(vs)) if density is None else density, flags


def _borehole(record: Record, survey: Survey) -> Borehole:
    profile, flags = [], list(record.flags)
    speed = QUANTITIES["vs"]
    for thickness, material, row in record.strata:
        vs, density, assumed = _completed(material)
        if material.vs is None and not speed.least <= vs <= speed.greatest:
            cause = f"its modulus or strength gives a Vs of {vs:.0f} m/s, which is not physical. Are they in MPa?"
            survey.report(record, cause, record.log_where, row)
        profile.append(
            Layer(
                thickness,
                vs,
                density,
                curves=material.curves or "",
                damping=material.damping,
                plasticity_index=material.plasticity_index,
                ocr=material.ocr,
                vp=material.vp,
                soil=material.code or "",
                soil_name=material.name or "",
            )
        )
        flags += [flag for flag in assumed if flag not in flags]
    rows = [stratum.row for stratum in record.strata]
    uncertainty = record.values.get("uncertainty", short_log_uncertainty(profile))
    return Borehole(record.id, profile, record.values, flags, record.extras, record.log_where, rows, uncertainty)


def examine(options: Options, sources: Sources, placed: bool = True, strays_are_faults: bool = True) -> Reading:
    """Read everything and collect the problems, without stopping at them."""
    sources.feedback.stage(Text("Reading boreholes"), 0.0, 0.04)
    given = {"boreholes": options.boreholes, "layers": options.layers, "soils": options.soils}
    files = {role: sources.sheets(role, each, options.encoding) for role, each in given.items() if each is not None}
    survey = Survey(files, options.column or {}, options.unit or {}, options.sheet, sources.feedback)
    placement, obstacle = None, None
    if placed:
        try:
            placement = place(survey, options, sources, strays_are_faults)
        except InputError as error:
            obstacle = str(error)
    boreholes = []
    for number, record in enumerate(survey.records):
        if not number % 2000:
            sources.feedback.check()
        if not record.faulty:
            borehole = _borehole(record, survey)
            if not record.faulty:
                boreholes.append(borehole)
    return Reading(survey, boreholes, placement, obstacle)


def read(options: Options, sources: Sources, placed: bool = True, strays_are_faults: bool = False) -> Reading:
    """As `examine`, but any problem stops the run unless it is to be skipped."""
    reading = examine(options, sources, placed, strays_are_faults)
    problems = reading.problems
    lines = [reading.obstacle] if reading.obstacle else []
    if problems and not (options.skip_invalid and reading.boreholes):
        lines.append(f"{len(problems)} problem{'s' * (len(problems) > 1)} in the boreholes:")
        lines += [f"  {problem}" for problem in problems[:_MOST_LISTED]]
        if len(problems) > _MOST_LISTED:
            lines.append(f"  … and {len(problems) - _MOST_LISTED} more; “smzgeo check” lists them all.")
        lines.append(
            "Mend them, or give --skip-invalid to go on without them." if reading.boreholes else "None is usable."
        )
    if lines:
        raise InputError("\n".join(lines))
    if problems:
        names = list(dict.fromkeys(problem.borehole or f"row {problem.row}" for problem in problems))
        sources.feedback.warn(
            Text("Skipped as invalid ({count}): {names}.").format(count=len(names), names=listing(names, 30))
        )
    reading.survey.forget_rows()
    return reading
