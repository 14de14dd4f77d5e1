"""Running one job, wherever that happens, or finding that it need not run."""

from __future__ import annotations

import hashlib
import json
import time
import traceback
from pathlib import Path
from typing import Any, NamedTuple

from .. import commands
from ..errors import InputError
from ..feedback import Feedback
from ..geo.checksums import checksum
from ..geo.sources import split_layer
from ..language import speaking
from ..options.arguments import parse
from ..options.naming import BatchKeys
from ..store.record import read_record, stored_options
from ..version import __version__
from .jobs import Job, is_path

_COMMANDS = ("map", "response")


class JobOutcome(NamedTuple):
    name: str
    status: str  # done, skipped, failed (the input's fault) or crashed (ours)
    seconds: float
    message: str


def _fingerprint(job: Job) -> str:
    """Of the version, the options and the inputs' content, but not of where the files are."""
    described = stored_options(job.command, parse(job.command, job.given))
    for name in ("out", "overwrite", "quiet"):
        del described[name]

    def content(name: str, value: object) -> object:
        if isinstance(value, list):
            return [content(name, each) for each in value]
        if not is_path(name, value):
            return value
        path, layer = split_layer(str(value))
        return [path.name, layer, checksum(path) if path.exists() else None]

    text = json.dumps([__version__, job.command, {k: content(k, v) for k, v in described.items()}], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _is_whole(out: Path, record: dict[str, Any]) -> bool:
    # QGIS rewrites a project, a style or a GeoPackage merely in use, so those need only be there.
    return all(
        (out / name).exists() and (name.endswith((".qgs", ".qml", ".gpkg")) or (out / name).stat().st_size == size)
        for name, size in zip(record["files"], record["file_sizes"])
    )


def _run(job: Job, overwrite: bool) -> tuple[str, str]:
    from ..gis import PythonBackend

    if job.command not in _COMMANDS:
        raise InputError(f"command “{job.command}”: a job is one of {', '.join(_COMMANDS)}.")
    fingerprint, out = _fingerprint(job), Path(job.given["out"])
    try:
        earlier = read_record(out)
    except InputError:
        earlier = {}
    if earlier.get("batch_fingerprint") == fingerprint and _is_whole(out, earlier):
        return "skipped", "unchanged"
    # A batch keeps its own results up to date, but replaces nobody else's unasked.
    given = {**job.given, "overwrite": overwrite or job.given.get("overwrite", "batch_fingerprint" in earlier)}
    result = commands.run(job.command, given, PythonBackend(), Feedback(), {"batch_fingerprint": fingerprint})
    warnings = f" Warnings in run.json: {len(result.warnings)}." if result.warnings else ""
    return "done", result.summary.splitlines()[0] + warnings


def run_job(job: Job, overwrite: bool) -> JobOutcome:
    start = time.monotonic()
    try:
        with speaking(naming=BatchKeys()):
            status, message = _run(job, overwrite)
    except (InputError, PermissionError) as error:
        status, message = "failed", str(error)
    except Exception:
        status, message = "crashed", traceback.format_exc()
    return JobOutcome(job.name, status, time.monotonic() - start, message)
