"""The regional hazard at any place, from numbers, rasters or zone polygons."""

from __future__ import annotations

import re
from collections.abc import Callable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing
from ..formats.accelerograms import ACCELERATION_UNITS
from ..formats.tables import cells
from ..formats.tables.sheet import Cell
from ..geo.backend import Crs
from ..geo.overlay import PolygonOverlay, RasterOverlay
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Text
from ..options.declared import OPTIONS, Options
from ..seismic import hazard as formulas

_FORMS = (("osr",), ("osr_a", "osr_b", "osr_c"), ("pga",), ("ss", "s1"))
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_GREATEST_G = {"pga": 2.0, "ss": 4.9, "s1": 3.0}
_OSR_WORD = r"(osr|оср|int|intensity|msk|ball|балл\w*|интенсивн\w*|сейсмичн\w*|карта|map|i)(97|2015|2016|64)?"
_FIELD_NAMES = {
    "osr": _OSR_WORD,
    "osr_a": f"({_OSR_WORD})?([aа]|500)",
    "osr_b": f"({_OSR_WORD})?([bв]|1000)",
    "osr_c": f"({_OSR_WORD})?([cс]|5000)",
    "pga": r"(rock)?pga(g)?|ускорение",
    "ss": "ss",
    "s1": "s1",
}
_UNIT_WORDS = {
    "cm/s2": "cm ?s(ec)? ?[2s]|см ?с ?2|(^| |pga)gals?",
    "mm/s2": "mm ?s(ec)? ?[2s]|мм ?с ?2",
    "m/s2": "m ?s(ec)? ?[2s]|м ?с ?2",
    "%g": "(%|pct|percent) ?g",
    "g": "g",
}
_BOOKKEEPING = r"(ogc)?fid|(object|g)?id|no|n|номер|(shape)?(area|leng(th)?)|perimeter|площадь"


class Hazard(NamedTuple):
    """On average soil, and on rock in g before any importance factor; NaN where there is none."""

    osr_intensity: Array
    ss: Array
    s1: Array

    @property
    def rock_pga(self) -> Array:
        return 0.4 * self.ss


def _value(cell: Cell, intensity: bool) -> float | None:
    if intensity and isinstance(cell, str):
        cell = re.sub(r"(?i)\s*(\*+|балл\w*|points?)$", "", cell.strip())
        if (roman := cell.upper().translate(str.maketrans("ХІ", "XI"))) in _ROMAN:
            return _ROMAN.index(roman) + 1.0
    return cells.number(cell)


def _unit_in(text: str) -> str | None:
    """The unit of acceleration in a band's unit, a raster's description or a field's name."""
    spaced = re.sub(r"([^\w%]|_)+", " ", text.casefold().replace("²", "2"))
    return next((unit for unit, words in _UNIT_WORDS.items() if re.search(f"({words})( |$)", spaced)), None)


