"""Records as the field leaves them: other channel names, machines, several set-ups in a file, and clocks that step."""

import numpy as np
import pytest
from helpers import synthetic_record
from recordings.made import RATE, by_id, miniseed_bytes, noise, put, resonance, rows_text, sac_bytes
from recordings.test_hv import GOOD, cut, hv
from recordings.test_ratio import quake, ratio

from smzgeo.errors import InputError
from smzgeo.formats.accelerograms import Accelerogram, read_accelerograms

pytestmark = pytest.mark.oldest


def oriented(samples, channel, azimuth, tilt):
    data = bytearray(sac_bytes(samples, channel=channel))
    data[228:236] = np.array([azimuth, tilt], "<f4").tobytes()
    return data


@pytest.mark.parametrize("codes", ["UD NS EW", "UD2 NS2 EW2", "U-D N-S E-W", "DOWN NORTH EAST"])
def test_channels_named_by_direction(tmp_path, codes):
    files = {f"p.{code}.sac": sac_bytes(GOOD[name], channel=code) for name, code in zip("ZNE", codes.split())}
    row = by_id(hv(tmp_path, files))["A"]
    assert row["f0"] == pytest.approx(2, rel=0.04) and not row["flags"]
    assert [len(read_accelerograms(tmp_path / "survey" / name, "mm/s2")) for name in files] == [0, 1, 1]


@pytest.mark.parametrize(("codes", "flags"), [("HN2 HN1 HN3", ""), ("A B C", ""), ("HNN HNZ HNE", "misnamed_channel")])
def test_stated_angles_rule_over_the_name(tmp_path, codes, flags):
    channels = zip("ZNE", codes.split(), ((0, 0), (0, 90), (90, 90)))
    files = {f"p.{code}.sac": oriented(GOOD[name], code, *angles) for name, code, angles in channels}
    row = by_id(hv(tmp_path, files))["A"]
    assert row["f0"] == pytest.approx(2, rel=0.04) and row["flags"] == flags
    assert [len(read_accelerograms(tmp_path / "survey" / name, "mm/s2")) for name in files] == [0, 1, 1]


@pytest.mark.parametrize(("name", "title", "count"), [("p_UD2.csv", "a", 0), ("p.csv", "UD", 0), ("p_up.csv", "NS", 1)])
def test_a_column_s_title_rules_over_the_file_s_name(tmp_path, name, title, count):
    path = put(tmp_path / name, f"time,{title}\n" + rows_text([np.arange(1500) / 100, synthetic_record()], ","))
    assert len(read_accelerograms(path, is_alone=False)) == count


@pytest.mark.parametrize(("other", "unit"), [("HN", None), ("HN", "m/s2"), ("HH", None), ("HL", None)])
def test_code_l_is_not_known_to_be_velocity(tmp_path, other, unit):
    rows = [("R", 1, quake(prefix=other)), ("S", 1, quake(prefix="HL"))]
    row = by_id(ratio(tmp_path, rows, reference_ground="average", motion_unit=unit))["S"]
    assert row["delta_i_measured"] == pytest.approx(0, abs=1e-6) and ("motion_assumed" in row["flags"]) == (not unit)


def test_drift_is_judged_whatever_its_cause():
    clean, time = synthetic_record(samples=3000), np.arange(3000) / 100
    fling = 0.1 * np.sin(np.pi * (time - 10) / 2) * (np.abs(time - 12) < 2)
    errors = (0.0003, 0.002 * (time > 15), 0.0001 * (time - 15))
    assert all(Accelerogram(0.01, clean + error, "g").drift > 1 for error in errors)
    assert not any(Accelerogram(0.01, clean + each, "g").drift for each in (0, 1e-5, fling))


def with_tone(components, frequency, amplitudes, wander=0.0):
    time = np.arange(len(components["Z"])) / RATE
    phase = 2 * np.pi * np.cumsum(frequency * (1 + wander * np.sin(time / 40))) / RATE
    pairs = zip(components.items(), amplitudes)
    return {name: (samples + size * np.sin(phase)).astype(np.int32) for (name, samples), size in pairs}


