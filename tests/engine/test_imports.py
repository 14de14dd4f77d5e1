"""Imports go one way, and each part keeps to the libraries that it may count on."""

import ast
import subprocess
import sys

import pytest
from helpers import ROOT

ORDER = [
    "soil",
    "seismic",
    "response",
    "interpolate",
    "tables",
    "pipeline",
    "publish",
    "commands",
    "gis",
    "batches",
    "api",
    "cli",
]
GIS = {"geopandas", "pandas", "pyogrio", "shapely", "rasterio", "pyproj", "xlrd", "osgeo", "qgis"}
NEVER_IN_QGIS = GIS | {"subprocess", "multiprocessing", "pickle", "tqdm"}
BARRED = {
    **dict.fromkeys(["soil", "seismic"], NEVER_IN_QGIS | {"scipy", "matplotlib"}),
    **dict.fromkeys(["response", "interpolate", "pipeline", "commands"], NEVER_IN_QGIS | {"matplotlib"}),
    "tables": NEVER_IN_QGIS | {"numpy", "scipy", "matplotlib", "arrays"},
    "publish": NEVER_IN_QGIS,
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level != 1:
            yield from [node.module.split(".")[0]] if node.module else (alias.name for alias in node.names)


@pytest.mark.parametrize("part", [name for name in ORDER if name != "api"])
def test_imports_go_one_way(part):
    paths = list((ROOT / "smzgeo" / part).glob("*.py"))
    barred = {*ORDER[ORDER.index(part) + 1 :], *BARRED.get(part, ())}
    assert paths and not [(path.name, name) for path in paths for name in imported(path) if name in barred]


def test_help_loads_no_library():
    script = (
        "import sys, smzgeo.cli\ntry: smzgeo.cli.main(['map', '--help'])\nexcept SystemExit: pass\n"
        f"print(sorted(set(sys.modules) & {GIS | {'numpy', 'scipy', 'matplotlib'}}))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", cwd=ROOT).stdout
    assert "--osr-a" in printed and printed.endswith("[]\n")


def test_all_that_qgis_loads_imports_here():
    for part in BARRED:
        for path in (ROOT / "smzgeo" / part).glob("[a-z]*.py"):
            assert __import__(f"smzgeo.{part}.{path.stem}")
