"""The curves and settings of a run, and a word on each soil property that is assumed, unused or changes the model."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError, listing
from ...feedback import Feedback
from ...geo.sources import Sources
from ...language import Joined, Text
from ...options.declared import OPTIONS
from ...options.groups.motion import MotionOptions
from ...response.analysis import Analysis
from ...response.curves import BUILT_IN, Curve, SoilCurves
from ...response.soils import curves_name, plasticity, states_strength
from ...response.solvers import SOLVERS
from ...soil.names import is_peaty, plasticity_by_name
from ...soil.profile import ASSUMED_ROCK_DEPTH, Column, logged_depth, response_column
from ...survey.parameter_tables import read_curves
from ..boreholes import Borehole

_FORMULAS = ("darendeli", "linear")
_MOST_LISTED = 100


def _own_curves(file: str, sources: Sources) -> dict[str, SoilCurves]:
    curves = {}
    for name, (modulus_ratio, damping) in read_curves(Path(file), sources.feedback).items():
        if name in _FORMULAS:
            message = Text("{file}: the name “{name}” is reserved; choose another.")
            raise InputError(message.format(file=Path(file).name, name=name))
        curves[name] = SoilCurves(Curve(*zip(*modulus_ratio)), Curve(*zip(*damping)))
    sources.note("curves", file)
    return curves


def _require_known(boreholes: Sequence[Borehole], known: list[str]) -> None:
    line = Text("{where}, row {row}, borehole {id}: “{name}”")
    unknown = [
        line.format(where=borehole.where, row=row, id=borehole.id, name=layer.curves)
        for borehole in boreholes
        for layer, row in zip(borehole.profile, borehole.rows)
        if layer.curves and layer.curves not in known
    ]
    if unknown:
        heading = Text("Unknown curves; use {known}, or give {--curves}:", known=", ".join(known))
        raise InputError(Joined("\n  ", [heading, *unknown[:_MOST_LISTED]]))


def _name_unused(boreholes: Sequence[Borehole], own: list[str], options: MotionOptions, feedback: Feedback) -> None:
    columns = (response_column(each.profile, options.within_depth) for each in boreholes if each.profile)
    layers = [layer for column in columns for layer in column.layers]
    used = {curves_name(layer) for layer in layers}
    if own and not used.intersection(own):
        message = Text("{--curves} changed nothing: no layer names {names} in its “curves” column.")
        feedback.warn(message.format(names=listing(own)))
    if options.plasticity_index and not any(
        curves_name(layer) == "darendeli" and layer.plasticity_index is None for layer in layers
    ):
        feedback.warn(Text("{--plasticity-index} changed nothing: it is for darendeli layers that state none."))
    if 0 < (options.plasticity_index or 0) < 1:
        feedback.warn(
            Text("{--plasticity-index} is in per cent, and {value:g} is almost 0.", value=options.plasticity_index)
        )
    if options.vs_scatter != OPTIONS["vs_scatter"].default and not options.realisations:
        feedback.warn(Text("{--vs-scatter} changed nothing: it needs {--realisations}."))
    for name in SOLVERS[options.solver].UNUSED_OPTIONS:
        if getattr(options, name) != OPTIONS[name].default:
            feedback.warn(
                Text("{option} changed nothing: this solver has no use for it.", option=OPTIONS[name].mention)
            )


def _require_depths(boreholes: Sequence[Borehole], options: MotionOptions) -> None:
    """An open-ended layer is known as far as a sensor stands in it, or else to the usual depth of a column."""
    sensor, deepest = options.within_depth, max(options.at_depth, default=0.0)
    option, depth = (OPTIONS["within_depth"], sensor) if sensor else (OPTIONS["at_depth"], deepest)
    logs = [each for each in boreholes if each.profile]
    line = Text("{where}, row {row}, borehole {id}: {depth:g} m")
    short = []
    for each in logs:
        open_end = (sensor or ASSUMED_ROCK_DEPTH) if each.profile[-1].thickness == math.inf else 0.0
        if (end := max(logged_depth(each.profile), open_end)) < depth - 1e-6:
            short.append(line.format(where=each.where, row=each.rows[-1], id=each.id, depth=end))
    if short:
        heading = Text("{option}: {depth:g} m is below the end of these logs:", option=option.mention, depth=depth)
        raise InputError(Joined("\n  ", [heading, *short[:_MOST_LISTED]]))
    for each in logs if options.records_are_within else ():
        if (foot := response_column(each.profile, sensor).depth) < deepest - 1e-6:
            message = Text(
                "{--at-depth}: {depth:g} m is below the sensor, which is at {sensor:g} m in borehole {id}. If it is "
                "deeper, give {--within-depth}."
            )
            raise InputError(message.format(depth=deepest, sensor=foot, id=each.id))


def analysis_for(boreholes: Sequence[Borehole], options: MotionOptions, linear: bool, sources: Sources) -> Analysis:
    """Checked against the boreholes before any work."""
    if not any(borehole.profile for borehole in boreholes):
        raise InputError(Text("Site response needs layered logs, and no borehole has one."))
    own = _own_curves(options.curves, sources) if options.curves else {}
    curves = {**BUILT_IN, **own}
    _require_known(boreholes, [*_FORMULAS, *curves])
    _require_depths(boreholes, options)
    _name_unused(boreholes, list(own), options, sources.feedback)
    return Analysis(
        linear=linear,
        within=options.records_are_within,
        strain_ratio=options.strain_ratio,
        max_iterations=options.max_iterations,
        plasticity_index=options.plasticity_index,
        corrected=options.solver == "frequency-dependent" or (options.solver == "nonlinear" and not options.masing),
        depths=options.at_depth,
        curves=curves,
    )


def model_flags(borehole: Borehole, column: Column, analysis: Analysis) -> list[str]:
    layers, log = column.layers, borehole.profile
    damped = [layer for layer in layers if layer.damping is not None]
    others = [layer for layer in layers if curves_name(layer) != "darendeli"]
    darendeli = [layer for layer in layers if curves_name(layer) == "darendeli"]
    unstated = [each for each in darendeli if each.plasticity_index is None and analysis.plasticity_index is None]
    strengthened = darendeli if analysis.corrected and not analysis.linear else []
    found = {
        "short_log": column.base_assumed and logged_depth(log) < 30 and log[-1].thickness < math.inf,
        "rock_assumed": column.base_assumed,
        "curves_assumed": any(layer.damping is None and layer.curves in ("", "linear") for layer in layers),
        "no_water_depth": darendeli and "water_depth" not in borehole.given,
        "linear_by_damping": not analysis.linear and any(not layer.curves for layer in damped),
        "damping_shifted": any(curves_name(layer) != "linear" for layer in damped),
        "plasticity_unused": any(layer.plasticity_index or layer.ocr not in (None, 1) for layer in others),
        "plasticity_from_name": any(plasticity(layer, analysis) is not None for layer in unstated),
        "plasticity_assumed": any(
            plasticity(layer, analysis) is None and (analysis.corrected or plasticity_by_name(layer))
            for layer in unstated
        ),
        "strength_assumed": not all(map(states_strength, strengthened)),
        "cohesion_assumed": any(
            layer.friction_angle and layer.cohesion is None and not layer.undrained_strength for layer in strengthened
        ),
        "strength_unused": not analysis.linear
        and any(states_strength(layer) for layer in (others if analysis.corrected else layers)),
        "peat": any(map(is_peaty, darendeli)),
    }
    return [flag for flag, holds in found.items() if holds]
