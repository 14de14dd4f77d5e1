"""miniSEED 2: integers, floats, Steim-1 and Steim-2, in either byte order and any record length."""

from __future__ import annotations

import os
import re
from typing import BinaryIO

import numpy as np

from ... import limits
from ...arrays import Array
from ...errors import InputError
from ...language import Plural, Text
from . import steim
from .seed_headers import records_by_block, records_in
from .trace import (
    MOST_SAMPLES,
    NO_SAMPLES,
    Channel,
    Contents,
    Damage,
    Hints,
    Trace,
    code_text,
    is_plausible_rate,
    motion_of_code,
)

_TEXT = 0  # the encoding of a recorder's log
PLAIN = {1: "i2", 3: "i4", 4: "f4", 5: "f8"}
STEIM_LEVEL = {10: 1, 11: 2}
MOST_PER_FRAME = 15 * 7
_DECODED_AT_ONCE = 1 << 18  # bytes, few enough to stay in the processor's cache
MOST_RECORDS = 4_000_000
_MOST_TRACES = 100_000
RATE_TOLERANCE = 1e-4
OF_RECORDS, _OF_TRACES = Text("data records", context="counted"), Text("separate traces", context="counted")
_OPENING = re.compile(rb"(?s)\d{6}(V 0(10|08|05)|[DRQM] .{12}(\x07.[\0\1].|.\x07.[\0\1]))")
# What may fill a whole record's place without being one: blank padding, or the catalogue of a full SEED volume.
_FILLER = re.compile(rb"[\d \0]{6}([VAST][ *]|[ \0]{2})")


def recognises(head: bytes) -> bool:
    """By its first record, or the label of a full SEED volume; or by a later record, if the start is damaged."""
    return bool(_OPENING.match(head)) or len(records_in(head)) > 0


def _all_records(file: BinaryIO, size: int, name: str) -> Array:
    blocks, samples, count = [], 0, 0
    for records in records_by_block(file, size):
        blocks.append(records)
        samples, count = samples + int(records["count"].sum()), count + len(records)
        limits.require(samples, MOST_SAMPLES, limits.OF_SAMPLES, name)
        limits.require(count, MOST_RECORDS, OF_RECORDS, name)
    return np.concatenate(blocks)


def _is_filler(file: BinaryIO, offset: int) -> bool:
    file.seek(offset)
    return bool(_FILLER.match(file.read(8)))


def _unread_stretches(file: BinaryIO, records: Array, size: int) -> Array:
    """Where bytes begin that belong to no record."""
    starts, ends = np.append(0, records["offset"] + records["length"]), np.append(records["offset"], size)
    return np.array([offset for offset in starts[starts < ends] if not _is_filler(file, offset)], dtype=np.int64)


