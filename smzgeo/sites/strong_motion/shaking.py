"""Running boreholes under a run's records, a bounded number at a time."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ... import limits
from ...arrays import Array, floats
from ...geo.sources import Sources
from ...language import Text
from ...options.declared import Options
from ...options.flags.motion import UNRELIABLE
from ...response.analysis import Case, Progress, Response
from ...response.motion import Motion, in_half_space
from ...response.oscillator import PERIODS, Oscillators, duration_factor
from ...response.solvers import SOLVERS
from ...response.synthesis.record_set import RecordSet
from ...response.synthesis.target import design_target
from ...response.variation import varied
from ...soil.profile import Column, response_column, vs30
from ...threads import each
from ..boreholes import Borehole
from .records import Record, make_records, named_apart, read_records
from .soil_models import analysis_for, model_flags

_CASES_AT_ONCE = 256
_SAMPLES_AT_ONCE = 4_000_000
_KEPT_AFTER_RECORD = 10.0  # s: a faint tail still shows in the spectrum at long periods
_SHAPE_TOLERANCE = 0.1
_UNRELIABLE_SHARE = 0.16  # of the realisations: more would reach past the percentiles that are given


class Outcome(NamedTuple):
    """One borehole under one record. Spectra are in g at 5 % damping, and their first period, 0, is the PGA."""

    motion: str
    sa_input: Array
    sa_surface: Array
    sa_varied: Array  # (realisation, period)
    response: Response
    flags: list[str]
    sa_depth: Array | None = None  # at the first depth that is asked for

    @property
    def pga_input(self) -> float:
        return float(self.sa_input[0])

    @property
    def pga_surface(self) -> float:
        return float(self.sa_surface[0])

    @property
    def dynamic_coefficient(self) -> Array:
        return self.sa_surface / self.pga_surface

    def without_series(self) -> Outcome:
        response = self.response
        surface, *at_depth = (each._replace(acceleration=floats([each.pga])) for each in response.motions)
        return self._replace(response=response._replace(surface=surface, at_depth=at_depth, loops=None))


class Shaken(NamedTuple):
    borehole: Borehole
    rock_pga: float | None  # g, to scale the records to; None leaves them as they are


class _Solved(NamedTuple):
    response: Response
    spectrum: Array
    at_depth: Array | None


class Shaking:
    """The records, curves and solver of a run."""

    def __init__(self, boreholes: Sequence[Borehole], options: Options, sources: Sources, scaled: bool) -> None:
        self.feedback, self._options = sources.feedback, options
        self.records = named_apart(read_records(options, sources, scaled))
        self.synthetic: RecordSet | None = None
        self.analysis = analysis_for(boreholes, options, options.linear, sources)
        self._solver = SOLVERS[options.solver]
        self._banks: dict[tuple[int, float, bytes], Oscillators] = {}

    def add_synthetic(self, ss: Array, s1: Array) -> None:
        """One set serves every borehole, scaled: it is made for the strongest hazard, in the median shape."""
        shapes = s1 / ss
        shape, plateau = float(np.median(shapes)), float(ss.max())
        if np.abs(shapes / shape - 1).max() > _SHAPE_TOLERANCE:
            message = Text(
                "The rock spectrum changes shape over the site: S1/Ss runs from {least:.2f} to {greatest:.2f}, and the "
                "synthetic records were made for {shape:.2f}. Run the parts of the site separately."
            )
            self.feedback.warn(message.format(least=shapes.min(), greatest=shapes.max(), shape=shape))
        target = design_target(plateau, shape * plateau)
        self.synthetic = make_records(target, self._options.synthetic, self._options.seed, self.feedback)
        made = [Record(each.motion, float(target(np.array(0.0)))) for each in self.synthetic.records]
        self.records = named_apart([*made, *self.records])

    def _spectrum(self, motion: Motion, periods: Array) -> Array:
        self.feedback.check()
        key = len(motion.acceleration), motion.time_step, periods.tobytes()
        if key not in self._banks:
            self._banks[key] = Oscillators(len(motion.acceleration), motion.time_step, periods)
        return np.append(motion.pga, self._banks[key].spectrum(motion.acceleration))

    def column(self, borehole: Borehole) -> Column:
        return response_column(borehole.profile, self._options.within_depth)

    def _columns(self, borehole: Borehole, realisations: int) -> Iterator[Column]:
        """The log as it is, and then varied. Its draws depend on the seed and its id, not on the other boreholes."""
        column, site_vs30 = self.column(borehole), vs30(borehole.profile)
        yield column
        random = np.random.default_rng([self._options.seed, zlib.crc32(borehole.id.encode(errors="replace"))])
        for _ in range(realisations):
            yield varied(column, site_vs30, self._options.vs_scatter, random)

    def _cases(self, shaken: Sequence[Shaken], realisations: int) -> Iterator[Case]:
        for borehole, rock_pga in shaken:
            motions = [
                record.motion._replace(acceleration=record.motion.acceleration * record.factor_to(rock_pga))
                for record in self.records
            ]
            for column in self._columns(borehole, realisations):
                for motion in motions:
                    case = Case(column, motion, borehole.given.get("water_depth", math.inf))
                    limits.require(
                        self._solver.size(case, self.analysis),
                        limits.SUBLAYER_SAMPLES,
                        Text("sublayers × samples", context="counted"),
                        Text("borehole {id}, {motion}", id=borehole.id, motion=motion.name),
                    )
                    yield case

    def _finished(self, case: Case, response: Response, periods: Array) -> _Solved:
        """Spectra are of the whole series. The quiet that follows the motion is then cut off."""
        under = [(depth - case.column.depth) / case.column.base.vs for depth in self.analysis.depths]
        motions = [response.surface]
        for motion, time in zip(response.at_depth, under):
            motions.append(in_half_space(motion, case.motion, time) if time > 1e-9 else motion)
        spectra = [self._spectrum(motion, periods) for motion in motions[:2]]
        end = max(motion.quiet_from(case.motion.duration + _KEPT_AFTER_RECORD) for motion in motions)
        surface, *at_depth = (motion._replace(acceleration=motion.acceleration[:end].copy()) for motion in motions)
        return _Solved(response._replace(surface=surface, at_depth=at_depth), spectra[0], spectra[1] if under else None)

    def _solved(self, cases: Iterator[Case], total: int, periods: Array, loops: bool) -> Iterator[_Solved]:
        analysis = replace(self.analysis, loops=loops)
        longest = max(record.motion.length_with(300 if analysis.within else 10) for record in self.records)
        at_once = min(max(_SAMPLES_AT_ONCE // longest // (1 + len(analysis.depths)), 1), _CASES_AT_ONCE)
        done = 0

        def advance(fraction: float) -> None:
            self.feedback.advance((done + fraction * len(batch)) / total)

        while batch := list(islice(cases, at_once)):
            solving = Progress(lambda fraction: advance(0.7 * fraction), self.feedback.check)
            responses = self._solver.solve(batch, analysis, solving)
            finished = list(each(lambda pair: self._finished(pair[0], pair[1], periods), list(zip(batch, responses))))
            for number, solved in enumerate(finished, start=1):
                advance(0.7 + 0.3 * number / len(batch))
                yield solved
            done += len(batch)

    def outcomes(
        self, shaken: Sequence[Shaken], periods: Array = PERIODS, realisations: int = 0, loops: bool = False
    ) -> Iterator[list[Outcome]]:
        """For each borehole in turn, its outcome under each record."""
        count, duration = len(self.records), self._options.duration
        inputs = [self._spectrum(record.motion, periods) for record in self.records]
        correction = np.append(1, duration_factor(periods, duration)) if duration else 1.0
        total = len(shaken) * (1 + realisations) * count
        solved = self._solved(self._cases(shaken, realisations), total, periods, loops)
        for borehole, rock_pga in shaken:
            unvaried = list(islice(solved, count))
            sa_varied, unreliable = np.empty((count, realisations, len(periods) + 1), np.float32), np.zeros(count)
            for number, (response, spectrum, _) in enumerate(islice(solved, realisations * count)):
                realisation, index = divmod(number, count)
                sa_varied[index, realisation] = spectrum * correction
                unreliable[index] += not UNRELIABLE.isdisjoint(response.flags)

            assumed = model_flags(borehole, self.column(borehole), self.analysis)
            outcomes = []
            for index, (record, (response, spectrum, at_depth)) in enumerate(zip(self.records, unvaried)):
                flags = [*assumed, *response.flags]
                if unreliable[index] > _UNRELIABLE_SHARE * realisations:
                    flags.append("realisations_unreliable")
                if duration:
                    flags.append("duration_corrected")
                sa_input = inputs[index] * record.factor_to(rock_pga)
                sa_surface, sa_depth = spectrum * correction, None if at_depth is None else at_depth * correction
                outcomes.append(
                    Outcome(record.motion.name, sa_input, sa_surface, sa_varied[index], response, flags, sa_depth)
                )
            yield outcomes
