"""The hazard for commands that may do without it, and without coordinates."""

from __future__ import annotations

from numbers import Real

import numpy as np

from ...geo.backend import LOCAL
from ...geo.names import split_layer
from ...geo.places import Places
from ...geo.sources import Sources
from ...options.declared import OPTIONS, Options
from ..hazard import Hazard, HazardMap


def _given(options: Options) -> list[object]:
    values = (getattr(options, name) for name, option in OPTIONS.items() if option.kind == "hazard")
    return [value for value in values if value is not None]


def hazard_is_given(options: Options) -> bool:
    return bool(_given(options))


def uniform_hazard(options: Options, sources: Sources) -> Hazard | None:
    """The one hazard of every place; None if it comes from a file or a layer."""
    for source in _given(options):
        if not (isinstance(source, Real) or isinstance(source, str) and not split_layer(source)[0].exists()):
            return None
    return HazardMap(options, sources, LOCAL).at(Places(np.zeros((1, 2)), LOCAL, sources.backend))
