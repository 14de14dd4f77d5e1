"""The equivalent-linear solver: stiffness and damping are iterated to match the strain."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft

from ..arrays import Array
from ..soil.profile import Column, Layer
from ..threads import each
from .analysis import LARGE_STRAIN, SILENT, Analysis, Case, Progress, Response, bare_rock
from .motion import Motion, peak
from .soils import Properties, Soils, sublayers
from .waves import GRAVITY, Stack, Waves

UNUSED_OPTIONS: tuple[str, ...] = ()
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


def _softened(soils: Soils, properties: Properties, base: Layer) -> Stack:
    return Stack(
        thickness=soils.thickness[None],
        vs=np.append(soils.vs * np.sqrt(properties.modulus_ratio), base.vs)[None],
        density=np.append(soils.density, base.density)[None],
        damping=np.append(properties.damping, BASE_DAMPING if base.damping is None else base.damping)[None],
    )


def _peak_velocity(fourier: Array, samples: int, time_step: float) -> float:
    omega = 2 * np.pi * fft.rfftfreq(samples, time_step)
    return float(peak(fft.irfft(np.append(0, GRAVITY * fourier[1:] / (1j * omega[1:])), samples)))


def respond(case: Case, analysis: Analysis, check: Callable[[], None] = lambda: None) -> Response:
    column, motion = subdivided(case.column), case.motion
    samples = padded_length(motion, analysis)
    if not column.layers:
        return bare_rock(motion, samples)
    soils = Soils(column, case.water_depth, analysis)
    fourier = fft.rfft(motion.acceleration, samples)
    frequency_step = 1 / (samples * motion.time_step)
    strain_ratio = 0.0 if analysis.linear else analysis.strain_ratio

    # Starting from particle velocity over Vs saves iterations.
    matching = soils.at(strain_ratio * _peak_velocity(fourier, samples, motion.time_step) / soils.vs)
    for _ in range(analysis.max_iterations):
        check()
        used = matching
        layers = _softened(soils, used, column.base)
        waves = Waves(layers, frequency_step, len(fourier), analysis.within, strains=True, dtype=np.complex64)
        strain = peak(fft.irfft(waves.strain(fourier)[0], samples, overwrite_x=True)).astype(float)
        matching = soils.at(strain_ratio * strain)
        converged = all(np.all(np.abs(new - old) <= analysis.tolerance * new) for new, old in zip(matching, used))
        if converged:
            break
    surface = fft.irfft(waves.surface()[0] * fourier, samples)

    quiet_time = (samples - len(motion.acceleration)) * motion.time_step
    doubts = {
        "still_ringing": analysis.within and _ring_down_time(soils, used) > quiet_time,
        "not_converged": not (converged and np.isfinite(surface).all()),
        "strain_too_large": not strain.max() <= LARGE_STRAIN,
        "strain_past_curves": soils.past_their_curves(strain_ratio * strain),
    }
    flags = tuple(flag for flag, holds in doubts.items() if holds)
    return Response(motion._replace(acceleration=surface), soils.depth, strain, used.modulus_ratio, used.damping, flags)


def size(case: Case, analysis: Analysis) -> int:
    return len(subdivided(case.column).layers) * padded_length(case.motion, analysis)


def solve(cases: Sequence[Case], analysis: Analysis, progress: Progress = SILENT) -> list[Response]:
    responses = []
    for response in each(lambda case: respond(case, analysis, progress.check), cases):
        responses.append(response)
        progress.advance(len(responses) / len(cases))
    return responses
