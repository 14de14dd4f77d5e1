import numpy as np
import pytest
from helpers import SHARED, cli, column, needs_shared, rows_of, synthetic_record, write_record, write_rows

import smzgeo

HEADER = ["id", "thickness", "vs", "density", "curves", "vs30"]
ROCK = ["inf", 1000, 2.4, "", ""]


def responded(folder, body, **options):
    path = write_rows(folder / "w.csv", [HEADER, *body])
    given = {"motion": write_record(folder / "r.txt"), "plots": 0, "overwrite": True, **options}
    return smzgeo.site_response(path, out=folder / "out", **given)


@needs_shared
def test_the_shake_example_from_the_command_line(tmp_path):
    folder = SHARED / "shake-example"
    records = folder / "DIAM.ACC", folder / "NIS090.AT2"
    options = "--scale-pga", 0.1, "--strain-ratio", 0.5, "--plots", 0, "--solver", "equivalent-linear"
    done = cli("response", folder / "profile.csv", "--motion", *records, *options, "--out", tmp_path)
    assert done.returncode == 0
    first, second = rows_of(tmp_path / "response.csv")
    assert list(first)[:6] == ["id", "motion", "pga_input", "pga_surface", "max_strain", "converged"]
    assert (first["motion"], second["motion"], first["converged"], first["flags"]) == ("DIAM", "NIS090", "true", "")
    assert float(first["pga_surface"]) == pytest.approx(0.1904, rel=0.01)
    surface = column(rows_of(tmp_path / "accelerograms" / "shake.DIAM.csv"), "acceleration_g")
    assert np.abs(surface).max() == pytest.approx(float(first["pga_surface"]), rel=1e-5)
    strains = [row for row in rows_of(tmp_path / "strain.csv") if row["motion"] == "DIAM"]
    assert column(strains, "max_strain").max() == float(first["max_strain"])


def test_trouble_is_flagged_on_its_own_borehole(tmp_path):
    body = [
        ["../mud$^$", 15, 70, 1.5, "sand", ""],
        ["../mud$^$", *ROCK],
        ["rock", *ROCK],
        ["bare", "", "", "", "", 300],
    ]
    result = responded(tmp_path, body, scale_pga=0.8, max_iterations=2, plots=5)
    assert result.table["converged"] == [False, True] and result.table["flags"] == [
        "not_converged;strain_too_large",
        "",
    ]
    assert result.table["pga_surface"][1] == pytest.approx(0.8) and result.record["without_log"] == ["bare"]
    assert all(
        any(words in warning for warning in result.warnings)
        for words in ("did not converge", "passes 1 %", "No layers")
    )
    assert {"plots/all.png", "plots/_mud_.png", "plots/rock.png", "accelerograms/_mud_.r.csv"} <= set(result.files)


def test_increment_and_duration_correction(tmp_path):
    body = [["a", 20, 250, 1.8, "clay", ""], ["a", *ROCK]]
    plain, long = (rows_of(responded(tmp_path, body, **more).files["spectra.csv"]) for more in ({}, {"duration": 20}))
    assert column(plain, "delta_lg_sa") == pytest.approx(
        np.log10(column(plain, "sa_surface") / column(plain, "sa_input"))
    )
    factor = np.maximum(1, (0.5 / column(plain, "period")) ** 0.15)
    assert column(long, "delta_lg_sa") - column(plain, "delta_lg_sa") == pytest.approx(np.log10(factor), abs=1e-9)


def test_the_users_curves_units_and_a_motion_from_depth(tmp_path):
    flat = [
        ["mine", name, strain, value]
        for name, value in (("modulus_ratio", 1), ("damping_percent", 2))
        for strain in (0.001, 1)
    ]
    curves = write_rows(tmp_path / "c.csv", [["curves", "quantity", "strain_percent", "value"], *flat])
    np.savetxt(tmp_path / "gal.txt", 980.665 * synthetic_record())

    def pga(name, **options):
        return responded(tmp_path, [["a", 20, 250, 1.8, name, ""], ["a", *ROCK]], **options).table["pga_surface"][0]

    linear = pga("linear")
    assert pga("Mine", curves=curves) == pytest.approx(linear, rel=1e-5)
    assert pga("linear", motion=tmp_path / "gal.txt", motion_unit="cm/s2", time_step=0.01) == pytest.approx(
        linear, rel=1e-4
    )
    assert pga("linear", within=True) > 1.2 * linear
    assert pga("sand", linear=True) > pga("sand")
    with pytest.raises(smzgeo.InputError, match="row 2, borehole a: “mine”"):
        pga("mine")


def test_doubtful_records_and_curves_are_named(tmp_path):
    def warnings(**options):
        return " ".join(responded(tmp_path, [["a", 20, 250, 1.8, "", ""], ["a", *ROCK]], **options).warnings)

    def curves(half_strain, damping):
        points = [["c", "modulus_ratio", half_strain, 0.4], ["c", "damping_percent", half_strain, damping]]
        return write_rows(tmp_path / "c.csv", [["curves", "quantity", "strain_percent", "value"], *points])

    np.savetxt(tmp_path / "offset.txt", synthetic_record() + 0.05 * np.abs(synthetic_record()).max())
    assert "Correct its baseline" in warnings(motion=tmp_path / "offset.txt", time_step=0.01)
    assert "named as a vertical" in warnings(motion=write_record(tmp_path / "r_UD.txt"))
    assert "states its own unit, g" in warnings(motion_unit="m/s2")
    assert "look like fractions" in warnings(curves=curves(0.001, 10))
    assert "look like fractions" in warnings(curves=curves(0.1, 0.1))
    assert not {"baseline.", "fractions,", "--motion-unit."} & set(warnings(curves=curves(0.1, 10)).split())


def test_layer_numbers_are_not_boreholes(tmp_path):
    path = write_rows(tmp_path / "w.csv", [["№", "thickness", "vs"], [1, 5, 200], [2, 10, 300], [3, "inf", 900]])
    with pytest.raises(smzgeo.InputError, match="only counts the rows"):
        smzgeo.site_response(path, motion=write_record(tmp_path / "r.txt"), out=tmp_path / "out")


def test_a_motion_from_depth_does_not_wrap_around(tmp_path):
    np.savetxt(tmp_path / "short.txt", synthetic_record())
    np.savetxt(tmp_path / "long.txt", np.pad(synthetic_record(), (0, 30_000)))
    body = [["a", 60, 200, 1.8, "linear", ""], ["a", *ROCK], ["b", 900, 200, 1.8, "linear", ""], ["b", *ROCK]]
    options = {"time_step": 0.01, "within": True, "linear": True}
    responded(tmp_path, body[:2], motion=[tmp_path / "short.txt", tmp_path / "long.txt"], **options)
    short, long = column(rows_of(tmp_path / "out" / "spectra.csv"), "sa_surface").reshape(2, -1)
    assert short == pytest.approx(long, rel=0.005)
    flags = responded(tmp_path, body, motion=tmp_path / "short.txt", **options).table["flags"]
    assert ["still_ringing" in each for each in flags] == [False, True]


@pytest.mark.parametrize("time_step, flagged", [(0.01, False), (0.001, True)])
def test_ringing_is_judged_by_the_quiet_that_a_record_really_gets(time_step, flagged, tmp_path):
    np.savetxt(tmp_path / "bare.txt", synthetic_record())
    body = [["a", 300, 200, 1.8, "linear", ""], ["a", *ROCK]]
    result = responded(tmp_path, body, motion=tmp_path / "bare.txt", time_step=time_step, within=True, linear=True)
    assert ("still_ringing" in result.table["flags"][0]) == flagged
