"""Modulus reduction and damping against shear strain. Strain and damping are fractions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array, ArrayLike, floats

ATMOSPHERE = 101.325  # kPa


class Curve(NamedTuple):
    strain: Sequence[float]
    value: Sequence[float]

    def at(self, strain: ArrayLike) -> Array:
        """Linear in lg strain, level beyond the table."""
        return np.interp(np.log(np.maximum(strain, 1e-12)), np.log(self.strain), self.value)


class SoilCurves(NamedTuple):
    modulus_ratio: Curve
    damping: Curve

    def smooth_modulus_ratio(self, strain: Array) -> Array:
        """From a monotone cubic of ln stress on ln strain, which goes on past the table as it ended.

        Straight lines through the table would put corners in the stress, and each corner sends out a spike.
        """
        from scipy.interpolate import PchipInterpolator

        table = self.modulus_ratio
        if len(table.strain) < 2:
            return table.at(strain)
        ln_strain = np.log(table.strain)
        ln_stress = ln_strain + np.log(table.value)
        wanted = np.log(strain)
        inside = np.clip(wanted, ln_strain[0], ln_strain[-1])
        last_slope = np.clip((ln_stress[-1] - ln_stress[-2]) / (ln_strain[-1] - ln_strain[-2]), 0, 1)
        beyond = (wanted - inside) * np.where(wanted > inside, last_slope, 1)
        return np.exp(PchipInterpolator(ln_strain, ln_stress)(inside) + beyond - wanted)


def _percent(*values: float) -> list[float]:
    return [value / 100 for value in values]


_STRAINS = _percent(0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10)
_IDRISS_DAMPING = _percent(0.24, 0.42, 0.8, 1.4, 2.8, 5.1, 9.8, 15.5, 21, 25, 28)

# Clay: Seed and Sun 1989. Sand: Seed and Idriss 1970. Their damping: Idriss 1990. Rock: as in the SHAKE example.
BUILT_IN = {
    "clay": SoilCurves(
        Curve(_STRAINS, [1, 1, 1, 0.981, 0.941, 0.847, 0.656, 0.438, 0.238, 0.144, 0.11]),
        Curve([*_STRAINS[:9], *_percent(3.16, 10)], _IDRISS_DAMPING),
    ),
    "sand": SoilCurves(
        Curve(_STRAINS, [1, 1, 0.99, 0.96, 0.85, 0.64, 0.37, 0.18, 0.08, 0.05, 0.035]),
        Curve(_STRAINS, _IDRISS_DAMPING),
    ),
    "rock": SoilCurves(
        Curve([*_STRAINS[:7], 0.01], [1, 1, 0.9875, 0.9525, 0.9, 0.81, 0.725, 0.55]),
        Curve(_percent(0.0001, 0.001, 0.01, 0.1, 1), _percent(0.4, 0.8, 1.5, 3, 4.6)),
    ),
}


_CURVATURE = 0.9190
# Masing damping at that curvature, as a cubic in the damping of a plain hyperbola: highest power first.
_MASING_CUBIC: ArrayLike = [
    np.polyval([-0.0005, 0.0002, 0.0003], _CURVATURE),
    np.polyval([0.0805, -0.0710, -0.0095], _CURVATURE),
    np.polyval([-1.1143, 1.8618, 0.2523], _CURVATURE),
    0.0,
]
_CYCLES = 10
_TRANSITION_STRAINS = np.geomspace(1e-7, 1e-3, 81)  # the last is the usual one
_GREATEST_TRANSITION_STRESS = 0.9  # of the strength


def _over_reference(strain: ArrayLike, mean_stress: ArrayLike, plasticity_index: ArrayLike, ocr: ArrayLike) -> Array:
    pressure = floats(mean_stress) / ATMOSPHERE
    reference_strain = (0.0352 + 0.0010 * floats(plasticity_index) * floats(ocr) ** 0.3246) * pressure**0.3483 / 100
    return np.maximum(floats(strain) / reference_strain, 1e-6)


def darendeli_ratio(strain: ArrayLike, mean_stress: ArrayLike, plasticity_index: ArrayLike, ocr: ArrayLike) -> Array:
    return 1 / (1 + _over_reference(strain, mean_stress, plasticity_index, ocr) ** _CURVATURE)


def darendeli(
    strain: ArrayLike, mean_stress: ArrayLike, plasticity_index: ArrayLike = 0.0, ocr: ArrayLike = 1.0
) -> tuple[Array, Array]:
    """G/Gmax and damping of Darendeli 2001 at a mean effective stress in kPa, for 1 Hz and 10 cycles."""
    pressure, plasticity, ocr = floats(mean_stress) / ATMOSPHERE, floats(plasticity_index), floats(ocr)
    relative = _over_reference(strain, mean_stress, plasticity, ocr)
    modulus_ratio = 1 / (1 + relative**_CURVATURE)

    # The fitted damping turns down again past 55 reference strains; soil does not, so it is held there.
    held = np.minimum(relative, 55.0)
    hyperbolic = 100 / np.pi * (4 * (held - np.log1p(held)) * (1 + held) / held**2 - 2)
    masing = np.polyval(_MASING_CUBIC, hyperbolic)
    least = (0.8005 + 0.0129 * plasticity * ocr**-0.1069) * pressure**-0.2889
    scaling = 0.6329 - 0.0057 * np.log(_CYCLES)
    return modulus_ratio, (least + scaling * masing * (1 + held**_CURVATURE) ** -0.1) / 100


def with_strength(strain: Array, modulus_ratio: Callable[[Array], Array], strength: Array) -> Array:
    """G/Gmax of Darendeli's curves, bent past 0.1 % into a hyperbola towards a strength (Yee and others 2013).

    `strength` is over Gmax, by layer. In soil so weak that it is almost reached by then, the hyperbola starts earlier.
    """
    starts = _TRANSITION_STRAINS[:, None]
    is_early_enough = starts * modulus_ratio(starts) <= _GREATEST_TRANSITION_STRESS * strength
    start = np.where(is_early_enough, starts, starts[0]).max(axis=0)
    ratio = modulus_ratio(start)
    rise = ratio * (1 - _CURVATURE * (1 - ratio)) * np.maximum(strain - start, 0)  # along the tangent
    stress = start * ratio + rise / (1 + rise / np.maximum(strength - start * ratio, 1e-12))
    return np.where(strain > start, stress / np.maximum(strain, start), modulus_ratio(strain))
