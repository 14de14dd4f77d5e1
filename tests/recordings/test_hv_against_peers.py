"""H/V against hvsrpy and Geopsy."""

import numpy as np
import pytest
from helpers import SHARED, column, needs_shared, rows_of
from recordings.hvsrpy_peer import analysed
from recordings.made import by_id, miniseed_bytes, noise, put, run

FOLDER = SHARED / "microtremor"
# hvsrpy 2.1.0's windows, f0 and A0: with every window, and after rejection.
PUBLISHED = {
    "STN11": ("UT.STN11.A2_C50.miniseed", (30, 0.708, 3.783), (28, 0.695, 3.807)),
    "SAF": ("mt_20211122_133110.saf", (15, 12.51, 3.260), (13, 12.51, 3.333)),
    "Site06": ("SampleHVSRSite06.MSEED", (17, 3.469, 7.189), (14, 3.469, 7.626)),
    "Site08": ("SampleHVSRSite08.MSEED", (31, 3.113, 8.283), (31, 3.113, 8.283)),
}


def only_row(result):
    (row,) = by_id(result).values()
    return row, rows_of(result.files["curves.csv"])


@needs_shared
@pytest.mark.parametrize("all_windows", [True, False])
@pytest.mark.parametrize("name", PUBLISHED)
def test_real_records_against_hvsrpy(tmp_path, name, all_windows):
    file, every, kept = PUBLISHED[name]
    row, curve = only_row(run("hv", records=FOLDER / file, out=tmp_path, all_windows=all_windows))
    assert (row["windows"], row["f0"], row["a0"]) == pytest.approx(every if all_windows else kept, rel=0.002)
    expected, kind = rows_of(FOLDER / "expected" / f"{name}.csv"), "all" if all_windows else "cox"
    assert column(curve, "hv") == pytest.approx(column(expected, f"median_{kind}"), rel=0.01)
    assert column(curve, "sigma_ln") == pytest.approx(column(expected, f"sigma_ln_{kind}"), abs=0.01)


@needs_shared
def test_against_geopsy(tmp_path):
    options = {"all_windows": True, "horizontal": "quadratic"}
    row, curve = only_row(run("hv", records=FOLDER / "ut.stn11.a2_c50_?.sac", out=tmp_path, **options))
    assert (row["f0"], row["a0"]) == pytest.approx((0.7076, 4.337), rel=0.02)
    geopsy, frequency = np.loadtxt(FOLDER / "geopsy_UT_STN11_c050.hv"), column(curve, "frequency")
    covered = frequency >= geopsy[0, 0]
    assert column(curve, "hv")[covered] == pytest.approx(np.interp(frequency[covered], *geopsy.T[:2]), rel=0.03)


def assert_as_hvsrpy(path, out):
    hvsrpy = pytest.importorskip("hvsrpy")
    from hvsrpy import sesame

    peer = analysed(hvsrpy, path)
    result = run("hv", records=path, out=out)
    row, curve = only_row(result)
    assert row["windows"] == peer.valid_window_boolean_mask.sum()
    assert (row["f0"], row["a0"]) == pytest.approx(peer.mean_curve_peak(), rel=0.005)
    assert row["sigma_ln"] == pytest.approx(peer.std_fn_frequency(), abs=0.005)
    assert column(curve, "hv") == pytest.approx(peer.mean_curve(), rel=0.01)
    curves = (peer.frequency, peer.mean_curve(), peer.std_curve())
    reliability = sesame.reliability(60, row["windows"], *curves, verbose=0)
    clarity = sesame.clarity(*curves, peer.std_fn_frequency("normal"), verbose=0)
    assert [each["passed"] == "true" for each in rows_of(result.files["criteria.csv"])] == [*reliability, *clarity]


@needs_shared
def test_another_real_record_and_its_verdicts(tmp_path):
    assert_as_hvsrpy(FOLDER / "UT.STN12.A2_C50.miniseed", tmp_path)


@pytest.mark.parametrize(("f0", "rate", "seconds"), [(0.3, 50, 610), (0.8, 250, 490), (1.5, 100, 900), (7, 128, 730)])
def test_synthetic_records_and_their_verdicts(tmp_path, f0, rate, seconds):
    path = put(tmp_path / "a.mseed", miniseed_bytes(noise(f0, seconds, rate, seed=rate), rate=rate))
    assert_as_hvsrpy(path, tmp_path / "out")
