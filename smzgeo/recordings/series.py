"""One component of ground motion in time: its stretches between gaps, and the windows that several share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array


class Stretch(NamedTuple):
    start: float  # s
    samples: Array


class Span(NamedTuple):
    start: float
    end: float


class Series(NamedTuple):
    rate: float
    stretches: list[Stretch]  # in order of time, and not overlapping
    gain: float = 1.0  # the samples are the motion times this

    @property
    def spans(self) -> list[Span]:
        return [Span(start, start + len(samples) / self.rate) for start, samples in self.stretches]

    def window_length(self, seconds: float) -> int:
        """In samples, with one at each end of the window."""
        return int(seconds * self.rate + 1e-6) + 1

    def windows(self, starts: Array, seconds: float) -> Array:
        """A row of motion for each window. Each must lie within a stretch, but for its last sample."""
        length = self.window_length(seconds)
        holders = np.searchsorted([each.start for each in self.stretches], starts + 0.5 / self.rate) - 1
        rows = np.empty((len(starts), length))
        for row, start, holder in zip(rows, starts, holders):
            stretch = self.stretches[holder]
            samples = stretch.samples[round((start - stretch.start) * self.rate) :][:length]
            row[: len(samples)], row[len(samples) :] = samples, samples[-1]
        return rows if self.gain == 1 else rows / self.gain


def _shared(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    shared, index = [], 0
    for span in first:
        while index < len(second) and second[index].start < span.end:
            other = second[index]
            if other.end > span.start:
                shared.append(Span(max(span.start, other.start), min(span.end, other.end)))
            if other.end > span.end:
                break
            index += 1
    return shared


def common_spans(series: Iterable[Series]) -> list[Span]:
    """The times at which all of them were recording."""
    spans, *others = (each.spans for each in series)
    for other in others:
        spans = _shared(spans, other)
    return spans


def window_starts(spans: Iterable[Span], seconds: float) -> Array:
    """As many whole windows as fit in each span, end to end.

    >>> window_starts([Span(0, 130), Span(200, 250), Span(300, 360)], 60).tolist()
    [0.0, 60.0, 300.0]
    """
    counts = ((span.start, int((span.end - span.start + 1e-5) / seconds)) for span in spans)
    return np.concatenate([np.empty(0), *(start + seconds * np.arange(count) for start, count in counts)])


class Envelope(NamedTuple):
    """A stretch cut down to what a plot can show."""

    times: Array
    least: Array
    greatest: Array


def envelopes(series: Series, points: int = 1200) -> list[Envelope]:
    step = max(1, sum(len(each.samples) for each in series.stretches) // points)
    found = []
    for start, samples in series.stretches:
        if count := len(samples) // step:
            bins = samples[: count * step].reshape(count, step)
            times = start + (np.arange(count) + 0.5) * step / series.rate
            found.append(Envelope(times, bins.min(axis=1).astype(float), bins.max(axis=1).astype(float)))
    return found
