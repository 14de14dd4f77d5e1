"""Wildcards in file names, which cmd, batch files, Python and dialogs pass on unexpanded."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable
from typing import Any


def _matches(source: Any) -> list[Any]:
    if not isinstance(source, str):
        return [source]
    pattern, bar, layer = source.partition("|")
    if not ("*" in pattern or "?" in pattern) or os.path.exists(pattern):
        return [source]
    # Brackets are ordinary in Windows names, as in "Объект [2024]".
    found = glob.glob(pattern.replace("[", "[[]"), recursive=True)
    # "~$" starts the stub that Excel keeps beside an open workbook.
    named = [name + bar + layer for name in found if not os.path.basename(name).startswith("~$")]
    return sorted(named) or [source]


def expanded(sources: Iterable[Any]) -> tuple[Any, ...]:
    """Each name with * or ? gives way to its matches, sorted. One that matches nothing stays, to be reported."""
    return tuple(match for source in sources for match in _matches(source))
