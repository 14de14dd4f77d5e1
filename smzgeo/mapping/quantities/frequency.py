"""The fundamental frequency f0: as stations measured it, and as the logs give it between them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array
from ...language import Text
from ...options.maps import MAPS
from ...sites.borehole_values import BoreholeValues
from ...sites.evidence.samples import Known, Stations, at_boreholes, beside
from ...sites.methods.base import SoilQuantity
from ..evidence.gathered import Evidence
from ..evidence.reach import StationReach
from ..tables import F0Pair
from .base import Field, Fields, Note, Quantity

if TYPE_CHECKING:
    from ..cell_values import CellValues
    from ..grid import Coverage
    from ..progress import Schedule

F0 = SoilQuantity("f0", MAPS["f0"].title, logarithmic=True, needs_log=True)

# Standard deviations of ln f0 as computed from a log, against what a station would measure.
_F0_ON_LOGGED_ROCK, _F0_ON_ASSUMED_ROCK = 0.3, 1.0


def f0_pairs(evidence: Evidence) -> list[F0Pair]:
    """The logs that have both a computed f0 and a station beside them."""
    sites, stations = evidence.sites, evidence.indirect.measured_f0
    logs = np.flatnonzero(np.isfinite(sites.values["f0"]))
    if not (len(logs) and len(stations.xy)):
        return []
    paired, nearest = beside(sites.places.xy[logs], stations.xy)
    own = sites.values["f0_measured"][logs]
    logs, measured = logs[paired], np.where(np.isfinite(own), own, stations.values[nearest])[paired]
    pairs = zip((sites.boreholes[log] for log in logs), measured.tolist(), sites.values["f0"][logs].tolist())
    return [F0Pair(each.id, at, computed, "f0_upper_bound" in each.flags) for each, at, computed in pairs]


def _frequencies(sites: BoreholeValues, measured: Stations) -> Known:
    """Measured f0 is the quantity itself. Beside it, a computed one is lesser evidence."""
    count, none = len(measured.xy), np.zeros(len(measured.xy), bool)
    stations = Known(
        xy=measured.xy,
        values=np.log10(measured.values),
        noise=np.zeros(count),
        scored=~none,
        lesser=none,
        systematic=True,
        boreholes=np.full(count, -1),
    )
    if not np.isfinite(sites.values["f0"][sites.mapped]).any():
        return stations
    computed = at_boreholes(sites, F0, sites.values["f0"])
    if not count:
        return computed
    assumed = sites.flagged("f0_upper_bound")[computed.boreholes]
    noise = computed.noise + (np.where(assumed, _F0_ON_ASSUMED_ROCK, _F0_ON_LOGGED_ROCK) / math.log(10)) ** 2
    lesser = np.append(none, np.ones(len(noise), bool))
    return Known(
        xy=np.vstack([stations.xy, computed.xy]),
        values=np.append(stations.values, computed.values),
        noise=np.append(stations.noise, noise),
        scored=~lesser,
        lesser=lesser,
        systematic=True,
        boreholes=np.append(stations.boreholes, computed.boreholes),
    )


class Frequency(Quantity):
    needs = Text("layered logs with a resonance, or measured f0")
    own_fields = 1

    def is_possible(self, evidence: Evidence) -> bool:
        return bool(len(evidence.indirect.measured_f0.xy)) or evidence.has(F0)

    def fields(self, evidence: Evidence, coverage: Coverage, schedule: Schedule) -> Fields:
        known = _frequencies(evidence.sites, evidence.indirect.measured_f0)
        # Measured f0 is already among its points.
        return {F0: Field(known, lambda helper: not helper.is_f0, StationReach(known, evidence.sites))}

    def in_cells(self, values: CellValues) -> Array:
        # It soars where soil thins out, and a smooth surface would carry that on to thousands of hertz.
        seen = values.surfaces.fields[F0].known.values
        f0 = 10 ** np.clip(values.soil(F0).mean, seen.min(), seen.max())
        return np.where(values.surfaces.evidence.outcrops.hold(values.cells.xy), np.nan, f0)

    def at_boreholes(self, values: Mapping[str, Array]) -> Array:
        return np.where(np.isfinite(values["f0_measured"]), values["f0_measured"], values["f0"])

    def note(self, sites: BoreholeValues, fields: Fields) -> Note | None:
        known = fields[F0].known
        logs = known.boreholes[known.boreholes >= 0]
        bounds, measured = int(sites.flagged("f0_upper_bound")[logs].sum()), len(known.xy) - len(logs)
        if measured and bounds:
            text = Text(
                "The map follows measured f0 (stations: {measured}). Away from them it is an upper bound near the "
                "logs that stop in soil ({bounds} of {logs}), under which rock was assumed."
            )
        elif bounds:
            text = Text(
                "f0 is an upper bound near the logs that stop in soil ({bounds} of {logs}). Rock was assumed under "
                "them; where it lies deeper, the true frequency is lower, on deep sediments by several times."
            )
        elif measured and len(logs):
            text = Text(
                "The map follows measured f0 (stations: {measured}); f0 computed from logs fills in between them."
            )
        else:
            return None
        title = Text("{title} (an upper bound where rock was assumed)", title=F0.title) if bounds else None
        return Note(text.format(measured=measured, bounds=bounds, logs=len(logs)), title)
