import re
import shutil
import subprocess
from typing import NamedTuple

import numpy as np
import pytest
from helpers import KHABAROVSK, TOWN, unavailable, write_raster

import smzgeo
from smzgeo.publish import deliverables

BLOCK_CORNER, PARCEL_SIDE, PARCELS_ACROSS = (451_000, 5_791_000), 40, 50


class Pdf(NamedTuple):
    """As poppler reads it."""

    path: object

    def _run(self, program, *arguments):
        if not shutil.which(program):
            unavailable("poppler-utils is not installed")
        return subprocess.check_output([program, self.path, *map(str, arguments)])

    @property
    def text(self):
        return " ".join(self._run("pdftotext", "-raw", "-").decode().split())

    @property
    def info(self):
        return dict(re.findall(r"(.+?): +(.*)", self._run("pdfinfo").decode()))

    @property
    def words(self):
        """Each with its left, top, right and bottom, in mm."""
        found = re.findall(
            r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*)</word>',
            self._run("pdftotext", "-bbox", "-").decode(),
        )
        return [(word, np.array(box, float) * 25.4 / 72) for *box, word in found]

    def pixels(self, per_mm=4):
        _, size, _, data = self._run("pdftoppm", "-r", 25.4 * per_mm).split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(data, np.uint8).reshape(height, width, 3).astype(int)


@pytest.fixture(scope="session")
def pdf():
    return Pdf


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


@pytest.fixture
def only(monkeypatch):
    """Makes a test's runs write these deliverables and no others, which saves most of their time."""

    def keep(*names):
        monkeypatch.setattr(
            deliverables, "DELIVERABLES", [each for each in deliverables.DELIVERABLES if each.pattern in names]
        )

    return keep


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One building site, in Russian."""
    about = {"object": "Школа на 1100 мест", "customer": "ООО «Заказчик»", "OSR edition": "ОСР-2015"}
    out = tmp_path_factory.mktemp("site") / "out"
    return smzgeo.microzonate(
        KHABAROVSK, crs=28423, osr=7, return_period=500, resolution=2, about=about, lang="ru", out=out, quiet=True
    )


@pytest.fixture(scope="session")
def district(tmp_path_factory):
    """The town under an acceleration, with parcels, a street, and a plan that is dark in its north-west quarter."""
    import geopandas as gpd
    import shapely

    folder = tmp_path_factory.mktemp("district")
    rows, columns = np.divmod(np.arange(PARCELS_ACROSS**2), PARCELS_ACROSS)
    x, y = BLOCK_CORNER[0] + PARCEL_SIDE * columns, BLOCK_CORNER[1] + PARCEL_SIDE * rows
    x[-1] += 20_000
    fields = {
        "cad_num": [f"27:23:00{30100 + row}:{column + 1}" for row, column in zip(rows, columns)],
        "address": [
            f"ул. {'Берёзовая' if row == 7 else f'Линия-{row}'}, д. {column + 1}" for row, column in zip(rows, columns)
        ],
    }
    fields["address"][0] = "<img src=x onerror=window.hit=1>"
    parcels = gpd.GeoDataFrame(fields, geometry=shapely.box(x, y, x + PARCEL_SIDE, y + PARCEL_SIDE), crs=32648)
    parcels.to_file(folder / "parcels.gpkg")
    street = shapely.LineString([(449_600, 5_789_700), (455_400, 5_789_700)])
    gpd.GeoDataFrame({"name": ["Station Road"]}, geometry=[street], crs=32648).to_file(folder / "streets.gpkg")
    plan = np.full((20, 20), 255, np.uint8)
    plan[:10, :10] = 60
    write_raster(folder / "plan.tif", plan, (449_000, 5_789_000, 456_000, 5_797_000), "EPSG:32648")
    return smzgeo.microzonate(
        TOWN / "boreholes.csv",
        crs=32648,
        pga=0.15,
        resolution=20,
        extent=(450_000, 5_790_000, 455_000, 5_794_000),
        basemap=[folder / "streets.gpkg", folder / "plan.tif"],
        parcels=folder / "parcels.gpkg",
        out=folder / "out",
    )
