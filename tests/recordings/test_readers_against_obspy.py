"""The seismogram readers against ObsPy, sample for sample."""

import io
from pathlib import Path

import numpy as np
import pytest
from helpers import SHARED, needs_shared

from smzgeo.errors import InputError
from smzgeo.formats.seismograms import Hints, read_seismogram

obspy = pytest.importorskip("obspy")
pytestmark = pytest.mark.filterwarnings("ignore:::obspy")

TYPES = {"INT16": "i2", "INT32": "i4", "FLOAT32": "f4", "FLOAT64": "f8", "STEIM1": "i4", "STEIM2": "i4"}
START = obspy.UTCDateTime("2024-02-29T23:59:58.123456")
OBSPY_FILES = Path(obspy.__file__).parent / "io"


def assert_same(path, form="MSEED"):
    ours = read_seismogram(Path(path)).traces
    theirs = [trace for trace in obspy.read(str(path), format=form) if trace.stats.npts and trace.stats.sampling_rate]
    assert len(ours) == len(theirs) > 0
    ours = sorted(ours, key=lambda trace: (".".join(trace.channel[:4]), trace.start))
    for own, peer in zip(ours, sorted(theirs, key=lambda trace: (trace.id, trace.stats.starttime))):
        assert ".".join(own.channel[:4]) == peer.id
        assert own.start == pytest.approx(peer.stats.starttime.timestamp, abs=1e-6, rel=0)
        assert own.rate == pytest.approx(peer.stats.sampling_rate, rel=1e-7)
        assert own.sample_count == peer.stats.npts
        np.testing.assert_array_equal(own.samples, peer.data)


def seeded(encoding, seed, rate=100.0, count=3000):
    """Three components whose steps take every width of field that the encoding has."""
    rng = np.random.default_rng(seed)
    traces = []
    for code in ("HHZ", "HHN", "HHE"):
        bits = np.repeat(rng.integers(1, 14 if encoding == "INT16" else 29, count // 20), 20)
        values = rng.uniform(-1, 1, count) * 2.0**bits
        stats = {"network": "XX", "station": "A1", "location": "00", "channel": code}
        traces.append(obspy.Trace(values.astype(TYPES[encoding]), {**stats, "sampling_rate": rate, "starttime": START}))
    return obspy.Stream(traces)


def as_bytes(stream, **more):
    buffer = io.BytesIO()
    stream.write(buffer, format="MSEED", **more)
    return buffer.getvalue()


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("encoding", TYPES)
def test_every_encoding_record_length_and_byte_order(tmp_path, encoding, order):
    for power in (8, 9, 10, 11, 12, 13, 16):
        path = tmp_path / f"{power}.mseed"
        path.write_bytes(as_bytes(seeded(encoding, power), encoding=encoding, reclen=2**power, byteorder=order))
        assert_same(path)
        assert not read_seismogram(path).damage


@pytest.mark.parametrize("rate", [0.1, 1, 31.25, 128, 99.99987, 1000 / 3, 2000])
def test_rates(tmp_path, rate):
    seeded("STEIM2", 0, rate).write(tmp_path / "a.mseed", format="MSEED", reclen=512)
    assert_same(tmp_path / "a.mseed")


def test_gaps_interleaving_and_mixed_layouts(tmp_path):
    stream, data = seeded("STEIM2", 1), b""
    layouts = [("STEIM2", 256, ">"), ("STEIM1", 4096, "<"), ("INT32", 512, ">")]
    for (first, last), (encoding, length, order) in zip([(0, 9.99), (10, 15), (20, 30)], layouts):
        data += as_bytes(stream.slice(START + first, START + last), encoding=encoding, reclen=length, byteorder=order)
    (tmp_path / "a.mseed").write_bytes(data)
    assert_same(tmp_path / "a.mseed")
    headers = read_seismogram(tmp_path / "a.mseed", Hints(headers_only=True)).traces
    assert [trace.sample_count for trace in headers] == [1501, 1000] * 3


def test_a_file_of_several_blocks(tmp_path):
    seeded("STEIM1", 2, count=300_000).write(tmp_path / "a.mseed", format="MSEED", encoding="STEIM1", reclen=512)
    assert (tmp_path / "a.mseed").stat().st_size > 2**21
    assert_same(tmp_path / "a.mseed")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("rate", [1, 40, 100, 250])
def test_sac(tmp_path, order, rate):
    seeded("FLOAT32", 3, rate)[0].write(str(tmp_path / "a.sac"), format="SAC", byteorder=order)
    assert_same(tmp_path / "a.sac", "SAC")


@needs_shared
def test_real_records():
    folder = SHARED / "microtremor"
    paths = [*folder.glob("*.MSEED"), *folder.glob("*.miniseed"), *folder.glob("*.sac")]
    assert len(paths) == 7
    for path in paths:
        assert_same(path, "SAC" if path.suffix == ".sac" else "MSEED")
        assert not read_seismogram(path).damage


@pytest.mark.parametrize(
    "name",
    [
        "1T_MONN_00_EDH.mseed",
        "CH.BALST..LH_two_channels",
        "blockette300.mseed",
        "brokenlastrecord.mseed",
        "fullseed.mseed",
        "gaps.mseed",
        "microsecond_wrap.mseed",
        "one_record_already_applied_time_correction.mseed",
        "steim2.mseed",
        "reclen_1024_without_sequence_numbers.mseed",
        "record_with_invalid_word_order.mseed",
        "timingquality.mseed",
        "single_record_negative_sr_fact_and_mult.mseed",
        "various_noise_records.mseed",
        "two_channels.mseed",
    ],
)
def test_the_files_of_other_recorders_that_obspy_carries(name):
    path = OBSPY_FILES / "mseed" / "tests" / "data" / name
    if not path.exists():
        pytest.skip("this ObsPy comes without its test data")
    assert_same(path)


def test_an_old_encoding_is_refused_by_its_number(tmp_path):
    data = bytearray(as_bytes(seeded("INT32", 4, count=20)[:1], encoding="INT32", reclen=256))
    data[data.index(b"\x03\xe8", 48) + 4] = 30
    (tmp_path / "sro.mseed").write_bytes(data)
    with pytest.raises(InputError, match="sro.mseed.*encoding 30"):
        read_seismogram(tmp_path / "sro.mseed")
