"""Loading the compiled libraries on QGIS's main thread.

pybind11 remembers the Python state of the thread that first imported it. On one of QGIS's worker threads that state is
freed when the task ends, and the next task on the same thread then crashes QGIS.
"""

from __future__ import annotations

import importlib
from contextlib import suppress

_COMPILED = (
    *("scipy.fft", "scipy.interpolate", "scipy.linalg", "scipy.ndimage", "scipy.sparse.csgraph"),
    *("scipy.spatial", "scipy.special", "matplotlib.figure", "matplotlib.backends.backend_agg", "contourpy"),
)


def load_compiled() -> None:
    for name in _COMPILED:
        with suppress(ImportError):  # a missing one is named where it is needed
            importlib.import_module(name)
