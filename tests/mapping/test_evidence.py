"""Geology, indirect evidence, f0, the depth to rock, outliers and suggestions, through the whole command."""

import json
from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from helpers import (
    KHABAROVSK,
    SHARED,
    column,
    needs_shared,
    read_map,
    rows_of,
    sample,
    write_points,
    write_raster,
    write_rows,
)

import smzgeo
from smzgeo.feedback import Feedback
from smzgeo.interpolate.validation import Z90
from smzgeo.mapping.evidence.unit_names import class_names, unit_field

CASES = Path(__file__).with_name("cases")
CORNER = np.array([450_000, 5_790_000])
SQUARE = (*CORNER, *(CORNER + 2000))
XY = np.random.default_rng(0).uniform(0, 2000, (40, 2))


@pytest.fixture
def mapped(tmp_path):
    def run(boreholes, **options):
        given = {"crs": 32648, "osr": 8, "no_report": True, "quiet": True, "resolution": 50, **options}
        out = tmp_path / f"out{len(list(tmp_path.glob('out*')))}"
        return smzgeo.microzonate(boreholes, out=out, **given)

    return run


def at(result, name, xy):
    return sample(result.files[f"{name}.tif"], CORNER + xy)


def said(result, words):
    return any(words in warning for warning in result.warnings)


def points(path, xy, **columns):
    rows = zip((CORNER + xy).tolist(), *columns.values())
    return write_rows(path, [["id", "easting", "northing", *columns], *([n, *p, *v] for n, (p, *v) in enumerate(rows))])


def logs(path, depths, rock, extra=()):
    """Soil of 200 m/s at the first places of XY, on rock or not; then any further rows."""
    rows = [["id", "easting", "northing", "thickness", "vs", "density", "f0"]]
    for number, (place, depth, on_rock) in enumerate(zip(CORNER + XY, depths, rock)):
        rows.append([f"b{number}", *place, depth, 200, 1.8, ""])
        if on_rock:
            rows.append([f"b{number}", *place, "inf", 1000, 2.5, ""])
    return write_rows(path, [*rows, *extra])


def polygons(path, **fields):
    """Four strips from west to east; the second is a lens drawn over the first."""
    strips = [shapely.box(*(CORNER + [w, 0]), *(CORNER + [e, 2000])) for w, e in ((0, 1500), (500, 700))]
    strips += [shapely.box(*(CORNER + [w, 0]), *(CORNER + [e, 2000])) for w, e in ((1500, 1800), (1800, 2000))]
    gpd.GeoDataFrame(fields, geometry=strips, crs=32648).to_crs(4326).to_file(path)
    return path


def wavy(xy):
    return 0.25 * np.sin(xy[:, 0] / 130) * np.cos(xy[:, 1] / 170)


@pytest.mark.parametrize("option", ["covariate", "covariate_classes"])
def test_a_unit_with_two_boreholes_counts(option, mapped):
    case = CASES / "rare-geology-class"
    result = mapped(case / "sites.csv", crs=32633, maps="rigidity", **{option: case / "units.tif"})
    assert sample(result.files["rigidity.tif"], [[500_850, 5_001_850]]) == pytest.approx(170, rel=0.1)
    assert {unit["name"]: unit["boreholes"] for unit in result.record["units"]}["3"] == 2
    assert not result.record["outliers"] and "helped" in result.summary and not said(result, "helped")


def test_polygons_keep_their_edge_and_their_names(mapped):
    geology = CASES / "geology-polygons" / "units.geojson"
    result = mapped(CASES / "rare-geology-class" / "sites.csv", crs=32633, maps="vs30", covariate=geology)
    sand, till = sample(result.files["vs30.tif"], [[501_975, 5_001_025], [502_025, 5_001_025]])
    assert till > 1.7 * sand and {"sand", "till"} < {unit["name"] for unit in result.record["units"]}
    assert said(result, "does not cover")


