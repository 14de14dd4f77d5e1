"""What every back end must do. Subclasses supply the `backend` fixture."""

import struct
import sys
from importlib import import_module

import numpy as np
import pytest

# Inside QGIS the engine is the plugin's own copy.
ENGINE = "smzgeo_qgis.smzgeo" if "smzgeo_qgis" in sys.modules else "smzgeo"
rasters, grids, backends = (
    import_module(f"{ENGINE}.{name}") for name in ("mapping.rasters", "mapping.grid", "geo.backend")
)
LOCAL, Block, Grid = backends.LOCAL, grids.Block, grids.Grid

CUSTOM = "+proj=tmerc +lon_0=135 +x_0=2300000 +y_0=-4900000 +ellps=krass +towgs84=24,-141,-80 +units=m"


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
        (sheet,) = backend.read_features(str(tmp_path / "a.gpkg"), None)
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
        (layer,) = backend.read_polygons(str(tmp_path / "z.gpkg"), None)
        areas = [0.0, 0.0]
        for feature, rings in layer.parts:
            sizes = [abs(r[:-1, 0] @ r[1:, 1] - r[1:, 0] @ r[:-1, 1]) / 2 for r in rings]
            areas[feature] += sizes[0] - sum(sizes[1:])
        assert set(outlines) == {1, 2} and areas == [7, 3] and layer.attributes == {"v": [1, 2]}
