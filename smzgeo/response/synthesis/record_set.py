"""A seeded set of records, each drawn again while it or the set breaks a rule."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...threads import each, serial_blas
from ..analysis import SILENT, Progress
from ..motion import Motion
from ..oscillator import Oscillators
from .acceptance import CHECKED_PERIODS, Measured, Verdict, of_mean, of_record
from .matching import TIME_STEP, Matcher
from .target import Target

DURATION = 25.0  # s
COMPONENTS = ("-x", "-y", "-z")  # how their names end
_MOST_DRAWS = 10  # of one record
_MOST_FRUITLESS = 12  # draws in a row that mend no rule: then it is the target that is at fault


class RecordSet(NamedTuple):
    target: Target
    records: list[Measured]
    verdicts: list[Verdict]
    vertical_ratio: float | None = None  # to the target, if the records are sets of three components in turn

    @property
    def is_vertical(self) -> Array:
        return np.resize([False, False, bool(self.vertical_ratio)], len(self.records))

    @property
    def scales(self) -> Array:
        """Of each record's own target to `target`."""
        return np.where(self.is_vertical, self.vertical_ratio or 1.0, 1.0)

    @property
    def ratios(self) -> Array:
        """Each record's spectrum over its own target."""
        return np.array([record.spectrum for record in self.records]) / np.outer(
            self.scales, self.target(CHECKED_PERIODS)
        )

    @property
    def met(self) -> bool:
        return all(verdict.met for verdict in self.verdicts)

    @property
    def rms_misfit(self) -> float:
        return float(np.sqrt(np.mean((self.ratios - 1) ** 2)))


def _judged(target: Target, records: list[Measured], components: Sequence[str]) -> RecordSet:
    """Each direction has a mean of its own, and no two records of any direction may be alike."""
    verdicts = []
    for index, record in enumerate(records):
        verdicts += of_record(record, records[:index] + records[index + 1 :], target)
    for first, ending in enumerate(components):
        of_direction = of_mean(records[first :: len(components)], target)
        verdicts += [verdict._replace(record=verdict.record + ending) for verdict in of_direction]
    return RecordSet(target, records, verdicts)


def _with_verticals(made: RecordSet, ratio: float) -> RecordSet:
    """Every rule is on a ratio, so a record that is scaled with its target keeps its verdicts."""
    made = made._replace(vertical_ratio=ratio)
    records = [
        Measured(motion._replace(acceleration=scale * motion.acceleration), scale * spectrum)
        for (motion, spectrum), scale in zip(made.records, made.scales)
    ]
    return made._replace(records=records)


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
    target: Target,
    count: int,
    seed: int,
    duration: float = DURATION,
    progress: Progress = SILENT,
    vertical_ratio: float | None = None,
) -> RecordSet:
    """The best set that was found. Whether it meets the rules is the caller's to ask, and to tell.

    With a `vertical_ratio`, each of the `count` has three components.
    """
    components = COMPONENTS if vertical_ratio else ("",)
    names = [f"synthetic-{number + 1}{ending}" for number in range(count) for ending in components]
    matcher = Matcher(target, duration)
    oscillators = Oscillators(matcher.samples, TIME_STEP, CHECKED_PERIODS)
    draws = [0] * len(names)

    def drawn(index: int) -> Measured:
        acceleration = matcher.draw(np.random.default_rng([seed, index, draws[index]]), progress.check)
        draws[index] += 1
        return Measured(Motion(names[index], TIME_STEP, acceleration), oscillators.spectrum(acceleration))

    with serial_blas():
        records = []
        for record in each(drawn, range(len(names))):
            records.append(record)
            progress.advance(len(records) / len(names))
        best, fruitless = _judged(target, records, components), 0
        while _shortfall(best.verdicts).of_margins and fruitless < _MOST_FRUITLESS:
            blame = {i: _blame(best, record) for i, record in enumerate(best.records) if draws[i] < _MOST_DRAWS}
            if not blame:
                break
            index = max(blame, key=blame.__getitem__)
            tried = _judged(target, [*best.records[:index], drawn(index), *best.records[index + 1 :]], components)
            fruitless += 1
            if _shortfall(tried.verdicts) < _shortfall(best.verdicts):
                if _faults(tried) < _faults(best):
                    fruitless = 0
                best = tried
    return _with_verticals(best, vertical_ratio) if vertical_ratio else best
