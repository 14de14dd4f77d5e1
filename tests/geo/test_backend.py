import numpy as np
import pytest
import shapely
from contract import BackendContract
from helpers import write_raster
from scipy.interpolate import RegularGridInterpolator

from smzgeo.feedback import Feedback
from smzgeo.geo import overlay
from smzgeo.geo.backend import PolygonLayer
from smzgeo.geo.places import Cells, Places, lattice
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend

BACKEND = PythonBackend()
UTM, DEGREES = BACKEND.crs("EPSG:32660"), BACKEND.crs("EPSG:4326")


class TestPythonBackend(BackendContract):
    @pytest.fixture
    def backend(self):
        return BACKEND


def test_points_in_polygons_agree_with_shapely(monkeypatch):
    monkeypatch.setattr(overlay, "_MOST_CROSSINGS", 500)
    rng = np.random.default_rng(0)
    shape = shapely.union_all(shapely.buffer(shapely.points(rng.uniform(0, 100, (70, 2))), 7))
    parts = [(0, [shapely.get_coordinates(ring) for ring in shapely.get_rings(part)]) for part in shape.geoms]
    polygons = overlay.PolygonOverlay(PolygonLayer("", UTM.wkt, {}, parts), "", Sources(BACKEND, Feedback()), UTM)
    xy = rng.uniform(-10, 110, (20_000, 2))
    assert np.array_equal(polygons.covers(Places(xy, UTM, BACKEND)), shapely.contains_xy(shape, *xy.T))


def test_bilinear_reading_agrees_with_scipy(tmp_path, monkeypatch):
    monkeypatch.setattr(overlay, "_LARGEST_WINDOW", 100)
    rng = np.random.default_rng(0)
    values, xy = rng.uniform(size=(30, 40)).astype("float32"), rng.uniform(0, [40, 30], (3000, 2))
    path = write_raster(tmp_path / "a.tif", values, (0, 0, 40, 30), UTM.code)
    with Sources(BACKEND, Feedback()) as sources:
        ours = overlay.RasterOverlay(sources.raster("", path), path, sources, UTM).at(Places(xy, UTM, BACKEND), True)
    theirs = RegularGridInterpolator((np.arange(40) + 0.5, np.arange(30) + 0.5), values[::-1].T.astype(float))
    assert ours == pytest.approx(theirs(xy.clip(0.5, [39.5, 29.5])))


@pytest.mark.parametrize("west", [400_000, 620_000], ids=["smooth", "across 180°"])
def test_a_blocks_cells_transform_as_single_points_do(west):
    x, y = west + 100.0 * np.arange(300), 7_400_000 - 100.0 * np.arange(200)
    keep = np.arange(60_000) % 3 > 0
    exact = BACKEND.transform(lattice(x, y)[keep], UTM, DEGREES)
    assert np.abs(Cells(x, y, keep, UTM, BACKEND).in_crs(DEGREES) - exact).max() < 1e-8


def test_a_folder_gives_its_tables_and_nothing_else(tmp_path):
    for name in ("P2.csv", "P1/vs.csv", "~$P3.xlsx", ".hidden/P4.csv", "notes.md", "scan.pdf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("thickness,vs\n2,200\n")
    sources = Sources(BACKEND, Feedback())
    assert [sheet.file for sheet in sources.sheets("layers", str(tmp_path), None)] == ["P1/vs.csv", "P2.csv"]
    assert len(sources.inputs) == 1
