"""A finished run as the planners' files see it, with numbers and phrases in its language."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import Bounds
from ...interpolate.validation import Z90, Validation
from ...language import Capitalised, Plural, Text, say
from ...mapping.basemap import Linework, Picture
from ...mapping.block_pass import MEANINGS
from ...mapping.evidence.remarks import LITTLE_SKILL
from ...mapping.quantities import QUANTITIES
from ...mapping.zones import Zone
from ...options.declared import Options
from ...options.maps import MAPS
from ...seismic.codes.code import Code
from .. import colours
from ..outlines import Polygon
from ..summary import RunSummary
from . import words
from .classes import ClassZone, Sampled, Zoning, doubtful_ground, zoning

_MOST_BANDS = 24
_OF_INTENSITY = ("increment_out_of_range", "overshoot", "past_the_scale", "thin_soil")  # cautions and flags


class Band(NamedTuple):
    """One step of intensity, over all OSR zones."""

    least: float
    greatest: float
    label: str
    colour: str
    area: float


def stops_of(name: str, statistics: Mapping[str, float], code: Code | None) -> colours.Stops:
    """A map's colours. A class keeps its own on every map of one code."""
    greatest = len(code.classes) if code and name == "site_class" else statistics.get("maximum", 1.0)
    return colours.stops(QUANTITIES[name].style, statistics.get("minimum", 1.0), greatest)


