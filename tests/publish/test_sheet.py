"""map.pdf, as poppler reads and draws it."""

import itertools
import re

import numpy as np
import pytest
from browsing import vs30_colour
from helpers import KHABAROVSK

import smzgeo
from smzgeo.publish import colours
from smzgeo.publish.sheet.lettering import text_width, wrap


def on_paper(sheet):
    """From the coordinates written round the frame: metres in a mm, and a function from the ground to the page."""
    marks = [(float(word), (box[:2] + box[2:]) / 2, box) for word, box in sheet.words if re.fullmatch(r"\d{6,8}", word)]
    level = np.array([(value, middle[0]) for value, middle, box in marks if box[2] - box[0] > box[3] - box[1]])
    upright = np.array([(value, middle[1]) for value, middle, box in marks if box[2] - box[0] < box[3] - box[1]])
    across, down = (np.polyfit(each[:, 0] - each[0, 0], each[:, 1], 1) for each in (level, upright))
    assert down[0] == pytest.approx(-across[0], rel=2e-3)
    return 1 / across[0], lambda x, y: (np.polyval(across, x - level[0, 0]), np.polyval(down, y - upright[0, 0]))


def test_the_towns_sheet_is_at_a_standard_scale_and_gives_every_boreholes_value(town, pdf):
    sheet = pdf(town.files["map.pdf"])
    assert "(A3)" in sheet.info["Page size"] and sheet.info["Pages"] == "1"
    for words in ("synthetic town", "1:25 000", "8.50–8.75", "1 km", " N ", "EPSG:32648", "Medvedev", "1000 years"):
        assert words in sheet.text
    assert on_paper(sheet)[0] == pytest.approx(25, rel=2e-3)
    labels = dict(re.findall(r"(?=(\S+) (\d+\.\d\d)\b)", sheet.text))
    for name, intensity in zip(town.table["id"], town.table["intensity"]):
        assert np.isnan(intensity) or float(labels[name]) == pytest.approx(intensity, abs=0.01)


def test_a_single_site_is_led_by_its_envelope_and_what_is_not_given_is_a_blank(site, pdf):
    sheet, intensity = pdf(site.files["map.pdf"]), site.table["intensity"]
    envelope = f"от {intensity.min():.1f} до {intensity.max():.1f} балла".replace(".", ",")
    for words in (envelope, "Определяющая скважина — 223", "1:1000", "Карта ОСР: A", "500 лет", "7 баллов", "ОСР-2015"):
        assert words in sheet.text
    assert "Заказчик: ООО «Заказчик»" in sheet.text and {"[Шифр]", "[Организация]"} < set(sheet.text.split())
    assert "7 баллов, категория грунта II, пиковое ускорение 0,100 g" in sheet.text


@pytest.mark.parametrize(
    ("asked", "paper", "scale"),
    [({"paper": "A4"}, "A4", 2000), ({"scale": "1:500"}, "A2", 500), ({"scale": 250, "paper": "A3"}, "A3", 250)],
)
def test_scale_and_paper(tmp_path, pdf, asked, paper, scale, only):
    only("map.pdf")
    wordy = dict.fromkeys(["object", "customer", "author", "sheet_code", "osr_edition"], "ЖИЛОЙ $x^{ комплекс " * 30)
    result = smzgeo.microzonate(KHABAROVSK, crs=28423, osr=7, resolution=5, about=wordy, out=tmp_path, **asked)
    sheet, cropped = pdf(result.files["map.pdf"]), scale == 250
    assert f"({paper})" in sheet.info["Page size"] and f"1:{scale}" in sheet.text and "$x^{" in sheet.text
    assert on_paper(sheet)[0] == pytest.approx(scale / 1000, rel=2e-3)
    assert ("only the middle" in sheet.text) == any("scale=1000" in each for each in result.warnings) == cropped
    boxes = np.array([box for _, box in sheet.words])
    assert boxes[:, 2].max() < float(sheet.info["Page size"].split()[0]) * 25.4 / 72 - 5
    inner = boxes + np.outer(np.minimum(*(boxes[:, 2:] - boxes[:, :2]).T), [0.2, 0.2, -0.2, -0.2])
    assert not [1 for a, b in itertools.combinations(inner, 2) if (a[:2] < b[2:]).all() and (b[:2] < a[2:]).all()]


def test_the_base_map_shows_through_the_colours_in_its_true_place(district, pdf):
    sheet = pdf(district.files["map.pdf"])
    pixels, place = sheet.pixels(), on_paper(sheet)[1]

    def patch(x, y, reach=6):
        column, row = (round(4 * each) for each in place(x, y))
        return pixels[row - reach : row + reach, column - reach : column + reach].reshape(-1, 3)

    for x, y, plan in ((452_300, 5_793_300, 60), (452_700, 5_793_300, 255), (450_600, 5_792_700, 255)):
        own = colours.rgb(vs30_colour(district, x, y))
        expected = colours.OVER_BASEMAP * np.array(own) + (1 - colours.OVER_BASEMAP) * plan
        assert np.abs(patch(x, y) - expected).max(axis=1).min() < 4
    assert patch(450_300, 5_789_700, 2).min() < 150 < patch(450_300, 5_789_800, 2).min()
    assert "Station Road" in sheet.text and "MSK" not in sheet.text and "NEHRP site class" in sheet.text


@pytest.mark.parametrize("bold", [False, True])
def test_lines_fit_their_width_in_the_real_font(bold):
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextToPath

    font = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal", size=10)
    text = "Жилой ДОМ № 12, ул. Шелеста; ООО «ЮЖМАШ» WGS 84 / UTM — 7.25–7.50 (0.69 km²) mmmmmmmmmmmmmmmmmmmmmmm"
    lines = wrap(text, 40, 10, bold)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    for line in lines:
        true = TextToPath().get_text_width_height_descent(line, font, False)[0] * 25.4 / 72
        assert 0.8 * text_width(line, 10, bold) < true <= 40
