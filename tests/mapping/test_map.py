import hashlib
import json
import runpy

import geopandas as gpd
import numpy as np
import pyproj
import pytest
import rasterio
from cases import GK
from cases.builders import changed
from cases.builders import table as wells_file
from helpers import (
    KHABAROVSK,
    ROOT,
    SHARED,
    TOWN,
    cli,
    column,
    needs_shared,
    read_map,
    rows_of,
    sample,
    write_points,
    write_raster,
    write_record,
    write_rows,
)
from scipy.stats import norm

import smzgeo
from smzgeo.mapping import grid

NAMES = (
    "rigidity vs30 fa fv delta_i intensity pga sa_short sa_1s pga_sp14 rigidity_lg_std delta_i_std f0 p_higher_class"
    " rock_depth"
)
CORNER = np.array([450_000, 5_790_000])


def mapped(boreholes, folder, **options):
    defaults = {"crs": 32648, "osr": 8, "no_report": True, "quiet": True, "resolution": 50}
    return smzgeo.microzonate(boreholes, out=folder / "out", overwrite=True, **{**defaults, **options})


def maps_of(result):
    return {name[:-4]: read_map(path) for name, path in result.files.items() if name.endswith(".tif")}


def truth():
    with rasterio.open(TOWN / "true-rigidity.tif") as raster:
        rows, columns = np.mgrid[40:130:3, 30:170:3].reshape(2, -1)
        return np.transpose(raster.xy(rows, columns)), np.log10(raster.read(1)[rows, columns])


def test_every_map_is_a_described_cog(town):
    assert set(maps_of(town)) == {*NAMES.split(), "pga_adopted", "site_class"}
    for name, values in maps_of(town).items():
        with rasterio.open(town.files[f"{name}.tif"]) as raster:
            assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG" and raster.dtypes == ("float32",)
            assert (
                raster.nodata == -9999 and raster.units[0] and raster.descriptions[0] and raster.crs.to_epsg() == 32648
            )
            assert "average soil" in raster.tags()["REFERENCE_GROUND"]
            stored = [float(raster.tags(1)[f"STATISTICS_{key}"]) for key in ("MINIMUM", "MAXIMUM", "MEAN", "STDDEV")]
        assert stored == pytest.approx([each(values) for each in (np.nanmin, np.nanmax, np.nanmean, np.nanstd)])


def test_the_town_recovers_the_true_field(town):
    xy, true = truth()
    error = np.log10(sample(town.files["rigidity.tif"], xy)) - true
    assert np.sqrt(np.mean(error**2)) < 0.1 * true.std()
    assert np.mean(np.abs(error) < 1.645 * sample(town.files["rigidity_lg_std.tif"], xy)) > 0.85


