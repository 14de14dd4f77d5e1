"""What a run has learnt from its evidence, as rows of plain values for the reports and run.json."""

from __future__ import annotations

from typing import NamedTuple

from ..language import Text
from ..sites.evidence.outliers import Outlier

__all__ = ["EvidenceRow", "F0Pair", "Outlier", "Suggestion", "UnitRow"]


class UnitRow(NamedTuple):
    """A geological unit. Its boreholes' values are NaN if it has none."""

    layer: str
    name: str
    is_water: bool  # then it is left out of the maps
    area: float  # m² within the mapped area
    boreholes: list[str]
    vs30: float  # the median of its boreholes
    rigidity: float  # likewise
    delta_i_min: float
    delta_i_max: float
    mapped_delta_i: float  # the mean over its cells
    is_covered: bool = True  # false for the ground that the layer leaves blank


class EvidenceRow(NamedTuple):
    """One covariate or set of indirect evidence, in the order in which they were tried."""

    name: str
    kind: Text
    points: int  # 0 for a layer
    used: bool
    error_before: float  # RMSE at unseen boreholes without it, in points of ΔI; NaN if it could not be scored
    error_after: float


class Suggestion(NamedTuple):
    """A place for a next borehole."""

    rank: int
    x: float
    y: float
    intensity: float
    delta_i_std: float
    p_other_class: float  # the chance that the ground there is in another whole-point class than the map's
    gain_m2: float  # by how much the area in a wrong class is expected to shrink, after those ranked before it


class F0Pair(NamedTuple):
    """A log's computed frequency beside the one measured at it or next to it."""

    id: str
    measured: float
    computed: float
    is_upper_bound: bool  # the computed one stands on assumed rock
