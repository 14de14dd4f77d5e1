"""What the page's script says, in the run's language. It fills the blanks that are left."""

from __future__ import annotations

from ...language import Capitalised, numeral, say
from ..findings import Findings, unit_suffix


def _left(*names: str) -> dict[str, str]:
    return {name: f"{{{name}}}" for name in names}


def _of_intensity() -> dict[str, str]:
    return {
        "zones": say("Intensity zones, MSK-64 points"),
        "whole": say("Intensity in whole points: {points}", **_left("points")),
        "exact": say("The map's best estimate here is {intensity}.", **_left("intensity")),
        "interval": say("Nine times in ten, between {low} and {high}.", **_left("low", "high")),
        "parcelRange": say(
            "The map's best estimate on the parcel is {greatest} at most, and {mean} on average.",
            **_left("greatest", "mean"),
        ),
        "higherBorehole": say("That borehole is in a higher class than the map here: near it, take its value."),
    }


def phrases(findings: Findings) -> dict[str, str]:
    return {
        **(_of_intensity() if findings.has_intensity else {}),
        "decimal": numeral(0.5)[1],
        "metres": say("{length}\xa0m", **_left("length")),
        "kilometres": say("{length}\xa0km", **_left("length")),
        "north": say("N", context="north arrow"),
        "outside": say("This place is outside the map."),
        "unreadable": say("Give two numbers."),
        "readAs": say("These coordinates are on the map only if read as: {reading}.", **_left("reading")),
        "exchanged": say("{system}, in the other order", **_left("system")),
        "siteClass": f"{Capitalised(findings.run.code.class_title)}: {{name}}",
        "unit": unit_suffix(findings.main_map, "\xa0") if not findings.by_intensity else "",
        "unknownClass": say("not known"),
        "vs30": say("Vs30: {value}\xa0m/s.", **_left("value")),
        "acceleration": say("Adopted PGA: {value}\xa0g, after {code}.", code=findings.run.code.title, **_left("value")),
        "softClasses": "|".join(findings.run.code.soft_classes),
        "soft": say(
            "Soft ground: it may itself fail in an earthquake, by liquefying, settling or sliding. This load does not "
            "cover that."
        ),
        "doubtful": say("Doubtful ground: do not design from the map here without a borehole."),
        "edge": say("A zone's edge passes close by, and this place may lie across it. Check the GeoTIFF files."),
        "nearest": say(
            "Nearest borehole: {name}, {distance} away, with {value}.", **_left("name", "distance", "value")
        ),
        "onParcel": say("Borehole {name} stands on this parcel, with {value}.", **_left("name", "value")),
        "sampled": say(
            "The report holds one cell every {distance}; the GeoTIFF files hold them all.", **_left("distance")
        ),
        "spectrum": say("The adopted spectrum, 5 % damping"),
        "period": say("Period, s"),
        "sa": say("Sa, g"),
        "inParcel": say("Parcel {name}", **_left("name")),
        "parcelOutside": say("This parcel is outside the map, and has no value."),
        "parcelPart": say("Only {share} of the parcel is mapped. The values are for that part.", **_left("share")),
        "parcelValues": say("The map's least favourable values on the parcel"),
        "placeValues": say("The map's values at this place"),
        "noParcel": say("No parcel has this number or address."),
        "moreParcels": say("Shown: the first {shown} of {total}.", **_left("shown", "total")),
        "extract": say("One-page extract"),
    }
