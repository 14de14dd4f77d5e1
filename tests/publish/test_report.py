"""report.html, in Chromium with no network."""

import re
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pyproj
import pytest
from browsing import extract_of, find, find_parcel, found_cell, vs30_colour
from cases import GK, HEADER, rows
from helpers import SHARED, TOWN, needs_shared, sample, write_raster, write_rows

import smzgeo
from smzgeo.options.maps import MAPS
from smzgeo.publish import colours
from smzgeo.seismic.spectra import sp14_spectrum

HOSTILE = [
    "</script><script>window.hit=1</script>",
    '"><img src=x onerror=window.hit=1>',
    "$\\frac{$",
    "<!--&amp;]]>",
    "a\x07b",
]


def click(page, x, y):
    view = page.evaluate(
        "m = document.getElementById('map'), [+m.dataset.x, +m.dataset.y, +m.dataset.scale, m.clientWidth, "
        "m.clientHeight]"
    )
    page.click(
        "#map", position={"x": view[3] / 2 + (x - view[0]) * view[2], "y": view[4] / 2 - (y - view[1]) * view[2]}
    )
    shown = page.evaluate(
        "Object.fromEntries([...document.querySelectorAll('#values [data-map]')"
        "].map(e => [e.dataset.map, e.textContent]))"
    )
    if name := shown.get("site_class"):
        shown["site_class"] = str(1 + (["I", "II", "III", "IV"] if name[0] == "I" else "ABCDE").index(name))
    return found_cell(page), {
        name: float(text.replace("−", "-").replace(",", ".").replace("—", "nan")) for name, text in shown.items()
    }


def assert_shows_the_rasters(page, result, place, within):
    cell, shown = click(page, *place)
    assert cell == pytest.approx(place, abs=within)
    for name in result.record["maps"]:
        true = sample(result.files[f"{name}.tif"], [cell])[0]
        assert shown[name] == pytest.approx(true, abs=0.53 * 10.0 ** -MAPS[name].digits, nan_ok=True), name
    return shown


@pytest.mark.parametrize("width", [1280, 380])
def test_clicking_the_reports_map(town, opened, width):
    page = opened(town, width)
    for place in ((451_500, 5_792_000), (454_000, 5_792_600), (452_400, 5_793_700)):
        shown = assert_shows_the_rasters(page, town, place, 25)
    curve = np.array(re.findall(r"[\d.]+", page.get_attribute("[data-spectrum=adopted]", "d")), float).reshape(-1, 2)
    height, expected = (
        150 - curve[:, 1],
        sp14_spectrum(np.arange(301) / 100, 1, 300 if shown["site_class"] > 2 else 700),
    )
    assert height / height.max() == pytest.approx(expected / expected.max(), abs=0.02)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.click("#zoom-in")
    assert_shows_the_rasters(page, town, (452_500, 5_793_400), 15)
    zones = page.locator("#map").screenshot()
    page.select_option("#layer", "delta_i")
    assert page.locator("#map").screenshot() != zones and "−" in page.inner_text("#legend")
    assert "outside the map" in find(page, "450 000", "5790000,5") and not page.inner_text("#values")
    assert "two numbers" in find(page, "452 000", "north")


def test_a_large_rough_grid_keeps_the_report_small_and_true(tmp_path, opened, only):
    only("report.html", "zones.gpkg")
    rough = np.random.default_rng(0).uniform(0.1, 0.115, (500, 600))
    pga = write_raster(tmp_path / "pga.tif", rough, (449_000, 5_789_000, 456_000, 5_795_000), "EPSG:32648")
    result = smzgeo.microzonate(
        TOWN / "boreholes.csv",
        crs=32648,
        pga=pga,
        resolution=4,
        zone_step=1,
        maps="intensity,pga",
        out=tmp_path / "out",
    )
    assert result.files["report.html"].stat().st_size < 10e6
    page = opened(result)
    assert_shows_the_rasters(page, result, (452_000, 5_792_000), 20)
    assert "one cell every" in page.inner_text("#place")
    zones = gpd.read_file(result.files["zones.gpkg"])
    assert zones.is_valid.all() and set(zones.zone) == {"7", "8", "9"} and set(zones.intensity_min) == {6.5, 7.5, 8.5}


