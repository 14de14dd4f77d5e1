import geopandas as gpd
import numpy as np
import pyproj
import pytest
import shapely
from cases.builders import MSK
from helpers import read_map, write_raster, write_rows

import smzgeo
from smzgeo.feedback import Feedback
from smzgeo.geo.places import Places, lattice
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.options.declared import Options
from smzgeo.sites.hazard import HazardMap, uniform_hazard

BACKEND = PythonBackend()
DEGREES = BACKEND.crs("EPSG:4326")


def hazard_at(lonlat, **options):
    with Sources(BACKEND, Feedback()) as sources:
        return HazardMap(Options(**options), sources, DEGREES).at(Places(lonlat, DEGREES, BACKEND))


@pytest.mark.parametrize(("west", "step"), [(40, 1 / 12), (179.5, 0.1), (-123, 0.05)])
def test_a_shuffled_and_rounded_grid_reads_as_its_raster(west, step, tmp_path):
    rng = np.random.default_rng(0)
    values = rng.uniform(0.1, 0.3, (9, 12)).astype("float32")
    values[:2, :3] = np.nan
    nodes = lattice(west + step * np.arange(12), 45 - step * np.arange(9))
    nodes[:, 0] = (nodes[:, 0] + 180) % 360 - 180
    body = rng.permutation(np.column_stack([nodes.round(5), values.ravel()])[np.isfinite(values.ravel())])
    bounds = np.add([west, 45, west, 45], step * np.array([-0.5, -8.5, 11.5, 0.5]))
    places = rng.uniform(bounds[:2] - step, bounds[2:] + step, (500, 2))
    from_table = hazard_at(places, pga=write_rows(tmp_path / "a.csv", [["lon", "lat", "pga"], *body.tolist()]))
    from_raster = hazard_at(places, pga=write_raster(tmp_path / "a.tif", values, bounds))
    assert 100 < np.isnan(from_raster.ss).sum() < 300
    assert from_table.ss == pytest.approx(from_raster.ss, abs=1e-4, nan_ok=True)


def test_the_nearest_settlement_is_the_nearest_on_the_ground(tmp_path):
    rng = np.random.default_rng(0)
    towns, places = rng.uniform([178, 68], [182, 69], (40, 2)), rng.uniform([178, 68], [182, 69], (200, 2))
    towns[:, 0] = (towns[:, 0] + 180) % 360 - 180
    values = rng.uniform(6, 9, 40)
    path = write_rows(tmp_path / "a.csv", [["lon", "lat", "osr"], *np.column_stack([towns, values]).tolist()])
    metres = pyproj.Geod(ellps="WGS84").inv(*places.repeat(40, axis=0).T, *np.tile(towns, (200, 1)).T)[2]
    assert hazard_at(places, osr=path).osr_intensity.tolist() == values[metres.reshape(200, 40).argmin(axis=1)].tolist()


def test_numbers_need_no_place_and_no_gis():
    sources = Sources(None, Feedback())
    assert uniform_hazard(Options(osr="VIII"), sources).rock_pga == pytest.approx([0.1])
    assert uniform_hazard(Options(ss=0.5, s1="s1.tif"), sources) is None


def test_a_map_says_where_another_settlement_takes_over(tmp_path):
    wells = write_rows(
        tmp_path / "w.csv", [["id", "lon", "lat", "vs30"], ["a", 40.1, 44.6, 200], ["b", 40.12, 44.61, 300]]
    )
    towns = write_rows(
        tmp_path / "t.csv", [["town", "lon", "lat", "osr"], ["Near", 40.1, 44.6, 7], ["Next", 40.17, 44.62, 9]]
    )
    result = smzgeo.microzonate(wells, osr=towns, out=tmp_path / "map", resolution=200, no_report=True, quiet=True)
    regional = read_map(result.files["intensity.tif"]) - read_map(result.files["delta_i.tif"])
    assert set(regional[np.isfinite(regional)].round(3)) == {7, 9}
    assert "Near (0.0 km away): 7" in " ".join(result.warnings) and "nearer to another point" in " ".join(
        result.warnings
    )


@pytest.mark.parametrize(
    "folder", ["!Проекты", b"\xcf\xf0\xee\xe5\xea\xf2".decode("utf-8", "surrogateescape")], ids=["!", "cp1251"]
)
def test_a_boundary_whose_prj_lost_the_shift_stays_in_place_in_any_folder(folder, tmp_path):
    (tmp_path / "made").mkdir()
    gpd.GeoSeries([shapely.box(2326000, 455300, 2326300, 455600)], crs=MSK).to_file(tmp_path / "made" / "b.shp")
    write_raster(tmp_path / "made" / "h.tif", [[8]], (130, 40, 140, 50))
    home = (tmp_path / "made").rename(tmp_path / folder)
    body = [["a", 2326050, 455350, 400], ["b", 2326250, 455550, 500]]
    wells = write_rows(home / "w.csv", [["id", "easting", "northing", "rigidity"], *body])
    result = smzgeo.microzonate(
        wells, crs=MSK, osr=home / "h.tif", boundary=home / "b.shp", out=home / "map", resolution=20, quiet=True
    )
    assert not [each for each in result.warnings if "could not be made" in each or "datum" in each]
    zones = gpd.read_file(home.rename(tmp_path / "done") / "map" / "zones.gpkg")
    assert zones.total_bounds.tolist() == [2326000, 455300, 2326300, 455600]


def test_a_wide_survey_keeps_true_areas(tmp_path):
    body = [[f"w{n}", lon, 47 + 5 * (n % 3), 300] for n, lon in enumerate(np.linspace(40, 145, 8))]
    smzgeo.points(
        write_rows(tmp_path / "w.csv", [["id", "lon", "lat", "vs30"], *body]),
        osr=8,
        out=tmp_path / "p.gpkg",
        quiet=True,
    )
    for circle in (plots := gpd.read_file(tmp_path / "p.gpkg").buffer(10_000)).to_crs(4326):
        assert abs(pyproj.Geod(ellps="WGS84").geometry_area_perimeter(circle)[0]) == pytest.approx(
            plots.area[0], rel=1e-4
        )
