"""SAC's binary format, in either byte order: a header of 632 bytes, then one trace as floats."""

from __future__ import annotations

import datetime
import os
from typing import BinaryIO

import numpy as np

from ... import limits
from ...arrays import Array
from ...errors import InputError
from ...language import Text
from .trace import (
    MOST_SAMPLES,
    NO_SAMPLES,
    Channel,
    Contents,
    Hints,
    Trace,
    code_text,
    cut_short,
    motion_of_code,
    require_rate,
)

_HEADER_BYTES = 632
_UNSET = -12345
_FIELDS = {  # by SAC's own names: the type, and the byte at which it stands
    "delta": ("f4", 0),
    "b": ("f4", 20),
    "stla": ("f4", 124),
    "stlo": ("f4", 128),
    "cmpaz": ("f4", 228),
    "cmpinc": ("f4", 232),
    "unused": ("f4", 276),
    "reference_time": ("6i4", 280),
    "nvhdr": ("i4", 304),
    "npts": ("i4", 316),
    "iftype": ("i4", 340),
    "idep": ("i4", 344),
    "leven": ("i4", 420),
    "kstnm": ("S8", 440),
    "khole": ("S8", 464),
    "kcmpnm": ("S8", 600),
    "knetwk": ("S8", 608),
}
_HEADER = np.dtype(
    {
        "names": list(_FIELDS),
        "formats": [kind for kind, _ in _FIELDS.values()],
        "offsets": [offset for _, offset in _FIELDS.values()],
    }
)
_VERSIONS = (6, 7)
_SPECTRA_AND_GRIDS = (2, 3, 51)
_MOTIONS = {6: "displacement", 7: "velocity", 8: "acceleration"}


def _header(head: bytes) -> Array | None:
    if len(head) < _HEADER_BYTES:
        return None
    for layout in (_HEADER.newbyteorder("<"), _HEADER.newbyteorder(">")):
        header = np.frombuffer(head, layout, 1)
        if header["nvhdr"][0] in _VERSIONS and header["npts"][0] >= 0:
            return header
    return None


def recognises(head: bytes) -> bool:
    return _header(head) is not None


def _rate(delta: np.floating) -> float:
    """A step such as 0.01 s is not exact in 32 bits: take the round rate or the round step that it stands for."""
    if not 0 < delta < np.inf:
        return 0.0
    rate = 1 / float(delta)
    return float(round(rate)) if abs(rate - round(rate)) < 3e-7 * rate else 1 / float(str(delta))


def _start(header: Array) -> float:
    year, day, hour, minute, second, millisecond = header["reference_time"].tolist()
    if not (0 <= year <= 2100 and 1 <= day <= 366 and min(hour, minute, second, millisecond) >= 0):
        return 0.0
    new_year = datetime.datetime(year + 1900 if year < 100 else year, 1, 1, tzinfo=datetime.timezone.utc).timestamp()
    begin = float(header["b"]) if header["b"] != _UNSET and abs(header["b"]) < 1e10 else 0.0
    return new_year + (((day - 1) * 24 + hour) * 60 + minute) * 60 + second + millisecond / 1000 + begin


def _orientation(header: Array, named: str) -> str:
    """The component by its angles; empty if they add nothing to its name."""
    tilt, azimuth = header["cmpinc"], header["cmpaz"]  # from the vertical, and from north
    if tilt == 0 and header["unused"] == 0 and named:  # this writer leaves zeros for what it does not know
        return ""
    if tilt in (0, 180):
        return "Z"
    if tilt != 90 or named in tuple("NE123RTL"):
        return ""
    if abs(azimuth) <= 360:
        return "E" if 45 <= azimuth % 180 < 135 else "N"
    return "H" if named == "Z" else ""


def _channel(header: Array) -> Channel:
    words = (code_text(header[name]) for name in ("knetwk", "kstnm", "khole", "kcmpnm"))
    network, station, location, code = ("" if word == str(_UNSET) else word for word in words)
    motion = _MOTIONS.get(int(header["idep"])) or motion_of_code(code)
    channel = Channel(network, station, location, code, motion)
    orientation = _orientation(header, channel.named_component)
    return channel._replace(code=code or orientation, orientation=orientation)


def _lonlat(header: Array) -> tuple[float, float] | None:
    lon, lat = float(header["stlo"]), float(header["stla"])
    return (lon, lat) if abs(lon) <= 360 and abs(lat) <= 90 and (lon or lat) else None


def read(file: BinaryIO, name: str, hints: Hints) -> Contents:
    headers = _header(file.read(_HEADER_BYTES))
    if headers is None:
        return [], []
    header = headers[0]
    if header["leven"] == 0 or header["iftype"] in _SPECTRA_AND_GRIDS:  # some writers' true is -1
        raise InputError(Text("{file}: holds a spectrum or unevenly spaced samples, not a seismogram.", file=name))
    rate, promised = require_rate(_rate(header["delta"]), name), int(header["npts"])
    limits.require(promised, MOST_SAMPLES, limits.OF_SAMPLES, name)
    count = min(promised, (file.seek(0, os.SEEK_END) - _HEADER_BYTES) // 4)
    samples = NO_SAMPLES
    if not hints.headers_only:
        file.seek(_HEADER_BYTES)
        samples = np.frombuffer(file.read(4 * count), headers.dtype["delta"]).astype(np.float32)
    trace = Trace(_channel(header), _start(header), rate, count, samples, _lonlat(header))
    return [trace] if count else [], [cut_short(name, promised, count)] if count < promised else []
