"""CSMIP's Volume 2: for each channel a header, then blocks of acceleration, velocity and displacement."""

from __future__ import annotations

import math
import re
from collections import Counter

from .. import header_words
from .number_rows import stream
from .record import Component, Source, counted, damaged_header

_BLOCK = re.compile(r"(?i)\s*(\d{1,9}) +points of accel data equally spaced at +(\d{0,9}\.\d{1,9}) +sec(.*)")
_CHANNEL = re.compile(r"(?i)\bchan +(\d+): *([^\s:]+)")
_FORTRAN_FORMAT = re.compile(r"(?i)\(([1-9]\d?)[ef]([1-9]\d?)\.")
_VERTICAL = ("up", "down", "dn", "dwn", "vert", "vertical", "z")


def recognises(source: Source) -> bool:
    return any(_BLOCK.match(line) for line in source.lines[:100])


def read(source: Source) -> list[Component]:
    lines, file = source.lines, source.file
    channels: list[tuple[str, Component]] = []
    channel = None
    for row, line in enumerate(lines, start=1):
        channel = _CHANNEL.search(line[:200]) or channel
        if not (block := _BLOCK.match(line)):
            continue
        if channel is None:
            raise damaged_header(file, "CSMIP V2", "CHAN")
        count, step, remark = int(block[1]), float(block[2]), block[3]
        stated = _FORTRAN_FORMAT.search(remark)
        per_row, width = (int(stated[1]), int(stated[2])) if stated else (8, 10)
        body = lines[row : row + math.ceil(count / per_row)]
        samples = counted(stream(body, row + 1, file, width), count, file)
        units = header_words.units_named(remark) or ["cm/s2"]
        direction = channel[2]
        channels.append((channel[1], Component(samples, step, units, direction, direction.casefold() in _VERTICAL)))
        channel = None
    # A building or an array has several channels in one direction.
    alike = Counter(each.name for _, each in channels)
    return [
        each._replace(name=f"{each.name}-ch{number}") if alike[each.name] > 1 else each for number, each in channels
    ]
