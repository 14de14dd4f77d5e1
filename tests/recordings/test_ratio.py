"""`ratio` on pairs whose answer is known, and on every kind of bad pair."""

import numpy as np
import pytest
from helpers import SHARED, column, needs_shared, rows_of, synthetic_record, write_record, write_rows
from recordings.made import by_id, miniseed_bytes, noise, put, resonance, rows_text, run, sac_bytes

from smzgeo.errors import InputError
from smzgeo.response.oscillator import Oscillators

pytestmark = pytest.mark.oldest

BANDS = {"0.1-0.3": (0.1, 0.3), "0.3-0.5": (0.3, 0.5), "0.5-2": (0.5, 2), "0.1-2": (0.1, 2)}
QUAKE = {name: (1e6 * synthetic_record(seed)).astype(np.int32) for seed, name in enumerate("ZNE")}
ROCK = noise(None, 300)


def ratio(tmp_path, rows, header=("id", "event", "file"), **options):
    """Each row has the file's bytes in place of its name."""
    listed = []
    for number, (station, event, data, *rest) in enumerate(rows):
        name = data if isinstance(data, str) else put(tmp_path / f"{station}-{number}.rec", data).name
        listed.append([station, event, name, *rest])
    table = write_rows(tmp_path / "records.csv", [header, *listed])
    return run("ratio", records=table, out=tmp_path / "out", **{"reference": "R", "overwrite": True, **options})


def bands_of(result, station="S"):
    return {row["band"]: row for row in rows_of(result.files["bands.csv"]) if row["id"] == station}


def times(components, factor):
    return {name: (samples * factor).astype(np.int32) for name, samples in components.items()}


def quake(factor=1, **more):
    return miniseed_bytes(times(QUAKE, factor), **{"rate": 100, "prefix": "HN", **more})


def test_a_rock_record_and_our_own_surface_motion(tmp_path):
    log = write_rows(
        tmp_path / "log.csv", [["id", "thickness", "vs", "density"], ["B", 20, 200, 1.8], ["B", "inf", 900, 2.3]]
    )
    rocks = [write_record(tmp_path / f"m{seed}.txt", seed) for seed in range(3)]
    response = run("response", boreholes=log, motion=rocks, out=tmp_path / "response")
    surfaces = [response.files[f"accelerograms/B.m{seed}.csv"] for seed in range(3)]
    rows = [(name, seed, str(paths[seed])) for name, paths in (("R", rocks), ("S", surfaces)) for seed in range(3)]
    result = ratio(tmp_path, rows, reference_ground="rock")

    computed, measured = (rows_of(each.files["spectra.csv"]) for each in (response, result))
    periods, increments = (column(computed, name).reshape(3, -1) for name in ("period", "delta_lg_sa"))
    shared, ours, theirs = np.intersect1d(column(measured, "period"), periods[0], return_indices=True)
    assert len(shared) >= 14
    assert column(measured, "delta_lg_sa")[ours] == pytest.approx(increments.mean(axis=0)[theirs], abs=0.002)

    def lg_spectrum(path, band):
        acceleration = np.loadtxt(path, skiprows=1, delimiter="," if str(path).endswith("csv") else None)[:, 1]
        return np.log10(Oscillators(len(acceleration), 0.01, np.geomspace(*band, 200)).spectrum(acceleration))

    for name, band in BANDS.items():
        by_event = np.mean([lg_spectrum(a, band) - lg_spectrum(b, band) for a, b in zip(surfaces, rocks)], axis=1)
        row = bands_of(result)[name]
        assert float(row["ratio"]) == pytest.approx(10 ** by_event.mean(), rel=0.01) and row["events"] == "3"
        assert float(row["delta_i_std"]) == pytest.approx(3.3 * by_event.std(ddof=1), abs=0.01)
    assert float(row["delta_i"]) > 0.5
    assert result.table["delta_i_measured"] == pytest.approx([-1, float(row["delta_i"]) - 1])


def test_twofold_is_a_point_and_events_give_the_scatter(tmp_path):
    rows = [("R", 1, quake()), ("R", 2, quake()), ("S", 1, quake(2)), ("S", 2, quake(8))]
    result = ratio(tmp_path, rows, reference_ground="average")
    for row in bands_of(result).values():
        found = [float(row[name]) for name in ("ratio", "delta_i", "delta_i_std", "events")]
        assert found == pytest.approx([4, 3.3 * np.log10(4), 3.3 * np.log10(2) * 2**0.5, 2], rel=1e-4)
    assert list(bands_of(result)) == list(BANDS) and not result.warnings
    assert column(rows_of(result.files["spectra.csv"]), "delta_lg_sa") == pytest.approx(np.log10(4), rel=1e-4)
    assert result.table["delta_i_measured"] == pytest.approx([0, 3.3 * np.log10(4)], rel=1e-4)
    assert "response spectra of earthquakes from 0.1 to 2 s" in result.summary


