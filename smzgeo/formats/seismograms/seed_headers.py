"""Finding miniSEED 2 records in a file, and reading their headers (SEED manual 2.4, chapter 8) all at once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...arrays import Array
from .trace import ByteOrder

BLOCK_BYTES = 1 << 20
_SLOT = 64  # a record begins at a multiple of this
_FIXED_BYTES = 48
_BLOCKETTE_REACH = 4096
_MOST_BLOCKETTES = 16
_LENGTH_POWERS = (6, 20)
_YEARS = (1900, 2100)
_TIME_IS_CORRECTED = 2  # a bit of the activity flags

_FIXED = np.dtype(
    [
        *[("sequence", "S6"), ("quality", "S1"), ("reserved", "S1"), ("codes", "S12")],
        *[("year", ">u2"), ("day", ">u2"), ("hour", "u1"), ("minute", "u1"), ("second", "u1"), ("unused", "u1")],
        *[("ticks", ">u2"), ("count", ">u2"), ("rate_factor", ">i2"), ("rate_multiplier", ">i2")],
        *[("activity", "u1"), ("other_flags", "S3"), ("correction", ">i4")],
        *[("data_offset", ">u2"), ("first_blockette", ">u2")],
    ]
)
RECORD = np.dtype(
    [
        *[("offset", "i8"), ("length", "i8"), ("data_offset", "i8"), ("count", "i8")],
        *[("codes", "S12"), ("start", "f8"), ("rate", "f8"), ("encoding", "u1"), ("little_endian", "?")],
    ]
)


def _among(allowed: bytes) -> Array:
    return np.isin(np.arange(256), list(allowed))


_IS_QUALITY, _IS_BLANK, _IS_SEQUENCE = _among(b"DRQM"), _among(b" \0"), _among(b"0123456789 \0")


def _gather(block: Array, positions: Array, dtype: np.dtype) -> Array:
    """The value that begins at each position."""
    return block.take(positions[:, None] + np.arange(dtype.itemsize), mode="clip").view(dtype)[:, 0]


def _marked(block: Array, reach: int) -> Array:
    """The positions before `reach` that begin as a data record does."""
    slots = np.arange(0, min(reach, len(block) - _FIXED_BYTES), _SLOT)
    slots = slots[_IS_QUALITY[block[slots + 6]] & _IS_BLANK[block[slots + 7]]]
    return slots[_IS_SEQUENCE[block[slots[:, None] + np.arange(6)]].all(axis=1)]


def _has_a_date(fixed: Array) -> Array:
    is_day = (fixed["year"] >= _YEARS[0]) & (fixed["year"] <= _YEARS[1]) & (fixed["day"] >= 1) & (fixed["day"] <= 366)
    return is_day & (fixed["hour"] < 24) & (fixed["minute"] < 60) & (fixed["second"] <= 60)


def _start(fixed: Array) -> Array:
    new_year = (fixed["year"].astype(np.int64) - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    seconds = (((new_year + fixed["day"] - 1) * 24 + fixed["hour"]) * 60 + fixed["minute"]) * 60 + fixed["second"]
    correction = np.where(fixed["activity"] & _TIME_IS_CORRECTED, 0, fixed["correction"])
    return seconds + (fixed["ticks"] + correction.astype(np.int64)) * 1e-4


def _nominal_rate(fixed: Array) -> Array:
    """Each of the two numbers multiplies if it is positive, and divides if it is negative."""
    factor, multiplier = (fixed[name].astype(float) for name in ("rate_factor", "rate_multiplier"))
    dividend = np.where(factor < 0, 1, factor) * np.maximum(multiplier, 1)
    return dividend / (np.maximum(-factor, 1) * np.maximum(-multiplier, 1))


def _add_blockettes(records: Array, block: Array, first: Array, order: ByteOrder) -> None:
    """Follow every record's chain of blockettes, a link at a time."""
    rows, link = np.arange(len(records)), first.astype(np.int64)
    short = np.dtype(order + "u2")
    for _ in range(_MOST_BLOCKETTES):
        goes_on = (link >= _FIXED_BYTES) & (link < _BLOCKETTE_REACH)
        rows, link = rows[goes_on], link[goes_on]
        if not len(rows):
            return
        at = records["offset"][rows] + link
        kind, body = _gather(block, at, short), block.take(at[:, None] + np.arange(4, 8), mode="clip")

        encoding, word_order, power, _ = body.T
        layout = (kind == 1000) & (power >= _LENGTH_POWERS[0]) & (power <= _LENGTH_POWERS[1])
        records["encoding"][rows[layout]] = encoding[layout]
        records["length"][rows[layout]] = 1 << power[layout].astype(np.int64)
        records["little_endian"][rows[layout]] = np.where(word_order > 1, order == "<", word_order == 0)[layout]
        microseconds = body[kind == 1001, 1].view(np.int8)
        records["start"][rows[kind == 1001]] += microseconds * 1e-6
        exact_rate = body.view(order + "f4")[:, 0]
        has_rate = (kind == 100) & (exact_rate > 0)
        records["rate"][rows[has_rate]] = exact_rate[has_rate]

        following = _gather(block, at + 2, short).astype(np.int64)
        link = np.where(following > link, following, 0)


def _in_byte_order(block: Array, positions: Array, order: ByteOrder) -> Array:
    """The records at these positions whose headers make sense in this byte order."""
    fixed = _gather(block, positions, _FIXED.newbyteorder(order))
    dated = _has_a_date(fixed)
    fixed = fixed[dated]
    records = np.zeros(len(fixed), RECORD)
    records["offset"], records["start"], records["rate"] = positions[dated], _start(fixed), _nominal_rate(fixed)
    for name in ("codes", "count", "data_offset"):
        records[name] = fixed[name]
    _add_blockettes(records, block, fixed["first_blockette"], order)
    return records[records["length"] > 0]


def records_in(data: bytes) -> Array:
    """The records that begin within the first `BLOCK_BYTES` of these bytes, in order."""
    block = np.frombuffer(data, np.uint8)
    positions = _marked(block, BLOCK_BYTES)
    records = _in_byte_order(block, positions, ">")
    if len(records) == len(positions):
        return records
    records = np.concatenate([records, _in_byte_order(block, np.setdiff1d(positions, records["offset"]), "<")])
    return records[np.argsort(records["offset"])]


def records_by_block(file: BinaryIO, size: int) -> Iterator[Array]:
    """Records are found by their marks and not by each other's lengths, so damage costs only what it touches."""
    for offset in range(0, size, BLOCK_BYTES):
        file.seek(offset)
        records = records_in(file.read(BLOCK_BYTES + _BLOCKETTE_REACH))
        records["offset"] += offset
        yield records
