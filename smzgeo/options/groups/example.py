"""Which bundled example `demo` maps."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Example"), "demo")


@dataclass(frozen=True)
class ExampleOptions:
    example: str = _option(
        "choice",
        "town",
        Text("Example"),
        Text("A synthetic town with every kind of evidence, or a single site of 14 real logs."),
        choices={"town": Text("A synthetic town"), "site": Text("A single site in Khabarovsk")},
        basic=True,
    )
