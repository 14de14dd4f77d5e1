"""Running one job, wherever that happens, or finding that it need not run."""

from __future__ import annotations

import time
import traceback
from typing import Literal, NamedTuple

from .. import commands
from ..commands.results import Result
from ..errors import InputError
from ..feedback import Feedback
from ..language import LANGUAGES, Text, say, speaking
from ..options.commands import COMMANDS
from ..options.declared import OPTIONS
from ..options.naming import BatchKeys
from ..store.locks import FolderBusy
from ..store.record import BATCH_FINGERPRINT
from .freshness import Freshness
from .jobs import Job

Status = Literal["done", "skipped", "failed", "crashed"]  # failed is the input's fault, crashed is not
_LOCK_PAUSE = 1.0


class JobOutcome(NamedTuple):
    name: str
    status: Status
    seconds: float
    message: str


def _in_brief(result: Result) -> str:
    finding = result.summary.partition("\n")[0]
    if not result.warnings:
        return finding
    if "run.json" in result.files:
        return say("{finding} Warnings in run.json: {count}.", finding=finding, count=len(result.warnings))
    return "\n".join([finding, *(say("warning: {message}", message=warning) for warning in result.warnings)])


def _run(job: Job, overwrite: bool) -> tuple[Status, str]:
    from ..gis import PythonBackend

    if job.command not in COMMANDS:
        message = Text("command “{command}”: a job is one of {known}.", command=job.command, known=", ".join(COMMANDS))
        raise InputError(message)
    if job.out is None and job.command != "check":
        raise InputError(Text("Not given, but needed: {option}.", option=OPTIONS["out"].mention))
    if job.out is None:
        result = commands.run(job.command, job.given, PythonBackend(), Feedback())
    else:
        freshness = Freshness(job)
        if freshness.is_up_to_date:
            return "skipped", say("unchanged")
        # A batch keeps its own results up to date, but replaces nobody else's unasked.
        given = {**job.given, "overwrite": overwrite or job.given.get("overwrite", freshness.is_a_batchs_own)}
        stamp = {BATCH_FINGERPRINT: freshness.fingerprint}
        result = commands.run(job.command, given, PythonBackend(), Feedback(), stamp)
        if result.out:
            freshness.remember(result.record)
    if problems := result.record.get("problems"):
        return "failed", "\n".join(problems[:20])
    return "done", _in_brief(result)


def _run_when_free(job: Job, overwrite: bool, patience: float) -> tuple[Status, str]:
    deadline = time.monotonic() + patience
    pause = _LOCK_PAUSE
    while True:
        try:
            return _run(job, overwrite)
        except FolderBusy:
            if not patience:
                raise
            if time.monotonic() > deadline:
                return "crashed", say(
                    "{out}: is still locked, most likely by a stalled worker that began this job. The input is not at "
                    "fault: restart that worker, and run the batch again.",
                    out=job.out,
                )
            time.sleep(pause)
            pause = min(2 * pause, 15 * _LOCK_PAUSE)  # each try reads the inputs again


def run_job(job: Job, overwrite: bool, patience: float = 0.0) -> JobOutcome:
    """`patience` is the seconds to wait for a locked folder, which on a cluster is this job's own earlier try."""
    start = time.monotonic()
    lang = job.given.get("lang")
    status: Status
    with speaking(lang if lang in LANGUAGES else "en", BatchKeys()):
        try:
            status, message = _run_when_free(job, overwrite, patience)
        except (InputError, PermissionError) as error:
            status, message = "failed", str(error)
        except Exception:
            status, message = "crashed", traceback.format_exc()
    return JobOutcome(job.name, status, time.monotonic() - start, message)