def test_water_an_undrilled_unit_and_a_lens(mapped, tmp_path):
    xy = XY * [0.75, 1]
    peat = (xy[:, 0] > 500) & (xy[:, 0] < 700)
    wells = write_points(tmp_path / "p.csv", xy, np.where(peat, 200, 600) * np.exp(wavy(xy) / 5))
    layer = polygons(
        tmp_path / "g.gpkg", код=[1, 2, 3, 4], порода=["песок", "торф", "гранит", "р. Ангара"], note=list("abcd")
    )
    with pytest.raises(smzgeo.InputError, match="which field.*код, порода, note"):
        mapped(wells, covariate_classes=layer)
    result = mapped(wells, covariate_classes=layer, covariate_field="Порода", extent=SQUARE, no_report=False, suggest=3)
    across = [[x, 1000] for x in (300, 600, 1600, 1900)]
    sand, lens, granite, water = at(result, "rigidity", across)
    assert (sand, lens) == pytest.approx((600, 200), rel=0.08) and 200 < granite < 600 and np.isnan(water)
    spread = at(result, "rigidity_lg_std", across)
    assert spread[2] > 5 * spread[0] and said(result, "no borehole stands in 1 unit: гранит")
    units = {unit["name"]: unit for unit in result.record["units"]}
    assert {name: unit["area"] / 2000 for name, unit in units.items()} == {
        "песок": 1300,
        "гранит": 300,
        "торф": 200,
        "р. Ангара": 200,
    }
    assert units["торф"]["boreholes"] == peat.sum() and units["р. Ангара"]["is_water"]
    assert gpd.read_file(result.files["zones.gpkg"]).area.sum() == pytest.approx(1800 * 2000)
    doubtful = gpd.read_file(result.files["doubtful.gpkg"]).union_all()
    assert [doubtful.contains(shapely.Point(CORNER + place)) for place in across[:3]] == [False, False, True]
    suggested = gpd.read_file(result.files["suggested.gpkg"])
    assert suggested["rank"].tolist() == [1, 2, 3] and (suggested.geometry.x - CORNER[0]).between(0, 1800).all()
    assert 1500 < suggested.geometry.x[0] - CORNER[0] < 1800


def test_a_rasters_legend_names_its_units(mapped, tmp_path):
    raster = write_raster(tmp_path / "g.tif", np.array([[1, 2, 2, 0]], np.uint8), SQUARE, "EPSG:32648")
    names = "".join(f"<Category>{name}</Category>" for name in ("Water", "clay &amp; silt", "sand"))
    legend = f'<PAMDataset><PAMRasterBand band="1"><CategoryNames>{names}</CategoryNames></PAMRasterBand></PAMDataset>'
    (tmp_path / "g.tif.aux.xml").write_text(legend)
    result = mapped(
        write_points(tmp_path / "p.csv", XY * [0.7, 1], 500 + XY[:, 1] / 9), covariate=raster, extent=SQUARE
    )
    assert {unit["name"] for unit in result.record["units"]} == {"Water", "clay & silt", "sand"}
    assert result.record["areas_m2"]["water"] == 500 * 2000


def test_legends_and_fields(tmp_path):
    (tmp_path / "a.qml").write_text(
        '<paletteEntry value="7" label="Торф"/><paletteEntry label="8" value="8"/>', "utf-8"
    )
    assert class_names(tmp_path / "a.tif")[0] == {7: "Торф"}
    fields = "".join(f'<FieldDefn index="{n}"><Type>{kind}</Type></FieldDefn>' for n, kind in enumerate("002"))
    (tmp_path / "b.tif.aux.xml").write_text(f'{fields}<Row index="0"><F>4</F><F>99</F><F>till</F></Row>')
    assert class_names(tmp_path / "b.tif")[0] == {4: "till"}
    assert unit_field({"fid": [1], "Shape_Area": [2.5], "code": [3]}, "", "") == "code"
    assert unit_field({"age": ["Q"], "Литология": ["песок"]}, "", "") == "Литология"
    with pytest.raises(smzgeo.InputError, match="no field “kind”.*age"):
        unit_field({"age": ["Q"]}, "kind", "g.shp")


