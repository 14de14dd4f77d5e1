"""The last chapters: checks, limits, the conclusion and the sources."""

from __future__ import annotations

from ...language import say
from ..findings import Findings, evidence, provenance, trust
from ..findings import about as known
from ..findings import conclusion as found
from .opening import filled
from .word import Word, blank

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
            provenance.not_certified(findings),
            say(
                "The soil is taken as flat layers under vertical shear waves. Basin edges, topography, faults, "
                "liquefaction and landslides are not assessed."
            ),
            f"{say('The ground is taken as it was surveyed, with no cuts or fills.')} {provenance.water(findings)}",
            *provenance.warnings(findings),
        ]
    )


def conclusion(word: Word, findings: Findings) -> None:
    word.heading(say("Conclusion"))
    if seismicity := known.initial_seismicity(findings):
        word.paragraph(" ".join(f"{entry.label}: {filled(entry)}." for entry in seismicity))
    word.paragraph(found.headline(findings), bold=True)
    word.paragraph(" ".join(found.adoption(findings)))
    for sentence in found.cautions(findings):
        word.paragraph(sentence, bold=True)
    word.paragraph(" ".join([findings.verdict, *findings.cautions]))
    word.paragraph(blank(say("The author's recommendations")))


def sources(word: Word, findings: Findings) -> None:
    word.heading(say("Sources"))
    papers = _SOURCES if findings.has_intensity else _SOURCES[:1]
    word.bullets([*papers, blank(say("The norms and the survey reports that were used"))])
