"""From cases to responses: which columns advance together, the motion that goes in, and what is read out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from ...arrays import Array
from ..analysis import LARGE_STRAIN, SILENT, Analysis, Case, Loops, Progress, Response, bare_rock
from ..motion import Motion, peak, series_of
from ..waves import GRAVITY
from .backbone import STRAINS, masing_cycle
from .chain import Chain
from .mesh import SUBLAYER_TIME, Mesh

UNUSED_OPTIONS: tuple[str, ...] = ("strain_ratio", "max_iterations")
HIGHEST_FREQUENCY = 25.0  # Hz; above this the result depends on the mesh
_OUTPUT_STEP = 0.005  # s, at most: yielding makes frequencies that a coarse record lacks
_STEP_LADDER = 2**0.25
_NODES_AT_ONCE = 2000  # so that the springs stay in the processor's cache
_VALUES_AT_ONCE = 5_000_000  # steps × columns
_STEPS_BETWEEN_REPORTS = 500
_LOOP_POINTS = 4000
_SPENT_MODULUS = 0.1  # of Gmax: the backbone is then almost level, which mud reaches well before 1 %
_RINGING = 0.05  # of the peak, in the last seconds


class _Clock(NamedTuple):
    """Cases with equal clocks can advance together."""

    record_step: float  # s
    samples: int  # of the record with its quiet time
    steps: int

    @property
    def step(self) -> float:
        return self.record_step * self.samples / self.steps


def _padded_length(motion: Motion, analysis: Analysis) -> int:
    return motion.length_with(30.0 if analysis.within else 5.0)


def _clock(motion: Motion, longest_step: float, analysis: Analysis) -> _Clock:
    """The step is rounded down to a fixed ladder, so that a column's result does not depend on its companions."""
    step = _STEP_LADDER ** math.floor(math.log(longest_step, _STEP_LADDER))
    samples = _padded_length(motion, analysis)
    return _Clock(motion.time_step, samples, fft.next_fast_len(math.ceil(samples * motion.time_step / step), real=True))


def _batches(members: list[int], nodes: int, clock: _Clock) -> Iterator[list[int]]:
    count = max(round(nodes / _NODES_AT_ONCE), math.ceil(len(members) * clock.steps / _VALUES_AT_ONCE), 1)
    for batch in np.array_split(members, min(count, len(members))):
        yield batch.tolist()


def _filtered(motion: Motion, ground: Array, velocity: Array, clock: _Clock) -> Motion:
    """The motion of a node, from the input (m/s²) and its relative velocity at every step."""
    acceleration = (np.diff(velocity.astype(float), prepend=0) / clock.step + ground) / GRAVITY
    fading = min(int(0.5 / clock.step), clock.steps)  # or the circular filter would carry the end to the start
    acceleration[-fading:] *= np.hanning(2 * fading)[fading:]
    passed = fft.rfftfreq(clock.steps, clock.step) <= HIGHEST_FREQUENCY
    refinement = math.ceil(clock.record_step / _OUTPUT_STEP - 1e-6)
    filtered = series_of(fft.rfft(acceleration) * passed, clock.steps, clock.samples * refinement)
    return Motion(motion.name, clock.record_step / refinement, filtered)


def _response(mesh: Mesh, motions: list[Motion], element_strain: Array, analysis: Analysis) -> Response:
    surface, *at_depth = motions
    strain = mesh.sublayer_strain(element_strain.astype(float))
    cycle = masing_cycle(mesh.sublayer_backbones, strain)
    modulus_ratio = np.minimum(cycle.secant_modulus / mesh.sublayer_modulus, 1)
    damping = mesh.soils.least_damping + cycle.damping
    if mesh.reduction is not None:
        damping = np.clip(mesh.soils.at(strain).damping, mesh.soils.least_damping, damping)
    fails = not strain.max() <= STRAINS[-1]
    ending = surface.acceleration[-int(5 / surface.time_step) :]
    doubts = {
        "still_ringing": analysis.within and peak(ending) > _RINGING * surface.pga,
        "near_strength": not fails and (strain.max() > LARGE_STRAIN or modulus_ratio.min() < _SPENT_MODULUS),
        "soil_fails": fails,
        "strain_past_curves": not analysis.linear and mesh.soils.past_their_curves(strain),
    }
    own = slice(mesh.logged)
    return Response(
        surface=surface,
        depth=mesh.soils.depth[own],
        strain=strain[own],
        modulus_ratio=modulus_ratio[own],
        damping=damping[own],
        at_depth=at_depth,
        taken={name: values[own] for name, values in mesh.soils.taken.items()},
        flags=tuple(flag for flag, holds in doubts.items() if holds),
    )


