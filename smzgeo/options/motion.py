"""Accelerograms, and how the soil's response to them is solved."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import Text
from .option import ACCELERATION_UNITS, group

_option = group(Text("Strong motion"), "map response")


@dataclass(frozen=True)
class MotionOptions:
    motion: tuple[str, ...] = _option(
        "files",
        (),
        Text("Accelerograms"),
        Text("Rock motions: PEER AT2, SHAKE text, or one or two columns. A map scales them to the rock PGA."),
    )
    scale_pga: float | None = _option(
        "number",
        None,
        Text("Scale to PGA, g"),
        Text("Scale every record to this peak acceleration."),
        commands="response",
        bounds=(1e-6, 3),
        basic=True,
    )
    motion_unit: str | None = _option(
        "choice",
        None,
        Text("Unit of the records"),
        Text("For files that state none; g if not given."),
        choices=ACCELERATION_UNITS,
    )
    time_step: float | None = _option(
        "number", None, Text("Time step, s"), Text("For files that state none."), bounds=(0.0001, 0.1)
    )
    within: bool = _option(
        "flag",
        False,
        Text("Records are from depth"),
        Text("The motion is inside the top of the half-space, not on its outcrop."),
        commands="response",
    )
    curves: str | None = _option(
        "file",
        None,
        Text("Soil curves"),
        Text("A CSV of curves, quantity (modulus_ratio or damping_percent), strain_percent and value."),
    )
    plasticity_index: float = _option(
        "number", 0.0, Text("Plasticity index, %"), Text("For Darendeli's curves."), bounds=(0, 200)
    )
    strain_ratio: float = _option(
        "number",
        0.65,
        Text("Strain ratio"),
        Text("Effective strain as a fraction of the peak strain."),
        bounds=(0.1, 1),
    )
    max_iterations: int = _option(
        "integer",
        100,
        Text("Most iterations"),
        Text("A borehole that has not converged by then is flagged."),
        bounds=(1, 1000),
    )
    duration: float | None = _option(
        "number",
        None,
        Text("Duration of shaking, s"),
        Text("Apply Gusev's duration correction to the surface spectra."),
        commands="response",
        bounds=(0.1, 1000),
    )
    plots: int = _option(
        "integer",
        20,
        Text("Boreholes to plot"),
        Text("How many get a plot of their own, the most strongly shaken first; 0 for no plots."),
        commands="response",
        bounds=(0, 1e6),
    )