@dataclass
class Findings:
    run: RunSummary
    setbacks: list[Text] = field(default_factory=list)  # of making the files, to be warned of
    _basemaps: dict[object, list[Picture | Linework]] = field(default_factory=dict, init=False)

    @property
    def options(self) -> Options:
        return self.run.options

    def number(self, value: float, digits: int = 2) -> str:
        return words.number(value, digits)

    def area(self, square_metres: float) -> str:
        large = self.run.areas["mapped"] >= 1e7
        value = square_metres / (1e6 if large else 1e4)
        if 0 < value < 0.01:
            shown = f"<\xa0{self.number(0.01)}"
        else:
            shown = self.number(value, 0 if value >= 100 else 1 if value >= 10 else 2)
        return say("{area}\xa0km²", area=shown) if large else say("{area}\xa0ha", area=shown)

    def share(self, square_metres: float, whole: float | None = None) -> str:
        return words.percent(square_metres / (whole or self.zoned_area))

    @property
    def has_load(self) -> bool:
        """A survey of f0 or of rock depth alone has none."""
        return self.run.zone_loads is not None

    @property
    def has_intensity(self) -> bool:
        """Whether the files speak of it. Under a code that has no use for it, they do not."""
        return self.has_load and self.run.code.shows_intensity

    @property
    def by_intensity(self) -> bool:
        return self.has_load and self.run.code.by_intensity

    @property
    def main_map(self) -> str:
        return self.run.main_map

    @cached_property
    def maps(self) -> list[str]:
        """Those that the files show, the load's first."""
        names = words.in_order(self.run.preview.maps)
        return [name for name in names if self.has_intensity or not MAPS[name].is_msk64]

    @property
    def single_site(self) -> bool:
        """One building site, which has one load, and not a territory to be divided into zones."""
        return self.run.single_site

    @property
    def governing(self) -> int | None:
        """The index of the borehole with the highest intensity, if the load follows from that."""
        run = self.run
        if not (run.envelope and self.by_intensity):
            return None
        return int(np.nanargmax(np.where(run.mapped, run.values["intensity"], np.nan)))

    def badness(self, name: str) -> Array:
        """For putting the boreholes with the worst values on a map first, and those that it leaves out last."""
        values = self.at_boreholes(name) * (-1 if QUANTITIES[name].on_parcel is np.fmin else 1)
        return np.where(self.run.mapped, values, -np.inf)

    def at_boreholes(self, name: str) -> Array:
        return QUANTITIES[name].at_boreholes(self.run.values)

    def sampled(self, name: str) -> Sampled:
        """A map, as finely as the run kept it."""
        kept = self.run.sheet if name in self.run.sheet.maps else self.run.preview
        return Sampled(kept.maps[name], kept.stride, self.run.grid)

    @cached_property
    def whole_points(self) -> Zoning:
        return zoning("intensity_class", self.sampled("intensity_adopted"), self.run)

    @cached_property
    def site_classes(self) -> Zoning:
        """It has no zones if no borehole gives a site class."""
        name = "site_class" if "site_class" in self.run.preview.maps else "intensity_adopted"
        return zoning("site_class", self.sampled(name), self.run)

    @property
    def zoning(self) -> Zoning:
        """The one that the code goes by."""
        return self.whole_points if self.by_intensity else self.site_classes

    @property
    def classes(self) -> list[ClassZone]:
        """The zones that are drawn, from the worst down."""
        return self.zoning.zones if self.has_load else []

    def zones_on(self, name: str) -> list[ClassZone]:
        """A map of the ground alone does not carry the zones of intensity."""
        return self.classes if name in (self.main_map, "pga_adopted") else []

    def zone_name(self, zone: ClassZone) -> str:
        if self.by_intensity:
            return say("Zone {points}", points=zone.label)
        return f"{Capitalised(self.run.code.class_title)} {zone.label}"

    @property
    def zone_mark(self) -> str:
        """What the thick lines are, for a legend."""
        if self.by_intensity:
            return say("Adopted zone, with its whole points in a circle")
        return say("Zone, with its site class in a circle")

    @cached_property
    def doubtful(self) -> list[Polygon]:
        if not self.unsupported_share:
            return []
        return doubtful_ground(self.sampled("unsupported"), self.sampled(self.main_map).values)

    @property
    def opacity(self) -> float:
        """Of a map's colours: they are translucent over a base map."""
        return colours.OVER_BASEMAP if self.run.basemap else 1.0

    def basemap(self, bounds: Bounds, pixels: int, line_pixels: int) -> list[Picture | Linework]:
        """What of it lies within these bounds. A report's figures all ask for the same."""
        asked = bounds, pixels, line_pixels
        if asked not in self._basemaps:
            self._basemaps.clear()
            try:
                self._basemaps[asked] = self.run.basemap.within(*asked) if self.run.basemap else []
            except (InputError, ValueError) as error:  # damage that a trial at the start did not reach
                self._basemaps[asked] = []
                self.setbacks.append(
                    Text("The base map is left out, since part of it cannot be read: {error}", error=error)
                )
        return self._basemaps[asked]

    @cached_property
    def parcel_size(self) -> float:
        """Metres across a typical parcel; 0 if there are none."""
        if self.run.parcels is None:
            return 0.0
        low, high = self.run.parcels.layer.rings.boxes()
        return float(np.median(np.sqrt((high - low).prod(axis=1))))

    @property
    def title(self) -> str:
        name = self.options.title or (self.options.about or {}).get("object")
        return say("Seismic microzonation: {name}", name=name) if name else say("Seismic microzonation")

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
        return str(Plural("{n} year", "{n} years", n=round(years))) if years else say("not stated")

    def map_title(self, name: str) -> str:
        return words.map_title(name, self.run.method, self.run.code)

    def stops(self, name: str) -> colours.Stops:
        return stops_of(name, self.run.statistics[name].summary(), self.run.code)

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
    def has_bands(self) -> bool:
        """Whether the finer zones add to the whole points, and are few enough to draw."""
        return self.by_intensity and self.options.zone_step < 1 and 1 < len(self.bands) <= _MOST_BANDS

    @property
    def validation(self) -> Validation | None:
        return self.run.validation if self.has_intensity else None

    @cached_property
    def margin(self) -> float:
        """Half the width of the 90 % interval of intensity in the median cell; NaN if it is not known."""
        if not self.has_load:
            return np.nan
        spread = self.sampled("delta_i_std").thinned(250).values
        return Z90 * float(np.nanmedian(spread)) if (spread > 0).any() else np.nan

    @property
    def unsupported_share(self) -> float:
        return float(self.run.statistics["unsupported"].summary()["mean"])

    @cached_property
    def vs_sources(self) -> set[str]:
        """Those of the logs that count, as `Layer.vs_source`. A point's own Vs30 is taken as measured."""
        counted = [each for each, counts in zip(self.run.boreholes, self.run.mapped) if counts]
        sources = {layer.vs_source for each in counted for layer in each.profile}
        return sources | {"" for each in counted if not each.profile and each.given.keys() & {"vs30", "rigidity"}}

    @property
    def no_vs_is_measured(self) -> bool:
        return self.has_load and bool(self.vs_sources) and "" not in self.vs_sources

    @property
    def reliability(self) -> str:
        """By the score at unseen boreholes and how much of the map they reach: good, fair, uniform or poor."""
        scores = self.run.validation or self.run.leading.validation
        skill = scores.skill if scores else 0.0
        if skill < LITTLE_SKILL or self.unsupported_share > 0.5:
            # Boreholes that hardly differ leave a map nothing to add, yet little in doubt.
            increments = self.run.values["delta_i"][self.run.mapped]
            if self.margin < 0.5 and len(increments) >= 10 and np.ptp(increments) < 1:  # never if one has no value
                return "uniform"
            return "poor"
        return "good" if skill >= 0.3 and self.unsupported_share < 0.2 and not self.no_vs_is_measured else "fair"

    @property
    def verdict(self) -> str:
        verdict = {
            "good": say("The boreholes support this map well."),
            "fair": say("The map shows the broad pattern; its detail is uncertain."),
            "uniform": say(
                "The boreholes differ little, and the map adds little to their average. The least favourable of them "
                "is the safer guide."
            ),
            "poor": say(
                "Between the boreholes this map is very uncertain, and is no basis for design without a borehole."
            ),
        }[self.reliability]
        if not self.no_vs_is_measured:
            return verdict
        names = {"modulus": say("deformation moduli"), "strength": say("rock strengths"), "refusals": "SPT"}
        tests = ", ".join(sorted({names.get(source, source) for source in self.vs_sources}))
        return f"{say('No Vs was measured: all of it is estimated ({tests}).', tests=tests)} {verdict}"

    def speaks_of(self, caution: str) -> bool:
        return self.has_intensity or caution not in _OF_INTENSITY

    @property
    def cautions(self) -> list[str]:
        """Where on the map a formula is out of its range, or there is no hazard."""
        run, lines = self.run, []
        if self.has_intensity and run.softer_than_any_log and run.method.quantities[0].needs_log:
            lines.append(
                say(
                    "This method leaves out the softest ground. Boreholes with no log, softer than any it used: "
                    "{count}.",
                    count=run.softer_than_any_log,
                )
            )
        for name in filter(self.speaks_of, run.cautions):
            if run.areas[name]:
                share = self.share(run.areas[name], run.areas["mapped"])
                lines.append(say("Take care on {share} of the area: {meaning}.", share=share, meaning=MEANINGS[name]))
        return lines

    @property
    def hatching(self) -> str:
        if not self.has_intensity:
            return say("Hatched: far from the survey's points, or little better known than their average")
        if not self.run.units:
            return say(
                "Hatched: far from the boreholes, or uncertain by half a point or more and little better known than "
                "their average"
            )
        return say(
            "Hatched: far from the boreholes, in a unit that has none, or uncertain by half a point and little "
            "better known than their average"
        )
