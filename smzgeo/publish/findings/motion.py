"""The site's response to accelerograms."""

from __future__ import annotations

import numpy as np

from ...errors import listing
from ...language import Plural, say
from ...sites.strong_motion.study import SiteResponse
from .table import Table
from .words import number

_PERIODS = (0, 0.1, 0.2, 0.3, 0.5, 1, 2)  # s


def response_cautions(response: SiteResponse) -> list[str]:
    lines = []
    if not response.synthetic_met:
        lines.append(say("The synthetic records do not meet every rule of acceptance: see response/synthetic/fit.csv."))
    if response.unreliable:
        said = Plural(
            "The analysis is unreliable at {n} borehole, which these spectra include: {names}.",
            "The analysis is unreliable at {n} boreholes, which these spectra include: {names}.",
            n=len(response.unreliable),
            names=listing([name[:40] for name in response.unreliable]),
        )
        lines.append(str(said))
    return lines


def response_table(response: SiteResponse) -> Table:
    """The site's spectra at a few periods."""
    spectra = response.spectra
    columns = {
        say("Input, g"): spectra.sa_input,
        say("Mean, g"): spectra.sa_mean,
        say("Envelope, g"): spectra.sa_envelope,
        say("Design by Fa, g"): spectra.sa_design,
    }
    if spectra.varied:
        columns[say("Varied Vs, 84 %, g")] = spectra.varied.p84
    rows = [
        [number(period, 1), *(number(float(np.interp(period, response.periods, each)), 3) for each in columns.values())]
        for period in _PERIODS
    ]
    notes = [
        say(
            "Solver: {solver}. Boreholes: {boreholes}. Records: {records}. Borehole {name} has the greatest "
            "acceleration at the surface.",
            solver=response.solver,
            boreholes=response.boreholes,
            records=listing([name[:60] for name in response.records]),
            name=response.governing_borehole[:40],
        ),
        say("Spectra are for 5 % damping, without the importance factor. Period 0 is the peak acceleration."),
    ]
    if response.synthetic:
        notes.append(str(Plural("{n} record is synthetic.", "{n} records are synthetic.", n=response.synthetic)))
    if count := response.realisations:
        notes.append(str(Plural("Vs was varied in {n} realisation.", "Vs was varied in {n} realisations.", n=count)))
    return Table.of_rows(say("Response to accelerograms"), [say("Period, s"), *columns], rows, notes, text_columns=())
