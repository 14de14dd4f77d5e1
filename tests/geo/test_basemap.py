import ezdxf
import geopandas as gpd
import numpy as np
import pytest
import rasterio
import rasterio.warp
import shapely
from helpers import write_raster

from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.geo.geometry.paths import Paths, clipped_lines, clipped_rings
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.mapping.basemap import Basemap
from smzgeo.mapping.grid import Grid

BACKEND = PythonBackend()
WEST, SOUTH = 500_000, 5_370_000
GRID = Grid(WEST, SOUTH + 800, 10, 100, 80, BACKEND.crs("EPSG:32653"))


@pytest.fixture
def sources():
    with Sources(BACKEND, Feedback()) as opened:
        yield opened


def drawn(path, sources, pixels=100):
    return Basemap([str(path)], GRID, sources).within(GRID.bounds, pixels)


def warnings(sources):
    return " ".join(map(str, sources.feedback.warnings))


def test_a_picture_in_another_crs_agrees_with_gdals_warper(tmp_path, sources):
    blocks = np.random.default_rng(0).integers(0, 255, (3, 8, 10), np.uint8).repeat(40, 1).repeat(40, 2)
    place = rasterio.Affine(2e-5, 0, 135.002, 0, -2e-5, 48.489)
    with rasterio.open(tmp_path / "a.tif", "w", "GTiff", 400, 320, 3, "EPSG:4326", place, "uint8") as file:
        file.write(blocks)
    (picture,) = drawn(tmp_path / "a.tif", sources, 1000)
    theirs = np.zeros((3, 800, 1000), np.uint8)
    target = {"dst_transform": rasterio.Affine(1, 0, WEST, 0, -1, SOUTH + 800), "dst_crs": "EPSG:32653"}
    rasterio.warp.reproject(blocks, theirs, src_transform=place, src_crs="EPSG:4326", **target)
    seen = picture.rgba[..., 3] > 0
    assert 0.2 < seen.mean() < 0.8 and (seen == theirs.any(axis=0)).mean() > 0.999
    assert (picture.rgba[..., :3] == np.moveaxis(theirs, 0, -1))[seen].mean() > 0.995 and not warnings(sources)


def test_a_scanned_plan_keeps_its_thin_lines(tmp_path, sources):
    cells = np.ones((240, 300), np.uint8)
    cells[:, 30::31] = 0
    with rasterio.open(write_raster(tmp_path / "a.tif", cells, GRID.bounds, None), "r+") as file:
        file.write_colormap(1, {0: (200, 0, 0, 255), 1: (255, 255, 255, 255)})
    (picture,) = drawn(tmp_path / "a.tif", sources)
    assert (picture.rgba[40, :, 1] < 200).sum() == 9 and picture.rgba[0, 0].tolist() == [255] * 4
    assert "a.tif: states no coordinate system" in warnings(sources)


def test_heights_are_stretched_to_grey_and_no_data_is_clear(tmp_path, sources):
    write_raster(tmp_path / "a.tif", [[100, 150, 200, -1]], GRID.bounds, GRID.crs.code, nodata=-1)
    (picture,) = drawn(tmp_path / "a.tif", sources)
    assert picture.rgba[0, 10::25, ::3].tolist() == [[0, 255], [128, 255], [255, 255], [0, 0]]


def test_every_layer_is_clipped_and_a_street_is_named_once(tmp_path, sources):
    pieces = [
        shapely.LineString([(WEST + a, SOUTH + 400), (WEST + b, SOUTH + 400)]) for a, b in ((-900, 300), (300, 9e3))
    ]
    yard = shapely.Point(WEST + 500, SOUTH + 200).buffer(90, 500) - shapely.Point(WEST + 500, SOUTH + 200).buffer(40)
    for name, shapes, text in (("streets", pieces, "ул. Мира"), ("houses", [yard], None)):
        frame = gpd.GeoDataFrame({"name": [text] * len(shapes)}, geometry=shapes, crs=32653)
        frame.to_crs(3857).to_file(tmp_path / "a.gpkg", layer=name)
    basemap = Basemap([str(tmp_path / "a.gpkg")], GRID, sources)
    streets, houses = basemap.within(GRID.bounds, 200)
    assert [label.text for label in streets.labels] == ["ул. Мира"]
    assert np.vstack(streets.lines)[[0, -1], 0] == pytest.approx([WEST - 15, WEST + 1015])
    ((shell, hole),) = houses.polygons
    assert len(shell) < 400 and shapely.Polygon(shell, [hole]).area == pytest.approx(yard.area, rel=0.01)
    assert [(each.sublayer, each.kind) for each in basemap.layers] == [("streets", "line"), ("houses", "polygon")]


