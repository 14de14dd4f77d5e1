"""Random variation of a column's Vs, correlated from layer to layer after Toro 1995."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, floats
from ..soil.profile import Column
from .soils import curves_name

_GREATEST_DEVIATION = 2.0  # standard deviations


class _Correlation(NamedTuple):
    least_vs30: float  # m/s, of the sites that it was fitted to
    at_no_distance: float  # ρ₀
    distance: float  # Δ, m
    at_200_m: float  # ρ₂₀₀
    depth_exponent: float  # b


_BY_SITE_CLASS = (
    _Correlation(750, 0.95, 3.4, 0.42, 0.063),
    _Correlation(360, 0.97, 3.8, 1.00, 0.293),
    _Correlation(180, 0.99, 3.9, 0.98, 0.344),
    _Correlation(0, 0.0, 5.0, 0.50, 0.744),
)


def neighbour_correlations(thickness: Array, vs30: float) -> Array:
    """The correlation of ln Vs between each layer and the next."""
    model = next(each for each in _BY_SITE_CLASS if vs30 >= each.least_vs30)
    middle = np.cumsum(thickness) - thickness / 2
    mean_depth = (middle[1:] + middle[:-1]) / 2
    by_depth = model.at_200_m * (np.minimum(mean_depth, 200) / 200) ** model.depth_exponent
    by_distance = model.at_no_distance * np.exp(-np.diff(middle) / model.distance)
    return (1 - by_depth) * by_distance + by_depth


def varied(column: Column, vs30: float, scatter: float, random: np.random.Generator) -> Column:
    """One realisation, where `scatter` is the standard deviation of ln Vs. The half-space is not varied."""
    deviation = random.standard_normal(len(column.layers))
    correlations = neighbour_correlations(floats([layer.thickness for layer in column.layers]), vs30)
    for above, correlation in enumerate(correlations):
        deviation[above + 1] = correlation * deviation[above] + np.sqrt(1 - correlation**2) * deviation[above + 1]
    factors = np.exp(scatter * np.clip(deviation, -_GREATEST_DEVIATION, _GREATEST_DEVIATION))
    # The curves are named first, so that a soil drawn stiff does not turn into rock.
    layers = [
        layer._replace(vs=layer.vs * float(factor), curves=curves_name(layer))
        for layer, factor in zip(column.layers, factors)
    ]
    return column._replace(layers=layers)
