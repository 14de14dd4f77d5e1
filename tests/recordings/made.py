"""Synthetic records with a known resonance, and plain writers for them that need no other library."""

import datetime
import struct
from pathlib import Path

import numpy as np

RATE = 50
START = datetime.datetime(2024, 5, 1, 12)


def resonance(frequency, f0, damping=0.1):
    ratio = frequency / f0
    return 1 + 0.8j * ratio / (1 - ratio**2 + 2j * damping * ratio)  # 5 at f0, and 1 far from it


def noise(f0=2.0, seconds=720, rate=RATE, seed=0):
    """Counts by component. With no f0, the ground is rock."""
    rng, count = np.random.default_rng(seed), int(seconds * rate)
    gain = resonance(np.fft.rfftfreq(count, 1 / rate), f0) if f0 else 1
    motion = rng.normal(0, 1000, (3, count))
    motion[1:] = np.fft.irfft(np.fft.rfft(motion[1:]) * gain, count)
    return dict(zip("ZNE", motion.round().astype(np.int32)))


def miniseed_bytes(components, station="A", after=0.0, rate=RATE, prefix="BH", location=""):
    """Records of 512 bytes, of 32-bit integers or floats."""
    records = []
    for component, samples in components.items():
        encoding, kind = (4, ">f4") if samples.dtype.kind == "f" else (3, ">i4")
        codes = f"{station:5}{location:2}{prefix + component:3}XX".encode()
        for first in range(0, len(samples), 112):
            own, at = samples[first : first + 112], START + datetime.timedelta(seconds=after + first / rate)
            time = (at.year, at.timetuple().tm_yday, at.hour, at.minute, at.second, at.microsecond // 100)
            header = struct.pack(">8s12sHHBBBxHHhh3xBiHH", b"000001D ", codes, *time, len(own), rate, 1, 1, 0, 64, 48)
            blockette = struct.pack(">HHBBB9x", 1000, 0, encoding, 1, 9)
            records.append((header + blockette + own.astype(kind).tobytes()).ljust(512, b"\0"))
    return b"".join(records)


def sac_bytes(samples, station="A", channel="BHZ", rate=RATE, lonlat=(-12345, -12345)):
    floats, integers = np.full(70, -12345, "<f4"), np.full(40, -12345, "<i4")
    floats[[0, 5, 32, 31]] = 1 / rate, 0, *lonlat
    integers[:7] = START.year, START.timetuple().tm_yday, START.hour, 0, 0, 0, 6
    integers[[9, 15, 35]] = len(samples), 1, 1
    words = [station, *["-12345"] * 19, channel, *["-12345"] * 3]
    text = "".join(f"{word:8}" for word in words).encode()
    return floats.tobytes() + integers.tobytes() + text + samples.astype("<f4").tobytes()


def rows_text(columns, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*(each.tolist() for each in columns)))


def saf_bytes(components, station="A"):
    header = [
        "SESAME ASCII data format (saf) v. 1   (this line must not be modified)",
        *(f"STA_CODE = {station}", "START_TIME = 2024 05 01 12 00 00.000", f"SAMP_FREQ = {RATE}"),
        f"NDAT = {len(components['Z'])}",
        *(f"CH{index}_ID = {name.replace('Z', 'V')}" for index, name in enumerate(components)),
        "####-----",
    ]
    return ("\n".join(header) + "\n" + rows_text(components.values())).encode()


def put(path, data):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(data.encode() if isinstance(data, str) else data)
    return path


def run(command, backend=None, **given):
    """With no GIS back end, unless one is given."""
    from smzgeo import commands
    from smzgeo.feedback import Feedback

    return commands.run(command, {"plots": 0, **given}, backend, Feedback())


def by_id(result):
    return {row[0]: dict(zip(result.table, row)) for row in zip(*result.table.values())}
