import math

import pytest

from smzgeo.formats.tables import cells
from smzgeo.formats.tables.encoding import detect
from smzgeo.survey.headers import quantity_named, recognise

pytestmark = pytest.mark.oldest


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *{
            "2,5": 2.5,
            "5 370 752,0": 5370752,
            "5\xa0370\u202f752": 5370752,
            "1,234.5": 1234.5,
            "1.234,5": 1234.5,
        }.items(),
        *{"−3": -3, "1e3": 1000, "1,5E+02": 150, "∞": math.inf, "'265": 265, "23,503,608": 23503608}.items(),
        *dict.fromkeys(["2 5", "1,2,3", "2.5.2024", "200-250", ">10", "1_000", "nan", "٣", "265*", ""]).items(),
    ],
)
def test_numbers(cell, value):
    assert cells.number(cell) == value


def test_angles():
    assert cells.angle("48°28'12,6\" с.ш.") == pytest.approx(48.47016667)
    assert cells.angle("121 51 01 W") == pytest.approx(-121.85027778)
    assert cells.angle("48°70'") is None


def test_ids():
    assert [cells.text(each) for each in (103.0, "103.0", "103", "007", "1.10", '="007"')] == [
        *["103"] * 3,
        "007",
        "1.10",
        "007",
    ]
    assert cells.key("С–1а") == cells.key("c-1A") != cells.key("c-01a")
    assert not set(cells.code_keys("4b")) & set(cells.code_keys("4в"))


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("№ скв.", "id", None),
        ("Номер выработки", "id", None),
        ("site_id", "id", None),
        ("Скорость поперечных волн Vs, м/с", "vs", "m/s"),
        ("Shear wave velocity [ft/s]", "vs", "ft/s"),
        ("vs_mps", "vs", "m/s"),
        ("Vs30", "vs30", None),
        ("Мощность слоя, м", "thickness", "m"),
        ("Глубина залегания кровли, м", "top", "m"),
        ("Depth to bottom (ft)", "bottom", "ft"),
        ("Удельный вес, кН/м³", "density", "kN/m3"),
        ("Плотность грунта ρ, г/см3", "density", "t/m3"),
        ("Е, МПа", "deformation_modulus", "MPa"),
        ("Предел прочности на одноосное сжатие, МПа", "ucs", "MPa"),
        ("Координата Х, м", "x", "m"),
        ("Y (восток)", "east", None),
        ("УГВ, м", "water_depth", "m"),
        ("Отметка подошвы, м", "bottom_elevation", "m"),
        ("Абс. отм. устья скв., м", "elevation", "m"),
        ("Глубина скважины", "total_depth", None),
        ("Скорость продольных волн Vр, км/с", "vp", "km/s"),
        ("Число пластичности Ip, д.е.", "plasticity_index", "fraction"),
        ("Глубина залегания скальных пород, м", "rock_depth", "m"),
        ("Резонансная частота f0, Гц", "f0", "Hz"),
        ("Удельное сопротивление грунта под конусом зонда qc, МПа", "qc", "MPa"),
        ("Удельное сопротивление грунта на муфте трения fs, кПа", "fs", "kPa"),
        ("Cone resistance (tsf)", "qc", "tsf"),
        ("SPT N (blows/ft)", "spt_n", "blows"),
        ("Сопротивление грунта на участке боковой поверхности (муфте трения) зонда fз, кПа", "fs", "kPa"),
        ("Field N", "spt_n", None),
        ("Blows per foot", "spt_n", "blows"),
        ("Кол-во ударов на 30 см", "spt_n", "blows"),
        ("N60, уд./0,3 м", "spt_n", "blows"),
        ("Vs¹, м/с", "vs", "m/s"),
        ("Damping, %", "damping", "%"),
    ],
)
def test_headers(header, name, unit):
    assert recognise(header)[::2] == (name, unit)


@pytest.mark.parametrize(
    "header",
    [
        "Vs max",
        "Плотность сухого грунта",
        "Плотность частиц",
        "Vs (mph)",
        "Vp/Vs",
    ],
)
def test_headers_that_only_resemble_ours(header):
    assert recognise(header) is None


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866", "utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["Скважина;Мощность, м;Vs\n1;2;300\n", "СКВАЖИНА;МОЩНОСТЬ;ПЛОТНОСТЬ\n1;2;300\n"])
def test_encodings(text, encoding):
    assert detect(text.encode(encoding), "file", quantity_named) == encoding
