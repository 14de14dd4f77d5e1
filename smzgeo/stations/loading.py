"""A station's files as one series for each component, with what is wrong in them named."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import listing
from ..formats.seismograms import Hints, Trace, read_seismogram
from ..formats.seismograms.trace import LONGEST_CLOCK_STEP, misnamed
from ..language import Joined, Plural, Text
from ..recordings import quality
from ..recordings.series import Series, Stretch
from .faults import Faults, Unusable
from .files import Part, Sensor, component_of
from .times import cut, recorded_spans

_RATE_TOLERANCE = 1e-4
_MOST_STEPPED = 0.25  # of the samples; more under the same times are another record, not steps of the clock
_HORIZONTAL_PAIRS = ("NE", "12", "23", "13", "RT", "LT")
# No ground makes one component this many times weaker than the strongest, or one horizontal than the other.
_DEAD_AMONG_ALL, _DEAD_AMONG_HORIZONTALS = 30.0, 10.0


class _Piece(NamedTuple):
    trace: Trace
    part: Part
    component: str


class Component(NamedTuple):
    series: Series
    files: Text  # their names, for messages


class Recording(NamedTuple):
    vertical: Component | None
    horizontals: dict[str, Component]  # by their letters
    files: Text
    motion: str | None  # acceleration, velocity or displacement, if the files tell
    is_dated: bool
    unit: str | None  # of acceleration, if the files tell
    is_low_gain: bool = False  # only the instrument code L tells of its motion, and that may mean either kind

    @property
    def components(self) -> dict[str, Component]:
        return {"Z": self.vertical, **self.horizontals} if self.vertical else self.horizontals

    @property
    def rate(self) -> float:
        return min(component.series.rate for component in self.components.values())


def _files(parts: Sequence[Part]) -> Text:
    return listing(list(dict.fromkeys(part.path.name for part in parts)), 3)


def _read(parts: Sequence[Part], hints: Hints, faults: Faults) -> list[_Piece]:
    numbered = dict(zip("123", hints.components or ""))
    pieces = []
    for part in parts:
        with faults.catching():
            seismogram = read_seismogram(part.path, hints._replace(station=part.sensor and part.sensor.station))
            for kind, text in seismogram.damage:
                faults.add(kind, text)
            own = [trace for trace in seismogram.traces if part.sensor in (None, Sensor.of(trace))]
            pieces += [_Piece(trace, part, component_of(trace, part.path)) for trace in own if trace.sample_count]
    for piece in pieces:
        if piece.trace.channel.is_misnamed:
            faults.add("misnamed_channel", misnamed(piece.part.path.name, piece.trace.channel))
    if any(piece.trace.order_assumed for piece in pieces):
        faults.add("order_assumed")
    if numbered and not any(piece.component == "Z" for piece in pieces):
        pieces = [piece._replace(component=numbered.get(piece.component, piece.component)) for piece in pieces]
    return pieces


def _within_times(pieces: list[_Piece], faults: Faults) -> list[_Piece]:
    """What was recorded between the start and the end that the table of stations gives."""
    kept = [piece for piece in pieces if not piece.part.times]
    for times in dict.fromkeys(piece.part.times for piece in pieces if piece.part.times):
        own = [piece for piece in pieces if piece.part.times == times]
        spans, files = recorded_spans(times, [piece.trace for piece in own]), _files([piece.part for piece in own])
        if len(spans) > 1:
            cause = Text("{files}: the station's start and end fall on several days of the record. Give the date too.")
            raise Unusable("times_unmatched", cause.format(files=files))
        if spans:
            own = [piece._replace(trace=cut(piece.trace, spans[0])) for piece in own]
        elif times.is_shared:
            cause = Text(
                "{files}: nothing is dated between the station's start and end. Give them by the recorder's clock, "
                "which is usually UTC."
            )
            raise Unusable("times_unmatched", cause.format(files=files))
        else:  # a file of its own, and probably a field book in local time
            cause = Text("{files}: nothing is dated between the station's start and end, so the whole record was used.")
            faults.add("times_unmatched", cause.format(files=files))
        kept += [piece for piece in own if piece.trace.sample_count]
    return kept


def _horizontal_letters(letters: set[str]) -> list[str]:
    """Numbered channels are known to be horizontal only beside a vertical, or as the usual pair."""
    pairs = _HORIZONTAL_PAIRS if "Z" in letters or "3" not in letters else ("NE",)
    best = max(pairs, key=lambda pair: len(letters & set(pair)))
    return [letter for letter in best if letter in letters]


def _one_instrument(pieces: list[_Piece], lowest_rate: float) -> list[_Piece]:
    """A recorder may write several streams, sensors and states of health. Take the fullest, seismometers first."""
    streams: dict[str, list[_Piece]] = {}
    for piece in pieces:
        streams.setdefault(piece.trace.channel.stream, []).append(piece)

    def completeness(stream: list[_Piece]) -> int:
        letters = {piece.component for piece in stream}
        return len(_horizontal_letters(letters)) + int("Z" in letters)

    def worth(stream: list[_Piece]) -> tuple[bool, int, int, float]:
        trace = stream[0].trace
        kind = {"velocity": 2, None: 1}.get(trace.channel.motion, 0)
        return trace.rate >= lowest_rate, completeness(stream), kind, trace.rate

    best = max(streams.values(), key=worth)
    # A component sampled at another rate has another first letter in its code, but the same second.
    letters, instrument = {piece.component for piece in best}, best[0].trace.channel.stream[1:]
    kin = [piece for piece in pieces if piece.trace.channel.stream[1:] == instrument and piece.component not in letters]
    return best if completeness(best) == 3 else best + kin


def _require_one_rate(pieces: Sequence[_Piece]) -> None:
    rates = [piece.trace.rate for piece in pieces]
    if max(rates) > min(rates) * (1 + _RATE_TOLERANCE):
        found = dict.fromkeys((piece.component, piece.trace.rate) for piece in pieces)
        each = [Text("{component} at {rate:g} Hz", component=component, rate=rate) for component, rate in found]
        cause = Text("{files}: the components are sampled at different rates: {rates}.", rates=listing(each))
        raise Unusable("unequal_rates", cause.format(files=_files([piece.part for piece in pieces])))


def _joined(pieces: list[_Piece], rate: float) -> tuple[Component, float]:
    """One component's traces in order of time, with what is there twice taken once; and the seconds lost to steps."""
    files = _files([piece.part for piece in pieces])
    gain = pieces[0].part.gain or 1.0
    runs: list[list[Stretch]] = []
    end, stepped, total = -np.inf, 0, sum(piece.trace.sample_count for piece in pieces)
    for trace, part, component in sorted(pieces, key=lambda piece: piece.trace.start):
        samples = trace.samples if (part.gain or 1.0) == gain else trace.samples * (gain / (part.gain or 1.0))
        repeated = round((end - trace.start) * rate) if runs else -1
        is_break = repeated < 0
        if repeated > 0:
            earlier = np.concatenate([stretch.samples[-repeated:] for stretch in runs[-1]])[-repeated:]
            shared = min(len(earlier), len(samples))
            if repeated > rate and not np.allclose(earlier[:shared], samples[:shared], atol=0, equal_nan=True):
                is_break, stepped = True, stepped + shared
                if shared > LONGEST_CLOCK_STEP * rate or stepped > _MOST_STEPPED * total:
                    cause = Text("{files}: two different records of component {component} cover the same time.")
                    raise Unusable("overlap", cause.format(files=files, component=component))
        if len(new := samples[max(repeated, 0) :]):
            if is_break:
                runs.append([])
            runs[-1].append(Stretch(max(trace.start, end), new))
            end = trace.end
    whole = [run[0] if len(run) == 1 else Stretch(run[0].start, np.concatenate([s for _, s in run])) for run in runs]
    return Component(Series(rate, whole, abs(gain)), files), stepped / rate


