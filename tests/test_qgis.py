"""Runs tests/inside_qgis in a real QGIS's Python and tests/qgis_window in its window, on the ZIP in a fresh profile.

SMZGEO_QGIS_PYTHON names that Python, and SMZGEO_QGIS_ROOT a chroot that holds it. SMZGEO_QGIS_PYTEST adds to
the inner pytest's options, and SMZGEO_QGIS_PICTURES names a folder for screenshots of the window.
"""

import json
import os
import runpy
import shutil
import subprocess
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from cases import CASES, keywords_of
from helpers import ROOT, SHARED, unavailable

import smzgeo

CHROOT = os.environ.get("SMZGEO_QGIS_ROOT")
WITHIN = ["chroot", CHROOT] if CHROOT else []
PYTHON = [*WITHIN, os.environ.get("SMZGEO_QGIS_PYTHON", "/usr/bin/python3")]
# No news feed, no check for updates and no welcome: nothing may go to the network or wait for a click.
PROFILE = """[PythonPlugins]
smzgeo_qgis=true
processing=true
[qgis]
checkVersion=false
askToSaveProjectChanges=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
plugin_installer\\checkOnStart=false
news-feed\\items\\httpsfeedqgisorg\\disabled=true
news-feed\\httpsfeedqgisorg\\disabled=true
[plugins]
automatically-check-for-updates=false
"""
XLRD_DUMP = "smzgeo_qgis/smzgeo/bundled/xlrd/biffh.py"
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
        ".xml",
        ".docx",
        ".toml",
    }
    code = b"".join(data for name, data in files.items() if name.endswith(".py"))
    for barred in (
        b"eval(",
        b"exec(",
        b"pickle",
        b"shell=True",
        b"subprocess",
        b"PyQt5",
        b"from smzgeo",
    ):
        assert barred not in code
    # xlrd names it in a function for debugging, which nothing calls.
    assert [name for name, data in files.items() if b"sys.stderr" in data] in ([], [XLRD_DUMP])
    metadata = files["smzgeo_qgis/metadata.txt"].decode().splitlines()
    assert {f"version={smzgeo.__version__}", "qgisMaximumVersion=4.99", "hasProcessingProvider=yes"} < set(metadata)


@pytest.fixture
def work():
    """A folder with the plugin, the tests and the samples, where QGIS can see it."""
    if not shutil.which(PYTHON[0]) or subprocess.run([*PYTHON, "-c", "import qgis.core, pytest"]).returncode:
        unavailable("QGIS with pytest is not installed for " + " ".join(PYTHON))
    with tempfile.TemporaryDirectory(dir=CHROOT and f"{CHROOT}/tmp") as folder:
        build(Path(folder, "smzgeo-qgis.zip"))
        for name in ("tests", "sample_layers"):
            shutil.copytree(ROOT / name, Path(folder, "project", name), ignore=shutil.ignore_patterns("__pycache__"))
        yield Path(folder)


def inside(path):
    return str(path).removeprefix(CHROOT or "")


def run_and_report(command, work, capsys, **more):
    environment = {
        "PATH": "/usr/sbin:/usr/bin:/bin",
        "HOME": inside(work),
        "LANG": "C.UTF-8",
        "OPENBLAS_NUM_THREADS": "1",
        **{name: value for name, value in os.environ.items() if name.startswith("OPENBLAS")},
        "QGIS_CUSTOM_CONFIG_PATH": inside(work / "qgis"),
        "PYTHONPATH": inside(work / "project" / "tests"),
        "PYTEST_ADDOPTS": "-q --tb=short " + os.environ.get("SMZGEO_QGIS_PYTEST", ""),
    }
    done = subprocess.run(command, env={**environment, **more}, capture_output=True, encoding="utf-8", timeout=1800)
    if done.returncode or " passed" not in done.stdout:
        pytest.fail(f"{done.stdout[-20_000:]}{done.stderr[:5000]}\nexit status {done.returncode}", pytrace=False)
    with capsys.disabled():
        print("\ninside QGIS:", " | ".join(done.stdout.splitlines()[-2:]))


def write_cases(work, monkeypatch):
    """Each case's inputs, with what the Python back end makes of them."""
    for name, (_, right) in CASES.items():
        (work / "cases" / name).mkdir(parents=True)
        monkeypatch.chdir(work / "cases" / name)
        given = keywords_of(name)
        case = {"given": given, "error": right.get("error"), "warning": right.get("warning")}
        Path("case.json").write_text(json.dumps(case))
        if not case["error"]:
            result = smzgeo.points(**given, out="expected.csv", quiet=True)
            Path("warnings.json").write_text(json.dumps(result.warnings))


def test_inside_qgis(work, demo, monkeypatch, capsys):
    shutil.copytree(demo.out, work / "demo")
    if SHARED.is_dir():
        folder = work / "shared" / "data" / "sf-bay"
        folder.mkdir(parents=True)
        layers, pga = (shutil.copy(SHARED / "sf-bay" / name, folder) for name in ("layers.csv", "loma-prieta-pga.tif"))
        smzgeo.microzonate(layers, pga=pga, out=work / "sf", no_report=True, quiet=True)
    write_cases(work, monkeypatch)
    tests = inside(work / "project" / "tests" / "inside_qgis")
    run_and_report([*PYTHON, "-m", "pytest", "--confcutdir", tests, tests], work, capsys, QT_QPA_PLATFORM="offscreen")


@contextmanager
def virtual_screen():
    if not shutil.which("Xvfb"):
        unavailable("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


@pytest.mark.parametrize(("lang", "module"), [("en", "test_dialogs.py"), ("ru", "test_in_russian.py")])
def test_in_the_window(lang, module, work, capsys):
    profile = work / "qgis" / "profiles" / "default"
    with zipfile.ZipFile(work / "smzgeo-qgis.zip") as archive:
        archive.extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir()
    (profile / "QGIS" / "QGIS3.ini").write_text(PROFILE)
    (work / "pictures").mkdir()
    script = inside(work / "project" / "tests" / "qgis_window" / "start.py")
    command = [*WITHIN, "qgis", "--nologo", "--noversioncheck", "--lang", lang, "--code", script]
    try:
        with virtual_screen() as display:
            run_and_report(command, work, capsys, DISPLAY=display, SMZGEO_WINDOW_TESTS=module)
    finally:
        if pictures := os.environ.get("SMZGEO_QGIS_PICTURES"):
            shutil.copytree(work / "pictures", pictures, dirs_exist_ok=True)
