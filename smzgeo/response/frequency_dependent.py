"""The frequency-dependent solver, after Kausel and Assimaki 2002: each frequency softens the soil by its own strain."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array
from . import equivalent_linear
from .analysis import SILENT, Analysis, Case, Progress, Response, solve_each
from .equivalent_linear import Trial, size, subdivided
from .soils import Soils
from .waves import OneColumn, complex_velocity

__all__ = ["UNUSED_OPTIONS", "respond", "size", "solve"]

UNUSED_OPTIONS: tuple[str, ...] = ("strain_ratio", "masing")
_ORDINARY_PASSES = 5
_STRAIN_RATIO = 0.65  # in those
_TOLERANCE = 0.01  # of each sublayer's peak strain
_HIGHEST_FREQUENCY = 25.0  # Hz; above it there is no strain to speak of
_LN_STRAINS = np.linspace(np.log(1e-8), 0.0, 185)


class _Slowness:
    """Each sublayer's complex slowness against strain, as a table: the curves are slow to read at every frequency."""

    def __init__(self, soils: Soils) -> None:
        ratio, damping = soils.at(np.exp(_LN_STRAINS)[:, None])
        table = (1 / complex_velocity(soils.vs * np.sqrt(ratio), damping)).T.astype(np.complex64, order="C")
        self._values, self._rises = table.ravel(), np.diff(table, append=0).astype(np.complex64).ravel()
        self._starts = len(_LN_STRAINS) * np.arange(len(table))[:, None]

    def at(self, ln_strain: Array) -> Array:
        """Both are of shape (sublayer, frequency)."""
        place = (ln_strain - float(_LN_STRAINS[0])) / float(_LN_STRAINS[1] - _LN_STRAINS[0])
        np.clip(place, 0, len(_LN_STRAINS) - 1, out=place)
        whole = np.floor(place)
        index = whole.astype(np.intp) + self._starts
        return self._values.take(index) + self._rises.take(index) * (place - whole)


class _SmoothStrain:
    """The peak strain up to the mean frequency f0, and above it that times exp(−a·x)·x^(−b), where x = f/f0."""

    def __init__(self, fourier: Array, frequency: Array, peaks: Array) -> None:
        amplitude = np.abs(fourier) + np.float32(1e-30)
        self._mean_frequency = (amplitude @ frequency / amplitude.sum(axis=1))[:, None]
        self._ln_peak = np.log(np.maximum(peaks, 1e-30), dtype=np.float32)[:, None]
        terms = self._terms(frequency)
        is_below = terms[:, 0] == 0
        amplitude /= (np.sum(amplitude * is_below, axis=1) / np.count_nonzero(is_below, axis=1))[:, None]
        normal = np.einsum("lif,ljf->lij", terms, terms) + 1e-9 * np.eye(2)
        slopes = np.linalg.solve(normal, terms @ np.log(amplitude)[..., None])
        self._slopes = slopes.transpose(0, 2, 1).astype(np.float32)

    def _terms(self, frequency: Array) -> Array:
        """x and ln x, and both 0 below f0, as (sublayer, 2, frequency)."""
        x = frequency / self._mean_frequency
        return np.stack([x * (x >= 1), np.log(np.maximum(x, 1))], axis=1)

    def ln_at(self, frequency: Array) -> Array:
        return self._ln_peak + np.minimum((self._slopes @ self._terms(frequency))[:, 0], 0)


def respond(case: Case, analysis: Analysis, check: Callable[[], None] = lambda: None) -> Response:
    if analysis.linear or not case.column.layers:
        return equivalent_linear.respond(case, analysis, check)
    column = subdivided(case.column)
    trial = Trial(case._replace(column=column), analysis, _HIGHEST_FREQUENCY)
    soils, slowness = trial.soils, _Slowness(trial.soils)
    of_base = 1 / complex_velocity(column.base.vs, trial.base_damping)
    frequency = trial.frequency.astype(np.float32)
    band = frequency[: len(trial.band)]

    def softened(strain: _SmoothStrain) -> OneColumn:
        return OneColumn(column, lambda part: slowness.at(strain.ln_at(part)), of_base, analysis.within, check)

    peaks = trial.first_strain()
    for _ in range(_ORDINARY_PASSES):
        check()
        fourier = trial.waves(soils.at(_STRAIN_RATIO * peaks)).strain(trial.band)[0]
        peaks = trial.peaks(fourier)
    for _ in range(analysis.max_iterations):
        waves, before = softened(_SmoothStrain(fourier, band, peaks)), peaks
        fourier = waves.strain(band, trial.band)
        peaks = trial.peaks(fourier)
        if converged := bool(np.all(np.abs(peaks - before) <= _TOLERANCE * peaks)):
            break
    transfer = waves.motion(frequency, [0.0, *analysis.depths])
    return trial.response(transfer, peaks, peaks, soils.at(peaks), converged)


def solve(cases: Sequence[Case], analysis: Analysis, progress: Progress = SILENT) -> list[Response]:
    return solve_each(respond, cases, analysis, progress)
