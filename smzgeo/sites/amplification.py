"""Spectral amplification in period bands. It depends on how hard the soil is shaken, so on the hazard too."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..feedback import Feedback
from ..geo.sources import Sources
from ..language import Plural, Text
from ..options.declared import OPTIONS, Options
from ..options.flags.motion import UNRELIABLE
from ..options.maps import AMPLIFICATIONS
from ..response.oscillator import BANDS, PERIODS, band_amplification
from .boreholes import Borehole
from .design.adoption import Adoption
from .hazard import Hazard
from .rating import Rating
from .strong_motion.shaking import Outcome, Shaken
from .strong_motion.spectra import SPECTRUM_PERIODS, Percentiles, percentiles
from .strong_motion.study import Study

_BAND_PERIODS = PERIODS[(np.min(BANDS) <= PERIODS) & (np.max(BANDS) >= PERIODS)]
_MOST_LEVELS = 6
_STAGE_START = 0.1  # of the run's progress
_WITH_ACCELEROGRAMS = 20  # boreholes; a town's worth would outweigh its maps


def hazard_levels(rock_pga: Array) -> Array:
    """The rock PGAs between which a map is interpolated: those of its few zones, or steps of at most twofold."""
    distinct = np.unique(rock_pga[np.isfinite(rock_pga)].round(6))
    if len(distinct) <= 4:
        return distinct
    steps = math.ceil(math.log2(distinct[-1] / distinct[0]))
    return np.geomspace(distinct[0], distinct[-1], min(steps + 1, _MOST_LEVELS))


def _by_band(periods: Array, surfaces: Sequence[Array], outcomes: Sequence[Outcome]) -> Array:
    """The geometric mean over the records, given a surface spectrum for each."""
    ratios = [
        [band_amplification(periods, surface, outcome.sa_input, band) for band in BANDS]
        for surface, outcome in zip(surfaces, outcomes)
    ]
    return np.exp(np.log(ratios).mean(axis=0))


class Amplification:
    """Tables have the shape (band, borehole), with NaN for a borehole that has no log."""

    def __init__(self, boreholes: Sequence[Borehole], rock_pga: Array, study: Study, options: Options) -> None:
        self.study, self._feedback = study, study.shaking.feedback
        self._boreholes, self._rock_pga, self._options = boreholes, rock_pga, options
        self._own = self._empty_table()  # each borehole under its own hazard

    def _empty_table(self) -> Array:
        return np.full((len(BANDS), len(self._boreholes)), np.nan)

    def at_boreholes(self, rating: Rating, adoption: Adoption, until: float) -> dict[str, Array]:
        """Columns for the borehole table, each borehole under its own hazard. Also gives them the analysis's flags.

        `until` is the fraction of the run's progress at which this work ends.
        """
        study, start = self.study, _STAGE_START
        if self._options.synthetic:
            start += (until - _STAGE_START) / 5
            self._feedback.stage(Text("Making accelerograms"), _STAGE_START, start)
            study.make_synthetic_records()
        self._feedback.stage(Text("Strong motion"), start, until)
        study.compare_with(rating, adoption)
        study.run(_WITH_ACCELEROGRAMS, loops=False)

        varied = {name: self._empty_table() for name in Percentiles._fields}
        for index, response in zip(study.solved, study.responses):
            outcomes, flags = response.outcomes, response.borehole.flags
            flags[:] = dict.fromkeys([*flags, *response.flags])
            self._own[:, index] = _by_band(SPECTRUM_PERIODS, [each.sa_surface for each in outcomes], outcomes)
            realisations = zip(*(each.sa_varied for each in outcomes))
            if spread := percentiles(np.array([_by_band(SPECTRUM_PERIODS, each, outcomes) for each in realisations])):
                for name, values in spread._asdict().items():
                    varied[name][:, index] = values
        columns = dict(zip(AMPLIFICATIONS, self._own))
        if self._options.realisations:
            for band, name in enumerate(AMPLIFICATIONS):
                columns.update({f"{name}_{statistic}": table[band] for statistic, table in varied.items()})
        return columns

    def at_level(self, rock_pga: float) -> Array:
        """Every log as it is, under this one hazard. Call `at_boreholes` first."""
        table, unreliable = self._empty_table(), 0
        waiting = dict.fromkeys(index for index, borehole in enumerate(self._boreholes) if borehole.profile)
        for index, response in zip(self.study.solved, self.study.responses):
            if abs(self._rock_pga[index] - rock_pga) < 1e-6:
                table[:, index] = self._own[:, index]
                unreliable += response.unreliable
                del waiting[index]
        shaken = [Shaken(self._boreholes[index], rock_pga) for index in waiting]
        for index, outcomes in zip(waiting, self.study.shaking.outcomes(shaken, _BAND_PERIODS)):
            table[:, index] = _by_band(np.append(0, _BAND_PERIODS), [each.sa_surface for each in outcomes], outcomes)
            unreliable += any(UNRELIABLE.intersection(outcome.flags) for outcome in outcomes)
        if unreliable:
            message = Plural(
                "Where the rock PGA is near {pga:.2g} g, the amplification maps are unreliable: at {n} borehole "
                "the strain passes the solver's limit or the iteration does not converge.",
                "Where the rock PGA is near {pga:.2g} g, the amplification maps are unreliable: at {n} boreholes "
                "the strain passes the solver's limit or the iteration does not converge.",
                n=unreliable,
            )
            self._feedback.caution(message.format(pga=rock_pga))
        return table


def _name_idle_options(options: Options, feedback: Feedback) -> None:
    for name in ("solver", "masing", "realisations", "curves"):
        if getattr(options, name) != OPTIONS[name].default:
            message = Text("{option} changed nothing: it needs {--motion} or {--synthetic}.")
            feedback.warn(message.format(option=OPTIONS[name].mention))


def amplification_for(
    boreholes: Sequence[Borehole], hazard: Hazard, options: Options, sources: Sources
) -> Amplification | None:
    """None if the run has no records. This only reads and checks; the work is in `at_boreholes`."""
    if not options.has_records:
        _name_idle_options(options, sources.feedback)
        return None
    return Amplification(boreholes, hazard.rock_pga, Study(boreholes, hazard, options, sources), options)