def test_uncertain_points_do_not_narrow_the_margin(mapped):
    result = mapped(CASES / "mixed-quality-points" / "sites.csv", crs="local", maps="delta_i_std")
    assert Z90 * np.nanmedian(read_map(result.files["delta_i_std.tif"])) == pytest.approx(0.42, abs=0.06)
    assert result.record["validation"]["rigidity"]["points"] == 30


def test_short_logs_that_agree_keep_their_own_uncertainty(mapped, tmp_path):
    result = mapped(logs(tmp_path / "w.csv", [10] * 9, [False] * 9), maps="rigidity_lg_std")
    assert np.nanmin(read_map(result.files["rigidity_lg_std.tif"])) == pytest.approx(0.22 / np.log(10), rel=0.02)


def test_indirect_evidence_counts_as_far_as_it_helps(mapped, tmp_path):
    rng = np.random.default_rng(1)
    dense, unseen = rng.uniform(0, 2000, (500, 2)), rng.integers(0, 40, (200, 2)) * 50 + 25
    wells = write_points(tmp_path / "p.csv", XY, 500 * 10 ** (wavy(XY) + rng.normal(0, 0.02, 40)))
    useful = points(tmp_path / "cpt.csv", dense, vs30=150 * 10 ** (wavy(dense) / 2))
    shuffled = points(tmp_path / "noise.csv", dense, vs30=rng.uniform(150, 400, 500))
    unrelated = points(tmp_path / "other.csv", dense, f0=2 + np.sin(dense[:, 1] / 300))
    far = points(tmp_path / "far.csv", dense + 80_000, vs30=150 + dense[:, 0] / 10)
    given = {"extent": SQUARE, "maps": "rigidity,rigidity_lg_std"}
    alone, useless, helped = (
        mapped(wells, indirect=each, **given) for each in ([], [shuffled, unrelated, far], [useful])
    )
    for name in ("rigidity.tif", "rigidity_lg_std.tif"):
        assert np.array_equal(read_map(alone.files[name]), read_map(useless.files[name]))
    assert said(useless, "noise.csv (indirect Vs30) did not help") and said(useless, "far.csv lies outside the map")
    before, after = (np.std(np.log10(at(each, "rigidity", unseen)) - wavy(unseen)) for each in (alone, helped))
    (row,) = helped.record["evidence"]
    assert (
        after < 0.4 * before and row["used"] and row["points"] == 500 and row["error_after"] < row["error_before"] / 2
    )
    assert [each["role"] for each in helped.record["inputs"]] == ["boreholes", "indirect"]


