"""What the rest of the engine may ask of a mapped quantity."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from ...arrays import Array
from ...language import Text
from ...sites.borehole_values import BoreholeValues
from ...sites.evidence.samples import Known, at_boreholes
from ...sites.methods.base import RIGIDITY, SoilQuantity
from ..evidence.gathered import Evidence, Helper
from ..evidence.reach import StationReach

if TYPE_CHECKING:
    from ..cell_values import CellValues
    from ..grid import Coverage
    from ..progress import Schedule


class Field(NamedTuple):
    """A property of the soil at its points, and how it is carried between them."""

    known: Known
    takes: Callable[[Helper], bool] = lambda helper: True  # whether a covariate is offered to it
    reach: StationReach | None = None  # where it holds, if other points than logs give it
    is_screened: bool = True  # for outliers, and beside an intensity for its skill


Fields = dict[SoilQuantity, Field]


def from_boreholes(sites: BoreholeValues, soil: SoilQuantity) -> Fields:
    return {soil: Field(at_boreholes(sites, soil, sites.values[soil.name]))}


class Note(NamedTuple):
    """What a map's reader must be told beside it."""

    text: Text
    title: Text | None = None  # for its file, if the usual one would mislead


@dataclass(frozen=True)
class Quantity:
    """As it stands, one that a formula of `SiteEffects` gives from rigidity and the hazard."""

    name: str
    style: str  # a colour ramp of publish.colours
    on_parcel: np.ufunc | None = None  # picks a parcel's least favourable value
    mean_in_zone: bool = False
    needs_variance: bool = False

    needs: ClassVar = Text("Vs or rigidity")
    own_fields: ClassVar = 0  # how many it fits beside those of the intensity, for the share of progress

    def is_possible(self, evidence: Evidence) -> bool:
        return evidence.has_intensity and evidence.has(RIGIDITY)

    def fields(self, evidence: Evidence, coverage: Coverage, schedule: Schedule) -> Fields:
        """What must be interpolated for it, beside rigidity and the increment method's own quantities."""
        return {}

    def in_cells(self, values: CellValues) -> Array:
        return getattr(values.effects, self.name)

    def at_boreholes(self, values: Mapping[str, Array]) -> Array:
        """From the boreholes' columns; NaN where one has none."""
        return values.get(self.name, np.full(len(values["x"]), np.nan))

    def note(self, sites: BoreholeValues, fields: Fields) -> Note | None:
        return None


class OfIncrement(Quantity):
    """One that needs an intensity, by whatever method, and no velocities."""

    def is_possible(self, evidence: Evidence) -> bool:
        return evidence.has_intensity
