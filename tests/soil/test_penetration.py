import numpy as np
import pytest

from smzgeo.soil import penetration
from smzgeo.soil.averages import mean_rigidity, mean_vs
from smzgeo.soil.profile import Layer, rigidity, vs30
from smzgeo.soil.uncertainty import short_log_uncertainty

pytestmark = pytest.mark.oldest


def test_imai_and_tonouchi():
    assert penetration.vs_from_spt([0, 1, 20, 50, 120]) == pytest.approx([97, 97, 248.5, 331.3, 331.3], abs=0.1)


@pytest.mark.parametrize(
    ("reading", "index", "vs"), [((10_000, 60, 190, 110), 1.809, 215.4), ((1200, 40, 105, 65), 2.869, 140.8)]
)
def test_robertson(reading, index, vs):
    assert penetration.behaviour_index(*reading) == pytest.approx(index, abs=5e-4)
    assert penetration.vs_from_cpt(*reading) == pytest.approx(vs, abs=0.05)


def test_the_behaviour_index_solves_its_own_equations():
    rng = np.random.default_rng(0)
    effective = 10 ** rng.uniform(0, 2.8, 2000)
    net = 10 ** rng.uniform(2, 4.6, 2000)
    friction = net * 10 ** rng.uniform(-2.7, -1, 2000)
    index = penetration.behaviour_index(net + 1.5 * effective, friction, 1.5 * effective, effective)
    exponent = np.minimum(1, 0.381 * index + 0.05 * effective / 100 - 0.15)
    resistance = net / 100 * (100 / effective) ** exponent
    assert index == pytest.approx(
        np.hypot(3.47 - np.log10(resistance), np.log10(100 * friction / net) + 1.22), abs=1e-3
    )


def test_a_cone_log_carries_the_weight_above_and_the_water():
    depth = np.arange(1.0, 11)
    thickness = np.array([1.5, *[1.0] * 8, 0.5])
    log = penetration.ConeLog(depth, thickness, np.full(10, 10_000.0), np.full(10, 60.0), np.full(10, 190 / 98.0665))
    assert penetration.vs_down_a_cone_log(log, water_depth=10 - 80 / 9.80665)[-1] == pytest.approx(215.4, abs=0.05)
    assert np.isnan(penetration.vs_down_a_cone_log(log._replace(qt=np.full(10, 100.0)), 0.0)[-1])


@pytest.mark.parametrize(("depth", "expected"), [(5, 0.35), (12.5, 0.17), (25, 0.02), (30, 0), (np.inf, 0)])
def test_a_short_logs_uncertainty(depth, expected):
    assert short_log_uncertainty([Layer(depth, 200, 1.8)]) == pytest.approx(expected)


def test_one_log_averages_as_arrays_do():
    rng = np.random.default_rng(1)
    for _ in range(100):
        thickness, vs, density = rng.uniform([0.2, 80, 1.4], [14, 1500, 2.6], (rng.integers(1, 7), 3)).T
        log, depth = list(map(Layer, thickness, vs, density)), rng.uniform(1, 45)
        assert vs30(log) == pytest.approx(mean_vs(thickness, vs))
        assert rigidity(log, depth) == pytest.approx(mean_rigidity(thickness, vs, density, depth))
