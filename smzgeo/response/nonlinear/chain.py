"""Many columns laid end to end in one vector, so that each array operation advances them all."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...arrays import Array
from .backbone import STRAINS, slopes
from .mesh import Mesh

_REAL = np.float32  # half the memory traffic; its rounding is far under the mesh's error
_STEPS_BETWEEN_REDUCTIONS = 16  # the reduction changes slowly with strain, and is slow to look up


class IwanSprings:
    """In each element, springs in parallel that yield one after another, and a dashpot beside them.

    Stress is one sum over rows of coefficient × state. The first row is the dashpot, the second stands for all the
    springs that have not yet yielded anywhere, and the rest are those that have: weak motion costs few rows.
    """

    def __init__(self, backbones: Array, dashpot: Array) -> None:
        self._slopes = np.vstack([slopes(backbones), np.zeros(len(dashpot))])
        springs = -np.diff(self._slopes, axis=0)
        self._coefficients = np.vstack([dashpot, self._slopes[0], springs]).astype(_REAL, order="C")
        self._state = np.zeros_like(self._coefficients)
        self.increment, self.strain = self._state[:2]  # the caller fills `increment` before each `load`
        self.peak_strain = np.zeros(len(dashpot), _REAL)
        self._size = np.zeros(len(dashpot), _REAL)
        # Written out in full, since numpy is several times slower against a broadcast column.
        self._yield = np.repeat(STRAINS.astype(_REAL)[:, None], len(dashpot), axis=1)
        self._reverse_yield = -self._yield
        self._yielded = 0
        self._admit(0.0)

    def _admit(self, strain: float) -> None:
        """Give a row of its own to each spring that this strain makes yield. Until now it followed the strain."""
        count = int(np.searchsorted(STRAINS, strain))
        self._state[2 + self._yielded : 2 + count] = self.strain
        self._coefficients[1] = self._slopes[count]
        self._yielded = count
        self._next_yield = STRAINS[count] if count < len(STRAINS) else np.inf
        self._moving, self._springs = self._state[1 : 2 + count], self._state[2 : 2 + count]
        self._limits = self._reverse_yield[:count], self._yield[:count]
        self._terms = self._coefficients[: 2 + count], self._state[: 2 + count]

    def load(self, stress: Array) -> None:
        """Add `increment` to the strain, and write the stress that results."""
        self._moving += self.increment
        np.maximum(self.peak_strain, np.abs(self.strain, out=self._size), out=self.peak_strain)
        if (greatest := self._size[self._size.argmax()]) > self._next_yield:
            self._admit(greatest)
        lower, upper = self._limits
        np.minimum(self._springs, upper, out=self._springs)
        np.maximum(self._springs, lower, out=self._springs)
        np.einsum("re,re->e", *self._terms, out=stress)

    def viscous_stress(self) -> Array:
        return self._coefficients[0] * self.increment


class ReducedSprings(IwanSprings):
    """The same backbone with slimmer loops, after Phillips and Hashash 2009: τ = Gm·γ + F·(τIwan − Gm·γ).

    Gm is the secant modulus at the greatest strain so far, and F the `reduction` there, which is by strain and element.
    """

    def __init__(self, backbones: Array, dashpot: Array, reduction: Array) -> None:
        super().__init__(backbones, dashpot)
        self._lost_by_strain = (1 - reduction).astype(_REAL)
        self._lost, self._peak_stress, self._hysteretic, self._secant = np.zeros((4, len(dashpot)), _REAL)
        self.peak_strain += 1e-30  # so that it can be divided by
        self._steps = 0

    def _look_up_reduction(self) -> None:
        place = np.interp(np.log(self.peak_strain), np.log(STRAINS), np.arange(len(STRAINS)))
        row, elements = np.minimum(place.astype(np.intp), len(STRAINS) - 2), np.arange(len(place))
        below, above = self._lost_by_strain[row, elements], self._lost_by_strain[row + 1, elements]
        self._lost[:] = below + (place - row) * (above - below)

    def load(self, stress: Array) -> None:
        super().load(stress)
        if self._steps % _STEPS_BETWEEN_REDUCTIONS == 0:
            self._look_up_reduction()
        self._steps += 1
        hysteretic = np.subtract(stress, self.viscous_stress(), out=self._hysteretic)
        np.maximum(self._peak_stress, np.abs(hysteretic, out=self._secant), out=self._peak_stress)
        change = np.divide(self.strain, self.peak_strain, out=self._secant)
        change *= self._peak_stress
        change -= hysteretic
        change *= self._lost
        stress += change


def _end_to_end(by_element: Iterable[Array]) -> Array:
    """Each node holds the element under it. Under a column's base that is an empty one, which parts the columns."""
    parts = [part for each in by_element for part in (each, np.zeros_like(each[..., :1]))]
    return np.concatenate(parts, axis=-1)


def _at_nodes(by_element: Array, lower_share: Array) -> Array:
    """A share of the element above, and the rest of the one below."""
    return np.roll(by_element * lower_share, 1) + by_element * (1 - lower_share)


class Chain:
    """Central differences. Velocities are relative to the input motion, half a step ahead of the strains."""

    def __init__(self, meshes: Sequence[Mesh], step: float) -> None:
        self._nodes = np.array([len(mesh.thickness) + 1 for mesh in meshes])
        self.bases = np.cumsum(self._nodes) - 1
        self.tops = self.bases + 1 - self._nodes
        backbones = _end_to_end(mesh.backbones for mesh in meshes)
        dashpot = _end_to_end(mesh.stiffness_damping * mesh.modulus / step for mesh in meshes)
        if reductions := [mesh.reduction for mesh in meshes if mesh.reduction is not None]:
            self.springs: IwanSprings = ReducedSprings(backbones, dashpot, _end_to_end(reductions))
        else:
            self.springs = IwanSprings(backbones, dashpot)
        self._strain_by_slip = _end_to_end(step / mesh.thickness for mesh in meshes).astype(_REAL)

        lower_share = _end_to_end(mesh.lower_share for mesh in meshes)
        self.mass = _at_nodes(_end_to_end(mesh.mass for mesh in meshes), lower_share)
        self.drag = _at_nodes(_end_to_end(mesh.mass * mesh.mass_damping for mesh in meshes), lower_share)
        self.drag[self.bases] += [mesh.base_impedance for mesh in meshes]  # infinite for a prescribed base
        # Drag acts on the mean of the old and new velocities, so that even stiff rock sets no limit to the step.
        yielding = 1 / (1 + self.drag * step / (2 * self.mass))
        self._kept = (2 * yielding - 1).astype(_REAL)
        self._by_acceleration = (yielding * step).astype(_REAL)
        self._per_mass = (1 / self.mass).astype(_REAL)

        self.velocity = np.zeros(len(self.mass), _REAL)
        stresses = np.zeros(len(self.mass) + 1, _REAL)
        self._stress_above, self.stress = stresses[:-1], stresses[1:]
        self._change = np.zeros_like(self.velocity)
        self._slip = self.velocity[1:], self.velocity[:-1], self.springs.increment[:-1]

    def advance(self, ground: Array) -> None:
        """One step, under each column's input acceleration in m/s²."""
        np.subtract(*self._slip)
        self.springs.increment *= self._strain_by_slip
        self.springs.load(self.stress)
        change = np.subtract(self.stress, self._stress_above, out=self._change)
        change *= self._per_mass
        change -= ground.repeat(self._nodes)
        change *= self._by_acceleration
        self.velocity *= self._kept
        self.velocity += change
