import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
import rasterio.shutil
from helpers import KHABAROVSK, ROOT, TOWN, cli, read_map, write_raster, write_record

import smzgeo

JOBS = """
[defaults]
boreholes = "data/wells.csv"
crs = "EPSG:28423"
osr = 8
resolution = 5
no-report = true

[[jobs]]
name = "first"
out = "maps/first"

[[jobs]]
name = "broken"
boreholes = "absent.csv"
out = "maps/broken"

[[jobs]]
name = "last"
pga = 0.2
out = "maps/last"
"""


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "data").mkdir()
    shutil.copy(KHABAROVSK, tmp_path / "data" / "wells.csv")
    (tmp_path / "jobs.toml").write_text(JOBS)
    return tmp_path / "jobs.toml"


def statuses(path, **options):
    return [outcome.status for outcome in smzgeo.batch(path, **options)]


@pytest.mark.parametrize("workers", [1, 2])
def test_one_failure_stops_no_other_job(jobs, workers):
    done = cli("batch", jobs, "--workers", workers, cwd="/")
    assert done.returncode == 2
    assert [line.split()[:2] for line in done.stdout.splitlines()[1:]] == [
        ["first", "done"],
        ["broken", "failed"],
        ["last", "done"],
    ]
    first, last = (read_map(jobs.parent / "maps" / name / "intensity.tif") for name in ("first", "last"))
    assert np.nanmean(last - first) == pytest.approx(1) and "absent.csv: no such file" in done.stdout


def test_a_rerun_does_only_what_changed(jobs):
    assert statuses(jobs) == ["done", "failed", "done"]
    (jobs.parent / "data" / "wells.csv").touch()
    assert statuses(jobs) == ["skipped", "failed", "skipped"]
    jobs.write_text(JOBS.replace("pga = 0.2", "pga = 0.3"))
    assert statuses(jobs) == ["skipped", "failed", "done"]
    (jobs.parent / "maps" / "first" / "fa.tif").write_bytes(b"")
    assert statuses(jobs) == ["done", "failed", "skipped"]
    (jobs.parent / "data" / "wells.csv").write_bytes(KHABAROVSK.read_bytes().replace(b",265,", b",266,"))
    assert statuses(jobs) == ["done", "failed", "done"]


def test_a_job_takes_only_the_defaults_that_suit_it(jobs):
    write_record(jobs.parent / "r.txt")
    defaults = JOBS.partition("[[jobs]]")[0].replace("osr = 8", "osr_a = 6\nosr_c = 8\nreturn_period = 5000")
    listed = ['out = "line"', 'out = "a"\nosr_a = 7', 'out = "r"\ncommand = "response"\nmotion = ["r.txt"]\nplots = 0']
    jobs.write_text(defaults + "".join(f"[[jobs]]\n{job}\n" for job in listed))
    assert statuses(jobs) == ["done"] * 3
    periods = [json.loads((jobs.parent / name / "run.json").read_text())["return_period"] for name in ("line", "a")]
    assert periods == [5000, 500]


def test_a_result_made_by_hand_is_not_replaced_unasked(jobs):
    smzgeo.microzonate(KHABAROVSK, crs=28423, osr=7, resolution=9, no_report=True, out=jobs.parent / "maps" / "first")
    assert (statuses(jobs)[0], statuses(jobs, overwrite=True)[0]) == ("failed", "done")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[jobs]\n", "not valid TOML"),
        (JOBS.replace("maps/last", "maps/first"), "same out"),
        ("format_version = 2\n" + JOBS, "newer"),
    ],
    ids=["syntax", "one folder twice", "version"],
)
def test_a_bad_file_runs_nothing(jobs, text, cause):
    jobs.write_text(text)
    with pytest.raises(smzgeo.InputError, match=cause):
        smzgeo.batch(jobs)
    assert not (jobs.parent / "maps").exists()


def test_a_stored_batch_file_of_format_1(jobs):
    assert statuses(shutil.copy(ROOT / "tests" / "stored" / "format-1" / "jobs.toml", jobs)) == ["done", "done"]


def until(condition):
    for _ in range(12_000):
        if found := condition():
            return found
        time.sleep(0.01)
    pytest.fail("it never happened")


@pytest.mark.skipif(not os.path.isdir("/proc"), reason="finds the busy worker through /proc")
def test_dask_survives_a_killed_worker(tmp_path):
    listed = "".join(f'[[jobs]]\nosr_{m} = "{TOWN}/osr-{m}.tif"\nout = "{m}"\n' for m in "abc")
    for name in ("serial", "cluster"):
        (tmp_path / name).mkdir()
        defaults = f'[defaults]\nboreholes = "{TOWN}/boreholes.csv"\ncrs = 32648\nresolution = 8\nno_report = true\n'
        (tmp_path / name / "jobs.toml").write_text(defaults + listed)
    assert statuses(tmp_path / "serial" / "jobs.toml") == ["done"] * 3

    with contextlib.ExitStack() as stack:

        def start(*arguments):
            process = stack.enter_context(
                subprocess.Popen([sys.executable, "-m", *map(str, arguments)], cwd=tmp_path, stdout=subprocess.PIPE)
            )
            stack.callback(process.kill)
            return process

        loopback, contact = (
            ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
            tmp_path / "scheduler.json",
        )
        start("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", contact)
        address = json.loads(
            until(lambda: contact.exists() and contact.read_text().endswith("}") and contact.read_text())
        )["address"]
        workers = [start("dask", "worker", address, *loopback, "--nthreads", 1, "--no-nanny") for _ in range(2)]
        batch = start("smzgeo", "batch", tmp_path / "cluster" / "jobs.toml", "--scheduler", address)

        def mid_job():
            with contextlib.suppress(OSError):
                for worker in workers:
                    held = [os.readlink(entry) for entry in os.scandir(f"/proc/{worker.pid}/fd")]
                    if any(
                        path.endswith(".smzgeo-lock") and os.path.exists(f"{path[:-4]}unfinished/scratch/fa.raw")
                        for path in held
                    ):
                        return worker

        until(mid_job).send_signal(signal.SIGKILL)
        assert batch.communicate(timeout=300)[0].count(b" done ") == 3 and batch.returncode == 0

    rasters = list((tmp_path / "serial").glob("*/*.tif"))
    assert len(rasters) == 3 * 14
    for path in rasters:
        np.testing.assert_array_equal(
            read_map(tmp_path / "cluster" / path.relative_to(tmp_path / "serial")), read_map(path)
        )


def test_a_rerun_sees_a_change_behind_a_vrt_or_in_a_world_file(jobs):
    tile, site = jobs.parent / "tile.tif", (135, 48, 136, 49)
    rasterio.shutil.copy(write_raster(tile, [[0.1]], site), jobs.parent / "h.vrt", driver="VRT")
    jobs.write_text(JOBS.replace("pga = 0.2", 'pga = "h.vrt"'))
    assert [statuses(jobs)[2] for _ in range(2)] == ["done", "skipped"]
    write_raster(tile, [[0.2]], site)
    assert statuses(jobs)[2] == "done"
    tile.with_suffix(".tfw").write_text("1\n0\n0\n-1\n135.5\n48.5\n")
    assert statuses(jobs)[2] == "done"
