import math

import numpy as np
import pytest
from helpers import synthetic_record

from smzgeo.response import nonlinear
from smzgeo.response.analysis import Analysis, Case
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.soil.profile import Column, Layer

try:
    import opensees_peer
except (ImportError, RuntimeError):  # OpenSeesPy raises the second where it has no build for the machine
    pytest.skip("OpenSeesPy is not installed", allow_module_level=True)

PERIODS = np.geomspace(0.1, 3, 20)
COLUMNS = {
    "soft under stiff": [Layer(3, 300, 1.9, "sand"), Layer(2, 140, 1.7, "clay"), Layer(8, 400, 2.0, "sand")],
    "Darendeli by layer": [Layer(4, 190, 1.8), Layer(8, 280, 1.9, plasticity_index=30, ocr=2)],
}


@pytest.mark.parametrize(
    "name, within", [("soft under stiff", False), ("Darendeli by layer", False), ("soft under stiff", True)]
)
def test_against_opensees_with_a_finer_mesh_and_an_implicit_step(name, within):
    motion = Motion("", 0.01, synthetic_record(seed=len(name), samples=400)).scaled(0.3)
    case, analysis = Case(Column(COLUMNS[name], Layer(math.inf, 1000, 2.4)), motion, 3.0), Analysis(within=within)
    (ours,) = nonlinear.solve([case], analysis)
    surface, depth, strain = opensees_peer.run(case, analysis, quiet_time=1.0)
    assert ours.max_strain > 5e-4
    assert ours.pga == pytest.approx(surface.pga, rel=0.02)
    assert spectrum_of(ours.surface, PERIODS) == pytest.approx(spectrum_of(surface, PERIODS), rel=0.02)
    assert ours.strain == pytest.approx(np.interp(ours.depth, depth, strain), rel=0.05)
