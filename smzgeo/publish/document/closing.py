"""The last chapters: checks, limits, the conclusion and the sources."""

from __future__ import annotations

import numpy as np

from ...language import say
from ...seismic.hazard import intensity_to_acceleration
from ..findings import Findings, evidence, provenance, trust
from ..findings import about as known
from ..findings import conclusion as found
from ..findings.words import intensity_number, number, points_span, whole_points
from .opening import filled
from .word import Word, blank

_SP14_CLASSES = (7, 8, 9)  # the whole points to which that norm gives an acceleration
# Titles are cited in their own language.
_SOURCES = (
    "Алешин А. С. О грунтовых коэффициентах. 2018.",
    "Алешин А. С., Погребченко В. В., Никитин С. Н. Об учете неровностей подземного рельефа при сейсмическом "
    "микрорайонировании сосредоточенного объекта. Вестник НИЦ «Строительство». 2025. Т. 44, № 1. С. 113–130.",
    "Гусев А. А. О сейсмологической основе норм сейсмостойкого строительства в России. 2002.",
    "Курбацкий Е. Н., Косауров А. П. К вопросу о пересчете балльности в ускорения колебаний грунта.",
)


def checks(word: Word, findings: Findings) -> None:
    word.heading(say("Checks"))
    word.paragraph(findings.verdict, bold=True)
    word.paragraph(" ".join(trust.trust(findings)))
    word.table(trust.interpolation(findings))
    word.table(evidence.added(findings))
    word.table(evidence.outliers(findings))
    word.table(provenance.flags(findings))
    word.table(evidence.suggestions(findings))


def limits(word: Word, findings: Findings) -> None:
    word.heading(say("Limits"))
    word.bullets(
        [
            say("The formulas follow published papers. They are not certified against SP 14.13330 or SP 283.1325800."),
            say(
                "The soil is taken as flat layers under vertical shear waves. Basin edges, topography, faults, "
                "liquefaction and landslides are not assessed."
            ),
            say("The ground is taken as it was surveyed, with no cuts, fills or later change of the water table."),
            *provenance.warnings(findings),
        ]
    )


def _adopted_values(findings: Findings, taken: found.Adopted) -> list[str]:
    """One intensity and one acceleration: a single site's own, or a territory's greatest."""
    points, acceleration = whole_points(taken.greatest), taken.acceleration
    lines = []
    if not findings.single_site:
        lines.append(
            say(
                "A structure whose place is not yet fixed takes the greatest values on the map: {whole} ({exact}) "
                "and {pga} g. For a known place, take those of its zone or parcel.",
                whole=points_span(points, points),
                exact=intensity_number(taken.greatest),
                pga=number(acceleration.greatest, 3),
            )
        )
    if points in _SP14_CLASSES and findings.run.hazard_is_intensity:
        by_class = float(intensity_to_acceleration(points)) * findings.options.importance
        if not np.isclose(by_class, acceleration.greatest, atol=0.0005):
            lines.append(
                say(
                    "The acceleration follows the unrounded intensity. Where the design goes by whole points, "
                    "that of {whole} is {pga} g.",
                    whole=points_span(points, points),
                    pga=number(by_class, 3),
                )
            )
    return lines


def conclusion(word: Word, findings: Findings) -> None:
    word.heading(say("Conclusion"))
    if seismicity := known.initial_seismicity(findings):
        word.paragraph(" ".join(f"{entry.label}: {filled(entry)}." for entry in seismicity))
    word.paragraph(found.headline(findings))
    word.paragraph(" ".join(found.adoption(findings)), bold=True)
    if taken := found.adopted(findings):
        for sentence in _adopted_values(findings, taken):
            word.paragraph(sentence)
    word.paragraph(" ".join([findings.verdict, *findings.cautions]))
    word.paragraph(blank(say("The author's recommendations")))


def sources(word: Word, findings: Findings) -> None:
    word.heading(say("Sources"))
    word.bullets([*_SOURCES, blank(say("The norms and the survey reports that were used"))])
