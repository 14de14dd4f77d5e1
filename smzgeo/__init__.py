"""Seismic microzonation maps from borehole logs and regional hazard.

The names here are the public API. Each loads on first use, so importing the package loads no other library.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from .errors import InputError
from .version import __version__

_MODULES = {
    "api.functions": "microzonate points check spectrum site_response synthesize hv ratio demo template",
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


if TYPE_CHECKING:  # what editors and mypy see
    from .api.functions import check as check
    from .api.functions import demo as demo
    from .api.functions import hv as hv
    from .api.functions import microzonate as microzonate
    from .api.functions import points as points
    from .api.functions import ratio as ratio
    from .api.functions import site_response as site_response
    from .api.functions import spectrum as spectrum
    from .api.functions import synthesize as synthesize
    from .api.functions import template as template
    from .batches import batch as batch
    from .commands.results import Result as Result
    from .seismic.coefficients import fa as fa
    from .seismic.coefficients import fv as fv
    from .seismic.coefficients import ka as ka
    from .seismic.coefficients import kv as kv
    from .seismic.hazard import acceleration_to_intensity as acceleration_to_intensity
    from .seismic.hazard import intensity_at_period as intensity_at_period
    from .seismic.hazard import intensity_to_acceleration as intensity_to_acceleration
    from .seismic.hazard import rock_spectrum as rock_spectrum
    from .seismic.increments import delta_i_direct as delta_i_direct
    from .seismic.increments import delta_i_groundwater as delta_i_groundwater
    from .seismic.increments import delta_i_impedance as delta_i_impedance
    from .seismic.increments import delta_i_rigidity as delta_i_rigidity
    from .seismic.spectra import design_spectrum as design_spectrum
    from .seismic.spectra import sp14_spectrum as sp14_spectrum
    from .soil.averages import mean_rigidity as mean_rigidity
    from .soil.averages import mean_vs as mean_vs
    from .soil.correlations import density_from_vs as density_from_vs
    from .soil.correlations import vs_from_modulus as vs_from_modulus
    from .soil.correlations import vs_from_strength as vs_from_strength
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOME:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
