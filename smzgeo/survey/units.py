"""The units that each column may be in, and the values that are physical."""

from __future__ import annotations

from typing import NamedTuple

# As they look once a header's punctuation is gone.
SPELLINGS = {
    spelling: unit
    for unit, spellings in {
        "m": "m м meter meters metre metres метры метрах метр",
        "cm": "cm см",
        "mm": "mm мм",
        "km": "km км",
        "ft": "ft feet foot фут футы футах",
        "in": "in inch inches",
        "m/s": "ms mps msec ms1 мс мc mс мсек мс1",
        "km/s": "kms kmps kmsec kms1 кмс кмc кмсек",
        "cm/s": "cms смс",
        "ft/s": "fts fps ftsec feetsec feets ftps футс",
        "t/m3": "tm3 gcm3 gcc gccm тм3 гсм3 гcм3 гкубсм ткубм mgm3 kgl",
        "kg/m3": "kgm3 кгм3 кгкубм",
        "kN/m3": "knm3 кнм3",
        "pcf": "pcf lbft3",
        "MPa": "mpa мпа",
        "kPa": "kpa кпа",
        "GPa": "gpa гпа",
        "Pa": "pa па",
        "kgf/cm2": "kgfcm2 kgcm2 кгссм2 кгсм2",
        "Hz": "hz гц",
        "points": "балл балла баллы баллов баллах",
        "%": "percent pct",
        "deg": "deg degree degrees dd град градусы",
        "fraction": "fraction де долиед",
        "t/(m2·s)": "tm2s тм2с тм2с1 tm2s1 тсм2",
        "kg/(m2·s)": "kgm2s кгм2с",
    }.items()
    for spelling in spellings.split()
}


class Quantity(NamedTuple):
    factors: dict[str, float]  # to our unit, which comes first
    least: float
    greatest: float
    inferred: tuple[str, ...] = ()  # units told from the values alone, because only one reading is physical

    @property
    def unit(self) -> str:
        return next(iter(self.factors))


_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_LENGTH = Quantity(_METRES, 0.0, 10_000.0)
_SPEED = Quantity({"m/s": 1.0, "km/s": 1000.0, "cm/s": 0.01, "ft/s": 0.3048}, 10.0, 5000.0, ("km/s",))
_STRESS = {"MPa": 1.0, "kPa": 1e-3, "GPa": 1e3, "Pa": 1e-6, "kgf/cm2": 0.0980665}
# Coordinates are in their CRS's own unit.
_PLANE = Quantity({"m": 1.0, "km": 1000.0, "ft": 1.0, "deg": 1.0}, -1e8, 1e8)
_DEGREES = Quantity({"deg": 1.0}, -1e8, 1e8)

QUANTITIES = {
    "thickness": _LENGTH,
    "top": _LENGTH,
    "bottom": _LENGTH,
    "depth": _LENGTH,
    "water_depth": Quantity(_METRES, 0.0, 2000.0),
    "vs": _SPEED,
    "vs30": _SPEED,
    "density": Quantity(
        {"t/m3": 1.0, "kg/m3": 1e-3, "kN/m3": 1 / 9.80665, "pcf": 0.0160185}, 0.7, 3.6, ("kg/m3", "kN/m3")
    ),
    "rigidity": Quantity({"t/(m2·s)": 1.0, "kg/(m2·s)": 1e-3}, 15.0, 15_000.0, ("kg/(m2·s)",)),
    "deformation_modulus": Quantity(_STRESS, 0.05, 50_000.0),
    "ucs": Quantity(_STRESS, 0.01, 500.0),
    "b": Quantity({"fraction": 1.0}, 1.0, 20.0),
    "damping": Quantity({"fraction": 1.0, "%": 0.01}, 0.0, 0.45, ("%",)),
    "vp": Quantity(_SPEED.factors, 30.0, 9000.0, ("km/s",)),
    "elevation": Quantity(_METRES, -500.0, 9000.0),
    "uncertainty": Quantity({"fraction": 1.0, "%": 0.01}, 0.0, 2.0),
    "f0": Quantity({"Hz": 1.0}, 0.02, 100.0),
    "rock_depth": _LENGTH,
    "delta_i_measured": Quantity({"points": 1.0}, -4.0, 4.0),
    "plasticity_index": Quantity({"%": 1.0, "fraction": 100.0}, 0.0, 300.0),
    "ocr": Quantity({"fraction": 1.0}, 0.5, 100.0),
    "x": _PLANE,
    "y": _PLANE,
    "lon": _DEGREES,
    "lat": _DEGREES,
}