def test_the_maps_agree_with_each_other_and_the_zone_edge_is_sharp(town):
    maps = maps_of(town)
    inside = np.isfinite(maps["rigidity"])
    maps = {name: values[inside] for name, values in maps.items()}
    osr = maps["intensity"] - maps["delta_i"]
    assert np.unique(osr.round(3)).tolist() == [7.191, 8.191]
    ss = 0.25 * 2 ** (osr - 8)
    fa = smzgeo.fa(maps["rigidity"]) * smzgeo.ka(maps["rigidity"], ss)
    expected = {
        "delta_i": smzgeo.delta_i_rigidity(maps["rigidity"]),
        "fa": fa,
        "pga": 0.4 * ss * fa,
        "sa_1s": 0.4 * ss * maps["fv"],
        "pga_sp14": 0.1 * 2 ** (maps["intensity"] - 7),
        "delta_i_std": 1.67 * maps["rigidity_lg_std"],
        "p_higher_class": norm.sf(0.5, maps["delta_i"], maps["delta_i_std"]),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(maps[name], values, atol=2e-5, err_msg=name)
    assert inside.sum() * 100 == pytest.approx(gpd.read_file(TOWN / "boundary.geojson").to_crs(32648).area[0], rel=1e-3)


def test_rock_has_no_frequency_on_the_map(town):
    table = town.table
    on_map = sample(town.files["f0.tif"], np.column_stack([table["x"], table["y"]]))
    assert np.isnan(table["f0"]).any() and np.isnan(on_map[np.isnan(table["f0"])]).all()
    assert np.nanmedian(np.abs(on_map / table["f0"] - 1)) < 0.1


def test_the_record(town):
    record = json.loads(town.files["run.json"].read_text(encoding="utf-8"))
    assert record["format_version"] == 1 and sorted([*record["files"], "run.json"]) == sorted(
        p.name for p in town.out.iterdir()
    )
    assert record["inputs"][0]["sha256"] == hashlib.sha256((TOWN / "boreholes.csv").read_bytes()).hexdigest()
    assert record["envelope"]["intensity_max"] == town.table["intensity"].max()
    assert record["validation"]["rigidity"]["skill"] > 0.8 and record["models"]["rigidity"]["covariance"]["range"] > 0


def test_the_town_is_what_its_script_makes(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "sample_layers")
    runpy.run_path(str(ROOT / "sample_layers" / "make_town.py"))["main"](tmp_path)
    kept = ROOT / "sample_layers" / "town"
    assert rows_of(tmp_path / "boreholes.csv") == rows_of(kept / "boreholes.csv")
    assert np.array_equal(
        read_map(tmp_path / "true-rigidity.tif"), read_map(kept / "true-rigidity.tif"), equal_nan=True
    )


@pytest.mark.parametrize("method", ["impedance", "direct"])
def test_the_other_methods(method, tmp_path):
    result = mapped(TOWN / "boreholes.csv", tmp_path, method=method, bedrock_rigidity=500)
    maps, xy = maps_of(result), np.column_stack([result.table["x"], result.table["y"]])
    assert np.nanmax(np.abs(maps["intensity"] - maps["delta_i"] - (7 if method == "direct" else 8))) < 1e-5
    assert np.corrcoef(sample(result.files["delta_i.tif"], xy), result.table[f"delta_i_{method}"])[0, 1] > 0.95
    assert np.nanmax(np.abs(maps["p_higher_class"] - norm.sf(8.5, maps["intensity"], maps["delta_i_std"]))) < 0.05


def test_groundwater_reaches_the_map(tmp_path):
    result = mapped(TOWN / "boreholes.csv", tmp_path, groundwater=True)
    xy = np.column_stack([result.table["x"], result.table["y"]])
    assert np.abs(sample(result.files["delta_i.tif"], xy) - result.table["delta_i"]).mean() < 0.04


def test_blocks_leave_no_trace(tmp_path, monkeypatch):
    options = {
        "osr": str(TOWN / "osr-a.tif"),
        "max_distance": 150,
        "resolution": 20,
        "covariate": [TOWN / "elevation.tif"],
    }
    whole = maps_of(mapped(TOWN / "boreholes.csv", tmp_path, **options))
    monkeypatch.setattr(grid, "BLOCK", 37)
    for name, values in maps_of(mapped(TOWN / "boreholes.csv", tmp_path, **options)).items():
        np.testing.assert_allclose(values, whole[name], rtol=1e-3, atol=1e-3, err_msg=name)


def test_what_is_filled(tmp_path):
    rng = np.random.default_rng(0)
    xy = np.vstack([rng.uniform(0, 500, (20, 2)), rng.uniform(4000, 4500, (20, 2))])
    path, extent = write_points(tmp_path / "p.csv", xy, 400 + xy[:, 0] / 10), (*CORNER, *(CORNER + 5000))
    default = mapped(path, tmp_path)
    assert np.isfinite(sample(default.files["fa.tif"], xy + CORNER)).all()
    assert np.isnan(sample(default.files["fa.tif"], [CORNER + 2200])).all()
    filled = mapped(path, tmp_path, extent=extent, maps="fa")
    assert filled.record["grid"]["extent"] == extent and np.isfinite(maps_of(filled)["fa"]).all()
    assert set(filled.files) == {"fa.tif", "boreholes.csv", "boreholes.gpkg", "run.json"}
    x, y = np.meshgrid(np.arange(25, 5000, 50), np.arange(4975, 0, -50))
    near = np.hypot(x[..., None] - xy[:, 0], y[..., None] - xy[:, 1]).min(axis=-1) <= 700
    assert np.array_equal(np.isfinite(maps_of(mapped(path, tmp_path, extent=extent, max_distance=700))["fa"]), near)
    with pytest.raises(smzgeo.InputError, match="extent= lies far"):
        mapped(path, tmp_path, extent=(104, 52, 105, 53))


def test_cells_without_hazard_are_empty(tmp_path):
    half = write_raster(tmp_path / "h.tif", [[8]], (440_000, 5_780_000, 452_500, 5_800_000), "EPSG:32648")
    result = mapped(TOWN / "boreholes.csv", tmp_path, osr=half, extent=(*CORNER, *(CORNER + 5000)))
    for name in ("intensity", "fa", "pga", "p_higher_class"):
        assert np.isfinite(maps_of(result)[name]).all(axis=0).tolist() == [True] * 50 + [False] * 50
    assert any("On 50 % of the map" in warning for warning in result.warnings)


def test_exact_passes_through(tmp_path):
    result = mapped(KHABAROVSK, tmp_path, crs=GK, exact=True, resolution=0.5, maps=["rigidity"])
    xy = np.column_stack([result.table["x"], result.table["y"]])
    assert sample(result.files["rigidity.tif"], xy) == pytest.approx(result.table["rigidity"], rel=0.02)


@pytest.mark.parametrize(
    ("xy", "rigidity", "reason"),
    [
        ([[0, 0]], [500], "too few"),
        ([[0, 0], [90, 0]], [400, 900], "too few"),
        ([[5, 5]] * 6, range(400, 1000, 100), "too few"),
        (np.random.default_rng(0).uniform(0, 900, (9, 2)), [500] * 9, "same value"),
        (
            np.mgrid[:600:100, :600:100].reshape(2, -1).T,
            400 + 300 * (np.indices((6, 6)).sum(axis=0).ravel() % 2),
            "no more alike",
        ),
        ([[100 * n, 0] for n in (0, 1, 1, 2, 3, 4, 5, 6, 7)], range(400, 1300, 100), None),
    ],
    ids=["one", "two", "one place", "equal", "uncorrelated", "a line with a twin"],
)
def test_degenerate_surveys(xy, rigidity, reason, tmp_path):
    result = mapped(write_points(tmp_path / "p.csv", xy, rigidity), tmp_path, resolution=10, no_report=False)
    values = maps_of(result)["rigidity"]
    assert (
        "report.html" in result.files
        and "map.pdf" in result.files
        and result.record["envelope"]["boreholes"] == len(xy)
    )
    assert (np.nanmax(values) - np.nanmin(values) < 1e-3) == bool(reason)
    assert not reason or any("flat" in warning and reason in warning for warning in result.warnings)


def test_a_stray_borehole_is_named_before_any_grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    given = wells_file(changed(*((row, 2, "5870752") for row in range(3))))
    with pytest.raises(smzgeo.InputError, match="row 2, borehole 103: lies 500 km from the rest"):
        smzgeo.microzonate(**given, osr=8, out="out")
    assert not (tmp_path / "out").exists()
    result = mapped(given["boreholes"], tmp_path, crs=GK, skip_invalid=True)
    assert result.record["grid"]["height"] < 10 and "103" in result.record["skipped"][0]


def test_many_points(tmp_path):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 5000, (3000, 2))
    lg = 2.8 + 0.2 * np.sin(xy[:, 0] / 400) * np.cos(xy[:, 1] / 500)
    result = mapped(
        write_points(tmp_path / "p.csv", xy, 10 ** (lg + rng.normal(0, 0.03, 3000))),
        tmp_path,
        resolution=20,
        maps="rigidity",
    )
    assert result.record["models"]["rigidity"]["solver"] == "patches"
    assert np.std(np.log10(sample(result.files["rigidity.tif"], xy + CORNER)) - lg) < 0.01


