"""miniSEED 3: integers, floats, Steim-1 and Steim-2."""

from __future__ import annotations

import calendar
import struct
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ... import limits
from ...arrays import Array
from . import steim
from .miniseed import (
    MOST_PER_FRAME,
    MOST_RECORDS,
    OF_RECORDS,
    PLAIN,
    RATE_TOLERANCE,
    STEIM_LEVEL,
    damage_at,
    require_known_encoding,
)
from .trace import MOST_SAMPLES, NO_SAMPLES, Channel, Contents, Hints, Trace, is_plausible_rate, motion_of_code

_MARK = b"MS\x03"
# After the mark and flags: nanosecond, year, day, hour, minute, second, encoding, rate and the count of samples; after
# the checksum and version: the lengths of the identifier, of further headers and of the samples.
_HEADER = struct.Struct("<4xIHHBBBBdI5xBHI")
_WITHOUT_SAMPLES = (0, 100)  # the encodings of text and of opaque data


def recognises(head: bytes) -> bool:
    return head.startswith(_MARK)


def _channel(identifier: bytes) -> Channel:
    """From FDSN:network_station_location_band_source_subsource."""
    parts = identifier.decode("ascii", "replace").removeprefix("FDSN:").split("_")
    network, station, location, *letters = parts if len(parts) > 3 else ["", parts[0], "", ""]
    return Channel(network, station, location, "".join(letters), motion_of_code("".join(letters)))


def _samples(payload: bytes, encoding: int, count: int) -> Array | None:
    """None if they are damaged."""
    if encoding in PLAIN:
        kind = np.dtype("<" + PLAIN[encoding])
        return np.frombuffer(payload, kind, count) if count * kind.itemsize <= len(payload) else None
    if not 0 < count <= len(payload) // steim.FRAME_BYTES * MOST_PER_FRAME:
        return None
    frames = np.frombuffer(payload, np.uint8)[None]
    samples, sound = steim.decode(frames, np.array([count]), STEIM_LEVEL[encoding], little_endian=False)
    return samples if sound[0] else None


def _records(data: bytes, name: str, hints: Hints, spoilt: list[int]) -> Iterator[Trace]:
    """The offset of each damaged one goes to `spoilt`."""
    offset = total = records = 0
    while offset < len(data):
        whole = data[offset : offset + _HEADER.size].ljust(_HEADER.size, b"\xff")
        nano, year, day, hour, minute, second, encoding, rate, count, *lengths = _HEADER.unpack(whole)
        identifier, further, payload, end = np.cumsum([offset + _HEADER.size, *lengths]).tolist()
        rate = -1 / rate if rate < 0 else rate  # a period is written as negative
        is_dated = 0 < year < 9999 and 0 < day < 367 and hour < 24 and minute < 60 and second < 61
        if not (recognises(whole) and is_dated and end <= len(data) and recognises(data[end : end + 3] or _MARK)):
            spoilt.append(offset)
            offset = data.find(_MARK, offset + 1) % (len(data) + 1)
            continue
        channel, first, offset = _channel(data[identifier:further]), offset, end
        limits.require(records := records + 1, MOST_RECORDS, OF_RECORDS, name)
        if not count or encoding in _WITHOUT_SAMPLES or hints.station not in (None, channel.station):
            continue
        require_known_encoding(np.array([encoding]), name)
        limits.require(total := total + min(count, 7 * lengths[-1]), MOST_SAMPLES, limits.OF_SAMPLES, name)
        samples = NO_SAMPLES if hints.headers_only else _samples(data[payload:end], encoding, count)
        if samples is None or not is_plausible_rate(rate):
            spoilt.append(first)
        else:
            start = calendar.timegm((year, 1, day, hour, minute, second)) + nano / 1e9
            yield Trace(channel, start, rate, count, samples)


def read(file: BinaryIO, name: str, hints: Hints) -> Contents:
    spoilt: list[int] = []
    runs: dict[Channel, list[list[Trace]]] = {}
    for record in _records(file.read(), name, hints, spoilt):
        own = runs.setdefault(record.channel, [])
        last = own[-1][-1] if own else None
        if (
            last
            and abs(record.start - last.end) * last.rate <= 0.5
            and abs(record.rate / last.rate - 1) < RATE_TOLERANCE
        ):
            own[-1].append(record)
        else:
            own.append([record])
    traces = [
        run[0]._replace(
            sample_count=sum(each.sample_count for each in run), samples=np.concatenate([each.samples for each in run])
        )
        for own in runs.values()
        for run in own
    ]
    return traces, damage_at(name, False, np.array(spoilt))
