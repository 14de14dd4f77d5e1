"""What each format's reader gives, and the checks that turn it into an accelerogram in g."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ... import limits
from ...arrays import Array
from ...errors import InputError
from ...language import Text

# In g. An option may name any of the first; a header may name any at all.
ACCELERATION_UNITS = {"g": 1.0, "m/s2": 1 / 9.80665, "cm/s2": 1 / 980.665, "%g": 0.01, "mm/s2": 1 / 9806.65}
STATED_UNITS = {**ACCELERATION_UNITS, "in/s2": 0.0254 / 9.80665, "ft/s2": 0.3048 / 9.80665, "mg": 0.001}
FEWEST_SAMPLES = 8
_STEPS = (1e-4, 0.1)  # s
_GREATEST_PEAK, _GREATEST_PEAK_IF_ASSUMED = 5.0, 1.5  # g
_GREATEST_DRIFT = 0.25  # its mean speed over the shaking's peak velocity; a fault's true fling stays well under this


class Accelerogram(NamedTuple):
    time_step: float
    acceleration: Array  # g
    unit: str | None  # the file's own, or else the one given; None if g was assumed
    component: str = ""  # its name, in a file that holds several

    @property
    def drift(self) -> float:
        """How far a wrong baseline carries the ground, in metres; 0 if that is slight beside the shaking."""
        velocity = np.cumsum(self.acceleration) * self.time_step / ACCELERATION_UNITS["m/s2"]
        ramp = np.linspace(-1, 1, len(velocity))
        shaking = np.abs(velocity - np.polyval(np.polyfit(ramp, velocity, 2), ramp)).max()
        farthest = float(np.abs(np.cumsum(velocity)).max())
        return farthest * self.time_step if farthest / len(velocity) > _GREATEST_DRIFT * shaking else 0.0


class Component(NamedTuple):
    """One series as its file states it."""

    samples: Sequence[float] | Array
    time_step: float | None
    units: Sequence[str]  # none if the file is silent, several if it is unclear
    name: str = ""
    is_vertical: bool | None = None  # None if the file does not tell
    cautions: Sequence[Text] = ()


class Source(NamedTuple):
    path: Path
    data: bytes
    lines: list[str]  # none if the file is not text

    @property
    def file(self) -> str:
        return self.path.name


class Format(NamedTuple):
    name: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], list[Component]]


def not_acceleration(file: str) -> InputError:
    return InputError(Text("{file}: not an accelerogram: it holds velocity, displacement or a spectrum.", file=file))


def damaged_header(file: str, format_name: str, field: str) -> InputError:
    message = Text("{file}: the {format} header is damaged: “{field}” is missing or cannot be read.")
    return InputError(message.format(file=file, format=format_name, field=field))


def wrong_count(file: str, promised: int, found: int) -> InputError:
    message = Text("{file}: the header promises {promised} samples, but there are {found}.")
    return InputError(message.format(file=file, promised=promised, found=found))


def counted(samples: list[float], promised: int, file: str) -> list[float]:
    """The samples that the header promises. Zeros may pad the last row."""
    if len(samples) < promised or any(samples[promised:]):
        raise wrong_count(file, promised, len(samples))
    return samples[:promised]


def downhole(file: str) -> Text:
    return Text("{file} was recorded down a borehole, not on an outcrop. Such a record needs {--within}.", file=file)


def _checked_step(step: float | None, file: str) -> float:
    if step is None:
        raise InputError(Text("{file}: no time step in the file. Give it with {--time-step}.", file=file))
    if not _STEPS[0] <= step <= _STEPS[1]:
        message = Text("{file}: a time step of {step:g} s is not that of an accelerogram (0.0001 to 0.1 s).")
        raise InputError(message.format(file=file, step=step))
    return step


def _chosen_unit(stated: Sequence[str], given: str | None, file: str) -> str | None:
    if len(stated) == 1:
        return stated[0]
    if stated and not given:
        message = Text("{file}: cannot tell the unit of the record: {first} or {second}. Give {--motion-unit}.")
        raise InputError(message.format(file=file, first=stated[0], second=stated[1]))
    return given


def _implausible(peak: float, component: Component, unit: str | None, file: str) -> InputError:
    if len(component.units) == 1:  # then the option would not be heeded
        message = Text("{file}: a peak of {peak:.3g} g is not plausible. Is it really in {unit}, as its header says?")
        return InputError(message.format(file=file, peak=peak, unit=unit))
    if unit not in (None, "g"):
        message = Text(
            "{file}: a peak of {peak:.3g} g is not plausible. Is it really in {unit}? Check {--motion-unit}."
        )
        return InputError(message.format(file=file, peak=peak, unit=unit))
    message = Text(
        "{file}: a peak of {peak:.3g} g is not plausible; the unit is probably {unit}. Give it with {--motion-unit}."
    )
    return InputError(message.format(file=file, peak=peak, unit="cm/s2" if peak > 15 else "m/s2"))


def in_g(component: Component, file: str, unit: str | None, time_step: float | None, has_gain: bool) -> Accelerogram:
    """`unit` and `time_step` serve where the file states none."""
    limits.require(len(component.samples), limits.MOTION_SAMPLES, limits.OF_SAMPLES, file)
    if len(component.samples) < FEWEST_SAMPLES:
        raise InputError(Text("{file}: not an accelerogram: too few numbers.", file=file))
    step = _checked_step(time_step if component.time_step is None else component.time_step, file)
    unit = _chosen_unit(component.units, unit, file)
    acceleration = np.asarray(component.samples, dtype=float) * STATED_UNITS[unit or "g"]
    peak = float(np.abs(acceleration).max())
    if not math.isfinite(peak) or peak < 1e-9:
        raise InputError(Text("{file}: not an accelerogram: it holds no motion.", file=file))
    if not has_gain and peak > (_GREATEST_PEAK if unit else _GREATEST_PEAK_IF_ASSUMED):
        raise _implausible(peak, component, unit, file)
    return Accelerogram(step, acceleration, unit, component.name)
