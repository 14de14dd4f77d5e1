"""What a run will map: which quantities, and how far from the boreholes."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..errors import InputError, listing
from ..feedback import Feedback
from ..interpolate.layout import distant_groups
from ..language import Joined, Plural, Text
from ..options.declared import Options
from ..options.groups.grid import GridOptions
from ..options.maps import MAPS
from ..sites.methods.base import RIGIDITY
from .evidence.gathered import Evidence
from .grid import Coverage, Grid
from .quantities import QUANTITIES


class Plan(NamedTuple):
    written: list[str]  # as GeoTIFF files
    shown: list[str]  # in the planners' files
    has_intensity: bool
    main_map: str  # the one on the sheet

    def scratch_bytes(self, grid: Grid) -> int:
        """Four bytes a cell for each map, and room for the zones and for the GeoTIFF being finished."""
        return grid.width * grid.height * (4 * len(self.written) + 8)


def main_map(names: Collection[str], by_intensity: bool) -> str:
    """Of these: the one that the code's classes go by, or else the first."""
    leading = "intensity" if by_intensity else "vs30"
    return leading if leading in names else next((name for name in MAPS if name in names), "")


def area_is_given(options: GridOptions) -> bool:
    return any(each is not None for each in (options.extent, options.boundary, options.max_distance))


def _why_no_increments(evidence: Evidence, options: Options) -> Text | None:
    """None if the survey is not of a kind that gives any."""
    sites = evidence.sites
    if evidence.has(RIGIDITY):
        return Text("{--method:{name}}: every layered log is shallower than {--min-depth}.", name=sites.method.name)
    if not sites.mapped.all():
        text = Text("Every log stops in soil above {depth:g} m, so none can be mapped. See {--min-depth}.")
        return text.format(depth=options.min_depth)
    if sites.methods:
        text = Text("No borehole has Vs or rigidity. For the increments that they do have, give {--method:{name}}.")
        return text.format(name=sites.methods[0].name)
    return None


def choose_maps(evidence: Evidence, options: Options, feedback: Feedback) -> Plan:
    has_intensity = evidence.has_intensity
    if not has_intensity and (cause := _why_no_increments(evidence, options)):
        raise InputError(cause)
    possible = [name for name in MAPS if QUANTITIES[name].is_possible(evidence)]
    for name in options.maps:
        if name not in possible:
            raise InputError(Text("{--maps:{name}}: this map needs {need}.", name=name, need=QUANTITIES[name].needs))
    if not possible:
        raise InputError(Text("No borehole has anything that can be mapped: Vs, rigidity, f0 or a depth to rock."))
    if not has_intensity:
        if options.suggest:
            raise InputError(Text("{--suggest} needs a map of intensity, and so boreholes with Vs or rigidity."))
        text = Text("No borehole has Vs or rigidity, so there is no map of intensity; only {maps}.")
        feedback.warn(text.format(maps=", ".join(f"{name}.tif" for name in possible)))
    written = [name for name in possible if not options.maps or name in options.maps]
    return Plan(
        written,
        [] if options.no_report else possible,
        has_intensity,
        main_map(possible, evidence.sites.code.by_intensity),
    )


def tie_to_boreholes(coverage: Coverage, evidence: Evidence, plan: Plan, feedback: Feedback) -> None:
    """Limit the map's reach by the boreholes that its intensity rests on."""
    sites = evidence.sites
    if not plan.has_intensity:
        coverage.follow(np.vstack([sites.places.xy, evidence.indirect.measured_f0.xy]), sites.places.xy)
        return
    used = sites.mapped & np.isfinite(sites.values["delta_i"])
    has_vs = np.isfinite(sites.values["vs30"])
    coverage.follow(sites.places.xy[used], sites.places.xy[has_vs if has_vs[used].all() else used])
    if len(groups := distant_groups(sites.places.xy[used])) > 1:
        ids = np.array([each.id for each in sites.boreholes], object)[used]
        text = Text("The boreholes form {count} groups, and say nothing of the land between them: {groups}.")
        named = Joined("; ", [listing(ids[group].tolist(), 3) for group in groups])
        sites.remark([text.format(count=len(groups), groups=named)], feedback)
    if outside := int(np.sum(used & ~coverage.holds(sites.places))):
        feedback.caution(
            Plural(
                "{n} borehole is outside the mapped area. It informs the map, and counts in the envelope.",
                "{n} boreholes are outside the mapped area. They inform the map, and count in the envelope.",
                n=outside,
            )
        )
