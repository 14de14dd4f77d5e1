"""The whole site under its own hazard: what is kept of each borehole, and the summary that reports are given."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError, listing
from ...geo.sources import Sources
from ...language import Plural, Text
from ...options.declared import Options
from ...options.flags.motion import UNRELIABLE
from ...response.synthesis.target import LONGEST_PERIOD
from ...seismic.hazard import rock_spectrum
from ...seismic.spectra import design_spectrum, sp14_spectrum
from ..boreholes import Borehole
from ..design.adoption import Adoption
from ..hazard import Hazard
from ..rating import Rating
from . import method, spectra
from .shaking import Outcome, Shaken, Shaking
from .spectra import SPECTRUM_PERIODS, Spectra


class BoreholeResponse(NamedTuple):
    borehole: Borehole
    outcomes: list[Outcome]  # by record
    spectra: Spectra
    input_depth: float  # m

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

    method: list[Text]  # sentences on the solver, curves and records
    records: int
    synthetic_met: bool  # whether the synthetic ones meet every rule of acceptance; true if there are none
    realisations: int
    boreholes: int  # how many the spectra rest on
    unreliable: list[str]  # those among them whose analysis is flagged as unreliable
    biased_low: list[str]  # and those strained to where the solver is known to be too low
    governing_borehole: str  # with the greatest surface PGA
    periods: Array  # s; the first is 0, for the PGA
    spectra: Spectra


class Study:
    """`hazard` is by borehole. Without one the records go in as they are, or at `--scale-pga`."""

    def __init__(
        self, boreholes: Sequence[Borehole], hazard: Hazard | None, options: Options, sources: Sources
    ) -> None:
        self._boreholes, self._hazard, self._options = boreholes, hazard, options
        self._designs: dict[int, spectra.Design] = {}
        self._left_out: set[str] = set()
        self._scales: dict[str, float] = {}  # by id: what the adopted spectrum carries, and the records do not
        self._is_scaled = bool(hazard or options.scale_pga)
        self.shaking = Shaking(boreholes, options, sources, self._is_scaled)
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

    @property
    def rock_pga(self) -> float:
        """That of the records, which stands for the hazard where none is given."""
        return self._options.scale_pga or float(np.mean([record.motion.pga for record in self.shaking.records]))

    def compare_with(self, rating: Rating, adoption: Adoption) -> None:
        """Take the design spectra from this rating of the boreholes. Call it before `run`."""
        hazard, values, options = rating.hazard, rating.values, self._options
        is_adopted = bool(self._hazard or options.scale_pga or options.code) and not options.records_are_within
        self._left_out = {each.id for each, counts in zip(self._boreholes, rating.counted) if not counts}
        scales = options.importance * adoption.raised_by(hazard.ss)
        self._scales = {each.id: scale for each, scale in zip(self._boreholes, scales.tolist())}
        for index in self.solved:
            load = rating.loads[index] if adoption.site is None else adoption.site[0]
            sa_short, sa_1s = hazard.ss[index] * values["fa"][index], hazard.s1[index] * values["fv"][index]
            self._designs[index] = spectra.Design(
                load.spectrum(SPECTRUM_PERIODS) if is_adopted else None,
                design_spectrum(SPECTRUM_PERIODS, sa_short, sa_1s),
                sp14_spectrum(SPECTRUM_PERIODS, 1.0, values["rigidity"][index]),
            )

    def run(self, strongest: int, loops: bool, receive: Callable[[BoreholeResponse], None] = lambda _: None) -> None:
        """Each response goes to `receive` whole; only the `strongest` few keep their time series after that."""
        shaken = [
            Shaken(self._boreholes[i], float(self._hazard.rock_pga[i]) if self._hazard else self._options.scale_pga)
            for i in self.solved
        ]
        solved = self.shaking.outcomes(shaken, realisations=self._options.realisations, loops=loops)
        kept: list[tuple[float, int, BoreholeResponse]] = []
        for index, outcomes in zip(self.solved, solved):
            borehole = self._boreholes[index]
            own = spectra.of_borehole(outcomes, self._designs[index], method.recorded_band(self._options))
            response = BoreholeResponse(borehole, outcomes, own, self.shaking.column(borehole).depth)
            receive(response)
            self.responses.append(response._replace(outcomes=[outcome.without_series() for outcome in outcomes]))
            heapq.heappush(kept, (response.pga, index, response))
            if len(kept) > strongest:
                heapq.heappop(kept)
        self.strongest = [response for _, _, response in sorted(kept, reverse=True)]

    @cached_property
    def counted(self) -> list[BoreholeResponse]:
        """Those in the site's spectra: a log that is left out of the maps is left out here too."""
        return [each for each in self.responses if each.borehole.id not in self._left_out] or self.responses

    def remarks(self) -> list[Text]:
        """If the mean response of a borehole passes the spectrum that is adopted there."""
        judged = SPECTRUM_PERIODS <= LONGEST_PERIOD  # records are not held to a spectrum beyond
        curves = {
            each.borehole.id: (self._scales[each.borehole.id] * each.spectra.sa_mean[judged], adopted[judged])
            for each in self.counted
            if (adopted := each.spectra.sa_adopted) is not None
        }
        excess = {name: float(np.max(computed - adopted)) for name, (computed, adopted) in curves.items()}
        passing = sorted((name for name in excess if excess[name] > 0), key=lambda name: -excess[name])
        if not passing:
            return []
        computed, adopted = curves[passing[0]]
        worst = np.argmax(computed - adopted)
        text = Plural(
            "The computed site response passes the adopted spectrum at {n} borehole of {total}: {names}. At {name} "
            "its mean is {ratio:.2f} times the adopted one at {period:.2g} s. The adopted load was not raised for it.",
            "The computed site response passes the adopted spectrum at {n} boreholes of {total}: {names}. At {name} "
            "its mean is {ratio:.2f} times the adopted one at {period:.2g} s. The adopted load was not raised for it.",
            n=len(passing),
            total=len(curves),
            names=listing(passing),
        )
        said = [text.format(name=passing[0], ratio=computed[worst] / adopted[worst], period=SPECTRUM_PERIODS[worst])]
        if (scale := self._scales[passing[0]]) != 1:
            scaled = Text("That response was first multiplied by {scale:.2f}, for the adopted importance and hazard.")
            said.append(scaled.format(scale=scale))
        return said

    def method_of(self, responses: Sequence[BoreholeResponse]) -> list[Text]:
        shaking = self.shaking
        columns = [shaking.column(each.borehole) for each in responses]
        given = [record.motion.name for record in shaking.records[self._options.synthetic :]]
        return method.described(self._options, columns, given, self._is_scaled, shaking.analysis.corrected)

    @cached_property
    def summary(self) -> SiteResponse:
        counted, made = self.counted, self.shaking.synthetic
        pooled = np.concatenate([spectra.mean_by_realisation(each.outcomes) for each in counted])
        return SiteResponse(
            method=self.method_of(counted),
            records=len(self.shaking.records),
            synthetic_met=made.met if made else True,
            realisations=self._options.realisations,
            boreholes=len(counted),
            unreliable=[each.borehole.id for each in counted if each.unreliable],
            biased_low=[each.borehole.id for each in counted if "strain_biases_low" in each.flags],
            governing_borehole=max(counted, key=lambda each: each.pga).borehole.id,
            periods=SPECTRUM_PERIODS,
            spectra=spectra.of_site([each.spectra for each in counted], pooled),
        )
