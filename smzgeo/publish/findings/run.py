"""A finished run as the planners' files see it, with numbers and phrases in its language."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import Bounds
from ...interpolate.layout import span
from ...interpolate.validation import Z90, Validation
from ...language import Plural, Text, say
from ...mapping.basemap import Linework, Picture
from ...mapping.block_pass import MEANINGS
from ...mapping.evidence.remarks import LITTLE_SKILL
from ...mapping.quantities import QUANTITIES
from ...mapping.zones import Zone
from ...options.declared import Options
from ...options.maps import MAPS
from .. import colours
from ..outlines import Polygon
from ..summary import RunSummary
from . import words
from .classes import ClassZone, Sampled, class_zones, doubtful_ground

_MOST_BANDS = 24
_SITE_SPAN, _SITE_BOREHOLES = 1000.0, 50  # m, and a count: at most, for a single site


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
    def has_intensity(self) -> bool:
        """A survey of f0 or of rock depth alone has none."""
        return "intensity" in self.run.preview.maps

    @property
    def main_map(self) -> str:
        """The one on the sheet."""
        return next(name for name in MAPS if name in self.run.preview.maps)

    @cached_property
    def single_site(self) -> bool:
        """One building site, which its worst borehole rates, and not a territory to be divided into zones."""
        run = self.run
        rated = run.xy[run.mapped & np.isfinite(run.values["intensity"])] if run.envelope else ()
        return 0 < len(rated) <= _SITE_BOREHOLES and span(np.asarray(rated)) <= _SITE_SPAN

    @property
    def governing(self) -> int | None:
        """The index of the borehole with the highest intensity."""
        run = self.run
        return int(np.nanargmax(np.where(run.mapped, run.values["intensity"], np.nan))) if run.envelope else None

    def at_boreholes(self, name: str) -> Array:
        return QUANTITIES[name].at_boreholes(self.run.values)

    def sampled(self, name: str) -> Sampled:
        """A map, as finely as the run kept it."""
        kept = self.run.sheet if name in self.run.sheet.maps else self.run.preview
        return Sampled(kept.maps[name], kept.stride, self.run.grid)

    @cached_property
    def classes(self) -> list[ClassZone]:
        """The whole-point zones, from the highest down."""
        if not self.has_intensity:
            return []
        statistics = self.run.statistics["intensity"]
        return class_zones(
            self.sampled("intensity"), statistics.least, statistics.greatest, self.zoned_area, self.run.xy
        )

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
        return words.map_title(name, self.run.method)

    def stops(self, name: str) -> colours.Stops:
        statistics = self.run.statistics[name]
        least, greatest = (statistics.least, statistics.greatest) if statistics.count else (1.0, 1.0)
        return colours.stops(QUANTITIES[name].style, least, greatest)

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
        return self.options.zone_step < 1 and 1 < len(self.bands) <= _MOST_BANDS

    @property
    def validation(self) -> Validation | None:
        return self.run.validation

    @cached_property
    def margin(self) -> float:
        """Half the width of the 90 % interval of intensity in the median cell; NaN if it is not known."""
        if not self.has_intensity:
            return np.nan
        spread = self.sampled("delta_i_std").thinned(250).values
        return Z90 * float(np.nanmedian(spread)) if (spread > 0).any() else np.nan

    @property
    def unsupported_share(self) -> float:
        return float(self.run.statistics["unsupported"].summary()["mean"])

    @property
    def reliability(self) -> str:
        """By the score at unseen boreholes and how much of the map they reach: good, fair, uniform or poor."""
        scores = self.validation or self.run.leading.validation
        skill = scores.skill if scores else 0.0
        if skill < LITTLE_SKILL or self.unsupported_share > 0.5:
            # Boreholes that hardly differ leave a map nothing to add, yet little in doubt.
            increments = self.run.values["delta_i"][self.run.mapped]
            if self.margin < 0.5 and len(increments) >= 10 and np.ptp(increments) < 1:  # never if one has no value
                return "uniform"
            return "poor"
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
                    "{count}.",
                    count=run.softer_than_any_log,
                )
            )
        for name in run.cautions:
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
