import numpy as np
import pytest
from helpers import KHABAROVSK, column, rows_of, write_raster, write_rows

import smzgeo
from smzgeo.commands import synthesize as command
from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response.oscillator import Oscillators
from smzgeo.response.synthesis import record_set

PERIODS = np.array([0, 0.04, 0.2, 1, 4])


class Stopped(Exception):
    pass


@pytest.fixture
def target_of(monkeypatch, tmp_path):
    """The spectrum that a run would match, and its warnings, without the work of matching it."""

    def stop(target, count, seed, feedback, *_):
        raise Stopped(target(PERIODS), " ".join(map(str, feedback.warnings)))

    def found(*arguments, **options):
        with pytest.raises(Stopped) as stopped:
            smzgeo.synthesize(*arguments, out=tmp_path / "out", quiet=True, **options)
        return stopped.value.args

    monkeypatch.setattr(command, "make_records", stop)
    return found


def test_the_files_and_the_seed(tmp_path):
    first = smzgeo.synthesize(ss=0.5, s1=0.25, count=2, seed=3, duration=15, out=tmp_path / "a", quiet=True)
    records = {f"accelerograms/synthetic-{n}.{ending}" for n in (1, 2) for ending in ("csv", "AT2")}
    assert set(first.files) == {*records, "spectra.csv", "fit.csv", "fit.png", "run.json"}
    fit = rows_of(first.files["fit.csv"])
    assert len(fit) == 2 * 4 + 3 and {row["met"] for row in fit} == {"true"} and not first.warnings
    (text,), (peer,) = (read_accelerograms(first.files[f"accelerograms/synthetic-2.{end}"]) for end in ("csv", "AT2"))
    assert (len(text.acceleration), text.unit, peer.time_step) == (3001, "g", 0.005)
    assert text.acceleration == pytest.approx(peer.acceleration, abs=1e-6)
    spectra = rows_of(first.files["spectra.csv"])
    assert column(spectra, "target") == pytest.approx(smzgeo.design_spectrum(column(spectra, "period"), 0.5, 0.25))
    assert float(spectra[0]["synthetic-2"]) == pytest.approx(np.abs(peer.acceleration).max(), rel=1e-5)

    target = command.design_target(0.5, 0.25)
    again, other = record_set.synthesize(target, 2, 3, 15), record_set.synthesize(target, 1, 4, 15)
    assert again.records[1].motion.acceleration == pytest.approx(peer.acceleration, abs=1e-6)
    assert abs(np.corrcoef(other.records[0].motion.acceleration, again.records[0].motion.acceleration)[0, 1]) < 0.3


def test_three_components_each_meet_their_own_target(tmp_path):
    given = {"pga": 0.2, "code": "ec8-1", "site_class": "C", "count": 2, "duration": 20}
    result = smzgeo.synthesize(**given, three_components=True, out=tmp_path, quiet=True)
    assert all(result.table["met"]) and "2 sets of three components meet every rule" in result.summary
    periods, sets = np.array([0.1, 0.4, 1.2, 3]), []
    horizontal = 0.23 * np.array([1.75, 2.5, 1.25, 1 / 3])
    for number in (1, 2):
        together = rows_of(result.files[f"sets/synthetic-{number}.csv"])
        for axis, ratio in zip("xyz", (1, 1, 0.75)):
            sets.append(column(together, f"{axis}_g"))
            own = rows_of(result.files[f"accelerograms/synthetic-{number}-{axis}.csv"])
            assert column(own, "acceleration_g") == pytest.approx(sets[-1], abs=1e-6)
            assert Oscillators(len(own), 0.005, periods).spectrum(sets[-1]) == pytest.approx(
                ratio * horizontal, rel=0.06
            )
    assert np.abs(np.corrcoef(sets) - np.eye(6)).max() < 0.3
    assert {"mean-x", "mean-y", "mean-z"} < set(result.table["record"])
    assert not read_accelerograms(result.files["accelerograms/synthetic-1-z.AT2"])  # a vertical is passed over


def test_a_target_that_cannot_be_met_says_so_everywhere(tmp_path, monkeypatch):
    monkeypatch.setattr(record_set, "_MOST_FRUITLESS", 1)
    spike = [["period", "sa"], [0, 0.1], [0.49, 0.2], [0.5, 2], [0.51, 0.2], [4, 0.02]]
    result = smzgeo.synthesize(
        spectrum=write_rows(tmp_path / "t.csv", spike), count=1, duration=8, out=tmp_path / "o", quiet=True
    )
    assert "NOT met" in result.summary and any("NOT met" in warning for warning in result.warnings)
    assert not all(result.table["met"]) and result.record["synthetic"]["met"] is False
    assert "DOES NOT MEET" in result.files["accelerograms/synthetic-1.AT2"].read_text()[:200]


def test_each_form_of_hazard(target_of, tmp_path):
    rock = smzgeo.design_spectrum(PERIODS, 0.5, 0.2)
    raster = write_raster(tmp_path / "pga.tif", np.full((2, 2), 0.2), (134, 48, 136, 49))
    for hazard in (
        {"pga": 0.2},
        {"osr": 9},
        {"osr": "IX"},
        {"ss": 0.5, "s1": 0.2},
        {"pga": raster, "at": (135, 48.5), "at_crs": 4326},
    ):
        assert target_of(**hazard)[0] == pytest.approx(rock)
    with pytest.raises(smzgeo.InputError, match="needs at= and at_crs="):
        target_of(pga=raster)


