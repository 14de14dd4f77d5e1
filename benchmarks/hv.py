"""H/V of a survey against hvsrpy, as whole processes and without plots, and the memory that it takes."""

import subprocess
import sys

import numpy as np
import obspy
from helpers import ROOT, column, rows_of
from measure import timed, whole_command
from recordings.made import noise

RATE = 100
PEER = ROOT / "tests" / "recordings" / "hvsrpy_peer.py"


def write(path, station, components, encoding="STEIM2", reclen=512):
    path.parent.mkdir(exist_ok=True)
    header = {"station": station, "sampling_rate": RATE, "starttime": obspy.UTCDateTime(2024, 5, 1)}
    traces = [obspy.Trace(samples, {**header, "channel": "HH" + name}) for name, samples in components.items()]
    obspy.Stream(traces).write(str(path), format="MSEED", encoding=encoding, reclen=reclen)
    return path


def ours(folder, *records):
    return whole_command("hv", *records, "--plots", 0, "--out", folder / "out", "--overwrite", "--quiet")


def survey(folder):
    paths = [
        write(folder / "survey" / f"P{number}.mseed", f"P{number}", noise(f0, 1800, RATE, number))
        for number, f0 in enumerate(np.geomspace(0.5, 12, 100))
    ]
    subprocess.check_output([sys.executable, PEER, paths[0]])  # numba compiles and caches here, untimed
    peer, printed = timed(lambda: subprocess.check_output([sys.executable, PEER, *paths], text=True))
    few = ours(folder, *paths[:10])
    seconds, memory = np.median([ours(folder, folder / "survey") for _ in range(3)], axis=0)
    apart = np.abs(column(rows_of(folder / "out" / "hv.csv"), "f0") / np.array(printed.split(), float) - 1).max()
    print(f"| 100 half-hour records | smzgeo {seconds:.1f} s, hvsrpy {peer:.1f} s: {peer / seconds:.1f}× | 2× |")
    print(f"| Greatest difference in f0 | {apart:.2%} | 2 % |")
    print(f"| Memory | {few[1]:.0f} MB for 10 stations, {memory:.0f} MB for 100 | no growth |")


def whole_day(folder):
    day = noise(2.0, 86_400, RATE)
    for encoding, kind in (("STEIM2", np.int32), ("FLOAT64", float)):
        samples = {name: each.astype(kind) for name, each in day.items()}
        seconds, memory = ours(folder, write(folder / "day.mseed", "DAY", samples, encoding, 4096))
        print(f"| 24 hours at {RATE} Hz, {encoding} | {seconds:.1f} s, {memory:.0f} MB | 1 GB |")


def run(folder):
    print("| H/V | Measured | Target |\n|---|---|---|")
    survey(folder)
    whole_day(folder)
