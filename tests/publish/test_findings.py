"""What the reports conclude, and that every kind of run can be published."""

import html
import re

import numpy as np
import pytest
import rasterio
from helpers import KHABAROVSK, read_map, write_points, write_raster, write_record, write_rows

import smzgeo
from smzgeo.mapping.basemap import Basemap
from smzgeo.publish.sheet import layout

XY = np.random.default_rng(0).uniform(0, 3000, (30, 2))


def published(boreholes, folder, **options):
    result = smzgeo.microzonate(
        boreholes, out=folder / "out", quiet=True, **{"crs": 32648, "resolution": 100, **options}
    )
    assert not [warning for warning in result.warnings if "could not be made" in warning]
    return result


def report_text(result):
    main = result.files["report.html"].read_text("utf-8").partition("<main>")[2].partition("</main>")[0]
    text = " ".join(html.unescape(re.sub("<[^>]+>", " ", main)).split())
    assert not re.search(r"\bnan\b|\binf\b|None", text)
    return text


def stations(folder, **columns):
    rows = zip(range(len(XY)), *(XY + [450_000, 5_790_000]).T, *columns.values())
    return write_rows(folder / "stations.csv", [["id", "easting", "northing", *columns], *rows])


def test_the_code_follows_the_kind_of_hazard_and_other_routes_are_comparisons(demo, district):
    for result, code, other in (
        (demo, "SP 14.13330", "by Fa"),
        (district, "Aleshin 2018 (continuous)", "by intensity"),
    ):
        values, text = read_map(result.files["pga_adopted.tif"]), report_text(result)
        assert f"after {code}" in text and f"PGA {np.nanmin(values):.3f} to {np.nanmax(values):.3f} g" in text
        assert f"For comparison: PGA {other}" in text.partition("For the engineer")[2]


def test_methods_are_compared_over_average_soil(tmp_path, only):
    only("report.html")
    rigidity, measured = np.full(30, 655.0), np.zeros(30)
    rigidity[:5], measured[:5], measured[7], measured[9] = 600, 0.1, 0.8, -0.45
    text = report_text(published(stations(tmp_path, rigidity=rigidity, delta_i_measured=measured), tmp_path, osr=7))
    assert "differ by over half a point at 1 borehole of 30: 7." in text and "Difference 7 0.00 0.00 0.80 0.80" in text


def test_the_direct_method_is_brought_to_average_soil_and_the_response_is_shown(tmp_path, only):
    only("report.html")
    motion = [write_record(tmp_path / "record.txt")]
    result = published(KHABAROVSK, tmp_path, crs=28423, resolution=10, osr=7, method="direct", motion=motion)
    shifted = " ".join(f"{each:.2f}" for each in np.quantile(result.table["delta_i_direct"] - 1, [0, 0.5, 1]))
    text = report_text(result)
    assert f"adopted 14 {shifted}".replace("-", "−") in text
    assert "Response to accelerograms Period, s Adopted, g Mean, g Envelope, g Input, g Band of real" in text
    assert "upper bound" in text and "Depth to rock" in text


def test_the_report_names_the_evidence(demo):
    text = report_text(demo)
    for words in ("Geological units", "floodplain", "water: not mapped", "microtremor.csv", "the error fell by"):
        assert words in text


def test_a_survey_of_f0_alone_gets_a_sheet_and_a_report_of_f0(tmp_path, pdf):
    f0 = np.round(1 + XY[:, 0] / 1000, 2)
    result = published(stations(tmp_path, f0=f0), tmp_path)
    assert "classes.gpkg" not in result.files and "Adopted" not in report_text(result)
    sheet = pdf(result.files["map.pdf"]).text
    assert "Fundamental frequency, Hz" in sheet and all(f"{name} {each:.2f}" in sheet for name, each in enumerate(f0))


def test_measured_increments_alone_adopt_one_acceleration_and_no_site_class(tmp_path, pdf):
    result = published(stations(tmp_path, delta_i_measured=XY[:, 0] / 3000), tmp_path, osr=8, method="measured")
    with rasterio.open(result.files["intensity.tif"]) as raster:
        pga = 0.1 * 2 ** (raster.read(1, masked=True).max() - 7)  # the trend passes 9 points beyond the last station
    for text in (report_text(result), pdf(result.files["map.pdf"]).text):
        assert f"soil category not known, PGA {pga:.3f}" in text and "Fa" not in text.replace("Far", "")


def test_a_sheet_that_fails_costs_only_itself(tmp_path, monkeypatch, only):
    only("report.html", "map.pdf", "classes.gpkg", "tables.xlsx")
    monkeypatch.setattr(layout, "sheet_page", lambda _: 1 / 0)
    result = smzgeo.microzonate(KHABAROVSK, crs=28423, osr=7, resolution=10, out=tmp_path, quiet=True)
    assert {"classes.gpkg", "report.html", "tables.xlsx"} < set(result.files) and not (tmp_path / "map.pdf").exists()
    assert any("map.pdf could not be made" in warning for warning in result.warnings)


def test_a_base_map_that_fails_late_costs_only_the_base_map(tmp_path, monkeypatch, only):
    only("report.html", "map.pdf")

    def damaged(*_):
        raise ValueError("a bad tile")

    plan = write_raster(
        tmp_path / "plan.tif", np.eye(2, dtype="uint8"), (449_000, 5_789_000, 454_000, 5_794_000), "EPSG:32648"
    )
    monkeypatch.setattr(Basemap, "within", damaged)
    result = published(stations(tmp_path, vs30=300 + XY[:, 0] / 10), tmp_path, osr=7, basemap=[plan])
    assert sum("a bad tile" in warning for warning in result.warnings) == 1


@pytest.mark.parametrize(
    ("hazard", "said"),
    [({"osr_c": 7}, "C Return period 5000 years"), ({"osr": 7}, "[to be filled in] Return period [to be filled in]")],
)
def test_the_osr_map_is_named_only_if_it_is_known(tmp_path, hazard, said, only):
    only("report.html")
    assert f"OSR map {said}" in report_text(
        published(write_points(tmp_path / "p.csv", [[0, 0]], [655]), tmp_path, **hazard)
    )
