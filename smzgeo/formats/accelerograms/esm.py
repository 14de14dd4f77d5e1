"""The ASCII of ESM and ITACA (DYNA): lines of KEY: value, then a sample on each line."""

from __future__ import annotations

import re
from itertools import takewhile

from .. import header_words
from ..seismograms import Channel
from ..tables import cells
from .number_rows import stream
from .record import Component, Source, counted, damaged_header, downhole, not_acceleration

_SHALLOW = 10.0  # m; a sensor in a vault or a cellar still counts as at the surface


def recognises(source: Source) -> bool:
    return any(line.startswith(("SAMPLING_INTERVAL_S:", "HEADER_FORMAT: DYNA")) for line in source.lines[:100])


def read(source: Source) -> list[Component]:
    file = source.file
    lines = list(takewhile(lambda line: not re.fullmatch(r"\s*[-+.\d]\S*\s*", line), source.lines[:200]))
    header = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    kind = header.get("DATA_TYPE", "").upper()
    if re.search("VEL|DIS|SPECTR", kind) or header_words.names_other_motion(f"units: {header.get('UNITS')}"):
        raise not_acceleration(file)
    step, count = cells.number(header.get("SAMPLING_INTERVAL_S")), header.get("NDATA", "")
    units = header_words.units_named(f"units: {header.get('UNITS')}")
    for field, is_sound in (
        ("SAMPLING_INTERVAL_S", step),
        ("NDATA", re.fullmatch("[0-9]{1,9}", count)),
        ("UNITS", units),
    ):
        if not is_sound:
            raise damaged_header(file, "ESM", field)
    samples = counted(stream(source.lines[len(lines) :], len(lines) + 1, file), int(count), file)
    direction = (header.get("STREAM") or header.get("COMPONENT") or "").upper()
    is_deep = (cells.number(header.get("SENSOR_DEPTH_M")) or 0.0) > _SHALLOW
    is_vertical = Channel("", "", "", direction).component == "Z" if direction else None
    return [Component(samples, step, units, is_vertical=is_vertical, cautions=[downhole(file)] if is_deep else [])]
