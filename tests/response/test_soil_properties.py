"""No property of the soil is ignored, or changes the model, in silence."""

import numpy as np
import pytest
from helpers import ROOT, column, rows_of, write_record, write_rows

import smzgeo
from smzgeo.feedback import Feedback
from smzgeo.response.curves import BUILT_IN, darendeli
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.survey.parameter_tables import read_curves

CASES = ROOT.parent / "shared" / "cases"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the cases in ../shared are absent")


def responded(folder, top=(), bottom=(), extra=(), **options):
    """Two soils on rock, with more columns."""
    rows = [["a", 8, 170, 1.7, 2, *top], ["a", 12, 260, 1.9, 2, *bottom], ["a", "inf", 900, 2.3, 2, *[""] * len(extra)]]
    log = write_rows(folder / "w.csv", [["id", "thickness", "vs", "density", "water_depth", *extra], *rows])
    given = {"motion": write_record(folder / "r.txt"), "plots": 0, "overwrite": True, "quiet": True, **options}
    return smzgeo.site_response(log, out=folder / "out", **given)


def pga(result):
    return result.table["pga_surface"][0]


@pytest.mark.parametrize(
    "plasticity, ocr, reference, least", [(0, 1, 0.0304, 0.903), (30, 1, 0.0564, 1.340), (30, 4, 0.0711, 1.280)]
)
def test_darendelis_parameters(plasticity, ocr, reference, least):
    (_, half), (damping, _) = darendeli([0, reference / 100], 200 / 3, plasticity, ocr)
    assert half == pytest.approx(0.5, abs=0.0005) and 100 * damping == pytest.approx(least, abs=0.001)


def test_plasticity_and_ocr_by_layer(tmp_path):
    plain, by_option = responded(tmp_path), responded(tmp_path, plasticity_index=50)
    by_layer = responded(tmp_path, [50], [50], ["plasticity_index"], plasticity_index=5)
    assert pga(by_layer) == pga(by_option) != pytest.approx(pga(plain), rel=0.03)
    assert any("plasticity_index= changed nothing" in warning for warning in by_layer.warnings)
    assert pga(responded(tmp_path, [50], [""], ["plasticity_index"], plasticity_index=50)) == pga(by_option)
    assert pga(responded(tmp_path, [50, 4], [50, 4], ["plasticity_index", "ocr"])) != pga(by_option)
    assert responded(tmp_path, ["clay", 50], ["clay", ""], ["curves", "plasticity_index"]).table["flags"] == [
        "plasticity_unused"
    ]


def test_a_damping_column_says_what_it_did(tmp_path):
    alone = responded(tmp_path, [0.02], [0.02], ["damping"])
    assert alone.table["flags"] == ["linear_by_damping"] and "kept linear" in " ".join(alone.warnings)
    assert responded(tmp_path, [0.02, "linear"], [0.02, "linear"], ["damping", "curves"]).table["flags"] == [""]
    for solver in ("equivalent-linear", "nonlinear"):
        shifted = responded(
            tmp_path, [0.03, "sand"], ["", "sand"], ["damping", "curves"], scale_pga=1e-5, solver=solver
        )
        damping = column(rows_of(shifted.files["strain.csv"]), "damping")
        assert shifted.table["flags"] == ["damping_shifted"] and damping[[0, -1]] == pytest.approx([0.03, 0.0024])


def write_curves(path, name, strain_factor=100.0):
    curves = BUILT_IN[name]
    rows = [["mine", "modulus_ratio", strain * strain_factor, value] for strain, value in zip(*curves.modulus_ratio)]
    rows += [["mine", "damping_percent", strain * strain_factor, 100 * value] for strain, value in zip(*curves.damping)]
    return write_rows(path, [["curves", "quantity", "strain_percent", "value"], *rows])


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("strain_factor, doubted", [(100, False), (1, True)])
def test_strain_typed_as_a_fraction_is_noticed(name, strain_factor, doubted, tmp_path):
    feedback = Feedback()
    write_curves(tmp_path / "c.csv", name, strain_factor)
    read_curves(tmp_path / "c.csv", feedback)
    assert ["look like fractions" in str(warning) for warning in feedback.warnings] == ([True] if doubted else [])


def test_curves_and_options_that_do_nothing_or_run_out_are_named(tmp_path):
    unused = responded(
        tmp_path, curves=write_curves(tmp_path / "c.csv", "sand"), vs_scatter=0.3, strain_ratio=0.5, solver="nonlinear"
    )
    assert [each.split("=")[0] for each in unused.warnings if "changed nothing" in each] == [
        "curves",
        "vs_scatter",
        "strain_ratio",
    ]
    short = responded(tmp_path, ["mine"], ["mine"], ["curves"], curves=write_curves(tmp_path / "c.csv", "rock", 1))
    assert "strain_past_curves" in short.table["flags"][0]


@pytest.mark.parametrize("steps_a_cycle", [2.5, 4, 6, 10])
def test_a_spectrum_is_right_at_a_coarse_step(steps_a_cycle):
    # At resonance a long sine is amplified by 1 / (2 · damping), wherever the samples fall.
    phase = 2 * np.pi * np.arange(3000) / steps_a_cycle
    for offset in (0, 0.3, np.pi / 4):
        sine = Motion("", 0.02, np.sin(phase + offset) * np.hanning(3000))
        assert spectrum_of(sine, [0.02 * steps_a_cycle])[0] == pytest.approx(10, rel=0.01)


@needs_cases
def test_the_reported_cases(tmp_path):
    def run(case, log="log.csv", motion="made.csv", **options):
        return smzgeo.site_response(
            CASES / case / log, motion=CASES / case / motion, out=tmp_path / case, plots=0, quiet=True, **options
        )

    assert pga(run("plasticity-column-ignored", solver="equivalent-linear")) == pytest.approx(0.339, rel=0.01)
    assert "linear_by_damping" in run("damping-column-runs-linear").table["flags"][0]
    peat = run("curves-strain-fraction", "in.csv", "rec.AT2", curves=CASES / "curves-strain-fraction" / "curves.csv")
    assert "look like fractions" in " ".join(peat.warnings)
    spectra = {row["period"]: row for row in rows_of(run("spectrum-low-at-coarse-step").files["spectra.csv"])}
    assert float(spectra["0.0681"]["sa_input"]) == pytest.approx(0.296, rel=0.01)
