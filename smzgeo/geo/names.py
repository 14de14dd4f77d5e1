"""The names of sources, and text from GDAL, which hands on whatever bytes a file holds."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

_STRAY_BYTES = re.compile("[\udc80-\udcff]")


def readable(text: str | bytes) -> str:
    """Bytes that are not UTF-8 are taken as cp1251, word by word, since one message may hold both.

    >>> readable("Карта ".encode() + "ОСР".encode("cp1251"))
    'Карта ОСР'
    """
    if isinstance(text, bytes):
        text = text.decode("utf-8", "surrogateescape")
    if not _STRAY_BYTES.search(text):
        return text

    def mended(word: re.Match[str]) -> str:
        if not _STRAY_BYTES.search(word[0]):
            return word[0]
        return word[0].encode("utf-8", "surrogateescape").decode("cp1251", "replace")

    return re.sub("[^\0-\x7f]+", mended, text)


def split_layer(source: str) -> tuple[Path, str | None]:
    path, _, layer = source.partition("|layername=")
    return Path(path), layer or None


def label(source: Any) -> str:
    if isinstance(source, str):
        return readable(Path(source).name)
    name = getattr(source, "label", None)
    return name if isinstance(name, str) else type(source).__name__
