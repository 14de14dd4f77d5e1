"""The rules that a set of records must meet, measured afresh and at periods other than those fitted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...language import Text
from ..motion import Motion, peak
from .matching import integral
from .target import LONGEST_PERIOD, SHORTEST_PERIOD, Target

CHECKED_PERIODS = np.geomspace(SHORTEST_PERIOD, LONGEST_PERIOD, 301)
WHOLE_SET = "mean"


class Rule(NamedTuple):
    name: str
    meaning: Text
    limit: float
    is_least: bool  # whether a value must reach the limit, rather than stay under it
    margin: float = 0.0  # to be kept if it can be, since another program will measure at other periods


RECORD_LOW = Rule("sa_ratio_min", Text("a record's spectrum over the target, least"), 0.9, True, margin=0.025)
RECORD_HIGH = Rule("sa_ratio_max", Text("a record's spectrum over the target, greatest"), 1.3, False)
DISPLACEMENT = Rule("displacement_ratio", Text("peak displacement over the spectral one at 4 s"), 1.5, False)
CORRELATION = Rule("correlation", Text("correlation between records"), 0.3, False)
MEAN_LOW = Rule("mean_sa_ratio_min", Text("the mean spectrum over the target, least"), 0.95, True, margin=0.01)
MEAN_HIGH = Rule("mean_sa_ratio_max", Text("the mean spectrum over the target, greatest"), 1.1, False)
MEAN_PGA = Rule("mean_pga_ratio", Text("the mean PGA over the target's"), 1.0, True)


class Verdict(NamedTuple):
    record: str  # or WHOLE_SET
    rule: Rule
    value: float

    def shortfall(self, margin: float = 0.0) -> float:
        """How far the value is from being this much inside its limit, as a fraction of the limit."""
        inside = self.value - self.rule.limit if self.rule.is_least else self.rule.limit - self.value
        return max(margin - inside, 0.0) / self.rule.limit if np.isfinite(inside) else np.inf

    @property
    def met(self) -> bool:
        return self.shortfall() == 0


class Measured(NamedTuple):
    motion: Motion
    spectrum: Array  # at CHECKED_PERIODS


def of_record(record: Measured, others: Sequence[Measured], target: Target) -> list[Verdict]:
    name, acceleration = record.motion.name, record.motion.acceleration
    wanted = target(CHECKED_PERIODS)
    ratio = record.spectrum / wanted
    spectral_displacement = wanted[-1] * (LONGEST_PERIOD / (2 * np.pi)) ** 2
    correlations = [abs(np.corrcoef(acceleration, other.motion.acceleration)[0, 1]) for other in others]
    return [
        Verdict(name, RECORD_LOW, float(ratio.min())),
        Verdict(name, RECORD_HIGH, float(ratio.max())),
        Verdict(name, DISPLACEMENT, float(peak(integral(integral(acceleration))) / spectral_displacement)),
        Verdict(name, CORRELATION, float(max(correlations, default=0.0))),
    ]


def of_mean(records: Sequence[Measured], target: Target) -> list[Verdict]:
    ratio = np.mean([record.spectrum for record in records], axis=0) / target(CHECKED_PERIODS)
    pga = np.mean([record.motion.pga for record in records])
    return [
        Verdict(WHOLE_SET, MEAN_LOW, float(ratio.min())),
        Verdict(WHOLE_SET, MEAN_HIGH, float(ratio.max())),
        Verdict(WHOLE_SET, MEAN_PGA, float(pga / target(np.array(0.0)))),
    ]


def worst_by_rule(verdicts: Sequence[Verdict]) -> list[Verdict]:
    worst = []
    for rule in dict.fromkeys(verdict.rule for verdict in verdicts):
        nearest_failing = min if rule.is_least else max
        worst.append(nearest_failing((each for each in verdicts if each.rule is rule), key=lambda each: each.value))
    return worst
