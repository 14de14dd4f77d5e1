"""A map claims no more than its boreholes know: SPT, the local factor, and the land between distant groups."""

import geopandas as gpd
import numpy as np
import pytest
from helpers import TOWN, read_map, rows_of, sample, write_points, write_rows

import smzgeo
from smzgeo.interpolate.layout import distant_groups

CORNER = np.array([450_000, 5_790_000])


def spt(folder, blows, measured=None):
    """A hole for each list of blow counts, a metre apart; beside the first ones, a uniform measured log."""
    measured = measured or []
    places = [[f"S{n}", *(CORNER + [400 * (n % 6), 400 * (n // 6)])] for n in range(len(blows))]
    places += [[f"V{n}", x + 5, y] for n, (_, x, y) in enumerate(places[: len(measured)])]
    (folder / "logs").mkdir(exist_ok=True)
    readings = [[f"S{n}", depth, count] for n, counts in enumerate(blows) for depth, count in enumerate(counts, 1)]
    write_rows(folder / "logs" / "spt.csv", [["id", "depth", "spt_n"], *readings])
    if measured:
        logs = [[f"V{n}", 0, 30, vs] for n, vs in enumerate(measured)]
        write_rows(folder / "logs" / "vs.csv", [["id", "top", "bottom", "vs"], *logs])
    holes = write_rows(folder / "holes.csv", [["id", "easting", "northing"], *places])
    return {"boreholes": holes, "layers": folder / "logs", "crs": 32648, "osr": 8, "quiet": True}


def by_id(given, name):
    table = smzgeo.points(**given).table
    return dict(zip(table["id"], table[name]))


def test_three_refusals_that_close_a_hole_are_hard_ground(tmp_path):
    given = spt(tmp_path, [[10, 10, 50, "50/3", "отказ"], [10, 10, 10, 50, 50], [50, 50, 50, 10, 10], [60] * 3])
    vs30, flags = by_id(given, "vs30"), by_id(given, "flags")
    assert vs30["S0"] == pytest.approx(30 / (2.5 / (97 * 10**0.314) + 27.5 / 550)) and vs30["S3"] == pytest.approx(550)
    assert ["closed_by_refusals" in each for each in flags.values()] == [True, False, False, True]
    assert ["too_shallow" in each for each in flags.values()] == [False, True, True, False]
    assert all("rock_assumed" in each for each in flags.values())


def test_a_hill_of_refusals_is_mapped_as_hard_and_the_verdict_says_that_no_vs_was_measured(tmp_path):
    blows = [[20, 50, 50, 50] if n in (8, 9, 14, 15) else [2 + n % 3] * 30 for n in range(24)]
    result = smzgeo.microzonate(**spt(tmp_path, blows), resolution=50, out=tmp_path / "out")
    assert sample(result.files["vs30.tif"], [CORNER + [1000, 600]])[0] > 400
    page = result.files["report.html"].read_text("utf-8")
    assert page.count("No Vs was measured: all of it is estimated (SPT)") >= 2 and "support this map well" not in page


@pytest.mark.parametrize(
    "pairs",
    [
        [(2, 120)] * 4 + [(50, 600)] * 8,  # refusals
        [(2, 120)] * 2 + [(10, 245), (20, 335), (30, 400), (40, 455)],  # a factor that grows with stiffness
        [(20, 370), (25, 400), (30, 425), (35, 445)],  # stiff pairs alone
    ],
)
def test_stiff_pairs_do_not_lift_soft_clay(tmp_path, pairs):
    blows = [[count] * 30 for count, _ in pairs]
    given = spt(tmp_path, [*blows, [2] * 30, [30] * 30], [vs for _, vs in pairs])
    vs30 = by_id(given, "vs30")
    assert vs30[f"S{len(pairs)}"] == pytest.approx(120, rel=0.03)
    stiff = dict(pairs).get(30, 97 * 30**0.314)
    assert vs30[f"S{len(pairs) + 1}"] == pytest.approx(stiff, rel=0.02)


def test_distant_groups_do_not_claim_the_land_between_them(tmp_path):
    random = np.random.default_rng(0)
    xy = np.vstack([CORNER + centre + random.uniform(0, 400, (8, 2)) for centre in ([0, 0], [30e3, 0], [9e3, 25e3])])
    points = write_points(tmp_path / "p.csv", xy - CORNER, np.repeat([350, 650, 1200], 8) + random.uniform(0, 30, 24))
    result = smzgeo.microzonate(points, crs=32648, osr=8, no_report=True, out=tmp_path / "out", quiet=True)
    assert 0.5e6 < result.record["areas_m2"]["mapped"] < 4e6
    assert np.isfinite(sample(result.files["intensity.tif"], xy)).all()
    assert np.isfinite(read_map(result.files["intensity.tif"])).mean() < 0.01
    assert any("form 3 groups" in warning for warning in result.warnings)


@pytest.mark.parametrize("seed", range(20))
def test_an_ordinary_survey_is_one_group(seed):
    random = np.random.default_rng(seed)
    spread = random.uniform(0, 20_000, (random.integers(15, 200), 2))
    twins = np.vstack([spread, spread + 5])
    in_threes = np.vstack([twins, spread + [20, -10]])
    town = np.array([[row["easting"], row["northing"]] for row in rows_of(TOWN / "boreholes.csv")], float)
    assert [len(distant_groups(xy)) for xy in (spread, twins, in_threes, town)] == [1] * 4


def test_ground_beyond_the_boreholes_reach_is_doubtful_however_alike_they_are(tmp_path):
    xy = np.mgrid[0:1500:300, 0:1500:300].reshape(2, -1).T
    points, extent = write_points(tmp_path / "p.csv", xy, 600 + xy[:, 0] / 100), [*CORNER, *(CORNER + [6000, 1200])]
    result = smzgeo.microzonate(points, crs=32648, osr=8, extent=extent, resolution=100, out=tmp_path / "o", quiet=True)
    assert 0.6 < gpd.read_file(result.files["doubtful.gpkg"]).area.sum() / 7.2e6 < 0.8
