import struct

import numpy as np
import pytest
from helpers import ROOT

from smzgeo.errors import InputError
from smzgeo.formats.seismograms import read_seismogram

pytestmark = pytest.mark.oldest

# Written by libmseed in Steim-2: 500 samples of n² mod 1000 − 500, at 50 Hz from 2024-03-01 10:00:00.25.
BY_LIBMSEED = ROOT / "tests" / "recordings" / "steim2.mseed3"
SAMPLES = np.arange(500) ** 2 % 1000 - 500


def record(samples, second, encoding, kind):
    identifier, payload = b"FDSN:XX_P1__H_H_Z", np.asarray(samples, kind).tobytes()
    fields = 0, 2024, 61, 10, 0, second, encoding, -0.02, len(samples), 0, 1, len(identifier), 2, len(payload)
    return b"MS\x03\0" + struct.pack("<IHHBBBBdIIBBHI", *fields) + identifier + b"{}" + payload


def test_a_file_that_libmseed_wrote():
    (trace,), damage = read_seismogram(BY_LIBMSEED)[1:]
    assert (trace.channel.station, trace.channel.code, trace.rate, trace.start) == ("P1", "HHZ", 50, 1709287200.25)
    assert np.array_equal(trace.samples, SAMPLES) and not damage


@pytest.mark.parametrize("encoding, kind", [(1, "<i2"), (3, "<i4"), (4, "<f4"), (5, "<f8")])
def test_records_join_but_for_a_gap(tmp_path, encoding, kind):
    parts = [record(SAMPLES[at : at + 100], second, encoding, kind) for at, second in ((0, 0), (100, 2), (200, 9))]
    (tmp_path / "a").write_bytes(b"".join(parts))
    first, second = read_seismogram(tmp_path / "a").traces
    assert np.array_equal(first.samples, SAMPLES[:200]) and second.start - first.start == 9


def test_damage_is_named_and_never_a_crash(tmp_path):
    random, whole = np.random.default_rng(0), BY_LIBMSEED.read_bytes()
    (tmp_path / "a").write_bytes(whole[:-30])
    assert read_seismogram(tmp_path / "a").damage
    for _ in range(300):
        spoilt = np.frombuffer(whole, np.uint8).copy()
        spoilt[random.integers(3, len(whole), 3)] = random.integers(0, 256, 3)
        (tmp_path / "a").write_bytes(spoilt.tobytes())
        try:
            found = read_seismogram(tmp_path / "a")
        except InputError:
            continue
        assert all(len(trace.samples) == trace.sample_count for trace in found.traces)