def load(
    parts: Sequence[Part], hints: Hints, faults: Faults, with_vertical: bool, lowest_rate: float
) -> Recording | None:
    """None if no file can be read. Of several streams, one of at least `lowest_rate` is preferred."""
    pieces = _within_times(_read(parts, hints, faults), faults)
    if not pieces:
        return None
    pieces = _one_instrument(pieces, lowest_rate)
    present = {piece.component for piece in pieces}
    letters = _horizontal_letters(present) + (["Z"] if with_vertical and "Z" in present else [])
    if not with_vertical and present == {""}:  # a lone trace of no stated direction, offered as a horizontal
        letters = [""]
    if len(letters) < (3 if with_vertical else 1):
        raise _missing(pieces, letters, with_vertical)
    pieces = [piece for piece in pieces if piece.component in letters]
    _require_one_rate(pieces)
    first = pieces[0].trace
    joined = {
        letter: _joined([piece for piece in pieces if piece.component == letter], first.rate) for letter in letters
    }
    files = _files([piece.part for piece in pieces])
    found = {letter: component for letter, (component, _) in joined.items()}
    if stepped := max(seconds for _, seconds in joined.values()):
        cause = Text("{files}: the clock steps back; {seconds:.4g} s were left out, and the record was parted there.")
        faults.add("clock_step", cause.format(files=files, seconds=stepped))
    motion = first.channel.motion
    is_low_gain = not motion and first.channel.stream[1:].upper() == "L"
    return Recording(found.pop("Z", None), found, files, motion, first.is_dated, first.unit, is_low_gain)