def test_hostile_names_stay_text_in_russian_too(tmp_path, opened, pdf, only):
    only("report.html", "map.pdf", "project.qgs")
    names = dict(zip(["223", "103", "201", "204", "205"], HOSTILE))
    path = write_rows(tmp_path / "<i>.csv", [HEADER, *([names.get(name, name), *rest] for name, *rest in rows())])
    result = smzgeo.microzonate(
        path, crs=GK, osr=8, out=tmp_path / "out", lang="ru", title=HOSTILE[1] + HOSTILE[2], method="direct"
    )
    assert not [warning for warning in result.warnings if "Не удалось" in warning]
    page = opened(result)
    assert_shows_the_rasters(page, result, (23503696, 5370802), 1)
    assert HOSTILE[0][:20] in page.inner_text("#place") and page.evaluate("window.hit") is None
    assert all(name in page.inner_text("body") for name in [*HOSTILE[:4], "<i>.csv", "Для инженера"])
    assert ElementTree.parse(result.files["project.qgs"]).findtext("title").endswith(HOSTILE[2])
    assert (
        HOSTILE[2] in pdf(result.files["map.pdf"]).text and "Период повторяемости" in pdf(result.files["map.pdf"]).text
    )


@needs_shared
def test_san_franciscos_report_leaves_no_doubt(tmp_path, opened, pdf, only):
    only("report.html", "map.pdf")
    folder = SHARED / "sf-bay"
    result = smzgeo.microzonate(folder / "layers.csv", pga=folder / "loma-prieta-pga.tif", out=tmp_path)
    assert (
        "very uncertain" in opened(result).inner_text(".trust.poor")
        and "very uncertain" in pdf(result.files["map.pdf"]).text
    )
    assert any("little better than the plain mean" in warning for warning in result.warnings)


def test_a_thinned_report_cautions_beside_a_zones_edge(tmp_path, opened, only):
    only("report.html")
    osr = write_raster(tmp_path / "osr.tif", [[7, 8]], (449_000, 5_789_000, 455_000, 5_795_000), "EPSG:32648")
    result = smzgeo.microzonate(
        TOWN / "boreholes.csv", crs=32648, osr=osr, resolution=5, maps="intensity", out=tmp_path / "out"
    )
    page = opened(result)
    for east, cautioned in (("451999", True), ("451500", False)):
        assert ("zone's edge" in find(page, east, "5792000")) == cautioned


def test_a_place_is_found_by_degrees_as_people_type_them(district, opened):
    page, place = opened(district), (452_510, 5_793_110)
    lon, lat = pyproj.Transformer.from_crs(32648, 4326, always_xy=True).transform(*place)
    sexagesimal = [f"{int(each)}°{int(each % 1 * 60)}′{each * 3600 % 60:.2f}″" for each in (lon, lat)]
    for typed in ((f"{lon:.6f}", f"{lat:.6f}".replace(".", ",")), (f"{sexagesimal[0]} E", f"{sexagesimal[1]} с.ш.")):
        find(page, "451010", "5791010")
        said = find(page, *typed, "Degrees, WGS 84")
        assert found_cell(page) == pytest.approx(place) and "only if" not in said
        assert [float(each) for each in re.findall(r"(?:east\)|north\)) ([\d.]+)", said)] == pytest.approx(
            place, abs=0.3
        )
    assert "in the other order" in find(page, f"{lat}", f"{lon}") and found_cell(page) == pytest.approx(place)
    assert "outside the map" in find(page, f"{lon}", f"{lat} S")


def test_a_place_is_found_by_a_surveys_own_x_north_and_y_east(tmp_path, opened, only):
    only("report.html")
    exchanged = [[name, y, x, *rest] for name, x, y, *rest in rows()]
    path = write_rows(tmp_path / "logs.csv", [["id", "X", "Y", *HEADER[3:]], *exchanged])
    page = opened(smzgeo.microzonate(path, crs=GK, osr=7, resolution=4, out=tmp_path / "out"))
    page.get_by_label("X (north)").fill("5 370 802")
    page.get_by_label("Y (east)").fill("23503698")
    page.click("#search button")
    assert found_cell(page) == [23503698, 5370802] and "only if" not in page.inner_text("#place")
    assert page.locator("#search input").first.get_attribute("id") == "north"


