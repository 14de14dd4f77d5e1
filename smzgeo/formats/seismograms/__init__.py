"""Seismic recorders' files, read into traces. Each format is one module, listed in `FORMATS`."""

from __future__ import annotations

from pathlib import Path

from ... import limits
from ...errors import InputError
from ...language import Text
from ..tables.files import read_bytes
from . import miniseed, miniseed3, plain_text, sac, saf
from .trace import MOST_BYTES, Channel, Format, Hints, Seismogram, Trace

__all__ = ["FORMATS", "Channel", "Hints", "Seismogram", "Trace", "format_of", "read_seismogram"]

# Text is last, since it has no mark of its own.
FORMATS = (
    Format("miniSEED", miniseed3.recognises, miniseed3.read),
    Format("miniSEED", miniseed.recognises, miniseed.read),
    Format("SAF", saf.recognises, saf.read),
    Format("SAC", sac.recognises, sac.read),
    Format("text", plain_text.recognises, plain_text.read),
)
_HEAD_BYTES = 65_536
_OTHER_MARKS = {b"\x55\x3a\x01\x00": "SEG-2", b"\x3a\x55\x00\x01": "SEG-2", b"WID2 ": "GSE2"}
_OTHER_ENDINGS = {".gcf": "Güralp GCF", ".sgy": "SEG-Y", ".segy": "SEG-Y", ".trc": "Tromino", ".xx": "Baikal"}
_OWN_ENDINGS = (".mseed", ".miniseed", ".msd", ".ms", ".seed", ".sac", ".saf")


def format_of(path: Path) -> Format | None:
    """A file's format, by what it holds. None if it is no seismogram; an InputError if it is one that is not read."""
    head = read_bytes(path, 1 << 62, _HEAD_BYTES)
    other = next((name for mark, name in _OTHER_MARKS.items() if head.startswith(mark)), None)
    found = None if other else next((each for each in FORMATS if each.recognises(head)), None)
    if found:
        return found
    if other := other or _OTHER_ENDINGS.get(path.suffix.lower()):
        message = Text("{file}: is in the {format} format, which is not read. Export it as miniSEED 2, SAC or SAF.")
        raise InputError(message.format(file=path.name, format=other))
    if path.suffix.lower() in _OWN_ENDINGS:
        raise InputError(Text("{file}: is empty or damaged: it does not begin as its format does.", file=path.name))
    return None


def read_seismogram(path: Path, hints: Hints | None = None) -> Seismogram:
    """Every trace in a file. What is lost to damage is left out, and named in the result."""
    found = format_of(path)
    if not found:
        raise InputError(Text("{file}: is not miniSEED, SAC, SAF or text in three columns.", file=path.name))
    try:
        limits.require(path.stat().st_size, MOST_BYTES, limits.OF_BYTES, path.name)
        with path.open("rb") as file:
            traces, damage = found.read(file, path.name, hints or Hints())
    except OSError as error:
        raise InputError(Text("{path}: cannot be read: {cause}.", path=path, cause=error.strerror)) from None
    if not traces:
        raise InputError(Text("{file}: holds no samples that can be read.", file=path.name))
    return Seismogram(found.name, traces, damage)
