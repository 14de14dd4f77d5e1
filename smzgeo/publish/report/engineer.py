"""The report's second half: what an engineer needs in order to check the map."""

from __future__ import annotations

from ...language import say
from ..findings import Findings, comparisons, design, evidence, motion, places, provenance
from ..findings.formulas import all_formulas, reduction_table
from ..findings.trust import interpolation
from . import charts
from .markup import Html, bullets, finding, joined, paragraphs, tag

_MOST_BOREHOLES = 2000
_SOIL_COLUMNS = ("x", "y", "depth", "water_depth", "vs30", "rigidity", "f0", "f0_measured", "rock_depth", "b")


def _pair(*parts: Html) -> Html:
    """Side by side, where the page is wide enough."""
    return tag("div", *(tag("div", part) for part in parts if part), class_="pair")


def ground(findings: Findings) -> Html:
    """What the run learnt beside its logs, if anything."""
    parts = joined(
        *(finding(each(findings)) for each in (evidence.units, evidence.added, evidence.outliers)),
        _pair(finding(evidence.frequencies(findings), "long"), charts.frequencies(findings)),
        finding(evidence.rock_depth(findings), "narrow"),
        finding(evidence.suggestions(findings)),
    )
    has_any = evidence.evidence_tables(findings)
    return tag("section", tag("h2", say("The ground and the evidence")), parts) if has_any else Html()


def _load(findings: Findings) -> Html | None:
    if not findings.has_load:
        return None
    spectra = None if findings.single_site else finding(design.spectrum_table(findings, design.PRINTED_PERIODS))
    return joined(
        spectra,
        _pair(finding(design.code_table(findings)), finding(design.sources_table(findings, say("no")))),
        bullets([*design.rules(findings), provenance.water(findings), provenance.not_certified(findings)]),
    )


def _comparisons(findings: Findings) -> Html:
    parts = []
    if routes := comparisons.accelerations(findings):
        parts.append(finding(routes, "narrow"))
    if methods := comparisons.methods(findings):
        parts += [
            _pair(finding(methods), charts.methods(findings)),
            finding(comparisons.disagreements(findings), "long"),
        ]
    return joined(*parts)


def _response(findings: Findings) -> Html | None:
    if not (response := findings.run.site_response):
        return None
    words = joined(finding(motion.response_table(response)), paragraphs(motion.response_cautions(response), "alarm"))
    return _pair(words, charts.response_spectra(response))


def _boreholes(findings: Findings) -> Html:
    names = list(places.load_names(findings))
    if findings.has_intensity:
        increments = [method.column for method in findings.run.methods]
        names += ["intensity", "intensity_with_water", "osr_intensity", *increments, "fa", "fv"]
    names += _SOIL_COLUMNS
    found = places.worst_boreholes(findings, [*names, "flags"], _MOST_BOREHOLES)
    notes = [*found.notes, say("boreholes.csv has every row and column.")]
    return finding(found._replace(notes=notes), "long wide", _MOST_BOREHOLES)


def engineer(findings: Findings) -> Html:
    plots = _pair(charts.variogram(findings), charts.validation(findings)) if findings.run.leading.validation else None
    formulas = list(map(str, all_formulas(findings)))
    return tag(
        "section",
        tag("h2", say("For the engineer")),
        _load(findings),
        _comparisons(findings),
        _response(findings),
        finding(interpolation(findings)),
        plots,
        tag("div", _boreholes(findings), class_="landscape"),
        finding(provenance.flags(findings)),
        bullets(provenance.warnings(findings)),
        finding(provenance.inputs(findings)),
        joined(tag("h3", say("Formulas")), bullets(formulas)) if formulas else None,
        finding(reduction_table(findings)),
    )
