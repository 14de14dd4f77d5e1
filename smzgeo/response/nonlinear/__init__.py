"""The nonlinear solver: Iwan springs in a column of lumped masses over a dashpot, stepped through time."""

from .solver import UNUSED_OPTIONS, size, solve

__all__ = ["UNUSED_OPTIONS", "size", "solve"]
