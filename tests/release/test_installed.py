"""The package as its users get it: from a wheel, and from a git URL, away from the checkout."""

import os
import subprocess
import sys

import pytest
from helpers import ROOT

EVERY_COMMAND = """
import pathlib, sys, smzgeo
from smzgeo.cli import main
from smzgeo.options.commands import COMMANDS

print(smzgeo.__file__)
logs, survey = f"{sys.argv[1]}/khabarovsk/layers.csv", f"{sys.argv[1]}/microtremor"
pathlib.Path("jobs.toml").write_text("[[jobs]]\\ncommand = 'demo'\\nno_report = true\\nout = 'town'")
runs = {
    "demo": ["--example", "site", "--lang", "ru", "--out", "site-map"],
    "template": ["--out", "blank.xlsx"],
    "check": [logs, "--crs", "28423", "--out", "logs.html"],
    "points": [logs, "--crs", "28423", "--osr", "8", "--out", "points.xlsx"],
    "map": [logs, "--crs", "28423", "--osr", "8", "--no-report", "--resolution", "5", "--out", "map"],
    "spectrum": ["map", "--at", "23503650", "5370800"],
    "synthesize": ["--pga", "0.1", "--count", "1", "--out", "records"],
    "response": [logs, "--motion", "records/accelerograms/synthetic-1.AT2", "--linear", "--plots", "0", "--out", "r"],
    "hv": [f"{survey}/noise", "--plots", "0", "--out", "hv"],
    "ratio": [f"{survey}/earthquakes.csv", "--reference", "ROCK", "--crs", "32648", "--plots", "0", "--out", "ratio"],
    "batch": ["jobs.toml"],
}
assert set(runs) == {*COMMANDS, "batch"}
for command, arguments in runs.items():
    assert main([command, *arguments]) == 0, command
"""


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_every_command_runs_once_installed(route, tmp_path):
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
    script = tmp_path / "every_command.py"
    script.write_text(EVERY_COMMAND)
    printed = subprocess.check_output(
        [sys.executable, script, ROOT / "sample_layers"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(site)},
        encoding="utf-8",
    )
    assert printed.startswith(str(site)) and "Интенсивность в 14 скважинах" in printed
    assert {"intensity.tif", "report.html", "report.docx", "map.pdf"} < {
        path.name for path in (tmp_path / "site-map").iterdir()
    }
