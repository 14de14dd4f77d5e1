"""The errors that callers are meant to catch."""

from __future__ import annotations

from collections.abc import Sequence


class InputError(ValueError):
    """Something the user can mend. The message names the file, the row and the cause."""


class Cancelled(Exception):
    """The user stopped the run."""


def listing(names: Sequence[object], most: int = 8) -> str:
    """Names for a message, cut short when there are many.

    >>> listing([1, 2, 3], most=2)
    '1, 2, … (+1)'
    """
    shown = ", ".join(str(name) for name in names[:most])
    return shown if len(names) <= most else f"{shown}, … (+{len(names) - most})"
