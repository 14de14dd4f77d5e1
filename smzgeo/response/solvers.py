"""The solvers, by the name that `--solver` gives them."""

from __future__ import annotations

from . import equivalent_linear, frequency_dependent, nonlinear
from .analysis import Solver

SOLVERS: dict[str, Solver] = {
    "equivalent-linear": equivalent_linear,
    "nonlinear": nonlinear,
    "frequency-dependent": frequency_dependent,
}
