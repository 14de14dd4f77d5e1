"""Building results aside and moving them into place, so that a folder never holds half of one."""

from __future__ import annotations

import errno
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..errors import InputError, listing
from ..language import Text
from .record import RECORD, read_record

_WORK, _LOCK = ".smzgeo-unfinished", ".smzgeo-lock"
_SIDECARS = (".aux.xml", ".ovr", "-wal", "-shm")


def _try_lock(file: IO[bytes]) -> bool:
    """The system drops this lock when its process dies, so a killed run blocks nobody."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)  # a file system without locks
    return True


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    path = folder / _LOCK
    file = path.open("ab")
    try:
        # The second test fails if a finishing run removed the file between our opening and locking it.
        ours = _try_lock(file) and os.path.samestat(os.fstat(file.fileno()), path.stat())
    except FileNotFoundError:
        ours = False
    if not ours:
        file.close()
        raise InputError(f"{folder}: another run is writing into this folder. Wait for it, or choose another --out.")
    try:
        yield
    finally:
        if sys.platform == "win32":
            file.close()
        with suppress(OSError):
            path.unlink()
        file.close()


def require_closed(path: Path) -> None:
    """Windows refuses even to rename a file onto itself while another program has it open."""
    try:
        os.rename(path, path)
    except PermissionError:
        raise InputError(
            f"{path}: is open in another program, or read-only. Close it, or remove it from QGIS."
        ) from None


@contextmanager
def _reporting(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(
            f"{target}: cannot write the result: {cause}. Is the disk full? Nothing was replaced."
        ) from error


def _sync(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


class Staging:
    """One run's hold on its output folder. Files are built under `new`; what lies in `scratch` is thrown away."""

    def __init__(self, out: Path, overwrite: bool) -> None:
        self.out, self._work = out, out / _WORK
        self.new, self._old, self._journal = self._work / "new", self._work / "old", self._work / "moving.json"
        self.recover()
        self._earlier: list[str] = []
        if (out / RECORD).exists():
            if not overwrite:
                raise InputError(
                    Text(
                        "{out}: already holds a result. Give {--overwrite} to replace it, or another {--out}.", out=out
                    )
                )
            self._earlier = [name for name in read_record(out)["files"] if self._is_inside(name)] + [RECORD]
            for name in self._earlier:
                if (out / name).exists():
                    require_closed(out / name)
        self.scratch = self._work / "scratch"
        for folder in (self.new, self.scratch):
            folder.mkdir(parents=True)

    def _is_inside(self, name: str) -> bool:
        return (self.out / name).parent.resolve().is_relative_to(self.out.resolve()) and not (self.out / name).is_dir()

    def claim(self, names: Sequence[str], inputs: Sequence[Path] = (), space: int = 0) -> None:
        """Refuse, before the work, what would harm a user's file or could not be finished."""
        foreign = [name for name in names if name not in self._earlier and os.path.lexists(self.out / name)]
        if foreign:
            raise InputError(f"{self.out}: holds {listing(foreign)}, which smzgeo did not write. Choose another --out.")
        if needed := [name for name in self._earlier if (self.out / name).resolve() in inputs]:
            raise InputError(
                f"{self.out / needed[0]}: is an input of this run, and would be replaced. Choose another --out."
            )
        if space > (free := shutil.disk_usage(self.out).free):
            raise InputError(
                f"{self.out}: not enough disk space: about {space / 1e6:,.0f} MB is needed and {free / 1e6:,.0f} MB is "
                "free. Free some, or use a larger --resolution or fewer --maps."
            )

    def commit(self, record: dict[str, Any]) -> None:
        """Move everything into place. The old run.json leaves first and the new one comes last."""
        names = sorted(path.relative_to(self.new).as_posix() for path in self.new.rglob("*") if path.is_file())
        self.claim(names)
        record.update(files=names, file_sizes=[(self.new / name).stat().st_size for name in names])
        text = json.dumps(record, ensure_ascii=False, indent=1, allow_nan=False)
        (self.new / RECORD).write_text(text + "\n", encoding="utf-8", errors="replace")
        arriving = [*names, RECORD]
        for name in arriving:
            _sync(self.new / name)
        leaving = [name + suffix for name in reversed(self._earlier) for suffix in ("", *_SIDECARS)]
        draft = self._work / "moving.part"
        draft.write_text(json.dumps(arriving), encoding="utf-8")
        _sync(draft)
        draft.replace(self._journal)
        for name in leaving:
            if (self.out / name).exists():
                _move(self.out / name, self._old / name)
        for name in arriving:
            _move(self.new / name, self.out / name)
        self._journal.unlink()

    def recover(self) -> None:
        """Undo a move that was cut short, which brings the earlier result back whole, and clear the rest away."""
        if self._journal.exists() and (self.new / RECORD).exists():
            for name in json.loads(self._journal.read_text(encoding="utf-8")):
                if self._is_inside(name) and not (self.new / name).exists() and (self.out / name).exists():
                    _move(self.out / name, self.new / name)
            for path in sorted(self._old.rglob("*"), key=lambda path: path.name == RECORD):
                if path.is_file():
                    _move(path, self.out / path.relative_to(self._old))
        self._journal.unlink(missing_ok=True)
        shutil.rmtree(self._work, ignore_errors=True)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """Make a folder, and take it away again if the run leaves nothing in it."""
    missing = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be used as a folder: {error.strerror}.") from None
    try:
        yield
    finally:
        with suppress(OSError):
            for each in missing:
                each.rmdir()


@contextmanager
def staged_folder(out: Path, overwrite: bool) -> Iterator[Staging]:
    with _made(out), _reporting(out), _locked(out):
        staging = Staging(out, overwrite)
        try:
            yield staging
        finally:
            staging.recover()


def require_free(target: Path, overwrite: bool, formats: Sequence[str]) -> None:
    if target.suffix.lower() not in formats or target.is_dir():
        raise InputError(f"--out {target.name}: the name must be a file's, ending in {' or '.join(formats)}.")
    if target.exists():
        if not overwrite:
            raise InputError(f"{target}: already exists. Give --overwrite to replace it, or another --out.")
        require_closed(target)


@contextmanager
def staged_file(target: Path, inputs: Sequence[Path] = ()) -> Iterator[Path]:
    """A path to write to, which takes the target's place once it is whole."""
    if target.resolve() in inputs:
        raise InputError(f"{target}: is an input of this run, and would be replaced. Choose another --out.")
    with _made(target.parent), _reporting(target), tempfile.TemporaryDirectory(prefix=_WORK, dir=target.parent) as work:
        yield (path := Path(work) / target.name)
        _sync(path)
        path.replace(target)
        for suffix in _SIDECARS:
            Path(f"{target}{suffix}").unlink(missing_ok=True)
