"""Writes the synthetic town: what a survey would find in the ground of town_ground.py. All of it is made up.

Run from the project's root: python sample_layers/make_town.py [FOLDER]
"""

from __future__ import annotations

import csv
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pyproj
import rasterio
import rasterio.features
import shapely
import town_ground as ground
from town_ground import Field

from smzgeo.response.resonance import resonances
from smzgeo.soil.profile import Layer, resonant_column

CRS = "EPSG:32648"
WEST, SOUTH, WIDTH, HEIGHT = 450_000, 5_790_000, 5_000, 4_000
TOWN = shapely.Polygon(
    [
        *((300, 900), (900, 350), (2100, 200), (3500, 300), (4600, 800), (4850, 1900), (4600, 3100), (3700, 3750)),
        *((2300, 3850), (1100, 3550), (250, 2700), (150, 1700)),
    ]
)
CELL = 25
BLOCK = 300  # m between streets
RUSSIAN = {
    "fill and silt": "насыпной грунт и супесь",
    "alluvial loam and sand": "суглинок и песок аллювиальные",
    "gravel": "галечниковый грунт",
    "weathered rock": "выветрелый скальный грунт",
    "rock": "скальный грунт",
    "river": "река",
    "floodplain": "пойма",
    "first terrace": "первая терраса",
    "second terrace": "вторая терраса",
    "bedrock slope": "коренной склон",
    "Street": "Улица",
    "Avenue": "Проспект",
}

Row = Sequence[object]
Feature = tuple[shapely.Geometry, Mapping[str, object]]


def write_table(path: Path, header: str, rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split("|"), *rows])


def write_raster(path: Path, values: np.ndarray, crs: str, left: float, top: float, cell: float) -> None:
    height, width = values.shape
    transform = rasterio.Affine(cell, 0, left, 0, -cell, top)
    with rasterio.open(path, "w", "GTiff", width, height, 1, crs, transform, values.dtype, compress="deflate") as file:
        file.write(values, 1)
        file.update_tags(TIFFTAG_IMAGEDESCRIPTION="Synthetic data")


def write_layer(path: Path, features: Iterable[Feature]) -> None:
    """GeoJSON, in degrees as that format prescribes."""
    to_degrees = pyproj.Transformer.from_crs(CRS, "EPSG:4326", always_xy=True)

    def in_degrees(xy: Field) -> Field:
        return np.column_stack(to_degrees.transform(*(xy + [WEST, SOUTH]).T)).round(6)

    listed = [
        {"type": "Feature", "properties": fields, "geometry": shapely.transform(shape, in_degrees).__geo_interface__}
        for shape, fields in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}, separators=(",", ":")) + "\n")


def places(rng: np.random.Generator, count: int, apart: float, units: range = range(1, 5)) -> list[Field]:
    found: list[Field] = []
    while len(found) < count:
        place = rng.uniform(0, [WIDTH, HEIGHT]).round()
        suits = TOWN.contains(shapely.Point(place)) and ground.unit_number(*place) in units
        if suits and all(np.hypot(*(place - other)) > apart for other in found):
            found.append(place)
    return sorted(found, key=tuple)


def boreholes(rng: np.random.Generator) -> Iterator[Row]:
    """Vs logs, of which a third were stopped early and the rest 3 m into rock or at 45 m."""
    for number, (x, y) in enumerate(places(rng, 70, 250), start=1):
        thickness, vs = ground.strata(x, y)
        drilled = rng.choice([12, 15, 20, 25]) if rng.random() < 1 / 3 else 45
        drilled = min(drilled, thickness[:-1].sum() + 3)
        collar = [f"S{number}", int(WEST + x), int(SOUTH + y), round(float(ground.elevation(x, y)), 2)]
        top = 0.0
        for soil, own_thickness, own_vs in zip(ground.SOILS, thickness, vs):
            bottom = round(min(top + own_thickness, drilled), 1)
            if bottom > top:
                measured = round(own_vs * math.exp(rng.normal(0, 0.05)))
                water = round(float(ground.water_depth(x, y)), 1)
                yield [*collar, soil.code, soil.name, top, bottom, soil.density, measured, water]
            top = bottom


def cone_resistance(vs: float, total: float, effective: float, friction_ratio: float) -> float:
    """The net resistance, in kPa, for which Robertson's (2009) correlation gives this Vs."""
    net, exponent = 3000.0, 1.0
    for _ in range(60):
        normalised = net / 100 * (100 / effective) ** exponent
        index = math.hypot(3.47 - math.log10(normalised), math.log10(friction_ratio) + 1.22)
        exponent = min(1, 0.381 * index + 0.05 * effective / 100 - 0.15)
        net = math.sqrt(net * 100 * vs**2 / 10 ** (0.55 * index + 1.68))
    return net


def soundings(rng: np.random.Generator) -> Iterator[Row]:
    """Cone tests, which stop at the gravel. As in life, the correlation is biased here, and scattered."""
    for number, (x, y) in enumerate(places(rng, 80, 150, range(1, 3)), start=1):
        thickness, vs = ground.strata(x, y)
        water, bias = round(float(ground.water_depth(x, y)), 1), 1.08 * math.exp(rng.normal(0, 0.1))
        for depth in np.arange(1, min(thickness[:2].sum(), 24) + 0.01).tolist():
            soil = int(depth > thickness[0])
            total = 18 * depth
            friction_ratio = (3.0, 1.2)[soil] * math.exp(rng.normal(0, 0.2))
            seeming_vs = vs[soil] * bias * math.exp(rng.normal(0, 0.06))
            net = cone_resistance(seeming_vs, total, total - 9.81 * max(0, depth - water), friction_ratio)
            readings = [round((net + total) / 1000, 2), round(net * friction_ratio / 100)]
            yield [f"C{number}", int(WEST + x), int(SOUTH + y), water, depth, *readings]


