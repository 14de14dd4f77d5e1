"""A code turns ground and hazard into a load. Boreholes, cells and stored maps all go through this."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array, floats
from ...language import Text, voice
from ...soil.profile import Profile, soil_over
from ..hazard import PGA_OVER_PLATEAU, whole_points
from ..loads import SHAPES, Curves, Form, Loads, envelopes
from ..spectra import USUAL_LONG_PERIOD
from .files import RULES, WITH_OWN_CORNERS, Tables, bounded_classes, for_each_class, is_built_in

_RAMP_SHARE = 0.2  # of the period at which the plateau ends
_SHAPE_STEP = 0.01  # in the logarithm of that period
_NO_CORNER = 1e6  # s


class Ground(NamedTuple):
    """All that any code asks of some places; NaN where it is not known."""

    ss: Array  # g on rock, without the importance factor
    s1: Array
    intensity: Array
    sa_short: Array  # g, by the continuous coefficients, with the run's factors
    sa_1s: Array
    rigidity: Array
    vs30: Array
    shallow: Array  # 1 where it is the code's soft soil on shallow rock, and 0 where it is not

    def take(self, places: Array) -> Ground:
        return Ground(*(values[places] for values in self))

    def under(self, ss: Array, s1: Array) -> Ground:
        """The same soil, amplifying as much, under another hazard. It stays as it is where that is not known."""
        short, long = np.nan_to_num(ss / self.ss, nan=1), np.nan_to_num(s1 / self.s1, nan=1)
        scaled = {"ss": self.ss * short, "sa_short": self.sa_short * short, "s1": self.s1 * long}
        return self._replace(intensity=self.intensity + np.log2(short), sa_1s=self.sa_1s * long, **scaled)


class Worded(Text):
    """Words from a code's file, which may give them in each language."""

    def __init__(self, words: str | Mapping[str, str]) -> None:
        super().__init__("")
        self._words = {"en": words} if isinstance(words, str) else words

    def __str__(self) -> str:
        return self._words.get(voice().lang) or next(iter(self._words.values()))


