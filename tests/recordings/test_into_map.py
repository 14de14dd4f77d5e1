"""The synthetic survey from its files to the maps, by each way in."""

import runpy

import numpy as np
import pyogrio
import pyproj
import pytest
from helpers import ROOT, cli, column, rows_of, write_rows
from recordings.made import by_id, noise, put, sac_bytes

import smzgeo

SURVEY = ROOT / "sample_layers" / "microtremor"
TOWN = ROOT / "sample_layers" / "town"
LISTED = {row["id"]: (float(row["easting"]), float(row["northing"])) for row in rows_of(SURVEY / "stations.csv")}
QUICK = {"resolution": 200, "no_report": True, "quiet": True}


def hv(out, **options):
    return smzgeo.hv(SURVEY / "noise", out=out, plots=0, quiet=True, **options)


def moved_to(crs):
    transformer = pyproj.Transformer.from_crs(32648, crs, always_xy=True)
    return {name: transformer.transform(*xy) for name, xy in LISTED.items()}


@pytest.fixture(scope="module")
def increments(tmp_path_factory):
    options = {"reference": "ROCK", "reference_ground": "rock", "crs": 32648, "plots": 0, "quiet": True}
    return smzgeo.ratio(SURVEY / "earthquakes.csv", out=tmp_path_factory.mktemp("ratio"), **options)


def test_the_survey_finds_what_its_true_ground_gives(tmp_path, increments):
    ground = runpy.run_path(str(ROOT / "sample_layers" / "town_ground.py"))
    rows = [["id", "easting", "northing", "thickness", "vs", "density"]]
    for name, (x, y) in LISTED.items():
        layers = zip(*ground["strata"](np.array(x - 450_000), np.array(y - 5_790_000)), ground["DENSITY"])
        rows += [[name, x, y, *layer] for layer in layers if layer[0]]
    true = by_id(smzgeo.points(write_rows(tmp_path / "logs.csv", rows), crs=32648, osr=8, quiet=True))
    measured = by_id(hv(tmp_path / "hv"))
    assert np.isnan(measured.pop("ROCK")["f0"])
    for name, row in measured.items():
        assert row["f0"] == pytest.approx(true[name]["f0"], rel=0.05)
        assert by_id(increments)[name]["delta_i_measured"] == pytest.approx(true[name]["delta_i"], abs=0.35)


PLACES = {  # the table's header, its CRS, whether it has north first, and the options
    "plain": (["id", "x", "y"], 32648, False, {"crs": 32648}),
    "surveyor's": (["id", "X", "Y"], 28418, True, {"crs": 28418}),
    "swapped": (["id", "x", "y"], 32648, True, {"crs": 32648, "swap_xy": True}),
    "degrees": (["Пункт", "Широта", "Долгота"], 4326, True, {}),
}


@pytest.mark.parametrize("name", PLACES)
def test_positions_reach_the_map(tmp_path, name):
    header, crs, north_first, options = PLACES[name]
    rows = [[station, *(xy[::-1] if north_first else xy)] for station, xy in moved_to(crs).items()]
    found = hv(tmp_path / "hv", stations=write_rows(tmp_path / "places.csv", [header, *rows]), **options)
    ways = [("hv.csv", {}), ("hv.csv", options), ("stations.gpkg", {})]
    for number, (file, given) in enumerate(ways):
        mapped = smzgeo.microzonate(found.files[file], out=tmp_path / str(number), out_crs=32648, **given, **QUICK)
        assert "f0.tif" in mapped.files and len(mapped.table["id"]) == 7  # those with a clear peak
        for station, row in by_id(mapped).items():
            assert (row["x"], row["y"]) == pytest.approx(LISTED[station], abs=0.05)


def test_a_layer_of_positions_and_the_layer_written(tmp_path, increments):
    found = hv(tmp_path, stations=increments.files["stations.gpkg"])
    layer = pyogrio.read_dataframe(found.files["stations.gpkg"])
    assert layer.crs.to_epsg() == 32648 and list(layer.columns[:-1]) == list(found.table)
    assert dict(zip(layer["id"], zip(layer.geometry.x, layer.geometry.y))) == LISTED
    assert list(layer["clear"]) == found.table["clear"]


def test_sac_headers_give_positions(tmp_path):
    for name, samples in noise(seconds=120).items():
        put(tmp_path / f"a.{name}.sac", sac_bytes(samples, "A", "BH" + name, lonlat=(104.25, 52.5)))
    row = by_id(smzgeo.hv(tmp_path, out=tmp_path / "out", plots=0, quiet=True))["A"]
    assert (row["lon"], row["lat"]) == (104.25, 52.5)


def test_the_measured_method_maps_the_increments(tmp_path, increments):
    mapped = smzgeo.microzonate(increments.files["stations.csv"], method="measured", osr=8, out=tmp_path, **QUICK)
    assert mapped.table["intensity"] == pytest.approx(8 + increments.table["delta_i_measured"])
    assert {"intensity.tif", "delta_i.tif", "delta_i_std.tif"} <= set(mapped.files)
    with pytest.raises(smzgeo.InputError, match="needs a column delta_i_measured"):
        smzgeo.points(TOWN / "boreholes.csv", crs=32648, osr=8, method="measured", quiet=True)


def test_beside_logs_the_increments_are_compared_or_mapped(tmp_path, increments):
    given = {"crs": 32648, "osr": 8, "indirect": [increments.files["stations.csv"]], **QUICK}
    compared = smzgeo.microzonate(TOWN / "boreholes.csv", out=tmp_path / "a", **given).table["delta_i_measured"]
    assert set(increments.table["delta_i_measured"][1:].round(6)) <= set(compared.round(6))
    mapped = by_id(smzgeo.microzonate(TOWN / "boreholes.csv", out=tmp_path / "b", method="measured", **given))
    assert mapped["P1"]["intensity"] == pytest.approx(8 + by_id(increments)["P1"]["delta_i_measured"])


def test_one_batch_file_goes_from_the_records_to_the_map(tmp_path):
    jobs = f"""
        [[job]]
        name = "hv"
        command = "hv"
        records = ['{SURVEY / "noise"}']
        stations = '{SURVEY / "stations.csv"}'
        crs = 32648
        band = [1, 10]
        plots = 0
        out = "hv"

        [[job]]
        name = "ratio"
        command = "ratio"
        records = '{SURVEY / "noise.csv"}'
        reference = "ROCK"
        source = "noise"
        crs = 32648
        plots = 0
        out = "ratio"

        [[job]]
        name = "map"
        boreholes = "ratio/stations.csv"
        indirect = ["hv/hv.csv"]
        method = "measured"
        osr = 8
        resolution = 200
        no_report = true
        out = "map"
    """
    done = cli("batch", put(tmp_path / "jobs.toml", jobs))
    assert done.returncode == 0, done.stdout + done.stderr
    measured = column(rows_of(tmp_path / "ratio" / "stations.csv"), "delta_i_measured")
    assert column(rows_of(tmp_path / "map" / "boreholes.csv"), "intensity")[:8] == pytest.approx(8 + measured)
    assert (tmp_path / "map" / "f0.tif").exists()
