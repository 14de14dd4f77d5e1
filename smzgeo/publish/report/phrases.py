"""What the page's script says, in the run's language. It fills the blanks that are left."""

from __future__ import annotations

from ...language import numeral, say


def _left(*names: str) -> dict[str, str]:
    return {name: f"{{{name}}}" for name in names}


def phrases() -> dict[str, str]:
    return {
        "decimal": numeral(0.5)[1],
        "metres": say("{length}\xa0m", **_left("length")),
        "kilometres": say("{length}\xa0km", **_left("length")),
        "north": say("N", context="north arrow"),
        "zones": say("Intensity zones, MSK-64 points"),
        "outside": say("This place is outside the map."),
        "unreadable": say("Give two numbers."),
        "readAs": say("These coordinates are on the map only if read as: {reading}.", **_left("reading")),
        "exchanged": say("{system}, in the other order", **_left("system")),
        "whole": say("Intensity in whole points: {points}", **_left("points")),
        "exact": say("Here the map gives {intensity}.", **_left("intensity")),
        "interval": say("Nine times in ten, between {low} and {high}.", **_left("low", "high")),
        "acceleration": say("Adopted peak acceleration: {value}, {route}.", **_left("value", "route")),
        "crossCheck": say("Cross-check {route}: {value}.", **_left("value", "route")),
        "doubtful": say("Doubtful ground: do not design from the map here without a borehole."),
        "edge": say("A zone's edge passes close by, and this place may lie across it. Check intensity.tif."),
        "nearest": say(
            "Nearest borehole: {name}, {distance} away, with {value}.", **_left("name", "distance", "value")
        ),
        "higherBorehole": say("That borehole is in a higher class than the map here: near it, take its value."),
        "sampled": say(
            "The report holds one cell every {distance}; the GeoTIFF files hold them all.", **_left("distance")
        ),
        "spectrum": say("Design spectrum, 5 % damping"),
        "period": say("Period, s"),
        "sa": say("Sa, g"),
        "adopted": say("Adopted, {route}", **_left("route")),
        "other": say("Cross-check, {route}", **_left("route")),
        "softShape": say("The soil's rigidity is not known, so the wider spectrum of soft soil is drawn."),
        "inParcel": say("Parcel {name}", **_left("name")),
        "parcelOutside": say("This parcel is outside the map, and has no value."),
        "parcelRange": say("Greatest on the parcel: {greatest}; mean: {mean}.", **_left("greatest", "mean")),
        "parcelPart": say("Only {share} of the parcel is mapped. The values are for that part.", **_left("share")),
        "parcelValues": say("The map's least favourable values on the parcel"),
        "placeValues": say("The map's values at this place"),
        "noParcel": say("No parcel has this number or address."),
        "moreParcels": say("Shown: the first {shown} of {total}.", **_left("shown", "total")),
        "extract": say("One-page extract"),
    }
