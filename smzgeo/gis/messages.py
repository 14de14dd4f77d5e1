"""Catching GDAL's messages that are not UTF-8.

rasterio decodes a message inside a C callback. If that fails, Python prints a traceback and goes on, the error is
lost, and a read that failed gives zeros.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..geo.names import readable

_hooks_in_use = threading.RLock()


@contextmanager
def undecoded_messages() -> Iterator[list[str]]:
    """Gives a list that gains each such message."""
    caught: list[str] = []
    with _hooks_in_use:
        usual_unraisable, usual_uncaught = sys.unraisablehook, sys.excepthook

        def unraisable(event: Any) -> None:
            if isinstance(event.exc_value, UnicodeDecodeError):
                caught.append(readable(bytes(event.exc_value.object)))
            else:
                usual_unraisable(event)

        def uncaught(kind: Any, error: Any, traceback: Any) -> None:
            if not isinstance(error, UnicodeDecodeError):
                usual_uncaught(kind, error, traceback)

        sys.unraisablehook, sys.excepthook = unraisable, uncaught
        try:
            yield caught
        finally:
            sys.unraisablehook, sys.excepthook = usual_unraisable, usual_uncaught
