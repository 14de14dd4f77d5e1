"""The dynamic coefficient skips oscillators that cannot be the highest; that must change nothing."""

import math

import numpy as np
import pytest
from scipy import fft

from smzgeo.response.resonance import SOIL_DAMPING, dynamic_coefficients
from smzgeo.response.waves import Waves, stack
from smzgeo.soil.profile import Column, Layer

pytestmark = pytest.mark.oldest


def by_every_oscillator(column, pulse):
    time_step = pulse / 20
    size = max(512, fft.next_fast_len(int(2.7 / time_step), real=True))
    cycle = fft.rfft(np.sin(2 * np.pi * np.arange(20) / 20), size)
    surface = Waves(stack([column], SOIL_DAMPING), 1 / (size * time_step), len(cycle)).surface()[0] * cycle
    ratio = np.outer(np.geomspace(0.02, 1.0, 60), fft.rfftfreq(size, time_step))
    responses = fft.irfft(surface / (1 - ratio**2 + 0.1j * ratio), size)
    return np.abs(responses).max() / np.abs(fft.irfft(surface, size)).max()


@pytest.mark.parametrize("pulse", [0.005, 0.014, 0.1, 0.5])
def test_b_is_the_highest_of_all_the_oscillators(pulse):
    rng = np.random.default_rng(3)
    columns = [
        Column(
            [Layer(rng.uniform(0.3, 12), rng.uniform(80, 700), 1.9) for _ in range(rng.integers(0, 7))],
            Layer(math.inf, rng.uniform(800, 2500), 2.5),
        )
        for _ in range(25)
    ]
    expected = [by_every_oscillator(column, pulse) for column in columns]
    assert dynamic_coefficients(columns, pulse) == pytest.approx(expected, rel=2e-5)
