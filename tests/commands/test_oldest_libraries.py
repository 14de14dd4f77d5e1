"""A whole map with no GIS library, on a back end that does the least it can: the oldest environment runs this."""

import numpy as np
import pytest
from helpers import TOWN, write_record

from smzgeo import commands
from smzgeo.feedback import Feedback
from smzgeo.geo.backend import LOCAL, Raster

pytestmark = pytest.mark.oldest


class SiteGridBackend:
    """Keeps the rasters' cells in memory and writes no features."""

    read_xls = None

    def __init__(self):
        self.cells = {}

    def write_cog(self, source, target, options):
        self.cells[source.stem] = np.fromfile(source.with_suffix(".raw"), "<f4")
        target.touch()

    def open_raster(self, source):
        return Raster(1, 1, 1, (), LOCAL.wkt, "", lambda *window: 0, lambda: None)

    def polygonize(self, source):
        return dict.fromkeys(np.fromfile(source.with_suffix(".raw"), "<u2").tolist(), b"")

    def write_features(self, path, *content):
        path.touch()


def test_a_map_with_its_report_and_a_response_with_its_plots(tmp_path):
    backend = SiteGridBackend()
    given = {"boreholes": TOWN / "boreholes.csv", "crs": "local", "motion": write_record(tmp_path / "r.txt")}
    result = commands.run("map", {**given, "osr": 8, "resolution": 40, "out": tmp_path / "map"}, backend, Feedback())
    assert {"report.html", "map.pdf", "project.qgs", "amp_0.1-0.5.tif"} < set(result.files), result.warnings
    filled = backend.cells["rigidity"] > 0
    expected = 8 + 1.67 * np.log10(655 / backend.cells["rigidity"][filled])
    assert backend.cells["intensity"][filled] == pytest.approx(expected, abs=1e-5)
    result = commands.run("response", {**given, "plots": 1, "out": tmp_path / "response"}, backend, Feedback())
    assert sum(name.endswith(".png") for name in result.files) == 2, result.warnings
