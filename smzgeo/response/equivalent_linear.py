"""The equivalent-linear solver: stiffness and damping are iterated to match the strain."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft

from ..arrays import Array
from ..soil.profile import Column
from .analysis import LARGE_STRAIN, SILENT, Analysis, Case, Progress, Response, bare_rock, solve_each
from .motion import Motion, peak
from .soils import Properties, Soils, sublayers
from .waves import GRAVITY, OneColumn, Stack, Waves, complex_velocity

UNUSED_OPTIONS: tuple[str, ...] = ("masing",)
BIASING_STRAIN = 0.001  # from here on, recorded PGAs are about 2.5 times this solver's
BASE_DAMPING = 0.01
_SUBLAYER_TIME = 0.01  # s: a fifth of the wavelength at 20 Hz, so that strain is resolved


def subdivided(column: Column) -> Column:
    return sublayers(column, _SUBLAYER_TIME)


def padded_length(motion: Motion, analysis: Analysis) -> int:
    """The transform is circular. Over a prescribed base no energy radiates away, so the column rings far longer."""
    return motion.length_with(300.0 if analysis.within else 10.0)


def _ring_down_time(soils: Soils, properties: Properties) -> float:
    """At most how long the first mode takes to fall to 5 % over a fixed base, s."""
    period = 4 * np.sum(soils.thickness / soils.vs / np.sqrt(properties.modulus_ratio))
    least = properties.damping.min()  # the safe side: a mode may lie mostly in the least damped layer
    return float(3 * period / max(2 * np.pi * least, 1e-12))


class Trial:
    """One column under one record, ready to be solved with any properties. `case` has been subdivided.

    Strain is followed up to `highest_frequency`, in Hz.
    """

    def __init__(self, case: Case, analysis: Analysis, highest_frequency: float = np.inf) -> None:
        self._motion, self._base, self._within = case.motion, case.column.base, analysis.within
        self.base_damping = BASE_DAMPING if self._base.damping is None else self._base.damping
        self.soils = Soils(case.column, case.water_depth, analysis)
        self.samples = padded_length(case.motion, analysis)
        self._fourier = fft.rfft(case.motion.acceleration, self.samples)
        self.frequency = fft.rfftfreq(self.samples, case.motion.time_step)
        self.band = self._fourier[self.frequency <= highest_frequency]
        self._strain_samples = min(self.samples, fft.next_fast_len(4 * len(self.band), real=True))

    def first_strain(self) -> Array:
        """Particle velocity over Vs: starting from it saves iterations."""
        velocity = np.append(0, GRAVITY * self._fourier[1:] / (2j * np.pi * self.frequency[1:]))
        return peak(fft.irfft(velocity, self.samples)) / self.soils.vs

    def layers(self, properties: Properties) -> Stack:
        soils, base = self.soils, self._base
        return Stack(
            thickness=soils.thickness[None],
            vs=np.append(soils.vs * np.sqrt(properties.modulus_ratio), base.vs)[None],
            density=np.append(soils.density, base.density)[None],
            damping=np.append(properties.damping, self.base_damping)[None],
        )

    def waves(self, properties: Properties) -> Waves:
        layers = self.layers(properties)
        return Waves(layers, self.frequency[1], len(self.band), self._within, strains=True, dtype=np.complex64)

    def peaks(self, fourier: Array) -> Array:
        """Of each sublayer's strain, from its Fourier spectrum."""
        return peak(fft.irfft(fourier, self._strain_samples)).astype(float) * (self._strain_samples / self.samples)

    def response(self, transfer: Array, strain: Array, effective: Array, used: Properties, converged: bool) -> Response:
        """`transfer` is to the surface, and then to each depth."""
        series = fft.irfft(transfer * self._fourier, self.samples)
        quiet_time = (self.samples - len(self._motion.acceleration)) * self._motion.time_step
        doubts = {
            "still_ringing": self._within and _ring_down_time(self.soils, used) > quiet_time,
            "not_converged": not (converged and np.isfinite(series).all()),
            "strain_too_large": not strain.max() <= LARGE_STRAIN,
            "strain_past_curves": self.soils.past_their_curves(effective),
        }
        flags = tuple(flag for flag, holds in doubts.items() if holds)
        surface, *at_depth = (self._motion._replace(acceleration=each) for each in series)
        return Response(surface, self.soils.depth, strain, *used, flags, at_depth=at_depth, taken=self.soils.taken)


def respond(case: Case, analysis: Analysis, check: Callable[[], None] = lambda: None) -> Response:
    if not case.column.layers:
        return bare_rock(case.motion, padded_length(case.motion, analysis), analysis)
    column = subdivided(case.column)
    trial = Trial(case._replace(column=column), analysis)
    strain_ratio = 0.0 if analysis.linear else analysis.strain_ratio

    matching = trial.soils.at(strain_ratio * trial.first_strain())
    for _ in range(analysis.max_iterations):
        check()
        used = matching
        waves = trial.waves(used)
        strain = trial.peaks(waves.strain(trial.band)[0])
        matching = trial.soils.at(strain_ratio * strain)
        converged = all(np.all(np.abs(new - old) <= analysis.tolerance * new) for new, old in zip(matching, used))
        if converged:
            break

    transfer = waves.surface()
    if analysis.depths:
        layers = trial.layers(used)
        slowness = (1 / complex_velocity(layers.vs, layers.damping)).T
        inside = OneColumn(column, lambda _: slowness[:-1], slowness[-1, 0], analysis.within, check)
        transfer = np.vstack([transfer, inside.motion(trial.frequency, analysis.depths)])
    response = trial.response(transfer, strain, strain_ratio * strain, used, converged)
    is_biased = not analysis.linear and response.max_strain >= BIASING_STRAIN
    return response._replace(flags=(*response.flags, "strain_biases_low")) if is_biased else response


def size(case: Case, analysis: Analysis) -> int:
    return len(subdivided(case.column).layers) * padded_length(case.motion, analysis)


def solve(cases: Sequence[Case], analysis: Analysis, progress: Progress = SILENT) -> list[Response]:
    return solve_each(respond, cases, analysis, progress)
