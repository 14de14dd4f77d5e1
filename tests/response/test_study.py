"""From logs and a hazard to what the structural engineer takes away."""

import numpy as np
import pytest
from helpers import column, read_map, rows_of, synthetic_record, write_raster, write_rows

import smzgeo
from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.sites.strong_motion import shaking

SOILS = {"soft": (135.001, 48.501, 170), "firm": (135.003, 48.501, 320), "hard": (135.002, 48.503, 450)}


def write_logs(folder, names=SOILS, placed=False):
    rows = [["id", "thickness", "vs", "density", "curves", "lon", "lat"]]
    for name in names:
        *place, vs = SOILS[name]
        rows += [[name, 5, vs, 1.8, "clay", *place], [name, 9, vs + 50, 1.9, "clay", *place]]
        rows.append([name, "inf", 1000, 2.4, "", *place])
    return write_rows(folder / "logs.csv", [row if placed else row[:5] for row in rows])


@pytest.fixture
def records(tmp_path):
    paths = [tmp_path / "one.txt", tmp_path / "two.txt"]
    for seed, path in enumerate(paths):
        np.savetxt(path, synthetic_record(seed, samples=400), header="acceleration in g, dt = 0.01")
    return paths


def responded(folder, names=SOILS, placed=False, **options):
    given = {"plots": 0, "overwrite": True, "quiet": True, **options}
    return smzgeo.site_response(write_logs(folder, names, placed), out=folder / "out", **given)


def test_logs_and_an_intensity_are_enough(tmp_path):
    result = responded(tmp_path, ["soft"], osr=9, synthetic=2, solver="nonlinear", plots=1, lang="ru")
    assert result.table["motion"] == ["synthetic-1", "synthetic-2"] and result.record["synthetic"]["met"]
    assert {"plots/all.png", "plots/soft.png", "synthetic/fit.png", "synthetic/fit.csv"} <= set(result.files)
    site = [row for row in rows_of(result.files["site_spectra.csv"]) if 0.04 <= float(row["period"]) <= 4]
    rock = smzgeo.design_spectrum(column(site, "period"), 0.5, 0.2)  # 9 points on average soil are 8 on rock
    assert column(site, "sa_input") == pytest.approx(rock, rel=0.05)

    (surface,) = read_accelerograms(result.files["accelerograms/soft.synthetic-2.AT2"])
    spectra = [row for row in rows_of(result.files["spectra.csv"]) if row["motion"] == "synthetic-2"]
    again = spectrum_of(Motion("", surface.time_step, surface.acceleration), column(spectra, "period"))
    assert again == pytest.approx(column(spectra, "sa_surface"), rel=1e-4)


def test_means_envelopes_and_the_design_spectrum(tmp_path, records):
    result = responded(tmp_path, motion=records, ss=0.5, s1=0.3)
    assert result.table["pga_input"] == pytest.approx([0.2] * 6)
    each = column(rows_of(result.files["spectra.csv"]), "sa_surface").reshape(3, 2, -1)
    each = np.concatenate([np.reshape(result.table["pga_surface"], (3, 2, 1)), each], axis=2)
    beta = each / each[..., :1]
    boreholes, site = rows_of(result.files["borehole_spectra.csv"]), rows_of(result.files["site_spectra.csv"])
    for rows, over in ((boreholes, 1), (site, (0, 1))):
        for name, values in (("sa", each), ("beta", beta)):
            assert column(rows, f"{name}_mean") == pytest.approx(values.mean(axis=over).ravel())
            assert column(rows, f"{name}_envelope") == pytest.approx(values.max(axis=over).ravel())
    points = smzgeo.points(write_logs(tmp_path, placed=True), ss=0.5, s1=0.3, quiet=True).table
    design = smzgeo.design_spectrum(column(site, "period"), points["sa_short"][:, None], points["sa_1s"][:, None])
    assert column(boreholes, "sa_design") == pytest.approx(design.ravel())
    assert column(site, "sa_design") == pytest.approx(design.max(axis=0))


def test_a_hazard_map_scales_each_borehole(tmp_path, records):
    hazard = write_raster(tmp_path / "osr.tif", [[7.0, 9.0]], (135.0, 48.5, 135.004, 48.502))
    result = responded(tmp_path, placed=True, motion=records[0], osr=hazard)
    assert result.table["id"] == ["soft", "firm"] and result.table["pga_input"] == pytest.approx([0.05, 0.2])
    assert result.record["flags"] == {"no_hazard": 1}


