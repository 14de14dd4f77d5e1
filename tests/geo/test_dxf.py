import ezdxf
import ezdxf.recover
import geopandas as gpd
import numpy as np
import pytest
import shapely
from cases.builders import MSK
from helpers import write_rows

import smzgeo
from smzgeo.formats.dxf import literal

NAMES = ["Скв. 1-Я", "5%%d", "Ә^J\n0\nEOF", r"\U+0041", *(f"w{number}" for number in range(21))]
EAST, NORTH = 2_326_000 + 200 * (np.arange(25) % 5), 455_000 + 200 * (np.arange(25) // 5)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """Surveyed in an МСК with X to the north, and mapped in UTM well past the boreholes."""
    folder = tmp_path_factory.mktemp("dxf")
    rigidity = 200 * 1.6 ** (np.arange(25) % 5)
    rows = [["id", "X (север)", "Y (восток)", "rigidity"], *zip(NAMES, NORTH, EAST, rigidity)]
    given = {"crs": MSK, "out_crs": 32653, "osr": 8, "max_distance": 800, "resolution": 20, "lang": "ru"}
    return smzgeo.microzonate(write_rows(folder / "w.csv", rows), out=folder / "map", quiet=True, **given)


@pytest.fixture(scope="module")
def entities(result):
    drawing, auditor = ezdxf.recover.readfile(result.files["zones.dxf"])
    assert not auditor.errors and not auditor.fixes
    by_layer = drawing.modelspace().groupby("layer")
    assert all(name in drawing.layers for name in by_layer)
    return by_layer


def enclosed(entities):
    area = shapely.Polygon()
    for ring in entities:
        area ^= shapely.Polygon([tuple(point.vec2) for point in ring.points()])
    return area


def test_the_zones_are_those_of_the_map_in_the_surveys_coordinates(result, entities):
    classes = gpd.read_file(result.files["classes.gpkg"]).to_crs(4326).to_crs(MSK)
    labels = [each for each in entities["СМР_ПОДПИСИ_ЗОН"] if each.dxftype() == "TEXT"]
    assert len(classes) >= 2
    for points, zone in zip(classes.intensity_class, classes.geometry):
        assert (enclosed(entities[f"СМР_ЗОНА_{points}"]) ^ zone).area < 1e-3 * zone.area
        own = [shapely.Point(*each.dxf.insert.vec2) for each in labels if each.dxf.text == str(points)]
        assert own and all(map(zone.contains, own))


def test_the_hatching_fills_the_doubtful_ground(entities):
    doubtful = enclosed(entities["СМР_НЕНАДЕЖНО"])
    lines = [shapely.LineString([each.dxf.start, each.dxf.end]) for each in entities["СМР_НЕНАДЕЖНО_ШТРИХОВКА"]]
    assert len(lines) > 50 and doubtful.buffer(0.01).contains(shapely.MultiLineString(lines))
    assert doubtful.difference(shapely.MultiLineString(lines).buffer(30)).area < 0.01 * doubtful.area


def test_boreholes_keep_their_places_values_and_names(result, entities):
    places = [tuple(each.dxf.location.vec2) for each in entities["СМР_СКВАЖИНЫ"] if each.dxftype() == "POINT"]
    assert np.abs(places - np.column_stack([EAST, NORTH])).max() < 0.01
    values = [float(each.dxf.text.replace(",", ".")) for each in entities["СМР_БАЛЛЫ_СКВАЖИН"]]
    assert values == pytest.approx(result.table["intensity"], abs=0.01)
    through_gdal = gpd.read_file(result.files["zones.dxf"]).query("Layer == 'СМР_НОМЕРА_СКВАЖИН'")
    shown = [ezdxf.decode_dxf_unicode(text) for text in through_gdal.Text[:4]]  # GDAL leaves \U+ to its caller
    assert shown == ["Скв. 1-Я", "5% %d", "Ә^J 0 EOF", r"\U+0041"]


@pytest.mark.parametrize("start", range(6))
def test_a_long_text_is_not_cut_inside_an_escape(start):
    written = literal("x" * start + "Ә" * 100)
    assert len(written) <= 255 and set(ezdxf.decode_dxf_unicode(written)) <= set("xӘ…")
