"""Intensity increments ΔI, in MSK-64 points. Rigidities are in t/(m²·s)."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, ArrayLike, floats

RIGIDITY_FACTOR = 1.67


def delta_i_rigidity(rigidity: ArrayLike, reference: float = 655.0) -> Array:
    """Medvedev's increment over average soil. It holds for |ΔI| < 1 and ignores resonance.

    rigidity: seismic rigidity R, in t/(m²·s).
    reference: the rigidity of average soil. The result is in MSK-64 points.

    >>> round(float(delta_i_rigidity(976)), 3)
    -0.289
    """
    return RIGIDITY_FACTOR * np.log10(reference / floats(rigidity))


def delta_i_impedance(rigidity: ArrayLike, reference: float = 655.0, bedrock: float = 2000.0) -> Array:
    """The increment over average soil from the wave transmitted out of bedrock (Kurbatsky and Kosaurov).

    rigidity: seismic rigidity R, in t/(m²·s).
    reference: the rigidity of average soil. The result is in MSK-64 points.
    bedrock: the rigidity of bedrock.

    >>> round(float(delta_i_impedance(976)), 3)
    -0.165
    """
    return np.log2((bedrock + reference) / (bedrock + floats(rigidity)))


def delta_i_direct(b: ArrayLike, design_rigidity: ArrayLike, base_rigidity: ArrayLike, factor: float = 3.3) -> Array:
    """The increment over *rock* of Aleshin et al. 2025, from the dynamic coefficient b.

    b: the peak of the surface response spectrum over the peak surface acceleration.
    design_rigidity, base_rigidity: R₁ of the soil and R₀ of the rock under it, in t/(m²·s).
    factor: MSK-64 points for a tenfold amplification.

    >>> round(float(delta_i_direct(2.73, 720, 2000)), 1)
    1.0
    """
    base = floats(base_rigidity)
    return factor * np.log10(floats(b) * base / (floats(design_rigidity) + base))


def delta_i_groundwater(water_depth: ArrayLike, k: float = 1.0) -> Array:
    """The term k·exp(−0.04·h²) for shallow groundwater. It has not been checked against RSN 65-87.

    water_depth: h, in m. The result is in MSK-64 points.
    k: 1, 0.5 or 0, by the kind of soil.

    >>> round(float(delta_i_groundwater(4)), 2)
    0.53
    """
    return k * np.exp(-0.04 * floats(water_depth) ** 2)
