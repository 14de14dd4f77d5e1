import datetime

import ezdxf
import geopandas as gpd
import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.geo.backend import LOCAL
from smzgeo.geo.crs.locator import locators
from smzgeo.geo.geometry import areas
from smzgeo.geo.places import lattice
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.mapping.grid import Block, Grid
from smzgeo.mapping.parcels import FIELDS, Parcels, read_parcels
from smzgeo.mapping.parcels.labels import naming_fields
from smzgeo.seismic.codes.code import Code, Ground
from smzgeo.seismic.codes.files import built_in
from smzgeo.sites.design.adoption import Adoption, Sharing

BACKEND = PythonBackend()
CORNER = np.array([500_000, 5_370_000])
GRID = Grid(500_000, 5_370_300, 10, 40, 30, BACKEND.crs("EPSG:32653"))
CODE = Code("sp14", built_in("sp14"))
RNG = np.random.default_rng(0)
INTENSITY = np.where(RNG.uniform(size=(30, 40)) < 0.05, np.nan, RNG.uniform(6, 9, (30, 40))).astype(np.float32)
KEPT = RNG.uniform(size=(30, 40)) > 0.05


class EveryMap:
    def __init__(self, values):
        self.values = values
        self.loads = CODE.loads(Ground(*[np.full(len(values), 400.0)] * 8)._replace(intensity=values.astype(float)))

    def __getitem__(self, name):
        return self.values


def gathered(source, folder, intensity=INTENSITY, kept=KEPT):
    with Sources(BACKEND, Feedback()) as sources:
        parcels = Parcels(read_parcels(source, GRID, sources), GRID, Adoption(CODE, None, None, Sharing(False)))
        for column, row in lattice(np.array([0, 20]), np.array([0, 10, 20])).astype(int):
            keep, values = (each[row : row + 10, column : column + 20].ravel() for each in (kept, intensity))
            parcels.put(Block(column, row, 20, 10), keep, EveryMap(values[keep]), values[keep] > 8)
        return parcels.finish(folder, sources), " ".join(map(str, sources.feedback.warnings))


def frame(shapes, **fields):
    return gpd.GeoDataFrame(fields, geometry=gpd.GeoSeries(shapes, crs=32653).translate(*CORNER))


def evenly(source, folder):
    return gathered(source, folder, np.full((30, 40), 7.5), np.ones((30, 40), bool))


@pytest.mark.parametrize("crs", [32653, 4326])
def test_values_agree_with_shapelys_intersections(crs, tmp_path, monkeypatch):
    monkeypatch.setattr(areas, "_CELLS_AT_ONCE", 300)
    rng, shapes = np.random.default_rng(1), []
    for size in 10 ** rng.uniform(-0.5, 2, 120):  # concave, in several parts, with holes, and some far under a cell
        centres = rng.uniform(-40, [440, 340]) + rng.normal(0, size, (4, 2))
        blobs = shapely.buffer(shapely.points(centres), size, quad_segs=2)
        shapes.append(shapely.union_all(blobs[:3]) - blobs[0].centroid.buffer(size / 3) - blobs[3])
    given = frame([shape.reverse() if number % 2 else shape for number, shape in enumerate(shapes)])
    found, warnings = gathered(given.to_crs(crs), tmp_path)
    valid = (KEPT & np.isfinite(INTENSITY)).ravel()
    x, y = lattice(10 * np.arange(40), 290 - 10 * np.arange(30))[valid].T
    cells, values = shapely.box(x, y, x + 10, y + 10), INTENSITY.ravel()[valid]
    written = gpd.read_file(tmp_path / "parcels.gpkg")
    for number, shape in enumerate(shapes):
        row, near = written.iloc[number], shapely.intersects(shape, cells)
        shared, under = shapely.area(cells[near] & shape), values[near]
        assert row.covered == pytest.approx(shared.sum() / shape.area, abs=1e-5)
        assert row.geometry.area == pytest.approx(shape.area, rel=1e-5)
        assert shape.contains(shapely.Point(found.inside[number] - CORNER))
        if not near.any():
            assert row[[name for name in FIELDS if name != "covered"]].isna().all()
            continue
        overlapped = under[shared > 1e-6 * min(100, shape.area)]  # less than that is only touching
        assert row.intensity_max == row.fa == overlapped.max() and row.intensity_class == int(overlapped.max() + 0.5)
        assert row.intensity_mean == pytest.approx(shared @ under / shared.sum(), abs=1e-5)
        assert found.values["rigidity"][number] == overlapped.min()
        assert found.values["doubtful"][number] == pytest.approx(shared @ (under > 8) / shared.sum(), abs=1e-5)
    assert 10 < found.off_map == (written.covered == 0).sum() and f"{found.off_map} parcels of 120" in warnings
    assert found.partly_mapped == written.covered.between(1e-9, 0.999).sum()


