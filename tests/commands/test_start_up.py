"""What a command leaves unloaded, which is most of its start-up time."""

import subprocess
import sys

from helpers import KHABAROVSK


def loaded_by(*arguments):
    script = (
        "import sys; from smzgeo.cli import program; status = program()\n"
        "print(*(name for name, module in sys.modules.items() if module)); sys.exit(status)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, *map(str, arguments)], encoding="utf-8")
    return set(printed.splitlines()[-1].split())


def test_checking_a_table_needs_only_numpy_and_pyproj():
    loaded = loaded_by("check", KHABAROVSK, "--crs", 28423)
    assert "pyproj" in loaded and not loaded & {"scipy", "rasterio", "shapely", "pyogrio", "matplotlib"}


def test_a_bare_map_needs_no_data_frames_or_plots(tmp_path):
    loaded = loaded_by(
        "map", KHABAROVSK, "--crs", 28423, "--osr", 8, "--resolution", 9, "--no-report", "--out", tmp_path
    )
    assert "pyogrio" in loaded and not loaded & {"pandas", "geopandas", "matplotlib"}
