"""Writes microtremor/, a synthetic instrumental survey of the synthetic town. It is seeded, and needs ObsPy.

A station's horizontal motion is that of the rock, passed through the town's true ground there as vertical shear waves.
Real noise is not so simple, but its peak falls at the same frequency.
"""

from __future__ import annotations

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np
import obspy
from town_ground import DENSITY, strata

OUT = Path(__file__).parent / "microtremor"
RATE = 50.0
NOISE_SECONDS, EVENT_SECONDS = 720, 30
DAMPING = 0.03
START = obspy.UTCDateTime("2025-06-01T02:00:00")
WEST, SOUTH = 450_000, 5_790_000
# Metres from the town's corner. Each of these is a few steps from a borehole that reaches rock.
ON_SOIL = [(213, 1688), (3462, 1825), (1185, 1802), (1568, 1853), (2222, 1672), (2684, 1563), (1075, 1462)]
OUTCROP = (3200, 3800)


class Layer(NamedTuple):
    thickness: float
    vs: float
    density: float


class Site(NamedTuple):
    x: float
    y: float
    layers: list[Layer]  # the last is the rock below


def site_at(x: float, y: float) -> Site:
    thickness, vs = strata(np.array(x, float), np.array(y, float))
    return Site(WEST + x, SOUTH + y, [Layer(*each) for each in zip(thickness, vs, DENSITY)])


def sites() -> dict[str, Site]:
    outcrop = site_at(*OUTCROP)
    on_soil = {f"P{number}": site_at(*place) for number, place in enumerate(ON_SOIL, start=1)}
    return {"ROCK": outcrop._replace(layers=outcrop.layers[-1:]), **on_soil}


def transfer(layers: list[Layer], frequency: np.ndarray) -> np.ndarray:
    """The surface's motion over that of outcropping rock."""
    up = down = np.ones(len(frequency), complex)
    for layer, below in zip(layers, layers[1:]):
        phase = np.exp(2j * np.pi * frequency * layer.thickness / (layer.vs * (1 + 1j * DAMPING)))
        contrast = layer.vs * layer.density / (below.vs * below.density)
        motion, stress = up * phase + down / phase, contrast * (up * phase - down / phase)
        up, down = (motion + stress) / 2, (motion - stress) / 2
    return 1 / up


def at_surface(rock: np.ndarray, site: Site) -> np.ndarray:
    """Rows of Z, N and E. The soil leaves the vertical as it is."""
    gain = transfer(site.layers, np.fft.rfftfreq(rock.shape[1], 1 / RATE))
    return np.vstack([rock[:1], np.fft.irfft(np.fft.rfft(rock[1:]) * gain, rock.shape[1])])


def coloured(rng: np.random.Generator, seconds: float, lowest: float, highest: float) -> np.ndarray:
    """Three components of noise, with a standard deviation of 1, that is strongest between two frequencies."""
    count = int(seconds * RATE)
    frequency = np.fft.rfftfreq(count, 1 / RATE)
    shape = frequency**2 / (lowest**2 + frequency**2) / np.hypot(1, frequency / highest)
    noise = np.fft.irfft(np.fft.rfft(rng.normal(size=(3, count))) * shape, count)
    return noise / noise.std()


def write(path: Path, station: str, instrument: str, counts: np.ndarray, start: obspy.UTCDateTime) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = {"network": "XX", "station": station, "sampling_rate": RATE, "starttime": start}
    traces = [
        obspy.Trace(samples.round().astype(np.int32), {**header, "channel": instrument + component})
        for component, samples in zip("ZNE", counts)
    ]
    obspy.Stream(traces).write(str(path), format="MSEED", encoding="STEIM2", reclen=4096)


def write_table(name: str, header: list[str], rows: list[list[object]]) -> None:
    with (OUT / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def main() -> None:
    rng, survey = np.random.default_rng(14), sites()
    places = {station: [f"{site.x:.1f}", f"{site.y:.1f}"] for station, site in survey.items()}
    write_table("stations.csv", ["id", "easting", "northing"], [[name, *xy] for name, xy in places.items()])

    for station, site in survey.items():
        noise = 14 * at_surface(coloured(rng, NOISE_SECONDS, 0.1, 5), site)
        write(OUT / "noise" / f"{station}.mseed", station, "BH", noise, START)
    rows: list[list[object]] = [[name, "night", f"noise/{name}.mseed", *xy] for name, xy in places.items()]
    write_table("noise.csv", ["id", "event", "file", "easting", "northing"], rows)

    rows = []
    time = np.arange(EVENT_SECONDS * RATE) / RATE
    for number, (lowest, highest, rise) in enumerate([(0.8, 8, 1.5), (0.4, 5, 2.0), (0.3, 3, 2.5)], start=1):
        envelope = (time / rise) ** 2 * np.exp(-time / rise)
        shared = coloured(rng, EVENT_SECONDS, lowest, highest)
        for station, site in survey.items():
            # No two stations get quite the same waves from below.
            rock = envelope * (shared + 0.3 * coloured(rng, EVENT_SECONDS, lowest, highest))
            name = f"earthquakes/event-{number}/{station}.mseed"
            write(OUT / name, station, "BN", 600 * at_surface(rock, site), START + 86_400 * 9 * number)
            rows.append([station, f"event-{number}", name, *places[station]])
    write_table("earthquakes.csv", ["id", "event", "file", "easting", "northing"], rows)


if __name__ == "__main__":
    main()
