"""Seismic microzonation maps from borehole logs and regional hazard.

The names here are the public API. Each loads on first use, so importing the package loads no other library.
"""

from __future__ import annotations

import importlib
from typing import Any

from .errors import InputError
from .version import __version__

_MODULES = {
    "api": "microzonate points check spectrum site_response demo template",
    "batches": "batch",
    "commands.results": "Result",
    "soil.correlations": "vs_from_modulus vs_from_strength density_from_vs",
    "soil.averages": "mean_vs mean_rigidity",
    "seismic.hazard": "intensity_at_period intensity_to_acceleration acceleration_to_intensity rock_spectrum",
    "seismic.coefficients": "fa fv ka kv",
    "seismic.increments": "delta_i_rigidity delta_i_impedance delta_i_direct delta_i_groundwater",
    "seismic.spectra": "design_spectrum sp14_spectrum",
}
_HOME = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = ["InputError", "__version__", *_HOME]


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
