"""The ASCII of K-NET and KiK-net: 17 lines of header, then a digitiser's counts, with their offset still in them."""

from __future__ import annotations

import re

import numpy as np

from .number_rows import stream
from .record import FEWEST_SAMPLES, Component, Source, damaged_header, downhole, wrong_count

_HEIGHT = 17
_NUMBER = r"(\d{1,15}(?:\.\d{1,15})?)"
# KiK-net numbers its channels: north, east and up in the borehole, then the same at the surface.
_VERTICAL, _DOWNHOLE = ("U-D", "3", "6"), ("1", "2", "3")


def recognises(source: Source) -> bool:
    header = source.lines[:_HEIGHT]
    return any(line.startswith("Origin Time") for line in header) and any("Station Code" in line for line in header)


def read(source: Source) -> list[Component]:
    file = source.file

    def field(label: str, pattern: str) -> re.Match[str]:
        for line in source.lines[:_HEIGHT]:
            if found := re.match(rf"{re.escape(label)}\s*{pattern}", line):
                return found
        raise damaged_header(file, "K-NET", label)

    rate = float(field("Sampling Freq(Hz)", _NUMBER)[1])
    duration = float(field("Duration Time(s)", _NUMBER)[1])
    direction = field("Dir.", r"(N-S|E-W|U-D|[1-6])")[1]
    full_scale, full_count = map(float, field("Scale Factor", rf"{_NUMBER}\s*\(gal\)\s*/\s*{_NUMBER}").groups())
    if not rate or not full_count:
        raise damaged_header(file, "K-NET", "Scale Factor" if rate else "Sampling Freq(Hz)")
    counts = np.array(stream(source.lines[_HEIGHT:], _HEIGHT + 1, file))
    if len(counts) < FEWEST_SAMPLES or abs(len(counts) / rate - duration) >= 1:  # it is stated in whole seconds
        raise wrong_count(file, round(duration * rate), len(counts))
    gals = (counts - counts.mean()) * full_scale / full_count
    cautions = [downhole(file)] if direction in _DOWNHOLE else []
    return [Component(gals, 1 / rate, ["cm/s2"], is_vertical=direction in _VERTICAL, cautions=cautions)]
