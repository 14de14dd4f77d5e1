"""Building results aside and moving them into place, so that a folder never holds half of one."""

from __future__ import annotations

import errno
import json
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..errors import InputError, listing
from ..feedback import Feedback
from ..language import Text
from .edits import content_checksum, is_edited, name_to_keep
from .held_files import patiently, remove_file, remove_tree, require_closed, sync
from .locks import locked
from .record import RECORD, read_record

_WORK = ".smzgeo-unfinished"
_SIDECARS = (".aux.xml", ".ovr", "-wal", "-shm")  # what GDAL and SQLite keep beside a file that is in use
_IS_AN_INPUT = Text("{path}: is an input of this run, and would be replaced. Choose another {--out}.")


@contextmanager
def _reporting(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            message = Text(
                "{path}: cannot write the result: {cause}. The place is read-only, or another program holds it. "
                "Nothing was replaced.",
                path=error.filename or target,
            )
        else:
            message = Text(
                "{path}: cannot write the result: {cause}. Is the disk full? Nothing was replaced.", path=target
            )
        raise InputError(message.format(cause=error.strerror or str(error))) from error


def _is_inside(out: Path, name: str) -> bool:
    return (out / name).parent.resolve().is_relative_to(out.resolve()) and not (out / name).is_dir()


def _earlier_names(out: Path) -> list[str]:
    return [name for name in read_record(out)["files"] if _is_inside(out, name)] + [RECORD]


def replaced_files(out: Path) -> list[Path]:
    """The files that overwriting `out`, a folder or a file, would replace: those that a front end must let go of."""
    if out.is_file():
        return [out]
    try:
        return [out / name for name in _earlier_names(out) if (out / name).exists()]
    except InputError:
        return []


def _move(source: Path, target: Path, known_as: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    patiently(lambda: os.replace(source, target), known_as)


class Staging:
    """One run's hold on its output folder. Files are built under `new`; what lies in `scratch` is thrown away."""

    def __init__(self, out: Path, overwrite: bool, feedback: Feedback) -> None:
        self.out, self._work, self._feedback = out, out / _WORK, feedback
        self.new, self.scratch = self._work / "new", self._work / "scratch"
        self._old, self._journal = self._work / "old", self._work / "moving.json"
        self.undo_moves()
        remove_tree(self._work)
        self._earlier: list[str] = []
        self._earlier_record: dict[str, Any] = {}
        if (out / RECORD).exists():
            if not overwrite:
                message = Text("{out}: already holds a result. Give {--overwrite} to replace it, or another {--out}.")
                raise InputError(message.format(out=out))
            self._earlier, self._earlier_record = _earlier_names(out), read_record(out)
            for path in replaced_files(out):
                require_closed(path)
        for folder in (self.new, self.scratch):
            folder.mkdir(parents=True)

    def _is_foreign(self, name: str) -> bool:
        path = self.out / name
        if not os.path.lexists(path) or name in self._earlier:
            return False
        # Where case does not count, our own earlier file answers to this name too.
        return path.name in os.listdir(path.parent) or name.casefold() not in map(str.casefold, self._earlier)

    def claim(self, names: Sequence[str], inputs: Sequence[Path] = (), space: int = 0) -> None:
        """Refuse, before the work, what would harm a user's file or could not be finished."""
        if foreign := [name for name in names if self._is_foreign(name)]:
            message = Text("{out}: holds {names}, which smzgeo did not write. Choose another {--out}.")
            raise InputError(message.format(out=self.out, names=listing(foreign)))
        for name in self._earlier if inputs else ():
            if (self.out / name).resolve() in inputs:
                raise InputError(_IS_AN_INPUT.format(path=self.out / name))
        if space > (free := shutil.disk_usage(self.out).free):
            message = Text(
                "{out}: not enough disk space: about {needed:,.0f} MB is needed and {free:,.0f} MB is free. "
                "Free some, or use a larger {--resolution} or fewer {--maps}."
            )
            raise InputError(message.format(out=self.out, needed=space / 1e6, free=free / 1e6))

    def commit(self, record: dict[str, Any]) -> None:
        """Move everything into place. The old run.json leaves first and the new one comes last."""
        names = sorted(path.relative_to(self.new).as_posix() for path in self.new.rglob("*") if path.is_file())
        self.claim(names)
        record.update(
            files=names,
            file_sizes=[(self.new / name).stat().st_size for name in names],
            file_checksums=[content_checksum(self.new / name) for name in names],
        )
        kept = self._keep_edited(record)
        text = json.dumps(record, ensure_ascii=False, indent=1, allow_nan=False)
        (self.new / RECORD).write_text(text + "\n", encoding="utf-8", errors="replace")
        arriving = [*names, *kept, RECORD]
        leaving = [name + suffix for name in reversed(self._earlier) for suffix in ("", *_SIDECARS)]
        for name in arriving:
            sync(self.new / name)
        self._write_journal(arriving)
        for name in leaving:
            if (self.out / name).exists():
                _move(self.out / name, self._old / name, self.out / name)
        for name in arriving:
            _move(self.new / name, self.out / name, self.out / name)
        self._remove_emptied_folders(self._earlier)

    def _keep_edited(self, record: dict[str, Any]) -> list[str]:
        """Copies of what the user has changed arrive with the result, and are the user's own from then on."""
        copies = []
        for name in self._earlier[:-1]:
            if not is_edited(self.out, self._earlier_record, name):
                continue
            kept = name_to_keep(self.out, name)
            (self.new / kept).parent.mkdir(parents=True, exist_ok=True)
            for suffix in ("", *_SIDECARS):
                if (self.out / (name + suffix)).is_file():
                    shutil.copyfile(self.out / (name + suffix), self.new / (kept + suffix))
                    copies.append(kept + suffix)
            text = Text("{name} was changed after the earlier run, so it is kept as {kept}.", name=name, kept=kept)
            self._feedback.warn(text)
            record["warnings"].append(text.get(record["options"]["lang"]))
        return copies

    def _write_journal(self, arriving: list[str]) -> None:
        draft = self._work / "moving.part"
        draft.write_text(json.dumps(arriving), encoding="utf-8")
        sync(draft)
        patiently(lambda: os.replace(draft, self._journal), draft)

    def _remove_emptied_folders(self, names: Iterable[str]) -> None:
        folders = {folder for name in names for folder in Path(name).parents if folder.name}
        for folder in sorted(folders, reverse=True):  # a folder after those inside it
            with suppress(OSError):
                (self.out / folder).rmdir()

    def undo_moves(self) -> None:
        """Undo a commit that was cut short, which brings the earlier result back whole."""
        if not (self._journal.exists() and (self.new / RECORD).exists()):
            return
        arriving = [name for name in json.loads(self._journal.read_text("utf-8")) if _is_inside(self.out, name)]
        for name in arriving:
            if not (self.new / name).exists() and (self.out / name).exists():
                _move(self.out / name, self.new / name, self.out / name)
        for path in sorted(self._old.rglob("*"), key=lambda path: path.name == RECORD):
            if path.is_file():
                home = self.out / path.relative_to(self._old)
                _move(path, home, home)
        self._remove_emptied_folders(arriving)
        remove_file(self._journal)

    def close(self) -> None:
        self.undo_moves()
        with suppress(InputError):  # the next run clears away what is still held
            remove_tree(self._work)


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """Make a folder, and take it away again if the run leaves nothing in it."""
    missing = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = Text("{folder}: cannot be used as a folder: {cause}.", folder=folder, cause=error.strerror)
        raise InputError(message) from None
    try:
        yield
    finally:
        with suppress(OSError):
            for each in missing:
                each.rmdir()


@contextmanager
def staged_folder(out: Path, overwrite: bool, feedback: Feedback) -> Iterator[Staging]:
    with _made(out), _reporting(out), locked(out):
        staging = Staging(out, overwrite, feedback)
        try:
            yield staging
        finally:
            staging.close()


def require_free(target: Path, overwrite: bool, formats: Sequence[str]) -> None:
    if target.suffix.lower() not in formats or target.is_dir():
        message = Text("{--out:{name}}: the name must be a file's, ending in one of {endings}.")
        raise InputError(message.format(name=target.name, endings=", ".join(formats)))
    if target.exists():
        if not overwrite:
            message = Text("{path}: already exists. Give {--overwrite} to replace it, or another {--out}.", path=target)
            raise InputError(message)
        require_closed(target)


@contextmanager
def staged_file(target: Path, inputs: Sequence[Path] = ()) -> Iterator[Path]:
    """A path to write to, which takes the target's place once it is whole."""
    if target.resolve() in inputs:
        raise InputError(_IS_AN_INPUT.format(path=target))
    # Not tempfile's: its folders are private, and on Windows a file made in one stays private when it is moved out.
    work = target.parent / f"{_WORK}-{os.urandom(4).hex()}"
    with _made(target.parent), _reporting(target):
        work.mkdir()
        try:
            yield work / target.name
            sync(work / target.name)
            _move(work / target.name, target, target)
            for suffix in _SIDECARS:
                remove_file(Path(f"{target}{suffix}"))
        finally:
            with suppress(InputError):
                remove_tree(work)
