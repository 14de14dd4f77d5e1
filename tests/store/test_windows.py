"""Windows's rules for files, imposed on whatever system runs the tests."""

import itertools
import os
import stat
import sys
import types
from collections import Counter
from pathlib import Path

import pytest

from smzgeo import InputError
from smzgeo.feedback import Feedback
from smzgeo.options.arguments import parse
from smzgeo.store import held_files, locks
from smzgeo.store.staging import replaced_files, require_free, staged_file, staged_folder

pytestmark = pytest.mark.oldest

NAMES = ("a.tif", "b.gpkg", "plots/deep/c.png")


def run(out, content, names=NAMES, meanwhile=lambda: None):
    with staged_folder(out, True, Feedback()) as staging:
        for name in names:
            (staging.new / name).parent.mkdir(parents=True, exist_ok=True)
            (staging.new / name).write_text(content)
        meanwhile()
        staging.commit({"tool": "smzgeo", "format_version": 1})


def contents(out):
    files = (path for path in out.rglob("*") if path.is_file() and path.name != "run.json")
    return {path.relative_to(out).as_posix(): path.read_text() for path in files}


@pytest.fixture
def hold(monkeypatch):
    """Takes a test of a path. While it is true, that file can be neither renamed, replaced nor removed."""
    tests = []

    def guarded(real):
        def call(*paths, **keywords):
            for path in paths:
                if any(is_held(Path(path)) for is_held in tests):
                    raise PermissionError(13, "The process cannot access the file", str(path))
            return real(*paths, **keywords)

        return call

    for name in ("rename", "replace", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr(held_files, "PAUSES", [0] * len(held_files.PAUSES))
    return tests.append


def test_an_antivirus_that_holds_every_file_briefly_costs_nothing(hold, tmp_path):
    run(tmp_path, "old")
    tries = Counter()

    def is_being_scanned(path):
        tries[path.name] += 1
        return path.name != ".smzgeo-lock" and tries[path.name] <= 4

    hold(is_being_scanned)
    run(tmp_path, "new", meanwhile=tries.clear)
    with staged_file(tmp_path / "points.csv") as path:
        path.write_text("new")
    assert contents(tmp_path) == dict.fromkeys([*NAMES, "points.csv"], "new") and tries["points.csv"] > 4


def test_a_file_held_from_the_start_is_named_before_the_work(hold, tmp_path):
    run(tmp_path, "old")
    hold(lambda path: path == tmp_path / "b.gpkg")
    with pytest.raises(InputError, match="b.gpkg: is open in another program"):
        run(tmp_path, "new", meanwhile=lambda: pytest.fail("the work began"))
    with pytest.raises(InputError, match="b.gpkg: is open in another program"):
        require_free(tmp_path / "b.gpkg", True, [".gpkg"])


@pytest.mark.parametrize("held", ["b.gpkg", ".smzgeo-unfinished/new/b.gpkg"])
def test_a_file_opened_during_the_run_is_named_and_the_old_result_stays(held, hold, tmp_path):
    run(tmp_path, "old")
    with pytest.raises(InputError) as refusal:
        run(tmp_path, "new", meanwhile=lambda: hold(lambda path: path == tmp_path / held))
    assert str(refusal.value).startswith(f"{tmp_path / 'b.gpkg'}: is open") and (tmp_path / "run.json").exists()
    assert contents(tmp_path) == dict.fromkeys(NAMES, "old")


def test_what_is_left_of_a_run_never_joins_the_next(hold, tmp_path):
    (tmp_path / ".smzgeo-unfinished" / "new").mkdir(parents=True)
    (tmp_path / ".smzgeo-unfinished" / "new" / "stale.tif").write_text("stale")
    hold(lambda path: path.name == "stale.tif")
    with pytest.raises(InputError, match="unfinished: is open"):
        run(tmp_path, "new")


def test_a_result_is_built_in_no_private_folder(tmp_path):
    (ordinary := tmp_path / "ordinary").mkdir()
    with staged_file(tmp_path / "points.csv") as path, staged_folder(tmp_path / "out", False, Feedback()) as staging:
        path.write_text("")
        modes = {stat.S_IMODE(folder.stat().st_mode) for folder in (path.parent, staging.new, staging.new.parent)}
    assert modes == {stat.S_IMODE(ordinary.stat().st_mode)}
    assert {path.name for path in tmp_path.iterdir()} == {"ordinary", "points.csv"}


def test_our_own_file_under_a_name_in_another_case_is_not_foreign(tmp_path, monkeypatch):
    run(tmp_path, "old", ["BH-1.csv"])
    monkeypatch.setattr(os.path, "lexists", lambda path: path.name.lower() in map(str.lower, os.listdir(path.parent)))
    run(tmp_path, "new", ["bh-1.csv"])
    (tmp_path / "Mine.csv").write_text("mine")
    with pytest.raises(InputError, match="mine.csv, which smzgeo did not write"):
        run(tmp_path, "newer", ["mine.csv"])
    assert contents(tmp_path) == {"bh-1.csv": "new", "Mine.csv": "mine"}


def assert_one_run_at_a_time(folder):
    for _ in range(2):
        with locks.locked(folder), pytest.raises(locks.FolderBusy), locks.locked(folder):
            pass
    assert not list(folder.iterdir())


def test_the_lock_needs_no_stable_identity_of_a_file(tmp_path, monkeypatch):
    inodes = itertools.count()

    def unstable(real):
        def call(*arguments, **keywords):
            mode, _, *rest = real(*arguments, **keywords)
            return os.stat_result([mode, next(inodes), *rest])

        return call

    for name in ("stat", "fstat"):
        monkeypatch.setattr(os, name, unstable(getattr(os, name)))
    assert_one_run_at_a_time(tmp_path)


def test_the_lock_where_an_open_file_cannot_be_removed(tmp_path, monkeypatch):
    fcntl, opened, unlink = pytest.importorskip("fcntl"), [], Path.unlink

    def unlink_if_closed(path):
        if any(not file.closed for file in opened):
            raise PermissionError(13, "The process cannot access the file")
        unlink(path)

    def opening(path, *arguments, **keywords):
        opened.append(open(path, *arguments, **keywords))  # noqa: SIM115
        return opened[-1]

    def locking(descriptor, mode, length):
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "msvcrt", types.SimpleNamespace(locking=locking, LK_NBLCK=2))
        patch.setattr(locks, "sys", types.SimpleNamespace(platform="win32"))
        patch.setattr(Path, "open", opening)
        patch.setattr(Path, "unlink", unlink_if_closed)
        assert_one_run_at_a_time(tmp_path)


