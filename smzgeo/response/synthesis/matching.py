"""One record: random phases under an envelope, shaped first in frequency and then by wavelets in time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, linalg

from ...arrays import Array
from ..motion import peak
from ..oscillator import oscillator_gain
from .target import Target

TIME_STEP = 0.005  # s
# Period 0 is the ground itself. The rest reach past the accepted band, so that its ends are held from both sides.
FITTED_PERIODS = np.concatenate([[0], np.geomspace(0.021, 0.034, 8), np.geomspace(0.036, 4.3, 230), [4.5, 4.8, 5.2]])
_RISE, _STRONG_UNTIL, _LAST_LEVEL = 2 / 25, 12 / 25, 0.05  # of the duration, of the duration, of the peak
_LOWEST_FREQUENCY = 0.16  # Hz
_HIGHEST_FREQUENCY = 50.0  # Hz
_SHAPING_PASSES = 6
_MOST_CORRECTIONS = 24
_CLOSE_ENOUGH = 0.004
_PGA_MARGIN = 1.025  # the set's mean PGA may not fall under the target's
_FIRST_RESTRAINT, _LEAST_RESTRAINT = 0.02, 0.004
_MOST_RIVALS = 240
_LEAD = 100  # samples: a band-limited response begins a little before its impulse


def envelope(samples: int) -> Array:
    """After Jennings, Housner and Tsai 1969: a parabola, a level part and an exponential decay."""
    time = np.linspace(0, 1, samples)
    decay = _LAST_LEVEL ** (np.maximum(time - _STRONG_UNTIL, 0) / (1 - _STRONG_UNTIL))
    return np.minimum((time / _RISE) ** 2, decay)


def integral(series: Array) -> Array:
    """By trapezoids along the last axis, from rest."""
    return TIME_STEP * (np.cumsum(series, axis=-1) - (series + series[..., :1]) / 2)


def _pass_band(frequency: Array) -> Array:
    rising = (frequency / _LOWEST_FREQUENCY) ** 8
    return rising / (1 + rising) / (1 + (frequency / _HIGHEST_FREQUENCY) ** 12)


class _Baseline:
    """Slow curves under the envelope, to leave the least displacement and to end at rest where it began."""

    def __init__(self, shape: Array) -> None:
        degree = 3 + int(len(shape) * TIME_STEP / 10)
        self._curves = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(shape)), degree).T * shape
        self._displacements = integral(integral(self._curves))
        ends = np.column_stack([integral(self._curves)[:, -1], self._displacements[:, -1]])
        # Least squares under the two conditions at the end, by Lagrange's multipliers.
        normal = self._displacements @ self._displacements.T / len(shape)
        self._factors = linalg.lu_factor(np.block([[normal, ends], [ends.T, np.zeros((2, 2))]]))

    def removed(self, record: Array) -> Array:
        velocity = integral(record)
        displacement = integral(velocity)
        known = np.append(self._displacements @ displacement / len(record), [velocity[-1], displacement[-1]])
        return record - linalg.lu_solve(self._factors, known)[:-2] @ self._curves


class _Peaks(NamedTuple):
    oscillator: Array
    sample: Array


class Matcher:
    """What every record of one target and duration shares. Spectra here are in units of the target."""

    def __init__(self, target: Target, duration: float) -> None:
        self.samples = round(duration / TIME_STEP) + 1
        self._envelope = envelope(self.samples)
        self._baseline = _Baseline(self._envelope)
        self._pga = float(target(np.zeros(1))[0])
        self._aim = target(FITTED_PERIODS) / self._pga
        self._aim[0] *= _PGA_MARGIN

        # Impulse responses are cut to the record's length, so that the circular transform wraps nothing round.
        self._size = fft.next_fast_len(2 * self.samples + _LEAD, real=True)
        ringing = fft.next_fast_len(self._size + int(25 * FITTED_PERIODS[-1] / TIME_STEP), real=True)
        frequency = fft.rfftfreq(ringing, TIME_STEP)
        gain = oscillator_gain(frequency, FITTED_PERIODS) / self._aim[:, None].astype(np.float32)
        lags = np.arange(1 - self.samples, self.samples)
        impulse = fft.irfft(gain, ringing)[:, lags] * (lags >= -_LEAD)
        wavelet = fft.irfft(gain * _pass_band(frequency).astype(np.float32), ringing)[:, lags]
        self._gain = fft.rfft(impulse[:, lags >= -_LEAD], self._size)
        # [oscillator, t] is what each sample of the record adds to the response at sample t.
        self._influence, self._wavelet = (
            sliding_window_view(each[:, ::-1].copy(), self.samples, axis=1)[:, ::-1] for each in (impulse, wavelet)
        )

    def _responses(self, record: Array) -> Array:
        fourier = fft.rfft(record.astype(np.float32), self._size)
        return fft.irfft(self._gain * fourier, self._size, overwrite_x=True)[:, _LEAD : _LEAD + self.samples]

    def _shaped(self, random: np.random.Generator) -> Array:
        """Noise under the envelope, its Fourier amplitudes scaled again and again by target over achieved."""
        frequency = fft.rfftfreq(self._size, TIME_STEP)
        period = 1 / np.maximum(frequency, frequency[1])

        def by_frequency(by_period: Array) -> Array:
            return np.interp(np.log(period), np.log(FITTED_PERIODS[1:]), by_period[1:])

        noise = np.exp(2j * np.pi * random.random(len(frequency))) * _pass_band(frequency)
        noise *= by_frequency(self._aim) * np.sqrt(period) * np.minimum(1, FITTED_PERIODS[-1] / period) ** 2
        for _ in range(_SHAPING_PASSES):
            record = self._envelope * fft.irfft(noise, self._size)[: self.samples]
            noise /= by_frequency(peak(self._responses(record)))
        return self._envelope * fft.irfft(noise, self._size)[: self.samples]

    @staticmethod
    def _peaks_to_move(size: Array) -> _Peaks:
        """Each oscillator's greatest peak, and the rivals that would take its place: other crests over the target."""
        greatest = size.argmax(axis=1)
        oscillator, sample = np.divmod(np.flatnonzero(size > 1.0), size.shape[1])
        height = size[oscillator, sample]
        before, after = (size[oscillator, (sample + shift) % size.shape[1]] for shift in (-1, 1))
        rivals = np.flatnonzero((height > before) & (height >= after) & (sample != greatest[oscillator]))
        rivals = rivals[np.argsort(-height[rivals], kind="stable")[:_MOST_RIVALS]]
        return _Peaks(np.append(np.arange(len(size)), oscillator[rivals]), np.append(greatest, sample[rivals]))

    def _correction(self, peaks: _Peaks, values: Array, restraint: float) -> Array:
        """A peak is linear in the record, so the wavelets that bring all to the target solve a linear system."""
        wavelets = self._wavelet[peaks.oscillator, peaks.sample]
        wavelets *= self._envelope.astype(np.float32)
        effect = (self._influence[peaks.oscillator, peaks.sample] @ wavelets.T).astype(float)
        # Neighbouring oscillators ask for nearly the same wavelet, so the system needs restraint.
        effect[np.diag_indices_from(effect)] += restraint * np.abs(np.diag(effect)) + 1e-12
        amounts = linalg.lu_solve(linalg.lu_factor(effect), np.sign(values) - values)
        return amounts.astype(np.float32) @ wavelets

    def draw(self, random: np.random.Generator, check: Callable[[], None] = lambda: None) -> Array:
        """A record in g: the best of the corrections' steps."""
        record = best = self._baseline.removed(self._shaped(random))
        least_misfit = last_misfit = np.inf
        restraint = _FIRST_RESTRAINT
        for _ in range(_MOST_CORRECTIONS):
            check()
            responses = self._responses(record)
            size = np.abs(responses)
            misfit = np.mean(np.log(size.max(axis=1)) ** 4) ** 0.25  # between the typical error and the worst
            if misfit < least_misfit:
                best, least_misfit = record, misfit
            if not misfit > _CLOSE_ENOUGH:
                break
            restraint = max(0.7 * restraint, _LEAST_RESTRAINT) if misfit < last_misfit else 2.5 * restraint
            last_misfit = misfit
            peaks = self._peaks_to_move(size)
            correction = self._correction(peaks, responses[peaks.oscillator, peaks.sample], restraint)
            record = self._baseline.removed(record + correction)
        return best * self._pga