@dataclass(frozen=True)
class Code:
    """With what a run adds to it."""

    name: str  # a built-in one's, or that of the user's file
    tables: Tables
    text: str = ""  # its file, as written
    importance: float = 1.0
    two_thirds: bool = False
    least_class: str | None = None  # no ground counts as better than this

    @property
    def title(self) -> Text:
        """With the name of the user's own file, which may be an altered copy."""
        title = Worded(self.tables["title"])
        return title if is_built_in(self.name) else Text("{title} ({file})", title=title, file=self.name)

    @property
    def class_title(self) -> Text:
        return Worded(self.tables["class_title"])

    @property
    def classes(self) -> list[str]:
        return self.tables["classes"]

    @property
    def rule(self) -> str:
        """The table that gives the PGA."""
        return next(name for name in RULES if name in self.tables)

    @property
    def by_intensity(self) -> bool:
        return self.rule == "by_intensity"

    @property
    def shows_intensity(self) -> bool:
        return self.tables["shows_intensity"]

    @property
    def vertical_ratio(self) -> float:
        return self.tables["vertical"]["ratio"]

    @property
    def accelerations(self) -> dict[int, float]:
        """The PGA of each intensity for which the code sets one, rising."""
        listed = self.tables["by_intensity"]["pga"] if self.by_intensity else {}
        return dict(sorted((int(points), pga) for points, pga in listed.items()))

    @cached_property
    def form(self) -> Form:
        spectrum = self.tables["spectrum"]
        return Form(self.classes, spectrum["plateau"], spectrum.get("decay", 1.0), spectrum.get("floor", 0.0))

    def with_long_period(self, period: float) -> Code:
        """With another start of the 1/T² tail, if this is not the usual one and the code's classes do not set it."""
        if period == USUAL_LONG_PERIOD or self.rule in WITH_OWN_CORNERS:
            return self
        return replace(self, tables={**self.tables, "spectrum": {**self.tables["spectrum"], "td": period}})

    def is_shallow(self, depth: Array, soil_vs: Array) -> Array:
        """Whether soil of this depth and mean Vs, lying on the code's rock, is of its class for shallow soil."""
        table = self.tables["shallow"]
        (least, greatest), depth = table["depth"], np.round(depth, 6)
        return (depth >= least) & (depth <= greatest) & (np.round(soil_vs, 3) <= table["soil_vs"])

    def shallow_in(self, profile: Profile) -> float:
        """As `Ground.shallow`."""
        if "shallow" not in self.tables:
            return 0.0
        return float(self.is_shallow(*soil_over(profile, self.tables["shallow"]["rock_vs"]))) if profile else math.nan

    def rank_by(self, measure: str, values: Array) -> Array:
        table, names = self.tables[measure], bounded_classes(self.tables)
        values = np.round(values, 3)  # a log of 360 m/s throughout must not average a hair over it
        rank = np.where(np.isnan(values), np.nan, self.classes.index(names[-1]))
        for name in reversed(names[:-1]):
            meets = values > table["over"][name] if name in table.get("over", {}) else values >= table["from"][name]
            rank[meets] = self.classes.index(name)
        return rank

    @property
    def soft_classes(self) -> list[str]:
        """Those of ground that may itself fail in an earthquake."""
        soft = {"rigidity": floats([349, 1]), "vs30": floats([179, 1])}
        ranks = {int(rank) for name in soft if name in self.tables for rank in self.rank_by(name, soft[name])}
        return [self.classes[rank] for rank in sorted(ranks)]

    def ranks(self, ground: Ground) -> Array:
        """Each place's site class, by its number in `classes`."""
        measures = [name for name in ("rigidity", "vs30") if name in self.tables]
        rank = np.fmax.reduce([self.rank_by(name, getattr(ground, name)) for name in measures])
        if "shallow" in self.tables:
            rank[ground.shallow > 0] = self.classes.index(self.tables["shallow"]["class"])
        return np.fmax(rank, self.classes.index(self.least_class)) if self.least_class else rank

    def _by_class(self, table: str, key: str, default: float = math.nan) -> Array:
        return floats(for_each_class(self.tables[table].get(key, default), self.classes))

    def pga_at(self, intensity: Array) -> Array:
        """Between and beyond the code's own accelerations, before the importance factor."""
        points, listed = list(self.accelerations), np.log2(list(self.accelerations.values()))
        return np.exp2(np.interp(intensity, points, listed) + (intensity - np.clip(intensity, points[0], points[-1])))

    def _pga_by_intensity(self, intensity: Array) -> Array:
        of_class, unrounded = self.pga_at(whole_points(intensity)).round(12), self.pga_at(intensity)
        ways = {"class": of_class, "unrounded": unrounded, "greater": np.maximum(of_class, unrounded)}
        return ways[self.tables["by_intensity"]["take"]]

    def _amplified(self, name: str, coefficient: str, hazard: Array, rank: Array) -> Array:
        levels, amplified = self.tables["by_coefficients"][name], np.full(len(rank), np.nan)
        for number, row in enumerate(self._by_class("by_coefficients", coefficient)):
            own = hazard[rank == number]
            amplified[rank == number] = own * np.interp(own, levels, row)
        return amplified * self.importance * (2 / 3 if self.two_thirds else 1.0)

    def loads(self, ground: Ground) -> Loads:
        """Each place's own."""
        own = self._loads(ground)
        if not (self.least_class and (shallow := np.flatnonzero(ground.shallow > 0)).size):
            return own
        # The class for shallow soil is no worse than the others at every period, so the one that is named counts too.
        named = self._loads(ground.take(shallow)._replace(shallow=np.zeros(len(shallow))))
        return envelopes(self.form, [own.curves, named.curves_of(np.arange(len(shallow)), shallow)], len(own))

    def _loads(self, ground: Ground) -> Loads:
        rank, form = self.ranks(ground), self.form
        # Soil that is not known takes the worst class's spectrum, if the PGA does not need its class.
        row = np.nan_to_num(rank, nan=len(self.classes) - 1).astype(np.intp)
        if self.rule in WITH_OWN_CORNERS:
            if self.by_intensity:
                pga = self._pga_by_intensity(ground.intensity) * self.importance
            else:
                soil_factor = np.where(np.isnan(rank), np.nan, self._by_class("by_soil_factor", "s")[row])
                pga = PGA_OVER_PLATEAU * ground.ss * soil_factor * self.importance
            tb, tc, shapes = self._by_class("spectrum", "tb")[row], self._by_class("spectrum", "tc")[row], row
        else:
            sa_short, sa_1s = ground.sa_short, ground.sa_1s
            if self.rule == "by_coefficients":
                sa_short, sa_1s = (
                    self._amplified("ss", "fa", ground.ss, rank),
                    self._amplified("s1", "fv", ground.s1, rank),
                )
            pga, tc = sa_short / form.plateau, sa_1s / sa_short
            tb, steps = _RAMP_SHARE * tc, np.nan_to_num(np.log(tc) / _SHAPE_STEP) + SHAPES / 2
            shapes = steps.clip(0, SHAPES - 1).astype(np.intp)
        tail, td = form.plateau * pga * tc**form.decay, self._by_class("spectrum", "td", _NO_CORNER)[row]
        rows = np.array([pga, ground.intensity, rank, -ground.vs30, (form.plateau - 1) * pga / tb, tail, tail * td])
        known = np.flatnonzero(tail > 0)
        return Loads.of(form, Curves(known, shapes[known], rows.take(known, axis=1)), len(rank))