def test_noise_gives_the_ground_s_transfer_function_at_any_rate(tmp_path):
    count = len(ROCK["N"])
    gain = resonance(np.fft.rfftfreq(count, 1 / 50), 2.5)
    soil = {name: 2 * np.fft.irfft(np.fft.rfft(ROCK[name]) * gain, 2 * count)[1000:] for name in "NE"}
    rows = [("R", "", miniseed_bytes(ROCK)), ("S", "", miniseed_bytes(soil, after=10, rate=100))]
    result = ratio(tmp_path, rows, source="noise")
    for name, band in BANDS.items():
        expected = np.log10(np.abs(resonance(1 / np.geomspace(*band, 200), 2.5))).mean()
        assert float(bands_of(result)[name]["delta_i"]) == pytest.approx(2 * expected, abs=0.03)
    assert by_id(result)["S"]["flags"] == "unequal_rates"
    assert any("taken to stand on rock" in warning for warning in result.warnings)


@needs_shared
def test_the_null_pair(tmp_path):
    files = [str(SHARED / "microtremor" / f"UT.{name}.A2_C50.miniseed") for name in ("STN11", "STN12")]
    rows = [("R", 1, files[0]), ("S", 1, files[1])]
    found = column(list(bands_of(ratio(tmp_path, rows, source="noise")).values()), "ratio")
    assert found[:3] == pytest.approx([1.05, 1.02, 1.03], abs=0.01)
    assert "looks_like_noise" in by_id(ratio(tmp_path, rows))["S"]["flags"]


def test_gains_divide_the_samples(tmp_path):
    rows = [("R", 1, quake(), 10), ("S", 1, quake(100), "5e2"), ("T", 1, quake(), "")]
    found = by_id(ratio(tmp_path, rows, ("Станция", "Событие", "Файл", "Усиление"), reference_ground="average"))
    assert found["S"]["delta_i_measured"] == pytest.approx(3.3 * np.log10(2), rel=1e-4)
    assert "gain_assumed" in found["T"]["flags"] and "gain_assumed" not in found["S"]["flags"]


def as_text(title, *columns):
    return (f"time,{title}\n" + rows_text([np.arange(1500) / 100, *columns], ",")).encode()


def test_an_accelerogram_in_counts_with_an_offset_and_a_gain(tmp_path):
    rows = [("R", 1, as_text("a", QUAKE["N"] / 1e6), 1), ("S", 1, as_text("a", 3 * QUAKE["N"] + 90_000), 1e6)]
    found = bands_of(ratio(tmp_path, rows, ("id", "event", "file", "gain")))
    assert column(list(found.values()), "ratio") == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("source", ["earthquake", "noise"])
def test_the_units_that_texts_state_are_heeded(tmp_path, source):
    in_g = [QUAKE[name] / 1e6 for name in "ZNE"]
    rows = [("R", 1, as_text("Z (g),N (g),E (g)", *in_g))]
    rows += [("S", 1, as_text("Z (m/s2),N (m/s2),E (m/s2)", *(2 * 9.80665 * each for each in in_g)))]
    found = bands_of(ratio(tmp_path, rows, source=source, window=7))
    assert column(list(found.values()), "ratio") == pytest.approx(2, rel=1e-3)


def test_a_vertical_that_only_its_file_s_name_tells_is_left_out(tmp_path):
    factors = {"R": {"N": 1, "E": 1, "Z": 1}, "S": {"N": 2, "E": 2, "Z": 0.5}}
    rows = [
        (station, 1, put(tmp_path / f"{station}_{name}.csv", as_text("a (g)", factor * QUAKE[name] / 1e6)).name)
        for station, own in factors.items()
        for name, factor in own.items()
    ]
    result = ratio(tmp_path, rows)
    assert float(bands_of(result)["0.1-2"]["ratio"]) == pytest.approx(2, rel=1e-4)
    assert "S_Z.csv holds vertical motion" in result.warnings[1]


def test_a_folder_stands_for_its_files(tmp_path):
    for name in "ZNE":
        put(tmp_path / "S" / f"{name}.sac", sac_bytes(2 * QUAKE[name], "S", "HN" + name, 100))
    result = ratio(tmp_path, [("R", 1, quake()), ("S", 1, "S")])
    assert float(bands_of(result)["0.1-2"]["ratio"]) == pytest.approx(2, rel=1e-4)


def test_gains_in_the_table_of_positions_are_named(tmp_path):
    stations = write_rows(tmp_path / "s.csv", [["id", "x", "y", "gain"], ["R", 0, 0, 1], ["S", 9, 9, 2]])
    result = ratio(tmp_path, [("R", 1, quake()), ("S", 1, quake(2))], stations=stations)
    assert "s.csv: its gains were not used" in result.warnings[0]


def test_numbers_under_an_unknown_header_are_named(tmp_path):
    result = ratio(tmp_path, [("R", 1, quake(), 1), ("S", 1, quake(2), 2)], ("id", "event", "file", "Kу"))
    assert "the numbers under “Kу” were not used" in result.warnings[0]