class _Field:
    """One hazard option's source, read at places and checked for sense."""

    def __init__(self, name: str, field: str | None, options: Options, sources: Sources, crs: Crs) -> None:
        self.name, self.is_intensity = name, name.startswith("osr")
        self.unit = options.hazard_unit
        self.where = OPTIONS[name].flag
        self._feedback = sources.feedback
        self._read: Callable[[Places], Array]
        self.field: str | None = None
        self.constant = self._constant(source := getattr(options, name))
        if self.constant is not None:
            self._read = lambda places: np.full(len(places), self.constant)
            self._checked(np.array([self.constant]))
        elif raster := sources.raster(name, source):
            overlay = RasterOverlay(raster, source, sources, crs)
            self.where += f" {overlay.name}"
            self.unit = self.unit or _unit_in(raster.unit)
            if raster.has_palette:
                self._feedback.warn(
                    Text(
                        "{where}: has a colour table. Its cells' numbers were read as the hazard; in a "
                        "scanned map they mean "
                        "nothing."
                    ).format(where=self.where)
                )
            if raster.unit and not self.unit and not self.is_intensity:
                raise InputError(
                    f"{self.where}: its unit “{raster.unit}” is not one of acceleration. Give --hazard-unit."
                )
            self.unit = self.unit or _unit_in(raster.description)
            self._read = lambda places: overlay.at(places, smooth=not self.is_intensity, above=0)
        else:
            self._zones = PolygonOverlay(sources.polygons(name, source), source, sources, crs)
            self.where += f" {self._zones.name}"
            self.field = self._chosen_field(field)
            self.unit = self.unit or _unit_in(self.field)
            self._read = self._from_zones

    def _constant(self, source: Any) -> float | None:
        if isinstance(source, Real):
            return float(source) if np.isfinite(float(source)) else 0.0
        if isinstance(source, str):
            value = _value(source.strip().removesuffix("" if self.is_intensity else "g").strip(), self.is_intensity)
            if value is None and re.fullmatch(r"[<>≤≥=\s\d.,*IVX-]*", source):
                raise InputError(f"{self.where}: “{source}” is not one definite value.")
            return value
        return None

    def _chosen_field(self, asked: str | None) -> str:
        attributes = self._zones.layer.attributes
        plain = {name: re.sub(r"[\W_]", "", name.casefold()) for name in attributes}
        if asked:
            found = [name for name in attributes if name.casefold() == asked.casefold()]
        else:
            # A field named for another map is never this one's, though plain --osr may be any of A, B and C.
            others = [names for key, names in _FIELD_NAMES.items() if not key.startswith(self.name)]
            numeric = [
                name
                for name, values in attributes.items()
                if not any(re.fullmatch(other, plain[name]) for other in (_BOOKKEEPING, *others))
                and any(_value(v, self.is_intensity) for v in values)
            ]
            found = [name for name in attributes if re.fullmatch(_FIELD_NAMES[self.name], plain[name])] or numeric
        if len(found) != 1:
            cause = f"no field “{asked}”" if asked else "cannot tell which field holds the hazard"
            raise InputError(f"{self.where}: {cause}. Choose with --hazard-field: {listing(list(attributes), 30)}.")
        if not asked:
            self._feedback.warn(
                Text("{where}: read from the field “{field}”.").format(where=self.where, field=found[0])
            )
        return found[0]

    def _from_zones(self, places: Places) -> Array:
        values = np.full(len(places), np.nan)
        for feature, inside in self._zones.hits(places):
            cell = self._zones.layer.attributes[self.field or ""][feature]
            if cells.is_blank(cell):
                continue
            if (value := _value(cell, self.is_intensity)) is None:
                raise InputError(
                    f"{self.where}, feature {feature + 1}: “{cell}” in “{self.field}” is not one definite value."
                )
            if np.any(np.abs(values[inside] - value) > 0):
                self._feedback.warn(
                    Text("{where}: zones overlap; the higher value was taken.").format(where=self.where)
                )
            values[inside] = np.fmax(values[inside], value)
        return values

    def at(self, places: Places) -> Array:
        return self._checked(self._read(places))

    def _checked(self, values: Array) -> Array:
        known = values[~np.isnan(values)]
        if not len(known):
            return values
        least, greatest = known.min(), known.max()
        if self.is_intensity:
            if least < 3 or greatest > 12:
                odd = least if least < 3 else greatest
                likely = "an acceleration: use --pga" if odd < 3 else "a code, or no data that is not tagged as such"
                raise InputError(f"{self.where}: {odd:g} is not an intensity (3 to 12 points). It may be {likely}.")
            return values
        factor = ACCELERATION_UNITS[self.unit or "g"]
        if greatest * factor > _GREATEST_G[self.name]:
            likely = (
                "cm/s2 (or %g): give --hazard-unit"
                if greatest > 12
                else "an intensity in points: use --osr (or m/s2: give --hazard-unit)"
                if greatest >= 5
                else "m/s2: give --hazard-unit"
            )
            raise InputError(
                f"{self.where}: {greatest:g} {self.unit or 'g'} is not a plausible acceleration. It is probably "
                f"{likely}."
            )
        if least <= 0 or (factor < 1 and greatest * factor < 0.001):
            raise InputError(
                f"{self.where}: {least:g} {self.unit or 'g'} is not a plausible acceleration. Check --hazard-unit."
            )
        if not self.unit and greatest > _GREATEST_G[self.name] / 2:
            self._feedback.warn(
                Text("{where} was read in g, and is extreme. If it is in m/s2, give {--hazard-unit}.").format(
                    where=self.where
                )
            )
        return values * factor


