"""Arrays and text made small enough for a page. assets/data.js undoes each of these."""

from __future__ import annotations

import base64
import math
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...arrays import Array
from ...seismic.loads import LONG_TAIL, PGA, SLOPE, TAIL, Loads

Json = dict[str, Any]
_STEPS_PER_DIGIT = 20
_FEW_CURVES = 20_000


def _deflated(data: bytes, strategy: int = zlib.Z_DEFAULT_STRATEGY) -> str:
    packer = zlib.compressobj(1, strategy=strategy)
    return base64.b64encode(packer.compress(data) + packer.flush()).decode()


def _planes(values: Array) -> str:
    """All the first bytes, then all the second: small numbers then leave long runs."""
    return _deflated(values.ravel().view(np.uint8).reshape(-1, values.itemsize).T.tobytes(), zlib.Z_RLE)


def packed_values(values: Array, digits: int) -> Json:
    """A map or a column, in whole steps much finer than its digits; 0 is no data.

    Steps are counted down from round values, so that no intensity crosses into the next class.
    """
    table = np.atleast_2d(values)
    known = np.isfinite(table)
    least, greatest = (np.fmin.reduce(table, None), np.fmax.reduce(table, None)) if known.any() else (0.0, 0.0)
    step = 10.0**-digits / _STEPS_PER_DIGIT
    first = math.floor(float(least) / step)
    kind = np.dtype("<u2" if float(greatest) / step - first < 65_000 else "<u4")
    codes, zero = np.zeros(table.shape, kind), kind.type(0)
    np.copyto(codes, np.multiply(table, 1 / step, dtype=float) + (1 - first), "unsafe", where=known)
    differences = np.diff(np.diff(codes, axis=0, prepend=zero).ravel(), prepend=zero).astype(kind, copy=False)
    layout = {"columns": table.shape[1], "bytes": kind.itemsize}
    return {"least": (first + 0.5) * step, "step": step, **layout, "data": _planes(differences)}


def packed_integers(values: Array | Sequence[int]) -> str:
    return _planes(np.diff(np.asarray(values, np.int64), prepend=0).astype("<i4"))


def packed_loads(loads: Loads) -> Json:
    """Each place's spectrum is the greatest of its curves, and each curve is a PGA times a shape.

    A shape is its corners, as [period, Sa over PGA]. Shapes within a thousandth of each other are held once.
    """
    rows, form = loads.curves.rows, loads.form
    steps = np.rint(np.log(rows[[SLOPE, TAIL, LONG_TAIL]] / rows[PGA]) / 1e-3).astype(np.int64) % 2**20
    _, firsts, numbers = np.unique(steps[0] << 40 | steps[1] << 20 | steps[2], return_index=True, return_inverse=True)
    periods = form.corners(rows[:, firsts])
    shapes = np.stack([periods, form.sa(rows[:, firsts], periods) / rows[PGA, firsts, None]], axis=-1).round(6)
    return {
        "points": packed_integers(np.nan_to_num(loads.intensity_class)),
        "rank": packed_integers(np.nan_to_num(loads.rank, nan=-1)),
        "vs30": packed_integers(np.rint(np.nan_to_num(loads.vs30))),
        "counts": packed_integers(loads.counts),
        "starts": packed_integers(np.diff(loads.starts, prepend=0)),
        "pga": packed_values(rows[PGA], 5 if len(numbers) < _FEW_CURVES else 3),
        "shape": packed_integers(numbers),
        "shapes": [sorted({tuple(corner) for corner in shape}) for shape in shapes.tolist()],
    }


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
