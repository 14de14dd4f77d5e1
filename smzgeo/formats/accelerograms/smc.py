"""The SMC of the USGS: 11 lines of text, 48 integers, 50 reals, comments, then samples in cm/s² in fixed fields."""

from __future__ import annotations

import re

from ...errors import InputError
from ...language import Text
from .number_rows import stream
from .record import Component, Source, counted, damaged_header, not_acceleration

_KIND = re.compile(r"\s*([0-6]) +(UNKNOWN|(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPEC|FOURIER)")
_INTEGERS_START, _REALS_START, _COMMENTS_START = 11, 17, 27  # lines
_TILT, _COMMENT_COUNT, _SAMPLE_COUNT = 12, 15, 16  # among the integers; the tilt is in degrees from straight up
_RATE = 1  # among the reals
_NO_REAL = 1e38


def recognises(source: Source) -> bool:
    return bool(source.lines and _KIND.match(source.lines[0].upper()))


def read(source: Source) -> list[Component]:
    lines, file = source.lines, source.file
    if "ACCELEROGRAM" not in lines[0].upper():
        raise not_acceleration(file)
    integers = stream(lines[_INTEGERS_START:_REALS_START], _INTEGERS_START + 1, file)
    reals = stream(lines[_REALS_START:_COMMENTS_START], _REALS_START + 1, file)
    if len(integers) != 48 or len(reals) != 50 or integers[_SAMPLE_COUNT] < 0:
        raise damaged_header(file, "SMC", "48 INTEGER, 50 REAL")
    if not 0 < reals[_RATE] < _NO_REAL:
        message = Text("{file}: its samples are not evenly spaced in time. Use the corrected record.", file=file)
        raise InputError(message)
    start = _COMMENTS_START + max(0, int(integers[_COMMENT_COUNT]))
    body = lines[start:]
    is_precise = bool(body) and len(body[0].rstrip()) == 5 * 14  # in place of the usual eight fields of ten
    samples = counted(stream(body, start + 1, file, 14 if is_precise else 10), int(integers[_SAMPLE_COUNT]), file)
    is_vertical = integers[_TILT] in (0, 180) or re.search(r"(?i)component\s*=\s*(up|down|dwn|v)", lines[5])
    return [Component(samples, 1 / reals[_RATE], ["cm/s2"], is_vertical=bool(is_vertical))]
