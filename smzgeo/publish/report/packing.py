"""Arrays and text made small enough for a page. assets/data.js undoes each of these."""

from __future__ import annotations

import base64
import math
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...arrays import Array

Json = dict[str, Any]
_STEPS_PER_DIGIT = 20
_MOST_STEPS = 65_000


def _deflated(data: bytes, strategy: int = zlib.Z_DEFAULT_STRATEGY) -> str:
    packer = zlib.compressobj(1, strategy=strategy)
    return base64.b64encode(packer.compress(data) + packer.flush()).decode()


def _planes(values: Array) -> str:
    """All the first bytes, then all the second: small numbers then leave long runs."""
    return _deflated(values.ravel().view(np.uint8).reshape(-1, values.itemsize).T.tobytes(), zlib.Z_RLE)


def packed_values(values: Array, digits: int) -> Json:
    """A map or a column, in 16-bit steps much finer than its digits; 0 is no data.

    Steps are counted down from round values, so that no intensity crosses into the next class.
    """
    table = np.atleast_2d(values)
    known = np.isfinite(table)
    least, greatest = (np.fmin.reduce(table, None), np.fmax.reduce(table, None)) if known.any() else (0.0, 0.0)
    step = max(10.0**-digits / _STEPS_PER_DIGIT, float(greatest - least) / _MOST_STEPS)
    first = math.floor(float(least) / step)
    codes = np.zeros(table.shape, "<u2")
    np.copyto(codes, np.multiply(table, 1 / step, dtype=float) + (1 - first), "unsafe", where=known)
    differences = np.diff(np.diff(codes, axis=0, prepend=np.uint16(0)).ravel(), prepend=np.uint16(0))
    data = _planes(differences.astype("<u2", copy=False))
    return {"least": (first + 0.5) * step, "step": step, "columns": table.shape[1], "data": data}


def packed_integers(values: Array | Sequence[int]) -> str:
    return _planes(np.diff(np.asarray(values, np.int64), prepend=0).astype("<i4"))


def packed_points(xy: Array, origin: tuple[float, float], unit: float) -> Json:
    """To the nearest `unit` metres, east and south of the origin."""
    east, south = np.rint(np.nan_to_num(np.reshape(xy, (-1, 2)) - origin) / [unit, -unit]).clip(-1e9, 1e9).T
    return {"unit": unit, "east": packed_integers(east), "south": packed_integers(south)}


def packed_lines(lines: Sequence[Array], origin: tuple[float, float], unit: float) -> Json:
    """Lines or rings."""
    points = packed_points(np.concatenate([np.empty((0, 2)), *lines]), origin, unit)
    return {**points, "ends": packed_integers(np.cumsum([len(line) for line in lines]))}


def packed_texts(texts: Iterable[str]) -> str:
    return _deflated("\0".join(text.replace("\0", " ") for text in texts).encode("utf-8", "replace"))
