import geopandas as gpd
import numpy as np
import openpyxl
import pytest
from cases.builders import GK, HEADER, layers, rows, wells, workbook, zones
from cases.forms import broken
from helpers import KHABAROVSK, MISPRINTED, ROOT, SHARED, cli, column, needs_shared, rows_of, write_points, write_rows
from published import KHABAROVSK_WELLS

import smzgeo

COLUMNS = (
    "id, x, y, depth, vs30, rigidity, design_depth, design_rigidity, base_rigidity, osr_intensity, ss, s1, fa, fv, "
    "ka, kv, f0, f_peak, b, delta_i_rigidity, delta_i_impedance, delta_i_direct, delta_i, intensity, pga, sa_short, "
    "sa_1s, pga_sp14, flags"
)


def at(rigidity, folder, **options):
    table = smzgeo.points(write_points(folder / "p.csv", [[0, 0]], [rigidity]), crs=32648, **options).table
    return {name: values[0] for name, values in table.items()}


def test_khabarovsk_from_the_command_line(tmp_path):
    abc = ("--osr-a", 6, "--osr-b", 6, "--osr-c", 7, "--return-period", 1000)
    assert cli("points", KHABAROVSK, "--crs", GK, *abc, "--out", tmp_path / "t.csv").returncode == 0
    ours, expected = rows_of(tmp_path / "t.csv"), KHABAROVSK_WELLS
    assert list(ours[0]) == [
        *COLUMNS.split(", "),
        "coordinates",
        "uncertainty",
        "rock_depth",
        "intensity_class",
        "site_class",
        "pga_adopted",
    ]
    assert ours[0]["coordinates"] == "made up"
    for name in ("vs30", "rigidity", "design_rigidity"):
        assert column(ours, name) == pytest.approx(column(expected, name), abs=0.051)
    for name in ("fa", "fv", "delta_i_rigidity", "delta_i_impedance"):
        assert column(ours, name) == pytest.approx(column(expected, name), abs=0.00051)
    assert column(ours, "osr_intensity") == pytest.approx(6.19, abs=0.005)


def test_the_papers_b_gives_its_envelope():
    expected = {row["id"]: row for row in KHABAROVSK_WELLS}
    frame = layers()[~layers().id.isin(MISPRINTED)][HEADER].assign(b=lambda t: [expected[n]["paper_b"] for n in t.id])
    result = smzgeo.points(frame, crs=GK, osr=6.2, method="direct")
    assert result.table["delta_i"] == pytest.approx(
        [float(expected[n]["paper_delta_i"]) for n in result.table["id"]], abs=0.05
    )
    envelope = result.record["envelope"]
    assert (round(envelope["intensity_max"], 1), envelope["governing_borehole"]) == (6.2, "217")


@needs_shared
@pytest.mark.parametrize(
    "columns", [["id=VelName"], ["id=VelName", "bottom=Depth"], ["id=VelName", "thickness=Thk", "lon=Lon", "lat=Lat"]]
)
def test_san_francisco_tidy_and_as_published(columns):
    tidy = smzgeo.points(SHARED / "sf-bay" / "layers.csv", osr=8).table
    folds = rows_of(SHARED / "sf-bay" / "vs30-folds.csv")
    deep = [tidy["id"].index(row["id"]) for row in folds]
    assert tidy["vs30"][deep] == pytest.approx(column(folds, "vs30"), abs=0.0051)
    assert sorted(deep) == [index for index, flags in enumerate(tidy["flags"]) if "short_log" not in flags]
    published = smzgeo.points(SHARED / "sf-bay" / "as-published.csv", osr=8, column=columns).table
    assert published["id"] == tidy["name"] and published["rigidity"] == pytest.approx(tidy["rigidity"], rel=1e-4)
    assert published["vs30"][deep] == pytest.approx(published["Vs30_input"][deep], rel=0.007)


def test_the_two_routes_to_acceleration(tmp_path):
    row = at(655, tmp_path, osr="VIII")
    assert (row["ss"], row["s1"], row["intensity"], row["pga_sp14"]) == pytest.approx((0.25, 0.1, 8, 0.2))
    assert round(row["pga"], 2) == 0.14


def test_the_methods_options(tmp_path):
    plain = at(150, tmp_path, pga=0.4)
    assert plain["ka"] == pytest.approx(0.36) and at(150, tmp_path, pga=0.4, linear=True)["ka"] == 1
    assert {"ground_failure", "increment_out_of_range"} < set(plain["flags"].split(";"))
    assert "rigidity_out_of_range" in at(149, tmp_path, osr=7)["flags"]
    raised = at(150, tmp_path, pga=0.4, importance=1.5, two_thirds=True)
    assert [raised[k] / plain[k] for k in ("intensity", "fa", "ss", "pga", "pga_sp14")] == pytest.approx(
        [1, 1, 1.5, 1, 1.5]
    )
    assert at(655, tmp_path, osr=8, conversion="gusev")["ss"] == pytest.approx(0.5)
    assert at(100, tmp_path, osr=7, fa_intercept=2, fa_slope=0.5, reference_rigidity=100)["fa"] == pytest.approx(10)
    assert "period_extrapolated" in at(655, tmp_path, osr_a=7, osr_c=8, return_period=10_000)["flags"]
    grid = [[name, r, s, k] for name in ("ka", "kv") for r, k in ((100, 0.5), (10_000, 0.9)) for s in (0.1, 1)]
    table = write_rows(tmp_path / "k.csv", [["coefficient", "rigidity", "acceleration", "k"], *grid])
    assert at(1000, tmp_path, osr=8, k_table=table)["kv"] == pytest.approx(0.7)
    workbook(str(tmp_path / "k.xlsx"), {"K": [["coefficient", "rigidity", "acceleration", "k"], *grid]})
    assert at(1000, tmp_path, osr=8, k_table=tmp_path / "k.xlsx")["ka"] == pytest.approx(0.7)


