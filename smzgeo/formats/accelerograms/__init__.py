"""Accelerogram files. Each format is one module, listed in `FORMATS`; those that are not read are known by name."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

from ... import limits
from ...errors import InputError
from ...language import Text
from ..tables.encoding import decode
from ..tables.files import read_bytes
from . import at2, columns, csmip, esm, knet, recorders, shake, smc
from .at2 import write_at2
from .record import ACCELERATION_UNITS, STATED_UNITS, Accelerogram, Format, Source, in_g

__all__ = [
    "ACCELERATION_UNITS",
    "FORMATS",
    "STATED_UNITS",
    "Accelerogram",
    "read_accelerograms",
    "write_at2",
]

# Columns are last, since they have no mark of their own.
FORMATS = (
    Format("ESM", esm.recognises, esm.read),
    Format("K-NET", knet.recognises, knet.read),
    Format("SMC", smc.recognises, smc.read),
    Format("CSMIP V2", csmip.recognises, csmip.read),
    Format("PEER AT2", at2.recognises, at2.read),
    Format("miniSEED, SAC, SAF", recorders.recognises, recorders.read),
    Format("SHAKE", shake.recognises, shake.read),
    Format("CSV", columns.recognises, columns.read),
)
# By a mark near the start of the file.
_NOT_READ = {
    "COSMOS": rb"(?i)\A[^\n]*\(Format v\d\d\.\d\d with",
    "GeoNet V1A/V2A": rb"(?i)\A\s*(un)?corrected accelerogram[^\n]*(GNS|Geological|GeoNet)",
    "CSMIP V1": rb"(?i)\A\s*uncorrected accelerogram",
    "CSMIP V3": rb"(?i)\A\s*response and fourier amplitude spectra",
    "BHRC": rb"\A\* VOL\dDS",
    "UNAM ASA": rb"ARCHIVO ESTANDAR DE ACELERACION",
    "CWB": rb"\A#Earthquake Information",
    "Kinemetrics EVT": rb"(?s)\A.{16}KMI",
    "GSE2": rb"(?m)^WID2 ",
    "SEG-2": rb"\A(\x55\x3a\x01\x00|\x3a\x55\x00\x01)",
    "miniSEED 3": rb"\AMS\x03",
    "HDF5 (ASDF)": rb"\A\x89HDF",
    "MATLAB": rb"\AMATLAB \d",
    "xlsx": rb"(?s)\APK\x03\x04.*(\[Content_Types\]|xl/|docProps/)",
    "ods": rb"(?s)\APK\x03\x04.*opendocument",
    "xls": rb"\A\xd0\xcf\x11\xe0",
    "ZIP": rb"\APK\x03\x04",
    "gzip": rb"\A\x1f\x8b",
    "RAR": rb"\ARar!",
    "PDF": rb"\A%PDF",
    "XML/HTML": rb"(?i)\A\W{0,9}<(\?xml|!doctype|html)",
}
_VERTICAL_NAME = re.compile(r"(?i).+[ ._-](z|u-?d\d?|up|dwn|vert(ical)?|верт\w*|[beh][hlng]z)")


def _is_named_vertical(path: Path) -> bool:
    """Columns of text seldom state their direction, but their file's name may.

    >>> [_is_named_vertical(Path(name)) for name in ("P1_Z.txt", "p1.hnz.csv", "P1_N.txt", "Z.txt", "Santa Cruz.AT2")]
    [True, True, False, False, False]
    """
    return any(map(_VERTICAL_NAME.fullmatch, (path.stem, path.name)))


def _lines(data: bytes, file: str) -> list[str]:
    try:
        text = decode(data, None, file)[0]
    except InputError:  # only the header's wording is at stake
        text = data.decode("cp1251", "replace")
    if len(re.findall("[\0-\x08\x0e-\x19]", text[:4000])) > 2:
        return []
    limits.require(max(text.count("\n"), text.count("\r")), 4 * limits.MOTION_SAMPLES, limits.OF_ROWS, file)
    return re.split(r"\r*\n|\r", text.replace("\xa0", " ").replace("−", "-"))


def _format_of(source: Source) -> Format:
    known = ", ".join(each.name for each in FORMATS)
    for name, mark in _NOT_READ.items():
        if re.search(mark, source.data[:2000]):
            message = Text("{file}: is in the {format} format, which is not read as an accelerogram. Use {known}.")
            raise InputError(message.format(file=source.file, format=name, known=known))
    for each in FORMATS:
        if each.recognises(source):
            return each
    message = Text("{file}: not an accelerogram: it holds binary data of an unknown format. Use {known}.")
    raise InputError(message.format(file=source.file, known=known))


def read_accelerograms(
    path: Path,
    unit: str | None = None,
    time_step: float | None = None,
    warn: Callable[[Text], None] = lambda _: None,
    has_gain: bool = False,
    is_alone: bool = True,
) -> list[Accelerogram]:
    """A file's horizontal components, in g. `unit` and `time_step` serve where the file states none.

    With `has_gain` the samples are yet to be divided by a gain, so no peak is too great. A file that only its name
    shows to be vertical is left out, unless it `is_alone`: then it was chosen on purpose.
    """
    file = path.name
    data = read_bytes(path, limits.MOTION_BYTES)
    source = Source(path, data, _lines(data, file))
    found = _format_of(source)
    components = found.read(source)
    if _is_named_vertical(path) and [each.is_vertical for each in components] == [None]:
        components = [components[0]._replace(is_vertical=not is_alone)]
        if is_alone:
            warn(Text("{file} is named as a vertical component, but was analysed as a horizontal one.", file=file))
    horizontal = [each for each in components if not each.is_vertical]
    if not horizontal:
        warn(Text("{file} holds vertical motion, and was left out: only horizontal motion is analysed.", file=file))
    elif len(horizontal) < len(components):
        warn(Text("The vertical component in {file} was left out: only horizontal motion is analysed.", file=file))
    if horizontal and not unit and found.read is recorders.read:
        raise InputError(Text("{file}: its format states no unit. Give it with {--motion-unit}.", file=file))
    for component in horizontal:
        for caution in component.cautions:
            warn(caution)
    records = [in_g(each, file, unit, time_step, has_gain) for each in horizontal]
    return records if len(components) > 1 else [record._replace(component="") for record in records]
