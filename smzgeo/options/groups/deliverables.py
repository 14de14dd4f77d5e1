"""The files for planners and for the engineer who signs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Deliverables"), "map")

PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}  # mm
ABOUT = {
    "object": Text("Object", context="title block"),
    "customer": Text("Customer"),
    "organisation": Text("Organisation"),
    "author": Text("Author"),
    "sheet_code": Text("Sheet code"),
    "osr_edition": Text("OSR edition"),
}


@dataclass(frozen=True)
class DeliverableOptions:
    title: str | None = _option(
        "text", None, Text("Title"), Text("The site's name, shown on the report, the project and the map sheet.")
    )
    about: Mapping[str, str] | None = _option(
        "pairs",
        None,
        Text("Title block"),
        Text(
            "KEY=TEXT for the sheet and the reports. The keys are object, customer, organisation, author, sheet_code "
            "and osr_edition. What is not given is left as a marked blank."
        ),
        choices=ABOUT,
    )
    scale: int | None = _option(
        "integer",
        None,
        Text("Sheet's scale, 1 to"),
        Text("5000 for 1:5000. If not given, the largest standard scale at which the map fits the paper."),
        bounds=(10, 100_000_000),
    )
    paper: str | None = _option(
        "choice",
        None,
        Text("Paper size"),
        Text("The sheet's paper, in landscape. If not given, A3, or a larger one where the scale needs it."),
        choices={name: Text("{name} ({w} × {h} mm)", name=name, w=w, h=h) for name, (w, h) in PAPERS.items()},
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
