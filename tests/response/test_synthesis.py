import numpy as np
import pytest
from scipy import linalg, signal

from smzgeo.response.motion import Motion
from smzgeo.response.synthesis import acceptance
from smzgeo.response.synthesis.acceptance import CHECKED_PERIODS, Measured
from smzgeo.response.synthesis.matching import FITTED_PERIODS, envelope
from smzgeo.response.synthesis.record_set import synthesize
from smzgeo.response.synthesis.target import design_target, tabulated_target

pytestmark = pytest.mark.oldest

PERIODS = np.geomspace(0.04, 4, 173)


def spectrum_in_time(motion):
    """As a structural program would find it: straight lines between samples, and the exact step of each oscillator."""
    record, spectrum = np.pad(motion.acceleration, (0, 1000)), []
    for omega in 2 * np.pi / PERIODS:
        system = [[0, 1, 0, 0], [-(omega**2), -0.1 * omega, omega**2, 0], [0, 0, 0, 1 / motion.time_step], [0, 0, 0, 0]]
        step = linalg.expm(np.array(system) * motion.time_step)
        state, level, rise = step[:2, :2], step[:2, 2:3], step[:2, 3:]
        above, below = signal.ss2tf(state, level - rise + state @ rise, [[1, 0]], rise[:1])
        spectrum.append(np.abs(signal.lfilter(above[0], below, record)).max())
    return np.array(spectrum)


@pytest.mark.parametrize("sa_1s", [0.1, 0.9], ids=["stiff", "very soft"])
def test_every_rule_holds_when_measured_independently(sa_1s):
    target = design_target(0.5, sa_1s)
    made = synthesize(target, 2, seed=5)
    motions = [record.motion for record in made.records]
    ratios = np.array([spectrum_in_time(motion) for motion in motions]) / target(PERIODS)
    assert made.met and made.rms_misfit < 0.015
    assert ratios.min() > 0.9 and ratios.max() < 1.3
    assert ratios.mean(axis=0).min() > 0.95 and ratios.mean(axis=0).max() < 1.1
    assert 0.2 <= np.mean([motion.pga for motion in motions]) < 0.23
    assert abs(np.corrcoef([motion.acceleration for motion in motions])[0, 1]) < 0.3
    for motion in motions:
        velocity = signal.lfilter([0.0025, 0.0025], [1, -1], motion.acceleration)
        displacement = signal.lfilter([0.0025, 0.0025], [1, -1], velocity)
        assert np.abs(displacement).max() < 1.5 * sa_1s / 4 * (4 / (2 * np.pi)) ** 2
        assert abs(velocity[-1]) < 1e-6 * np.abs(velocity).max()
        assert abs(displacement[-1]) < 1e-6 * np.abs(displacement).max()
        energy = np.cumsum(motion.acceleration**2)
        assert energy[200] < 0.01 * energy[-1] and energy[4000] > 0.97 * energy[-1]  # it builds up and dies away


def test_the_rules_are_not_checked_where_they_were_fitted():
    assert np.abs(CHECKED_PERIODS[:, None] / FITTED_PERIODS[1:] - 1).min() > 1e-6


def test_the_envelope():
    assert envelope(26)[[0, 1, 2, 12, 25]] == pytest.approx([0, 0.25, 1, 1, 0.05])


def test_each_rule_can_fail():
    target = design_target(0.5, 0.2)
    drifting = Motion("a", 0.005, 0.1 + 0.01 * np.sin(np.arange(2000)))
    record = Measured(drifting, target(CHECKED_PERIODS) * np.linspace(0.89, 1.31, len(CHECKED_PERIODS)))
    verdicts = acceptance.of_record(record, [record], target) + acceptance.of_mean([record], target)
    assert len(verdicts) == 7 and not any(verdict.met for verdict in verdicts)


def test_a_table_is_joined_on_log_axes_and_extended():
    target = tabulated_target([0.1, 0.5, 2], [0.5, 0.5, 0.125])
    assert target(np.array([0, 0.05, 0.3, 1, 4])) == pytest.approx([0.2, 0.35, 0.5, 0.25, 0.0625])
    assert tabulated_target([0, 0.1, 1], [0.3, 0.5, 0.2])(np.array([0, 0.05])) == pytest.approx([0.3, 0.4])
