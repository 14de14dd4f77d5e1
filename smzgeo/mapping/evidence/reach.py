"""Where the layered logs, or stations of f0, may speak for the ground in a survey that also has other points."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...interpolate.layout import is_nearer, nearest
from ...sites.borehole_values import BoreholeValues
from ...sites.evidence.samples import Known
from ..grid import usual_reach


class LogReach:
    def __init__(self, sites: BoreholeValues) -> None:
        with_soil = sites.mapped & np.isfinite(sites.values["rigidity"])
        xy, rigidity = sites.places.xy[with_soil], sites.values["rigidity"][with_soil]
        self._logged = ~sites.flagged("no_log")[with_soil]
        self.softer = rigidity < rigidity[self._logged].min(initial=np.inf)  # than every log
        self.is_mixed = bool(self._logged.any() and not self._logged.all())
        if self.is_mixed:
            self._logs, self._points = cKDTree(xy[self._logged]), cKDTree(xy[~self._logged])
            self._reach = usual_reach(xy[self._logged])

    def excludes(self, xy: Array) -> Array:
        """True where the nearest borehole has no log, and is softer than every log or no log is near."""
        excluded = np.zeros(len(xy), bool)
        if self.is_mixed:
            unlogged = is_nearer(self._points, self._logs, xy)
            is_softer = self.softer[~self._logged][nearest(self._points, xy[unlogged])[1]]
            excluded[unlogged] = is_softer | (nearest(self._logs, xy[unlogged])[0] > self._reach)
        return excluded


class StationReach:
    """For a map that points other than logs inform as well: one of f0, or of the depth to rock."""

    def __init__(self, known: Known, sites: BoreholeValues) -> None:
        is_log = np.append(~sites.flagged("no_log"), False)  # a point from elsewhere is number −1
        stations = known.xy[~is_log[known.boreholes]]
        self._stations = cKDTree(stations) if len(stations) else None
        self._reach = usual_reach(stations) if len(stations) else 0.0
        self._has_logs = bool((sites.mapped & ~sites.flagged("no_log")).any())
        self._has_soil = bool(np.isfinite(sites.values["delta_i"]).any())

    def excludes(self, xy: Array, beyond_logs: Array) -> Array:
        """True where neither the logs nor a station speak. A survey of stations alone fills all that was asked for."""
        if self._stations is None:
            return beyond_logs
        excluded = beyond_logs.copy() if self._has_logs else np.full(len(xy), self._has_soil)
        excluded[excluded] = nearest(self._stations, xy[excluded])[0] > self._reach
        return excluded


class Outcrops:
    """Where the nearest log or station has no resonance: soil's frequency must not be painted over rock."""

    def __init__(self, sites: BoreholeValues, stations: Array) -> None:
        logs = sites.mapped & ~sites.flagged("no_log")
        on_rock = (sites.flagged("no_resonance") & np.isnan(sites.values["f0_measured"]))[logs]
        xy = sites.places.xy[logs]
        self._trees = (cKDTree(xy[on_rock]), cKDTree(np.vstack([xy[~on_rock], stations]))) if on_rock.any() else None

    def hold(self, xy: Array) -> Array:
        return is_nearer(*self._trees, xy) if self._trees else np.zeros(len(xy), bool)
