"""Writes the synthetic town: a river valley with soft fill, terraces and rock. All of it is made up.

Run from the project's root: python sample_layers/make_town.py [FOLDER]
"""

from __future__ import annotations

import csv
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import rasterio
import shapely

SEED = 2018
CRS = "EPSG:32648"
WEST, SOUTH, WIDTH, HEIGHT = 450_000, 5_790_000, 5_000, 4_000
OUTLINE = [
    *((300, 900), (900, 350), (2100, 200), (3500, 300), (4600, 800), (4850, 1900), (4600, 3100), (3700, 3750)),
    *((2300, 3850), (1100, 3550), (250, 2700), (150, 1700)),
]
SOILS = {"fill": 1.65, "alluvium": 1.85, "gravel": 2.05, "weathered rock": 2.2, "rock": 2.5}  # density
CELL = 25


def ripple(x: Any, y: Any, seed: int, wavelength: float) -> Any:
    """A smooth random field of unit variance."""
    rng = np.random.default_rng([SEED, seed])
    waves = [(*rng.normal(0, 2 * np.pi / wavelength, 2), rng.uniform(0, 2 * np.pi)) for _ in range(40)]
    return sum(np.cos(kx * x + ky * y + phase) for kx, ky, phase in waves) / np.sqrt(20)


def across_valley(x: Any, y: Any) -> Any:
    return np.abs(y - 1200 - 0.33 * x - 330 * np.sin(x / 620)) + 70 * ripple(x, y, 0, 2200)


def strata(x: Any, y: Any) -> tuple[Any, Any]:
    """Thickness and Vs of each soil, along the last axis, at places measured from the south-west corner."""
    away = across_valley(x, y)

    def within(reach: float, width: float) -> Any:
        return 1 / (1 + np.exp((away - reach) / width))

    thickness = [
        9.0 * within(300, 90) * np.exp(0.3 * ripple(x, y, 1, 1800)),
        16.0 * within(750, 170) * np.exp(0.2 * ripple(x, y, 2, 2500)),
        9.0 * within(1300, 130) * np.exp(0.25 * ripple(x, y, 3, 2500)),
        4.0 * within(1750, 90) * np.exp(0.25 * ripple(x, y, 4, 2000)),
    ]
    kept = [np.where(each < 0.5, 0, each.round(1)) for each in thickness]
    vs = [base * np.exp(0.07 * ripple(x, y, 5 + k, 2000)) for k, base in enumerate((125, 215, 380, 600, 1050))]
    return np.stack([*kept, np.full_like(away, np.inf)], axis=-1), np.stack(vs, axis=-1)


def true_rigidity(x: Any, y: Any) -> Any:
    thickness, vs = strata(x, y)
    within_30 = np.diff(np.minimum(np.cumsum(thickness, axis=-1), 30), axis=-1, prepend=0)
    return (within_30 @ np.array(list(SOILS.values()))) / (within_30 / vs).sum(axis=-1)


def write_raster(path: Path, values: Any, crs: str, left: float, top: float, cell: float) -> None:
    height, width = values.shape
    transform = rasterio.Affine(cell, 0, left, 0, -cell, top)
    with rasterio.open(path, "w", "GTiff", width, height, 1, crs, transform, values.dtype, compress="deflate") as file:
        file.write(values, 1)
        file.update_tags(TIFFTAG_IMAGEDESCRIPTION="Synthetic data")


def write_boreholes(path: Path) -> None:
    rng = np.random.default_rng(SEED)
    town = shapely.Polygon(OUTLINE)
    places: list[Any] = []
    while len(places) < 150:
        place = rng.uniform(0, [WIDTH, HEIGHT]).round()
        if town.contains(shapely.Point(place)) and all(np.hypot(*(place - other)) > 170 for other in places):
            places.append(place)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "easting", "northing", "soil", "thickness", "density", "vs", "water_depth"])
        for number, (x, y) in enumerate(sorted(places, key=tuple), start=1):
            water = round(float(np.clip(1 + across_valley(x, y) / 130, 0.5, 20)), 1)
            for (soil, density), thickness, vs in zip(SOILS.items(), *strata(x, y)):
                measured = round(vs * np.exp(rng.normal(0, 0.04)))
                if thickness:
                    writer.writerow(
                        [f"S{number}", int(WEST + x), int(SOUTH + y), soil, thickness, density, measured, water]
                    )


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    write_boreholes(folder / "boreholes.csv")
    x, y = np.meshgrid(np.arange(CELL / 2, WIDTH, CELL), np.arange(HEIGHT - CELL / 2, 0, -CELL))
    elevation = 430 + 60 * (across_valley(x, y).clip(0) / 1500) ** 1.4 + 2 * ripple(x, y, 10, 900)
    for name, values in (("true-rigidity", true_rigidity(x, y).round()), ("elevation", elevation.round(1))):
        write_raster(folder / f"{name}.tif", values.astype("float32"), CRS, WEST, SOUTH + HEIGHT, CELL)

    to_degrees = pyproj.Transformer.from_crs(CRS, "EPSG:4326", always_xy=True)
    ring = [[round(v, 6) for v in to_degrees.transform(WEST + x, SOUTH + y)] for x, y in [*OUTLINE, OUTLINE[0]]]
    feature = {
        "type": "Feature",
        "properties": {"name": "synthetic town"},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    (folder / "boundary.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}) + "\n")

    left, top, cell = 104.24, 52.32, 0.0004
    lon, lat = np.meshgrid(left + (np.arange(320) + 0.5) * cell, top - (np.arange(200) + 0.5) * cell)
    east = lon > 104.315 + 0.45 * (lat - 52.275)
    for name, west_value in (("a", 7), ("b", 7), ("c", 8)):
        write_raster(folder / f"osr-{name}.tif", (west_value + east).astype("uint8"), "EPSG:4326", left, top, cell)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "town")
