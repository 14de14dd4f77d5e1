"""A soil column as elements between lumped masses, with the longest time step that it can take."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ..analysis import Analysis, Case
from ..soils import Soils, sublayers
from . import backbone
from .backbone import STRAINS

SUBLAYER_TIME = 0.0025  # s: the most that a wave may take to cross a sublayer
_SAFETY = 0.9
_UPPER_DAMPED_FREQUENCY = 5  # times the column's quarter-wave frequency


def _element_starts(travel_time: Array, least: float) -> Array:
    """The first sublayer of each element. Thin ones are joined, or they would set the time step for all."""
    starts, gathered = [0], 0.0
    for index, time in enumerate(travel_time):
        if gathered >= least:
            starts.append(index)
            gathered = 0.0
        gathered += time
    if gathered < least and len(starts) > 1:
        starts.pop()
    return np.array(starts)


class Mesh:
    """Arrays by element, from the top down. An element is one sublayer, or several thin ones in series."""

    def __init__(self, case: Case, analysis: Analysis, sublayer_time: float = SUBLAYER_TIME) -> None:
        column, least_time = sublayers(case.column, sublayer_time), sublayer_time / 2
        self.logged = len(column.layers)  # how many of the sublayers are the column's own
        lacking = least_time - sum(layer.thickness / layer.vs for layer in column.layers)
        if lacking > 0:  # a skin of soil is made up to one element with the rock under it
            rock = column.base.resized(lacking * column.base.vs)._replace(curves="linear")
            column = column._replace(layers=[*column.layers, rock])
        self.soils = soils = Soils(column, case.water_depth, analysis)
        self.base_impedance = math.inf if analysis.within else column.base.rigidity

        travel_time = soils.thickness / soils.vs
        self._starts = _element_starts(travel_time, least_time)
        ends = np.append(self._starts[1:], len(travel_time))
        self._joined = {int(i): slice(self._starts[i], ends[i]) for i in np.flatnonzero(ends - self._starts > 1)}
        self._element_of = np.repeat(np.arange(len(ends)), ends - self._starts)
        self.thickness = self._summed(soils.thickness)
        self.depth = np.cumsum(self.thickness) - self.thickness / 2
        self.mass = self._summed(soils.thickness * soils.density)  # t/m²

        self.sublayer_modulus = soils.density * soils.vs**2  # kPa
        ratios = np.ones((len(STRAINS), 1)) if analysis.linear else soils.smooth_modulus_ratios(STRAINS)
        self.sublayer_backbones = backbone.concave(ratios * STRAINS[:, None]) * self.sublayer_modulus
        self.backbones = self.sublayer_backbones[:, self._starts]
        for element, parts in self._joined.items():
            self.backbones[:, element] = backbone.in_series(self.sublayer_backbones[:, parts], soils.thickness[parts])
        self.modulus = self.backbones[0] / STRAINS[0]

        compliance = soils.thickness / self.sublayer_modulus
        self.lower_share = self._lower_share(compliance)
        self.reduction = None  # by strain and element: the share of Masing's loop that is left
        if analysis.corrected and not analysis.linear:
            wanted = soils.at(STRAINS[:, None]).damping - soils.least_damping
            masing = np.maximum(backbone.masing_damping(self.sublayer_backbones), 1e-12)
            self.reduction = self._summed(np.clip(wanted / masing, 0, 1) * compliance) / self._summed(compliance)

        # Rayleigh damping, exact at two frequencies. In series, each part counts by its share of the strain energy.
        damping = self._summed(soils.least_damping * compliance) / self._summed(compliance)
        low = 2 * np.pi / (4 * travel_time.sum())
        high = _UPPER_DAMPED_FREQUENCY * low
        self.mass_damping = 2 * damping * low * high / (low + high)  # α, 1/s
        self.stiffness_damping = 2 * damping / (low + high)  # β, s

    def _summed(self, by_sublayer: Array) -> Array:
        return np.add.reduceat(by_sublayer, self._starts, axis=-1)

    def _lower_share(self, compliance: Array) -> Array:
        """How much of each element's mass moves with its lower node: half, or all that lies under a soft lens."""
        share = np.full(len(self.mass), 0.5)
        for element, parts in self._joined.items():
            position = (np.cumsum(compliance[parts]) - compliance[parts] / 2) / compliance[parts].sum()
            share[element] = position @ (self.soils.thickness * self.soils.density)[parts] / self.mass[element]
        return share

    @property
    def longest_step(self) -> float:
        """For central differences, s. Past it the numbers are wrong, though yielding keeps them finite."""
        reduced_mass = self.mass * self.lower_share * (1 - self.lower_share)
        crossing = 2 * np.sqrt(reduced_mass * self.thickness / self.modulus)  # h/Vs for a single sublayer
        viscous = self.stiffness_damping / crossing
        return _SAFETY * float(np.min(crossing * (np.sqrt(1 + viscous**2) - viscous)))

    def nodes_at(self, depths: Sequence[float]) -> Array:
        """Each depth as a node's number, with a fraction towards the next."""
        return np.interp(depths, np.append(0, np.cumsum(self.thickness)), np.arange(len(self.thickness) + 1))

    def sublayer_strain(self, strain: Array) -> Array:
        """Peak strains by sublayer, from those by element: joined sublayers share a stress, not a strain."""
        shared = strain[self._element_of]
        for element, parts in self._joined.items():
            stress = backbone.stress_at(strain[element], self.backbones[:, element])
            own = np.array([backbone.strain_at(stress, each) for each in self.sublayer_backbones[:, parts].T])
            slip = own @ self.soils.thickness[parts]
            if slip > 0:
                shared[parts] = own * strain[element] * self.thickness[element] / slip
        return shared
