"""Where the layered logs may speak for the ground, in a survey that also has points without one."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..interpolate.layout import nearest
from ..sites.borehole_values import BoreholeValues
from .grid import usual_reach


class LogReach:
    def __init__(self, sites: BoreholeValues) -> None:
        xy, rigidity = sites.places.xy[sites.mapped], sites.values["rigidity"][sites.mapped]
        self._logged = ~sites.flagged("no_log")[sites.mapped]
        self._resonant = ~sites.flagged("no_resonance")[sites.mapped][self._logged]
        self.softer = rigidity < rigidity[self._logged].min(initial=np.inf)  # than every log
        self.is_mixed = bool(self._logged.any() and not self._logged.all())
        if self.is_mixed or not self._resonant.all():
            self._logs = cKDTree(xy[self._logged])
        if self.is_mixed:
            self._boreholes, self._reach = cKDTree(xy), usual_reach(xy[self._logged])

    def excludes(self, xy: Array) -> Array:
        """True where the nearest borehole has no log, and is softer than every log or no log is near."""
        if not self.is_mixed:
            return np.zeros(len(xy), bool)
        own = nearest(self._boreholes, xy)[1]
        return ~self._logged[own] & (self.softer[own] | (nearest(self._logs, xy)[0] > self._reach))

    def resonates(self, xy: Array) -> Array:
        """False where the nearest log has no resonance: soil's frequency must not be painted over rock."""
        return np.ones(len(xy), bool) if self._resonant.all() else self._resonant[nearest(self._logs, xy)[1]]
