"""One of our columns, run through pyStrata. The benchmarks use it too."""

import numpy as np
import pystrata

from smzgeo.response.curves import BUILT_IN

GRAVITY = 9.80665
if not hasattr(np, "trapz"):  # pyStrata's smooth spectrum calls it by this name
    np.trapz = np.trapezoid


def _soil(layer, mean_stress):
    weight = layer.density * GRAVITY
    if layer.curves == "darendeli":
        return pystrata.site.DarendeliSoilType(
            weight, layer.plasticity_index or 0, layer.ocr or 1, mean_stress, strains=np.logspace(-7, -1.3, 120)
        )
    kinds = zip(BUILT_IN[layer.curves], ("mod_reduc", "damping"))
    return pystrata.site.SoilType(
        "", weight, *(pystrata.site.NonlinearProperty("", *curve, kind) for curve, kind in kinds)
    )


def profile_of(column, water_depth=np.inf):
    """On a half-space with 1 % damping."""
    layers, overburden, top = [], 0.0, 0.0
    for layer in column.layers:
        weight = layer.thickness * layer.density * GRAVITY
        effective = overburden + weight / 2 - GRAVITY * max(top + layer.thickness / 2 - water_depth, 0)
        layers.append(pystrata.site.Layer(_soil(layer, effective * 2 / 3), layer.thickness, layer.vs))
        overburden, top = overburden + weight, top + layer.thickness
    rock = pystrata.site.SoilType("", column.base.density * GRAVITY, None, 0.01)
    return pystrata.site.Profile([*layers, pystrata.site.Layer(rock, 0, column.base.vs)])


def run(profile, motion, analysis, periods=(), padded=True, solver="equivalent-linear"):
    """Surface PGA, the spectrum, and whether it converged."""
    length = 2 ** int(np.log2(motion.length_with(10.0)) + 1) if padded else None
    record = pystrata.motion.TimeSeriesMotion("", "", motion.time_step, motion.acceleration, length)
    tolerance = 100 * analysis.tolerance  # pyStrata's errors are in percent
    if solver == "frequency-dependent":
        calculator = pystrata.propagation.FrequencyDependentEqlCalculator(True, 1.0, tolerance)  # its own 15 passes
    else:
        calculator = pystrata.propagation.EquivalentLinearCalculator(
            analysis.strain_ratio, tolerance, analysis.max_iterations
        )
    base = profile.location("outcrop", index=-1)
    calculator(record, profile, base)
    transfer = calculator.calc_accel_tf(base, profile.location("outcrop", index=0))
    spectrum = record.calc_osc_accels(1 / np.asarray(periods, float), 0.05, transfer)
    return record.calc_peak(transfer), spectrum, max(profile.max_error) < tolerance
