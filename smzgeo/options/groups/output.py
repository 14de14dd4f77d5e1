"""Where results go, and in what language."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Output"), "map points check response spectrum synthesize hv ratio demo template")


@dataclass(frozen=True)
class OutputOptions:
    out: str | None = _option("out", None, Text("Output"), Text("Where to write."), basic=True)
    maps: tuple[str, ...] = _option(
        "maps", (), Text("Maps to write"), Text("All of them if none is named."), commands="map"
    )
    lang: str = _option(
        "choice",
        "en",
        Text("Language of the results"),
        Text("English (en) or Russian (ru)."),
        choices={"en": Text("English"), "ru": Text("Russian")},
    )
    overwrite: bool = _option(
        "flag",
        False,
        Text("Replace an earlier result"),
        Text("Only files that smzgeo wrote are replaced. One that you have changed is kept under another name."),
        basic=True,
    )
    quiet: bool = _option("console", False, Text("Quiet"), Text("Print nothing but errors."))
