"""What every solver is given, and what it gives back."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Array
from ..soil.profile import Column
from ..threads import each
from .curves import BUILT_IN, SoilCurves
from .motion import Motion, peak

LARGE_STRAIN = 0.01  # about where soil nears its strength


@dataclass(frozen=True)
class Analysis:
    linear: bool = False
    within: bool = False
    strain_ratio: float = 0.65
    tolerance: float = 0.002
    max_iterations: int = 100
    plasticity_index: float | None = None  # for layers that state none
    corrected: bool = False  # whether soil gets a strength, plasticity by its name, and loops that damp as it does
    depths: tuple[float, ...] = ()  # m, at which the motion is also wanted
    curves: Mapping[str, SoilCurves] = field(default_factory=lambda: BUILT_IN)
    loops: bool = False  # whether to keep a stress-strain history, where the solver has one


class Case(NamedTuple):
    """One column under one motion."""

    column: Column
    motion: Motion
    water_depth: float = math.inf  # m


class Loops(NamedTuple):
    """Stress against strain through time, where the column is most strained."""

    depth: float  # m
    strain: Array
    stress: Array  # kPa


class Response(NamedTuple):
    surface: Motion
    depth: Array  # of each sublayer's middle
    strain: Array  # peak, as a fraction
    modulus_ratio: Array
    damping: Array
    flags: tuple[str, ...] = ()  # the solver's doubts about this result
    loops: Loops | None = None
    at_depth: Sequence[Motion] = ()  # a solver gives the half-space's top for a depth under it
    taken: Mapping[str, Array] = {}  # each sublayer's plasticity index and strength

    @property
    def motions(self) -> list[Motion]:
        return [self.surface, *self.at_depth]

    @property
    def pga(self) -> float:
        return float(peak(self.surface.acceleration))

    @property
    def max_strain(self) -> float:
        return float(self.strain.max(initial=0.0))

    @property
    def converged(self) -> bool:
        return "not_converged" not in self.flags


def bare_rock(motion: Motion, samples: int, analysis: Analysis) -> Response:
    """With no soil, the surface moves as the rock does."""
    padded = motion._replace(acceleration=np.pad(motion.acceleration, (0, samples - len(motion.acceleration))))
    nothing = np.empty(0)
    return Response(padded, nothing, nothing, nothing, nothing, at_depth=[padded] * len(analysis.depths))


class Progress(NamedTuple):
    advance: Callable[[float], None] = lambda fraction: None  # called on the caller's thread; may raise to stop
    check: Callable[[], None] = lambda: None  # called on any thread; may raise to stop


SILENT = Progress()


def solve_each(
    respond: Callable[[Case, Analysis, Callable[[], None]], Response],
    cases: Sequence[Case],
    analysis: Analysis,
    progress: Progress,
) -> list[Response]:
    """For a solver that takes one case at a time."""
    responses = []
    for response in each(lambda case: respond(case, analysis, progress.check), cases):
        responses.append(response)
        progress.advance(len(responses) / len(cases))
    return responses


class Solver(Protocol):
    """A module that has these."""

    UNUSED_OPTIONS: tuple[str, ...]

    def size(self, case: Case, analysis: Analysis) -> int:
        """Sublayers × samples: a measure of the memory or time that the case would take."""

    def solve(self, cases: Sequence[Case], analysis: Analysis, progress: Progress = SILENT) -> list[Response]:
        """Each case's response, in order."""
