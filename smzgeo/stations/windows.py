"""Choosing the windows of noise that one recording, or two together, can give."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..language import Joined, Text
from ..recordings import quality
from ..recordings.hv import LEAST_WINDOWS
from ..recordings.series import common_spans, window_starts
from ..recordings.sesame import CYCLES_IN_A_WINDOW
from .faults import Faults, Unusable
from .loading import Recording

_USUAL_SECONDS = 60.0


def window_length(asked: float | None, lowest_frequency: float) -> float:
    return asked or max(_USUAL_SECONDS, CYCLES_IN_A_WINDOW / lowest_frequency)


def _without_clipping(starts: Array, seconds: float, recordings: Sequence[Recording], faults: Faults) -> Array:
    clipped = np.zeros(len(starts), bool)
    culprits = []
    for component in (each for recording in recordings for each in recording.components.values()):
        own = quality.holding(starts, seconds, quality.clipped_times(component.series))
        clipped |= own
        if own.any():
            culprits.append(component.files)
    if not culprits:
        return starts
    cause = Text("{files}: the record is clipped; windows left out: {count} of {total}.").format(
        files=Joined(", ", dict.fromkeys(culprits)), count=int(clipped.sum()), total=len(starts)
    )
    if np.count_nonzero(~clipped) < LEAST_WINDOWS:
        raise Unusable("clipped", cause)
    faults.add("clipped", cause)
    return starts[~clipped]


def usable_windows(recordings: Sequence[Recording], seconds: float, faults: Faults) -> Array:
    """The start of each window in which every component was recording, and none was clipped."""
    spans = common_spans(each.series for recording in recordings for each in recording.components.values())
    files = Joined(", ", [recording.files for recording in recordings])
    if not spans:
        raise Unusable("not_simultaneous", Text("{files}: these were not recorded at the same time.", files=files))
    starts = window_starts(spans, seconds)
    if len(starts) < LEAST_WINDOWS:
        cause = Text(
            "{files}: the record is too short: its longest unbroken part lasts {length:.4g} s, and two windows of "
            "{window:g} s are needed. Record for longer, or give a shorter {--window}."
        )
        longest = max(span.end - span.start for span in spans)
        raise Unusable("too_short", cause.format(files=files, length=longest, window=seconds))
    return _without_clipping(starts, seconds, recordings, faults)