def hazard_names(options: Options) -> list[str]:
    """The hazard options given, once it is sure that they make one whole form."""
    given = [names for form in _FORMS if (names := [name for name in form if getattr(options, name) is not None])]
    if len(given) != 1:
        raise InputError(
            f"{'More than one' if given else 'No'} hazard is given. Give one of: --osr; --osr-a, --osr-b and --osr-c "
            "with --return-period; --pga; --ss and --s1."
        )
    names = given[0]
    if names in (["ss"], ["s1"]):
        raise InputError("--ss and --s1 are needed together.")
    if names[0].startswith("osr_"):
        if len(names) > 1 and options.return_period is None:
            raise InputError("--return-period is needed with several OSR maps. To use one map as it is, give it alone.")
        if len(names) == 1 and options.return_period not in (None, formulas.OSR_PERIODS[names[0][-1]]):
            raise InputError(
                f"--return-period {options.return_period:g} needs at least two of --osr-a, --osr-b and --osr-c."
            )
    if names[0].startswith("osr") and options.hazard_unit:
        raise InputError("--hazard-unit is for accelerations; OSR intensity is in points.")
    return names


class HazardMap:
    def __init__(self, options: Options, sources: Sources, crs: Crs) -> None:
        self._options, self._feedback = options, sources.feedback
        names = hazard_names(options)
        asked = [name.strip() for name in (options.hazard_field or "").split(",", -1 if len(names) > 1 else 0)]
        if len(asked) not in (1, len(names)):
            raise InputError(f"--hazard-field: give one name, or one for each of the {len(names)} hazard sources.")
        self.fields = {
            name: _Field(name, asked[index % len(asked)], options, sources, crs) for index, name in enumerate(names)
        }
        zones = [(getattr(options, n), f.field) for n, f in self.fields.items() if f.field]
        if len({(source if isinstance(source, str) else id(source), field) for source, field in zones}) < len(zones):
            raise InputError("--hazard-field: one field of one layer cannot be several maps. Name each, as in A,B,C.")
        periods = [formulas.OSR_PERIODS[name[-1]] for name in names if name.startswith("osr_")]
        self.return_period = options.return_period or (periods[0] if periods else None)
        self.extrapolated = bool(periods) and not periods[0] <= (self.return_period or 0) <= periods[-1]
        self.is_intensity = names[0].startswith("osr")

    def at(self, places: Places) -> Hazard:
        values = {name: field.at(places) for name, field in self.fields.items()}
        conversion = self._options.conversion
        if not self.is_intensity:
            ss, s1 = formulas.rock_spectrum(values["pga"]) if "pga" in values else (values["ss"], values["s1"])
            ss, s1 = ss + 0 * s1, s1 + 0 * ss  # one without the other is no hazard
            return Hazard(formulas.acceleration_to_intensity(0.4 * ss, conversion) + 1, ss, s1)
        maps = list(values.values())
        intensity = maps[0]
        if len(maps) > 1:
            by_period = {formulas.OSR_PERIODS[name[-1]]: each for name, each in values.items()}
            intensity = formulas.intensity_at_period(by_period, self.return_period or 0)
            if np.any((intensity > 12) | (intensity < 3)):
                raise InputError(f"--return-period {self.return_period:g} gives an intensity outside 3 to 12 points.")
            if any(np.any(rarer < commoner) for commoner, rarer in zip(maps, maps[1:])):
                self._feedback.warn(
                    Text("In places the OSR intensity falls as the return period grows. Are maps A, B and C in order?")
                )
        return Hazard(intensity, *formulas.rock_spectrum(formulas.intensity_to_acceleration(intensity - 1, conversion)))
