"""Many jobs from one TOML file: in turn, on local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from os import PathLike
from pathlib import Path

from ..errors import InputError
from .jobs import Job, read_jobs
from .worker import JobOutcome, run_job


def _on_processes(jobs: list[Job], overwrite: bool, workers: int) -> Iterator[JobOutcome]:
    def apart(job: Job) -> JobOutcome:
        # A process for each job: a shared pool breaks as a whole when one of its processes is killed.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            try:
                return process.submit(run_job, job, overwrite).result()
            except BrokenProcessPool:
                return JobOutcome(job.name, "crashed", 0.0, "its process was killed, perhaps for want of memory")

    pool = ThreadPoolExecutor(workers)
    try:
        yield from pool.map(apart, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(jobs: list[Job], overwrite: bool, scheduler: str) -> Iterator[JobOutcome]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: install smzgeo with its extra, as in pip install ".[dask]".'
        ) from None
    try:
        client = Client(scheduler, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {scheduler}: cannot connect: {error}") from None
    with client:
        # The scheduler reruns the job of a worker that dies; results are staged, so that is safe.
        futures = [client.submit(run_job, job, overwrite, pure=False) for job in jobs]
        for job, future in zip(jobs, futures):
            try:
                yield future.result()
            except Exception as error:
                yield JobOutcome(job.name, "crashed", 0.0, f"{type(error).__name__}: {error}")


def outcomes(path: str | PathLike[str], workers: int, scheduler: str | None, overwrite: bool) -> Iterator[JobOutcome]:
    if workers < 1 or (scheduler and workers > 1):
        raise InputError("Give --workers, of 1 or more, or --scheduler, but not both.")
    jobs = read_jobs(Path(path))
    if scheduler:
        return _on_cluster(jobs, overwrite, scheduler)
    return _on_processes(jobs, overwrite, workers) if workers > 1 else (run_job(job, overwrite) for job in jobs)


def batch(
    jobs: str | PathLike[str], *, workers: int = 1, scheduler: str | None = None, overwrite: bool = False
) -> list[JobOutcome]:
    """Run a batch file. Each outcome has `name`, `status`, `seconds` and `message`; a failed job raises nothing."""
    return list(outcomes(jobs, workers, scheduler, overwrite))
