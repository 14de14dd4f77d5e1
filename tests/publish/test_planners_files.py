import re
import shutil
import subprocess
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import rasterio.features
import shapely
from cases import GK, HEADER, rows
from helpers import SHARED, TOWN, needs_shared, read_map, sample, unavailable, write_raster, write_rows

import smzgeo
from smzgeo.options.maps import MAPS

HOSTILE = [
    "</script><script>window.hit=1</script>",
    '"><img src=x onerror=window.hit=1>',
    "$\\frac{$",
    "<!--&amp;]]>",
    "a\x07b",
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (path := shutil.which("chromium")):
        unavailable("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def opened(browser):
    context, trouble = browser.new_context(offline=True), []

    def open_report(result, width=1280):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("pageerror", trouble.append)
        page.on(
            "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or trouble.append(request)
        )
        page.goto(result.files["report.html"].as_uri())
        page.wait_for_selector("#legend span")
        return page

    yield open_report
    context.close()
    assert not trouble


def click(page, x, y):
    view = page.evaluate(
        "m = document.getElementById('map'), [+m.dataset.x, +m.dataset.y, +m.dataset.scale, m.clientWidth, "
        "m.clientHeight]"
    )
    page.click(
        "#map", position={"x": view[3] / 2 + (x - view[0]) * view[2], "y": view[4] / 2 - (y - view[1]) * view[2]}
    )
    shown = page.evaluate(
        "Object.fromEntries([...document.querySelectorAll('[data-map]')].map(e => [e.dataset.map, e.textContent]))"
    )
    cell = [float(page.get_attribute("#place", f"data-{axis}")) for axis in "xy"]
    return cell, {
        name: float(text.replace("−", "-").replace(",", ".").replace("—", "nan")) for name, text in shown.items()
    }


def assert_shows_the_rasters(page, result, place, within):
    cell, shown = click(page, *place)
    assert cell == pytest.approx(place, abs=within)
    for name in result.record["maps"]:
        true = sample(result.files[f"{name}.tif"], [cell])[0]
        assert shown[name] == pytest.approx(true, abs=0.53 * 10.0 ** -MAPS[name].digits, nan_ok=True), name
    return shown


def pdf_text(result):
    if not shutil.which("pdftotext"):
        unavailable("poppler-utils is not installed")
    return " ".join(subprocess.check_output(["pdftotext", result.files["map.pdf"], "-"], encoding="utf-8").split())


@pytest.mark.parametrize("width", [1280, 380])
def test_clicking_the_reports_map(demo, opened, width):
    page = opened(demo, width)
    for place in ((451_500, 5_792_000), (454_000, 5_792_600), (452_400, 5_793_700)):
        shown = assert_shows_the_rasters(page, demo, place, 25)
    curve = np.array(re.findall(r"[\d.]+", page.get_attribute("#spectrum", "d")), float).reshape(-1, 2)
    height, expected = (
        130 - curve[:, 1],
        smzgeo.design_spectrum(np.arange(301) / 100, shown["sa_short"], shown["sa_1s"]),
    )
    assert height / height.max() == pytest.approx(expected / expected.max(), abs=0.02)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.click("#zoom-in")
    assert_shows_the_rasters(page, demo, (452_500, 5_793_400), 15)
    zones = page.locator("#map").screenshot()
    page.select_option("#layer", "delta_i")
    assert page.locator("#map").screenshot() != zones and "−" in page.inner_text("#legend")
    page.fill("#east", "450 000")
    page.fill("#north", "5790000,5")
    page.press("#north", "Enter")
    assert "outside the map" in page.inner_text("#place")


def test_a_large_rough_grid_keeps_the_report_small_and_true(tmp_path, opened):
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


def test_hostile_names_stay_text_in_russian_too(tmp_path, opened):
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
    assert HOSTILE[2] in pdf_text(result) and "Период повторяемости" in pdf_text(result)


@needs_shared
def test_san_franciscos_report_leaves_no_doubt(tmp_path, opened):
    folder = SHARED / "sf-bay"
    result = smzgeo.microzonate(folder / "layers.csv", pga=folder / "loma-prieta-pga.tif", out=tmp_path)
    assert "very uncertain" in opened(result).inner_text(".trust.poor") and "very uncertain" in pdf_text(result)
    assert any("little better than the plain mean" in warning for warning in result.warnings)


def test_zones_tile_the_map(demo):
    zones, intensity = gpd.read_file(demo.files["zones.gpkg"]), read_map(demo.files["intensity.tif"])
    assert zones.is_valid.all() and zones.area.to_numpy() == pytest.approx(zones.area_m2)
    assert (
        zones.area.sum() == pytest.approx(shapely.union_all(zones.geometry).area) == np.isfinite(intensity).sum() * 100
    )
    with rasterio.open(demo.files["intensity.tif"]) as raster:
        for zone in zones.itertuples():
            inside = rasterio.features.geometry_mask([zone.geometry], raster.shape, raster.transform, invert=True)
            assert (
                zone.intensity_min <= intensity[inside].min()
                and intensity[inside].max() < zone.intensity_max == zone.intensity_min + 0.25
            )
            for name in ("fa", "fv", "pga"):
                assert getattr(zone, name) == pytest.approx(read_map(demo.files[f"{name}.tif"])[inside].mean())


def test_styles(demo, tmp_path):
    def stops(result, name):
        return {
            float(item.get("value")): item.attrib
            for item in ElementTree.parse(result.files[f"{name}.qml"]).iter("item")
        }

    other = smzgeo.microzonate(TOWN / "boreholes.csv", crs=32648, osr=9, resolution=100, out=tmp_path)
    assert [stops(run, "intensity")[8.5]["color"] for run in (demo, other)] == ["#f46d43"] * 2
    increments = stops(demo, "delta_i")
    assert min(increments) == -max(increments) and increments[0]["color"] == "#f7f7f7"
    assert all(item["label"].endswith(" g") for item in stops(demo, "pga").values())


def test_the_sheet(demo):
    text = pdf_text(demo)
    for words in (
        "synthetic town",
        "8.50–8.75",
        "1 km",
        " N ",
        "452000",
        "S128",
        "EPSG:32648",
        "Medvedev",
        "1000 years",
    ):
        assert words in text
    assert "(A3)" in subprocess.check_output(["pdfinfo", demo.files["map.pdf"]], text=True)


def test_a_thinned_report_cautions_beside_a_zones_edge(tmp_path, opened):
    osr = write_raster(tmp_path / "osr.tif", [[7, 8]], (449_000, 5_789_000, 455_000, 5_795_000), "EPSG:32648")
    result = smzgeo.microzonate(TOWN / "boreholes.csv", crs=32648, osr=osr, resolution=5, out=tmp_path / "out")
    page = opened(result)
    for east, cautioned in (("451999", True), ("451500", False)):
        page.fill("#east", east)
        page.fill("#north", "5792000")
        page.press("#north", "Enter")
        assert ("zone's edge" in page.inner_text("#place")) == cautioned