@pytest.mark.parametrize("solver", ["equivalent-linear", "nonlinear"])
def test_realisations_stand_beside_the_unvaried_result(solver, tmp_path, records):
    plain = responded(tmp_path, ["soft"], motion=records[0], solver=solver).table
    result = responded(tmp_path, ["soft"], motion=records[0], solver=solver, realisations=8)
    assert result.table["pga_surface"] == pytest.approx(plain["pga_surface"], rel=1e-4)
    for name in ("spectra.csv", "borehole_spectra.csv", "site_spectra.csv"):
        low, median, high = (column(rows_of(result.files[name]), f"sa_{each}") for each in ("p16", "median", "p84"))
        assert (low < median).all() and (median < high).all() and (high / low).max() > 1.2


def test_realisations_follow_the_seed_and_not_the_other_boreholes(tmp_path, records, monkeypatch):
    def spread(names, **options):
        table = responded(tmp_path, names, motion=records, realisations=3, **options).table
        return [table[name][-1] for name in ("pga_p16", "pga_median", "pga_p84", "pga_surface")]

    alone = spread(["soft"])
    monkeypatch.setattr(shaking, "_CASES_AT_ONCE", 3)  # so that a borehole's cases straddle batches
    assert spread(["firm", "soft"]) == alone != spread(["soft"], seed=1)
    assert spread(["soft"], vs_scatter=0) == pytest.approx([alone[-1]] * 4)


def test_warnings_of_strain_advise_no_solver_that_does_worse(tmp_path, records):
    def run(pga, **options):
        return responded(tmp_path, ["soft"], motion=records[0], scale_pga=pga, overwrite=True, **options)

    for pga in (0.2, 0.3):
        result = run(pga, solver="equivalent-linear")
        assert (
            ("strain_biases_low" in result.table["flags"][0]) == (result.table["max_strain"][0] > 1e-3) == (pga > 0.2)
        )
    assert any("2.5 times" in each and 'use solver="frequency-dependent"' in each for each in result.warnings)
    result = run(2, realisations=2)
    assert "strain_too_large" in result.table["flags"][0] and "solver=" not in " ".join(result.warnings)
    assert "realisations_unreliable" in result.table["flags"][0]


@pytest.mark.parametrize(
    "options, words",
    [
        ({}, "No accelerograms are given"),
        ({"synthetic": 2}, "needs a hazard"),
        ({"synthetic": 2, "osr": 8, "scale_pga": 0.1}, "Give one of them"),
        ({"synthetic": 2, "osr": 8, "within": True}, "rock outcrop"),
    ],
)
def test_what_cannot_go_together_is_refused(options, words, tmp_path):
    with pytest.raises(smzgeo.InputError, match=words):
        responded(tmp_path, **options)


def test_a_map_from_logs_and_an_intensity(tmp_path, monkeypatch):
    monkeypatch.setattr("smzgeo.publish.motion.synthesis_plot.fit", lambda *_: None)  # slow, and drawn by another test
    given = {"osr": 8, "synthetic": 1, "solver": "nonlinear", "realisations": 2, "no_report": True, "quiet": True}
    result = smzgeo.microzonate(write_logs(tmp_path, placed=True), resolution=20, out=tmp_path / "map", **given)
    assert {"response/site_spectra.csv", "response/accelerograms/soft.synthetic-1.AT2"} <= set(result.files)
    name = next(name for name in result.table if name.startswith("amp"))
    spectra = [row for row in rows_of(result.files["response/spectra.csv"]) if row["id"] == "soft"]
    spectra = [row for row in spectra if 0.1 <= float(row["period"]) <= 0.5]
    surface, rock = (
        np.trapezoid(column(spectra, each), column(spectra, "period")) for each in ("sa_surface", "sa_input")
    )
    assert result.table[name][0] == pytest.approx(surface / rock)
    assert (result.table[f"{name}_p16"] < result.table[f"{name}_p84"]).all()
    assert 1 < np.nanmin(read_map(result.files[f"{name}.tif"])) <= result.table[name].max()