def test_a_parcel_along_the_cells_edges_takes_nothing_from_its_neighbours(tmp_path):
    boxes = [shapely.box(x, y, x + 10, y + 10) for x, y in lattice(10 * np.arange(40), 290 - 10 * np.arange(30))]
    found, _ = gathered(frame(boxes), tmp_path)
    np.testing.assert_array_equal(found.values["intensity_max"], np.where(KEPT, INTENSITY, np.nan).ravel())


def test_odd_shapes_and_the_inputs_own_fields(tmp_path):
    bow_tie = shapely.Polygon([(5, 5), (45, 45), (45, 5), (5, 45)])
    shapes = [bow_tie, shapely.box(3, 3, 3.01, 3.01), None, shapely.box(-1e4, -1e4, 1e4, 1e4), shapely.box(-9, 0, 9, 9)]
    day = datetime.date(2020, 1, 2)
    fields = {"fid": [1, 1, 2, 2, 3], "PGA": list("abcde"), "floors": [1, None, 3, 4, 5], "day": [day] * 5}
    given = frame(shapes, **fields).astype({"floors": "Int64"})
    found, _ = evenly(given, tmp_path)
    assert found.values["covered"].tolist() == [1, 1, 0, 0.0003, 0.5]
    assert found.for_record() == {"count": 5, "off_map": 1, "partly_mapped": 2, "by_class": {"8": 4}}
    about = pyogrio.read_info(tmp_path / "parcels.gpkg")
    assert list(about["fields"]) == ["fid_input", "PGA_input", "floors", "day", *FIELDS]
    assert list(about["dtypes"][[2, 3, 6]]) == ["int64", "datetime64[D]", "int64"]


def test_a_drawings_closed_lines_are_parcels(tmp_path):
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline(CORNER + np.array([[5, 5], [30, 5], [30, 30]]), close=True)
    drawing.saveas(tmp_path / "a.dxf")
    found, warnings = evenly(str(tmp_path / "a.dxf"), tmp_path)
    assert found.values["intensity_max"].tolist() == [7.5] and "states no coordinate system" in warnings


def test_parcels_that_all_miss_the_map_get_advice_and_points_are_refused(tmp_path):
    exchanged = gpd.GeoSeries([shapely.box(*CORNER[::-1], *(CORNER[::-1] + 50))], crs=32653)
    assert "seem to be exchanged" in evenly(exchanged, tmp_path)[1]
    with pytest.raises(InputError, match="holds no polygons"):
        evenly(frame([shapely.Point(1, 1)]), tmp_path)


@pytest.mark.parametrize(
    ("fields", "number", "address"),
    [
        ({"id": 1, "F7": "27:23:0030101:15", "Адрес": "Мира, 1", "cad_cost": 5}, "F7", ["Адрес"]),
        ({"Кад. номер": "15", "дом": 3, "Улица": "Мира"}, "Кад. номер", ["Улица", "дом"]),
        ({"area": 3.5, "parcel_id": 7, "address": None}, "parcel_id", []),
        ({"area": 3.5, "шифр": "А-1"}, "шифр", []),
        ({"area": 3.5}, None, []),
    ],
)
def test_the_fields_that_name_a_parcel(fields, number, address):
    assert naming_fields({name: [value] for name, value in fields.items()}) == (number, address)


@pytest.mark.parametrize(
    ("code", "survey", "west", "size"), [(32653, 28423, 5e5, 300), (32653, 28423, 3e5, 4e5), (32660, 3832, 7e5, 6e4)]
)
def test_a_place_is_found_without_proj(code, survey, west, size):
    bounds = (west, 5.3e6, west + size, 5.3e6 + size)
    found = locators(bounds, BACKEND.crs(f"EPSG:{code}"), BACKEND.crs(f"EPSG:{survey}"), BACKEND)
    places = np.random.default_rng(0).uniform(bounds[:2], bounds[2:], (200, 2))
    for locator, typed_in in zip(found, (4326, survey)):
        typed = np.transpose(pyproj.Transformer.from_crs(code, typed_in, always_xy=True).transform(*places.T))
        assert np.abs(locator.on_map(typed) - places).max() < 0.03 and locator.error <= 0.02


def test_a_site_grid_has_no_degrees():
    found = locators((0, 0, 50, 80), LOCAL, LOCAL, BACKEND)
    assert found.lonlat is None and found.survey.on_map(np.array([[3.0, 4]]))[0] == pytest.approx([3, 4])
