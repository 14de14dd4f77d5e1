"""The whole site under its own hazard: what is kept of each borehole, and the summary that reports are given."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.sources import Sources
from ...language import Text
from ...options.declared import Options
from ...options.flags.motion import UNRELIABLE
from ...options.groups.motion import SOLVER_TITLES
from ...seismic.hazard import rock_spectrum
from ...soil import profile
from ..boreholes import Borehole
from ..effects import Reductions
from ..hazard import Hazard
from . import spectra
from .shaking import Outcome, Shaken, Shaking
from .spectra import SPECTRUM_PERIODS, Spectra


class BoreholeResponse(NamedTuple):
    borehole: Borehole
    outcomes: list[Outcome]  # by record
    spectra: Spectra

    @property
    def pga(self) -> float:
        return max(outcome.pga_surface for outcome in self.outcomes)

    @property
    def flags(self) -> list[str]:
        """Those of the analysis, under any record."""
        return list(dict.fromkeys(flag for outcome in self.outcomes for flag in outcome.flags))

    @property
    def unreliable(self) -> bool:
        return not UNRELIABLE.isdisjoint(self.flags)


class SiteResponse(NamedTuple):
    """All that a report may show of the site's response."""

    solver: Text
    records: list[str]  # by name, the synthetic ones first
    synthetic: int  # how many of them were made
    synthetic_met: bool  # whether those meet every rule of acceptance; true if there are none
    realisations: int
    boreholes: int  # how many the spectra rest on
    unreliable: list[str]  # those among them whose analysis is flagged as unreliable
    governing_borehole: str  # with the greatest surface PGA
    periods: Array  # s; the first is 0, for the PGA
    spectra: Spectra


class Study:
    """`hazard` is by borehole. Without one the records go in as they are, or at `--scale-pga`."""

    def __init__(
        self,
        boreholes: Sequence[Borehole],
        hazard: Hazard | None,
        reductions: Reductions,
        options: Options,
        sources: Sources,
    ) -> None:
        self._boreholes, self._hazard, self._reductions, self._options = boreholes, hazard, reductions, options
        self.shaking = Shaking(boreholes, options, sources, scaled=bool(hazard or options.scale_pga))
        # The boreholes that can be solved, by their place in `boreholes`.
        self.solved = [
            index
            for index, borehole in enumerate(boreholes)
            if borehole.profile and (hazard is None or hazard.rock_pga[index] > 0)
        ]
        if not self.solved:
            raise InputError(Text("Site response needs a hazard at the logs, and no borehole with a log has one."))
        self.responses: list[BoreholeResponse] = []  # without their time series
        self.strongest: list[BoreholeResponse] = []  # with them, the most strongly shaken first

    def make_synthetic_records(self) -> None:
        if self._hazard:
            self.shaking.add_synthetic(self._hazard.ss[self.solved], self._hazard.s1[self.solved])
        else:
            self.shaking.add_synthetic(*rock_spectrum([self._options.scale_pga]))

    def _response(self, index: int, outcomes: list[Outcome]) -> BoreholeResponse:
        borehole, options = self._boreholes[index], self._options
        if self._hazard:
            ss, s1 = self._hazard.ss[index], self._hazard.s1[index]
        else:
            ss, s1 = rock_spectrum(options.scale_pga or np.mean([outcome.pga_input for outcome in outcomes]))
        rigidity = profile.rigidity(borehole.profile, options.depth)
        design = spectra.design_spectrum_of(rigidity, ss, s1, options, self._reductions)
        return BoreholeResponse(borehole, outcomes, spectra.of_borehole(outcomes, design, rigidity))

    def run(self, strongest: int, loops: bool, receive: Callable[[BoreholeResponse], None] = lambda _: None) -> None:
        """Each response goes to `receive` whole; only the `strongest` few keep their time series after that."""
        shaken = [
            Shaken(self._boreholes[i], float(self._hazard.rock_pga[i]) if self._hazard else self._options.scale_pga)
            for i in self.solved
        ]
        solved = self.shaking.outcomes(shaken, realisations=self._options.realisations, loops=loops)
        kept: list[tuple[float, int, BoreholeResponse]] = []
        for index, outcomes in zip(self.solved, solved):
            response = self._response(index, outcomes)
            receive(response)
            self.responses.append(response._replace(outcomes=[outcome.without_series() for outcome in outcomes]))
            heapq.heappush(kept, (response.pga, index, response))
            if len(kept) > strongest:
                heapq.heappop(kept)
        self.strongest = [response for _, _, response in sorted(kept, reverse=True)]

    @cached_property
    def counted(self) -> list[BoreholeResponse]:
        """Those in the site's spectra: a log that is left out of the maps is left out here too."""
        return [each for each in self.responses if "too_shallow" not in each.borehole.flags] or self.responses

    @cached_property
    def summary(self) -> SiteResponse:
        counted, made = self.counted, self.shaking.synthetic
        pooled = np.concatenate([spectra.mean_by_realisation(each.outcomes) for each in counted])
        return SiteResponse(
            solver=Text("linear") if self._options.linear else SOLVER_TITLES[self._options.solver],
            records=[record.motion.name for record in self.shaking.records],
            synthetic=len(made.records) if made else 0,
            synthetic_met=made.met if made else True,
            realisations=self._options.realisations,
            boreholes=len(counted),
            unreliable=[each.borehole.id for each in counted if each.unreliable],
            governing_borehole=max(counted, key=lambda each: each.pga).borehole.id,
            periods=SPECTRUM_PERIODS,
            spectra=spectra.of_site([each.spectra for each in counted], pooled),
        )
