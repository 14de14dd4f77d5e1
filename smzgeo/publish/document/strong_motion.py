"""The chapter on the soil's response to accelerograms."""

from __future__ import annotations

from ...language import Text, say
from ...sites.strong_motion.study import SiteResponse
from ..drawing import figure
from ..findings import Findings, motion
from ..motion import response_plots
from .pictures import WIDTH_INCHES, png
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
    word.heading(say("Response of the soil to accelerograms"))
    word.table(Text("Table {n} sets the computed spectra beside the adopted one."), motion.response_table(response))
    for sentence in motion.response_cautions(response):
        word.paragraph(sentence, bold=True)
    word.figure(
        Text("Figure {n} shows them."),
        say("Spectra at the surface and the dynamic coefficient β, 5 % damping"),
        _picture(response),
    )
