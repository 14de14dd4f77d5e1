import math

import earthquakes
import numpy as np
import pystrata_peer
import pytest
from helpers import SHARED, column, needs_shared, rows_of, synthetic_record, write_record, write_rows

import smzgeo
from smzgeo.errors import Cancelled
from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response import equivalent_linear, frequency_dependent, nonlinear
from smzgeo.response.analysis import Analysis, Case, Progress
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import spectrum_of
from smzgeo.soil.correlations import density_from_vs
from smzgeo.soil.profile import Column, Layer, response_column

pytestmark = pytest.mark.filterwarnings("ignore:divide by zero:RuntimeWarning:pystrata")

ROCK = Layer(math.inf, 1000, 2.4)
MOTION = Motion("", 0.01, synthetic_record())
PERIODS = np.geomspace(0.02, 4, 30)


@pytest.mark.parametrize("pga", [0.05, 0.2])
@pytest.mark.parametrize("curves", ["clay", "sand", "darendeli"])
def test_against_pystrata(curves, pga):
    """It fits the spectrum to the Nyquist frequency, where we stop at 25 Hz, and also lowers it just below f0."""
    soil = equivalent_linear.subdivided(Column([Layer(8, 200, 1.8, curves), Layer(16, 300, 1.9, curves)], ROCK))
    motion = MOTION.scaled(pga)
    ours = frequency_dependent.respond(Case(soil, motion), Analysis())
    profile = pystrata_peer.profile_of(soil)
    their_pga, theirs, _ = pystrata_peer.run(profile, motion, Analysis(), PERIODS, solver="frequency-dependent")
    assert ours.converged and ours.pga == pytest.approx(their_pga, rel=0.05)
    assert np.median(np.abs(spectrum_of(ours.surface, PERIODS) / theirs - 1)) < 0.03


@needs_shared
def test_treasure_island_under_a_kobe_record():
    """The nonlinear figure is from an independent trial of that model."""
    logged = [row for row in rows_of(SHARED / "earthquakes" / "logs.csv") if row["id"] == "TRI"]
    layers = [
        Layer(float(row["thickness"] or "inf"), vs := float(row["vs"]), float(density_from_vs(vs))) for row in logged
    ]
    (record,) = read_accelerograms(SHARED / "shake-example" / "NIS090.AT2")
    case = Case(response_column(layers), Motion("", record.time_step, record.acceleration).scaled(0.2), 1.5)
    response = frequency_dependent.respond(case, Analysis())
    soil = equivalent_linear.subdivided(case.column)
    profile = pystrata_peer.profile_of(
        soil._replace(layers=[each._replace(curves="darendeli") for each in soil.layers]), 1.5
    )
    pga, spectrum, _ = pystrata_peer.run(profile, case.motion, Analysis(), [0.2, 1], solver="frequency-dependent")
    assert [response.pga, *spectrum_of(response.surface, [0.2, 1])] == pytest.approx([pga, *spectrum], rel=0.03)
    assert nonlinear.solve([case], Analysis(corrected=True))[0].pga == pytest.approx(0.108, rel=0.02)


@needs_shared
def test_the_default_against_recorded_earthquakes(tmp_path):
    bias, rms = earthquakes.bias_and_rms(earthquakes.misfits(tmp_path))
    assert abs(bias) < 0.3 and rms < 0.65


@pytest.mark.parametrize("seed", range(6))
def test_weak_motion_gives_the_linear_solution(seed):
    random = np.random.default_rng(seed)
    layers = [
        Layer(
            random.uniform(0.2, 15), random.uniform(120, 700), 1.9, str(random.choice(["clay", "darendeli", "linear"]))
        )
        for _ in range(random.integers(1, 6))
    ]
    case, options = Case(Column(layers, ROCK), MOTION.scaled(1e-7)), {"within": seed == 0, "depths": (0.1,)}
    weak = frequency_dependent.respond(case, Analysis(corrected=True, **options))
    linear = equivalent_linear.respond(case, Analysis(linear=True, **options))
    for ours, exact in zip(weak.motions, linear.motions):
        assert ours.acceleration == pytest.approx(exact.acceleration, abs=0.005 * exact.pga)
    assert weak.strain == pytest.approx(linear.strain, rel=0.03)


def test_it_can_be_cancelled_between_passes():
    calls = []

    def check():
        calls.append(1)
        if len(calls) == 7:
            raise Cancelled

    with pytest.raises(Cancelled):
        frequency_dependent.solve(
            [Case(Column([Layer(20, 150, 1.8)], ROCK), MOTION)], Analysis(), Progress(check=check)
        )


def test_the_files_name_the_method_and_hold_the_band(tmp_path):
    log = write_rows(tmp_path / "w.csv", [["id", "thickness", "vs"], ["a", 20, 200], ["a", 40, 1200]])
    motion = write_record(tmp_path / "kobe.txt")
    result = smzgeo.site_response(log, motion=motion, scale_pga=0.1, plots=0, out=tmp_path / "out", quiet=True)
    for words in ("frequency-dependent", "Darendeli 2001 with a strength", "rock PGA: kobe", "at a depth of 20 m"):
        assert words in result.summary
    assert result.table["input_depth"] == [20] and result.record["options"]["solver"] == "frequency-dependent"
    site = rows_of(result.files["site_spectra.csv"])
    assert column(site, "sa_band_high") == pytest.approx(2.5 * column(site, "sa_mean"))
    assert column(site, "sa_band_low") == pytest.approx(0.4 * column(site, "sa_mean"))
