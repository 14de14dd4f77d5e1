"""Steim-1 and Steim-2 compression (SEED manual 2.4, appendix B), decoded for many records at once."""

from __future__ import annotations

import numpy as np

from ...arrays import Array

FRAME_BYTES = 64
_FRAME_WORDS = 16
_CODES_IN_BYTE = (np.arange(256)[:, None] >> np.array([6, 4, 2, 0]) & 3).astype(np.uint8)

# A word's kind is 4 × its code in the frame's first word, plus its own top two bits.
# For each kind, how many differences the word holds, and the bits of each.
_PACKINGS = {
    1: [(0, 32)] * 4 + [(4, 8)] * 4 + [(2, 16)] * 4 + [(1, 32)] * 4,
    2: [(0, 32)] * 4 + [(4, 8)] * 4 + [(0, 32), (1, 30), (2, 15), (3, 10), (5, 6), (6, 5), (7, 4), (0, 32)],
}
_PER_WORD = {level: np.array([count for count, _ in kinds], np.int32) for level, kinds in _PACKINGS.items()}
_BITS = {level: np.array([bits for _, bits in kinds], np.int32) for level, kinds in _PACKINGS.items()}


def _first_difference_highest(words: Array, codes: Array, level: int) -> Array:
    """Little-endian records keep whole bytes and half-words in the order of time, so they come out reversed."""
    words = np.where(codes == 1, words.byteswap(), words)
    return np.where(codes == 2, (words << 16) | (words >> 16), words) if level == 1 else words


def _differences(words: Array, per_word: Array, bits: Array) -> Array:
    """Every word's fields in turn. Each is shifted up to the sign bit, then down again with its sign."""
    ends = np.cumsum(per_word)
    fields = np.zeros(ends[-1] + 1, np.int32)  # the spare place takes the fields that a word does not have
    for from_last in range(1, per_word.max() + 1):
        at_top = words << (32 - from_last * bits).view(np.uint32)
        fields[np.where(per_word >= from_last, ends - from_last, -1)] = at_top.view(np.int32) >> (32 - bits)
    return fields[:-1]


def decode(payloads: Array, counts: Array, level: int, little_endian: bool) -> tuple[Array, Array]:
    """The samples of all the records, end to end, and whether each record ends on the value that it states.

    `payloads` holds a row of bytes for each record, and `counts` their numbers of samples, none of them zero.
    """
    whole_frames = np.ascontiguousarray(payloads[:, : payloads.shape[1] // FRAME_BYTES * FRAME_BYTES])
    words = whole_frames.view("<u4" if little_endian else ">u4").astype(np.uint32)
    first, last = words[:, 1].view(np.int32), words[:, 2].view(np.int32)
    code_bytes = words[:, ::_FRAME_WORDS].astype(">u4").view(np.uint8)
    codes = _CODES_IN_BYTE.take(code_bytes, axis=0).reshape(words.shape)
    codes[:, ::_FRAME_WORDS] = codes[:, 1:3] = 0
    packed = _first_difference_highest(words, codes, level) if little_endian else words
    kinds = (4 * codes + (packed >> 30)).astype(np.intp)
    per_word = _PER_WORD[level].take(kinds)
    held = per_word.sum(axis=1)
    steps = _differences(packed.ravel(), per_word.ravel(), _BITS[level].take(kinds).ravel())

    starts = np.cumsum(counts) - counts
    if (held != counts).any():  # a record's last word may be padded
        wanted = np.repeat(np.cumsum(held) - held - starts, counts) + np.arange(counts.sum())
        steps = np.append(steps, np.int32(0)).take(wanted, mode="clip")
    steps[starts] = 0  # it is the step from the record before, which need not be there
    samples = np.cumsum(steps, dtype=np.int32)
    samples += np.repeat(first - samples[starts], counts)
    return samples, (held >= counts) & (samples[starts + counts - 1] == last)
