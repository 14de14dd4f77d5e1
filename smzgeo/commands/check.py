"""How the boreholes were understood, and every problem in them."""

from __future__ import annotations

from pathlib import Path

from ..geo.sources import Sources, label
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..publish.check import account
from ..sites import boreholes
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from .results import Result


def run(options: Options, sources: Sources) -> Result:
    out = Path(options.out) if options.out else None
    if out:
        require_free(out, options.overwrite, COMMANDS["check"].formats)
    reading = boreholes.examine(options, sources)
    if out:
        from ..publish.check.page import write_page

        with staged_file(out, sources.paths) as path:
            write_page(path, reading, sources.feedback.warnings, label(options.boreholes))
    findings = {
        "boreholes": len(reading.boreholes),
        "problems": [str(problem) for problem in account.problems_of(reading)],
        "doubts": [str(doubt) for doubt in reading.survey.findings.doubts],
    }
    table = {"id": [borehole.id for borehole in reading.boreholes]}
    record = new_record("check", options, sources, findings)
    return Result(out, {out.name: out} if out else {}, table, record, account.as_text(reading))
