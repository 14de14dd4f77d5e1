"""`hv` on synthetic surveys: the known resonance, how files become stations, and every kind of bad record."""

import tracemalloc

import numpy as np
import pytest
from helpers import rows_of
from recordings.made import RATE, by_id, miniseed_bytes, noise, put, rows_text, run, sac_bytes, saf_bytes

from smzgeo.errors import InputError
from smzgeo.recordings.series import Series, Span, Stretch, common_spans

pytestmark = pytest.mark.oldest

GOOD = noise(2.0)
SHORT = noise(5.0, seconds=120)


def hv(tmp_path, files, **options):
    for name, data in files.items():
        put(tmp_path / "survey" / name, data)
    return run("hv", records=tmp_path / "survey", out=tmp_path / "out", overwrite=True, **options)


def cut(components, first, last=None):
    return {name: samples[first * RATE : last and last * RATE] for name, samples in components.items()}


@pytest.mark.parametrize(("f0", "rate"), [(0.6, 50), (2.0, 128), (11.0, 100)])
def test_the_resonance_is_found(tmp_path, f0, rate):
    row = by_id(hv(tmp_path, {"a.mseed": miniseed_bytes(noise(f0, 1200, rate), rate=rate)}))["A"]
    assert row["f0"] == pytest.approx(f0, rel=0.04) and 3.8 < row["a0"] < 5.2
    assert (row["reliable"], row["clear"], row["flags"]) == (True, True, "")
    assert 0 < row["sigma_ln"] < 0.12 and 15 <= row["windows"] <= 20


@pytest.mark.parametrize("horizontal_gain", [1, 3])
def test_a_flat_curve_gives_no_number(tmp_path, horizontal_gain):
    files = {}
    for seed in range(4):
        rock = noise(None, seed=seed)
        rock.update(N=rock["N"] * horizontal_gain, E=rock["E"] * horizontal_gain)
        files[f"{seed}.mseed"] = miniseed_bytes(rock, f"R{seed}")
    result = hv(tmp_path, files)
    for row in rows_of(result.files["hv.csv"]):
        assert (row["f0"], row["a0"], row["clear"]) == ("", "", "false") and "no_clear_peak" in row["flags"]
    assert "No clear peak: 4" in result.summary


def test_every_format_gives_the_same_curve(tmp_path):
    files = {"a.mseed": miniseed_bytes(GOOD, "MS"), "b.saf": saf_bytes(GOOD, "SAF")}
    files.update({f"c_{name}.sac": sac_bytes(samples, "SAC", "BH" + name) for name, samples in GOOD.items()})
    files["text.txt"] = "fs = 50\nE N Z\n" + rows_text([GOOD[name] * 1e-12 for name in "ENZ"])
    result = hv(tmp_path, files)
    assert result.table["id"] == ["MS", "SAC", "SAF", "text"] and not result.warnings
    curves = np.array([float(row["hv"]) for row in rows_of(result.files["curves.csv"])]).reshape(4, 256)
    assert curves == pytest.approx(np.tile(curves[0], (4, 1)), rel=1e-4)


def test_the_band_chooses_between_peaks_and_may_pass_the_usual_one(tmp_path):
    low, high, rock = (noise(f0, 4000) for f0 in (0.12, 4.0, None))
    files = {"a.mseed": miniseed_bytes({name: 2 * low[name] + 3 * high[name] - 4 * rock[name] for name in low})}
    result = hv(tmp_path, files, band=(0.05, 10))
    assert by_id(result)["A"]["flags"] == "other_peaks;lower_peak"
    peaks = rows_of(result.files["peaks.csv"])
    assert [float(row["frequency"]) for row in peaks] == pytest.approx([0.12, 4], rel=0.08)
    assert [row["is_f0"] for row in peaks] == ["false", "true"]
    assert hv(tmp_path, files, band=(0.05, 1)).table["f0"][0] == pytest.approx(0.12, rel=0.08)


