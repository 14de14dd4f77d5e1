"""Stand-ins for paths that the libraries misread.

pyogrio takes a path for a URL, so that “!Проекты” is an archive to it. Neither it nor rasterio can pass on a name
that is not UTF-8, as a ZIP from Windows leaves on Linux.
"""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_NOT_UTF8 = "[\udc80-\udcff]"
_NOT_A_PLAIN_URL = "[!;?\udc80-\udcff]"


def _is_awkward(path: object, as_url: bool) -> bool:
    return re.search(_NOT_A_PLAIN_URL if as_url else _NOT_UTF8, str(path)) is not None


@contextmanager
def to_read(path: Path, as_url: bool = False) -> Iterator[str]:
    """The path itself if it is safe; else links to the file and its companions, or copies where links are barred."""
    if not _is_awkward(path, as_url):
        yield str(path)
        return
    path = path.absolute()
    with tempfile.TemporaryDirectory(prefix="smzgeo-") as folder:
        name = f"layer{path.suffix}" if _is_awkward(path.name, as_url) else path.name
        for neighbour in path.parent.iterdir():  # all of them, since a VRT may name any
            is_companion = neighbour.name.startswith(f"{path.stem}.") or neighbour == path
            alias = Path(folder, Path(name).stem + neighbour.name[len(path.stem) :] if is_companion else neighbour.name)
            try:
                os.symlink(neighbour, alias)
            except OSError:
                if is_companion:
                    (shutil.copytree if neighbour.is_dir() else shutil.copyfile)(neighbour, alias)
        yield str(Path(folder, name))


@contextmanager
def to_write(path: Path, as_url: bool = False) -> Iterator[str]:
    """The path itself if it is safe; else a temporary file, which is copied there once written."""
    if not _is_awkward(path, as_url):
        yield str(path)
        return
    with tempfile.TemporaryDirectory(prefix="smzgeo-") as folder:
        stand_in = Path(folder, f"result{path.suffix}")
        if path.exists():
            shutil.copyfile(path, stand_in)
        yield str(stand_in)
        shutil.copyfile(stand_in, path)
