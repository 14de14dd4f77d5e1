"""Spreading numpy work over the cores with threads, which QGIS allows where it forbids processes."""

from __future__ import annotations

import contextvars
import importlib
import os
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def cores() -> int:
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(available, 16)


@lru_cache(maxsize=1)
def _blas() -> Any:
    """None if the BLAS libraries cannot be controlled."""
    try:
        import scipy.linalg  # noqa: F401  (its own BLAS must be loaded to be found)

        try:
            from threadpoolctl import ThreadpoolController
        except ImportError:  # a QGIS without it, or with one too old: the plugin brings its own
            ThreadpoolController = importlib.import_module(".bundled.threadpoolctl", __package__).ThreadpoolController
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about OpenMP, which is not used here
            return ThreadpoolController().select(user_api="blas")
    except Exception:  # it searches every library that QGIS has loaded, and a run must not depend on that
        return None


class _Hold:
    """The limit is the whole process's, so runs on several threads share one: the last to leave lifts it."""

    lock = threading.Lock()
    holders = 0
    limit: Any = None


@contextmanager
def serial_blas() -> Iterator[None]:
    """Keep BLAS to one thread: our matrices are small, and sums then do not depend on the core count."""
    if _blas() is None:
        yield
        return
    with _Hold.lock:
        if not _Hold.holders:
            _Hold.limit = _blas().limit(limits=1)
        _Hold.holders += 1
    try:
        yield
    finally:
        with _Hold.lock:
            _Hold.holders -= 1
            if not _Hold.holders:
                _Hold.limit.restore_original_limits()


def each(work: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
    """`map` on threads, in order. Where BLAS cannot be held to one thread, the cores are left to it."""
    if len(items) < 2 or cores() == 1 or _blas() is None:
        yield from map(work, items)
        return
    with serial_blas():
        pool = ThreadPoolExecutor(cores())
        try:
            # Each job takes the caller's context, and with it the run's language.
            contexts = [contextvars.copy_context() for _ in items]
            yield from pool.map(lambda context, item: context.run(work, item), contexts, items)
        finally:
            pool.shutdown(cancel_futures=True)