def _capacity(records: Array) -> Array:
    """The most samples that each record could hold; none in an encoding that is not read."""
    room = np.where(records["data_offset"] >= 48, records["length"] - records["data_offset"], 0)
    capacity = np.where(np.isin(records["encoding"], list(STEIM_LEVEL)), room // steim.FRAME_BYTES * MOST_PER_FRAME, 0)
    for encoding, kind in PLAIN.items():
        capacity = np.where(records["encoding"] == encoding, room // np.dtype(kind).itemsize, capacity)
    return capacity


def require_known_encoding(encodings: Array, name: str) -> None:
    if len(encodings) and not np.isin(encodings, [*PLAIN, *STEIM_LEVEL]).any():
        message = Text(
            "{file}: its samples are in miniSEED's encoding {code}, which is not read. Export it as Steim-2."
        )
        raise InputError(message.format(file=name, code=int(encodings[0])))


def _decoded(block: Array, records: Array, offsets: Array) -> tuple[Array, Array]:
    """The samples of records that share one layout, and which of the records are sound."""
    layout, counts = records[0], records["count"]
    room = int(layout["length"] - layout["data_offset"])
    payloads = np.lib.stride_tricks.sliding_window_view(block, room)[offsets + layout["data_offset"]]
    if level := STEIM_LEVEL.get(int(layout["encoding"])):
        return steim.decode(payloads, counts, level, bool(layout["little_endian"]))
    kind = np.dtype(("<" if layout["little_endian"] else ">") + PLAIN[int(layout["encoding"])])
    values = np.ascontiguousarray(payloads[:, : room // kind.itemsize * kind.itemsize]).view(kind)
    return values[np.arange(values.shape[1]) < counts[:, None]], np.ones(len(records), bool)


def _equal_groups(keys: Array) -> list[Array]:
    """The indices of each distinct key, in their own order."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(keys[order][1:] != keys[order][:-1]) + 1)


def _put(samples: Array, values: Array, places: Array, counts: Array) -> None:
    """Copy each record's values to its place. Records whose places follow each other go in one piece."""
    firsts = np.flatnonzero(np.append(True, np.diff(places) != counts[:-1]))
    for place, piece in zip(places[firsts], np.split(values, np.cumsum(counts)[firsts[1:] - 1])):
        samples[place : place + len(piece)] = piece


def _samples(file: BinaryIO, records: Array, places: Array) -> tuple[Array, Array]:
    """Every sample, each record's at its place, and which records are sound. The file is read a block at a time."""
    kinds = [PLAIN.get(int(encoding), "i4") for encoding in np.unique(records["encoding"])]
    samples = np.empty(records["count"].sum(), np.result_type(*(kind.replace("i2", "i4") for kind in kinds)))
    sound = np.empty(len(records), bool)
    layouts = ((records["length"] << 16 | records["data_offset"]) << 8 | records["encoding"]) << 1
    layouts |= records["little_endian"]
    for rows in _equal_groups(records["offset"] // _DECODED_AT_ONCE):
        start = int(records["offset"][rows].min())
        file.seek(start)
        block = np.frombuffer(file.read(int((records["offset"][rows] + records["length"][rows]).max()) - start), "u1")
        for alike in (rows[each] for each in _equal_groups(layouts[rows])):
            counts = records["count"][alike]
            values, sound[alike] = _decoded(block, records[alike], records["offset"][alike] - start)
            _put(samples, values, places[alike], counts)
    return samples, sound


def _channel(codes: bytes) -> Channel:
    station, location, code, network = map(code_text, (codes[:5], codes[5:7], codes[7:10], codes[10:]))
    return Channel(network, station, location, code, motion_of_code(code))


def _runs(records: Array, places: Array, name: str) -> list[Array]:
    """The indices of records that continue each other, to within half a sample."""
    before, after = records[:-1], records[1:]
    lag = (after["start"] - before["start"]) * before["rate"] - before["count"]
    continues = (after["codes"] == before["codes"]) & (np.abs(lag) <= 0.5) & (np.diff(places) == before["count"])
    continues &= np.abs(after["rate"] / before["rate"] - 1) < RATE_TOLERANCE
    limits.require(int((~continues).sum()), _MOST_TRACES, _OF_TRACES, name)
    return np.split(np.arange(len(records)), np.flatnonzero(~continues) + 1) if len(records) else []


def damage_at(name: str, is_cut: bool, spoilt: Array) -> list[Damage]:
    damage = []
    if is_cut:
        damage.append(Damage("truncated", Text("{file} is cut short inside its last data record.", file=name)))
    if len(spoilt):
        text = Plural(
            "{file} is damaged in {n} place, from byte {first:,}.",
            "{file} is damaged in {n} places, from byte {first:,}.",
            n=len(spoilt),
        )
        damage.append(Damage("damaged", text.format(file=name, first=int(spoilt.min()))))
    return damage


def read(file: BinaryIO, name: str, hints: Hints) -> Contents:
    size = file.seek(0, os.SEEK_END)
    records = _all_records(file, size, name)
    ends = records["offset"] + records["length"]
    unread = _unread_stretches(file, records, size)
    stub = unread[(size - unread < 64)]  # too little even for a header
    is_cut = len(stub) > 0 or (len(records) > 0 and ends[-1] > size)

    holds_samples = (records["count"] > 0) & (records["encoding"] != _TEXT) & (records["rate"] > 0)
    require_known_encoding(records["encoding"][holds_samples], name)
    whole = (ends <= np.append(records["offset"][1:], size)) & (records["count"] <= _capacity(records))
    whole &= is_plausible_rate(records["rate"])
    spoilt = [np.setdiff1d(unread, stub), records["offset"][holds_samples & ~whole & (ends <= size)]]
    records = records[holds_samples & whole]

    if hints.station is not None:
        wanted = [codes for codes in np.unique(records["codes"]) if _channel(codes).station == hints.station]
        records = records[np.isin(records["codes"], wanted)]
    records = records[np.argsort(records["codes"], kind="stable")]
    places = np.cumsum(records["count"]) - records["count"]
    samples = NO_SAMPLES
    if len(records) and not hints.headers_only:
        samples, sound = _samples(file, records, places)
        spoilt.append(records["offset"][~sound])
        records, places = records[sound], places[sound]

    traces = []
    for run in _runs(records, places, name):
        first, count = records[run[0]], int(records["count"][run].sum())
        own = samples[places[run[0]] :][:count]
        traces.append(Trace(_channel(first["codes"]), float(first["start"]), float(first["rate"]), count, own))
    return traces, damage_at(name, is_cut, np.concatenate(spoilt))
