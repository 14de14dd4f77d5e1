"""Runs tests/inside_qgis in a real QGIS's own Python, on the built ZIP in a fresh profile.

SMZGEO_QGIS_PYTHON names that Python. SMZGEO_QGIS_ROOT names a chroot that holds it.
"""

import json
import os
import runpy
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import pytest
from cases import CASES, keywords_of
from helpers import ROOT, SHARED, unavailable

import smzgeo

CHROOT = os.environ.get("SMZGEO_QGIS_ROOT")
PYTHON = [*(["chroot", CHROOT] if CHROOT else []), os.environ.get("SMZGEO_QGIS_PYTHON", "/usr/bin/python3")]
build = runpy.run_path(str(ROOT / "scripts" / "build_plugin.py"))["build"]


def test_the_zip_meets_the_plugin_repositorys_rules(tmp_path):
    build(tmp_path / "plugin.zip")
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert {name.split("/")[0] for name in files} == {"smzgeo_qgis"} and "smzgeo_qgis/LICENSE" in files
    assert {Path(name).suffix for name in files} == {
        "",
        ".py",
        ".mo",
        ".txt",
        ".svg",
        ".css",
        ".js",
        ".csv",
        ".geojson",
        ".tif",
    }
    code = b"".join(data for name, data in files.items() if name.endswith(".py"))
    for barred in (
        b"eval(",
        b"exec(",
        b"pickle",
        b"shell=True",
        b"subprocess",
        b"sys.stderr",
        b"PyQt5",
        b"from smzgeo",
    ):
        assert barred not in code
    metadata = files["smzgeo_qgis/metadata.txt"].decode().splitlines()
    assert {f"version={smzgeo.__version__}", "qgisMaximumVersion=4.99", "hasProcessingProvider=yes"} < set(metadata)


def _prepare(work, demo, monkeypatch):
    """The plugin, the tests, their inputs, and what the Python back end makes of those."""
    build(work / "smzgeo-qgis.zip")
    project = work / "project"
    for name in ("tests", "sample_layers"):
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(demo.out, work / "demo")
    if SHARED.is_dir():
        folder = work / "shared" / "data" / "sf-bay"
        folder.mkdir(parents=True)
        layers, pga = (shutil.copy(SHARED / "sf-bay" / name, folder) for name in ("layers.csv", "loma-prieta-pga.tif"))
        smzgeo.microzonate(layers, pga=pga, out=work / "sf", no_report=True, quiet=True)
    for name in CASES:
        (work / "cases" / name).mkdir(parents=True)
        monkeypatch.chdir(work / "cases" / name)
        given = keywords_of(name)
        Path("case.json").write_text(json.dumps({"given": given, "error": CASES[name][1].get("error")}))
        if not CASES[name][1].get("error"):
            smzgeo.points(**given, out="expected.csv", quiet=True)


def test_inside_qgis(demo, monkeypatch, capsys):
    if not shutil.which(PYTHON[0]) or subprocess.run([*PYTHON, "-c", "import qgis.core, pytest"]).returncode:
        unavailable("QGIS with pytest is not installed for " + " ".join(PYTHON))
    with tempfile.TemporaryDirectory(dir=CHROOT and f"{CHROOT}/tmp") as folder:
        _prepare(Path(folder), demo, monkeypatch)
        inside = folder.removeprefix(CHROOT or "")
        done = subprocess.run(
            [
                *PYTHON,
                "-m",
                "pytest",
                "-q",
                "--tb=short",
                "--confcutdir",
                f"{inside}/project/tests/inside_qgis",
                f"{inside}/project/tests/inside_qgis",
            ],
            env={
                "PATH": "/usr/sbin:/usr/bin:/bin",
                "HOME": inside,
                "LANG": "C.UTF-8",
                "QT_QPA_PLATFORM": "offscreen",
                "QGIS_CUSTOM_CONFIG_PATH": f"{inside}/qgis",
                "PYTHONPATH": f"{inside}/project/tests",
                "PYTEST_ADDOPTS": os.environ.get("SMZGEO_QGIS_PYTEST", ""),
            },
            capture_output=True,
            encoding="utf-8",
        )
    if done.returncode:
        pytest.fail(done.stdout[-20_000:] + done.stderr[-3000:], pytrace=False)
    with capsys.disabled():
        print("\ninside QGIS:", " | ".join(done.stdout.splitlines()[-2:]))
