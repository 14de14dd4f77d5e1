"""Accelerograms, and how the soil's response to them is solved."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import ACCELERATION_UNITS, group

_option = group(Text("Strong motion"), "map response")

# Each is a module of smzgeo.response, listed in its solvers.py.
SOLVER_TITLES = {
    "equivalent-linear": Text("equivalent-linear, in frequency"),
    "nonlinear": Text("nonlinear, in time (Iwan springs)"),
    "frequency-dependent": Text("frequency-dependent equivalent-linear"),
}
_STATION_PLOTS = {
    "default": 200,
    "label": Text("Stations to plot"),
    "help": Text("How many get a plot of their own; 0 for no plots."),
}


@dataclass(frozen=True)
class MotionOptions:
    motion: tuple[str, ...] = _option(
        "files",
        (),
        Text("Accelerograms"),
        Text(
            "Rock motions: PEER AT2, SHAKE, ESM, K-NET, SMC, CSMIP V2 or columns of text; or miniSEED, SAC or SAF with "
            "their unit. Where a hazard is given, they are scaled to the rock PGA."
        ),
    )
    synthetic: int = _option(
        "integer",
        0,
        Text("Synthetic accelerograms to make"),
        Text("Make this many records that match the rock spectrum of the hazard, and use them. Seven is usual."),
        bounds=(0, 100),
        variants={"response": {"basic": True}},
    )
    solver: str = _option(
        "choice",
        "frequency-dependent",
        Text("Solver"),
        Text("The default agrees best with recorded earthquakes. Under strong shaking the other two are too low."),
        choices=SOLVER_TITLES,
        variants={"response": {"basic": True}},
    )
    masing: bool = _option(
        "flag",
        False,
        Text("Masing's loops, as in NERA"),
        Text("The nonlinear solver without strength or reduced damping: for comparison with other programs."),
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
        commands="map response ratio",
        choices=ACCELERATION_UNITS,
    )
    time_step: float | None = _option(
        "number",
        None,
        Text("Time step, s"),
        Text("For files that state none."),
        commands="map response hv ratio",
        bounds=(0.0001, 0.1),
    )
    within: bool = _option(
        "flag",
        False,
        Text("Records are from depth"),
        Text("The motion is inside the top of the half-space, not on its outcrop."),
        commands="response",
    )
    within_depth: float | None = _option(
        "number",
        None,
        Text("Depth of the sensor, m"),
        Text("The records are the motion within the ground at this depth. The log is used down to it."),
        commands="response",
        bounds=(0.1, 5000),
    )
    at_depth: tuple[float, ...] = _option(
        "numbers",
        (),
        Text("Also at these depths, m"),
        Text("Give the motion within the ground at a depth, such as a foundation's."),
        commands="response",
        bounds=(0, 5000),
    )
    curves: str | None = _option(
        "file",
        None,
        Text("Soil curves"),
        Text("A CSV of curves, quantity (modulus_ratio or damping_percent), strain_percent and value."),
    )
    plasticity_index: float | None = _option(
        "number",
        None,
        Text("Plasticity index, %"),
        Text("For Darendeli's curves, in layers that state none. Without it, the soil's name decides."),
        bounds=(0, 200),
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
    realisations: int = _option(
        "integer",
        0,
        Text("Realisations of Vs"),
        Text("Also solve each log this many times with its Vs varied, for the median and 16th and 84th percentiles."),
        bounds=(0, 10000),
    )
    vs_scatter: float = _option(
        "number",
        0.15,
        Text("Scatter of Vs"),
        Text("The standard deviation of ln Vs in the realisations."),
        bounds=(0, 1),
    )
    duration: float | None = _option(
        "number",
        None,
        Text("Duration of shaking, s"),
        Text("Apply Gusev's duration correction to the surface spectra."),
        commands="response synthesize",
        bounds=(0.1, 1000),
        variants={
            "synthesize": {
                "default": 25.0,
                "group": Text("Synthetic accelerograms"),
                "label": Text("Length of a record, s"),
                "help": Text("The strong part is two fifths of it."),
                "bounds": (5, 200),
                "basic": True,
            }
        },
    )
    plots: int = _option(
        "integer",
        20,
        Text("Boreholes to plot"),
        Text("How many get a plot of their own, the most strongly shaken first; 0 for no plots."),
        commands="response hv ratio",
        bounds=(0, 1e6),
        variants={"hv": _STATION_PLOTS, "ratio": _STATION_PLOTS},
    )

    @property
    def records_are_within(self) -> bool:
        return self.within or self.within_depth is not None

    @property
    def has_records(self) -> bool:
        return bool(self.motion or self.synthetic)
