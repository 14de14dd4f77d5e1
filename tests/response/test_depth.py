"""Motion at a foundation's level, and records from a sensor at depth."""

import numpy as np
import pytest
from helpers import column, rows_of, synthetic_record, write_record, write_rows

import smzgeo
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of

SOIL, ROCK = [30, 200, 1.8, "linear", 0.05], ["", 1000, 2.3, "linear", 0]


def responded(folder, layers, motion=None, out="out", **options):
    header = ["id", "thickness", "vs", "density", "curves", "damping"]
    log = write_rows(folder / "w.csv", [header, *(["a", *layer] for layer in layers)])
    motion = motion or write_record(folder / "r.txt")
    return smzgeo.site_response(log, motion=motion, out=folder / out, plots=0, quiet=True, **options)


def series(path):
    return column(rows_of(path), "acceleration_g")


def in_one_layer(depth, samples):
    """The closed form for SOIL on ROCK."""
    omega, soil = 2 * np.pi * np.fft.rfftfreq(samples, 0.01), 200 * np.sqrt(np.sqrt(1 - 0.01) + 0.1j)
    phase, contrast, under = omega * min(depth, 30) / soil, 1.8 * soil / 2300, omega * max(depth - 30, 0) / 1000
    shape = np.cos(phase) * np.cos(under) - contrast * np.sin(phase) * np.sin(under)
    transfer = shape / (np.cos(omega * 30 / soil) + 1j * contrast * np.sin(omega * 30 / soil))
    return np.fft.irfft(np.fft.rfft(synthetic_record(), samples) * transfer, samples)


@pytest.mark.parametrize("solver", ["frequency-dependent", "equivalent-linear"])
def test_against_the_closed_form(tmp_path, solver):
    result = responded(tmp_path, [SOIL, ROCK], at_depth=[6, 0, 17.3, 30, 38], solver=solver)
    for depth in (6, 0, 17.3, 30, 38):
        ours = series(result.files[f"accelerograms/a.r.{depth}m.csv"])
        assert ours == pytest.approx(in_one_layer(depth, 4000)[: len(ours)], abs=1e-4)
    exact = Motion("", 0.01, in_one_layer(6, 4000))
    assert result.table["pga_depth"] == pytest.approx([exact.pga], rel=1e-3)
    assert column(rows_of(result.files["spectra.csv"]), "sa_depth") == pytest.approx(spectrum_of(exact), rel=0.01)


def test_the_nonlinear_solver_agrees_where_its_damping_does(tmp_path):
    layers, depths = [[12, 200, 1.8, "linear", 0], ROCK], [5.2, 12, 25]
    in_time = responded(tmp_path, layers, at_depth=depths, solver="nonlinear")
    exact = responded(tmp_path, layers, out="exact", at_depth=depths)
    for depth in depths:
        ours, theirs = (series(each.files[f"accelerograms/a.r.{depth}m.csv"]) for each in (in_time, exact))
        assert np.std(ours[:3000:2] - theirs[:1500]) < 0.1 * np.std(theirs[:1500])


@pytest.mark.parametrize("solver", ["frequency-dependent", "equivalent-linear", "nonlinear"])
def test_asking_for_a_depth_changes_nothing_else(tmp_path, solver):
    layers = [[14, 180, 1.8, "", ""], ROCK]
    asked = responded(tmp_path, layers, at_depth=3.7, solver=solver).table
    plain = responded(tmp_path, layers, out="plain", solver=solver).table
    for name in ("pga_surface", "max_strain", "dynamic_coefficient"):
        assert asked[name] == pytest.approx(plain[name], rel=1e-6)  # single precision


@pytest.mark.parametrize("depth", [11, 60])
def test_the_motion_at_a_sensor_gives_back_the_surface(tmp_path, depth):
    layers = [[20, 200, 1.8, "linear", 0.05], [40, 1000, 2.3, "linear", 0.001]]
    first = responded(tmp_path, layers, at_depth=depth)
    sensor = first.files[f"accelerograms/a.r.{depth}m.csv"]
    again = responded(tmp_path, layers, sensor, "again", within_depth=depth)
    assert again.table["pga_surface"] == pytest.approx(first.table["pga_surface"], rel=0.01)
    assert again.table["input_depth"] == [depth] and f"depth of {depth} m, as recorded within" in again.summary
    (written,) = (path for name, path in again.files.items() if name.startswith("accel") and name.endswith(".csv"))
    assert 25 < column(rows_of(written), "time_s")[-1] < 60  # and not 325 s


@pytest.mark.parametrize(
    "layers, options, words",
    [
        ([SOIL], {"at_depth": [6, 31]}, "31 m is below the end of these logs:\n  w.csv, row 2, borehole a: 30 m"),
        ([SOIL, ROCK], {"at_depth": 41}, "41 m is below the end"),
        ([SOIL], {"within_depth": 35}, "35 m is below the end"),
        ([SOIL, ROCK], {"within_depth": 10, "at_depth": 12}, "below the sensor, which is at 10 m"),
        ([SOIL, ROCK], {"within_depth": 10, "pga": 0.1}, "within_depth= is for motion recorded at depth"),
    ],
)
def test_refusals(tmp_path, layers, options, words):
    with pytest.raises(smzgeo.InputError, match=words):
        responded(tmp_path, layers, **options)
