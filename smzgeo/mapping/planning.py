"""What a run will map: which quantities, and how far from the boreholes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..feedback import Feedback
from ..language import Text
from ..options.declared import Options
from ..options.grid import GridOptions
from ..options.maps import MAPS
from ..sites.borehole_values import BoreholeValues
from .grid import Coverage, Grid


class Plan(NamedTuple):
    written: list[str]  # as GeoTIFF files
    shown: list[str]  # in the planners' files

    def scratch_bytes(self, grid: Grid) -> int:
        """Four bytes a cell for each map, and room for the zones and for the GeoTIFF being finished."""
        return grid.width * grid.height * (4 * len(self.written) + 8)


def area_is_given(options: GridOptions) -> bool:
    return any(each is not None for each in (options.extent, options.boundary, options.max_distance))


def choose_maps(sites: BoreholeValues, options: Options) -> Plan:
    if not sites.mapped.any():
        raise InputError(
            Text(
                "Every log stops in soil above {depth:g} m, so none can be mapped. See {--min-depth}.",
                depth=options.min_depth,
            )
        )
    possible = [
        name
        for name, each in MAPS.items()
        if not each.needs or (name in sites.values and np.isfinite(sites.values[name][sites.mapped]).any())
    ]
    for name in options.maps:
        if name not in possible:
            need = Text("layered logs with a resonance") if MAPS[name].needs == "logs" else Text("{--motion}")
            raise InputError(Text("{--maps:{name}}: this map needs {need}.", name=name, need=need))
    written = [name for name in possible if not options.maps or name in options.maps]
    return Plan(written, [] if options.no_report else possible)


def tie_to_boreholes(coverage: Coverage, sites: BoreholeValues, feedback: Feedback) -> None:
    """Limit the map's reach by the boreholes that its intensity rests on."""
    used = sites.mapped & np.isfinite(sites.values["delta_i"])
    if not used.any():
        raise InputError(
            Text("{--method:{name}}: every layered log is shallower than {--min-depth}.", name=sites.method.name)
        )
    coverage.follow(sites.places.xy[used])
    if outside := int(np.sum(used & ~coverage.holds(sites.places))):
        feedback.warn(
            Text(
                "Boreholes outside the mapped area: {count}. They inform the map, and count in the envelope.",
                count=outside,
            )
        )
