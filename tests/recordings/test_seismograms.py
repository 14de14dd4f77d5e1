"""The seismogram readers on text as people save it, and on damaged and hostile files."""

import struct

import numpy as np
import pytest
from helpers import ROOT, SHARED, needs_shared
from recordings.made import miniseed_bytes, noise, put, rows_text, sac_bytes, saf_bytes

from smzgeo.errors import InputError
from smzgeo.formats.seismograms import Hints, format_of, read_seismogram, row_blocks
from smzgeo.formats.seismograms.trace import MOST_BYTES

pytestmark = pytest.mark.oldest

COUNTS = noise(seconds=6)
Z, N, E = (COUNTS[name] / 8 for name in "ZNE")
TIME = np.arange(len(Z)) / 50
STEIM = (ROOT / "sample_layers" / "microtremor" / "earthquakes" / "event-1" / "P1.mseed").read_bytes()


def samples_of(path, **hints):
    traces = read_seismogram(path, Hints(**hints)).traces
    assert {trace.rate for trace in traces} == {50}
    return {trace.channel.component: trace.samples.tolist() for trace in traces}


TEXTS = {
    "titles": "# sampling rate: 50 Hz\nE,N,Z\n" + rows_text([E, N, Z], ","),
    "channels": "dt = 0.02\n# HHN HHE HHZ\n" + rows_text([N, E, Z]),
    "units": "Sample rate (sps):\t50\nNS (mm/s)  EW (mm/s)  UD (mm/s)\n" + rows_text([N, E, Z], "\t"),
    "times": "time,north,east,vertical\n" + rows_text([TIME, N, E, Z], ","),
    "milliseconds": "t, ms;X;Y;Z\n" + rows_text([np.arange(len(Z)) * 20, E, N, Z], ";"),
    "russian": "Частота дискретизации, Гц: 50\nС-Ю;В-З;Верт.\n" + rows_text([N, E, Z], ";").replace(".", ","),
    "step in ms": "Шаг дискретизации: 20 мс\n" + rows_text([Z, N, E], "\t").replace(".", ","),
    "other frequencies": "Собственная частота: 4.5\nЧастота среза 20\nЧастота опроса 50\n" + rows_text([Z, N, E]),
    "other steps": "Шаг профиля 25\nWind rate 3\nRecorded at 50 sps\n" + rows_text([Z, N, E]),
    "count above": "fs=50\n300\n" + rows_text([Z, N, E]) + "\n# end\n",
    "quoted": '"t","Z","N","E"\n' + "".join(f'"{row}"\n' for row in rows_text([TIME, Z, N, E], '","').split()),
    "other columns": "N,Z,battery,E,time_s,N\n" + rows_text([np.arange(len(Z)), Z, 0 * Z + 12, E, TIME, N], ","),
    "no last newline": rows_text([TIME, Z, N, E]).strip(),
}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("cp1251", "\r\n"), ("utf-16", "\r")])
def test_text_as_people_save_it(tmp_path, monkeypatch, name, encoding, newline):
    monkeypatch.setattr(row_blocks, "_BLOCK_CHARACTERS", 1000)
    path = put(tmp_path / "a.txt", TEXTS[name].replace("\n", newline).encode(encoding))
    assert samples_of(path) == {"Z": Z.tolist(), "N": N.tolist(), "E": E.tolist()}
    assert not read_seismogram(path).damage


def test_bare_columns_need_a_step_and_say_that_their_order_was_assumed(tmp_path):
    path = put(tmp_path / "a.txt", rows_text([N, E, Z]))
    with pytest.raises(InputError, match="a.txt: no time step"):
        read_seismogram(path)
    assert read_seismogram(path, Hints(0.02)).traces[0].order_assumed
    assert samples_of(path, time_step=0.02, components="NEZ")["Z"] == Z.tolist()


@pytest.mark.parametrize("spoilt", ["1 2", "1 2 x", "1 2 3 4", "#N/A #N/A #N/A"])
def test_a_bad_row_is_named(tmp_path, spoilt):
    lines = ("fs=50\n" + rows_text([Z, N, E])).split("\n")
    lines[200] = spoilt
    with pytest.raises(InputError, match="a.txt, row 201"):
        read_seismogram(put(tmp_path / "a.txt", "\n".join(lines)))


@pytest.mark.parametrize("row", [3, 4, 5])
@pytest.mark.parametrize("spoilt", ["12 x 7", "1.5 2.O5 3", "#N/A #N/A #N/A"])
def test_a_spoilt_row_at_the_start_does_not_pass_for_the_header(tmp_path, spoilt, row):
    lines = ("fs=50\nN E Z\n" + rows_text(COUNTS[name] for name in "NEZ")).split("\n")
    lines[row - 1] = spoilt
    read = read_seismogram(put(tmp_path / "a.txt", "\n".join(lines)))
    assert [str(each.text)[:13] for each in read.damage] == [f"a.txt, row {row}:"]
    assert read.traces[0].samples.tolist() == COUNTS["Z"][row - 2 :].tolist()


@pytest.mark.parametrize("spoilt", ["0.0,,1.5,2.5", "about 0.0,0.5,1.5,2.5"])
def test_nor_does_a_first_row_with_a_cell_empty_or_a_word_too_many(tmp_path, spoilt):
    path = put(tmp_path / "a.txt", f"t,Z,N,E\n{spoilt}\n" + rows_text([TIME + 0.02, Z, N, E], ","))
    assert "a.txt, row 2" in str(read_seismogram(path).damage[0].text)