def test_amplification_maps_use_each_boreholes_own_pga(tmp_path):
    record = write_record(tmp_path / "r.txt")
    result = mapped(KHABAROVSK, tmp_path, crs=GK, osr=9, motion=[record], resolution=2, exact=True)
    smzgeo.site_response(KHABAROVSK, motion=record, scale_pga=0.2, out=tmp_path / "response", plots=0)
    band = [
        r
        for r in rows_of(tmp_path / "response" / "spectra.csv")
        if r["id"] == "217" and 0.4 <= float(r["period"]) <= 0.8
    ]
    areas = [np.trapezoid(column(band, name), column(band, "period")) for name in ("sa_surface", "sa_input")]
    index = result.table["id"].index("217")
    assert result.table["amp_0.4-0.8"][index] == pytest.approx(areas[0] / areas[1], rel=0.01)
    place = [[result.table["x"][index], result.table["y"][index]]]
    assert sample(result.files["amp_0.4-0.8.tif"], place) == pytest.approx(areas[0] / areas[1], rel=0.05)
    assert {"amp_0.1-0.5.tif", "amp_0.7-1.1.tif"} < set(result.files)


def test_amplification_follows_each_cells_hazard(tmp_path):
    """Even in a zone where nothing was drilled."""
    zones = write_raster(tmp_path / "h.tif", [[7, 9, 0]], (23_503_500, 5_370_000, 23_504_400, 5_372_000), GK)
    options = {
        "crs": GK,
        "motion": [write_record(tmp_path / "r.txt")],
        "extent": (23_503_500, 5_370_700, 23_504_400, 5_370_900),
    }
    weak, strong, mixed = (
        maps_of(mapped(KHABAROVSK, tmp_path, osr=osr, **options))["amp_0.1-0.5"] for osr in (7, 9, zones)
    )
    assert np.abs(strong / weak - 1).mean() > 0.05
    np.testing.assert_allclose(mixed, np.hstack([weak[:, :6], strong[:, 6:12], np.nan * weak[:, 12:]]), rtol=1e-4)


