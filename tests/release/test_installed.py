"""The package as its users get it: from a wheel, and from a git URL, away from the checkout."""

import os
import subprocess
import sys

import pytest
from helpers import ROOT


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_demo_runs_once_installed(route, tmp_path):
    source = f"git+{ROOT.as_uri()}"
    if route == "wheel":  # by way of the source archive, so that is tested too
        subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True, capture_output=True)
        source = next(tmp_path.glob("*.whl"))
    elif not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    site = tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source], check=True, capture_output=True
    )
    script = "import smzgeo, sys; print(smzgeo.__file__, *smzgeo.demo(quiet=True).files)"
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(site)}, text=True
    )
    assert printed.startswith(str(site)) and {"intensity.tif", "report.html", "map.pdf"} < set(printed.split())