def test_a_jump_in_the_times_is_a_gap_and_rounded_times_are_not(tmp_path):
    path = put(tmp_path / "a.txt", rows_text([TIME + 10 * (TIME >= 4), Z, N, E]))
    assert [(each.start, each.sample_count) for each in read_seismogram(path).traces[:2]] == [(0, 200), (14, 100)]
    for digits in (2, 3):
        path = put(tmp_path / "b.txt", rows_text([(np.arange(300) / 64).round(digits), Z, N, E]))
        assert [each.rate for each in read_seismogram(path).traces] == pytest.approx([64] * 3, rel=1e-3)


def test_saf_takes_its_columns_from_its_header(tmp_path):
    path = put(tmp_path / "a.saf", saf_bytes({name: COUNTS[name] for name in "EZN"}, "Пункт 7"))
    assert samples_of(path) == {name: values.tolist() for name, values in COUNTS.items()}
    first = read_seismogram(path).traces[0]
    assert (first.channel.station, first.start) == ("Пункт 7", 1714564800)


@needs_shared
def test_a_real_saf():
    path = SHARED / "microtremor" / "mt_20211122_133110.saf"
    assert samples_of(path) == dict(zip("ZNE", np.loadtxt(path, skiprows=25).T.tolist()))


WHOLE = {"mseed": miniseed_bytes(COUNTS), "sac": sac_bytes(Z), "saf": saf_bytes(COUNTS), "ms": STEIM}


@pytest.mark.parametrize("ending", WHOLE)
def test_a_file_cut_short_gives_what_it_holds_and_says_so(tmp_path, ending):
    whole = read_seismogram(put(tmp_path / f"a.{ending}", WHOLE[ending]))
    cut = read_seismogram(put(tmp_path / f"a.{ending}", WHOLE[ending][:-101]))
    assert not whole.damage and [each.kind for each in cut.damage] == ["truncated"]
    assert f"a.{ending}" in str(cut.damage[0].text)
    by_channel = {trace.channel: trace.samples for trace in whole.traces}
    for trace in cut.traces:
        assert (trace.samples[:-1] == by_channel[trace.channel][: trace.sample_count - 1]).all()


def test_a_spoilt_steim_record_is_left_out(tmp_path):
    data = bytearray((ROOT / "sample_layers" / "microtremor" / "noise" / "P1.mseed").read_bytes())
    whole = read_seismogram(put(tmp_path / "a.mseed", data))
    data[3 * 4096 + 1003] ^= 1
    spoilt = read_seismogram(put(tmp_path / "a.mseed", data))
    assert "from byte 12,288" in str(spoilt.damage[0].text)
    before, after = (trace for trace in spoilt.traces if trace.channel.component == "Z")
    vertical = next(trace.samples for trace in whole.traces if trace.channel.component == "Z")
    assert (before.samples == vertical[: before.sample_count]).all()
    assert (after.samples == vertical[round((after.start - before.start) * 50) :]).all()


@pytest.mark.parametrize("ending", [*WHOLE, "txt"])
def test_fuzzed_files_are_read_or_refused(tmp_path, ending):
    rng, original = np.random.default_rng(14), WHOLE.get(ending) or TEXTS["times"].encode()
    outcomes = set()
    for _ in range(150):
        data = bytearray(original)
        reach = rng.choice([64, 640, len(data)])
        for at in rng.integers(0, reach, rng.choice([1, 3, 30])):
            data[at] = rng.choice([0, 255, 127, 128, rng.integers(256)])
        path = put(tmp_path / f"a.{ending}", data[: rng.choice([len(data), rng.integers(len(data))])])
        try:
            traces = read_seismogram(path, Hints(headers_only=rng.random() < 0.2)).traces
        except InputError as error:
            assert path.name in str(error)
            outcomes.add("refused")
        else:
            assert all(np.isfinite(trace.start) and trace.rate > 0 for trace in traces)
            assert sum(len(trace.samples) for trace in traces) <= 2 * len(data)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_sizes_are_refused_before_the_samples_are_read(tmp_path):
    sac = bytearray(WHOLE["sac"])
    sac[316:320] = struct.pack("<i", 2**31 - 1)
    boasting = bytearray(STEIM[:512])
    boasting[30:32], boasting[54] = b"\xff\xff", 9
    files = {"a.sac": sac, "a.saf": WHOLE["saf"].replace(b"= 300", b"= 999999999"), "a.mseed": boasting * 4000}
    for name, data in files.items():
        with pytest.raises(InputError, match=f"{name}: too large.*samples"):
            read_seismogram(put(tmp_path / name, data))
    with put(tmp_path / "b.mseed", STEIM).open("r+b") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="b.mseed: too large.*bytes"):
        read_seismogram(tmp_path / "b.mseed")


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [("a.gcf", bytes(99), "GCF"), ("a.sac", b"", "empty")],
)
def test_other_formats_are_refused_by_name(tmp_path, name, data, words):
    with pytest.raises(InputError, match=words):
        read_seismogram(put(tmp_path / name, data))


def test_other_tables_are_not_taken_for_records(tmp_path):
    texts = ["id,x,y\n" + rows_text([N, E, Z], ","), rows_text([TIME, Z]), rows_text([TIME, N, E]), "Notes\n" * 99]
    texts.append("time (s),acc (g),vel (cm/s),disp (cm)\n" + rows_text([TIME, Z, N, E], ","))
    assert [format_of(put(tmp_path / "a.txt", text)) for text in texts] == [None] * len(texts)
