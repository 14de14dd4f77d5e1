"""Moving and removing files where, as on Windows, another program's hold on a file forbids it."""

from __future__ import annotations

import os
import shutil
import time
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError
from ..language import Text

# Seconds between tries. An antivirus, an indexer or a cloud drive lets go of a new file within these.
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5, 2.0, 2.0, 3.0)
_BRIEF = 6  # pauses to spend before the work, when giving up costs nothing


def in_use(path: object) -> InputError:
    message = Text("{path}: is open in another program, or read-only. Close it, or remove it from QGIS.", path=path)
    return InputError(message)


def patiently(action: Callable[[], object], path: Path, pauses: int | None = None) -> None:
    """Do it, waiting out a passing hold. A lasting one is refused under the name `path`."""
    for pause in (*PAUSES[:pauses], None):
        try:
            action()
            return
        except PermissionError as error:
            if pause is None:
                raise in_use(path) from error
            time.sleep(pause)


def require_closed(path: Path) -> None:
    """Windows refuses even to rename a file onto itself while another program has it open."""
    patiently(lambda: os.rename(path, path), path, _BRIEF)


def sync(path: Path) -> None:
    def flush() -> None:
        with path.open("r+b") as file:
            os.fsync(file.fileno())

    patiently(flush, path)


def remove_file(path: Path) -> None:
    patiently(lambda: path.unlink(missing_ok=True), path)


def remove_tree(folder: Path) -> None:
    def remove() -> None:
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            raise PermissionError

    patiently(remove, folder, _BRIEF)
