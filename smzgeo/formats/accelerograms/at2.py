"""PEER's AT2, in both header styles: three lines of words, then the count of samples and the time step."""

from __future__ import annotations

import re
from pathlib import Path

from ...arrays import Array
from .. import header_words
from . import columns
from .number_rows import split, stream
from .record import Component, Source, counted, damaged_header, not_acceleration

_OLD_STYLE = re.compile(r"(?i)\s{0,20}(\d{1,9})[\s,]{1,20}([\d.e+-]{1,20})[\s,]{1,20}NPTS")
_NEW_STYLE = re.compile(r"(?i)\s{0,20}NPTS\s{0,9}=.*DT")
_VERTICAL = re.compile(r"(?i),[^,]*,\s*(UP|DWN|DOWN|U-?D\d?|V|VER|VRT|VERT(ICAL)?|Z|[BEH][HLNG]Z)\s*(\([^()]*\)\s*)?$")
_HORIZONTAL = re.compile(r"(?i),[^,]*,\s*(\d{1,3}|N|E|N-?S\d?|E-?W\d?|[BEH][HLNG][NE])\s*(\([^()]*\)\s*)?$")
_PER_ROW = 5


def _height(source: Source) -> int:
    """Of the header; 0 if it is not this format's."""
    ends = (row for row, line in enumerate(source.lines[:8], 1) if _OLD_STYLE.match(line) or _NEW_STYLE.match(line))
    return next(ends, 0)


def recognises(source: Source) -> bool:
    return _height(source) >= 3


def read(source: Source) -> list[Component]:
    height, file = _height(source), source.file
    place, kind, sizes = (line[:500] for line in source.lines[height - 3 : height])
    if re.match(r"(?i)\s*(velocity|displacement)", kind) or header_words.names_other_motion(kind):
        raise not_acceleration(file)
    if old := _OLD_STYLE.match(sizes):
        sizes = f"NPTS={old[1]} DT={old[2]}"
    count, step = header_words.sample_count(sizes), header_words.time_step(sizes)
    if count is None or step is None:
        raise damaged_header(file, "AT2", "NPTS, DT")
    body = source.lines[height:]
    if len(body) >= count:  # other programs put this header over columns
        table = split([""] * (height - 2) + [kind, "NPTS"] + body, file)
        components = columns.read_table(table, columns.Promise(count, step), file)
    else:
        samples = counted(stream(body, height + 1, file), count, file)
        components = [Component(samples, step, header_words.units(kind, max(map(abs, samples), default=0.0)))]
    if len(components) == 1 and _HORIZONTAL.search(place) and not components[0].is_vertical:
        return [components[0]._replace(is_vertical=False)]
    return [each._replace(is_vertical=True) if _VERTICAL.search(place) else each for each in components]


def write_at2(path: Path, acceleration: Array, time_step: float, description: str, is_vertical: bool = False) -> None:
    """`acceleration` is in g."""
    whole_rows, rest = divmod(len(acceleration), _PER_ROW)
    template = ("%15.6E" * _PER_ROW + "\n") * whole_rows
    if rest:
        template += "%15.6E" * rest + "\n"
    step = f"{time_step:.4f}" if round(time_step, 4) == time_step else f"{time_step:.10g}"
    header = [
        "COMPUTED BY SMZGEO",
        # After a comma, a last word names the component.
        " ".join(description.replace(",", ";").split()) + (", vertical, UP" if is_vertical else ""),
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS={len(acceleration):7d}, DT={step:>8} SEC",
    ]
    path.write_text("\n".join([*header, template % tuple(acceleration.tolist())]), "utf-8", "replace")
