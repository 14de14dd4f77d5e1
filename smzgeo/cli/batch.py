"""smzgeo batch."""

from __future__ import annotations

import argparse
import sys
import textwrap
from typing import TYPE_CHECKING, Any

from ..language import LANGUAGES, Text, numeral, say

if TYPE_CHECKING:
    from ..batches import JobOutcome

_STATUSES = {
    "done": Text("done", context="job"),
    "skipped": Text("skipped", context="job"),
    "failed": Text("failed", context="job"),
    "crashed": Text("crashed", context="job"),
}


def add(commands: argparse._SubParsersAction[Any]) -> None:
    description = say("Runs the jobs of a TOML file, skipping those whose inputs and options are unchanged.")
    parser = commands.add_parser("batch", help=say("Many jobs from one file"), description=description)
    parser.add_argument(
        "jobs", metavar="JOBS.toml", help=say("[defaults] and [[jobs]], with paths relative to the file.")
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, default=1, metavar="N", help=say("Local processes. Default: 1."))
    where.add_argument("--scheduler", metavar="ADDRESS", help=say("A Dask scheduler whose workers share these files."))
    parser.add_argument("--overwrite", action="store_true", help=say("Also replace results that no batch made."))
    parser.add_argument(
        "--lang", choices=LANGUAGES, help=say("Language of the summary, and of jobs to which the file gives none.")
    )
    parser.add_argument("--quiet", action="store_true", help=say("Print the summary only if a job fails."))
    parser.set_defaults(handler=_run)


def _print_summary(outcomes: list[JobOutcome]) -> None:
    header = [say("job"), say("status"), say("seconds"), say("result", context="job")]
    rows = [[each.name, str(_STATUSES[each.status]), numeral(each.seconds, ".1f"), each.message] for each in outcomes]
    name_width, status_width, time_width, _ = (max(map(len, column)) for column in zip(header, *rows))
    for name, status, seconds, message in [header, *rows]:
        start = f"{name:<{name_width}}  {status:<{status_width}}  {seconds:>{time_width}}  "
        print(start + textwrap.indent(message, " " * len(start)).strip())


def _run(jobs: str, workers: int, scheduler: str | None, overwrite: bool, lang: str | None, quiet: bool) -> int:
    from ..batches import outcomes

    finished: dict[int, JobOutcome] = {}
    for index, outcome in outcomes(jobs, workers, scheduler, overwrite, lang):
        finished[index] = outcome
        if not quiet:
            print(f"[{len(finished)}] {outcome.name}: {_STATUSES[outcome.status]}", file=sys.stderr)
    statuses = {outcome.status for outcome in finished.values()}
    exit_status = 0
    if "crashed" in statuses:
        exit_status = 1
    elif "failed" in statuses:
        exit_status = 2
    if exit_status or not quiet:
        _print_summary([finished[index] for index in sorted(finished)])
    return exit_status
