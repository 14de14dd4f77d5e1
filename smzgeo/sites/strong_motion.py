"""Every borehole under every accelerogram."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..arrays import Array, floats
from ..errors import InputError
from ..formats.accelerograms import read_accelerogram
from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from ..response import equivalent_linear as solver
from ..response.curves import BUILT_IN, Curve, SoilCurves
from ..response.oscillator import PERIODS, Oscillators, peak
from ..soil.profile import logged_depth, response_column
from ..survey.parameter_tables import read_curves
from ..threads import each
from .boreholes import Borehole


class Outcome(NamedTuple):
    borehole: Borehole
    motion: solver.Motion  # as scaled
    response: solver.Response
    sa_input: Array
    sa_surface: Array
    flags: list[str]

    @property
    def pga_surface(self) -> float:
        return float(peak(self.response.surface))

    def without_series(self) -> Outcome:
        """Small enough to keep for every borehole: each time series is cut down to its peak."""
        return self._replace(
            motion=self.motion._replace(acceleration=floats([self.motion.pga])),
            response=self.response._replace(surface=floats([self.pga_surface])),
        )


def _motions(options: Options, sources: Sources, scaled: bool) -> list[solver.Motion]:
    motions = []
    stems = [Path(file).stem for file in options.motion]
    for number, file in enumerate(options.motion, start=1):
        path = Path(file)
        record = read_accelerogram(path, options.motion_unit, options.time_step)
        sources.note("motion", file)
        if options.motion_unit not in (None, record.unit):
            sources.feedback.warn(
                Text("{file} states its own unit, {unit}, which was used instead of {--motion-unit}.").format(
                    file=path.name, unit=record.unit
                )
            )
        acceleration = floats(record.acceleration)
        if abs(acceleration.mean()) > 0.1 * abs(acceleration).max():
            sources.feedback.warn(
                Text("{file} swings about {mean:.3g} g, not about zero. Correct its baseline.").format(
                    file=path.name, mean=acceleration.mean()
                )
            )
        if not record.unit and not scaled:
            sources.feedback.warn(
                Text("{file} states no unit and was read in g. For another, give {--motion-unit}.").format(
                    file=path.name
                )
            )
        if options.time_step and not math.isclose(record.time_step, options.time_step, rel_tol=1e-3):
            sources.feedback.warn(
                Text("{file} states its own time step, {step:g} s, which was used instead of {--time-step}.").format(
                    file=path.name, step=record.time_step
                )
            )
        name = path.stem if stems.count(path.stem) == 1 else f"{path.stem}-{number}"
        motion = solver.Motion(name, record.time_step, acceleration)
        # Over a prescribed base no energy radiates away, so the column rings far longer.
        motions.append(motion._replace(quiet_time=300.0) if options.within else motion)
    return motions


class Shaking:
    """The records, curves and settings of a run, checked against its boreholes before any work."""

    def __init__(
        self, boreholes: Sequence[Borehole], options: Options, sources: Sources, scaled: bool, periods: Array = PERIODS
    ) -> None:
        self.feedback = sources.feedback
        self.motions = _motions(options, sources, scaled)
        curves = dict(BUILT_IN)
        if options.curves:
            for name, both in read_curves(Path(options.curves), self.feedback).items():
                if name in ("linear", "darendeli"):
                    raise InputError(f"{Path(options.curves).name}: the name “{name}” is reserved; choose another.")
                curves[name] = SoilCurves(*(Curve(*zip(*points)) for points in both))
            sources.note("curves", options.curves)
        known = ["darendeli", "linear", *curves]
        unknown = [
            f"  {borehole.where}, row {row}, borehole {borehole.id}: “{layer.curves}”"
            for borehole in boreholes
            for layer, row in zip(borehole.profile, borehole.rows)
            if layer.curves and layer.curves not in known
        ]
        if unknown:
            raise InputError("\n".join([f"Unknown curves; use {', '.join(known)}, or give --curves:", *unknown[:100]]))
        if not any(borehole.profile for borehole in boreholes):
            raise InputError("Site response needs layered logs, and no borehole has one.")
        self.analysis = solver.Analysis(
            options.linear,
            options.within,
            options.strain_ratio,
            max_iterations=options.max_iterations,
            plasticity_index=options.plasticity_index,
            curves=curves,
        )
        self._banks = [Oscillators(motion.padded_length, motion.time_step, periods) for motion in self.motions]
        self._spectra = [bank.spectrum(motion.acceleration) for bank, motion in zip(self._banks, self.motions)]

    def outcomes(self, cases: Sequence[tuple[Borehole, float | None]]) -> Iterator[list[Outcome]]:
        """For each borehole, with the peak acceleration to scale the records to, its outcome under each record."""
        for start in range(0, len(cases), 64):  # in batches, so that results wait in memory only briefly
            for done, outcomes in enumerate(each(self._shake, cases[start : start + 64]), start=start + 1):
                self.feedback.advance(done / len(cases))
                yield outcomes

    def _shake(self, case: tuple[Borehole, float | None]) -> list[Outcome]:
        borehole, pga = case
        whole = response_column(borehole.profile)
        column = solver.subdivided(whole)
        names = [solver.curves_name(layer) for layer in whole.layers]
        assumed = {
            "short_log": whole.base_assumed
            and logged_depth(borehole.profile) < 30
            and borehole.profile[-1].thickness < math.inf,
            "rock_assumed": whole.base_assumed,
            "curves_assumed": any(layer.damping is None and layer.curves in ("", "linear") for layer in whole.layers),
            "no_water_depth": "darendeli" in names and "water_depth" not in borehole.given,
        }
        outcomes = []
        for record, bank, spectrum in zip(self.motions, self._banks, self._spectra):
            size = len(column.layers) * record.padded_length
            limits.require(
                size, limits.SUBLAYER_SAMPLES, "sublayers × samples", f"borehole {borehole.id}, {record.name}"
            )
            motion = record.scaled(pga) if pga else record
            water_depth = borehole.given.get("water_depth", math.inf)
            response = solver.respond(column, motion, self.analysis, water_depth, self.feedback.check)
            quiet = motion.quiet_samples * motion.time_step
            found = {
                **assumed,
                "still_ringing": self.analysis.within and solver.ring_down_time(column, response) > quiet,
                "not_converged": not response.converged,
                "strain_too_large": not response.max_strain <= solver.STRAIN_LIMIT,
            }
            sa_input = spectrum * (motion.pga / record.pga)
            flags = [flag for flag, holds in found.items() if holds]
            outcomes.append(Outcome(borehole, motion, response, sa_input, bank.spectrum(response.surface), flags))
        return outcomes
