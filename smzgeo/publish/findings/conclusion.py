"""The one intensity and the one acceleration that a run adopts, and the sentences that lead every file."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...language import Plural, say
from ...options.maps import MAPS
from .run import Findings
from .words import intensity_number, number, points_span, span, unit_suffix, whole_points


class Acceleration(NamedTuple):
    """In g: over the map, or a single site's greatest at any borehole."""

    name: str  # of its map and column
    least: float
    greatest: float

    @property
    def route(self) -> str:
        return say("by intensity") if self.name == "pga_sp14" else say("by Fa")

    @property
    def text(self) -> str:
        return f"{span(number(self.least, 3), number(self.greatest, 3))}\xa0g"


class Adopted(NamedTuple):
    """A single site takes its governing borehole's intensity, so that its least and greatest are one."""

    least: float
    greatest: float
    acceleration: Acceleration
    cross_check: Acceleration | None  # none without velocities, which Fa needs

    @property
    def in_whole_points(self) -> str:
        return points_span(whole_points(self.least), whole_points(self.greatest))


def _range(findings: Findings, name: str) -> tuple[float, float]:
    run = findings.run
    if findings.single_site:
        greatest = float(np.nanmax(run.values[name][run.mapped]))
        return greatest, greatest
    return run.statistics[name].least, run.statistics[name].greatest


def adopted(findings: Findings) -> Adopted | None:
    """The acceleration follows the hazard as it was given: an OSR intensity, or an acceleration on rock."""
    if not findings.has_intensity:
        return None
    names = ("pga_sp14", "pga") if findings.run.hazard_is_intensity else ("pga", "pga_sp14")
    own, *other = (Acceleration(name, *_range(findings, name)) for name in names if name in findings.run.preview.maps)
    return Adopted(*_range(findings, "intensity"), own, other[0] if other else None)


def headline(findings: Findings) -> str:
    """The finding in one line."""
    envelope, taken = findings.run.envelope, adopted(findings)
    if not taken:
        name = findings.main_map
        statistics, digits = findings.run.statistics[name], MAPS[name].digits
        values = span(number(statistics.least, digits), number(statistics.greatest, digits))
        return f"{MAPS[name].title}: {values}{unit_suffix(name, ' ')}"
    if findings.single_site and envelope:
        return say(
            "The site's intensity is {envelope} (MSK-64). Borehole {name} governs.",
            envelope=points_span(envelope.intensity_min, envelope.intensity_max),
            name=envelope.governing_borehole[:40],
        )
    return say("Expected shaking is {range} on the MSK-64 scale.", range=points_span(taken.least, taken.greatest))


def adoption(findings: Findings) -> list[str]:
    """What is adopted, to follow the headline."""
    taken = adopted(findings)
    if not taken:
        return [say("The survey gives no intensity: that needs velocities or measured increments.")]
    if findings.single_site:
        intensity = say(
            "Adopted intensity: {whole} ({exact} at the governing borehole).",
            whole=taken.in_whole_points,
            exact=intensity_number(taken.greatest),
        )
    else:
        intensity = say(
            "Adopted intensity, by zone: {whole}, over {area}.",
            whole=taken.in_whole_points,
            area=findings.area(findings.zoned_area),
        )
    own, other = taken.acceleration, taken.cross_check
    lines = [intensity, say("Adopted peak acceleration: {value}, {route}.", value=own.text, route=own.route)]
    if other:
        lines.append(say("Cross-check {route}: {value}.", value=other.text, route=other.route))
    highest = findings.run.statistics["intensity"].greatest
    if whole_points(highest) > whole_points(taken.greatest):
        lines.append(
            say(
                "Away from the boreholes the map reaches {intensity}: if the site extends there, take that.",
                intensity=points_span(highest, highest),
            )
        )
    return lines


def at_boreholes(findings: Findings) -> list[str]:
    """A territory's envelope, and whether the map falls short of it."""
    run, envelope = findings.run, findings.run.envelope
    if not envelope or findings.single_site:
        return []
    said = Plural(
        "The {n} borehole gives {envelope}. The highest, which governs, is borehole {name}.",
        "The {n} boreholes give {envelope}. The highest, which governs, is borehole {name}.",
        n=envelope.boreholes,
        envelope=points_span(envelope.intensity_min, envelope.intensity_max),
        name=envelope.governing_borehole[:40],
    )
    above = (run.values["intensity"] - run.values["osr_intensity"])[run.on_map & run.mapped]
    if np.any(above > run.statistics["above_osr"].greatest + 0.05):
        return [str(said), say("The map smooths the extremes: near a borehole, take the higher of the two.")]
    return [str(said)]


def against_the_region(findings: Findings) -> list[str]:
    """Where the ground is worse than the average soil that the regional figure assumes."""
    run = findings.run
    if not findings.has_intensity:
        return []
    lines = []
    if not findings.single_site:
        worse, much = run.areas["above_osr"], run.areas["half_point_above_osr"]
        text = say("Nowhere does the map show worse ground than average.")
        if worse:
            text = say(
                "The map shows worse ground than the regional figure assumes on {worse} of the area, and by half a "
                "point or more on {much_worse} ({area}).",
                worse=findings.share(worse),
                much_worse=findings.share(much),
                area=findings.area(much),
            )
        lines.append(text)
    above = run.values["intensity"] - run.values["osr_intensity"]
    if count := int(np.sum((above >= 0.5) & run.mapped)):
        said = Plural(
            "{n} borehole found ground half a point or more worse than average.",
            "{n} boreholes found ground half a point or more worse than average.",
            n=count,
        )
        lines.append(str(said))
    return lines


def on_parcels(findings: Findings) -> list[str]:
    """How many parcels are in each class, and how many the map leaves out."""
    parcels = findings.run.parcels
    if parcels is None:
        return []
    classes = parcels.values["intensity_class"]
    counts = zip(*np.unique(classes[np.isfinite(classes)].astype(int), return_counts=True))
    by_class = "; ".join(
        say("{count:,} at {points}", count=int(count), points=points_span(points, points)) for points, count in counts
    )
    lines = [say("Parcels, by their greatest intensity: {counts}.", counts=by_class)] if by_class else []
    if parcels.off_map:
        off = Plural(
            "{n:,} parcel is off the map, and has no value.",
            "{n:,} parcels are off the map, and have no value.",
            n=parcels.off_map,
        )
        lines.append(str(off))
    if parcels.partly_mapped:
        lines.append(
            str(
                Plural(
                    "{n:,} parcel is mapped only in part.",
                    "{n:,} parcels are mapped only in part.",
                    n=parcels.partly_mapped,
                )
            )
        )
    return lines
