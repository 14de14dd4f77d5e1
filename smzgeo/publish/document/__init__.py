"""report.docx: the report that the engineer edits and signs. Its chapters, their figures, and the Word file itself."""

from __future__ import annotations

from pathlib import Path

from ..findings import Findings


def write_document(findings: Findings, folder: Path) -> None:
    from . import closing, design_load, opening, results, soils, strong_motion
    from .word import Word

    word = Word(findings.title)
    chapters = (
        opening.title_page,
        opening.introduction,
        opening.initial_seismicity,
        opening.data,
        soils.soils,
        results.methods,
        results.maps,
        design_load.design_load,
        strong_motion.site_response,
        closing.checks,
        closing.limits,
        closing.conclusion,
        closing.sources,
    )
    for chapter in chapters:
        chapter(word, findings)
    word.save(folder / "report.docx")
