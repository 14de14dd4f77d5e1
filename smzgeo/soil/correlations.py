"""Estimates for properties that were not measured. Vs in m/s, density in t/m³, moduli in MPa."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, ArrayLike, floats

# Aleshin 2018, table 3.
DENSITY_BY_VS = ((100.0, 1.5), (270.0, 1.7), (580.0, 1.9), (1000.0, 2.2), (1700.0, 2.4))
_LG_VS = np.log10([vs for vs, _ in DENSITY_BY_VS])
_DENSITY = np.array([density for _, density in DENSITY_BY_VS])


def vs_from_modulus(deformation_modulus: ArrayLike, density: ArrayLike, poisson: float = 0.3) -> Array:
    """Vs of a soil from its deformation modulus, after Aleshin et al. 2025.

    deformation_modulus: in MPa. The result is in m/s.
    density: in t/m³.
    poisson: Poisson's ratio.

    >>> round(float(vs_from_modulus(24, 1.91)))
    311
    """
    return np.sqrt(10 * floats(deformation_modulus) * 1e3 / (floats(density) * (1 + poisson)))


def vs_from_strength(ucs: ArrayLike, density: ArrayLike) -> Array:
    """Vs of a rock from its uniaxial compressive strength, after Aleshin et al. 2025.

    ucs: uniaxial compressive strength, in MPa. The result is in m/s.
    density: in t/m³.

    >>> round(float(vs_from_strength(6.9, 2.28)))
    696
    """
    return np.sqrt(160 * floats(ucs) * 1e3 / floats(density))


def density_from_vs(vs: ArrayLike) -> Array:
    """Typical density: linear in lg Vs through table 3 of Aleshin 2018, level outside it.

    vs: in m/s. The result is in t/m³.

    >>> float(density_from_vs(270))
    1.7
    """
    return np.interp(np.log10(floats(vs)), _LG_VS, _DENSITY)


def vs_from_rigidity(rigidity: ArrayLike) -> Array:
    """The Vs that, with its typical density, has this rigidity."""
    vs = floats(rigidity) / 2
    for _ in range(20):  # density changes slowly with Vs, so each pass gains most of a digit
        vs = floats(rigidity) / density_from_vs(vs)
    return vs
