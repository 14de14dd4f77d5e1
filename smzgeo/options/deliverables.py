"""The files for planners and for the engineer who signs."""

from __future__ import annotations

from dataclasses import dataclass

from ..language import Text
from .option import group

_option = group(Text("Deliverables"), "map")


@dataclass(frozen=True)
class DeliverableOptions:
    title: str | None = _option(
        "text", None, Text("Title"), Text("The site's name, shown on the report, the project and the map sheet.")
    )
    zone_step: float = _option(
        "number",
        0.25,
        Text("Zone step, points"),
        Text("The width of an intensity zone; 1 gives the whole points of the norms."),
        bounds=(0.05, 2),
    )
    no_report: bool = _option(
        "flag",
        False,
        Text("Skip the planners' files"),
        Text("Write no zones, styles, project, report or map sheet."),
        commands="map demo",
    )
