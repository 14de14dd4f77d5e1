"""Files named after boreholes, records and stations, and plots that may fail to be drawn."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..errors import Cancelled
from ..feedback import Feedback
from ..language import Text

OVERVIEW = "all"  # the plot of them all
_DEVICES = ("con", "prn", "aux", "nul", *(f"{port}{number}" for port in ("com", "lpt") for number in range(10)))


def file_names(names: Iterable[str]) -> dict[str, str]:
    """A name for each that is safe on every file system, and distinct whatever the case."""
    safe: dict[str, str] = {}
    taken = {OVERVIEW, *_DEVICES}
    for name in names:
        stem = candidate = re.sub(r"[^\w-]+", "_", name)[:50]
        if candidate.casefold() in taken:
            candidate = f"{stem}~{len(safe) + 1}"
        taken.add(candidate.casefold())
        safe[name] = candidate
    return safe


@contextmanager
def drawing(feedback: Feedback) -> Iterator[None]:
    """A failure to draw costs only the plots."""
    try:
        yield
    except (Cancelled, OSError):
        raise
    except Exception as error:
        message = Text(
            "The plots could not be made ({error}); the tables are kept. They need the Python package matplotlib."
        )
        feedback.warn(message.format(error=error))