def test_a_place_on_a_finished_map(target_of, tmp_path):
    maps = smzgeo.microzonate(
        KHABAROVSK, crs=28423, osr=8, resolution=10, no_report=True, out=tmp_path / "m", quiet=True
    )
    at = maps.table["x"][0], maps.table["y"][0]
    adopted = smzgeo.sp14_spectrum(PERIODS, maps.table["pga_sp14"].max(), 700)
    assert target_of(maps.out, at=at)[0] == pytest.approx(adopted)
    each = smzgeo.design_spectrum(PERIODS, maps.table["sa_short"][:, None], maps.table["sa_1s"][:, None])
    assert target_of(maps.out, at=at, code="continuous")[0] == pytest.approx(each.max(axis=0))
    # The table that `spectrum` writes is matched by its adopted column too.
    table = smzgeo.spectrum(maps.out, at=at, out=tmp_path / "spectrum.csv", quiet=True).out
    assert target_of(spectrum=table)[0] == pytest.approx(adopted, rel=1e-3)
    with pytest.raises(smzgeo.InputError, match="is the map that is being read"):
        smzgeo.synthesize(maps.out, at=at, out=maps.out, overwrite=True)


G = [0.2, 0.3, 0.5, 0.2, 0.05]
TABLES = {
    "plain": ("period,sa", "{t},{g}", ""),
    "Russian, in m/s²": ("Спектр площадки\nПериод, с;Ускорение, м/с²", "{t};{ms}", ""),
    "turned round, in gal": ("Sa (cm/s2)\tT (s)", "{gal}\t{t}", ""),
    "in ms and mg": ("T (ms),Sa (mg)", "{millis},{mg}", ""),
    "beside β": ("T,beta,a", "{t},2.5,{g}", "the target is the column “a”"),
    "of a site": ("period,sa_input,sa_mean,sa_envelope", "{t},1,{g},1", "the column “sa_mean”"),
    "no header": ("", "{t},{g}", "has no header"),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables_as_people_write_them(name, target_of, tmp_path):
    header, row, warning = TABLES[name]
    body = "\n".join(
        row.format(t=t, millis=1000 * t, g=g, mg=1000 * g, ms=g * 9.80665, gal=g * 980.665) for t, g in zip(PERIODS, G)
    )
    (tmp_path / "t.csv").write_text(f"{header}\n{body.replace('.', ',') if ';' in row else body}\n", "utf-8")
    target, warnings = target_of(spectrum=tmp_path / "t.csv")
    assert target == pytest.approx(G) and warning in warnings and bool(warning) == bool(warnings)


def test_frequencies_and_what_a_short_table_leaves_to_be_assumed(target_of, tmp_path):
    table = write_rows(tmp_path / "t.csv", [["Frequency (Hz)", "PSA (g)"], [1, 0.2], [5, 0.5], [10, 0.5]])
    target, warnings = target_of(spectrum=table)
    assert target == pytest.approx([0.2, 0.32, 0.5, 0.2, 0.05])
    assert "a PGA of 0.2 g was assumed" in warnings and "ends at 1 s" in warnings


@pytest.mark.parametrize(
    "rows, words",
    [
        ([["period", "beta"], [0, 1], [0.2, 2.5], [4, 0.8]], "cannot tell which column"),
        ([["period", "sa"], [0, 0.2], [200, 0.5], [4000, 0.05]], "no period from 0.04 to 4 s"),
        ([["period", "sa"], [0, 0.2], [1, 0.2]], "at least three"),
        ([["period", "sa"], [0, 200], [0.2, 500], [4, 50]], "500 g is not plausible"),
        ([["period", "sa"], [0, 0.2], [0.2, 0.5], [0.2, 0.6]], "row 4: .*repeated"),
        ([["period", "sa"], [0, 0.2], [0.2, "high"], [4, 0.1]], "row 3: sa “high”"),
        ([["period", "sa"], [0, 0.2], ["#DIV/0!", 0.5], [1, 0.2], [4, 0.1]], "row 3: period “#DIV/0!”"),
        ([["time_s", "acceleration_g"], [0, 0.2], [0.01, 0.1], [0.02, 0.1]], "needs the columns"),
    ],
)
def test_bad_tables_are_refused(rows, words, tmp_path):
    with pytest.raises(smzgeo.InputError, match=words):
        smzgeo.synthesize(spectrum=write_rows(tmp_path / "t.csv", rows), out=tmp_path / "out")


@pytest.mark.parametrize("given", [{}, {"pga": 0.1, "spectrum": "t.csv"}, {"pga": 0.1, "result": "map", "at": (0, 0)}])
def test_one_target_is_needed(given, tmp_path):
    with pytest.raises(smzgeo.InputError, match="Give one target"):
        smzgeo.synthesize(out=tmp_path / "out", **given)
