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
from smzgeo.batches import worker
from smzgeo.batches.jobs import read_jobs
from smzgeo.store.locks import locked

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
        (JOBS.replace("maps/last", "Maps/FIRST."), "differ only in case"),
        (
            JOBS.replace("absent.csv", "maps/last/boreholes.csv").replace("pga = 0.2", 'pga = "maps/broken/pga.tif"'),
            "each need",
        ),
        ("format_version = 2\n" + JOBS, "newer"),
    ],
    ids=["syntax", "one folder twice", "one folder on Windows", "a circle", "version"],
)
def test_a_bad_file_runs_nothing(jobs, text, cause):
    jobs.write_text(text)
    with pytest.raises(smzgeo.InputError, match=cause):
        smzgeo.batch(jobs)
    assert not (jobs.parent / "maps").exists()


@pytest.mark.parametrize("commit", ["79854a0", "95d2b7e"])
def test_a_released_batch_file(commit, jobs):
    shutil.copy(ROOT / "tests" / "stored" / "95d2b7e" / "points.csv", jobs.parent)
    assert statuses(shutil.copy(ROOT / "tests" / "stored" / commit / "jobs.toml", jobs)) == ["done", "done"]


def test_lone_files_are_kept_up_to_date_like_folders(jobs):
    listed = [
        'command = "spectrum"\nresult = "map"\nat = [23503650, 5370800]\nout = "spectrum.csv"',  # before its map
        'out = "map"',
        'command = "points"\nout = "points.csv"',
        'command = "check"',
    ]
    text = JOBS.partition("[[jobs]]")[0] + "".join(f"[[jobs]]\n{job}\n" for job in listed)
    jobs.write_text(text)
    assert statuses(jobs) == ["done"] * 4
    assert statuses(jobs) == ["skipped", "skipped", "skipped", "done"]
    before = (jobs.parent / "spectrum.csv").read_text()
    (jobs.parent / "points.csv").write_text("mine now")
    jobs.write_text(text.replace("osr = 8", "osr = 9"))
    assert statuses(jobs) == ["done", "done", "failed", "done"]
    assert (jobs.parent / "spectrum.csv").read_text() != before and (
        jobs.parent / "points.csv"
    ).read_text() == "mine now"
    (jobs.parent / "data" / "wells.csv").write_text(KHABAROVSK.read_text().replace(",265,", ",x,"))
    spectrum, _, _, check = smzgeo.batch(jobs)
    assert (spectrum.status, check.status) == ("failed", "failed") and "needs the result of “map”" in spectrum.message


def write_noise(path, seed, gain=1.0):
    path.parent.mkdir(exist_ok=True)
    samples = np.column_stack([np.arange(15_000) / 50, gain * np.random.default_rng(seed).normal(size=(15_000, 3))])
    np.savetxt(path, samples, "%.4f", header="time Z N E")


def test_records_in_folders_behind_wildcards_and_named_by_a_table(jobs):
    folder = jobs.parent
    for seed, name in enumerate("ab"):
        write_noise(folder / "noise" / f"{name}.txt", seed)
    (folder / "data" / "pairs.csv").write_text("id,event,file\na,1,../noise/a.txt\nb,1,../noise/b.txt\n")
    listed = [
        'command = "hv"\nrecords = "noise"\nout = "folder"',
        "command = 'hv'\nrecords = ['noise\\a*.txt']\nout = 'pattern'",
        'command = "ratio"\nrecords = "data/pairs.csv"\nreference = "a"\nsource = "noise"\nout = "ratio"',
        'command = "synthesize"\npga = 0.2\ncount = 1\nout = "synthetic"',
    ]
    jobs.write_text("".join(f"[[jobs]]\n{job}\n" for job in listed))
    outcomes = smzgeo.batch(jobs)
    assert [each.status for each in outcomes] == ["done"] * 4, outcomes
    moved = shutil.copytree(folder, folder / "moved") / "jobs.toml"
    assert statuses(moved) == ["skipped"] * 4
    write_noise(folder / "noise" / "b.txt", 1, gain=2.0)
    assert statuses(jobs) == ["done", "skipped", "done", "skipped"]


def test_a_batch_in_russian(jobs):
    jobs.write_text(
        JOBS.replace('out = "maps/', 'command = "points"\nout = "maps/')
        .replace('/first"', '/1.csv"')
        .replace('/broken"', '/2.csv"')
        .replace('/last"', '/3.csv"\nlang = "en"')
    )
    printed = cli("batch", jobs, "--lang", "ru").stdout
    assert printed.split()[:2] == ["задание", "состояние"] and "absent.csv: файл не найден" in printed
    assert "выполнено" in printed and printed.count("Adopted for") == 1


def test_a_retry_waits_for_a_stalled_worker_and_never_blames_the_input(jobs, monkeypatch):
    job = read_jobs(jobs)[0]
    (out := jobs.parent / "maps" / "first").mkdir(parents=True)
    with contextlib.ExitStack() as stalled:
        stalled.enter_context(locked(out))
        assert worker.run_job(job, False).status == "failed"
        monkeypatch.setattr(worker, "_LOCK_PAUSE", 0.01)
        outcome = worker.run_job(job, False, patience=0.05)
        assert outcome.status == "crashed" and "stalled worker" in outcome.message
        monkeypatch.setattr(time, "sleep", lambda _: stalled.close())
        assert worker.run_job(job, False, patience=60).status == "done"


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
                for process in workers:
                    held = [os.readlink(entry) for entry in os.scandir(f"/proc/{process.pid}/fd")]
                    if any(
                        path.endswith(".smzgeo-lock") and os.path.exists(f"{path[:-4]}unfinished/scratch/fa.raw")
                        for path in held
                    ):
                        return process

        until(mid_job).send_signal(signal.SIGKILL)
        assert batch.communicate(timeout=300)[0].count(b" done ") == 3 and batch.returncode == 0

    rasters = list((tmp_path / "serial").glob("*/*.tif"))
    assert len(rasters) == len(list((tmp_path / "cluster").glob("*/*.tif"))) >= 3 * 14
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
