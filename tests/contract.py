"""What every back end must do. Subclasses supply the `backend` fixture."""

import datetime
import json
import struct
import sys
from importlib import import_module

import numpy as np
import pytest

# Inside QGIS the engine is the plugin's own copy.
ENGINE = "smzgeo_qgis.smzgeo" if "smzgeo_qgis" in sys.modules else "smzgeo"
rasters, grids, backends, features, wkb, errors = (
    import_module(f"{ENGINE}.{name}")
    for name in ("mapping.rasters", "mapping.grid", "geo.backend", "geo.features", "geo.geometry.wkb", "errors")
)
LOCAL, Block, Grid = backends.LOCAL, grids.Block, grids.Grid

CUSTOM = "+proj=tmerc +lon_0=135 +x_0=2300000 +y_0=-4900000 +ellps=krass +towgs84=24,-141,-80 +units=m"
ADRIFT = CUSTOM.replace(" +towgs84=24,-141,-80", "")
PRJ = (
    'PROJCS["МСК-00 зона 2",GEOGCS["GCS_unknown",DATUM["D_unknown",SPHEROID["Krassovsky_1942",6378245.0,298.3]],'
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
    'PARAMETER["False_Easting",2300000.0],PARAMETER["False_Northing",-4900000.0],PARAMETER["Central_Meridian",135],'
    'PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]'
)
SQUARE = np.array([[0.0, 0], [4, 0], [4, 4], [0, 4], [0, 0]])


