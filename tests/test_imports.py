"""Imports go one way, and each part keeps to the libraries that it may count on."""

import ast
import doctest
import importlib
import subprocess
import sys

import pytest
from helpers import ROOT

pytestmark = pytest.mark.oldest

SCIENCE = ["soil", "seismic", "response", "interpolate", "recordings"]
IN_QGIS = [
    *SCIENCE,
    "formats",
    "survey",
    "geo",
    "options",
    "store",
    "sites",
    "stations",
    "mapping",
    "publish",
    "commands",
]
ORDER = [*IN_QGIS, "gis", "batches", "api", "cli"]
GIS = {"geopandas", "pandas", "pyogrio", "shapely", "rasterio", "pyproj", "osgeo", "qgis"}
NEVER_IN_QGIS = GIS | {"subprocess", "multiprocessing", "pickle", "tqdm"}
BARRED = {
    **dict.fromkeys(IN_QGIS, NEVER_IN_QGIS | {"matplotlib"}),
    **dict.fromkeys(["soil", "seismic", "options"], NEVER_IN_QGIS | {"scipy", "matplotlib"}),
    "publish": NEVER_IN_QGIS,
}


def modules_of(part):
    return sorted((ROOT / "smzgeo" / part).rglob("*.py"))


def imported(path):
    """The libraries, and the parts of smzgeo, that a file imports."""
    depth = len(path.relative_to(ROOT / "smzgeo").parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
            yield from [node.module.split(".")[0]] if node.module else (alias.name for alias in node.names)


def test_every_package_has_its_place_and_says_what_belongs_in_it():
    packages = list((ROOT / "smzgeo").glob("*/**/__init__.py"))
    assert {path.relative_to(ROOT / "smzgeo").parts[0] for path in packages} <= set(ORDER)
    assert not [path for path in packages if not ast.get_docstring(ast.parse(path.read_text(encoding="utf-8")))]


@pytest.mark.parametrize("part", ORDER)
def test_imports_go_one_way(part):
    barred = {*ORDER[ORDER.index(part) + 1 :], *BARRED.get(part, ())}
    paths = modules_of(part)
    assert paths and not [(path.name, name) for path in paths for name in imported(path) if name in barred]


def test_help_loads_no_library():
    script = (
        "import sys, smzgeo.cli\ntry: smzgeo.cli.main(['map', '--help'])\nexcept SystemExit: pass\n"
        f"print(sorted(set(sys.modules) & {GIS | {'numpy', 'scipy', 'matplotlib'}}))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", cwd=ROOT).stdout
    assert "--osr-a" in printed and printed.endswith("[]\n")


def test_all_that_qgis_loads_imports_here_and_its_examples_run():
    paths = [ROOT / "smzgeo" / "errors.py", ROOT / "smzgeo" / "language.py"]
    paths += [path for part in IN_QGIS for path in modules_of(part)]
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in paths]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(each.attempted for each in outcomes) > 20 and not any(each.failed for each in outcomes)
