"""Writes microtremor/, a synthetic instrumental survey of the synthetic town. It is seeded, and needs ObsPy.

Each station stands 20 m from one of the town's boreholes, and its horizontal motion is that of the rock passed through
that borehole's soil as vertical shear waves. Real noise is not so simple, but its peak falls at the same frequency.
"""

from __future__ import annotations

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np
import obspy

HERE = Path(__file__).parent
OUT = HERE / "microtremor"
RATE = 50.0
NOISE_SECONDS, EVENT_SECONDS = 720, 30
DAMPING = 0.03
START = obspy.UTCDateTime("2025-06-01T02:00:00")
# The borehole beside which each station stands.
BOREHOLES = {"ROCK": "S70", "P1": "S20", "P2": "S50", "P3": "S82", "P4": "S62", "P5": "S132", "P6": "S32", "P7": "S118"}


class Layer(NamedTuple):
    thickness: float
    vs: float
    density: float


class Site(NamedTuple):
    x: float
    y: float
    layers: list[Layer]  # the last is the rock below


def sites() -> dict[str, Site]:
    with (HERE / "town" / "boreholes.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    found = {}
    for station, borehole in BOREHOLES.items():
        own = [row for row in rows if row["id"] == borehole]
        layers = [Layer(*(float(row[name]) for name in Layer._fields)) for row in own]
        found[station] = Site(float(own[0]["easting"]) + 20, float(own[0]["northing"]), layers)
    return found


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