def test_a_parcel_is_found_by_number_or_address_and_gets_a_one_page_extract(district, opened, tmp_path, pdf):
    page, parcels = opened(district), gpd.read_file(district.files["parcels.gpkg"]).set_index("cad_num")
    for typed, number in (
        ("27:23:0030120:5", "27:23:0030120:5"),
        ("27 23 30149 1", "27:23:0030149:1"),
        ("улица березовая 1", "27:23:0030107:1"),
        ("линия 12 д 3", "27:23:0030112:3"),
        ("12, Берёзовая", "27:23:0030107:12"),
    ):
        said, parcel = find_parcel(page, typed), parcels.loc[number]
        assert f"{number}\n" in said and f"site class: {parcel.site_class}" in said
        assert float(re.search(r"Adopted PGA: ([\d.]+)", said)[1]) == pytest.approx(parcel.pga_adopted, abs=0.0006)
        assert float(page.inner_text("#values [data-map=intensity]")) == pytest.approx(parcel.intensity_max, abs=0.006)
    text, _ = extract_of(page, tmp_path, pdf)
    assert "ул. Берёзовая, д. 12" in text and "For the engineer" not in text

    page.click("#back")
    assert not find_parcel(page, "Берёз") and "first 12 of 50" in page.inner_text("#matches")
    assert not find_parcel(page, "Берёзовая 51") and "No parcel" in page.inner_text("#matches")
    assert "has no value" in find_parcel(page, "27:23:0030149:50") and "1 parcel is off the map" in page.inner_text(
        "main"
    )
    assert "<img src=x" in find_parcel(page, "onerror") and page.evaluate("window.hit") is None
    assert "27:23:0030101:3," in find(page, "451100", "5791060")


def test_the_pages_map_shows_the_base_map_through_its_colours(district, opened):
    page = opened(district)
    for x, plan in ((452_300, 60), (452_700, 255)):
        patch = page.evaluate(
            """([x, y]) => { const m = document.getElementById('map'), d = m.dataset;
            const at = [m.width / 2 + (x - d.x) * d.scale - 4, m.height / 2 - (y - d.y) * d.scale - 4];
            return [...m.getContext('2d').getImageData(...at, 8, 8).data]; }""",
            [x, 5_793_300],
        )
        own = vs30_colour(district, x, 5_793_300)
        expected = colours.OVER_BASEMAP * np.array(colours.rgb(own)) + (1 - colours.OVER_BASEMAP) * plan
        assert np.abs(np.reshape(patch, (-1, 4))[:, :3] - expected).max(axis=1).min() < 4


def test_a_single_sites_extract_in_russian(site, opened, tmp_path, pdf):
    page = opened(site)
    assert "Определяющая скважина — 223" in page.inner_text(".adopted")
    said = find(page, "23503610", "5370752")
    assert sample(site.files["intensity.tif"], [found_cell(page)])[0] < 6.5
    assert "Балльность: 7" in said and "Категория грунта: II. Принятое пиковое ускорение: 0,100\xa0g" in said
    text, _ = extract_of(page, tmp_path, pdf)
    assert "Школа на 1100 мест" in text and "принято для всей площадки" in text


def test_the_demos_soft_borehole_raises_its_own_parcel(demo, opened):
    boreholes, parcels = (gpd.read_file(demo.files[f"{name}.gpkg"]) for name in ("boreholes", "parcels"))
    (own,) = boreholes[boreholes.id == "S16"].itertuples()
    assert own.intensity_class == 8 and sample(demo.files["intensity.tif"], [(own.x, own.y)])[0] < 7.5
    page = opened(demo)
    find(page, str(own.x), str(own.y))
    page.locator("#place button").first.click()
    said = page.inner_text("#place")
    assert "whole points: 8" in said and "Borehole S16 stands on this parcel, with 7.64" in said
    assert list(parcels[parcels.contains(own.geometry)].intensity_class) == [8]
