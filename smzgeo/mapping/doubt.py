"""Which ground is doubtful. Every sheet, page and project marks it from this one rule."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..geo.places import Places
from ..interpolate.evidence.units import Units
from ..interpolate.layout import nearest
from ..interpolate.validation import Z90
from ..sites.methods.base import HALF_POINT
from .cell_values import CellValues
from .evidence.remarks import LITTLE_SKILL
from .grid import usual_reach
from .surfaces import Surfaces

_TOLERABLE_LG = 0.15  # the 90 % margin of a map that is not of intensity: a factor of 1.4
_BESIDE = 0.125  # of the boreholes' reach, which is two spacings


class Doubt:
    """Ground far from every borehole, in a unit that has none, or both uncertain and hardly better known than by
    the boreholes' plain mean. Where they agree, that mean is itself a good answer, so nothing near them is doubtful.
    """

    def __init__(self, surfaces: Surfaces, cell_size: float) -> None:
        self._surfaces, leading = surfaces, surfaces.fields[surfaces.leading_quantity].known
        if surfaces.has_intensity:
            spread, tolerable = np.std(surfaces.sites.values["delta_i"][leading.boreholes]), HALF_POINT / Z90
        else:
            spread, tolerable = np.std(leading.values), _TOLERABLE_LG / Z90
        self._greatest_std = max((1 - LITTLE_SKILL) * float(spread), tolerable)
        self._boreholes = cKDTree(leading.xy)
        points = Places(leading.xy, surfaces.sites.crs, surfaces.sites.places.backend)
        self._drilled = {number: Units.among(number, layer.at(points)) for number, layer in surfaces.geology.items()}
        self._beside = max(_BESIDE * usual_reach(leading.xy), cell_size)

    def at(self, values: CellValues, remote: Array) -> Array:
        """1 where it is doubtful, 0 where not, and NaN where the main map is empty."""
        surfaces = self._surfaces
        leading = values.soil(surfaces.leading_quantity)
        std = values["delta_i_std"] if surfaces.has_intensity else np.sqrt(leading.variance)
        doubtful = remote | (std > self._greatest_std)
        if (unknown := np.isnan(std) & ~np.isnan(leading.mean)).any():  # one borehole gives no standard deviation
            doubtful[unknown] |= nearest(self._boreholes, values.cells.xy[unknown])[0] > self._beside
        for number, drilled in self._drilled.items():
            doubtful |= drilled.is_undrilled(values.covariates[number])
        return np.where(np.isnan(leading.mean), np.nan, doubtful)
