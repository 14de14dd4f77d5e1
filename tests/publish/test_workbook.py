"""tables.xlsx, read back with openpyxl."""

import openpyxl
import pytest
from helpers import KHABAROVSK, write_points

import smzgeo


def sheets(result):
    book = openpyxl.load_workbook(result.files["tables.xlsx"])
    return {sheet.title: {column[0].value: column[1:] for column in sheet.columns} for sheet in book}


def values(cells):
    return [cell.value for cell in cells]


def test_headers_are_translated_and_numbers_are_numbers(tmp_path):
    result = smzgeo.microzonate(KHABAROVSK, crs=28423, osr=8, resolution=4, lang="ru", out=tmp_path / "o", quiet=True)
    book = sheets(result)
    assert {"Скважины", "Слои", "ИГЭ", "Целые баллы", "Зоны", "Пометки"} <= set(book)
    boreholes = book["Скважины"]
    assert values(boreholes["Скважина"]) == result.table["id"]
    assert values(boreholes["Средняя скорость Vs30, м/с"]) == pytest.approx(result.table["vs30"], rel=1e-12)
    assert boreholes["Грунтовый коэффициент Fa"][0].number_format == "0.00"
    assert not {"vs30", "fa", "delta_i", "flags"} & set(boreholes)
    assert len(book["Слои"]["Vs, м/с"]) == len(KHABAROVSK.read_text("utf-8").splitlines()) - 1
    assert sum(values(book["Зоны"]["Площадь, м²"])) == pytest.approx(result.record["areas_m2"]["mapped"])


def test_text_stays_text_and_no_intensity_is_shown_in_the_next_class(tmp_path):
    just_under = 655 / 10 ** (0.498 / 1.67)
    notes = ["=1+1", "007", "1-2"]
    points = write_points(tmp_path / "p.csv", [(0, 0), (90, 0), (0, 90)], [just_under, 500, 900], note=notes)
    result = smzgeo.microzonate(points, crs=32648, osr=7, resolution=10, out=tmp_path / "o", quiet=True)
    boreholes = sheets(result)["Boreholes"]
    assert values(boreholes["note"]) == notes and {cell.data_type for cell in boreholes["note"]} == {"s"}
    assert result.table["intensity"][0] == pytest.approx(7.498)
    assert boreholes["Site intensity, MSK-64 points"][0].value == pytest.approx(7.49)
