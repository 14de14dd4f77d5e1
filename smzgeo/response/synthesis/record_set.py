"""A seeded set of records, each drawn again while it or the set breaks a rule."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...threads import each, serial_blas
from ..analysis import SILENT, Progress
from ..motion import Motion
from ..oscillator import Oscillators
from .acceptance import CHECKED_PERIODS, Measured, Verdict, of_mean, of_record
from .matching import TIME_STEP, Matcher
from .target import Target

DURATION = 25.0  # s
_MOST_DRAWS = 10  # of one record
_MOST_FRUITLESS = 12  # draws in a row that mend no rule: then it is the target that is at fault


class RecordSet(NamedTuple):
    target: Target
    records: list[Measured]
    verdicts: list[Verdict]

    @property
    def met(self) -> bool:
        return all(verdict.met for verdict in self.verdicts)

    @property
    def rms_misfit(self) -> float:
        ratios = np.array([record.spectrum for record in self.records]) / self.target(CHECKED_PERIODS)
        return float(np.sqrt(np.mean((ratios - 1) ** 2)))


def _judged(target: Target, records: list[Measured]) -> RecordSet:
    verdicts = []
    for index, record in enumerate(records):
        verdicts += of_record(record, records[:index] + records[index + 1 :], target)
    return RecordSet(target, records, verdicts + of_mean(records, target))


class _Shortfall(NamedTuple):
    of_limits: float
    of_margins: float


def _shortfall(verdicts: list[Verdict]) -> _Shortfall:
    return _Shortfall(
        of_limits=sum(verdict.shortfall() for verdict in verdicts),
        of_margins=sum(verdict.shortfall(verdict.rule.margin) for verdict in verdicts),
    )


def _faults(judged: RecordSet) -> int:
    return sum(verdict.shortfall(verdict.rule.margin) > 0 for verdict in judged.verdicts)


def _blame(judged: RecordSet, record: Measured) -> tuple[_Shortfall, _Shortfall]:
    """By its own rules first, and then by what the mean would be if all the records were like it."""
    own = [verdict for verdict in judged.verdicts if verdict.record == record.motion.name]
    return _shortfall(own), _shortfall(of_mean([record], judged.target))


def synthesize(
    target: Target, count: int, seed: int, duration: float = DURATION, progress: Progress = SILENT
) -> RecordSet:
    """The best set that was found. Whether it meets the rules is the caller's to ask, and to tell."""
    matcher = Matcher(target, duration)
    oscillators = Oscillators(matcher.samples, TIME_STEP, CHECKED_PERIODS)
    draws = [0] * count

    def drawn(index: int) -> Measured:
        acceleration = matcher.draw(np.random.default_rng([seed, index, draws[index]]), progress.check)
        draws[index] += 1
        return Measured(Motion(f"synthetic-{index + 1}", TIME_STEP, acceleration), oscillators.spectrum(acceleration))

    with serial_blas():
        records = []
        for record in each(drawn, range(count)):
            records.append(record)
            progress.advance(len(records) / count)
        best, fruitless = _judged(target, records), 0
        while _shortfall(best.verdicts).of_margins and fruitless < _MOST_FRUITLESS:
            blame = {i: _blame(best, record) for i, record in enumerate(best.records) if draws[i] < _MOST_DRAWS}
            if not blame:
                break
            index = max(blame, key=blame.__getitem__)
            tried = _judged(target, [*best.records[:index], drawn(index), *best.records[index + 1 :]])
            fruitless += 1
            if _shortfall(tried.verdicts) < _shortfall(best.verdicts):
                if _faults(tried) < _faults(best):
                    fruitless = 0
                best = tried
    return best
