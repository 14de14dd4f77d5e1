"""Synthetic accelerograms beside REQPY's wavelet matching: time a record, and misfit at periods that neither fitted."""

import logging
import time
import warnings

import numpy as np
import reqpy_M

from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.response.synthesis.matching import TIME_STEP, envelope
from smzgeo.response.synthesis.record_set import synthesize
from smzgeo.response.synthesis.target import design_target

PERIODS = np.geomspace(0.04, 4, 257)
TARGETS = {"Stiff": design_target(1.0, 0.2), "Rock": design_target(1.0, 0.4), "Very soft": design_target(1.0, 1.6)}


def reqpy(target, seed):
    """It adjusts a given record, so it gets noise under our envelope, already shaped roughly like the target."""
    frequency = np.maximum(np.fft.rfftfreq(5001, TIME_STEP), 0.01)
    shape = target(1 / frequency) / np.sqrt(frequency) / (1 + (0.15 / frequency) ** 4) / (1 + (frequency / 40) ** 4)
    noise = np.fft.irfft(np.fft.rfft(np.random.default_rng(seed).normal(size=5001)) * shape, 5001) * envelope(5001)
    periods = np.geomspace(0.01, 10, 300)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = reqpy_M.generate_single_component_compatible_record(
            0.4 * noise / np.abs(noise).max(), 1 / TIME_STEP, periods, target(periods), T1PSA=0.03, T2PSA=5.0
        )
    return Motion("", TIME_STEP, found["sc"])


def row(name, tool, target, make):
    start = time.process_time()
    motions = make(target)
    seconds = (time.process_time() - start) / len(motions)
    ratios = np.array([spectrum_of(motion, PERIODS) for motion in motions]) / target(PERIODS)
    misfit = np.sqrt(np.mean((ratios - 1) ** 2))
    print(f"| {name} | {tool} | {seconds:.2f} | {misfit:.1%} | {ratios.min():.2f} to {ratios.max():.2f} |", flush=True)


def run(folder=None):
    logging.disable(logging.WARNING)
    reqpy(TARGETS["Rock"], 0)  # numba compiles here, untimed
    print("| Target | Tool | CPU s a record | RMS misfit | Over the target |\n|---|---|---|---|---|")
    for name, target in TARGETS.items():
        row(
            name, "smzgeo, 7 records", target, lambda target: [each.motion for each in synthesize(target, 7, 0).records]
        )
        row(name, "REQPY, 2 records", target, lambda target: [reqpy(target, seed) for seed in (1, 2)])
