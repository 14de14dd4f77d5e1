"""The increment methods as objects, and their edges."""

import re

import numpy as np
import pytest
from helpers import ROOT, write_rows

import smzgeo
from smzgeo.options.groups.method import METHODS


def on_rock(tmp_path, thicknesses, **options):
    rows = [["id", "easting", "northing", "thickness", "vs", "density"]]
    for number, thickness in enumerate(thicknesses):
        soil = [[f"b{number}", 10 * number, 0, thickness, 120, 1.5]] if thickness else []
        rows += [*soil, [f"b{number}", 10 * number, 0, "inf", 1200, 2.5]]
    path = write_rows(tmp_path / "logs.csv", rows)
    return smzgeo.points(path, crs="local", osr=8, method="direct", quiet=True, **options).table


def test_thin_soil_goes_linearly_from_bare_rock_to_two_metres(tmp_path):
    thickness = np.array([0, 0.1, 0.5, 1, 1.5, 1.999, 2])
    table = on_rock(tmp_path, thickness)
    bare, two_metres = table["delta_i"][[0, -1]]
    assert two_metres - bare > 1
    assert table["delta_i"] == pytest.approx(bare + thickness / 2 * (two_metres - bare), abs=1e-4)
    assert ["thin_soil" in flags for flags in table["flags"]] == [False, *[True] * 5, False]


def test_nothing_outside_the_methods_asks_which_is_running():
    names = "|".join(METHODS)
    asking = re.compile(rf"""method(\.name|["']\])? *(==|!=|in) *\(?["']({names})["']""")
    paths = [path for folder in ("smzgeo", "qgis_plugin") for path in (ROOT / folder).rglob("*.py")]
    assert asking.search('if options.method == "direct":')
    assert not [path.name for path in paths if asking.search(path.read_text(encoding="utf-8"))]