@pytest.mark.parametrize("f0", [None, 3.0])
@pytest.mark.parametrize(
    "tone",
    [(1.51, (500, 4000, 3000)), (0.9, (9e3, 9e4, 9e4)), (8.3, (0, 9000, 9000)), (12.4, (2e3, 2e4, 2e4), 0.01)],
)
def test_a_machine_s_tone_is_passed_over(tmp_path, f0, tone):
    row = by_id(hv(tmp_path, {"a.mseed": miniseed_bytes(with_tone(noise(f0), *tone))}))["A"]
    assert row["f0"] == pytest.approx(f0 or np.nan, rel=0.05, nan_ok=True) and "machine_tone" in row["flags"]


@pytest.mark.parametrize("f0", [0.6, 2.0, 9.0])
def test_a_sharp_resonance_is_no_tone(tmp_path, f0):
    sharp = noise(None)
    gain = resonance(np.fft.rfftfreq(len(sharp["Z"]), 1 / RATE), f0, damping=0.015)
    sharp.update({name: np.fft.irfft(np.fft.rfft(sharp[name]) * gain) for name in "NE"})
    row = by_id(hv(tmp_path, {"a.mseed": miniseed_bytes(sharp)}))["A"]
    assert row["f0"] == pytest.approx(f0, rel=0.04) and "machine_tone" not in row["flags"]


DAY = miniseed_bytes(GOOD) + miniseed_bytes(noise(6.0), after=720)  # from 12:00 to 12:24


def set_ups(tmp_path, header, first, second, data=DAY):
    table = put(tmp_path / "points.csv", f"id,file,{header}\nP,day.ms,{first}\nQ,day.ms,{second}\n")
    return hv(tmp_path, {"day.ms": data}, stations=table)


@pytest.mark.parametrize(
    "cells",
    [
        ("start,end", "12:00,12:12", "12:12,12:24"),
        ("start (UTC),end (UTC)", "2024-05-01T12:00:00Z,2024-05-01T12:12:00Z", "2024-05-01 20:12+08:00,"),
        ("Дата,Начало,Конец", "01.05.2024,12:00,12:12", "01.05.2024,12:12,12:24"),
        ("start_time", "12:00", "12:12"),
    ],
)
def test_set_ups_in_one_file(tmp_path, cells):
    result = set_ups(tmp_path, *cells)
    assert result.table["f0"] == pytest.approx([2, 6], rel=0.04) and not result.warnings


def test_times_that_pick_out_nothing_give_no_number(tmp_path):
    found = by_id(set_ups(tmp_path, "start,end", "12:00,12:12", "20:12,20:24"))["Q"]
    assert np.isnan(found["f0"]) and found["flags"] == "times_unmatched"
    with pytest.raises(InputError, match="several days"):
        set_ups(tmp_path, "start,end", "12:00,12:05", "12:06,12:12", DAY + miniseed_bytes(GOOD, after=86_400))
    with pytest.raises(InputError, match="row 2: another station is in the same file"):
        set_ups(tmp_path, "start,end", ",", ",")
    with pytest.raises(InputError, match="row 3: another station is in the same file"):
        set_ups(tmp_path, "start,end", "12:00,12:12", "noon,12:24")


@pytest.mark.parametrize(
    ("times", "words"),
    [("noon,", "were not used"), ("2024-05-01 (a date),", "were not used"), ("20:00,20:12", "the whole record")],
)
def test_a_station_s_own_file_is_used_whole_if_its_times_are_of_no_use(tmp_path, times, words):
    table = put(tmp_path / "points.csv", f"id,file,start,end\nP,a.ms,{times}\n")
    result = hv(tmp_path, {"a.ms": miniseed_bytes(GOOD)}, stations=table)
    assert result.table["f0"] == pytest.approx([2], rel=0.04) and words in result.warnings[0]


@pytest.mark.parametrize("step", [2, 18, 150])
def test_a_step_of_the_clock_costs_only_its_windows(tmp_path, step):
    times = np.arange(720 * RATE) / RATE
    files = {
        "a.mseed": miniseed_bytes(cut(GOOD, 0, 300)) + miniseed_bytes(cut(GOOD, 300), after=300 - step),
        "b.txt": "time Z N E\n" + rows_text([times - step * (times >= 300), *GOOD.values()]),
    }
    result = hv(tmp_path, files, all_windows=True)
    assert result.table["f0"] == pytest.approx([2, 2], rel=0.04) and result.table["flags"] == ["clock_step"] * 2
    assert result.table["windows"] == [11 - step // 60] * 2
