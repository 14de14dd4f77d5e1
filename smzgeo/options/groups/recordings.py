"""Instrumental records: microtremors for H/V, and pairs of stations for spectral ratios."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import Source, group

_option = group(Text("Records"), "hv ratio")


@dataclass(frozen=True)
class RecordingOptions:
    records: Source = _option(
        "files",
        (),
        Text("Records"),
        Text("Files or folders of three-component records: miniSEED, SAC, SAF or three-column text."),
        basic=True,
        variants={
            "ratio": {
                "kind": "table",
                "default": None,
                "label": Text("Table of records"),
                "help": Text("A table of id, event and file, with one row a file. It may also have x, y and gain."),
            }
        },
    )
    stations: Source | None = _option(
        "table",
        None,
        Text("Positions of the stations"),
        Text("A table or point layer with each station's id, or the name of its file."),
        basic=True,
    )
    band: tuple[float, float] | None = _option(
        "range",
        None,
        Text("Band of frequencies, Hz"),
        Text("Where to seek the peak; 0.2 to 20 if not given."),
        "hv",
        bounds=(0.02, 200),
        basic=True,
    )
    reference: str | None = _option(
        "text", None, Text("Reference station"), Text("The id of the station to compare with."), "ratio", basic=True
    )
    source: str = _option(
        "choice",
        "earthquake",
        Text("What was recorded"),
        Text("Earthquakes are compared by their response spectra, and noise by its Fourier spectra."),
        "ratio",
        choices={"earthquake": Text("earthquakes"), "noise": Text("simultaneous noise")},
        basic=True,
    )
    reference_ground: str | None = _option(
        "choice",
        None,
        Text("Ground of the reference station"),
        Text("Rock, if not given. The increment over average soil is then a point less than that measured."),
        "ratio",
        choices={"rock": Text("rock", context="reference ground"), "average": Text("average soil")},
        basic=True,
    )
    increment_factor: float | None = _option(
        "number",
        None,
        Text("Points for a tenfold ratio"),
        Text("k in ΔI = k·lg(ratio). If not given, 3.3 for earthquakes and 2 for noise."),
        "ratio",
        bounds=(1, 5),
    )
    window: float | None = _option(
        "number",
        None,
        Text("Window, s"),
        Text("The length of a window of noise. If not given, 60 s, or ten cycles of the band's lowest frequency."),
        bounds=(2, 1000),
    )
    all_windows: bool = _option(
        "flag", False, Text("Keep every window"), Text("Do not drop the windows whose own peak is an outlier."), "hv"
    )
    horizontal: str = _option(
        "choice",
        "geometric",
        Text("Mean of the horizontals"),
        Text("geometric is √(N·E); quadratic is √((N² + E²)/2), as in Geopsy."),
        "hv",
        choices={"geometric": Text("geometric, √(N·E)"), "quadratic": Text("quadratic, √((N² + E²)/2)")},
    )
    components: str | None = _option(
        "choice",
        None,
        Text("Order of the components"),
        Text("For columns of text without titles, and for channels numbered 1, 2, 3. Z is the vertical."),
        choices={
            "ZNE": Text("Z, N, E"),
            "ZEN": Text("Z, E, N"),
            "NEZ": Text("N, E, Z"),
            "ENZ": Text("E, N, Z"),
            "NZE": Text("N, Z, E"),
            "EZN": Text("E, Z, N"),
        },
    )
