"""Steim-1 and Steim-2 compression (SEED manual 2.4, appendix B), decoded for many records at once."""

from __future__ import annotations

import numpy as np

from ...arrays import Array

FRAME_BYTES = 64
_FRAME_WORDS = 16
_CODE_SHIFTS = np.arange(30, -1, -2, dtype=np.uint32)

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
    """Each word's fields in turn: shifted up to the sign bit, then down again with their sign."""
    bits_of_field = np.repeat(bits, per_word)
    fields_to_go = np.repeat(np.cumsum(per_word, dtype=np.int32), per_word)
    fields_to_go -= np.arange(len(fields_to_go), dtype=np.int32)
    at_top = np.repeat(words, per_word) << (32 - fields_to_go * bits_of_field).view(np.uint32)
    return at_top.view(np.int32) >> (32 - bits_of_field)


def decode(payloads: Array, counts: Array, level: int, little_endian: bool) -> tuple[Array, Array]:
    """The samples of all the records, end to end, and whether each record ends on the value that it states.

    `payloads` holds a row of bytes for each record, and `counts` their numbers of samples, none of them zero.
    """
    whole_frames = np.ascontiguousarray(payloads[:, : payloads.shape[1] // FRAME_BYTES * FRAME_BYTES])
    words = whole_frames.view("<u4" if little_endian else ">u4").astype(np.uint32)
    first, last = words[:, 1].view(np.int32), words[:, 2].view(np.int32)
    codes = ((words[:, ::_FRAME_WORDS, None] >> _CODE_SHIFTS) & 3).reshape(words.shape)
    codes[:, ::_FRAME_WORDS] = codes[:, 1:3] = 0
    packed = _first_difference_highest(words, codes, level) if little_endian else words
    kinds = (4 * codes + (packed >> 30)).astype(np.intp)
    per_word = _PER_WORD[level][kinds]
    held = per_word.sum(axis=1)
    steps = _differences(packed.ravel(), per_word.ravel(), _BITS[level][kinds].ravel())

    starts = np.cumsum(counts) - counts
    if (held != counts).any():  # a record's last word may be padded
        wanted = np.repeat(np.cumsum(held) - held - starts, counts) + np.arange(counts.sum())
        steps = np.append(steps, np.int32(0)).take(wanted, mode="clip")
    steps[starts] = 0  # it is the step from the record before, which need not be there
    samples = np.cumsum(steps, dtype=np.int32)
    samples += np.repeat(first - samples[starts], counts)
    return samples, (held >= counts) & (samples[starts + counts - 1] == last)