class BackendContract:
    def test_crs(self, backend):
        zone = backend.crs("EPSG:28423")
        assert (zone.code, zone.kind, zone.metres_per_unit) == ("EPSG:28423", "projected", 1)
        assert zone.area[0] == pytest.approx(132) and backend.crs(zone.wkt).code == zone.code
        assert backend.crs("EPSG:2227").metres_per_unit == pytest.approx(0.3048006)
        assert [backend.crs(each).kind for each in ("EPSG:4326", CUSTOM, LOCAL.wkt)] == [
            "geographic",
            "projected",
            "local",
        ]
        assert backend.crs(CUSTOM).area is None and backend.crs("no such thing") is None

    def test_transform_is_east_first_and_survives_a_bad_point(self, backend):
        moved = backend.transform(
            np.array([[135.0, 0], [135, 400]]), backend.crs("EPSG:4284"), backend.crs("EPSG:28423")
        )
        assert moved[0] == pytest.approx([23_500_000, 0], abs=1e-3) and np.isnan(moved[1]).all()

    @pytest.mark.parametrize("definition", ["EPSG:28423", CUSTOM, LOCAL.wkt], ids=["registered", "custom", "local"])
    def test_a_raster_reads_back(self, backend, definition, tmp_path):
        grid = Grid(100.0, 900.0, 2.5, 700, 30, backend.crs(definition))
        values = np.arange(21_000, dtype=np.float32).reshape(30, 700)
        values[3, 4] = rasters.NODATA
        scratch = rasters.ScratchRaster(tmp_path / "карта 1", grid, "<f4")
        for block in grid.blocks():
            scratch.put(block, values[:, block.column : block.column + block.width])
        rasters.finish(scratch, tmp_path / "карта 1.tif", "Имя", "g", {}, rasters.Statistics(), backend)
        raster = backend.open_raster(str(tmp_path / "карта 1.tif"))
        assert (raster.width, raster.height, raster.unit, *raster.geotransform) == (
            700,
            30,
            "g",
            100,
            2.5,
            0,
            900,
            0,
            -2.5,
        )
        assert backend.crs(raster.crs)[2:4] == grid.crs[2:4]
        np.testing.assert_array_equal(raster.read(2, 1, 690, 20), np.where(values < 0, np.nan, values)[1:21, 2:692])
        raster.close()
        assert [path.name for path in tmp_path.iterdir()] == ["карта 1.tif"]

    def test_points_read_back(self, backend, tmp_path):
        points = [struct.pack("<BIdd", 1, 1, x, 2.0) for x in (1.0, 3.0)]
        columns = {"id": ["007", "Скв <b>"], "vs30": np.array([np.nan, 2.5])}
        backend.write_features(tmp_path / "a.gpkg", "wells", points, columns, backend.crs("EPSG:28423"))
        (sheet,) = features.as_sheets(backend.read_layers(str(tmp_path / "a.gpkg"), None), "a.gpkg", lambda: None)
        assert sheet.fields == ["id", "vs30"] and backend.crs(sheet.crs).code == "EPSG:28423"
        assert [row.cells for row in sheet.rows] == [["007", None, 1, 2], ["Скв <b>", 2.5, 3, 2]]
        assert backend.open_raster(str(tmp_path / "a.gpkg")) is None
        assert (tmp_path / "a.gpkg").read_bytes()[60:64] == (10200).to_bytes(4, "big")

    def test_polygons_of_a_raster_keep_their_holes(self, backend, tmp_path):
        classes = np.array([[1, 1, 1, 0], [1, 2, 1, 0], [1, 1, 2, 2]])
        grid = Grid(0.0, 3.0, 1.0, 4, 3, backend.crs("EPSG:32653"))
        scratch = rasters.ScratchRaster(tmp_path / "classes", grid, "<u2")
        scratch.put(Block(0, 0, 4, 3), classes)
        outlines = backend.polygonize(scratch.vrt())
        backend.write_features(
            tmp_path / "z.gpkg", "z", [outlines[1], outlines[2]], {"v": np.array([1.0, 2])}, grid.crs
        )
        (layer,) = map(features.as_polygons, backend.read_layers(str(tmp_path / "z.gpkg"), None))
        areas = [0.0, 0.0]
        for feature, rings in layer.parts:
            sizes = [abs(r[:-1, 0] @ r[1:, 1] - r[1:, 0] @ r[:-1, 1]) / 2 for r in rings]
            areas[feature] += sizes[0] - sum(sizes[1:])
        assert set(outlines) == {1, 2} and areas == [7, 3] and layer.attributes == {"v": [1, 2]}

    def test_a_datum_without_a_shift_is_known_as_such(self, backend):
        degrees, custom, adrift, prj = map(backend.crs, ("EPSG:4326", CUSTOM, ADRIFT, PRJ))
        known = [backend.knows_shift(each, degrees) for each in (backend.crs("EPSG:28423"), custom, adrift, prj)]
        assert known == [True, True, False, False]
        assert backends.are_twins(prj, custom) and backends.are_twins(adrift, prj)
        for other in (CUSTOM.replace("135", "135.00001"), CUSTOM.replace("krass", "bessel"), "EPSG:28423"):
            assert not backends.are_twins(prj, backend.crs(other))

    def test_a_shift_is_applied(self, backend):
        place, degrees = np.array([[135.0, 48.47]]), backend.crs("EPSG:4326")
        east = backends.reproject(backend, place, degrees, backend.crs(CUSTOM))[0, 0]
        # On the central meridian, the easting is the eastward part of the shift alone.
        assert east - 2_300_000 == pytest.approx((24 - 141) * np.sqrt(0.5), abs=0.01)

    def test_fields_keep_their_types_and_a_file_gains_layers(self, backend, tmp_path):
        columns = {
            "целое": [2**40, None, 0],
            "counted": np.array([1, 2, 3]),
            "yes": [True, False, None],
            "flag": np.array([True, False, True]),
            "real": [1, None, 2.5],
            "day": [datetime.date(2020, 1, 31), None, None],
            "text": ["=1+1", None, "Ё"],
        }
        mixed = [wkb.point(1, 2), wkb.multiline([SQUARE]), None]
        path, crs = tmp_path / "!Проекты; 2" / "a!b.gpkg", backend.crs("EPSG:32653")
        path.parent.mkdir()
        backend.write_features(path, "mixed", mixed, columns, crs)
        single = wkb.multipolygon([[SQUARE]])[9:]
        backend.write_features(path, "areas", [single, wkb.multipolygon([[SQUARE], [SQUARE + 9]])], {}, crs)
        backend.write_features(path, "none", [], {"id": []}, crs)
        layers = {layer.name: layer for layer in backend.read_layers(str(path), None)}
        assert layers["mixed"].geometries == mixed and layers["none"].attributes == {"id": []}
        expected = {name: np.array(values, object).tolist() for name, values in columns.items()}
        assert repr(layers["mixed"].attributes) == repr({**expected, "real": [1.0, None, 2.5]})
        assert [wkb.type_name(each) for each in layers["areas"].geometries] == ["MultiPolygon"] * 2
        assert [each.name for each in path.parent.iterdir()] == [path.name]
        with pytest.raises(errors.InputError, match="no such layer. The file holds: .*areas"):
            backend.read_layers(f"{path}|layername=other", None)

    def test_a_raster_whose_texts_are_in_cp1251(self, backend, tmp_path):
        (tmp_path / "a.asc").write_text("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0.5 0.25\n")
        (tmp_path / "a.prj").write_bytes(PRJ.encode("cp1251"))
        band = "<PAMRasterBand band='1'><Description>Ускорение, м/с2</Description></PAMRasterBand>"
        (tmp_path / "a.asc.aux.xml").write_bytes(f"<PAMDataset>{band}</PAMDataset>".encode("cp1251"))
        raster = backend.open_raster(str(tmp_path / "a.asc"))
        assert backend.crs(raster.crs).name == "МСК-00 зона 2" and raster.description == "Ускорение, м/с2"
        assert raster.read(0, 0, 2, 1).tolist() == [[0.5, 0.25]]
        raster.close()

    def test_an_error_in_cp1251_is_not_lost(self, backend, tmp_path, capfd):
        (tmp_path / "a.vrt").write_bytes(
            '<VRTDataset rasterXSize="2" rasterYSize="2"><VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
            '<SourceFilename>пропал.tif</SourceFilename><SourceProperties RasterXSize="2" RasterYSize="2" '
            'DataType="Float32"/></SimpleSource></VRTRasterBand></VRTDataset>'.encode("cp1251")
        )
        with pytest.raises(errors.InputError, match=r"a\.vrt: damaged raster: .*пропал\.tif"):
            backend.open_raster(str(tmp_path / "a.vrt")).read(0, 0, 2, 2)
        (tmp_path / "b.vrt").write_bytes(
            '<?xml version="1.0" encoding="windows-1251"?>'
            '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>пропал.shp</SrcDataSource></OGRVRTLayer>'
            "</OGRVRTDataSource>".encode("cp1251")
        )
        with pytest.raises(errors.InputError, match=r"b\.vrt: cannot be read as a GIS layer: .*пропал\.shp"):
            backend.read_layers(str(tmp_path / "b.vrt"), None)
        assert not (printed := capfd.readouterr().err), printed

    def test_a_cadastral_number_is_not_taken_for_a_time(self, backend, tmp_path):
        texts = {"number": "16:50:011001:5", "other": "00:00:000013:16", "code": "1-2-3"}
        feature = {"type": "Feature", "properties": texts, "geometry": {"type": "Point", "coordinates": [1, 2]}}
        (tmp_path / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
        (layer,) = backend.read_layers(str(tmp_path / "a.geojson"), None)
        assert layer.attributes == {name: [text] for name, text in texts.items()}