def microtremor_peaks(rng: np.random.Generator) -> Iterator[Row]:
    for number, (x, y) in enumerate(places(rng, 110, 220), start=1):
        layers = [Layer(*each) for each in zip(*ground.strata(x, y), ground.DENSITY) if each[0] > 0]
        f0 = float(resonances([resonant_column(layers)])[0][0]) * math.exp(rng.normal(0, 0.08))
        if f0 < 20:  # above that a recorder shows no peak
            yield [f"M{number}", int(WEST + x), int(SOUTH + y), round(f0, 2)]


def geology() -> list[Feature]:
    x, y = np.meshgrid(np.arange(5.0, WIDTH, 10), np.arange(HEIGHT - 5.0, 0, -10))
    cells = ground.unit_number(x, y).astype("uint8")
    found = list(rasterio.features.shapes(cells, transform=rasterio.Affine(10, 0, 0, 0, -10, HEIGHT)))
    outlines = shapely.coverage_simplify([shapely.geometry.shape(outline) for outline, _ in found], 25)
    return [(outline, {"unit": list(ground.UNITS)[int(code)]}) for outline, (_, code) in zip(outlines, found)]


def built_up(river: shapely.Geometry) -> tuple[list[Feature], list[Feature]]:
    """Streets on a grid, and four parcels to each block of the town's middle."""
    land = TOWN.difference(river.buffer(25))
    east_west = [shapely.LineString([(0, y), (WIDTH, y)]) for y in range(BLOCK, HEIGHT, BLOCK)]
    north_south = [shapely.LineString([(x, 0), (x, HEIGHT)]) for x in range(BLOCK, WIDTH, BLOCK)]
    streets: list[Feature] = [
        (line.intersection(TOWN if number % 5 == 0 and kind == "Avenue" else land), {"name": f"{kind} {number}"})
        for kind, lines in (("Street", east_west), ("Avenue", north_south))
        for number, line in enumerate(lines, start=1)
    ]
    parcels: list[Feature] = []
    side = BLOCK // 2
    for row in range(6, 20):
        for column in range(8, 26):
            left, bottom = column * side + 12 * (1 - column % 2), row * side + 12 * (1 - row % 2)
            plot = shapely.box(left, bottom, left + side - 12, bottom + side - 12)
            if land.contains(plot):
                address = f"Street {(row + 1) // 2}, {2 * (column - 7) - row % 2}"
                parcels.append((plot, {"number": f"00:00:{row:06d}:{column - 7}", "address": address}))
    return [street for street in streets if not street[0].is_empty], parcels


def write_hazard(folder: Path) -> None:
    left, top, cell = 104.24, 52.32, 0.0004
    lon, lat = np.meshgrid(left + (np.arange(320) + 0.5) * cell, top - (np.arange(200) + 0.5) * cell)
    east = lon > 104.315 + 0.45 * (lat - 52.275)
    for name, west_value in (("a", 7), ("b", 7), ("c", 8)):
        write_raster(folder / f"osr-{name}.tif", (west_value + east).astype("uint8"), "EPSG:4326", left, top, cell)


def write_in_russian(path: Path) -> None:
    """A copy with the names translated."""
    names = re.compile("|".join(sorted(RUSSIAN, key=len, reverse=True)))
    text = names.sub(lambda name: RUSSIAN[name[0]], path.read_text("utf-8"))
    path.with_suffix(f".ru{path.suffix}").write_text(text, "utf-8")


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    rng = np.random.default_rng(ground.SEED)
    logged = "id|easting|northing|elevation|soil|description|top|bottom|density|vs|water_depth"
    write_table(folder / "boreholes.csv", logged, boreholes(rng))
    write_table(folder / "soundings.csv", "id|easting|northing|water_depth|depth|qc, MPa|fs, kPa", soundings(rng))
    write_table(folder / "microtremor.csv", "id|easting|northing|f0", microtremor_peaks(rng))

    units = geology()
    streets, parcels = built_up(shapely.union_all([shape for shape, fields in units if fields["unit"] == "river"]))
    write_layer(folder / "geology.geojson", units)
    write_layer(folder / "streets.geojson", streets)
    write_layer(folder / "parcels.geojson", parcels)
    write_layer(folder / "boundary.geojson", [(TOWN, {"name": "synthetic town"})])
    for name in ("boreholes.csv", "geology.geojson", "streets.geojson", "parcels.geojson"):
        write_in_russian(folder / name)
    write_hazard(folder)

    x, y = np.meshgrid(np.arange(CELL / 2, WIDTH, CELL), np.arange(HEIGHT - CELL / 2, 0, -CELL))
    rasters = {"true-rigidity": ground.true_rigidity(x, y).round(), "elevation": ground.elevation(x, y).round(1)}
    for name, values in rasters.items():
        write_raster(folder / f"{name}.tif", values.astype("float32"), CRS, WEST, SOUTH + HEIGHT, CELL)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "town")
