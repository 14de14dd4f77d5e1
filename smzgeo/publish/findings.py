"""A finished run as the planners' files see it, with numbers and phrases in its language."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..interpolate.validation import Z90, Validation
from ..language import Text, numeral, say
from ..mapping.block_pass import MEANINGS
from ..mapping.surfaces import LITTLE_SKILL
from ..mapping.zones import Zone
from ..options.declared import Options
from ..options.maps import MAPS
from ..sites.methods.base import IncrementMethod
from . import colours
from .summary import RunSummary


def number(value: Any, digits: int) -> str:
    if not np.isfinite(value):
        return "—"
    return numeral(round(float(value), digits) + 0.0, f".{digits}f").replace("-", "−")


def map_title(name: str, method: IncrementMethod) -> str:
    title = method.increment_title if name == "delta_i" else MAPS[name].title
    return str(title) + unit_suffix(name, ", ")


def unit_suffix(name: str, separator: str) -> str:
    """A map's unit after a space, as it follows a number, or after a comma, as it follows a title."""
    unit = MAPS[name].unit
    if unit.message in ("ratio", "probability"):
        return ""
    if separator == " " and unit.message == "MSK-64 points":
        unit = Text("MSK-64 points", context="after a fractional number")
    return f"{separator}{unit}"


class Band(NamedTuple):
    """One step of intensity, over all OSR zones."""

    least: float
    greatest: float
    label: str
    colour: str
    area: float


@dataclass
class Findings:
    run: RunSummary

    @property
    def options(self) -> Options:
        return self.run.options

    def number(self, value: Any, digits: int = 2) -> str:
        return number(value, digits)

    def plain(self, value: float) -> str:
        return numeral(value, "g")

    def area(self, square_metres: float) -> str:
        large = self.run.areas["mapped"] >= 1e7
        value = square_metres / (1e6 if large else 1e4)
        shown = (
            f"< {self.number(0.01)}"
            if 0 < value < 0.01
            else self.number(value, 0 if value >= 100 else 1 if value >= 10 else 2)
        )
        return f"{shown}\xa0" + (say("km²") if large else say("ha"))

    def share(self, square_metres: float, whole: float | None = None) -> str:
        percent = 100 * square_metres / (whole or self.zoned_area)
        return ("< 1" if 0 < percent < 1 else "> 99" if 99 < percent < 100 - 1e-9 else f"{percent:.0f}") + "\xa0%"

    def distance(self, metres: float) -> str:
        if metres >= 1000:
            return self.plain(float(f"{metres / 1000:.2g}")) + say("\xa0km")
        return self.plain(float(f"{metres:.2g}")) + say("\xa0m")

    @property
    def title(self) -> str:
        kind = say("Seismic microzonation")
        return f"{kind}: {self.options.title}" if self.options.title else kind

    @property
    def method(self) -> str:
        return str(self.run.method.title)

    @property
    def crs(self) -> str:
        crs = self.run.grid.crs
        return say("Local site grid") if crs.kind == "local" else str(crs)

    @property
    def return_period(self) -> str:
        years = self.run.return_period
        return say("{years:g} years", years=years) if years else say("not stated")

    def map_title(self, name: str) -> str:
        return map_title(name, self.run.method)

    def stops(self, name: str, style: str | None = None) -> colours.Stops:
        statistics = self.run.statistics[name]
        least, greatest = (statistics.least, statistics.greatest) if statistics.count else (1.0, 1.0)
        return colours.stops(style or MAPS[name].style, least, greatest)

    @cached_property
    def zones(self) -> list[Zone]:
        return self.run.zones

    @cached_property
    def zoned_area(self) -> float:
        return sum(zone.area for zone in self.zones)

    def zone_label(self, zone: Zone) -> str:
        if self.options.zone_step == 1:
            return self.number(zone.least + 0.5, 0)
        return f"{self.number(zone.least)}–{self.number(zone.greatest)}"

    @cached_property
    def bands(self) -> list[Band]:
        """From the highest intensity down."""
        bands: dict[float, Band] = {}
        for zone in reversed(self.zones):
            colour = colours.colour_at(colours.INTENSITY, (zone.least + zone.greatest) / 2)
            area = zone.area + (bands[zone.least].area if zone.least in bands else 0)
            bands[zone.least] = Band(zone.least, zone.greatest, self.zone_label(zone), colour, area)
        return list(bands.values())

    @property
    def validation(self) -> Validation | None:
        return self.run.validation

    @cached_property
    def margin(self) -> float:
        """Half the width of the 90 % interval of intensity in the median cell; NaN if it is not known."""
        spread = self.run.preview.maps["delta_i_std"]
        return Z90 * float(np.nanmedian(spread)) if (spread > 0).any() else np.nan

    @property
    def unsupported_share(self) -> float:
        return float(self.run.statistics["unsupported"].summary()["mean"])

    @property
    def reliability(self) -> str:
        """By the score at unseen boreholes and how much of the map they reach: good, fair, uniform or poor."""
        skill = self.validation.skill if self.validation else 0.0
        if skill < LITTLE_SKILL or self.unsupported_share > 0.5:
            # Boreholes that hardly differ leave a map nothing to add, yet little in doubt.
            alike = np.ptp(self.run.values["delta_i"][self.run.mapped]) < 1  # never if one has no value
            return "uniform" if alike and self.margin < 0.5 and len(self.run.boreholes) >= 10 else "poor"
        return "good" if skill >= 0.3 and self.unsupported_share < 0.2 else "fair"

    @property
    def verdict(self) -> str:
        return {
            "good": say("The boreholes support this map well."),
            "fair": say("The map shows the broad pattern; its detail is uncertain."),
            "uniform": say(
                "The boreholes differ little, and the map adds little to their average. Rate the site by the "
                "governing borehole."
            ),
            "poor": say(
                "Between the boreholes this map is very uncertain. Do not design from it where there is no borehole."
            ),
        }[self.reliability]

    @property
    def cautions(self) -> list[str]:
        """Where on the map a formula is out of its range, or there is no hazard."""
        run, lines = self.run, []
        if run.softer_than_any_log and run.method.quantities[0].needs_log:
            lines.append(
                say(
                    "This method leaves out the softest ground. Boreholes with no log, softer than any it used: "
                    "{softer}.",
                    softer=run.softer_than_any_log,
                )
            )
        for name in run.cautions:
            if run.areas[name]:
                share = self.share(run.areas[name], run.areas["mapped"])
                lines.append(say("Take care on {share} of the area: {meaning}.", share=share, meaning=MEANINGS[name]))
        return lines

    @property
    def hatching(self) -> str:
        return say("Hatched: far from the boreholes, or little better known than their average")
