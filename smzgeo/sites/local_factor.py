"""How a correlation's Vs compares with the survey's own measured logs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..language import Joined, Plural, Text
from ..soil.penetration import BLOW_COUNTS
from ..survey.records import Record, Stratum
from .soundings import Tested

_SAME_SITE = 50.0  # m between a sounding and a measured log that may be compared
_LEAST_OVERLAP = 3.0  # m of depth that they must share
_LEAST_PAIRS = 3  # for the factor to be applied; a slope takes one more
_SLOPE_SCATTER = 0.5  # what is expected of it before the pairs are seen: it keeps a few alike pairs from giving one
_LEAST_SCATTER = 0.05  # of ln Vs about the line
_FADING = 0.3  # of ln Vs under the softest pair, over which a factor above 1 falls to 1


class LocalFactor(NamedTuple):
    test: str
    factor: float  # measured Vs over inferred, at the pairs' mean Vs
    scatter: float | None  # of its logarithm among the pairs
    pairs: int
    applied: bool
    distance: float  # m: the median between the pairs, where none is at one site; else 0
    slope: float  # of its logarithm against ln Vs
    ln_vs: tuple[float, float, float]  # the least, mean and greatest that was inferred in the pairs

    def at(self, vs: float) -> float:
        """It is level above the pairs' range. Below it, stiff pairs must not lift soft soil."""
        least, mean, greatest = self.ln_vs
        ln_factor = math.log(self.factor) + self.slope * (min(max(math.log(vs), least), greatest) - mean)
        share = min(max(1 - (least - math.log(vs)) / _FADING, 0), 1)
        return math.exp(min(ln_factor, share * ln_factor))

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
        softest, stiffest = (math.exp(self.ln_vs[end]) for end in (0, -1))
        if not self.applied or abs(self.at(softest) - self.at(stiffest)) < 0.01:
            return Joined(" ", [found, use])
        ends = Text("It runs from {low:.2f} at an estimated {softest:.0f} m/s to {high:.2f} at {stiffest:.0f} m/s.")
        ends = ends.format(low=self.at(softest), softest=softest, high=self.at(stiffest), stiffest=stiffest)
        return Joined(" ", [found, use, ends])


class _Pair(NamedTuple):
    ln_ratio: float  # of the travel-time means
    ln_inferred: float
    least: float  # ln of the inferred Vs at any depth
    greatest: float


def _slowness(strata: Sequence[Stratum], speeds: Sequence[float | None], depths: Array) -> Array:
    """At each depth; NaN below the log, or where it has no Vs."""
    bottoms = np.cumsum([stratum.thickness for stratum in strata])
    return 1 / np.array([*speeds, None], dtype=float)[np.searchsorted(bottoms, depths)]


def _compared(measured: Sequence[Stratum], inferred: Sequence[Stratum], test: str) -> _Pair | None:
    """Over the depths that both cover, within the top 30 m. A refusal says only that the ground is harder."""
    step = 0.05
    depths = np.arange(step / 2, 30, step)
    within_limit = [
        None if test == "SPT" and (each.material.spt_n or 0) >= BLOW_COUNTS[1] else each.material.vs
        for each in inferred
    ]
    first = _slowness(measured, [each.material.vs for each in measured], depths)
    second = _slowness(inferred, within_limit, depths)
    shared = np.isfinite(first + second)
    if shared.sum() * step < _LEAST_OVERLAP:
        return None
    first, second = first[shared], second[shared]
    return _Pair(*np.log([second.sum() / first.sum(), 1 / second.mean(), 1 / second.max(), 1 / second.min()]).tolist())


def _summed_up(test: str, pairs: Sequence[_Pair], distance: float = 0.0) -> LocalFactor:
    ratio, inferred, least, greatest = floats(pairs).T
    x, y, slope = inferred - inferred.mean(), ratio - ratio.mean(), 0.0
    if len(pairs) > _LEAST_PAIRS and x @ x > 0:
        variance = max((y @ y - (x @ y) ** 2 / (x @ x)) / (len(pairs) - 2), _LEAST_SCATTER**2)
        slope = float(np.clip(x @ y / (x @ x + variance / _SLOPE_SCATTER**2), -0.5, 1))
    scatter = float(np.std(y - slope * x, ddof=2 if slope else 1)) if len(pairs) > 1 else None
    applied = len(pairs) >= _LEAST_PAIRS and not distance
    ln_vs = float(least.min()), float(inferred.mean()), float(greatest.max())
    return LocalFactor(test, math.exp(ratio.mean()), scatter, len(pairs), applied, distance, slope, ln_vs)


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
            if pair := _compared(record.strata, logs[partner], test):
                pairs.append((distance, pair))
        if near := [pair for distance, pair in pairs if distance <= _SAME_SITE]:
            factors.append(_summed_up(test, near))
        elif pairs:
            apart = float(np.median([distance for distance, _ in pairs]))
            factors.append(_summed_up(test, [pair for _, pair in pairs], apart))
    return factors
