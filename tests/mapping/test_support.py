"""A map must not claim more than its boreholes can tell."""

import numpy as np
import pytest
import rasterio
from helpers import TOWN, read_map, sample, write_points, write_record, write_rows

import smzgeo

CORNER = np.array([450_000, 5_790_000])
WIDE = (*CORNER, *(CORNER + [3000, 1000]))


def mapped(boreholes, **options):
    given = {"crs": 32648, "osr": 8, "quiet": True, "resolution": 50, **options}
    return smzgeo.microzonate(boreholes, out=f"{boreholes}.out", **given)


def report(result):
    return result.files["report.html"].read_text("utf-8")


@pytest.mark.parametrize("method", ["rigidity", "direct"])
def test_stiff_logs_are_not_painted_over_soft_points_that_have_none(method, tmp_path):
    xy = CORNER + np.random.default_rng(0).uniform(0, 1000, (12, 2))
    logs = [[f"log{n}", *place, 40, 500 + 10 * n, ""] for n, place in enumerate(xy)]
    soft = [[f"soft{n}", *place, "", "", 150] for n, place in enumerate(xy + [1100, 0])]
    path = write_rows(tmp_path / "w.csv", [["id", "east", "north", "thickness", "vs", "vs30"], *logs, *soft])
    result = mapped(path, method=method, extent=WIDE, motion=[write_record(tmp_path / "r.txt")])
    for name, from_logs in {"f0": True, "amp_0.7-1.1": True, "intensity": method == "direct", "fa": False}.items():
        assert np.isfinite(sample(result.files[f"{name}.tif"], xy)).all()
        assert (np.isnan(sample(result.files[f"{name}.tif"], xy + [1100, 0])) == from_logs).all()
    assert "of the area: no layers are logged" in report(result)
    assert ("softer than any it used: 12." in report(result)) == (method == "direct")


def test_a_trend_carried_past_every_borehole_is_named(town, tmp_path):
    header, *rows = (line.split(",") for line in (TOWN / "boreholes.csv").read_text("utf-8").splitlines())
    south = write_rows(tmp_path / "south.csv", [header, *(row for row in rows if float(row[2]) < 5_791_600)])
    result = mapped(south, boundary=TOWN / "boundary.geojson", no_report=True)
    cells, drilled = read_map(result.files["delta_i.tif"]), result.table["delta_i"]
    cells = cells[np.isfinite(cells)]
    share = 100 * np.mean((cells <= min(drilled) - 0.25) | (cells >= max(drilled) + 0.25))
    assert share > 10
    with rasterio.open(TOWN / "true-rigidity.tif") as raster:
        rows, columns = np.mgrid[40:130:3, 30:170:3].reshape(2, -1)
        xy, true = np.transpose(raster.xy(rows, columns)), raster.read(1)[rows, columns]
    error = np.log10(sample(result.files["rigidity.tif"], xy) / true)
    assert np.mean(np.abs(error) < 1.645 * sample(result.files["rigidity_lg_std.tif"], xy)) > 0.8
    assert any(f"On {share:.0f} % of the map: the increment is extrapolated" in line for line in result.warnings)
    assert not any("increment is extrapolated" in line for line in town.warnings)


@pytest.mark.parametrize("interpolator", ["kriging", "idw"])
def test_undrilled_ground_is_not_called_supported(interpolator, tmp_path):
    xy = np.random.default_rng(0).uniform(0, 1000, (60, 2))
    path = write_points(tmp_path / "p.csv", xy, 300 + xy[:, 1])
    result = mapped(path, interpolator=interpolator, extent=WIDE)
    near, far = sample(result.files["rigidity_lg_std.tif"], CORNER + [[500, 500], [2900, 500]])
    assert far > 2 * near and 'class="trust poor"' in report(result)


def test_a_soft_pocket_is_not_called_little_difference(tmp_path):
    rng = np.random.default_rng(0)
    rigidity = np.append(rng.normal(800, 10, 38), [160, 160])
    result = mapped(write_points(tmp_path / "p.csv", rng.uniform(0, 1000, (40, 2)), rigidity))
    assert 'class="trust poor"' in report(result)


def test_f0_stays_within_what_the_logs_show(town):
    assert np.nanmax(read_map(town.files["f0.tif"])) <= np.nanmax(town.table["f0"]) * (1 + 1e-6)


def test_the_score_includes_groundwater_and_the_scales_end_is_flagged(tmp_path):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 1000, (60, 2))
    path = write_points(tmp_path / "p.csv", xy, 500 + xy[:, 0] / 10, water_depth=rng.choice([0.5, 30], 60))
    result = mapped(path, osr=12, groundwater=True, no_report=True)
    assert float(result.summary.split("error in ΔI: ")[1][:5]) > 0.4
    assert all("past_the_scale" in flags for flags in result.table["flags"])
