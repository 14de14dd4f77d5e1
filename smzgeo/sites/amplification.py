"""Spectral amplification in period bands. It depends on how hard the soil is shaken, so on the hazard too."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from ..options.flags.motion import UNRELIABLE
from ..response.oscillator import BANDS, PERIODS, band_amplification
from .boreholes import Borehole
from .strong_motion import Shaking

_PERIODS = PERIODS[(BANDS[0][0] <= PERIODS) & (BANDS[-1][1] >= PERIODS)]
_MOST_LEVELS = 6


def hazard_levels(rock_pga: Array) -> Array:
    """The rock PGAs between which a map is interpolated: those of its few zones, or steps of at most twofold."""
    distinct = np.unique(rock_pga[np.isfinite(rock_pga)].round(6))
    if len(distinct) <= 4:
        return distinct
    steps = math.ceil(math.log2(distinct[-1] / distinct[0]))
    return np.geomspace(distinct[0], distinct[-1], min(steps + 1, _MOST_LEVELS))


class Amplification:
    """Tables of shape (band, borehole): geometric means over the records, NaN for a borehole with no log."""

    def __init__(self, boreholes: Sequence[Borehole], options: Options, sources: Sources) -> None:
        self._boreholes = boreholes
        self._shaking = Shaking(boreholes, options, sources, True, _PERIODS)
        self._known: dict[tuple[int, float], tuple[Array, list[str]]] = {}

    def _under(self, rock_pga: Array) -> tuple[Array, dict[int, list[str]]]:
        cases = [(i, round(float(pga), 6)) for i, pga in enumerate(rock_pga) if self._boreholes[i].profile and pga > 0]
        new = [case for case in cases if case not in self._known]
        for case, outcomes in zip(new, self._shaking.outcomes([(self._boreholes[i], pga) for i, pga in new])):
            ratios = [
                [band_amplification(_PERIODS, o.sa_surface, o.sa_input, band) for o in outcomes] for band in BANDS
            ]
            self._known[case] = np.exp(np.log(ratios).mean(axis=1)), [flag for o in outcomes for flag in o.flags]
        table = np.full((len(BANDS), len(rock_pga)), np.nan)
        for case in cases:
            table[:, case[0]] = self._known[case][0]
        return table, {case[0]: self._known[case][1] for case in cases}

    def at_own_hazard(self, rock_pga: Array) -> Array:
        """Also puts the analysis's flags on the boreholes."""
        table, flags = self._under(rock_pga)
        for index, found in flags.items():
            carried = self._boreholes[index].flags
            carried[:] = dict.fromkeys([*carried, *found])
        return table

    def at_level(self, rock_pga: float) -> Array:
        table, flags = self._under(np.full(len(self._boreholes), rock_pga))
        if unreliable := sum(bool(UNRELIABLE.intersection(found)) for found in flags.values()):
            self._shaking.feedback.warn(
                Text(
                    "Where the rock PGA is near {pga:.2g} g, the amplification maps are unreliable: at "
                    "{count} boreholes "
                    "the strain passes 1 % or the iteration does not converge."
                ).format(pga=rock_pga, count=unreliable)
            )
        return table
