"""Shared by all the tests. It imports nothing beyond numpy, so that the oldest environment can use it."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared" / "data"
KHABAROVSK = ROOT / "tests" / "khabarovsk" / "layers.csv"  # the sample, with the rock that the paper assumes written in
TOWN = ROOT / "tests" / "smooth_town"  # synthetic: 150 full logs on smooth ground, whose true rigidity is known
MISPRINTED = ("230", "226")  # their printed logs do not give the paper's own R₁

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data in ../shared is absent")


def unavailable(reason):
    """What a developer's machine may lack, CI must have."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(rows, name):
    return np.array([float(row[name] or "nan") for row in rows])


def write_rows(path, rows, encoding="utf-8", delimiter=","):
    with open(path, "w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return str(path)


def khabarovsk_profiles():
    from smzgeo.soil.profile import Layer

    profiles = {}
    for row in rows_of(KHABAROVSK):
        profiles.setdefault(row["id"], []).append(Layer(*(float(row[k]) for k in ("thickness", "vs", "density"))))
    return profiles


def command(*arguments):
    return [sys.executable, "-m", "smzgeo", *map(str, arguments)]


def cli(*arguments, **more):
    return subprocess.run(command(*arguments), capture_output=True, text=True, encoding="utf-8", **more)


def map_town(out, **more):
    """The smooth town from its logs alone, which was the first release's demo."""
    import smzgeo

    hazard = {f"osr_{letter}": TOWN / f"osr-{letter}.tif" for letter in "abc"}
    given = {"crs": 32648, "return_period": 1000, "boundary": TOWN / "boundary.geojson", "title": "a synthetic town"}
    return smzgeo.microzonate(TOWN / "boreholes.csv", out=out, quiet=True, **{**given, **hazard, **more})


def read_map(path):
    import rasterio

    with rasterio.open(path) as raster:
        return raster.read(1, masked=True).astype(float).filled(np.nan)


def sample(path, xy):
    import rasterio

    with rasterio.open(path) as raster:
        rows, columns = rasterio.transform.rowcol(raster.transform, *np.transpose(xy))
    return read_map(path)[rows, columns]


def write_raster(path, values, bounds, crs="EPSG:4326", scale=None, offset=0, **more):
    import rasterio

    values = np.asarray(values)
    values = values.astype("float32") if values.dtype.itemsize == 8 else values
    (west, south, east, north), (height, width) = bounds, values.shape
    transform = rasterio.Affine((east - west) / width, 0, west, 0, (south - north) / height, north)
    with rasterio.open(path, "w", "GTiff", width, height, 1, crs, transform, values.dtype, **more) as raster:
        raster.write(values, 1)
        if scale:
            raster.scales, raster.offsets = [scale], [offset]
    return str(path)


def write_points(path, xy, rigidity, **more):
    """Ready rigidities at metres from a corner in UTM zone 48N."""
    header = ["id", "easting", "northing", "rigidity", *more]
    columns = zip(np.add(xy, [450_000, 5_790_000]).tolist(), rigidity, *more.values())
    return write_rows(path, [header, *([f"p{n}", *place, *rest] for n, (place, *rest) in enumerate(columns))])


def random_field(xy, covariance, rng):
    return np.linalg.cholesky(covariance.matrix(xy)) @ rng.normal(size=len(xy)) * np.sqrt(covariance.variance)


def synthetic_record(seed=0, samples=1500, time_step=0.01):
    """Filtered noise under an envelope, with a peak of 0.1 g."""
    rng = np.random.default_rng(seed)
    frequency = np.fft.rfftfreq(samples, time_step)
    shaped = np.fft.rfft(rng.normal(size=samples)) * frequency**2 / (0.5 + frequency**2) / (1 + (frequency / 7) ** 4)
    record = np.fft.irfft(shaped, samples) * np.hanning(samples) ** 2
    return 0.1 * record / np.abs(record).max()


def write_record(path, seed=0):
    lines = (f"{index * 0.01:.2f} {value:.7f}" for index, value in enumerate(synthetic_record(seed)))
    Path(path).write_text("time (s), acceleration (g)\n" + "\n".join(lines) + "\n")
    return str(path)
