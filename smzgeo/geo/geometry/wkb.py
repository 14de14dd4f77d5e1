"""Flat, little-endian WKB, which is how geometries pass to and from a back end."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array

Polygon = list[Array]  # its rings as (n, 2) arrays, the outer one first

_POINT, _LINE, _POLYGON, _TRIANGLE = 1, 2, 3, 17
_MULTI = 3  # added to a type's code
_NAMES = ("Unknown", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
_COUNT = struct.Struct("<I")


class Shapes(NamedTuple):
    points: list[tuple[float, float]]
    lines: list[Array]
    polygons: list[Polygon]


def _path(data: bytes, at: int) -> tuple[Array, int]:
    (count,) = _COUNT.unpack_from(data, at)
    return np.ndarray((count, 2), "<f8", data, at + 4), at + 4 + 16 * count


def _gather(data: bytes, at: int, found: Shapes) -> int:
    kind, at = data[at + 1], at + 5
    if kind == _POINT:
        x, y = struct.unpack_from("<dd", data, at)
        if x == x:  # an empty point is written as NaN
            found.points.append((x, y))
        return at + 16
    if kind == _LINE:
        line, at = _path(data, at)
        if len(line) > 1:
            found.lines.append(line)
        return at
    (count,), at = _COUNT.unpack_from(data, at), at + 4
    if kind not in (_POLYGON, _TRIANGLE):
        for _ in range(count):
            at = _gather(data, at, found)
        return at
    rings = []
    for _ in range(count):
        ring, at = _path(data, at)
        rings.append(ring)
    if rings and len(rings[0]) > 2:
        found.polygons.append([ring for ring in rings if len(ring) > 2])
    return at


def shapes(data: bytes | None) -> Shapes:
    """A geometry's parts, however they are nested. Empty ones are left out.

    >>> shapes(point(1, 2)).points
    [(1.0, 2.0)]
    """
    found = Shapes([], [], [])
    if data:
        _gather(data, 0, found)
    return found


def type_name(data: bytes) -> str:
    return _NAMES[data[1]] if data[1] < len(_NAMES) else "GeometryCollection"


def _header(kind: int, count: int) -> bytes:
    return struct.pack("<BII", 1, kind, count)


def _coordinates(path: Array) -> bytes:
    return np.asarray(path, "<f8").tobytes()


def point(x: float, y: float) -> bytes:
    return struct.pack("<BIdd", 1, _POINT, x, y)


def multiline(lines: Sequence[Array]) -> bytes:
    parts = (_header(_LINE, len(line)) + _coordinates(line) for line in lines)
    return _header(_LINE + _MULTI, len(lines)) + b"".join(parts)


def multipolygon(polygons: Sequence[Sequence[Array]]) -> bytes:
    """Each ring ends where it starts."""
    pieces = [_header(_POLYGON + _MULTI, len(polygons))]
    for rings in polygons:
        pieces.append(_header(_POLYGON, len(rings)))
        pieces += [_COUNT.pack(len(ring)) + _coordinates(ring) for ring in rings]
    return b"".join(pieces)


def of_one_type(geometries: Iterable[bytes | None]) -> tuple[str, list[bytes | None]]:
    """The type of a layer for these geometries, and the geometries made multiple where others are."""
    listed = list(geometries)
    kinds = sorted({each[1] for each in listed if each})
    if len(kinds) == 2 and kinds[0] <= _POLYGON and kinds[1] == kinds[0] + _MULTI:
        single, multiple = kinds
        return _NAMES[multiple], [
            _header(multiple, 1) + each if each and each[1] == single else each for each in listed
        ]
    return _NAMES[kinds[0] if len(kinds) == 1 and kinds[0] < len(_NAMES) else 0], listed
