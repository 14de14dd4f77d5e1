"""SAF, the SESAME ASCII format: lines of KEY = value, then three columns."""

from __future__ import annotations

import datetime
import re
from typing import BinaryIO

from ... import limits
from ...errors import InputError
from ...language import Text
from ..tables import cells
from .row_blocks import HEAD_BYTES, layout_of, read_columns
from .trace import (
    MOST_SAMPLES,
    NO_SAMPLES,
    Channel,
    Contents,
    Hints,
    Trace,
    component_in_words,
    cut_short,
    motion_in_words,
    require_rate,
)

_STANDARD_ORDER = ["Z", "N", "E"]


def recognises(head: bytes) -> bool:
    return b"sesame ascii data format" in head[:400].replace(b"\0", b"").lower()


def start_in(text: str) -> float | None:
    """A time written from the year down to the second, with any marks between.

    >>> start_in("1970 01 02 00 00 10.500"), start_in("1970-01-01T00:01:00Z"), start_in("noon")
    (86410.5, 60.0, None)
    """
    found = re.search(r"(\d{4})" + r"\D{1,4}(\d{1,2})" * 4 + r"\D{1,4}(\d{1,2}(?:[.,]\d{1,9})?)", text)
    if not found:
        return None
    year, month, day, hour, minute = map(int, found.groups()[:5])
    try:
        whole_minute = datetime.datetime(year, month, day, hour, minute, tzinfo=datetime.timezone.utc)
    except ValueError:
        return None
    return whole_minute.timestamp() + float(found[6].replace(",", "."))


def _components(keys: dict[str, str]) -> list[str]:
    """The format puts the vertical first; a header that names it elsewhere rules."""
    named = [component_in_words(keys.get(f"CH{index}_ID", "")) for index in range(3)]
    if named.count("Z") != 1:
        return _STANDARD_ORDER
    if set(named) == set(_STANDARD_ORDER):
        return [str(each) for each in named]
    horizontals = iter("NE")
    return ["Z" if each == "Z" else next(horizontals) for each in named]


def read(file: BinaryIO, name: str, hints: Hints) -> Contents:
    layout = layout_of(file.read(HEAD_BYTES))
    if layout is None:
        return [], []
    pairs = (line.partition("=") for line in layout.header)
    keys = {key.strip().upper(): value.partition("#")[0].strip() for key, _, value in pairs}
    rate = cells.number(keys.get("SAMP_FREQ", "").lower().removesuffix("hz").strip())
    if rate is None or layout.width != 3:
        raise InputError(Text("{file}: a SAF file needs SAMP_FREQ in its header, and three columns.", file=name))
    require_rate(rate, name)
    promised = int(keys["NDAT"]) if re.fullmatch(r"[0-9]{1,18}", keys.get("NDAT", "")) else 0
    limits.require(3 * promised, MOST_SAMPLES, limits.OF_SAMPLES, name)

    columns, count = [NO_SAMPLES] * 3, promised
    if not hints.headers_only:
        columns, _ = read_columns(file, layout, name)
        count = len(columns[0])
    start = start_in(keys.get("START_TIME", "")) or 0.0
    motion = motion_in_words(keys.get("SENSOR_TYPE", "")) or motion_in_words(keys.get("UNITS", ""))
    traces = [
        Trace(Channel("", keys.get("STA_CODE", "")[:100], "", component, motion), start, rate, count, samples)
        for component, samples in zip(_components(keys), columns)
    ]
    return traces, [cut_short(name, promised, count)] if count < promised else []
