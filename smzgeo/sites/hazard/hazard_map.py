"""The hazard sources together: one intensity and one rock spectrum at any place."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...geo.backend import LOCAL, Crs
from ...geo.places import Places
from ...geo.sources import Sources
from ...language import Mention, Text
from ...options.declared import Options
from ...seismic import hazard as formulas
from . import plausibility
from .forms import PERIODS, fields_asked, hazard_names, is_intensity
from .source import HazardSource
from .wording import constant_in

_ROCK_TO_AVERAGE_SOIL = 1  # point


def rock_pga_at(osr_intensity: Array, conversion: str) -> Array:
    return formulas.intensity_to_acceleration(osr_intensity - _ROCK_TO_AVERAGE_SOIL, conversion)


class Hazard(NamedTuple):
    """On average soil, and on rock in g before any importance factor; NaN where there is none."""

    osr_intensity: Array
    ss: Array
    s1: Array

    @classmethod
    def on_rock(cls, ss: Array, s1: Array, conversion: str) -> Hazard:
        intensity = formulas.acceleration_to_intensity(formulas.PGA_OVER_PLATEAU * ss, conversion)
        return cls(intensity + _ROCK_TO_AVERAGE_SOIL, ss, s1)

    @property
    def rock_pga(self) -> Array:
        return formulas.PGA_OVER_PLATEAU * self.ss


class HazardMap:
    def __init__(self, options: Options, sources: Sources, crs: Crs) -> None:
        self._conversion, self._feedback = options.conversion, sources.feedback
        names = hazard_names(options)
        asked = fields_asked(options, names)
        self.fields = {name: HazardSource(name, asked[name], options, sources, crs) for name in names}
        self._require_a_field_each(options)
        periods = [PERIODS[name] for name in names if name in PERIODS]
        self.return_period = options.return_period or (periods[0] if periods else None)
        self.extrapolated = bool(periods) and not periods[0] <= (self.return_period or 0) <= periods[-1]
        self.is_intensity = is_intensity(names[0])

    def _require_a_field_each(self, options: Options) -> None:
        used = []
        for name, each in self.fields.items():
            if each.column:
                source = getattr(options, name)
                used.append((source if isinstance(source, str) else id(source), each.column.field))
        if len(set(used)) < len(used):
            raise InputError(
                Text("{--hazard-field}: one field of one layer cannot be several maps. Name each, as in A,B,C.")
            )

    def at(self, places: Places) -> Hazard:
        values = {name: source.at(places) for name, source in self.fields.items()}
        if self.is_intensity:
            intensity = self._at_return_period(values) if len(values) > 1 else next(iter(values.values()))
            return Hazard(intensity, *formulas.rock_spectrum(rock_pga_at(intensity, self._conversion)))
        ss, s1 = (
            formulas.rock_spectrum(values["pga"]) if "pga" in values else self._spectrum(values["ss"], values["s1"])
        )
        return Hazard.on_rock(ss, s1, self._conversion)

    def by_period(self, places: Places) -> dict[float, Array]:
        """The intensity on each OSR map that is given by its letter."""
        return {PERIODS[name]: source.at(places) for name, source in self.fields.items() if name in PERIODS}

    def _spectrum(self, ss: Array, s1: Array) -> tuple[Array, Array]:
        if doubt := plausibility.doubt_about_shape(ss, s1):
            self._feedback.warn(doubt)
        has_both = ~(np.isnan(ss) | np.isnan(s1))
        return np.where(has_both, ss, np.nan), np.where(has_both, s1, np.nan)

    def _at_return_period(self, maps: dict[str, Array]) -> Array:
        years = self.return_period or 0
        intensity = formulas.intensity_at_period({PERIODS[name]: each for name, each in maps.items()}, years)
        if np.any((intensity > plausibility.GREATEST_INTENSITY) | (intensity < plausibility.LEAST_INTENSITY)):
            raise InputError(
                Text("{--return-period:{years:g}} gives an intensity outside 3 to 12 points.", years=years)
            )
        if np.any(np.diff(list(maps.values()), axis=0) < 0):
            self._feedback.warn(
                Text("In places the OSR intensity falls as the return period grows. Are maps A, B and C in order?")
            )
        return intensity


def uniform_hazard(options: Options, sources: Sources) -> Hazard | None:
    """As arrays of one value, if it is given by numbers alone and so needs no place."""
    if any(constant_in(getattr(options, name), name, Mention(name)) is None for name in hazard_names(options)):
        return None
    return HazardMap(options, sources, LOCAL).at(Places(np.zeros((1, 2)), LOCAL, sources.backend))
