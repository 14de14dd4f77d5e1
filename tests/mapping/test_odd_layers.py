import json

import numpy as np
import pytest
import rasterio
from rasterio.control import GroundControlPoint
from scipy.io import netcdf_file

from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.geo.file_kinds import picture_of_table
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.mapping.basemap.pictures import RasterPlan
from smzgeo.mapping.parcels.reading import read_parcels


@pytest.fixture
def sources():
    with Sources(PythonBackend(), Feedback()) as opened:
        yield opened


@pytest.fixture
def grid(sources):
    return type("Grid", (), {"crs": sources.crs(32648, ""), "bounds": (450000, 5790000, 451000, 5791000)})


def said(sources):
    return "\n".join(map(str, sources.feedback.warnings))


def test_texts_name_the_smallest_outline_around_them(tmp_path, sources, grid):
    def feature(text, *corners):
        xy = [[450000 + x, 5790000 + y] for x, y in corners]
        shape = {"type": "LineString", "coordinates": xy} if xy[1:] else {"type": "Point", "coordinates": xy[0]}
        return {"type": "Feature", "properties": {"Text": text}, "geometry": shape}

    features = [
        feature("1:2:3:4", (20, 20)),
        feature("600 m²", (25, 20)),
        feature("block", (80, 80)),
        feature(None, (0, 0), (500, 0), (500, 500), (0, 500), (0, 0)),
        feature(None, (0, 0), (9, 9)),
        feature(None, (10, 10), (90, 10), (10, 90), (10, 10)),
    ]
    (path := tmp_path / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    parcels = read_parcels(str(path), grid, sources)
    assert parcels.attributes["Text"] == ["block", "1:2:3:4"] and parcels.rings.owners.tolist() == [0, 1]
    assert "1 point or line" in said(sources)


@pytest.mark.parametrize(("auxiliary", "crs"), [(False, "EPSG:4326"), (True, None)])
def test_netcdf_axes_in_degrees(tmp_path, sources, auxiliary, crs):
    with netcdf_file(tmp_path / "a.nc", "w") as file:
        for name, unit in (("lat", "degrees_north"), ("lon", "degrees_east")):
            file.createDimension(name, 3)
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = [40, 41, 42], unit
        heights = file.createVariable("z", "d", ("lat", "lon"))
        heights[:] = 1
        if auxiliary:
            heights.grid_mapping = "lost"
    assert sources.raster("covariate", str(tmp_path / "a.nc")).crs == crs


def scan(path, corners, sources, grid):
    points = [GroundControlPoint(row, column, 450000 + x, 5790000 + y) for column, row, x, y in corners]
    with rasterio.open(path, "w", "GTiff", 100, 100, 1, dtype="uint8", gcps=points, crs="EPSG:32648") as file:
        file.write(np.ones((1, 100, 100), np.uint8))
    return RasterPlan(sources.raster("basemap", str(path)), str(path), grid, sources)


def test_control_points(tmp_path, sources, grid):
    turned = [(0, 0, 0, 400), (100, 0, 400, 500), (0, 100, 50, 0)]
    plan = scan(tmp_path / "a.tif", turned, sources, grid)
    assert plan.raster.geotransform == pytest.approx([450000, 4, 0.5, 5790400, 1, -4]) and not said(sources)
    scan(tmp_path / "b.tif", [*turned, (100, 100, 600, 100)], sources, grid)
    assert "off its control points" in said(sources)
    with pytest.raises(InputError, match="not georeferenced"):
        scan(tmp_path / "c.tif", [(0, 0, 0, 0), (1, 1, 4, 4), (2, 2, 8, 8)], sources, grid)


def test_a_tab_leads_to_its_scan(tmp_path):
    (tmp_path / "a.JPG").touch()
    (tmp_path / "a.tab").write_text('!table\nDefinition Table\n  File "a.jpg"\n  Type "RASTER"\n')
    assert picture_of_table(str(tmp_path / "a.tab")) == str(tmp_path / "a.JPG")
