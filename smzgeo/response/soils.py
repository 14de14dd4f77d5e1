"""Which curves each layer of a column follows, and what they give at a strain."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..soil.profile import Column, Layer
from .analysis import Analysis
from .curves import darendeli
from .waves import GRAVITY

LINEAR_DAMPING = 0.02
_EARTH_PRESSURE = 0.5  # K₀
_LEAST_STRESS = 1.0  # kPa
_GREATEST_DAMPING = 0.45  # the complex modulus ends at 0.5


def curves_name(layer: Layer) -> str:
    """The layer's own curves; else linear if it states a damping, else the default for rock or soil."""
    if layer.curves:
        return layer.curves
    if layer.damping is not None:
        return "linear"
    return "rock" if layer.is_rock else "darendeli"


def sublayers(column: Column, travel_time: float) -> Column:
    """Each layer cut into equal parts that a wave crosses in no more than this many seconds."""
    layers = []
    for layer in column.layers:
        parts = max(1, math.ceil(layer.thickness / layer.vs / travel_time - 1e-9))
        layers += [layer.resized(layer.thickness / parts)] * parts
    return column._replace(layers=layers)


class Properties(NamedTuple):
    modulus_ratio: Array
    damping: Array


class Soils:
    """A column's layers as arrays, from the top down."""

    def __init__(self, column: Column, water_depth: float, analysis: Analysis) -> None:
        layers = column.layers
        self.thickness = floats([layer.thickness for layer in layers])
        self.vs = floats([layer.vs for layer in layers])
        self.density = floats([layer.density for layer in layers])
        self.depth = np.cumsum(self.thickness) - self.thickness / 2

        weight = self.thickness * self.density
        vertical = GRAVITY * (np.cumsum(weight) - weight / 2 - np.maximum(self.depth - water_depth, 0))
        self._mean_stress = np.maximum(vertical * (1 + 2 * _EARTH_PRESSURE) / 3, _LEAST_STRESS)
        self._plasticity = floats(
            [analysis.plasticity_index if each.plasticity_index is None else each.plasticity_index for each in layers]
        )
        self._ocr = floats([layer.ocr or 1.0 for layer in layers])

        names = np.array([curves_name(layer) for layer in layers])
        self._curves = analysis.curves
        self._members = {name: names == name for name in sorted(set(names) - {"linear"})}
        # A stated damping is the small-strain one: the layer's curve is shifted to start from it.
        stated = floats([np.nan if layer.damping is None else layer.damping for layer in layers])
        least = self._on_curves(np.zeros(len(layers))).damping
        self.least_damping = np.where(np.isnan(stated), least, stated)
        self._damping_shift = self.least_damping - least

    def _darendeli(self, strain: Array, members: Array) -> tuple[Array, Array]:
        return darendeli(strain, self._mean_stress[members], self._plasticity[members], self._ocr[members])

    def _on_curves(self, strain: Array) -> Properties:
        ratio, damping = np.ones(len(strain)), np.full(len(strain), LINEAR_DAMPING)
        for name, members in self._members.items():
            if name == "darendeli":
                ratio[members], damping[members] = self._darendeli(strain[members], members)
            else:
                ratio[members] = self._curves[name].modulus_ratio.at(strain[members])
                damping[members] = self._curves[name].damping.at(strain[members])
        return Properties(ratio, damping)

    def at(self, strain: Array) -> Properties:
        """Each layer's properties at its own strain."""
        ratio, damping = self._on_curves(strain)
        return Properties(ratio, np.clip(damping + self._damping_shift, 0, _GREATEST_DAMPING))

    def smooth_modulus_ratios(self, strains: Array) -> Array:
        """G/Gmax of shape (strain, layer), with no corner at a table's points."""
        ratios = np.ones((len(strains), len(self.depth)))
        for name, members in self._members.items():
            if name == "darendeli":
                ratios[:, members] = self._darendeli(strains[:, None], members)[0]
            else:
                ratios[:, members] = self._curves[name].smooth_modulus_ratio(strains)[:, None]
        return ratios

    def past_their_curves(self, strain: Array) -> bool:
        """Whether some layer is strained beyond the last point of its table."""
        return any(
            strain[members].max() > self._curves[name].modulus_ratio.strain[-1]
            for name, members in self._members.items()
            if name != "darendeli"
        )
