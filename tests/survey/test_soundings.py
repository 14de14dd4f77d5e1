import math
import shutil

import pytest
from cases.four_logs import CATALOGUE, book, text
from cases.soundings import AT_20, blows, cone
from helpers import SHARED, needs_shared, write_rows

from smzgeo.feedback import Feedback
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.options.arguments import parse
from smzgeo.sites import boreholes
from smzgeo.soil.profile import logged_depth, vs30
from smzgeo.survey.values.typed import blow_count


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(given):
    feedback = Feedback()
    reading = boreholes.read(parse("check", given), Sources(PythonBackend(), feedback))
    return reading, "\n".join(map(str, feedback.warnings))


def one_cone(*arguments, water=2, **keywords):
    listed = [[*CATALOGUE[0], "УГВ"], [*CATALOGUE[1], water]]
    return read(book(Каталог=listed, **{"Скв. 1": cone(*arguments, **keywords)}))[0].boreholes[0]


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        *dict.fromkeys(["R", ">50", "50+", '50/3"', "100/25", "30/12 см", "12-30-50/8"], 50).items(),
        ("4/6/8", 14),
        ("3/18", 2),
        ("WOR", 0),
    ],
)
def test_blow_counts(cell, count):
    assert blow_count(cell) == count


def test_a_sounding_says_how_sure_it_is():
    deep, short = (read(blows(["depth", "spt_n"], [1, 20], [depth, 20]))[0].boreholes[0] for depth in (30, 10))
    assert deep.inferred and deep.uncertainty == pytest.approx(0.25) and "vs_from_spt" in deep.flags
    assert short.uncertainty == pytest.approx(math.hypot(0.25, 0.22))


def test_one_estimated_layer_leaves_a_log_measured():
    borehole = read(blows(["thickness", "vs", "spt_n"], [27, AT_20, ""], [3, "", 20]))[0].boreholes[0]
    assert not borehole.inferred and borehole.uncertainty == pytest.approx(0.025)


def test_a_sounding_carries_a_short_measured_log_on():
    rows = ([depth, 150 if depth <= 10 else "", 20] for depth in range(1, 31))
    borehole = read(blows(["depth", "vs", "spt_n"], *rows))[0].boreholes[0]
    assert logged_depth(borehole.profile) == pytest.approx(30)
    assert vs30(borehole.profile) == pytest.approx(30 / (10 / 150 + 20 / AT_20))


def test_a_cone_test_reads_the_same_in_any_units_and_words():
    usual = one_cone(["Глубина, м", "qc, МПа", "fs, кПа"])
    assert len(usual.profile) <= 25 and usual.uncertainty == pytest.approx(math.hypot(0.19, 0.18))
    for header, tip, sleeve in [
        (["Depth (m)", "Cone resistance (kPa)", "Sleeve friction (MPa)"], 5000, 0.04),
        (["depth", "qc", "fs"], 5000, 40),
        (["depth", "qc", "fs"], 5, 0.04),
        (["depth", "qt, MPa", "Rf, %"], 5, 0.8),
    ]:
        assert vs30(one_cone(header, tip, sleeve).profile) == pytest.approx(vs30(usual.profile))


def test_unknown_water_is_flagged_and_errs_to_the_soft_side():
    known, unknown = (one_cone(["depth", "qc", "fs"], water=water) for water in (6, ""))
    assert "cpt_water_assumed" in set(unknown.flags) - set(known.flags)
    assert vs30(unknown.profile) < vs30(known.profile)


def test_refusal_at_the_tip_is_not_extended_to_30_m():
    rows = cone(["depth", "qc", "fs"])
    spiked = [*rows[:-10], *([row[0], 60, 400] for row in rows[-10:])]
    plain, refused = (
        read(text(CATALOGUE[:2], layers=write_rows("1.csv", each)))[0].boreholes[0] for each in (rows, spiked)
    )
    assert vs30(refused.profile) == pytest.approx(vs30(plain.profile), rel=0.02)


@needs_shared
def test_christchurch_prpc_against_its_measured_profile(tmp_path):
    for name in ("cpt", "vs"):
        (tmp_path / "logs" / "PRPC").mkdir(parents=True, exist_ok=True)
        shutil.copyfile(SHARED / "penetration" / f"{name}.csv", f"logs/PRPC/{name}.csv")
    site = text([["id", "easting", "northing", "water_depth"], ["PRPC", 0, 0, 2.2]], crs="local")
    alone, warnings = read({**site, "layers": "logs/PRPC/cpt.csv"})
    inferred = alone.boreholes[0].profile
    assert vs30(inferred) == pytest.approx(196.3, rel=0.25)
    sounded = inferred[1:]  # the first layer reaches up through the predrilled metre
    time = sum(layer.thickness / layer.vs for layer in sounded)
    assert logged_depth(sounded) / time == pytest.approx(245, rel=0.05)
    assert "7 bad readings out of 2709" in warnings
    both, warnings = read({**site, "layers": "logs"})
    assert vs30(both.boreholes[0].profile) == pytest.approx(196.3, abs=0.05) and not both.boreholes[0].inferred
    assert (
        both.local_factors[0].factor == pytest.approx(192 / vs30(inferred), rel=0.03)
        and "Local factor for CPT" in warnings
    )