def test_a_lock_removed_between_opening_and_locking_is_not_taken_for_the_lock(tmp_path, monkeypatch):
    first, third, try_lock = locks.locked(tmp_path), locks.locked(tmp_path), locks._try_lock
    first.__enter__()

    def overtaken(file):
        monkeypatch.setattr(locks, "_try_lock", try_lock)
        first.__exit__(None, None, None)
        third.__enter__()
        return try_lock(file)

    monkeypatch.setattr(locks, "_try_lock", overtaken)
    with pytest.raises(locks.FolderBusy), locks.locked(tmp_path):
        pass
    third.__exit__(None, None, None)


def test_wildcards_that_no_shell_has_expanded(tmp_path):
    (folder := tmp_path / "Объект [2024]").mkdir()
    for name in ("b.AT2", "a.AT2", "~$a.AT2", "c.txt"):
        (folder / name).touch()
    given = {"boreholes": "w.csv", "out": "o", "motion": [folder / "*.AT2", folder / "?.txt", "none*.AT2"]}
    assert [Path(name).name for name in parse("response", given).motion] == ["a.AT2", "b.AT2", "c.txt", "none*.AT2"]


def test_another_commands_result_leaves_no_empty_folder(tmp_path):
    run(tmp_path, "old", [*NAMES, "kept/d.csv"])
    (tmp_path / "kept" / "mine.txt").write_text("mine")
    assert {path.name for path in replaced_files(tmp_path)} == {"a.tif", "b.gpkg", "c.png", "d.csv", "run.json"}
    run(tmp_path, "new", ["a.tif"])
    assert {path.name for path in tmp_path.rglob("*")} == {"a.tif", "run.json", "kept", "mine.txt"}
