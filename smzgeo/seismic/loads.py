"""The design load: a class, a site class, a PGA and a spectrum. Several places take the envelope of theirs.

A spectrum is held as the few curves whose envelope it is, since the softest ground need not govern at every period.
Each curve is the least of a ramp, a plateau and two tails, so curves of one shape are joined by their greatest terms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, ranges
from .hazard import whole_points

# The rows of a curve. Each is the worse for being greater, so Vs30 is held with a minus sign.
PGA, INTENSITY, RANK, SOFTNESS, SLOPE, TAIL, LONG_TAIL = range(7)
SHAPES = 2048  # a curve's shape is numbered under this
_LONGEST_PERIOD = 10.0  # s
_TABULATED = np.concatenate([np.arange(0, 1, 0.01), np.arange(1, 4, 0.05), np.arange(4, 10.1, 0.25)]).round(2)


class Form(NamedTuple):
    """What all the loads of one code share."""

    classes: Sequence[str]  # by rank, the best ground first
    plateau: float  # over the PGA
    decay: float  # the power of the period with which the tail falls
    floor: float  # over the PGA

    def names(self, rank: Array) -> list[str | None]:
        return np.array([*self.classes, None], object)[np.nan_to_num(rank, nan=-1).astype(int)].tolist()

    def sa(self, curves: Array, period: Array) -> Array:
        """In g, as (curve, period)."""
        pga, slope, tail, long_tail = curves[[PGA, SLOPE, TAIL, LONG_TAIL], :, None]
        positive = np.maximum(period, 1e-12)
        falling = np.minimum(tail, long_tail / positive) / positive**self.decay
        return np.minimum(np.minimum(pga + slope * period, self.plateau * pga), np.maximum(falling, self.floor * pga))

    def corners(self, curves: Array) -> Array:
        """As (curve, corner): periods from 0 to 10 s, among which are all those where the curve turns."""
        pga, slope, tail, long_tail = curves[[PGA, SLOPE, TAIL, LONG_TAIL]]
        turns = [0 * pga, (self.plateau - 1) * pga / slope, long_tail / tail, 0 * pga + _LONGEST_PERIOD]
        for level in filter(None, (self.plateau, self.floor)):
            meets = (tail / (level * pga)) ** (1 / self.decay), (long_tail / (level * pga)) ** (1 / (self.decay + 1))
            turns.append(np.minimum(*meets))
        return np.sort(np.minimum(turns, _LONGEST_PERIOD), axis=0).T


class Curves(NamedTuple):
    owners: Array  # the place that each belongs to
    shapes: Array  # equal for curves that turn at the same periods, or within a hundredth of them
    rows: Array  # (row, curve)

    def joined(self) -> Curves:
        """In the order of their owners, with one curve of each shape for each."""
        keys = self.owners * SHAPES + self.shapes
        order = np.argsort(keys, kind="stable")
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        return Curves(self.owners[order[firsts]], self.shapes[order[firsts]], _greatest(self.rows, order, firsts))


def _greatest(rows: Array, order: Array, firsts: Array) -> Array:
    """Over each run of these columns. Where most runs are of one column, only the others are reduced."""
    counts = np.diff(firsts, append=len(order))
    greatest, several = rows.take(order[firsts], axis=1), np.flatnonzero(counts > 1)
    if len(several):
        members, starts = order[ranges(firsts[several], counts[several])], np.cumsum(counts[several]) - counts[several]
        greatest[:, several] = np.fmax.reduceat(rows.take(members, axis=1), starts, axis=1)
    return greatest


class Load(NamedTuple):
    """That of one place."""

    intensity: float  # MSK-64 points, unrounded
    site_class: str | None  # none where the soil is not known
    vs30: float  # m/s, the least
    pga: float  # g
    form: Form
    curves: Array

    @property
    def intensity_class(self) -> int | None:
        return int(whole_points(self.intensity)) if np.isfinite(self.intensity) else None

    def spectrum(self, period: ArrayLike) -> Array:
        """Spectral acceleration in g, at 5 % damping. At period 0 it is the PGA."""
        sa = np.fmax.reduce(self.form.sa(self.curves, np.ravel(period)), initial=np.nan)
        return sa.reshape(np.shape(period))

    @property
    def corners(self) -> Array:
        """The periods at which the spectrum turns."""
        own = self.form.corners(self.curves)
        on_top = self.form.sa(self.curves, own) >= self.spectrum(own) * (1 - 1e-9)
        return np.unique(own[on_top].round(6))


def tabulated_periods(*loads: Load) -> Array:
    """From 0 to 10 s, closely enough for straight lines between them, and with each spectrum's corners."""
    return np.unique(np.concatenate([_TABULATED, *(load.corners for load in loads)]))


