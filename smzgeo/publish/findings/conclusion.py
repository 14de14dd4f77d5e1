"""The sentences that lead every file: the load that the engine adopted, and what stands beside it."""

from __future__ import annotations

import numpy as np

from ...language import Plural, say
from ...options.maps import MAPS
from ...sites.design import remarks
from .classes import ClassZone
from .run import Findings
from .words import distance, number, points_span, span, unit_suffix


def headline(findings: Findings) -> str:
    """The finding in one line."""
    run = findings.run
    if findings.has_load:
        return str(remarks.adopted(run.load, run.code, run.single_site))
    name = findings.main_map
    statistics, digits = run.statistics[name], MAPS[name].digits
    values = span(number(statistics.least, digits), number(statistics.greatest, digits))
    return f"{MAPS[name].title}: {values}{unit_suffix(name, ' ')}"


def _over_the_map(findings: Findings) -> str:
    run, ranges = findings.run, []
    if findings.by_intensity:
        ranges.append(points_span(int(findings.classes[-1].label), int(findings.classes[0].label)))
    if classes := findings.site_classes.zones:
        ranges.append(f"{run.code.class_title} {span(classes[-1].label, classes[0].label)}")
    pga = run.statistics["pga_adopted"]
    ranges.append(say("PGA {range}\xa0g", range=span(number(pga.least, 3), number(pga.greatest, 3))))
    return say(
        "Over the {area} that are mapped: {ranges}.", area=findings.area(findings.zoned_area), ranges="; ".join(ranges)
    )


def adoption(findings: Findings) -> list[str]:
    """What follows the headline."""
    run, envelope = findings.run, findings.run.envelope
    if not (findings.has_load and envelope):
        return [say("The survey gives no intensity: that needs velocities or measured increments.")]
    if not findings.single_site:
        return [
            _over_the_map(findings),
            say(
                "A structure takes the load of its own place or parcel. One whose place is not yet fixed takes the "
                "least favourable values and the envelope of the spectra."
            ),
        ]
    if not findings.by_intensity:
        return [say("This load is the envelope of the boreholes' own, and holds at every place on the site.")]
    return [
        say(
            "The boreholes give {envelope} (MSK-64). Borehole {name} governs, and its class holds at every place on "
            "the site.",
            envelope=points_span(envelope.intensity_min, envelope.intensity_max, 1),
            name=envelope.governing_borehole[:40],
        )
        if not run.load.intensity > envelope.intensity_max
        else say(
            "The boreholes give {envelope} (MSK-64).",
            envelope=points_span(envelope.intensity_min, envelope.intensity_max, 1),
        )
    ]


def of_zone(findings: Findings, zone: ClassZone) -> str:
    """For a legend."""
    load = remarks.in_words(zone.load, findings.run.code)
    if findings.single_site:
        return say("The whole site: {load}; {area}", load=load, area=findings.area(zone.area))
    area, share = findings.area(zone.area), findings.share(zone.area)
    return say("Zone {name}, {area} ({share}). At worst: {load}", name=zone.label, area=area, share=share, load=load)


def cautions(findings: Findings) -> list[str]:
    """What must be read with the load."""
    return [str(text.format(advice="")).strip() for text in findings.run.remarks]


def at_boreholes(findings: Findings) -> list[str]:
    """A territory's envelope of intensity, and how its soft boreholes are kept."""
    envelope = findings.run.envelope
    if not envelope or findings.single_site:
        return []
    kept = say(
        "A borehole that found worse ground than the map shows keeps its own load, which fades into the map's over "
        "{distance}.",
        distance=distance(findings.run.borehole_reach),
    )
    if not findings.by_intensity:
        return [kept]
    said = Plural(
        "The {n} borehole gives {envelope} (MSK-64). The highest is borehole {name}.",
        "The {n} boreholes give {envelope} (MSK-64). The highest is borehole {name}.",
        n=envelope.boreholes,
        envelope=points_span(envelope.intensity_min, envelope.intensity_max, 1),
        name=envelope.governing_borehole[:40],
    )
    return [str(said), kept]


def against_the_region(findings: Findings) -> list[str]:
    """Where the ground is worse than the average soil that the regional figure assumes."""
    run = findings.run
    if not findings.by_intensity:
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
    labels = np.array([str(each) for each in parcels.loads.fields()[findings.zoning.field]])
    counts = {findings.zone_name(zone): int(np.sum(labels == zone.label)) for zone in findings.classes[::-1]}
    by_class = "; ".join(say("{zone}: {count:,}", zone=name, count=count) for name, count in counts.items() if count)
    lines = [say("Parcels, by their least favourable part. {counts}.", counts=by_class)] if by_class else []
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
