"""Which curves each layer of a column follows, and what they give at a strain."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..soil.names import plasticity_by_name
from ..soil.profile import Column, Layer
from .analysis import Analysis
from .curves import darendeli, darendeli_ratio, with_strength
from .waves import GRAVITY

LINEAR_DAMPING = 0.02
ASSUMED_FRICTION_ANGLE = 30.0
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


def plasticity(layer: Layer, analysis: Analysis) -> float | None:
    """The layer's own index, else the run's, else that of its name."""
    known = layer.plasticity_index, analysis.plasticity_index, plasticity_by_name(layer) if analysis.corrected else None
    return next((each for each in known if each is not None), None)


def states_strength(layer: Layer) -> bool:
    """Zeros alone are a table's way to say that it was not measured."""
    return bool(layer.undrained_strength or layer.friction_angle or (layer.cohesion and layer.friction_angle == 0))


def _strength(layer: Layer, vertical_stress: float) -> float:
    """In kPa, at this effective stress."""
    if layer.undrained_strength is not None:
        return layer.undrained_strength
    angle = (layer.friction_angle or 0.0) if states_strength(layer) else ASSUMED_FRICTION_ANGLE
    return max((layer.cohesion or 0.0) + vertical_stress * math.tan(math.radians(angle)), _LEAST_STRESS)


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
        self._plasticity = floats([plasticity(layer, analysis) or 0.0 for layer in layers])
        self._corrected = analysis.corrected
        self._strength = floats(list(map(_strength, layers, vertical.tolist()))) / (self.density * self.vs**2)
        self._states_strength = np.array([states_strength(layer) for layer in layers])
        self._ocr = floats([layer.ocr or 1.0 for layer in layers])

        names = np.array([curves_name(layer) for layer in layers])
        self._curves = analysis.curves
        self._members = {name: names == name for name in sorted(set(names) - {"linear"})}
        is_darendeli, has_strength = names == "darendeli", analysis.corrected and not analysis.linear
        self.taken = {  # for the user to check; NaN where the curves have no use for it
            "plasticity_index": np.where(is_darendeli, self._plasticity, np.nan),
            "strength": np.where(is_darendeli & has_strength, self._strength * self.density * self.vs**2, np.nan),
        }
        # A stated damping is the small-strain one: the layer's curve is shifted to start from it.
        stated = floats([np.nan if layer.damping is None else layer.damping for layer in layers])
        least = self._on_curves(np.zeros(len(layers))).damping
        self.least_damping = np.where(np.isnan(stated), least, stated)
        self._damping_shift = self.least_damping - least

    def _darendeli(self, strain: Array, members: Array) -> tuple[Array, Array]:
        soil = self._mean_stress[members], self._plasticity[members], self._ocr[members]
        ratio, damping = darendeli(strain, *soil)
        if not self._corrected:
            return ratio, damping
        strong = with_strength(strain, lambda each: darendeli_ratio(each, *soil), self._strength[members])
        # A strength that is only assumed never weakens the soil.
        return np.where(self._states_strength[members], strong, np.maximum(strong, ratio)), damping

    def _on_curves(self, strain: Array) -> Properties:
        strain = strain + np.zeros(len(self.depth))
        ratio, damping = np.ones(strain.shape), np.full(strain.shape, LINEAR_DAMPING)
        for name, members in self._members.items():
            own = strain[..., members]
            if name == "darendeli":
                ratio[..., members], damping[..., members] = self._darendeli(own, members)
            else:
                ratio[..., members], damping[..., members] = (curve.at(own) for curve in self._curves[name])
        return Properties(ratio, damping)

    def at(self, strain: Array) -> Properties:
        """The last axis is by layer."""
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
