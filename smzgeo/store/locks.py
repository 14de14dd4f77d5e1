"""One run at a time in a folder."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from ..errors import InputError
from ..language import Text

_LOCK = ".smzgeo-lock"
_NO_LOCKS_HERE = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


class FolderBusy(InputError):
    """Another run holds the folder."""


def _try_lock(file: IO[bytes]) -> bool:
    """The system drops this lock when its process dies, so a killed run blocks nobody."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in _NO_LOCKS_HERE
    return True


def _acquire(path: Path) -> IO[bytes] | None:
    # A finishing run may remove the file between our opening and locking it. It then leaves a mark inside, since
    # some network drives give no file a stable identity by which to tell.
    for _ in range(3):
        file = path.open("ab", buffering=0)
        if not _try_lock(file):
            file.close()
            return None
        if os.fstat(file.fileno()).st_size == 0 and path.exists():
            return file
        file.close()
    return None


def _release(path: Path, file: IO[bytes]) -> None:
    try:
        path.unlink()
    except OSError:  # Windows removes no open file, so there the race cannot arise
        file.close()
        with suppress(OSError):
            path.unlink()
    else:
        with suppress(OSError), file:
            file.write(b"removed")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    file = _acquire(folder / _LOCK)
    if file is None:
        message = Text("{folder}: another run is writing into this folder. Wait for it, or choose another {--out}.")
        raise FolderBusy(message.format(folder=folder))
    try:
        yield
    finally:
        _release(folder / _LOCK, file)