@pytest.mark.parametrize("kind", ["own f0", "stations", "soundings in the table"])
def test_evidence_right_at_the_boreholes_does_not_flatter_the_score(kind, mapped, tmp_path):
    rng = np.random.default_rng(1)
    xy = np.vstack([XY, rng.uniform(0, 2000, (460, 2))])
    lg_rigidity = 2.7 + wavy(xy * 0.6) / 2 + rng.normal(0, 0.07, len(xy))  # what only a point itself can tell
    rigidity, given = 10**lg_rigidity, {}
    wells = points(tmp_path / "p.csv", XY, rigidity=rigidity[:40])
    if kind == "own f0":
        wells = points(tmp_path / "p.csv", XY, rigidity=rigidity[:40], f0=rigidity[:40] / 200)
    elif kind == "stations":
        given["indirect"] = points(tmp_path / "hv.csv", xy[:200], f0=rigidity[:200] / 200)
    else:
        both = np.append(rigidity[:40], 0.8 * rigidity[:200])
        wells = points(tmp_path / "p.csv", np.vstack([XY, xy[:200]]), rigidity=both, uncertainty=[0] * 40 + [0.3] * 200)
    result = mapped(wells, extent=SQUARE, maps="rigidity", **given)
    errors = np.log10(at(result, "rigidity", xy[200:])) - lg_rigidity[200:]
    assert result.record["validation"]["rigidity"]["rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)), rel=0.25)


def test_a_set_that_the_main_map_leaves_out_changes_no_other(mapped, tmp_path):
    dense = np.random.default_rng(2).uniform(0, 2000, (300, 2))
    wells = points(tmp_path / "p.csv", XY, rigidity=500 + XY[:, 0] / 4, vs30=300 * 10 ** wavy(XY))
    soundings = points(tmp_path / "cpt.csv", dense, vs30=250 * 10 ** wavy(dense))
    alone, beside = (mapped(wells, maps="vs30", extent=SQUARE, indirect=each) for each in ([], [soundings]))
    assert said(beside, "did not help, and was left out")
    assert np.array_equal(read_map(alone.files["vs30.tif"]), read_map(beside.files["vs30.tif"]))


@pytest.mark.parametrize("option", [{"interpolator": "idw"}, {"exact": True}])
def test_measured_f0_outranks_computed_under_every_interpolator(option, mapped, tmp_path):
    measured = 0.3 + XY[:12, 0] / 20_000
    stations = [[f"s{number}", *(CORNER + XY[number]), "", "", "", f0] for number, f0 in enumerate(measured)]
    result = mapped(logs(tmp_path / "logs.csv", [30] * 6, [False] * 6, stations), maps="f0", **option)
    assert at(result, "f0", XY[:12]) == pytest.approx(measured, rel=0.1)
    assert said(result, "kriging was used") == ("interpolator" in option)


def test_whole_metres_of_a_flat_town_are_not_taken_for_units(mapped, tmp_path):
    """The boreholes see six levels of the terrain; the hill between them shows that it is a quantity."""
    x, y = np.meshgrid(np.arange(25, 2000, 50), np.arange(1975, 0, -50))
    terrain = x // 350 + np.maximum(0, 300 - np.hypot(x - 1000, y - 1000)) // 10
    raster = write_raster(tmp_path / "dem.tif", terrain, SQUARE, "EPSG:32648")
    xy = XY[np.hypot(*(XY - 1000).T) > 350]
    wells = write_points(tmp_path / "p.csv", xy, 400 * 1.2 ** (xy[:, 0] // 350) * (1 + wavy(xy * 9) / 5))
    result = mapped(wells, covariate=raster, maps="rigidity")
    assert not result.record["units"] and result.record["evidence"][0]["used"]


def test_indirect_evidence_has_its_own_crs_or_is_refused(mapped, tmp_path):
    def layer(name, crs, **fields):
        frame = gpd.GeoDataFrame(fields, geometry=gpd.points_from_xy(*(CORNER + XY).T), crs=32648)
        frame.to_crs(crs).to_file(tmp_path / name)
        return tmp_path / name

    wells = write_points(tmp_path / "p.csv", XY, 300 + XY[:, 0] / 4)
    result = mapped(wells, indirect=layer("hv.gpkg", 4326, f0=1 + XY[:, 0] / 500), maps="f0")
    assert at(result, "f0", XY) == pytest.approx(1 + XY[:, 0] / 500, rel=0.1)
    with pytest.raises(smzgeo.InputError, match="indirect= p.csv.*no CRS"):
        mapped(layer("wells.gpkg", 32648, vs30=300 + XY[:, 0]), crs=None, indirect=wells)
    with pytest.raises(smzgeo.InputError, match="indirect= works with kriging"):
        mapped(wells, indirect=wells, interpolator="idw")


def test_a_survey_of_f0_alone_makes_that_map_and_needs_no_hazard(mapped, tmp_path):
    table = points(tmp_path / "hv.csv", XY, f0=1 + XY[:, 0] / 500)
    result = mapped(table, osr=None, no_report=False)
    assert [name for name in result.files if name.endswith(".tif")] == ["f0.tif"] and "report.html" in result.files
    assert at(result, "f0", XY) == pytest.approx(1 + XY[:, 0] / 500, rel=0.1) and not said(result, "could not be made")
    with pytest.raises(smzgeo.InputError, match="needs Vs or rigidity"):
        mapped(table, maps="intensity")
    with pytest.raises(smzgeo.InputError, match="No hazard"):
        mapped(write_points(tmp_path / "p.csv", XY, 300 + XY[:, 0]), osr=None)


def test_measured_increments_alone_make_the_maps_of_intensity(mapped, tmp_path):
    table = points(tmp_path / "stations.csv", XY, delta_i_measured=XY[:, 0] / 2000)
    result = mapped(table, method="measured", no_report=False, suggest=2)
    maps = {name[:-4] for name in result.files if name.endswith(".tif")}
    assert maps == {"intensity", "delta_i", "delta_i_std", "p_higher_class", "pga_sp14", "pga_adopted"}
    assert at(result, "intensity", XY) == pytest.approx(8 + XY[:, 0] / 2000, abs=0.03)
    assert not said(result, "could not be made") and "NaN" not in result.files["run.json"].read_text("utf-8")
    with pytest.raises(smzgeo.InputError, match="give method=.measured"):
        mapped(table)


def test_stations_in_a_file_of_their_own_are_compared_or_mapped(mapped, tmp_path):
    wells = write_points(tmp_path / "p.csv", XY, 300 + XY[:, 0] / 4)
    stations = points(tmp_path / "stations.csv", XY[:8] + 3, delta_i_measured=XY[:8, 1] / 2000)
    compared = mapped(wells, indirect=stations, maps="intensity").table["delta_i_measured"]
    assert compared[:8] == pytest.approx(XY[:8, 1] / 2000) and np.isnan(compared[8:]).sum() > 28
    result = mapped(wells, indirect=stations, method="measured", maps="delta_i,fa")
    assert at(result, "delta_i", XY[:8]) == pytest.approx(XY[:8, 1] / 2000, abs=0.05)
    assert (
        len(result.table["id"]) == 48 and np.isfinite(at(result, "fa", XY[:8])).all() and not result.record["evidence"]
    )


def test_dense_stations_do_not_shrink_the_map_around_sparse_boreholes(mapped, tmp_path):
    xy = np.vstack([XY[:6], np.random.default_rng(2).uniform(0, 2000, (200, 2))])
    table = points(tmp_path / "w.csv", xy, vs30=[*range(200, 260, 10), *[""] * 200], f0=[*[""] * 6, *[2] * 200])
    assert np.isfinite(at(mapped(table, maps="intensity"), "intensity", xy)).mean() > 0.9


def test_f0_over_assumed_rock_is_called_an_upper_bound(mapped):
    result = mapped(CASES / "f0-from-assumed-rock" / "logs.csv", crs="local")
    assert all("f0_upper_bound" in flags for flags in result.table["flags"]) and said(
        result, "f0.tif: f0 is an upper bound"
    )
    with rasterio.open(result.files["f0.tif"]) as raster:
        assert "upper bound" in raster.descriptions[0] and "upper bound" in raster.tags()["NOTE"]
    assert "rock_depth.tif" not in result.files


@pytest.mark.parametrize("stations", [2, 20])
def test_measured_f0_outranks_computed_and_tells_the_depth(stations, mapped, tmp_path):
    places = XY[-stations:]
    measured = [[f"s{n}", *place, "", "", "", 0.25 + n / 1000] for n, place in enumerate(CORNER + places)]
    result = mapped(logs(tmp_path / "w.csv", range(20, 40), [False] * 20, measured))
    assert np.nanmin(result.table["f0"]) > 1.2 and at(result, "f0", places) == pytest.approx(0.26, rel=0.1)
    assert at(result, "rock_depth", places) == pytest.approx(200 / (4 * 0.26), rel=0.2)


def test_a_log_that_stops_in_soil_bounds_the_rock_from_below(mapped, tmp_path):
    on_rock = np.arange(30) % 3 > 0
    depths = np.where(on_rock, 20 + XY[:30, 0] / 200, 11)
    shallow = mapped(logs(tmp_path / "a.csv", depths, on_rock), maps="rock_depth", resolution=10)
    assert at(shallow, "rock_depth", XY[:30]) == pytest.approx(20 + XY[:30, 0] / 200, abs=1.5)
    depths[0] = 60
    deep = mapped(logs(tmp_path / "b.csv", depths, on_rock), maps="rock_depth", resolution=10)
    assert at(deep, "rock_depth", XY[:1]) > 59.999 and said(deep, "only a lower bound: 10")
    assert np.array_equal(np.isfinite(deep.table["rock_depth"]), on_rock)


def test_a_borehole_typed_in_feet_is_named_and_kept(mapped, tmp_path):
    rows = rows_of(KHABAROVSK)
    slipped = [{**row, "vs": float(row["vs"]) * 3.28} if row["id"] == "201" else row for row in rows]
    table = write_rows(tmp_path / "w.csv", [list(rows[0]), *(row.values() for row in slipped)])
    result = mapped(table, crs=28423, resolution=5, maps="rigidity")
    assert [name for name, flags in zip(result.table["id"], result.table["flags"]) if "outlier" in flags] == ["201"]
    assert said(result, "201 (3201 against") and result.record["models"]["rigidity"]["points"] == 14
    assert not mapped(KHABAROVSK, crs=28423, resolution=5, maps="rigidity").record["outliers"]


def test_ground_among_boreholes_that_agree_is_not_doubtful(mapped):
    result = mapped(KHABAROVSK, crs=28423, resolution=8, no_report=False, max_distance=120)
    doubtful = gpd.read_file(result.files["doubtful.gpkg"]).union_all()
    wells = shapely.MultiPoint(np.column_stack([result.table["x"], result.table["y"]]))
    assert doubtful.area > 0 and not doubtful.intersects(wells.convex_hull)


def test_suggestions_go_where_the_class_is_in_doubt(mapped, tmp_path):
    rng = np.random.default_rng(0)
    increment = np.where(XY[:, 0] > 1000, 0.5, 0.0) + wavy(XY) / 4 + rng.normal(0, 0.01, 40)
    wells = write_points(tmp_path / "p.csv", XY, 655 / 10 ** (increment / 1.67))
    suggested = mapped(wells, suggest=6, extent=SQUARE, maps="fa").record["suggested"]
    xy = np.array([[each["x"], each["y"]] for each in suggested]) - CORNER
    assert len(np.unique(xy, axis=0)) == 6 and (xy[:, 0] > 900).all() and ((xy > 0) & (xy < 2000)).all()
    assert suggested[0]["gain_m2"] > suggested[-1]["gain_m2"] > 0 and json.dumps(suggested, allow_nan=False)


def test_progress_only_rises_and_in_small_steps(mapped, tmp_path, monkeypatch):
    seen, advance = [], Feedback.advance

    def watched(feedback, fraction):
        start, end = feedback._span
        seen.append(start + (end - start) * fraction)
        advance(feedback, fraction)

    monkeypatch.setattr(Feedback, "advance", watched)
    mapped(write_points(tmp_path / "p.csv", XY, 300 + XY[:, 0]), resolution=4)
    assert np.diff(seen).min() > -1e-9 and np.diff(seen).max() < 0.11 and seen[-1] == pytest.approx(1)


@needs_shared
def test_christchurch_scores_itself_as_its_folds_do(mapped):
    """The folds' own figure, 0.26, comes from benchmarks/christchurch.py."""
    data = SHARED / "christchurch"
    result = mapped(data / "measured.csv", crs=2193, resolution=250, covariate=data / "geology.gpkg", maps="vs30")
    assert result.record["validation"]["vs30"]["rmse"] * np.log(10) == pytest.approx(0.26, rel=0.1)
    assert column(rows_of(result.files["boreholes.csv"]), "vs30").size == 97 and said(result, "water is left out")