@pytest.mark.parametrize("source", ["earthquake", "noise"])
def test_a_seismometer_against_an_accelerometer(tmp_path, source):
    velocity = {name: np.cumsum(samples - samples.mean()) / 100 for name, samples in QUAKE.items()}
    rows = [("R", 1, quake(), 1), ("S", 1, miniseed_bytes(velocity, rate=100, prefix="HH"), 1)]
    options = {"source": source, "window": 7.5}
    result = ratio(tmp_path, rows, ("id", "event", "file", "gain"), **options)
    assert float(bands_of(result)["0.1-0.3"]["ratio"]) == pytest.approx(1, abs=0.03)
    with pytest.raises(InputError, match="different kinds of motion"):
        ratio(tmp_path, [row[:3] for row in rows], **options)


def test_components_in_files_of_their_own_and_in_other_formats(tmp_path):
    rows = [("R", 1, sac_bytes(QUAKE[name] / 100, "R", "HN" + name, 100)) for name in "ZNE"]
    in_gal = [
        "time (s), acceleration (cm/s2)\n" + rows_text([np.arange(1500) / 100, QUAKE[name] / 500]) for name in "NE"
    ]
    rows += [("S", 1, text.encode()) for text in in_gal]
    with pytest.raises(InputError, match="states no unit"):
        ratio(tmp_path, rows)
    row = bands_of(ratio(tmp_path, rows, motion_unit="mm/s2", increment_factor=2.5))["0.1-2"]
    assert (float(row["ratio"]), float(row["delta_i"])) == pytest.approx((2, 2.5 * np.log10(2)), rel=0.01)


def part(first, last):
    return {name: samples[first:last] for name, samples in QUAKE.items()}


BAD = {
    "another day": (quake(after=86_400), "not_simultaneous"),
    "stopped early": (miniseed_bytes(part(0, 450), rate=100, prefix="HN"), "not_simultaneous"),
    "gap": (b"".join(miniseed_bytes(part(at, at + 700), "A", at / 100, 100, "HN") for at in (0, 800)), "gaps"),
    "clipped": (
        miniseed_bytes({k: v.clip(-40_000, 40_000) for k, v in QUAKE.items()}, rate=100, prefix="HN"),
        "clipped",
    ),
    "dead": (miniseed_bytes({**QUAKE, "N": 0 * QUAKE["N"]}, rate=100, prefix="HN"), "dead_component"),
    "vertical only": (miniseed_bytes({"Z": QUAKE["Z"]}, rate=100, prefix="HN"), "missing_component"),
    "a second long": (miniseed_bytes(part(700, 800), rate=100, prefix="HN"), "too_short"),
    "wrong gain": (quake(1000), "implausible_ratio"),
    "lost": ("S-nowhere.mseed", "unreadable"),
    "rubbish": (bytes(range(256)) * 9, "unreadable"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_record_costs_only_its_own_event(tmp_path, name):
    data, flag = BAD[name]
    rows = [("R", 1, quake()), ("R", 2, quake()), ("S", 1, data), ("S", 2, quake(2)), ("T", 1, quake(4))]
    result = ratio(tmp_path, rows, reference_ground="average")
    assert flag in by_id(result)["S"]["flags"].split(";")
    assert any(warning.startswith("Station S: ") and "S-" in warning for warning in result.warnings)
    assert result.table["delta_i_measured"] == pytest.approx(3.3 * np.log10([1, 2, 4]), rel=1e-4)


def test_stations_that_did_not_record_together(tmp_path):
    rows = [("R", "a", miniseed_bytes(ROCK)), ("S", "a", miniseed_bytes(ROCK, after=3600))]
    rows += [("T", "b", miniseed_bytes(ROCK)), ("U", "a", miniseed_bytes(times(ROCK, 10)))]
    result = ratio(tmp_path, rows, source="noise", reference_ground="average")
    assert result.table["flags"] == ["reference", "not_simultaneous", "not_simultaneous", ""]
    assert result.table["delta_i_measured"] == pytest.approx([0, np.nan, np.nan, 2], nan_ok=True)
    assert "Station S: S-1.rec, R-0.rec: these were not recorded at the same time." in result.warnings


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("A", 1, "a"), ("B", 1, "b")], "no station “R”.*There are: A, B"),
        ([("R", 1, "a")], "no station but the reference"),
        ([("R", 1, "a"), ("", 1, "b")], "row 3: needs both"),
        ([("R", 1, "a", 0), ("S", 1, "b", 1)], "row 2: the gain “0”"),
    ],
)
def test_a_bad_table(tmp_path, rows, words):
    with pytest.raises(InputError, match=f"records.csv.*{words}"):
        ratio(tmp_path, rows, ("id", "event", "file", "gain"))


def test_plots(tmp_path):
    pytest.importorskip("matplotlib")
    rows = [("R", 1, quake()), ("R", 2, quake()), ("S", 1, quake(2)), ("S", 2, quake(3))]
    result = ratio(tmp_path, rows, plots=1, reference_ground="rock", lang="ru")
    assert {"plots/all.png", "plots/S.png"} <= set(result.files) and not result.warnings
