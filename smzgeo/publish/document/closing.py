"""The last chapters: checks, limits, the conclusion and the sources."""

from __future__ import annotations

from ...language import Plural, Text, say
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
    "Медведев С. В. Инженерная сейсмология. 1962.",
)


def checks(word: Word, findings: Findings) -> None:
    word.heading(say("Checks"))
    word.paragraph(findings.verdict, bold=True)
    word.paragraph(" ".join(trust.trust(findings)))
    word.table(Text("Table {n} gives the models of the interpolation and their errors."), trust.interpolation(findings))
    word.table(
        Text("Table {n} shows what the data other than boreholes added."), evidence.added(findings, names_files=False)
    )
    word.table(Text("Table {n} lists the boreholes that stand out."), evidence.outliers(findings))
    assumptions = provenance.flags(findings).only("meaning", "count", "boreholes").titled(say("Assumptions"))
    word.table(Text("Table {n} lists what had to be assumed, and where."), assumptions)
    word.table(Text("Table {n} gives the places where a new borehole would tell most."), evidence.suggestions(findings))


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
            *findings.run.limits,
        ]
    )
    if count := len(set(provenance.warnings(findings)) - set(map(str, findings.run.limits))):
        said = Plural(
            "The calculation gave {n} more warning, which its web report lists: add it here if it matters",
            "The calculation gave {n} more warnings, which its web report lists: add here any that matter",
            n=count,
        )
        word.paragraph(blank(said))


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
