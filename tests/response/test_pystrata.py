import math

import numpy as np
import pystrata_peer
import pytest
from helpers import SHARED, needs_shared, synthetic_record

from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response.analysis import Analysis, Case
from smzgeo.response.equivalent_linear import respond, subdivided
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.soil.profile import Column, Layer

PERIODS = np.geomspace(0.02, 4, 40)
COLUMNS = {
    "soft clay": [(8, 130, 1.6, "clay"), (20, 220, 1.8, "clay")],
    "sand on weak rock": [(12, 260, 1.9, "sand"), (15, 600, 2.2, "rock")],
    "soft Darendeli": [(6, 190, 1.8, "darendeli"), (18, 280, 1.9, "darendeli")],
    "plastic Darendeli": [(6, 190, 1.8, "darendeli", None, 50, 4), (18, 280, 1.9, "darendeli", None, 20, 1.5)],
    "stiff Darendeli": [(10, 380, 2.0, "darendeli"), (25, 550, 2.1, "darendeli")],
}


def record_named(name):
    if name == "synthetic":
        return Motion(name, 0.01, synthetic_record())
    (record,) = read_accelerograms(SHARED / "shake-example" / name)
    return Motion(name, record.time_step, np.array(record.acceleration))


@pytest.mark.parametrize("record", ["synthetic", pytest.param("NIS090.AT2", marks=needs_shared)])
@pytest.mark.parametrize("pga", [0.05, 0.15, 0.4])
@pytest.mark.parametrize("name", COLUMNS)
def test_surface_motion_is_within_3_percent(name, pga, record):
    column = subdivided(Column([Layer(*layer) for layer in COLUMNS[name]], Layer(math.inf, 1000, 2.4)))
    motion, analysis = record_named(record).scaled(pga), Analysis()
    ours = respond(Case(column, motion), analysis)
    their_pga, their_spectrum, converged = pystrata_peer.run(
        pystrata_peer.profile_of(column), motion, analysis, PERIODS
    )
    assert ours.converged and converged
    assert ours.pga == pytest.approx(their_pga, rel=0.03)
    spectrum = spectrum_of(ours.surface, PERIODS)
    assert spectrum == pytest.approx(their_spectrum, rel=0.03)