def test_classes_can_be_declared(tmp_path):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 1200, (90, 2))
    codes = write_raster(tmp_path / "c.tif", [np.arange(12)], (*CORNER, *(CORNER + 1200)), "EPSG:32648")
    path = write_points(tmp_path / "p.csv", xy, 10 ** (2.5 + 0.3 * (xy[:, 0] // 100 % 2) + rng.normal(0, 0.01, 90)))
    result = mapped(path, tmp_path, covariate_classes=[codes], resolution=20)
    assert result.record["models"]["rigidity"]["covariates"][0]["form"] == "classes"
    assert np.log10(sample(result.files["rigidity.tif"], CORNER + [[90, 600], [110, 600]])) == pytest.approx(
        [2.5, 2.8], abs=0.02
    )


def test_the_verdict_counts_erratic_groundwater(tmp_path):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 1000, (60, 2))
    path = write_points(tmp_path / "p.csv", xy, 500 + xy[:, 0] / 10, water_depth=rng.choice([0.5, 30], 60))
    verdicts = [
        mapped(path, tmp_path, groundwater=wet, no_report=False).files["report.html"].read_text("utf-8")
        for wet in (False, True)
    ]
    assert 'class="trust good"' in verdicts[0] and 'class="trust poor"' in verdicts[1]


def test_logs_and_ready_values_in_one_table(tmp_path):
    logs = [[f"log{n}", 10 * n, 7 * (n % 3), 35, 200 + 20 * n, ""] for n in range(8)]
    ready = [[f"far{n}", 900 + 10 * n, 0, "", "", 200] for n in range(3)]
    path = write_rows(tmp_path / "w.csv", [["id", "x", "y", "h", "vs", "rigidity"], *logs, *ready])
    result = mapped(path, tmp_path, crs="local", method="direct", resolution=10)
    assert result.table["rigidity"][-1] == 200 and "no_log" in result.table["flags"][-1]
    assert np.isnan(sample(result.files["intensity.tif"], [[30, 5], [910, 0]])).tolist() == [False, True]


def test_spectrum(town, tmp_path):
    place = (453_905, 5_792_505)
    at = {name: sample(town.files[f"{name}.tif"], [place])[0] for name in ("pga", "sa_short", "sa_1s", "pga_sp14")}
    assert cli("spectrum", town.out, "--at", *place, "--out", tmp_path / "s.csv").returncode == 0
    rows = {float(row["period"]): row for row in rows_of(tmp_path / "s.csv")}
    assert column([rows[t] for t in (0, 0.3, 2)], "sa") == pytest.approx([at["pga"], at["sa_short"], at["sa_1s"] / 2])
    assert float(rows[0.8]["sa_sp14"]) == pytest.approx(2.5 * at["pga_sp14"])
    ss = 0.25 * 2**0.19062
    assert float(rows[0.3]["sa_nehrp"]) == pytest.approx(ss * np.interp(ss, [0.25, 0.5], [2.5, 1.7]), rel=1e-3)
    degrees = pyproj.Transformer.from_crs(32648, 4326, always_xy=True).transform(*place)
    plotted = smzgeo.spectrum(town.out, degrees, at_crs=4326, out=tmp_path / "s.png")
    assert plotted.table["sa"][0] == pytest.approx(at["pga"]) and plotted.out.read_bytes()[1:4] == b"PNG"
    outside = cli("spectrum", town.out, "--at", 0, 0)
    assert outside.returncode == 2 and "no value there" in outside.stderr


@needs_shared
@pytest.mark.parametrize(("covariates", "target"), [((), 0.686), (("proxy-vs30.tif", "elevation.tif"), 0.66)])
def test_san_francisco_held_out(covariates, target, tmp_path):
    """The maps themselves, read at each fold's sites. Without covariates the target is the best peer's."""
    sites = rows_of(SHARED / "sf-bay" / "vs30-folds.csv")
    xy = np.transpose(
        pyproj.Transformer.from_crs(4326, 32610, always_xy=True).transform(column(sites, "lon"), column(sites, "lat"))
    )
    options = {"crs": None, "resolution": 400, "extent": (*(xy.min(axis=0) - 500), *(xy.max(axis=0) + 500))}
    options.update(maps="rigidity,rigidity_lg_std", covariate=[SHARED / "sf-bay" / name for name in covariates])
    predicted = np.zeros((2, len(sites)))
    for fold in range(10):
        held = column(sites, "fold") == fold
        # Given as rigidity, so that its standard deviation is mapped too.
        known = [list(row.values())[:4] for row, out in zip(sites, held) if not out]
        result = mapped(write_rows(tmp_path / "k.csv", [["id", "lon", "lat", "rigidity"], *known]), tmp_path, **options)
        predicted[:, held] = [sample(result.files[f"{name}.tif"], xy[held]) for name in ("rigidity", "rigidity_lg_std")]
    error = np.log(predicted[0] / column(sites, "vs30"))
    assert np.sqrt(np.mean(error**2)) <= target
    assert 0.87 <= np.mean(np.abs(error) <= 1.645 * np.log(10) * predicted[1]) <= 0.93
    assert any("helped" in warning for warning in result.warnings) == bool(covariates)
