"""What each borehole's soil gives by itself, before any hazard: its averages, resonance and response to a pulse."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..feedback import Feedback
from ..language import Text
from ..options.groups.method import MethodOptions
from ..response import resonance
from ..soil import profile as soil
from ..soil.correlations import density_from_vs, vs_from_rigidity
from .boreholes import Borehole

_NAMES = ("vs30", "rigidity", "depth", "design_depth", "design_rigidity", "base_rigidity", "f0", "f_peak", "b")
_VS30_DEPTH = 30.0


class RockDepth(NamedTuple):
    depth: float  # m; NaN if nothing is known of it
    is_bound: bool = False  # the log stops in soil, so the rock lies deeper


def rock_depth(borehole: Borehole) -> RockDepth:
    """As stated; or to the reference rock with no soil logged under it."""
    if "rock_depth" in borehole.given or not borehole.profile:
        return RockDepth(borehole.given.get("rock_depth", math.nan))
    if borehole.profile[-1].is_rock:
        return RockDepth(soil.resonant_column(borehole.profile).depth)
    return RockDepth(soil.logged_depth(borehole.profile), is_bound=True)


def _without_log(borehole: Borehole, averaging_depth: float) -> dict[str, float]:
    """Vs30 and rigidity of a borehole that gives one or both. Without a density, the other one is left out."""
    vs30, rigidity, density = (borehole.given.get(name) for name in ("vs30", "rigidity", "density"))
    borehole.flags.append("no_log")
    if vs30 is not None and rigidity is not None:
        return {"vs30": vs30, "rigidity": rigidity}
    if density is None and (vs30 is not None or rigidity is not None):
        borehole.flags.append("density_assumed")
    if rigidity is not None:
        borehole.flags.append("vs30_from_rigidity")
        return {"vs30": rigidity / density if density else math.nan, "rigidity": rigidity}
    if vs30 is not None:
        if averaging_depth != _VS30_DEPTH:
            borehole.flags.append("depth_30_only")
        return {"vs30": vs30, "rigidity": vs30 * (density or math.nan)}
    return {}


def _from_log(borehole: Borehole, column: soil.Column, options: MethodOptions) -> dict[str, float]:
    log, last_layer = borehole.profile, borehole.profile[-1]
    depth = soil.logged_depth(log)
    reach = math.inf if last_layer.thickness == math.inf else depth + 1e-6
    if reach < max(_VS30_DEPTH, options.depth):
        borehole.flags.append("short_log")
    if reach < options.min_depth and not last_layer.is_rock and "closed_by_refusals" not in borehole.flags:
        borehole.flags.append("too_shallow")
    if column.base_assumed:
        borehole.flags.append("rock_assumed")
    return {
        "vs30": soil.vs30(log),
        "rigidity": soil.rigidity(log, options.depth),
        "depth": depth,
        "design_depth": column.depth,
        "design_rigidity": column.rigidity,
        "base_rigidity": column.base.rigidity,
    }


def _evidence(boreholes: Sequence[Borehole], vs30: Array) -> dict[str, Array]:
    return {
        "uncertainty": np.where(np.isnan(vs30), np.nan, [each.uncertainty for each in boreholes]),
        "f0_measured": floats([each.given.get("f0", math.nan) for each in boreholes]),
        "rock_depth": floats([math.nan if rock.is_bound else rock.depth for rock in map(rock_depth, boreholes)]),
    }


def soil_values(boreholes: Sequence[Borehole], options: MethodOptions, feedback: Feedback) -> dict[str, Array]:
    """Columns by name, with NaN where a borehole has no value. What is assumed is flagged on the boreholes."""
    values = {name: np.full(len(boreholes), np.nan) for name in _NAMES}
    logged: list[int] = []
    design_columns: list[soil.Column] = []
    for index, borehole in enumerate(boreholes):
        if index % 2000 == 0:
            feedback.check()
        if borehole.profile:
            logged.append(index)
            design_columns.append(soil.design_column(borehole.profile))
            found = _from_log(borehole, design_columns[-1], options)
        else:
            found = _without_log(borehole, options.depth)
        for name, value in found.items():
            values[name][index] = value
    vs30, rigidity = values["vs30"], values["rigidity"]
    vs30[np.isnan(vs30)] = vs_from_rigidity(rigidity[np.isnan(vs30)])
    rigidity[np.isnan(rigidity)] = (vs30 * density_from_vs(vs30))[np.isnan(rigidity)]

    feedback.stage(Text("Resonance"), 0.04, 0.05)
    resonant_columns = [soil.resonant_column(boreholes[index].profile) for index in logged]
    values["f0"][logged], values["f_peak"][logged] = resonance.resonances(resonant_columns, feedback.advance)
    for index, column in zip(logged, resonant_columns):
        if column.base_assumed and np.isfinite(values["f0"][index]):
            boreholes[index].flags.append("f0_upper_bound")

    feedback.stage(Text("Response to a pulse"), 0.05, 0.1)
    computed = resonance.dynamic_coefficients(design_columns, options.pulse, tell=feedback.advance)
    values["b"][logged] = [boreholes[index].given.get("b", b) for index, b in zip(logged, computed)]
    return {**values, **_evidence(boreholes, vs30)}
