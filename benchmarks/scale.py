"""Time and peak memory of whole commands as the input grows."""

import numpy as np
from helpers import TOWN, write_rows
from measure import whole_command


def _show(label, *arguments):
    seconds, megabytes = whole_command(*arguments)
    print(f"{label}: {seconds:.2f} s, {megabytes:.0f} MB", flush=True)


def layered_survey(path, count, side):
    """Five layers a borehole, varying smoothly over a square."""
    rng = np.random.default_rng(0)
    x, y = rng.uniform(0, side, (2, count)).round(1)
    softness = np.exp(0.35 * np.sin(x / 900) * np.cos(y / 1300) + rng.normal(0, 0.05, count))
    body = (
        [
            f"b{n}",
            450_000 + x[n],
            5_790_000 + y[n],
            thickness,
            2.0 if vs < 1000 else 2.5,
            vs if vs == 1000 else round(vs / softness[n]),
        ]
        for n in range(count)
        for thickness, vs in ((3, 170), (5, 240), (7, 330), (9, 480), ("inf", 1000))
    )
    return write_rows(path, [["id", "easting", "northing", "thickness", "density", "vs"], *body])


def cells(folder):
    for millions in (4, 12, 40):
        _show(
            f"{millions} million cells, every map, zones and report",
            *("map", TOWN / "boreholes.csv", "--crs", 32648, "--osr", TOWN / "osr-a.tif", "--quiet", "--overwrite"),
            *("--extent", 450_000, 5_790_000, 455_000, 5_794_000, "--resolution", round((20 / millions) ** 0.5, 4)),
            *("--out", folder / "out"),
        )
        print(f"  report.html {(folder / 'out' / 'report.html').stat().st_size / 1e6:.1f} MB")


def boreholes(folder):
    _show(
        "50,000 logs on 10 million cells, every map, zones and report",
        *(
            "map",
            layered_survey(folder / "logs.csv", 50_000, 31_630),
            "--crs",
            32648,
            "--osr",
            8,
            "--resolution",
            10,
            "--quiet",
        ),
        *("--extent", 450_000, 5_790_000, 481_630, 5_821_630, "--out", folder / "out"),
    )
    print(f"  report.html {(folder / 'out' / 'report.html').stat().st_size / 1e6:.1f} MB")