def _shake(
    meshes: list[Mesh], motions: list[Motion], clock: _Clock, analysis: Analysis, report: Callable[[float], None]
) -> Iterator[Response]:
    ground = np.empty((clock.steps, len(meshes)), np.float32)
    for index, motion in enumerate(motions):
        ground[:, index] = GRAVITY * series_of(fft.rfft(motion.acceleration, clock.samples), clock.samples, clock.steps)
    chain = Chain(meshes, clock.step)
    springs = chain.springs
    places = chain.tops[:, None] + [mesh.nodes_at([0, *analysis.depths]) for mesh in meshes]
    nodes = np.stack([np.floor(places), np.ceil(places)][: 2 if analysis.depths else 1]).astype(np.intp)
    velocity = np.empty((clock.steps, *nodes.shape), np.float32)
    # Which element will be the most strained is not known until the end, so all are followed, at intervals.
    interval = math.ceil(clock.steps / _LOOP_POINTS)
    points = math.ceil(clock.steps / interval) if analysis.loops else 0
    strains, stresses = np.empty((2, points, len(chain.velocity)), np.float32)

    for step in range(clock.steps):
        chain.advance(ground[step])
        velocity[step] = chain.velocity[nodes]
        if points and step % interval == 0:
            strains[step // interval] = springs.strain
            stresses[step // interval] = chain.stress - springs.viscous_stress()
        if step % _STEPS_BETWEEN_REPORTS == 0:
            report(step / clock.steps)

    for index, (mesh, motion, top, base) in enumerate(zip(meshes, motions, chain.tops, chain.bases)):
        above, below = velocity[:, 0, index], velocity[:, -1, index]
        between = (above + places[index] % 1 * (below - above)).T
        filtered = [_filtered(motion, ground[:, index], each, clock) for each in between]
        response = _response(mesh, filtered, springs.peak_strain[top:base], analysis)
        if points:
            element = int(springs.peak_strain[top:base].argmax())
            loops = Loops(mesh.depth[element], strains[:, top + element].copy(), stresses[:, top + element].copy())
            response = response._replace(loops=loops)
        yield response


def size(case: Case, analysis: Analysis) -> int:
    """No history is kept by sublayer, so only time grows with this: ten steps count as one sample."""
    travel_time = sum(layer.thickness / layer.vs for layer in case.column.layers)
    duration = _padded_length(case.motion, analysis) * case.motion.time_step
    return int(max(travel_time / SUBLAYER_TIME, 100) * duration / SUBLAYER_TIME / 10)


def solve(
    cases: Sequence[Case],
    analysis: Analysis,
    progress: Progress = SILENT,
    sublayer_time: float = SUBLAYER_TIME,
    step_fraction: float = 1.0,
) -> list[Response]:
    """A shorter `sublayer_time`, or a `step_fraction` under 1, shows how far a result depends on them."""
    responses: dict[int, Response] = {}
    meshes: dict[int, Mesh] = {}
    by_clock: dict[_Clock, list[int]] = {}
    for index, case in enumerate(cases):
        progress.check()
        if case.column.layers:
            meshes[index] = mesh = Mesh(case, analysis, sublayer_time)
            by_clock.setdefault(_clock(case.motion, step_fraction * mesh.longest_step, analysis), []).append(index)
        else:
            responses[index] = bare_rock(case.motion, _padded_length(case.motion, analysis), analysis)

    def nodes(members: list[int]) -> int:
        return sum(len(meshes[index].thickness) + 1 for index in members)

    def report(fraction: float) -> None:
        progress.advance((done + fraction * work) / total)

    done, total = 0, sum(nodes(members) * clock.steps for clock, members in by_clock.items())
    for clock, members in by_clock.items():
        for batch in _batches(members, nodes(members), clock):
            work = nodes(batch) * clock.steps
            motions = [cases[index].motion for index in batch]
            responses.update(zip(batch, _shake([meshes[index] for index in batch], motions, clock, analysis, report)))
            done += work
    return [responses[index] for index in range(len(cases))]
