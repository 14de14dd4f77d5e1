"""One of our cases, run through OpenSeesPy with a mesh, springs and integrator of its own. The benchmarks use it too.

Only the soil's curves come from smzgeo. Each sublayer is a truss of the MultiLinear material.
"""

import math
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from scipy import signal

from smzgeo.response.nonlinear.backbone import STRAINS, concave
from smzgeo.response.soils import Soils, sublayers

GRAVITY = 9.80665


def _material(tag, stress):
    points = np.column_stack([[*STRAINS, 10.0], [*stress, stress[-1] * 1.0001]])
    ops.uniaxialMaterial("MultiLinear", tag, *points.ravel().tolist())


def _build(case, analysis, sublayer_time):
    soils = Soils(sublayers(case.column, sublayer_time), case.water_depth, analysis)
    count = len(soils.depth)
    stresses = concave(soils.smooth_modulus_ratios(STRAINS) * STRAINS[:, None]) * soils.density * soils.vs**2
    low = np.pi / 2 / np.sum(soils.thickness / soils.vs)
    alpha, beta = soils.least_damping * 10 * low / 6, soils.least_damping / (3 * low)
    mass = soils.thickness * soils.density
    node_mass, node_drag = ((np.append(each, 0) + np.append(0, each)) / 2 for each in (mass, alpha * mass))

    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    for node, depth in enumerate(np.append(0, np.cumsum(soils.thickness)), start=1):
        ops.node(node, float(depth), "-mass", float(node_mass[node - 1]))
    for index in range(count):
        _material(index + 1, stresses[:, index])
        ops.element("Truss", index + 1, index + 1, index + 2, 1.0, index + 1, "-doRayleigh", 1)
        ops.region(index + 1, "-eleOnly", index + 1, "-rayleigh", 0.0, 0.0, float(beta[index]), 0.0)
    for node, rate in enumerate(node_drag / node_mass, start=1):
        ops.region(count + node, "-nodeOnly", node, "-rayleigh", float(rate), 0.0, 0.0, 0.0)
    if analysis.within:
        ops.fix(count + 1, 1)
    else:
        ops.node(count + 2, float(soils.thickness.sum()))
        ops.fix(count + 2, 1)
        ops.uniaxialMaterial("Viscous", count + 1, case.column.base.rigidity, 1.0)
        ops.element("zeroLength", count + 1, count + 2, count + 1, "-mat", count + 1, "-dir", 1)
    return soils


def run(case, analysis, sublayer_time=0.00125, step=0.0005, explicit=False, quiet_time=5.0):
    """Surface acceleration in g at `step`, filtered at 25 Hz; and each sublayer's depth and peak strain."""
    soils, motion = _build(case, analysis, sublayer_time), case.motion
    padded = np.pad(motion.acceleration, (0, int(quiet_time / motion.time_step)))
    steps = math.ceil(len(padded) * motion.time_step / step - 1e-6)
    step = len(padded) * motion.time_step / steps
    ops.timeSeries("Path", 1, "-dt", step, "-values", *(GRAVITY * signal.resample(padded, steps)).tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    with tempfile.TemporaryDirectory() as folder:
        top, strains = str(Path(folder, "top")), str(Path(folder, "strains"))
        ops.logFile(str(Path(folder, "log")), "-noEcho")
        ops.recorder("Node", "-file", top, "-timeSeries", 1, "-node", 1, "-dof", 1, "accel")
        ops.recorder("EnvelopeElement", "-file", strains, "-eleRange", 1, len(soils.depth), "deformations")
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandSPD")
        ops.test("NormDispIncr", 1e-10, 50)
        if explicit:
            ops.algorithm("Linear")
            ops.integrator("CentralDifference")
        else:
            ops.algorithm("Newton")
            ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        failed = ops.analyze(steps - 1, step)
        ops.wipe()
        assert not failed
        surface, strain = np.append(0, np.loadtxt(top)) / GRAVITY, np.loadtxt(strains, ndmin=2)[-1] / soils.thickness
    filtered = np.fft.irfft(np.fft.rfft(surface) * (np.fft.rfftfreq(steps, step) <= 25), steps)
    return motion._replace(time_step=step, acceleration=filtered), soils.depth, strain
