"""smzgeo batch."""

from __future__ import annotations

import sys
import textwrap
from typing import Any


def add(commands: Any) -> None:
    parser = commands.add_parser(
        "batch",
        help="Many jobs from one file",
        description="Runs the jobs of a TOML file, skipping those whose inputs and options are unchanged.",
        allow_abbrev=False,
    )
    parser.add_argument("jobs", metavar="JOBS.toml", help="[defaults] and [[jobs]], with paths relative to the file.")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, default=1, metavar="N", help="Local processes. Default: 1.")
    where.add_argument("--scheduler", metavar="ADDRESS", help="A Dask scheduler whose workers share these files.")
    parser.add_argument("--overwrite", action="store_true", help="Also replace results that no batch made.")
    parser.add_argument("--quiet", action="store_true", help="Print the summary only if a job fails.")
    parser.set_defaults(handler=_run)


def _run(jobs: str, workers: int, scheduler: str | None, overwrite: bool, quiet: bool) -> int:
    from ..batches import outcomes

    finished = []
    for outcome in outcomes(jobs, workers, scheduler, overwrite):
        finished.append(outcome)
        if not quiet:
            print(f"[{len(finished)}] {outcome.name}: {outcome.status}", file=sys.stderr)
    statuses = {outcome.status for outcome in finished}
    status = 1 if "crashed" in statuses else 2 if "failed" in statuses else 0
    if status or not quiet:
        width = max(3, *(len(outcome.name) for outcome in finished))
        print(f"{'job':<{width}}  status   seconds  result")
        for name, word, seconds, message in finished:
            print(f"{name:<{width}}  {word:<7}  {seconds:7.1f}  {textwrap.indent(message, ' ' * (width + 20)).strip()}")
    return status
