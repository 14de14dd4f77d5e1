"""Many jobs from one TOML file: in turn, on local processes, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Literal

from ..errors import InputError
from ..language import LANGUAGES, Text, say, speaking
from . import runners
from .jobs import Job, needs, read_jobs
from .worker import JobOutcome


def _in_order_of_need(jobs: list[Job], needed: list[set[int]], run: runners.Runner) -> Iterator[tuple[int, JobOutcome]]:
    """Each round runs the jobs whose inputs no unfinished job writes."""
    finished: dict[int, JobOutcome] = {}
    while len(finished) < len(jobs):
        ready = [index for index in range(len(jobs)) if index not in finished and needed[index] <= finished.keys()]
        runnable = []
        for index in ready:
            lacking = [finished[each].name for each in needed[index] if finished[each].status in ("failed", "crashed")]
            if lacking:  # what lies in their folders is out of date
                cause = say("it needs the result of “{job}”, which was not made", job=min(lacking))
                finished[index] = JobOutcome(jobs[index].name, "failed", 0.0, cause)
                yield index, finished[index]
            else:
                runnable.append(index)
        for index, outcome in zip(runnable, run([jobs[index] for index in runnable])):
            finished[index] = outcome
            yield index, outcome


def outcomes(
    path: str | PathLike[str], workers: int, scheduler: str | None, overwrite: bool, lang: str | None
) -> Iterator[tuple[int, JobOutcome]]:
    """As they come, each with its job's place in the file."""
    if workers < 1 or (scheduler and workers > 1):
        raise InputError(Text("Give a number of workers, 1 or more, or a scheduler, but not both."))
    jobs = read_jobs(Path(path), lang)
    needed = needs(jobs, Path(path).name)
    if scheduler:
        runner = runners.on_cluster(overwrite, scheduler)
    elif workers > 1:
        runner = runners.on_processes(overwrite, workers)
    else:
        runner = runners.in_turn(overwrite)
    with runner as run:
        yield from _in_order_of_need(jobs, needed, run)


def batch(
    jobs: str | PathLike[str],
    *,
    workers: int = 1,
    scheduler: str | None = None,
    overwrite: bool = False,
    lang: Literal["en", "ru"] | None = None,
) -> list[JobOutcome]:
    """Run the jobs of a TOML file, skipping those whose inputs and options are unchanged.

    Parameters
    ----------
    jobs
        The file: [defaults] and [[jobs]], with paths relative to it.
    workers
        The number of local processes. With more than one, call this under ``if __name__ == "__main__":``.
    scheduler
        The address of a Dask scheduler whose workers share these files, in place of `workers`.
    overwrite
        Also replace results that no batch made.
    lang
        The language of messages and results, en or ru, for jobs to which the file gives none.

    Returns
    -------
    An outcome for each job, in the file's order: its `name`, `status` (done, skipped, failed or crashed), `seconds`
    and `message`. A failed job raises nothing; a faulty batch file raises InputError.

    Examples
    --------
    >>> import pathlib, smzgeo
    >>> _ = pathlib.Path("jobs.toml").write_text('''
    ... [defaults]
    ... command = "points"
    ... boreholes = "sample_layers/khabarovsk/layers.csv"
    ... crs = 28423
    ... [[jobs]]
    ... osr = 6
    ... out = "osr-6.csv"
    ... [[jobs]]
    ... osr = 7
    ... out = "osr-7.csv"
    ... ''')
    >>> [(job.name, job.status) for job in smzgeo.batch("jobs.toml")]
    [('osr-6.csv', 'done'), ('osr-7.csv', 'done')]
    >>> [job.status for job in smzgeo.batch("jobs.toml")]
    ['skipped', 'skipped']
    """
    if lang not in (None, *LANGUAGES):
        raise InputError(Text("“{value}” is not one of {known}.", value=lang, known=", ".join(LANGUAGES)))
    with speaking(lang):
        return [outcome for _, outcome in sorted(outcomes(jobs, workers, scheduler, overwrite, lang))]
