"""The site's response to accelerograms."""

from __future__ import annotations

import numpy as np

from ...errors import listing
from ...language import Plural, say
from ...options.columns import COLUMNS
from ...sites.strong_motion.study import SiteResponse
from .design import PRINTED_PERIODS, period_column
from .table import Column, Table


def response_cautions(response: SiteResponse) -> list[str]:
    lines = []
    if not response.synthetic_met:
        lines.append(say("The synthetic records do not meet every rule of acceptance."))
    if response.unreliable:
        said = Plural(
            "The analysis is unreliable at {n} borehole, which these spectra include: {names}.",
            "The analysis is unreliable at {n} boreholes, which these spectra include: {names}.",
            n=len(response.unreliable),
            names=listing([name[:40] for name in response.unreliable]),
        )
        lines.append(str(said))
    if response.biased_low:
        said = Plural(
            "At {n} borehole strain passes 0.1 %, where recorded peak accelerations are about 2.5 times what this "
            "solver gives: {names}.",
            "At {n} boreholes strain passes 0.1 %, where recorded peak accelerations are about 2.5 times what this "
            "solver gives: {names}.",
            n=len(response.biased_low),
            names=listing([name[:40] for name in response.biased_low]),
        )
        lines.append(str(said))
    return lines


def response_table(response: SiteResponse) -> Table:
    """The site's spectra at a few periods, beside the adopted one."""
    spectra = response.spectra
    curves = {
        say("Adopted, g"): spectra.sa_adopted,
        say("Mean, g"): spectra.sa_mean,
        say("Envelope, g"): spectra.sa_envelope,
        say("Input, g"): spectra.sa_input,
    }
    if spectra.recorded is not None:
        curves.update(zip((COLUMNS[name].heading for name in ("sa_band_low", "sa_band_high")), spectra.recorded))
    if varied := spectra.varied:
        curves.update({say("Varied Vs, 16 %, g"): varied.p16, say("Varied Vs, 84 %, g"): varied.p84})
    columns = [period_column(PRINTED_PERIODS)]
    for heading, sa in curves.items():
        if sa is not None:
            columns.append(Column("", heading, np.interp(PRINTED_PERIODS, response.periods, sa), 3))
    notes = [
        " ".join(map(str, response.method)),
        say(
            "Boreholes: {boreholes}. Borehole {name} has the greatest acceleration at the surface.",
            boreholes=response.boreholes,
            name=response.governing_borehole[:40],
        ),
        say(
            "Each log was shaken at its own rock hazard, without the importance factor. The adopted spectrum is the "
            "envelope of the boreholes'. Damping is 5 %, and period 0 is the peak acceleration."
        ),
    ]
    if count := response.realisations:
        notes.append(str(Plural("Vs was varied in {n} realisation.", "Vs was varied in {n} realisations.", n=count)))
    return Table(say("Response to accelerograms"), columns, notes)
