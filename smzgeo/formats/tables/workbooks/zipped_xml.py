"""Streaming the XML inside a workbook's ZIP, within the limits."""

from __future__ import annotations

import zipfile
from collections.abc import Callable
from urllib.parse import unquote
from xml.parsers import expat

from .... import limits
from ....errors import InputError
from ....language import Text

_LONGEST_TAG = 8_000_000
_DEEPEST = 200
_ANY_RATIO_BELOW = 50_000_000  # bytes unpacked
_OF_CHARACTERS = Text("characters in a cell", context="counted")
_OF_TAG_BYTES = Text("bytes in one XML tag", context="counted")

Attributes = dict[str, str]


class Part:
    """Subclasses handle `start` and `end` of elements, by local name, and collect text into `self.text`."""

    text: list[str] | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        """Hook."""

    def end(self, tag: str) -> None:
        """Hook."""


def _key(name: str) -> str:
    """A part is known whatever its case and its slashes."""
    return unquote(name).replace("\\", "/").lstrip("/").casefold()


class Package:
    """A workbook's XML parts."""

    def __init__(self, archive: zipfile.ZipFile, file: str, check: Callable[[], None]) -> None:
        self.file, self._archive, self._check = file, archive, check
        self._parts = {_key(part.filename): part for part in archive.infolist()}
        self._unpacked = 0
        texts = [part for name, part in self._parts.items() if name.endswith((".xml", ".rels"))]
        packed = sum(part.compress_size for part in texts)
        self._allowed = min(limits.FILE_BYTES, max(_ANY_RATIO_BELOW, limits.PACKING_RATIO * packed))
        # zipfile never yields more than a part's declared size, so the declared sizes can be trusted.
        self._require_modest(sum(part.file_size for part in texts))

    def _require_modest(self, size: int) -> None:
        what = Text("bytes when unpacked (it unpacks to {size:,})", context="counted", size=size)
        limits.require(size, self._allowed, what, self.file)

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def parse(self, name: str, handler: Part) -> None:
        part = self._parts[_key(name)]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("unusual compression")
        self._unpacked += part.file_size  # one part may be named many times
        self._require_modest(self._unpacked)
        parser = self._parser(handler)
        given = 0
        with self._archive.open(part) as stream:
            while chunk := stream.read(1 << 20):
                self._check()
                parser.Parse(chunk if given else chunk.lstrip(b" \r\n\t"), False)
                given += len(chunk)
                limits.require(given - parser.CurrentByteIndex, _LONGEST_TAG, _OF_TAG_BYTES, self.file)
        parser.Parse(b"", True)

    def _parser(self, handler: Part) -> expat.XMLParserType:
        depth = length = 0

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > _DEEPEST:
                raise ValueError("elements nested too deep")
            handler.start(tag.rpartition(":")[2] if ":" in tag else tag, attributes)

        def end(tag: str) -> None:
            nonlocal depth, length
            depth, length = depth - 1, 0
            handler.end(tag.rpartition(":")[2] if ":" in tag else tag)

        def characters(data: str) -> None:
            nonlocal length
            if handler.text is not None:
                length += len(data)
                if length > limits.CELL_CHARACTERS:
                    limits.require(length, limits.CELL_CHARACTERS, _OF_CHARACTERS, self.file)
                handler.text.append(data)

        def refuse(*_: object) -> None:
            raise InputError(Text("{file}: damaged or unsupported workbook: it declares XML entities.", file=self.file))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = characters, refuse
        return parser