@pytest.mark.parametrize(("version", "page"), [("R12", "cp1251"), ("R2000", "cp1252"), ("R2018", "cp1251")])
def test_a_drawing_is_in_the_surveys_own_coordinates(version, page, tmp_path, sources):
    sources.survey_crs = BACKEND.crs("EPSG:28423")
    x, y = BACKEND.transform(np.array([[WEST + 500.0, SOUTH + 400]]), GRID.crs, sources.survey_crs)[0]
    drawing = ezdxf.new(version)
    drawing.encoding = page
    drawing.modelspace().add_text("ИГЭ ул. Мира", dxfattribs={"insert": (x, y, 50)})
    drawing.modelspace().add_circle((x, y), 100)
    drawing.saveas(tmp_path / "a.dxf")
    (plan,) = drawn(tmp_path / "a.dxf", sources, 1000)
    assert plan.labels == [(pytest.approx(WEST + 500, abs=0.01), pytest.approx(SOUTH + 400, abs=0.01), "ИГЭ ул. Мира")]
    assert np.hypot(*(plan.lines[0] - plan.labels[0][:2]).T) == pytest.approx(100, abs=0.1)
    assert not len(plan.points) and "EPSG:28423" in warnings(sources)


def test_a_plan_with_its_axes_exchanged_is_named(tmp_path, sources):
    gpd.GeoSeries([shapely.box(SOUTH, WEST, SOUTH + 99, WEST + 99)], crs=32653).to_file(tmp_path / "a.gpkg")
    assert not Basemap([str(tmp_path / "a.gpkg")], GRID, sources) and "seem to be exchanged" in warnings(sources)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.tif", b"II*\0 not a picture", "cannot be read"),
        ("a.pgm", b"P5 1 1 255 \0", "not georeferenced"),
        ("a.csv", b"a,b\n1,2\n", "nothing to draw"),
        ("a.xml", b'<GDAL_WMS><Service name="TMS"/></GDAL_WMS>', "on the network"),
        ("a.vrt", b"<VRTDataset><SourceFilename>/vsis3/</SourceFilename></VRTDataset>", "on the network"),
    ],
)
def test_what_cannot_be_drawn_is_refused_at_once(name, content, cause, tmp_path, sources):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        Basemap([str(tmp_path / name)], GRID, sources)


def test_a_picture_cut_short_is_refused_at_once(tmp_path, sources):
    write_raster(path := tmp_path / "a.tif", np.ones((400, 400), np.uint8), GRID.bounds, GRID.crs.code)
    path.write_bytes(path.read_bytes()[:50_000])
    with pytest.raises(InputError, match="damaged raster"):
        Basemap([str(path)], GRID, sources)


def test_clipping_agrees_with_shapely():
    rng, bounds = np.random.default_rng(0), (2, 3, 8, 7)
    lines = [rng.uniform(0, 10, (rng.integers(2, 7), 2)).round(1) + 0.01 for _ in range(300)]
    ours = clipped_lines(Paths.of(lines, range(300)), bounds)
    lengths = np.bincount(ours.owners, [shapely.LineString(each).length for each in ours.split()], 300)
    segments = [shapely.linestrings(np.stack([line[:-1], line[1:]], axis=1)) for line in lines]
    assert lengths == pytest.approx([shapely.length(each & shapely.box(*bounds)).sum() for each in segments])
    hulls = [shapely.MultiPoint(rng.uniform(0, 5, (6, 2)) + rng.uniform(-3, 8, 2)).convex_hull for _ in range(300)]
    ours = clipped_rings(Paths.of([shapely.get_coordinates(each) for each in hulls], range(300)), bounds)
    areas = np.bincount(ours.owners, [shapely.Polygon(each).area for each in ours.split()], 300)
    assert areas == pytest.approx([(each & shapely.box(*bounds)).area for each in hulls])
