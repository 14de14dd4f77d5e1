"""Whatever happens to a run, the earlier result stays whole and nothing half-written looks finished."""

import json
import shutil
import signal
import subprocess
import time

import pytest
from helpers import KHABAROVSK, ROOT, cli, command

import smzgeo
from smzgeo.publish.report import page as report
from smzgeo.store import staging

SMALL = {"crs": 28423, "osr": 8, "resolution": 5, "no_report": True, "quiet": True}


def large(out, resolution=0.15):
    return "map", KHABAROVSK, "--crs", 28423, "--osr", 9, "--resolution", resolution, "--out", out, "--overwrite"


def visible(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.startswith(".")}


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None, "the run ended before it could be interrupted"
        time.sleep(0.005)


@pytest.fixture
def earlier(tmp_path):
    out = smzgeo.microzonate(KHABAROVSK, out=tmp_path / "out", **SMALL).out
    return out, visible(out)


@pytest.mark.parametrize(
    ("moment", "how"), [("scratch/*.raw", "SIGKILL"), ("new/*.tif", "SIGKILL"), ("new/*.tif", "SIGTERM")]
)
def test_a_killed_run(earlier, moment, how):
    out, before = earlier
    with subprocess.Popen(command(*large(out)), stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: any(out.glob(f".smzgeo-unfinished/{moment}")), process)
        process.send_signal(getattr(signal, how))
    assert process.returncode and visible(out) == before
    smzgeo.microzonate(KHABAROVSK, out=out, overwrite=True, **SMALL)
    assert {path.name for path in out.iterdir()} == set(before)


@pytest.mark.parametrize("moves", [1, 9, 20, 30])
def test_a_run_killed_while_moving_is_undone_by_the_next(earlier, moves):
    out, before = earlier
    script = (
        "import os, sys, smzgeo\nfrom smzgeo.store import staging\n"
        f"real, left = staging._move, list(range({moves}))\n"
        "staging._move = lambda *paths: (left.pop(), real(*paths)) if left else os._exit(9)\n"
        f"smzgeo.microzonate(sys.argv[1], out=sys.argv[2], overwrite=True, **{ {**SMALL, 'osr': 9} })"
    )
    assert subprocess.run([command()[0], "-c", script, KHABAROVSK, out]).returncode == 9
    assert "run.json" not in visible(out)
    with pytest.raises(smzgeo.InputError, match="overwrite=True"):
        smzgeo.microzonate(KHABAROVSK, out=out, **SMALL)
    assert visible(out) == before


def test_two_runs_into_one_folder(tmp_path):
    out = tmp_path / "out"
    with subprocess.Popen(command(*large(out, 0.4), "--no-report"), stderr=subprocess.DEVNULL) as first:
        wait_for((out / ".smzgeo-unfinished").exists, first)
        first.send_signal(signal.SIGSTOP)
        second = cli(*large(out, 5))
        first.send_signal(signal.SIGCONT)
    assert (first.returncode, second.returncode) == (0, 2) and "another run" in second.stderr
    assert json.loads((out / "run.json").read_text())["grid"]["resolution"] == 0.4


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if (
        not shutil.which("mount")
        or subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", disk]).returncode
    ):
        pytest.skip("a small disk can only be mounted by root")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.mark.parametrize("moment", [None, "scratch/*.raw", "new/*.tif", "new/boreholes.csv", "new/zones.gpkg"])
def test_a_disk_that_fills(small_disk, moment):
    out = smzgeo.microzonate(KHABAROVSK, out=small_disk / "out", **SMALL).out
    before = visible(out)
    with subprocess.Popen(command(*large(out, 0.35 if moment else 0.1)), stderr=subprocess.PIPE, text=True) as process:
        if moment:
            wait_for(lambda: any(out.glob(f".smzgeo-unfinished/{moment}")), process)
            process.send_signal(signal.SIGSTOP)
            # Shrunk to what is in use and then kept so, since finished scratch files free their space.
            with open(small_disk / "ballast", "wb", buffering=0) as ballast:
                resumed = False
                while process.poll() is None:
                    try:
                        ballast.write(bytes(1 << 16))
                    except OSError:
                        resumed = resumed or not process.send_signal(signal.SIGCONT)
        message = process.stderr.read()
    assert process.returncode == 2 and "disk" in message and "Traceback" not in message
    assert visible(out) == before and len(list(out.iterdir())) == len(before)


def test_a_limit_on_file_size(earlier):
    """The same failure of writing, for machines on which no disk can be mounted."""
    resource = pytest.importorskip("resource")
    out, before = earlier
    done = cli(*large(out, 0.35), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)))
    assert done.returncode == 2 and "cannot write the result" in done.stderr and visible(out) == before


def test_overwrite_replaces_only_our_files(earlier, tmp_path):
    out, before = earlier
    assert cli(*large(out)[:-1]).returncode == 2 and visible(out) == before
    for name in ("notes.txt", "mine.tif", "fa.tif.aux.xml", "vs30.tif.aux.xml", "../outside"):
        (out / name).write_text("mine")
    record = json.loads(before["run.json"])
    (out / "run.json").write_text(json.dumps({**record, "files": [*record["files"], "../outside"]}))
    smzgeo.microzonate(KHABAROVSK, out=out, overwrite=True, maps="fa", **SMALL)
    assert set(visible(out)) == {"notes.txt", "mine.tif", "fa.tif", "boreholes.csv", "boreholes.gpkg", "run.json"}
    assert (tmp_path / "outside").exists()
    (out / "pga.tif").write_text("mine")
    with pytest.raises(smzgeo.InputError, match="pga.tif, which smzgeo did not write"):
        smzgeo.microzonate(KHABAROVSK, out=out, overwrite=True, **SMALL)


def test_a_failed_report_costs_only_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(report, "summary", lambda _: 1 / 0)
    result = smzgeo.microzonate(KHABAROVSK, out=tmp_path, **{**SMALL, "no_report": False})
    assert {"fa.tif", "map.pdf"} < set(result.files) and not (tmp_path / "report.html").exists()
    assert "report.html could not be made" in result.warnings[-1]


def test_a_stored_result_of_format_1_opens_and_is_replaced(tmp_path):
    out = shutil.copytree(ROOT / "tests" / "stored" / "79854a0" / "result", tmp_path / "out")
    assert smzgeo.spectrum(out, (23503650, 5370800)).table["sa"][0] == pytest.approx(0.124, abs=0.01)
    assert set(smzgeo.microzonate(KHABAROVSK, out=out, overwrite=True, maps="fa", **SMALL).files) == set(visible(out))
    (out / "run.json").write_text(json.dumps({**staging.read_record(out), "format_version": 99}))
    with pytest.raises(smzgeo.InputError, match="newer smzgeo"):
        smzgeo.spectrum(out, (23503650, 5370800))
