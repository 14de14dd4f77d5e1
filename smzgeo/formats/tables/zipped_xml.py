"""Streaming the XML inside a workbook's ZIP, within the limits."""

from __future__ import annotations

import zipfile
from collections.abc import Callable
from xml.parsers import expat

from ... import limits
from ...errors import InputError

_LONGEST_TAG = 8_000_000
_DEEPEST = 200


def require_modest(archive: zipfile.ZipFile, file: str) -> None:
    """zipfile never yields more than a part's declared size, so the declared sizes can be trusted."""
    parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    allowed = min(limits.FILE_BYTES, max(50_000_000, limits.PACKING_RATIO * packed))
    limits.require(unpacked, allowed, f"bytes when unpacked (it unpacks to {unpacked:,})", file)
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise ValueError("unusual compression")


class Part:
    """Subclasses handle `start` and `end` of elements, by local name, and collect text into `self.text`."""

    text: list[str] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Hook."""

    def end(self, tag: str) -> None:
        """Hook."""

    def parse(self, archive: zipfile.ZipFile, name: str, file: str, check: Callable[[], None]) -> None:
        if not name.endswith((".xml", ".rels")):
            raise ValueError(f"unexpected part {name}")
        depth = length = 0
        mark = 0

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth += 1
            if depth > _DEEPEST:
                raise ValueError("elements nested too deep")
            self.start(tag.rpartition(":")[2], attributes)

        def end(tag: str) -> None:
            nonlocal depth, length
            depth, length = depth - 1, 0
            self.end(tag.rpartition(":")[2])

        def characters(data: str) -> None:
            nonlocal length
            if self.text is not None:
                length += len(data)
                if length > limits.CELL_CHARACTERS:
                    limits.require(length, limits.CELL_CHARACTERS, "characters in a cell", file)
                self.text.append(data)

        def refuse(*_: object) -> None:
            raise InputError(f"{file}: damaged or unsupported workbook: it declares XML entities.")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = characters, refuse
        with archive.open(name) as stream:
            while chunk := stream.read(1 << 20):
                check()
                parser.Parse(chunk, False)
                mark += len(chunk)
                limits.require(mark - parser.CurrentByteIndex, _LONGEST_TAG, "bytes in one XML tag", file)
        parser.Parse(b"", True)
