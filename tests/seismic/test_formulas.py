"""The published check values, and the closed forms."""

import math

import numpy as np
import pytest
from helpers import MISPRINTED, column, khabarovsk_profiles
from published import KHABAROVSK_WELLS

import smzgeo
from smzgeo.soil import profile
from smzgeo.soil.correlations import vs_from_rigidity
from smzgeo.soil.profile import Layer

pytestmark = pytest.mark.oldest

SOIL, ROCK = Layer(10, 200, 1.8), Layer(math.inf, 1000, 2.5)


def test_correlations_give_the_papers_velocities():
    assert smzgeo.vs_from_modulus(24, 1.91).round() == 311
    assert smzgeo.vs_from_strength([6.9, 62.4], [2.28, 2.5]).round().tolist() == [696, 1998]


def test_density_follows_the_table_and_is_level_outside_it():
    assert smzgeo.density_from_vs([50, 100, 270, 580, 1000, 1700, 3000]) == pytest.approx(
        [1.5, 1.5, 1.7, 1.9, 2.2, 2.4, 2.4]
    )
    assert smzgeo.density_from_vs(math.sqrt(100 * 270)) == pytest.approx(1.6)
    vs = np.geomspace(30, 4000, 50)
    assert vs_from_rigidity(vs * smzgeo.density_from_vs(vs)) == pytest.approx(vs)


def test_hazard():
    assert smzgeo.intensity_at_period({500: 6, 1000: 6, 5000: 7}, 1000) == pytest.approx(6.19, abs=0.005)
    line = np.polyfit(np.log10([500, 1000, 5000]), [7, 8, 10], 1)
    assert smzgeo.intensity_at_period({500: 7, 1000: 8, 5000: 10}, 2500) == pytest.approx(
        np.polyval(line, np.log10(2500))
    )
    assert smzgeo.rock_spectrum(smzgeo.intensity_to_acceleration(8 - 1)) == pytest.approx((0.25, 0.1))
    assert smzgeo.intensity_to_acceleration(7, "gusev") == 0.2
    assert smzgeo.acceleration_to_intensity([0.05, 0.4]) == pytest.approx([6, 9])


def test_reduction():
    rigidity = np.geomspace(50, 9000, 30)
    assert np.all(smzgeo.ka(rigidity, 0.25) == 1) and np.all(smzgeo.kv(rigidity, 0.05) == 1)
    assert smzgeo.ka([150, 100, 460, 2200], [1.0, 2.0, 0.5, 1.25]) == pytest.approx([0.36, 0.36, 1.4 / 1.6, 1])
    assert smzgeo.kv(math.sqrt(150 * 460), 0.25) == pytest.approx((3.0 / 3.5 + 1.9 / 2.4) / 2)


def test_design_spectrum_of_the_worked_example():
    fa, fv = float(smzgeo.fa(700)), float(smzgeo.fv(700))
    plateau, at_1s = 0.25 * fa, 0.1 * fv
    corner = at_1s / plateau
    assert [round(v, 2) for v in (fa, fv, corner, 0.2 * corner, plateau, 0.4 * plateau)] == [
        1.36,
        1.86,
        0.55,
        0.11,
        0.34,
        0.14,
    ]
    periods = [0, 0.1 * corner, 0.2 * corner, corner, 2, 8, 16]
    expected = [0.4 * plateau, 0.7 * plateau, plateau, plateau, at_1s / 2, at_1s / 8, at_1s * 8 / 256]
    assert smzgeo.design_spectrum(periods, plateau, at_1s) == pytest.approx(expected)


def test_stepped_spectra():
    assert smzgeo.sp14_spectrum([0.05, 0.8, 10], 1, 700) == pytest.approx([1.75, 2.5 * 0.5**0.5, 0.8])
    assert smzgeo.sp14_spectrum([0.8, 3.2], 1, 300) == pytest.approx([2.5, 1.25])


def test_increments():
    assert smzgeo.delta_i_rigidity([655, 65.5]) == pytest.approx([0, 1.67])
    assert smzgeo.delta_i_impedance([655, 3310]) == pytest.approx([0, -1])
    assert smzgeo.delta_i_groundwater([0, 5], 0.5) == pytest.approx([0.5, 0.5 / math.e])


def test_khabarovsk_with_the_papers_own_b():
    expected = [row for row in KHABAROVSK_WELLS if row["id"] not in MISPRINTED]
    columns = [profile.design_column(khabarovsk_profiles()[row["id"]]) for row in expected]
    design, base = [c.rigidity for c in columns], [c.base.rigidity for c in columns]
    assert design == pytest.approx(column(expected, "paper_r1"), abs=3)
    assert base == pytest.approx(column(expected, "paper_r0"))
    increment = smzgeo.delta_i_direct(column(expected, "paper_b"), design, base)
    assert increment == pytest.approx(column(expected, "paper_delta_i"), abs=0.05)


@pytest.mark.parametrize(
    ("log", "depth", "assumed"),
    [
        ([SOIL, ROCK], 10, False),
        ([ROCK], 0, False),
        ([SOIL, ROCK.resized(2), SOIL, ROCK], 22, False),  # a hard band is not the reference rock
        ([SOIL.resized(35), ROCK], 35, False),
        ([SOIL.resized(60), ROCK], 40, True),
        ([SOIL], 40, True),
    ],
)
def test_design_column(log, depth, assumed):
    found = profile.design_column(log)
    assert (found.depth, found.base_assumed) == (depth, assumed)
    assert depth or found.rigidity == ROCK.rigidity


def test_splitting_a_layer_changes_no_average():
    rng = np.random.default_rng(1)
    for _ in range(50):
        log = [Layer(*rng.uniform([0.5, 80, 1.4], [15, 1500, 2.6])) for _ in range(rng.integers(1, 8))]
        halved = [half for layer in log for half in [layer.resized(layer.thickness / 2)] * 2]
        assert profile.rigidity(halved, 30) == pytest.approx(profile.rigidity(log, 30))
        assert profile.design_column(halved).rigidity == pytest.approx(profile.design_column(log).rigidity)
        assert min(each.vs for each in log) - 1e-9 <= profile.vs30(log) <= max(each.vs for each in log) + 1e-9
