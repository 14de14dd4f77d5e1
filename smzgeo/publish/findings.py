"""A finished run as the planners' files see it, with numbers and phrases in its language."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..feedback import Text
from ..geo.sources import Sources
from ..interpolate.validation import Z90, Validation
from ..mapping.block_pass import MEANINGS, Rendering
from ..mapping.surfaces import LITTLE_SKILL
from ..mapping.zones import Zone
from ..options.declared import Options
from ..options.maps import MAPS
from ..sites.borehole_values import Points
from . import colours

METHODS = {
    "rigidity": Text("seismic rigidity (Medvedev)", "сейсмических жёсткостей (Медведев)"),
    "impedance": Text("impedance (Kurbatsky and Kosaurov)", "импедансный (Курбацкий и Косауров)"),
    "direct": Text("direct problem (Aleshin et al. 2025)", "прямой задачи (Алешин и др., 2025)"),
}


def number(value: Any, digits: int, lang: str) -> str:
    if not np.isfinite(value):
        return "—"
    text = f"{round(float(value), digits) + 0.0:.{digits}f}".replace("-", "−")
    return Text(text, text.replace(".", ",")).get(lang)


def map_title(name: str, method: str, lang: str) -> str:
    each = MAPS[name]
    over_rock = Text(" over rock", " к скале").get(lang) if name == "delta_i" and method == "direct" else ""
    return each.title.get(lang) + over_rock + unit_suffix(name, ", ", lang)


def unit_suffix(name: str, separator: str, lang: str) -> str:
    unit = MAPS[name].unit
    after_number = unit.get(lang).replace("баллы", "балла") if separator == " " else unit.get(lang)
    return "" if unit.en in ("ratio", "probability") else separator + after_number


class Band(NamedTuple):
    """One step of intensity, over all OSR zones."""

    least: float
    greatest: float
    label: str
    colour: str
    area: float


@dataclass
class Findings:
    options: Options
    points: Points
    rendering: Rendering
    sources: Sources

    def say(self, en: str, ru: str) -> str:
        return Text(en, ru).get(self.options.lang)

    def number(self, value: Any, digits: int = 2) -> str:
        return number(value, digits, self.options.lang)

    def plain(self, value: float) -> str:
        text = f"{value:g}"
        return self.say(text, text.replace(".", ","))

    def area(self, square_metres: float) -> str:
        large = self.rendering.areas["mapped"] >= 1e7
        value = square_metres / (1e6 if large else 1e4)
        shown = (
            f"< {self.number(0.01)}"
            if 0 < value < 0.01
            else self.number(value, 0 if value >= 100 else 1 if value >= 10 else 2)
        )
        return f"{shown}\xa0" + (self.say("km²", "км²") if large else self.say("ha", "га"))

    def share(self, square_metres: float, whole: float | None = None) -> str:
        percent = 100 * square_metres / (whole or self.zoned_area)
        return ("< 1" if 0 < percent < 1 else "> 99" if 99 < percent < 100 - 1e-9 else f"{percent:.0f}") + "\xa0%"

    def distance(self, metres: float) -> str:
        if metres >= 1000:
            return self.plain(float(f"{metres / 1000:.2g}")) + self.say("\xa0km", "\xa0км")
        return self.plain(float(f"{metres:.2g}")) + self.say("\xa0m", "\xa0м")

    @property
    def title(self) -> str:
        kind = self.say("Seismic microzonation", "Сейсмическое микрорайонирование")
        return f"{kind}: {self.options.title}" if self.options.title else kind

    @property
    def method(self) -> str:
        return METHODS[self.options.method].get(self.options.lang)

    @property
    def crs(self) -> str:
        crs = self.rendering.grid.crs
        return self.say(crs.name, "условные, без привязки") if crs.kind == "local" else str(crs)

    @property
    def return_period(self) -> str:
        years = self.points.hazard.return_period
        return self.say(f"{years:g} years", f"{years:g} лет") if years else self.say("not stated", "не указан")

    def map_title(self, name: str) -> str:
        return map_title(name, self.options.method, self.options.lang)

    def stops(self, name: str, style: str | None = None) -> colours.Stops:
        statistics = self.rendering.statistics[name]
        least, greatest = (statistics.least, statistics.greatest) if statistics.count else (1.0, 1.0)
        return colours.stops(style or MAPS[name].style, least, greatest)

    @cached_property
    def zones(self) -> list[Zone]:
        return self.rendering.zones.found() if self.rendering.zones else []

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
        return self.rendering.surfaces.in_points

    @cached_property
    def margin(self) -> float:
        """Half the width of the 90 % interval of intensity in the median cell; NaN if it is not known."""
        spread = self.rendering.preview.maps["delta_i_std"]
        return Z90 * float(np.nanmedian(spread)) if (spread > 0).any() else np.nan

    @property
    def unsupported_share(self) -> float:
        return float(self.rendering.statistics["unsupported"].summary()["mean"])

    @property
    def reliability(self) -> str:
        """By the score at unseen boreholes and how much of the map they reach: good, fair, uniform or poor."""
        skill = self.validation.skill if self.validation else 0.0
        if skill < LITTLE_SKILL or self.unsupported_share > 0.5:
            # Boreholes that hardly differ leave a map nothing to add, yet little in doubt.
            alike = np.ptp(self.points.values["delta_i"][self.points.mapped]) < 1  # never if one has no value
            return "uniform" if alike and self.margin < 0.5 and len(self.points.boreholes) >= 10 else "poor"
        return "good" if skill >= 0.3 and self.unsupported_share < 0.2 else "fair"

    @property
    def verdict(self) -> str:
        return {
            "good": self.say("The boreholes support this map well.", "Карта хорошо обеспечена скважинами."),
            "fair": self.say(
                "The map shows the broad pattern; its detail is uncertain.",
                "Карта передаёт общую картину; детали ненадёжны.",
            ),
            "uniform": self.say(
                "The boreholes differ little, and the map adds little to their average. Rate the site by the "
                "governing borehole.",
                "Скважины различаются мало, и карта почти ничего не добавляет к их среднему. Оценивайте площадку по "
                "определяющей скважине.",
            ),
            "poor": self.say(
                "Between the boreholes this map is very uncertain. Do not design from it where there is no borehole.",
                "Между скважинами карта очень ненадёжна. Не проектируйте по ней там, где нет скважины.",
            ),
        }[self.reliability]

    @property
    def cautions(self) -> list[str]:
        """Where on the map a formula is out of its range, or there is no hazard."""
        areas, softer = self.rendering.areas, int(self.rendering.surfaces.logs.softer.sum())
        left_out = self.say(
            f"This method leaves out the softest ground. Boreholes with no log, softer than any it used: {softer}.",
            f"Метод не учёл самые слабые грунты: скважин без слоёв, слабее всех учтённых, — {softer}.",
        )
        return [left_out] * bool(softer and self.options.method == "direct") + [
            self.say("Take care on {} of the area: {}.", "Внимание, на {} площади: {}.").format(
                self.share(areas[name], areas["mapped"]), MEANINGS[name].get(self.options.lang)
            )
            for name in self.rendering.cautions
            if areas[name]
        ]

    @property
    def hatching(self) -> str:
        return self.say(
            "Hatched: far from the boreholes, or little better known than their average",
            "Штриховка: далеко от скважин или известно немногим больше среднего по ним",
        )
