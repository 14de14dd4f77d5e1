"""The depth to rock: drilled, stated, inferred from f0, or known only to be deeper than a log."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array, floats
from ...language import Text
from ...sites.borehole_values import BoreholeValues
from ...sites.evidence.samples import Known, Stations, beside
from ...sites.methods.base import SoilQuantity
from ...sites.soil_values import rock_depth
from ...soil.profile import Layer, Profile
from ..evidence.gathered import Evidence
from ..evidence.reach import StationReach
from .base import Field, Fields, Note, Quantity

if TYPE_CHECKING:
    from ..cell_values import CellValues
    from ..grid import Coverage
    from ..progress import Schedule

ROCK_DEPTH = SoilQuantity("rock_depth", Text("Square root of the depth to rock"), needs_log=True)

_DEPTH_FROM_F0 = 0.3  # the standard deviation of its logarithm
_LEAST_TO_CALIBRATE = 3


def _soil_of(profile: Profile) -> list[Layer]:
    layers = list(profile)
    while layers and layers[-1].is_rock:
        layers.pop()
    return layers


def quarter_wave_depth(soil: Profile, f0: float) -> float:
    """The depth V̄/(4·f0), with V̄ the mean down to it in this soil, whose last layer goes on.

    >>> quarter_wave_depth([Layer(10, 100, 1.8), Layer(5, 400, 1.9)], 1.25)
    50.0
    """
    depth, time = 0.0, 1 / (4 * f0)
    for layer in soil[:-1]:
        if layer.thickness / layer.vs >= time:
            return depth + time * layer.vs
        depth, time = depth + layer.thickness, time - layer.thickness / layer.vs
    return depth + time * soil[-1].vs


def _depths_from_f0(sites: BoreholeValues, measured: Stations, drilled: Stations) -> Stations:
    """In the soil of the nearest log; scaled to the drilled depths, where some stations stand beside those."""
    soils = {number: soil for number, each in enumerate(sites.boreholes) if (soil := _soil_of(each.profile))}
    if not (soils and len(measured.xy)):
        return Stations(np.empty((0, 2)), np.empty(0))
    logs = np.array(list(soils))[cKDTree(sites.places.xy[list(soils)]).query(measured.xy)[1]]
    depths = floats([quarter_wave_depth(soils[log], f0) for log, f0 in zip(logs, measured.values)])
    if not len(drilled.xy):
        return Stations(measured.xy, depths)
    paired, nearest = beside(drilled.xy, measured.xy)
    paired &= drilled.values > 0
    if paired.sum() >= _LEAST_TO_CALIBRATE:
        depths *= np.median(drilled.values[paired] / depths[nearest[paired]])
    return Stations(measured.xy, depths)


def _depths(evidence: Evidence) -> Known | None:
    """Depths drilled or stated, depths from measured f0, and logs that stop in soil. None if all are such logs."""
    sites, indirect = evidence.sites, evidence.indirect
    boreholes, xy = [*sites.boreholes, *indirect.points], np.vstack([sites.places.xy, indirect.xy])
    found = [rock_depth(each) for each in boreholes]
    depth, is_bound = floats([each.depth for each in found]), np.array([each.is_bound for each in found])
    drilled = Stations.having(np.where(is_bound, np.nan, depth), xy)
    from_f0 = _depths_from_f0(sites, indirect.measured_f0, drilled)
    if not (len(drilled.xy) or len(from_f0.xy)):
        return None
    numbers = np.flatnonzero(np.isfinite(depth) & ~(is_bound & (depth == 0)))
    estimated = np.append(np.zeros(len(numbers), bool), np.ones(len(from_f0.xy), bool))
    roots = np.sqrt(np.append(depth[numbers], from_f0.values))
    return Known(
        xy=np.vstack([xy[numbers], from_f0.xy]),
        values=roots,
        noise=np.where(estimated, (roots * _DEPTH_FROM_F0 / 2) ** 2, 0.0),
        scored=~estimated if len(drilled.xy) > 1 else np.ones(len(roots), bool),
        lesser=estimated,
        systematic=False,
        boreholes=np.append(np.where(numbers < len(sites.boreholes), numbers, -1), np.full(len(from_f0.xy), -1)),
        is_bound=np.append(is_bound[numbers], np.zeros(len(from_f0.xy), bool)),
    )


class RockDepth(Quantity):
    needs = Text("a log that reaches rock, a stated depth to rock, or logs with measured f0")
    own_fields = 1

    def is_possible(self, evidence: Evidence) -> bool:
        return _depths(evidence) is not None

    def fields(self, evidence: Evidence, coverage: Coverage, schedule: Schedule) -> Fields:
        if not (known := _depths(evidence)):
            return {}
        # The sets of indirect evidence are already among its points.
        reach = StationReach(known, evidence.sites)
        return {ROCK_DEPTH: Field(known, lambda helper: not helper.points, reach, is_screened=False)}

    def in_cells(self, values: CellValues) -> Array:
        """The cell of a log that stops in soil is never shallower than that log, wherever in it the log stands."""
        known, grid = values.surfaces.fields[ROCK_DEPTH].known, values.surfaces.grid
        root = np.maximum(values.soil(ROCK_DEPTH).mean, 0)
        if known.is_bound.any():
            cells, of_logs = grid.cell_numbers(values.cells.xy), grid.cell_numbers(known.xy[known.is_bound])
            place = np.minimum(np.searchsorted(cells, of_logs), len(cells) - 1)
            here = cells[place] == of_logs
            with np.errstate(invalid="ignore"):  # an empty cell stays empty
                np.maximum.at(root, place[here], known.values[known.is_bound][here])
        return root**2

    def note(self, sites: BoreholeValues, fields: Fields) -> Note | None:
        known = fields[ROCK_DEPTH].known
        bounds, from_f0 = int(known.is_bound.sum()), int(known.lesser.sum())
        if not (bounds or from_f0):
            return None
        text = Text(
            "Depths drilled or stated: {drilled}; estimated from measured f0: {from_f0}; boreholes that stop in soil, "
            "and so give only a lower bound: {bounds}{others}. Near those the rock may lie much deeper than shown."
        )
        own = int(known.is_bound[known.boreholes >= 0].sum())
        others = Text("; other soundings that do: {count}", count=bounds - own) if bounds > own else ""
        return Note(text.format(drilled=len(known.xy) - bounds - from_f0, from_f0=from_f0, bounds=own, others=others))
