"""Instrumental records: microtremors for H/V, and pairs of stations for spectral ratios."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import Text
from .option import Source, group

_option = group(Text("Records"), "hv ratio")


@dataclass(frozen=True)
class RecordingOptions:
    records: Source = _option(
        "files",
        (),
        Text("Records"),
        Text("Files or folders of three-component records: miniSEED, SAC, SAF or three-column text."),
        basic=True,
        variants={"ratio": {"kind": "table", "help": Text("A table of id, event and file, with one row a file.")}},
    )
    reference: str | None = _option(
        "text", None, Text("Reference station"), Text("The id of the station to compare with."), "ratio", basic=True
    )
