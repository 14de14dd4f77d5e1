"""zones.gpkg, classes.gpkg and doubtful.gpkg against the rasters, and the colours."""

from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import rasterio.features
import shapely
from helpers import TOWN, read_map, write_raster

import smzgeo
from smzgeo.mapping.grid import Grid
from smzgeo.mapping.quantities import QUANTITIES
from smzgeo.options.maps import MAPS
from smzgeo.publish import colours
from smzgeo.publish.findings.classes import Sampled, traced


def cells_in(geometry, path):
    with rasterio.open(path) as raster:
        return rasterio.features.geometry_mask([geometry], raster.shape, raster.transform, invert=True)


def test_zones_tile_the_map(town):
    zones, intensity = gpd.read_file(town.files["zones.gpkg"]), read_map(town.files["intensity.tif"])
    with rasterio.open(town.files["intensity.tif"]) as raster:
        mapped = np.isfinite(intensity).sum() * raster.res[0] ** 2
    assert zones.is_valid.all() and zones.area.to_numpy() == pytest.approx(zones.area_m2)
    assert zones.area.sum() == pytest.approx(shapely.union_all(zones.geometry).area) == mapped
    for zone in zones.itertuples():
        inside = cells_in(zone.geometry, town.files["intensity.tif"])
        assert zone.intensity_min <= intensity[inside].min()
        assert intensity[inside].max() < zone.intensity_max == zone.intensity_min + 0.25
        for name in ("fa", "fv", "pga"):
            assert getattr(zone, name) == pytest.approx(read_map(town.files[f"{name}.tif"])[inside].mean())


def test_classes_hold_exactly_their_cells_and_share_their_edges(town):
    classes, intensity = gpd.read_file(town.files["classes.gpkg"]), read_map(town.files["intensity.tif"])
    assert len(classes) > 2 and classes.is_valid.all() and shapely.coverage_is_valid(classes.geometry)
    assert classes.area.to_numpy() == pytest.approx(classes.area_m2)
    assert classes.area.sum() == pytest.approx(gpd.read_file(town.files["zones.gpkg"]).area.sum(), rel=1e-3)
    adopted = sum(
        zone.intensity_class * cells_in(zone.geometry, town.files["intensity.tif"]) for zone in classes.itertuples()
    )
    by_zones = gpd.read_file(town.files["zones.gpkg"]).dissolve("intensity_class").geometry
    assert (
        adopted == sum(points * cells_in(shape, town.files["intensity.tif"]) for points, shape in by_zones.items())
    ).all()
    # They are the best estimate's, but for a little ground around the boreholes that it smooths into a lower class.
    raised = (adopted - np.floor(intensity + 0.5))[np.isfinite(intensity)]
    assert raised.min() == 0 and 0 < np.mean(raised > 0) < 0.02


def test_an_osr_step_is_one_sharp_edge_and_far_ground_is_doubtful(tmp_path, only):
    only("classes.gpkg", "doubtful.gpkg")
    osr = write_raster(tmp_path / "osr.tif", [[6, 9]], (444_000, 5_780_000, 460_000, 5_800_000), "EPSG:32648")
    extent = (447_000, 5_790_500, 454_000, 5_793_500)
    result = smzgeo.microzonate(
        TOWN / "boreholes.csv", crs=32648, osr=osr, resolution=50, extent=extent, out=tmp_path / "out"
    )
    classes = gpd.read_file(result.files["classes.gpkg"])
    west = shapely.union_all(classes[classes.intensity_class <= 7].geometry)
    assert west.area == pytest.approx(5000 * 3000) and west.bounds[2] == pytest.approx(452_000)
    (doubtful,) = gpd.read_file(result.files["doubtful.gpkg"]).geometry
    assert doubtful.is_valid and doubtful.contains(shapely.Point(447_500, 5_792_000))
    assert not doubtful.intersects(shapely.MultiPoint(np.column_stack([result.table["x"], result.table["y"]])))


@pytest.mark.parametrize("stride", [1, 3])
def test_each_zone_is_labelled_within_itself_and_a_thinned_grid_keeps_its_edges(stride):
    grid = Grid(1000.0, 9000.0, 2.0, 902, 601, None)
    rows, columns = np.indices((grid.height, grid.width))
    values = (7.2 + np.sin(rows / 70) * np.cos(columns / 90)).astype("float32")
    values[303, 453] = 10
    zones = traced(Sampled(values[::stride, ::stride], stride, grid), [10, 8, 7, 6], np.empty((0, 2)))
    shapes = [shapely.MultiPolygon([(shell, holes) for shell, *holes in polygons]) for polygons, _, _ in zones]
    assert all(len(at) and shapely.contains_xy(shape, *at.T).all() for (_, at, _), shape in zip(zones, shapes))
    assert shapely.union_all(shapes).symmetric_difference(shapely.box(*grid.bounds)).area < 1e-6


# Machado, Oliveira and Fernandes 2009, in linear RGB.
EYES = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


def cielab(colour, eye):
    linear = ((np.array(colours.rgb(colour)) / 255 + 0.055) / 1.055) ** 2.4
    xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]) @ (eye @ linear)
    x, y, z = np.cbrt(xyz / [0.9505, 1, 1.089])
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("opacity", [1, colours.OVER_BASEMAP])
def test_neighbouring_zones_differ_in_colour_at_nine_and_ten_too(eye, opacity):
    def differences(values):
        seen = [colours.on_white(colours.colour_at(colours.INTENSITY, value), opacity) for value in values]
        return np.linalg.norm(np.diff([cielab(colour, np.array(EYES[eye])) for colour in seen], axis=0), axis=1)

    assert differences(range(6, 12)).min() > 15
    assert differences(np.arange(8.125, 10.9, 0.25)).min() > 4.6  # twice the least that can be seen


@pytest.mark.parametrize("name", MAPS)
def test_worse_ground_is_darker_on_every_map(name):
    stops = colours.stops(QUANTITIES[name].style, *((4, 11.9) if name == "intensity" else (1, 5)))
    lightness = [cielab(colour, np.eye(3))[0] for _, colour in stops]
    is_worse_when_lower = name in ("vs30", "rigidity", "f0")
    assert (np.diff(lightness[::-1] if is_worse_when_lower else lightness) < 0).all()


def test_styles(town, district):
    def stops(result, name):
        items = ElementTree.parse(result.files[f"{name}.qml"]).iter("item")
        return {float(item.get("value")): item.attrib for item in items}

    assert [stops(run, "intensity")[8.5]["color"] for run in (town, district)] == ["#e8622e"] * 2
    increments = stops(town, "delta_i")
    assert min(increments) == -max(increments)
    assert all(item["label"].endswith(" g") for item in stops(town, "pga").values())