def _missing(pieces: Sequence[_Piece], letters: Sequence[str], with_vertical: bool) -> Unusable:
    codes = sorted({piece.trace.channel.code or piece.component or "?" for piece in pieces})
    if {"1", "2", "3"} <= {piece.component for piece in pieces}:
        cause = Text("{files}: nothing tells which of the channels {codes} is the vertical. Give {--components}.")
    elif with_vertical and "Z" not in letters:
        cause = Text("{files}: the vertical component is missing; the channels are {codes}.")
    else:
        cause = Text("{files}: a horizontal component is missing; the channels are {codes}.")
    files = _files([piece.part for piece in pieces])
    return Unusable("missing_component", cause.format(files=files, codes=Joined(", ", codes)))


def _require_alive(components: Mapping[str, Component]) -> None:
    liveliness = {letter: quality.liveliness(component.series) for letter, component in components.items()}
    horizontal = max(level for letter, level in liveliness.items() if letter != "Z")
    for letter, level in liveliness.items():
        least = max(liveliness.values()) / _DEAD_AMONG_ALL
        if level <= (least if letter == "Z" else max(least, horizontal / _DEAD_AMONG_HORIZONTALS)):
            cause = Text("{files}: component {component} is dead: it is constant, or far weaker than the others.")
            raise Unusable("dead_component", cause.format(files=components[letter].files, component=letter))


def _gaps(recorded: Component, kept: Component, letter: str) -> Text | None:
    """Times within the record's span, or at its ends, at which it holds no motion."""
    whole, spans = recorded.series.spans, kept.series.spans
    edges = [whole[0].start, *(edge for span in spans for edge in span), whole[-1].end]
    lengths = [end - start for start, end in zip(edges[::2], edges[1::2]) if end - start > 0.5 / kept.series.rate]
    if not lengths:
        return None
    return Plural(
        "{files}: component {component} has {n} gap, of {seconds:.4g} s.",
        "{files}: component {component} has {n} gaps, of {seconds:.4g} s in all.",
        n=len(lengths),
    ).format(files=kept.files, component=letter, seconds=sum(lengths))


def screened(recording: Recording, faults: Faults, may_be_still: bool = False) -> Recording:
    """Without its dropouts. The worst component's gaps are named, and a dead component makes it unusable."""
    kept = {
        letter: component._replace(series=quality.without_dropouts(component.series, may_be_still))
        for letter, component in recording.components.items()
    }
    _require_alive(kept)
    for letter in sorted(kept, key=lambda letter: sum(span.end - span.start for span in kept[letter].series.spans)):
        if gaps := _gaps(recording.components[letter], kept[letter], letter):
            faults.add("gaps", gaps)
            break
    return recording._replace(vertical=kept.pop("Z", None), horizontals=kept)
