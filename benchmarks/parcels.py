"""What 100,000 parcels add to a map of 4 million cells with all its files."""

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from helpers import TOWN
from measure import whole_command

_WEST, _SOUTH, _EAST, _NORTH = 450_000, 5_790_000, 455_000, 5_794_000


def write_parcels(path, across=400, down=250):
    """Synthetic plots of eight corners that tile the town, in degrees, as a cadastre's export would be."""
    rng = np.random.default_rng(0)
    x, y = np.meshgrid(np.linspace(_WEST, _EAST, 2 * across + 1), np.linspace(_SOUTH, _NORTH, 2 * down + 1))
    corners = np.stack([x, y], axis=-1) + rng.uniform(-2, 2, (*x.shape, 2))
    around = ((0, 0), (0, 1), (0, 2), (1, 2), (2, 2), (2, 1), (2, 0), (1, 0))
    rings = np.stack([corners[row::2, column::2][:down, :across] for row, column in around], axis=2)
    count = across * down
    fields = {
        "cad_num": [f"38:36:{number // 1000:07d}:{number % 1000}" for number in range(count)],
        "address": [f"Синтетическая улица {number // 200}, {number % 200 + 1}" for number in range(count)],
    }
    gpd.GeoDataFrame(fields, geometry=shapely.polygons(rings.reshape(count, -1, 2)), crs=32648).to_crs(4326).to_file(
        path
    )
    return path


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        job = ("map", TOWN / "boreholes.csv", "--crs", 32648, "--osr", TOWN / "osr-a.tif", "--quiet", "--overwrite")
        job += ("--extent", _WEST, _SOUTH, _EAST, _NORTH, "--resolution", 2.2361, "--out", folder / "out")
        plain, plain_memory = whole_command(*job)
        seconds, memory = whole_command(*job, "--parcels", write_parcels(folder / "parcels.gpkg"))
    print("| 4 million cells, every file | Time | Ratio | Peak memory |\n|---|---|---|---|")
    print(f"| No parcels | {plain:.1f} s | | {plain_memory:.0f} MB |")
    print(f"| 100,000 parcels (targets: 2, and 1 GB) | {seconds:.1f} s | {seconds / plain:.2f} | {memory:.0f} MB |")
