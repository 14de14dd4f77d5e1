"""Timing, and the peers' interpolators."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from helpers import ROOT, command


def timed(work, repeats=1):
    """The median time, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds)), result


def whole_command(*arguments, checkout=ROOT):
    """Seconds and peak memory in MB. A small parent starts it, since a child inherits its parent's peak."""
    parent = (
        "import resource, subprocess, sys, time; start = time.perf_counter(); subprocess.run(sys.argv[1:], "
        "check=True); "
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    printed = subprocess.check_output([sys.executable, "-c", parent, *command(*arguments)], text=True, cwd=checkout)
    return tuple(map(float, printed.split()[-2:]))


def gstat(folder, xy, values, targets, model=None):
    """Rows (mean, variance) and the seconds spent kriging. With a model, 32 neighbours; without, its own fit."""
    if not shutil.which("Rscript"):
        raise SystemExit("The benchmarks need gstat: apt-get install r-cran-gstat")
    xy = xy + np.random.default_rng(0).normal(0, 0.01, xy.shape)  # gstat fails on two points in one place
    np.column_stack([xy, values]).T.tofile(folder / "known")
    targets.T.tofile(folder / "targets")
    given = [str(each) for each in (model.sill, model.range / 3, model.nugget)] if model else []
    seconds = subprocess.check_output(["Rscript", Path(__file__).with_name("gstat.R"), *given], cwd=folder, text=True)
    return np.fromfile(folder / "kriged").reshape(2, -1), float(seconds.split()[-1])


def rmse(error):
    return float(np.sqrt(np.mean(np.square(error))))