def test_depths_and_groundwater(tmp_path):
    body = [
        ["deep", 0, 0, 10, 200, 2, 5],
        ["deep", 0, 0, 25, 500, 2, ""],
        ["soil", 9, 0, 6, 100, 2, ""],
        ["rock", 19, 0, 6, 900, 2.5, 0],
    ]
    path = write_rows(tmp_path / "w.csv", [["id", "x", "y", "h", "vs", "density", "water_depth"], *body])
    result = smzgeo.points(path, crs="local", osr=7, depth=10, groundwater=True)
    table = result.table
    assert (table["rigidity"][0], table["vs30"][0]) == pytest.approx((400, 1000 / 3))
    assert table["delta_i"] - smzgeo.delta_i_rigidity(table["rigidity"]) == pytest.approx([1 / np.e, 0, 1])
    assert table["flags"] == [
        "rock_assumed;f0_upper_bound",
        "short_log;too_shallow;rock_assumed;f0_upper_bound;no_water_depth",
        "short_log;no_resonance",
    ]
    assert result.record["envelope"]["governing_borehole"] == "deep"


def test_data_frames():
    from_files = smzgeo.points(KHABAROVSK, crs=GK, osr=8).table
    from_frames = smzgeo.points(
        wells().set_index("id"), layers=layers()[["id", "top", "bottom", "vs", "density"]], osr=zones([8, 8])
    ).table
    assert from_frames["id"] == from_files["id"] and from_frames["pga"] == pytest.approx(from_files["pga"])


def test_a_hostile_id_stays_text_in_every_table(tmp_path):
    path = write_rows(tmp_path / "w.csv", [HEADER, *(["=1+1", *row[1:]] for row in rows()[:3])])
    for suffix in ("csv", "xlsx", "gpkg"):
        smzgeo.points(path, crs=GK, osr=8, out=tmp_path / f"t.{suffix}")
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert rows_of(tmp_path / "t.csv")[0]["id"] == "'=1+1" and gpd.read_file(tmp_path / "t.gpkg").id[0] == "=1+1"
    with pytest.raises(smzgeo.InputError, match="overwrite=True"):
        smzgeo.points(path, crs=GK, osr=8, out=tmp_path / "t.csv")
    with pytest.raises(smzgeo.InputError, match="is an input"):
        smzgeo.points(path, crs=GK, osr=8, out=path, overwrite=True)


def test_check_shows_the_reading_and_every_problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sound, faulty = cli("check", KHABAROVSK, "--crs", GK), cli("check", broken()["boreholes"])
    assert (sound.returncode, faulty.returncode) == (0, 2)
    for words in ("utf-8", "“vs” [m/s]", GK, "x is east", "48.4704° N, 135.0507° E", "No problems"):
        assert words in sound.stdout
    assert "Problems: 6" in faulty.stdout and "has no CRS" in faulty.stdout and "row 22, borehole 209" in faulty.stdout


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_template_filled_in(lang, tmp_path):
    book = openpyxl.load_workbook(smzgeo.template(tmp_path / "blank.xlsx", lang=lang).out)
    shipped = openpyxl.load_workbook(ROOT / "sample_layers" / "templates" / f"boreholes-{lang}.xlsx")
    assert [list(sheet.values) for sheet in shipped] == [list(sheet.values) for sheet in book]
    book.worksheets[0].append(["007", 5370752, 23503608, 3])
    book.worksheets[1].append(["007", 0, 10, "2"])
    book.worksheets[1].append(["007", 10, None, None, 800, 2.5])
    book.worksheets[2].append(["2", None, 1.91, 24, None, "clay"])
    book.save(tmp_path / "filled.xlsx")
    table = smzgeo.points(tmp_path / "filled.xlsx", crs=GK, osr=8).table
    assert (table["id"], table["x"][0], table["flags"]) == (["007"], 23503608, ["vs_from_modulus"])
    assert table["design_rigidity"] == pytest.approx(1.91 * 310.9, abs=0.1)


def test_a_misspelt_keyword():
    with pytest.raises(smzgeo.InputError, match="Did you mean resolution"):
        smzgeo.microzonate(KHABAROVSK, osr=8, out="unused", resolutoin=5)


def test_each_reduction_follows_its_own_acceleration_and_soft_ground_fails_from_eight_on_rock(tmp_path):
    points = write_points(tmp_path / "p.csv", [(0, 0)], [150])
    table = smzgeo.points(points, crs=32648, ss=0.75, s1=0.2, quiet=True).table
    assert [table["ka"][0], table["kv"][0]] == pytest.approx([1.2 / 2.5, 3.2 / 3.5])
    flags = [smzgeo.points(points, crs=32648, osr=osr, quiet=True).table["flags"][0] for osr in (8.9, 9)]
    assert ["ground_failure" in each for each in flags] == [False, True]
