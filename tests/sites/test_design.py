"""The rules of the load: the cases of one site, the evidence, water, the given class, and stored maps."""

import json

import docx
import geopandas as gpd
import norms
import numpy as np
import pytest
from helpers import (
    KHABAROVSK,
    ROOT,
    column,
    read_map,
    rows_of,
    sample,
    write_points,
    write_raster,
    write_record,
    write_rows,
)

import smzgeo
from smzgeo.seismic.codes.files import built_in_text

UTM = {"crs": 32648, "quiet": True}
LOG = ["id", "easting", "northing", "thickness", "density", "vs"]


def conclusion(result):
    texts = [paragraph.text for paragraph in docx.Document(result.files["report.docx"]).paragraphs]
    return " ".join(texts[len(texts) - texts[::-1].index("Conclusion") :])


def sa_at(result, period):
    rows = rows_of(result.files["design_spectrum.csv"])
    return np.interp(period, column(rows, "period"), column(rows, "sa_adopted"))


def logs(folder, *profiles, apart=60):
    rows = [
        [number, 450_000 + apart * (number % 3), 5_790_000 + apart * (number // 3 + number % 2 / 2), thickness, 2, vs]
        for number, profile in enumerate(profiles)
        for thickness, vs in profile
    ]
    return write_rows(folder / "logs.csv", [LOG, *rows])


def test_water_that_would_raise_the_class_is_said_with_both_values(tmp_path):
    rows = [[1, 450_000, 5_790_000, 12, 1.95, 170, 1], [1, 450_000, 5_790_000, 20, 2, 220, 1]]
    rows += [[3, 450_030, 5_790_060, 14, 1.95, 165, 0.8], [3, 450_030, 5_790_060, 18, 2, 230, 0.8]]
    path = write_rows(tmp_path / "logs.csv", [[*LOG, "water_depth"], *rows])
    result = smzgeo.microzonate(path, osr=8, resolution=10, out=tmp_path / "out", **UTM)
    assert "8 points, soil category III, PGA 0.262" in result.summary and sa_at(result, 1) == pytest.approx(
        0.585, abs=5e-4
    )
    for text in (conclusion(result), " ".join(result.warnings)):
        assert "water at 0.8 m, the intensity would be 9.36 (class 9) and not 8.39" in text
    assert list(result.table["water_depth"]) == [1, 0.8] and "groundwater=" not in conclusion(result)
    wet = smzgeo.points(path, osr=8, groundwater=True, **UTM)
    assert wet.table["intensity"] == pytest.approx(result.table["intensity_with_water"])
    assert "9 points" in wet.summary and not any("not counted" in warning for warning in wet.warnings)
    assert not any(
        "not counted" in warning for warning in smzgeo.points(path, osr=8, groundwater_k=0.1, **UTM).warnings
    )


def test_the_softest_ground_does_not_govern_the_ramp(tmp_path):
    path = write_points(tmp_path / "p.csv", [(0, 0), (120, 0), (60, 100)], [200, 500, 1000])
    result = smzgeo.microzonate(path, pga=0.4, resolution=10, no_report=True, out=tmp_path / "out", **UTM)
    spectrum = smzgeo.spectrum(result.out, (450_001, 5_790_001), quiet=True).table
    assert [sa_at(result, 0.1), spectrum["sa_adopted"][spectrum["period"] == 0.1][0]] == pytest.approx(
        [0.99] * 2, abs=0.003
    )


@pytest.mark.parametrize("code", norms.CODES)
@pytest.mark.parametrize("seed", [0, 1])
def test_no_borehole_stands_in_a_lower_load_than_its_own(code, seed, tmp_path):
    """On rough ground with twin boreholes, across a step of the hazard, in cells that are coarse or fine."""
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 3000, (40, 2))
    xy[:5], xy[5, 0] = xy[35:] + 3, 1501
    vs30 = rng.lognormal(5.7, 0.5, 40).clip(90, 1400)
    path = write_points(tmp_path / "p.csv", xy, 1.8 * vs30, vs30=vs30)
    pga = write_raster(tmp_path / "pga.tif", [[0.1, 0.35]], (446_000, 5_780_000, 457_000, 5_800_000), "EPSG:32648")
    given = {"pga": pga, "code": code, "resolution": [200, 25][seed], "no_report": True}
    result = smzgeo.microzonate(path, out=tmp_path / "out", **given, **UTM)
    table, places = result.table, xy + [450_000, 5_790_000]
    assert (sample(result.files["pga_adopted.tif"], places) >= table["pga_adopted"] * (1 - 1e-6)).all()
    classes = np.array(result.record["code"]["classes"])[sample(result.files["site_class.tif"], places).astype(int) - 1]
    assert (classes >= np.array(table["site_class"])).all()
    assert (sample(result.files["vs30.tif"], places) > 1.2 * vs30).any()  # the best estimate is still smoothed

    spots = [*places[:6], *(places[6:10] + 60)]
    for number, (place, mapped) in enumerate(zip(spots, sample(result.files["pga_adopted.tif"], spots))):
        found = smzgeo.spectrum(result.out, place, quiet=True)
        assert found.table["sa_adopted"][0] == pytest.approx(mapped, rel=1e-5)
        assert number > 5 or found.record["load"]["intensity_class"] >= table["intensity_class"][number]
        assert (sa_at(result, found.table["period"]) >= 0.995 * found.table["sa_adopted"]).all()


def test_the_demo_is_raised_only_near_its_boreholes(demo):
    intensity, adopted = (read_map(demo.files[f"{name}.tif"]) for name in ("intensity", "pga_adopted"))
    ratio = (adopted / (0.1 * 2 ** (np.fmax(intensity, np.floor(intensity + 0.5)) - 7)))[np.isfinite(intensity)]
    assert ratio.min() > 1 - 1e-6 and 0.005 < np.mean(ratio > 1.01) < 0.05
    assert dict(zip(demo.table["id"], demo.table["site_class"]))["S54"] == "III"
    boreholes = gpd.read_file(demo.files["boreholes.gpkg"])
    for name in ("classes", "zones", "parcels", "site_classes"):
        found = gpd.sjoin(boreholes, gpd.read_file(demo.files[f"{name}.gpkg"]), lsuffix="own", rsuffix="there")
        for field in ("intensity_class", "site_class", "pga_adopted"):
            assert len(found) > 10 and (found[f"{field}_there"] >= found[f"{field}_own"]).all()


def test_a_site_that_reaches_into_a_higher_hazard_is_rated_under_it(tmp_path):
    osr = write_raster(tmp_path / "osr.tif", [[7, 9]], (449_200, 5_789_000, 451_200, 5_791_000), "EPSG:32648")
    path = write_points(tmp_path / "p.csv", [[0, 0], [100, 0], [50, 80]], [655, 700, 800])
    given = {"osr": osr, "resolution": 10, "no_report": True, **UTM}
    wide = smzgeo.microzonate(path, max_distance=200, out=tmp_path / "wide", **given)
    assert np.nanmin(read_map(wide.files["pga_adopted.tif"])) == pytest.approx(0.4)
    again = smzgeo.spectrum(wide.out, (450_000, 5_790_000), quiet=True)
    assert "9 points" in again.summary and all("hazard varies" in " ".join(each.warnings) for each in (wide, again))
    assert "7 points" in smzgeo.microzonate(path, max_distance=50, out=tmp_path / "near", **given).summary


def test_water_and_response_are_judged_under_the_hazard_that_the_site_is_rated_for(tmp_path):
    """The soft borehole stands just inside the lower zone."""
    osr = write_raster(tmp_path / "osr.tif", [[7, 8]], (449_020, 5_789_000, 451_020, 5_791_000), "EPSG:32648")
    rows = [["soft", 450_000, 5_790_000, 9, 1.9, 150, 1], ["soft", 450_000, 5_790_000, 40, 2, 400, 1]]
    path = write_rows(
        tmp_path / "logs.csv", [[*LOG, "water_depth"], *rows, ["hard", 450_060, 5_790_000, 30, 2, 700, 9]]
    )
    given = {"motion": write_record(tmp_path / "r.txt"), "linear": True, "plots": 0, **UTM}
    stepped, even = (
        smzgeo.site_response(path, osr=each, out=tmp_path / name, **given) for name, each in (("a", osr), ("b", 8))
    )
    assert stepped.record["load"]["pga_adopted"] == pytest.approx(even.record["load"]["pga_adopted"])
    said = [warning for warning in even.warnings if "Groundwater" in warning or "passes the adopted" in warning]
    assert len(said) == 2 and set(said) < set(stepped.warnings)


def test_a_point_that_the_method_leaves_out_is_named_and_its_category_counts(tmp_path):
    rows = [[n, 450_000 + 50 * n, 5_790_000, 30, 2, 400, ""] for n in (1, 2)] + [
        ["p", 450_000, 5_790_050, "", "", "", 140]
    ]
    result = smzgeo.points(write_rows(tmp_path / "l.csv", [[*LOG, "vs30"], *rows]), osr=8, method="direct", **UTM)
    assert result.table["site_class"] == ["II", "II", "IV"] and "category IV" in result.summary
    assert any("does not rest on them: p. By seismic rigidity, p would have 8." in each for each in result.warnings)


def test_the_eurocodes_class_for_soil_on_shallow_rock(tmp_path):
    profiles = [[(depth, vs), (40, rock)] for depth, vs, rock in ((12, 360, 1500), (5, 300, 1100), (20, 170, 801))]
    others = [[(4.9, 300), (40, 900)], [(20.1, 300), (40, 900)], [(12, 361), (40, 900)], [(12, 300), (40, 800)]]
    band = [[(8, 200), (2, 900), (30, 300)]]
    table = smzgeo.points(logs(tmp_path, *profiles, *others, *band), pga=0.2, code="ec8-1", **UTM).table
    assert "".join(table["site_class"]) == "EEEBBBBC" and table["pga_adopted"][0] == pytest.approx(0.28)

    town = logs(tmp_path, profiles[0], [(9, 250), (40, 1200)], *others[1:], profiles[1], apart=900)
    given = {"pga": 0.2, "resolution": 50, "no_report": True, **UTM}
    own, other = (smzgeo.microzonate(town, code=code, out=tmp_path / code, **given) for code in ("ec8-1", "nehrp"))
    between = (450_400, 5_790_100)  # two logs of class E, and far from both
    assert sample(own.files["site_class.tif"], [between]) == 5 and np.nanmin(read_map(own.files["site_class.tif"])) < 5
    for result, code in ((own, None), (own, "ec8-2"), (other, "ec8-1")):
        assert "site class E" in smzgeo.spectrum(result.out, between, code=code, quiet=True).summary
    named = smzgeo.spectrum(own.out, between, site_class="D", quiet=True).table
    assert named["sa_adopted"][np.isin(named["period"], [0, 1])] == pytest.approx([0.2 * 1.4, 0.2 * 1.35 * 2])
    ready = write_points(tmp_path / "p.csv", [(0, 0)], [900])
    assert "shallow_rock_unknown" in smzgeo.points(ready, pga=0.2, code="ec8-1", **UTM).table["flags"][0]


def test_a_given_class_is_the_best_that_any_ground_gets(tmp_path):
    path = logs(tmp_path, [(30, 900)], [(30, 400)], [(30, 120)])
    assert smzgeo.points(path, osr=8, site_class="iii", **UTM).table["site_class"] == ["III", "III", "IV"]
    forced = smzgeo.points(path, pga=0.2, code="ec8-1", site_class="С", **UTM)  # a Cyrillic letter
    assert forced.table["pga_adopted"] == pytest.approx([0.23, 0.23, 0.27]) and "lower PGA" in " ".join(forced.warnings)
    with pytest.raises(smzgeo.InputError, match="“D” is not a class of SP 14.13330. There are: I, II, III, IV"):
        smzgeo.points(path, osr=8, site_class="D", **UTM)
    result = smzgeo.microzonate(
        KHABAROVSK, crs=28423, osr=8, site_class="III", no_report=True, resolution=20, out=tmp_path / "o"
    )
    for more, expected in (({}, "III"), ({"site_class": "IV"}, "IV"), ({"code": "nehrp"}, "D")):
        assert smzgeo.spectrum(result.out, (23503650, 5370800), **more).record["load"]["site_class"] == expected


@pytest.mark.parametrize("code", norms.CODES)
def test_the_runs_factors_reach_the_load_once(code, tmp_path):
    given = {**norms.SITE.write(tmp_path), **norms.hazard_for(code), "code": code, "no_report": True, "quiet": True}
    result = smzgeo.microzonate(**given, importance=1.5, two_thirds=True, out=tmp_path / "out")
    factor = 1.0 if code in ("continuous", "nehrp") else 1.5
    expected = factor * norms.load(code, map(norms.SITE.ground, norms.SITE.boreholes)).sa([0, 1])
    spectrum = smzgeo.spectrum(result.out, (450_050, 5_790_050)).table
    assert sa_at(result, [0, 1]) == pytest.approx(expected)
    assert spectrum["sa_adopted"][np.isin(spectrum["period"], [0, 1])] == pytest.approx(expected)


def test_outside_seven_to_nine_points_the_code_sets_none(tmp_path):
    path = write_points(tmp_path / "p.csv", [(0, 0)], [655])
    for osr, pga, is_said in ((6, 0.05, True), (6.5, 0.1, False), (9.4, 0.4 * 2**0.4, False), (9.5, 0.8, True)):
        result = smzgeo.points(path, osr=osr, **UTM)
        assert result.table["pga_adopted"] == pytest.approx([pga])
        assert any("sets no acceleration" in warning for warning in result.warnings) == is_said


def test_a_site_response_that_passes_the_adopted_spectrum_is_said(tmp_path):
    given = {"motion": write_record(tmp_path / "r.txt"), "osr": 7, "linear": True, **UTM}
    path = logs(tmp_path, [(9, 150), (40, 1500)], [(30, 700)])
    mapped = smzgeo.microzonate(path, resolution=10, out=tmp_path / "map", **given)
    alone = smzgeo.site_response(path, plots=0, out=tmp_path / "response", **given)
    rows = [row for row in rows_of(alone.files["borehole_spectra.csv"]) if row["id"] == "0"]
    mean, adopted = column(rows, "sa_mean"), column(rows, "sa_adopted")
    said = f"at 1 borehole of 2: 0. At 0 its mean is {(mean / adopted)[np.argmax(mean - adopted)]:.2f} times"
    assert all(said in text for text in (conclusion(mapped), " ".join(mapped.warnings), " ".join(alone.warnings)))
    plain = smzgeo.site_response(path, motion=given["motion"], plots=0, out=tmp_path / "plain", quiet=True)
    assert "sa_adopted" not in rows_of(plain.files["site_spectra.csv"])[0]  # nothing is adopted without a hazard


def test_the_users_own_code_is_stored_whole(tmp_path):
    own = tmp_path / "мои нормы.toml"
    own.write_text(
        built_in_text("sp14").replace('take = "greater"', 'take = "class"').replace("8 = 0.2", "8 = 0.25"), "utf-8-sig"
    )
    job = {"boreholes": str(KHABAROVSK), "crs": 28423, "osr": 8.3, "resolution": 20, "code": own.name, "out": "o"}
    lines = ["[[jobs]]", *(f"{name} = {json.dumps(value)}" for name, value in job.items())]
    (tmp_path / "jobs.toml").write_text("\n".join(lines), "utf-8")
    smzgeo.batch(tmp_path / "jobs.toml")
    assert (tmp_path / "o" / "code.toml").read_text("utf-8") == own.read_text("utf-8-sig")
    own.unlink()
    assert smzgeo.spectrum(tmp_path / "o", (23503650, 5370800)).table["sa_adopted"][0] == 0.25


@pytest.mark.parametrize("commit", ["79854a0", "95d2b7e"])
def test_a_map_of_an_earlier_release_gives_the_adopted_spectrum_and_accelerograms(commit, tmp_path):
    folder = ROOT / "tests" / "stored" / commit / "result"
    governing = max(rows_of(folder / "boreholes.csv"), key=lambda row: float(row["intensity"]))
    place, intensity = (float(governing["x"]), float(governing["y"])), float(governing["intensity"])
    found = smzgeo.spectrum(folder, place, quiet=True)
    assert found.table["sa_adopted"][0] == pytest.approx(0.1 * 2 ** (max(intensity, round(intensity)) - 7), rel=1e-4)
    assert "may show a lower load" in found.warnings[0]
    made = smzgeo.synthesize(folder, at=place, count=1, out=tmp_path / "records", quiet=True)
    assert made.record["synthetic"]["met"] and made.record["synthetic"]["target_pga"] == found.table["sa_adopted"][0]


def test_the_continuous_code_gives_a_territorys_old_curve():
    table = smzgeo.spectrum(
        ROOT / "tests" / "stored" / "95d2b7e" / "result", (451_450, 5_791_050), code="continuous"
    ).table
    assert table["sa_adopted"] == pytest.approx(table["sa"])