def test_windows_with_another_peak_are_dropped(tmp_path):
    spoilt = {name: samples.copy() for name, samples in GOOD.items()}
    spoilt["N"][:3000] = spoilt["E"][:3000] = noise(9.0, 60)["N"]
    files = {"a.mseed": miniseed_bytes(spoilt)}
    rejected, kept = by_id(hv(tmp_path, files))["A"], by_id(hv(tmp_path, files, all_windows=True))["A"]
    assert rejected["windows"] < kept["windows"] == 12 and rejected["sigma_ln"] < 0.1 < kept["sigma_ln"]


def changed(component, change):
    return miniseed_bytes({**GOOD, component: change(GOOD[component].copy())}, "BAD")


def filled(value, kind=np.int32):
    def change(samples):
        samples = samples.astype(kind)
        samples[10_000:10_500] = value
        return samples

    return change


def with_a_jolt(samples):
    samples[7000:7100] *= 20
    return samples.clip(-9000, 9000)


def without(component):
    return {name: samples for name, samples in GOOD.items() if name != component}


BAD = {  # the file, its flag, and whether it still gives f0
    "gap": (miniseed_bytes(cut(GOOD, 0, 300), "BAD") + miniseed_bytes(cut(GOOD, 330), "BAD", 330), "gaps", True),
    "zeros": (changed("N", filled(0)), "gaps", True),
    "nan": (changed("Z", filled(np.nan, np.float32)), "gaps", True),
    "jolt": (changed("E", with_a_jolt), "clipped", True),
    "clipped throughout": (changed("N", lambda samples: samples.clip(-1500, 1500)), "clipped", False),
    "constant": (changed("Z", lambda samples: samples * 0 + 7), "dead_component", False),
    "digitiser's noise": (changed("E", lambda samples: samples // 500), "dead_component", False),
    "no vertical": (miniseed_bytes(without("Z"), "BAD"), "missing_component", False),
    "no east": (miniseed_bytes(without("E"), "BAD"), "missing_component", False),
    "rates": (
        miniseed_bytes(without("Z"), "BAD") + miniseed_bytes({"Z": GOOD["Z"]}, "BAD", rate=100, prefix="HH"),
        "unequal_rates",
        False,
    ),
    "apart": (
        miniseed_bytes(without("Z"), "BAD") + miniseed_bytes({"Z": GOOD["Z"]}, "BAD", 9000),
        "not_simultaneous",
        False,
    ),
    "two records": (miniseed_bytes(GOOD, "BAD") + miniseed_bytes(noise(seed=1), "BAD"), "overlap", False),
    "truncated": (miniseed_bytes(GOOD, "BAD")[:-5000], "truncated", True),
    "one window": (miniseed_bytes(cut(GOOD, 0, 100), "BAD"), "too_short", False),
    "few windows": (miniseed_bytes(cut(GOOD, 0, 240), "BAD"), "too_short", True),
    "slow": (miniseed_bytes(noise(2.0, rate=20), "BAD", rate=20), "low_rate", True),
    "rubbish": (bytes(range(256)) * 40, "unreadable", False),
    "miniSEED 3": (b"MS\x03" + bytes(999), "unreadable", False),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_station_is_named_and_costs_the_other_nothing(tmp_path, name):
    data, flag, has_f0 = BAD[name]
    result = hv(tmp_path, {"BAD.mseed": data, "good.mseed": miniseed_bytes(GOOD, "GOOD")})
    bad, good = by_id(result)["BAD"], by_id(result)["GOOD"]
    assert flag in bad["flags"].split(";")
    assert any(warning.startswith("Station BAD: ") and "BAD.mseed" in warning for warning in result.warnings)
    assert bad["f0"] == pytest.approx(2.0 if has_f0 else np.nan, rel=0.06, nan_ok=True)
    assert good["f0"] == pytest.approx(2.0, rel=0.04) and good["flags"] == "" and good["clear"]


def test_with_no_usable_station_every_cause_is_given(tmp_path):
    with pytest.raises(InputError, match=r"(?s)No station gives.*Station a: a.mseed.*Station BAD: b.mseed.*vertical"):
        hv(tmp_path, {"a.mseed": b"", "b.mseed": BAD["no vertical"][0]})
    assert not (tmp_path / "out").exists()


def test_fuzzed_records_never_stop_a_survey(tmp_path):
    rng, files = np.random.default_rng(5), {"good.mseed": miniseed_bytes(cut(GOOD, 0, 240), "GOOD")}
    small = {name: samples[:1000].astype(np.float32) for name, samples in SHORT.items()}
    for number in range(60):
        data = bytearray(miniseed_bytes(small, f"F{number}"))
        for record in rng.integers(0, len(data) // 512, rng.choice([1, 5, 40])):
            data[512 * record + rng.integers(rng.choice([56, 512]))] = rng.choice([0, 127, 255, rng.integers(256)])
        files[f"{number}.mseed"] = data
    assert by_id(hv(tmp_path, files, window=5, band=(1, 20)))["GOOD"]["f0"] == pytest.approx(2.0, rel=0.06)


def apart(pattern, writer):
    return {pattern.format(name): writer(name) for name in "ZNE"}


def one_component(station="A", after=0):
    return lambda name: miniseed_bytes({name: SHORT[name]}, station, after)


def moved(*names):
    """One recorder at each of several points, an hour apart."""
    return {name: miniseed_bytes(SHORT, "R42", 3600 * hour) for hour, name in enumerate(names)}


SURVEYS = {  # the files, and how many each station has
    "moved recorder": (moved("P1.mseed", "P10.mseed", "P2.mseed"), {"P1": 1, "P2": 1, "P10": 1}),
    "a folder a point": (moved("T1/20240501_12.mseed", "T2/20240501_13.mseed"), {"T1": 1, "T2": 1}),
    "copies": ({name: miniseed_bytes(SHORT) for name in ("a.mseed", "b.mseed")}, {"a": 1, "b": 1}),
    "names in two cases": (moved("one/p1.mseed", "two/P1.mseed"), {"one": 1, "two": 1}),
    "moved, components apart": (
        {**apart("p1.BH{}.mseed", one_component()), **apart("p2.BH{}.mseed", one_component(after=9999))},
        {"p1": 3, "p2": 3},
    ),
    "a folder a channel": (apart("{}/day.mseed", one_component()), {"A": 3}),
    "nameless SAC": (apart("site 5_{}.sac", lambda name: sac_bytes(SHORT[name], "-12345", "-12345")), {"site 5": 3}),
    "consecutive files": ({f"{hour}.ms": miniseed_bytes(SHORT, after=120 * hour) for hour in range(3)}, {"A": 3}),
    "two in a file": ({"all.mseed": miniseed_bytes(SHORT, "A") + miniseed_bytes(SHORT, "B")}, {"A": 1, "B": 1}),
    "two sensors": (
        {"all.mseed": miniseed_bytes(SHORT, location="00") + miniseed_bytes(SHORT, location="10")},
        {"A.00": 1, "A.10": 1},
    ),
    "other streams": (
        {"a.mseed": miniseed_bytes(SHORT) + miniseed_bytes(cut(GOOD, 0, 9), rate=1, prefix="LH")},
        {"A": 1},
    ),
    "numbered horizontals": ({"a.mseed": miniseed_bytes(dict(zip("Z12", SHORT.values())))}, {"A": 1}),
    "records twice": ({"a.mseed": miniseed_bytes(SHORT) + miniseed_bytes(cut(SHORT, 50), after=50)}, {"A": 1}),
}


@pytest.mark.parametrize("name", SURVEYS)
def test_files_become_stations(tmp_path, name):
    files, expected = SURVEYS[name]
    result = hv(tmp_path, {**files, "notes.txt": "Windy.\n"}, band=(2, 20))
    assert [(station, len(own)) for station, own in result.record["stations"].items()] == list(expected.items())
    assert result.table["f0"] == pytest.approx(5, rel=0.08)
    assert "passed over: notes.txt" in result.warnings[0]


def test_numbered_channels_are_not_guessed(tmp_path):
    files = {"a.mseed": miniseed_bytes(dict(zip("312", SHORT.values())))}
    with pytest.raises(InputError, match="which of the channels BH1, BH2, BH3 is the vertical"):
        hv(tmp_path, files)
    assert hv(tmp_path, files, components="NEZ").table["f0"] == pytest.approx(5, rel=0.08)


TABLES = {
    "by file": ("id,file,x,y\nNorth,p1.mseed,10,20\nSouth,survey\\p2.mseed,30,40\n", ["North", "South"]),
    "by name alone": ("file,x,y\np1,10,20\nP2.MSEED,30,40\n", ["p1", "p2"]),
    "file as id": ("id,x,y\np1.mseed,10,20\np2.mseed,30,40\n", ["p1", "p2"]),
    "russian": ("Ведомость пунктов\nСтанция;Север;Восток\nР1;20,0;10,0\nР2;40,0;30,0\n", ["Р1", "Р2"]),
}


@pytest.mark.parametrize("name", TABLES)
def test_positions_by_id_or_file(tmp_path, name):
    text, ids = TABLES[name]
    table = put(tmp_path / "survey" / "points.csv", text.encode("cp1251"))
    result = hv(tmp_path, moved("p1.mseed", "p2.mseed"), stations=table)
    assert list(zip(*(result.table[name] for name in ("id", "x", "y")))) == [(ids[0], 10, 20), (ids[1], 30, 40)]


def test_the_table_parts_and_joins_files_and_what_does_not_match_is_named(tmp_path):
    files = {f"{name}.ms": miniseed_bytes(SHORT, after=120 * number) for number, name in enumerate("abcd")}
    table = put(tmp_path / "points.csv", "id,file,x,y\n1,a.ms,5,6\n2,b.ms,7,8\n2,c.ms,7,8\n3,lost.ms,9,9\n")
    result = hv(tmp_path, files, stations=table)
    assert result.record["stations"] == {"1": ["a.ms"], "2": ["b.ms", "c.ms"], "A": ["d.ms"]}
    assert "no_position" in by_id(result)["A"]["flags"]
    assert "points.csv: no records were found for 3." in result.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,x,y\nA,1,2\nA,3,4\n", "row 3: station A has another position on row 2"),
        ("id,x,y\nA,1,two\n", "row 2: .*two"),
        ("id,height\nA,1\n", "needs a table with the columns"),
    ],
)
def test_a_bad_table_of_stations(tmp_path, text, words):
    with pytest.raises(InputError, match=f"points.csv.*{words}"):
        hv(tmp_path, {"a.mseed": miniseed_bytes(SHORT)}, stations=put(tmp_path / "points.csv", text))


def test_samples_are_not_kept_from_station_to_station(tmp_path, monkeypatch):
    monkeypatch.setattr("smzgeo.stations.resonance._BYTES_AT_ONCE", 1)

    def peak_memory(count):
        files = {f"{number}.mseed": data for number in range(count)}
        tracemalloc.start()
        hv(tmp_path, files, window=120)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    data = miniseed_bytes(GOOD)
    peak_memory(1)
    few, many = peak_memory(2), peak_memory(12)
    assert many - few < len(data)


def test_common_spans_agree_with_counting_the_seconds():
    rng = np.random.default_rng(0)
    for _ in range(100):
        edges = [np.sort(rng.choice(40, 8, replace=False)).reshape(-1, 2) for _ in range(3)]
        series = [Series(1, [Stretch(first, np.zeros(last - first)) for first, last in own]) for own in edges]
        shared = set.intersection(*({second for pair in own for second in range(*pair)} for own in edges))
        assert {second for span in common_spans(series) for second in range(*map(int, Span(*span)))} == shared


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_plots(tmp_path, lang):
    pytest.importorskip("matplotlib")
    files = {"all.mseed": BAD["gap"][0].replace(b"BAD", b"all"), "b.ms": miniseed_bytes(noise(None), "$/x")}
    result = hv(tmp_path, files, plots=5, lang=lang)
    assert len([name for name in result.files if name.endswith(".png")]) == 3
    assert not [warning for warning in result.warnings if "matplotlib" in warning]
