"""Where jobs run: in this process, on local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from ..errors import InputError
from ..language import Text, say
from .jobs import Job
from .worker import JobOutcome, run_job

Runner = Callable[[list[Job]], Iterator[JobOutcome]]  # of jobs that do not depend on each other, in their order

LOCK_PATIENCE = 120.0  # seconds for a stalled worker to finish, or to be killed by its nanny


@contextmanager
def in_turn(overwrite: bool) -> Iterator[Runner]:
    yield lambda jobs: (run_job(job, overwrite) for job in jobs)


@contextmanager
def on_processes(overwrite: bool, workers: int) -> Iterator[Runner]:
    killed = say("its process was killed, perhaps for want of memory")

    def apart(job: Job) -> JobOutcome:
        # A process for each job: a shared pool breaks as a whole when one of its processes is killed.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            try:
                return process.submit(run_job, job, overwrite).result()
            except BrokenProcessPool:
                return JobOutcome(job.name, "crashed", 0.0, killed)

    pool = ThreadPoolExecutor(workers)
    try:
        yield lambda jobs: pool.map(apart, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def on_cluster(overwrite: bool, scheduler: str) -> Iterator[Runner]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        message = Text('A cluster needs Dask: install smzgeo with its extra, as in pip install ".[dask]".')
        raise InputError(message) from None
    try:
        client = Client(scheduler, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        message = Text("{address}: cannot connect to the scheduler: {cause}", address=scheduler, cause=error)
        raise InputError(message) from None

    def run(jobs: list[Job]) -> Iterator[JobOutcome]:
        # The scheduler reruns the job of a worker that dies; results are staged, so that is safe.
        futures = [client.submit(run_job, job, overwrite, LOCK_PATIENCE, pure=False) for job in jobs]
        for job, future in zip(jobs, futures):
            try:
                yield future.result()
            except KilledWorker:
                advice = say(
                    "every worker that took it died, perhaps for want of memory. A worker of one thread gets only one "
                    "core's share of its machine's memory: start it with --memory-limit."
                )
                yield JobOutcome(job.name, "crashed", 0.0, advice)
            except Exception as error:
                yield JobOutcome(job.name, "crashed", 0.0, f"{type(error).__name__}: {error}")

    with client:
        yield run
