"""The flags that a borehole can carry: one for every assumption, and every formula used outside its range."""

from __future__ import annotations

from collections.abc import Iterable

from ...errors import listing
from ...feedback import Feedback
from ...language import Capitalised, Plural
from . import design, logs, methods, motion, places, soil, stations

FLAGS = {
    name: text for each in (logs, soil, methods, design, places, motion, stations) for name, text in each.FLAGS.items()
}


def carriers(flagged: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    """From (borehole, flags) pairs, the boreholes under each flag."""
    found: dict[str, dict[str, None]] = {flag: {} for flag in FLAGS}
    for name, flags in flagged:
        for flag in flags:
            found[flag][name] = None
    return {flag: list(names) for flag, names in found.items() if names}


def announce(found: dict[str, list[str]], feedback: Feedback) -> None:
    """A warning for each flag, in plain words. Its code stays in the tables, and in the warning's `values`."""
    for flag, names in found.items():
        feedback.warn(
            Plural(
                "{meaning}. Borehole: {names}.",
                "{meaning}. Boreholes: {names}.",
                n=len(names),
                meaning=Capitalised(FLAGS[flag]),
                names=listing(names, 5),
                flag=flag,
            )
        )
