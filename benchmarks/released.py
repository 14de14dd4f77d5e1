"""Whole commands beside the first release's, in turns on the same cores. Each time is the median of its runs."""

import subprocess
import tarfile

import numpy as np
from helpers import KHABAROVSK, ROOT, SHARED, TOWN
from measure import whole_command
from scale import layered_survey

RELEASE = "79854a0"


def _checkout(folder):
    subprocess.run(["git", "archive", "--output", folder / "release.tar", RELEASE], cwd=ROOT, check=True)
    with tarfile.open(folder / "release.tar") as archive:
        archive.extractall(folder / "release")
    return folder / "release"


def _compare(label, target, repeats, release, *arguments):
    runs = [[whole_command(*arguments, checkout=each) for each in (release, ROOT)] for _ in range(repeats)]
    (then, then_megabytes), (now, megabytes) = np.median(runs, axis=0)
    times = f"{then:.2f} s, {then_megabytes:.0f} MB | {now:.2f} s, {megabytes:.0f} MB"
    print(f"| {label} | {times} | {then / now:.2f} | {target} |", flush=True)


def run(folder):
    release, out = _checkout(folder), ("--out", folder / "out", "--overwrite", "--quiet")
    print(f"| Work | {RELEASE} | Now | Ratio | Target |\n|---|---|---|---|---|")
    _compare("`check` of a small table", 1.5, 9, release, "check", KHABAROVSK, "--crs", 28423, "--quiet")
    for count, repeats in ((10_000, 3), (100_000, 1)):
        logs = layered_survey(folder / "logs.csv", count, 30_000)
        table = ("--out", folder / "points.csv", "--overwrite", "--quiet")
        _compare(f"`points`, {count:,} logs", 4, repeats, release, "points", logs, "--crs", 32648, "--osr", 8, *table)
    bay = (SHARED / "sf-bay" / "layers.csv", "--pga", SHARED / "sf-bay" / "loma-prieta-pga.tif", "--resolution", 60)
    _compare("`map --no-report`, San Francisco at 60 m", 1.5, 3, release, "map", *bay, "--no-report", *out)
    town = (TOWN / "boreholes.csv", "--crs", 32648, "--osr", TOWN / "osr-a.tif", "--resolution", 2.2361)
    extent = ("--extent", 450_000, 5_790_000, 455_000, 5_794_000)
    _compare("4 million cells, every file", 1, 3, release, "map", *town, *extent, *out)
    _compare("`demo`, each release's own", 1, 3, release, "demo", *out)
