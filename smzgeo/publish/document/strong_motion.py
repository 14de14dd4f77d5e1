"""The chapter on the soil's response to accelerograms."""

from __future__ import annotations

from ...errors import listing
from ...language import say
from ...sites.strong_motion.study import SiteResponse
from ..drawing import figure
from ..findings import Findings
from ..findings.words import number
from ..motion import response_plots
from .pictures import WIDTH_INCHES, png
from .spectra import Curve, as_table
from .word import Word


def _picture(response: SiteResponse) -> bytes:
    with figure(1.4 * WIDTH_INCHES, 4.6) as drawn:
        spectra, beta = drawn.subplots(1, 2)
        response_plots.draw_spectra(spectra, response.spectra)
        response_plots.draw_beta(beta, response.spectra)
        return png(drawn)


def site_response(word: Word, findings: Findings) -> None:
    response = findings.run.site_response
    if response is None:
        return
    spectra = response.spectra
    word.heading(say("Response of the soil to accelerograms"))
    word.paragraph(
        say(
            "Each log was shaken by each record at its own rock hazard. Solver: {solver}. Logs: {count}. Records: "
            "{records}. At the surface the mean PGA is {mean} g, and the greatest {greatest} g, at borehole {name}. "
            "These values do not include the importance factor, and serve as a check on those adopted.",
            solver=response.solver,
            count=response.boreholes,
            records=listing([name[:60] for name in response.records]),
            mean=number(spectra.sa_mean[0], 3),
            greatest=number(spectra.sa_envelope[0], 3),
            name=response.governing_borehole[:40],
        )
    )
    if not response.synthetic_met:
        word.paragraph(say("The synthetic records do not meet every rule of acceptance."), bold=True)
    if response.unreliable:
        names = listing([name[:40] for name in response.unreliable])
        word.paragraph(say("The analysis is unreliable at these boreholes: {names}.", names=names), bold=True)
    word.figure(say("Spectra at the surface and the dynamic coefficient β, 5 % damping"), _picture(response))
    curves = {say("On rock"): spectra.sa_input, say("Mean"): spectra.sa_mean, say("Envelope"): spectra.sa_envelope}
    if varied := spectra.varied:
        curves.update({say("Varied Vs, 16 %"): varied.p16, say("Varied Vs, 84 %"): varied.p84})
    table = as_table(say("Response spectra"), [Curve(title, response.periods, sa) for title, sa in curves.items()])
    word.table(table._replace(notes=[say("The folder “response” holds every spectrum, and surface accelerograms.")]))
