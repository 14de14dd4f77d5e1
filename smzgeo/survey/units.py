"""The units that each column may be in, and the values that are physical."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# As they look once a header's punctuation is gone.
SPELLINGS = {
    spelling: unit
    for unit, spellings in {
        "m": "m м meter meters metre metres метры метрах метр метров",
        "dm": "dm дм дециметрах",
        "cm": "cm см centimeters centimetres сантиметры сантиметрах",
        "mm": "mm мм millimeters millimetres миллиметры миллиметрах",
        "km": "km км",
        "ft": "ft feet foot фут футы футах футов",
        "in": "in inch inches дюймы дюймах",
        "m/s": "ms mps msec ms1 мс мc mс мсек мс1",
        "km/s": "kms kmps kmsec kms1 кмс кмc кмсек",
        "cm/s": "cms смс",
        "ft/s": "fts fps ftsec feetsec feets ftps футс футсек feetpersecond",
        "t/m3": "tm3 gcm3 gcc gccm тм3 гсм3 гcм3 гcm3 гкубсм ткубм mgm3 kgl тсм3 гсмз тмз гсмкуб",
        "kg/m3": "kgm3 кгм3 кгкубм",
        "kN/m3": "knm3 кнм3",
        "pcf": "pcf lbft3 lbsft3",
        "MPa": "mpa мпа mnm2",
        "kPa": "kpa кпа knm2",
        "GPa": "gpa гпа",
        "Pa": "pa па",
        "kgf/cm2": "kgfcm2 kgcm2 кгссм2 кгсм2",
        "bar": "bar бар",
        "tsf": "tsf",
        "ksf": "ksf",
        "psf": "psf",
        "psi": "psi",
        "blows": "blowsft blows30cm blows03m blows300mm bpf уд30см",
        "Hz": "hz гц",
        "points": "балл балла баллы баллов баллах",
        "%": "percent pct",
        "deg": "deg degree degrees dd град градус градусы градусах",
        "fraction": "fraction де дe долиед дед",
        "t/(m2·s)": "tm2s тм2с тм2с1 tm2s1 тсм2",
        "kg/(m2·s)": "kgm2s кгм2с",
    }.items()
    for spelling in spellings.split()
}
IMPERIAL = frozenset({"ft", "ft/s", "pcf", "tsf", "ksf", "psf", "psi"})


@lru_cache(maxsize=4096)
def unit_named(words: str) -> str | None:
    """The unit that these words spell, if that is all they do.

    >>> unit_named("г/см³"), unit_named("'"), unit_named("sand")
    ('t/m3', 'ft', None)
    """
    if mark := {"'": "ft", "′": "ft", "%": "%", "°": "deg"}.get(words.strip()):
        return mark
    return SPELLINGS.get("".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", words).casefold())))


class Quantity(NamedTuple):
    factors: dict[str, float]  # to our unit, which comes first
    least: float
    greatest: float
    inferred: tuple[str, ...] = ()  # units told from the values alone, because only one reading is physical

    @property
    def unit(self) -> str:
        return next(iter(self.factors))

    def allows(self, value: float) -> bool:
        margin = 1e-9 * abs(value)  # for the rounding of a change of unit
        return self.least - margin <= value <= self.greatest + margin and abs(value) < 1e100


_METRES = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_LENGTH = Quantity(_METRES, 0.0, 10_000.0)
_HEIGHT = Quantity(_METRES, -5000.0, 9000.0)
_SPEED = Quantity({"m/s": 1.0, "km/s": 1000.0, "cm/s": 0.01, "ft/s": 0.3048}, 10.0, 5000.0, ("km/s",))
_MEGAPASCALS = {
    "MPa": 1.0,
    "kPa": 1e-3,
    "GPa": 1e3,
    "Pa": 1e-6,
    "kgf/cm2": 0.0980665,
    "bar": 0.1,
    "tsf": 0.0957605,
    "ksf": 0.0478803,
    "psf": 4.78803e-5,
    "psi": 0.00689476,
}
_KILOPASCALS = {"kPa": 1.0, **{unit: 1000 * factor for unit, factor in _MEGAPASCALS.items() if unit != "kPa"}}
# Coordinates are in their CRS's own unit.
_PLANE = Quantity({"m": 1.0, "km": 1000.0, "ft": 1.0, "deg": 1.0}, -1e8, 1e8)
_DEGREES = Quantity({"deg": 1.0}, -1e8, 1e8)

QUANTITIES = {
    "thickness": _LENGTH,
    "top": _LENGTH,
    "bottom": _LENGTH,
    "depth": _LENGTH,
    "water_depth": Quantity(_METRES, 0.0, 2000.0),
    "water_elevation": _HEIGHT,
    "predrill": Quantity(_METRES, 0.0, 100.0),
    "vs": _SPEED,
    "vs30": _SPEED,
    "density": Quantity(
        {"t/m3": 1.0, "kg/m3": 1e-3, "kN/m3": 1 / 9.80665, "pcf": 0.0160185}, 0.7, 3.6, ("kg/m3", "kN/m3")
    ),
    "rigidity": Quantity({"t/(m2·s)": 1.0, "kg/(m2·s)": 1e-3}, 15.0, 15_000.0, ("kg/(m2·s)",)),
    "deformation_modulus": Quantity(_MEGAPASCALS, 0.05, 50_000.0),
    "ucs": Quantity(_MEGAPASCALS, 0.01, 500.0),
    "b": Quantity({"fraction": 1.0}, 1.0, 20.0),
    "damping": Quantity({"fraction": 1.0, "%": 0.01}, 0.0, 0.45, ("%",)),
    "vp": Quantity(_SPEED.factors, 30.0, 9000.0, ("km/s",)),
    "elevation": _HEIGHT,
    "top_elevation": _HEIGHT,
    "bottom_elevation": _HEIGHT,
    "layer_elevation": _HEIGHT,
    "middle": _LENGTH,
    "total_depth": _LENGTH,
    "uncertainty": Quantity({"fraction": 1.0, "%": 0.01}, 0.0, 2.0),
    "f0": Quantity({"Hz": 1.0}, 0.02, 100.0),
    "rock_depth": _LENGTH,
    "delta_i_measured": Quantity({"points": 1.0}, -4.0, 4.0),
    "plasticity_index": Quantity({"%": 1.0, "fraction": 100.0}, 0.0, 300.0),
    "ocr": Quantity({"fraction": 1.0}, 0.5, 100.0),
    "friction_angle": Quantity({"deg": 1.0}, 0.0, 60.0),
    "cohesion": Quantity(_KILOPASCALS, 0.0, 50_000.0),
    "undrained_strength": Quantity(_KILOPASCALS, 2.0, 5000.0),
    "spt_n": Quantity({"blows": 1.0}, 0.0, 500.0),
    "qc": Quantity(_MEGAPASCALS, 0.001, 150.0, ("kPa",)),
    "fs": Quantity(_KILOPASCALS, 0.001, 5000.0),
    "friction_ratio": Quantity({"%": 1.0, "fraction": 100.0}, 0.001, 30.0),
    "u2": Quantity(_KILOPASCALS, -200.0, 10_000.0),
    "x": _PLANE,
    "y": _PLANE,
    "lon": _DEGREES,
    "lat": _DEGREES,
}

LENGTHS = ("thickness", "top", "bottom", "depth")  # any one of which places a layer or a reading
LEVELS = ("top_elevation", "bottom_elevation", "layer_elevation")
STIFFNESS = ("vs", "deformation_modulus", "ucs")
STRENGTH = ("undrained_strength", "cohesion", "friction_angle")
PENETRATION = ("spt_n", "qc")
EVIDENCE = ("vs30", "rigidity", "f0", "rock_depth", "delta_i_measured")  # any one makes a point worth having