class Loads:
    """Those of many places. A place with none has NaN for each of its values."""

    def __init__(self, form: Form, curves: Curves, starts: Array, counts: Array, worst: Array) -> None:
        self.form, self.curves, self.starts, self.counts, self._worst = form, curves, starts, counts, worst
        self.pga, self.intensity, self.rank = worst[PGA], worst[INTENSITY], worst[RANK]

    @classmethod
    def of(cls, form: Form, curves: Curves, places: int) -> Loads:
        """From curves in the order of their owners."""
        counts = np.bincount(curves.owners, minlength=places)
        starts, worst = np.cumsum(counts) - counts, curves.rows[: SOFTNESS + 1]
        if (counts != 1).any():
            of_some = _greatest(worst, np.arange(len(curves.owners)), starts[counts > 0])
            worst = np.full((len(worst), places), np.nan, worst.dtype)
            worst[:, counts > 0] = of_some
        return cls(form, curves, starts, counts, worst)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, place: int) -> Load:
        pga, intensity, rank, softness = self._worst[:, place].tolist()
        own = self.curves.rows[:, self.starts[place] : self.starts[place] + self.counts[place]]
        return Load(intensity, self.form.classes[int(rank)] if rank >= 0 else None, -softness, pga, self.form, own)

    @property
    def intensity_class(self) -> Array:
        return whole_points(self.intensity)

    @property
    def vs30(self) -> Array:
        return -self._worst[SOFTNESS]

    def fields(self) -> dict[str, Any]:
        """The three columns that every table of places has."""
        points = self.intensity_class
        return {
            "intensity_class": np.ma.masked_array(np.nan_to_num(points).astype(np.int32), np.isnan(points)),
            "site_class": self.form.names(self.rank),
            "pga_adopted": self.pga,
        }

    def everywhere(self, holds: Array) -> Loads:
        """Its one load, at each of these places where it holds. They share its curves."""
        worst = np.where(holds, self._worst, np.nan)
        return Loads(self.form, self.curves, np.zeros(len(holds), np.intp), holds * self.counts[0], worst)

    def curves_of(self, places: Array, owners: Array) -> Curves:
        """These places' curves, each handed to a new owner."""
        counts = self.counts[places]
        taken = ranges(self.starts[places], counts)
        return Curves(np.repeat(owners, counts), self.curves.shapes[taken], self.curves.rows.take(taken, axis=1))

    def by_group(self, groups: Array, count: int) -> Loads:
        """The envelope of each group of its places. A place of group −1 is left out."""
        places = np.flatnonzero(groups >= 0)
        return envelopes(self.form, [self.curves_of(places, groups[places])], count)


def together(parts: Sequence[Curves]) -> Curves:
    none = Curves(np.empty(0, np.intp), np.empty(0, np.intp), np.empty((LONG_TAIL + 1, 0), np.float32))
    return Curves(*(np.concatenate(each, axis=-1) for each in zip(none, *parts)))


def envelopes(form: Form, parts: Sequence[Curves], places: int) -> Loads:
    return Loads.of(form, together(parts).joined(), places)
