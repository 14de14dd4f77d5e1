import math

import numpy as np
import pytest
from helpers import MISPRINTED, SHARED, column, khabarovsk_profiles, needs_shared, rows_of, synthetic_record
from published import KHABAROVSK_WELLS
from scipy import signal

from smzgeo.feedback import Feedback
from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response.analysis import Analysis, Case
from smzgeo.response.curves import BUILT_IN
from smzgeo.response.equivalent_linear import respond, subdivided
from smzgeo.response.motion import Motion, peak
from smzgeo.response.oscillator import Oscillators, oscillator_gain
from smzgeo.response.resonance import dynamic_coefficients, resonances
from smzgeo.response.waves import GRAVITY, Waves, stack
from smzgeo.seismic.increments import delta_i_direct
from smzgeo.soil.profile import ASSUMED_ROCK, Column, Layer, design_column, resonant_column, response_column
from smzgeo.survey.parameter_tables import read_curves

pytestmark = pytest.mark.oldest

ONE_LAYER = Column([Layer(20, 200, 1.8)], Layer(math.inf, 1000, 2.4))
FREQUENCY = 0.0137 * np.arange(3000)
KH = 2 * np.pi * FREQUENCY * 20 / 200
CLOSED_FORM = 1 / (np.cos(KH) + 1j * 360 / 2400 * np.sin(KH))  # numpy's transform has time as exp(+iωt)


def test_one_layer_closed_form():
    layers = stack([ONE_LAYER, subdivided(ONE_LAYER)], 0.0)
    assert np.abs(Waves(layers, 0.0137, 3000).surface() - CLOSED_FORM).max() < 1e-9
    assert np.abs(1 / Waves(layers, 0.0137, 3000, within=True).surface() - np.cos(KH)).max() < 1e-9


def test_one_layer_strain_closed_form():
    strain = Waves(stack([ONE_LAYER], 0.0), 0.0137, 3000, strains=True).strain(np.ones(3000))[0, 0, 1:]
    expected = GRAVITY * CLOSED_FORM[1:] * np.sin(KH[1:] / 2) / (2 * np.pi * FREQUENCY[1:] * 200)
    assert np.abs(strain - expected).max() < 1e-9


def test_one_interface_transmits_its_impedance_share():
    # The first arrival at the surface, over the outcrop's, is what crossed the interface.
    waves = Waves(stack([Column([Layer(30, 300, 567 / 300)], Layer(math.inf, 608, 2))], 0.0), 0.125, 401)
    assert np.fft.irfft(waves.surface()[0])[10] == pytest.approx(1.36, abs=0.005)


def test_a_deep_damped_column_does_not_overflow():
    deep = Column([Layer(50, 60, 1.5)] * 40, ASSUMED_ROCK)
    assert np.isfinite(Waves(stack([deep], 0.25), 0.1, 2000, dtype=np.complex64).surface()).all()


def test_resonances():
    deep = [Layer(100, 200, 1.8), ASSUMED_ROCK]
    columns = [khabarovsk_profiles()["217"], deep, [ASSUMED_ROCK]]
    f0, f_peak = resonances([resonant_column(log) for log in columns])
    assert (round(f0[0], 1), round(f_peak[0], 2)) == (2.0, 5.87)
    assert f0[1] == pytest.approx(200 / 400, rel=0.01)
    assert np.isnan(f0[2]) and np.isnan(f_peak[2])


def test_the_pulses_own_b_is_that_of_rock():
    assert dynamic_coefficients([Column([], ASSUMED_ROCK)])[0] == pytest.approx(1.9, abs=0.06)


def test_our_pulse_against_table_4():
    expected = [row for row in KHABAROVSK_WELLS if row["id"] not in MISPRINTED]
    columns = [design_column(khabarovsk_profiles()[row["id"]]) for row in expected]
    ours = delta_i_direct(
        dynamic_coefficients(columns), [c.rigidity for c in columns], [c.base.rigidity for c in columns]
    )
    assert np.sqrt(np.mean((ours - column(expected, "paper_delta_i")) ** 2)) <= 0.15


def test_spectrum_against_integration_in_time():
    record, periods = synthetic_record(), [0.3, 1.0, 3.0, 10.0]
    padded = np.append(record, np.zeros(2000))
    for period, ours in zip(periods, Oscillators(len(record), 0.01, periods).spectrum(record)):
        omega = 2 * np.pi / period
        motion = signal.lsim(([omega**2], [1, 0.1 * omega, omega**2]), padded, 0.01 * np.arange(len(padded)))[1]
        assert ours == pytest.approx(peak(motion), rel=0.015)


@needs_shared
def test_the_shake_example():
    folder = SHARED / "shake-example"
    log = [
        Layer(
            *(float(row[k]) for k in ("thickness", "vs", "density")),
            row["curves"],
            float(row["damping"]) if row["damping"] else None,
        )
        for row in rows_of(folder / "profile.csv")
    ]
    (record,) = read_accelerograms(folder / "DIAM.ACC")
    motion = Motion("", record.time_step, np.array(record.acceleration)).scaled(0.1)
    response = respond(Case(response_column(log), motion), Analysis(strain_ratio=0.5))
    assert response.converged and response.pga == pytest.approx(0.1904, rel=0.01)
    frequency, published = np.loadtxt(folder / "example.ars", skiprows=3).T
    band = (frequency >= 0.5) & (frequency <= 1 / 0.15)
    # That spectrum has its peaks at the record's own samples, 0.02 s apart, so ours are taken there too.
    gain = oscillator_gain(np.fft.rfftfreq(8192, motion.time_step), 1 / frequency[band])
    ours = peak(np.fft.irfft(gain * np.fft.rfft(response.surface.acceleration, 8192)))
    assert ours == pytest.approx(published[band], rel=0.03)


@needs_shared
def test_built_in_curves_are_the_published_ones():
    published = read_curves(SHARED / "shake-example" / "curves.csv", Feedback())
    assert set(published) == set(BUILT_IN)
    for name, both in published.items():
        for points, curve in zip(both, BUILT_IN[name]):
            assert np.transpose(curve) == pytest.approx(np.array(points))


def test_linear_response_scales_and_nonlinear_does_not():
    motion, soil = Motion("", 0.01, synthetic_record()), ONE_LAYER
    gains = {
        linear: [respond(Case(soil, motion.scaled(pga)), Analysis(linear=linear)).pga / pga for pga in (0.01, 0.4)]
        for linear in (True, False)
    }
    assert gains[True][0] == pytest.approx(gains[True][1], rel=1e-5)
    assert gains[False][1] < 0.7 * gains[False][0]
    assert not respond(Case(soil, motion.scaled(0.4)), Analysis(max_iterations=1)).converged
